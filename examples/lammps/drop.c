/* Makes a clump with libmss and drops it on a floor with liblammps, in one program: what a DEM code
 * does to take shapes from its users. Usage: drop-clump SHAPE */
#include <lammps/library.h>
#include <mss.h>

#include <math.h>
#include <stdlib.h>

static const double density = 2650, gravity = 9.81;

/* LAMMPS reads templates only from files. A code with its own bodies would instead take
 * mss_clump_spheres(), after mss_transform_to_principal() and mss_clump_transform(). */
static mss_status make_template(mss_context *context, const char *shape, const char *path,
                                mss_mass_properties *body) {
    const mss_options options = {.size = sizeof options, .max_spheres = 12, .refine = 1};
    const mss_write_options as_lammps = {
        .size = sizeof as_lammps, .format = MSS_FORMAT_LAMMPS, .density = density, .name = shape};
    mss_grid *target = NULL;
    mss_clump *clump = NULL;

    mss_status status = mss_grid_read(context, shape, &options, &target);
    if (status == MSS_OK)
        status = mss_clump_from_grid(context, target, &options, &clump);
    if (status == MSS_OK)
        status = mss_clump_write(context, clump, target, &as_lammps, path);
    if (status == MSS_OK)
        status = mss_grid_mass_properties(context, target, density, body);
    mss_clump_free(clump);
    mss_grid_free(target);
    return status;
}

static void set_variable(void *lammps, const char *name, double value) {
    char command[80];
    snprintf(command, sizeof command, "variable %s equal %.17g", name, value);
    lammps_command(lammps, command);
}

/* The box, the stiffness and the time step follow the grain, so any will do. */
static void set_up(void *lammps, const mss_mass_properties *body) {
    const double tick = sqrt(body->bounding_radius / gravity);
    set_variable(lammps, "radius", body->bounding_radius);
    set_variable(lammps, "g", gravity);
    set_variable(lammps, "stiffness", 2000 * body->mass / (tick * tick));
    set_variable(lammps, "damping", 40 / tick);
    set_variable(lammps, "step", 0.003 * tick);
    lammps_commands_string(
        lammps, "units si\n"
                "atom_style sphere\n"
                "atom_modify map hash\n"
                "boundary p p f\n"
                "comm_modify vel yes cutoff $(3*v_radius)\n"
                "lattice none ${radius}\n"
                "region box block -4 4 -4 4 -1 8\n"
                "create_box 1 box\n"
                "fix molecules all property/atom mol ghost yes\n"
                "molecule grain drop.mol\n"
                "pair_style gran/hooke ${stiffness} NULL ${damping} NULL 0.6 1\n"
                "pair_coeff * *\n"
                "neighbor $(0.2*v_radius) bin\n"
                "neigh_modify exclude molecule/intra all\n"
                "timestep ${step}\n"
                "fix weight all gravity ${g} vector 0 0 -1 disable\n"
                "fix bodies all rigid/small molecule mol grain gravity weight reinit no\n"
                "fix floor all wall/gran hooke/history ${stiffness} NULL ${damping} NULL 0.6 1 "
                "zplane 0 NULL\n"
                "region start block -0.1 0.1 -0.1 0.1 3.9 4.1\n"
                "fix place all deposit 1 0 1 4321 region start mol grain rigid bodies\n"
                "compute body all rigid/local bodies mass z\n"
                "compute total all reduce sum c_body[1] c_body[2]\n"
                "thermo_style custom step c_total[1] c_total[2]\n");
}

static void simulate(const mss_mass_properties *body) {
    char *arguments[] = {"drop-clump", "-screen", "none", "-log", "none"};
    void *lammps = lammps_open_no_mpi(sizeof arguments / sizeof *arguments, arguments, NULL);
    set_up(lammps, body);
    printf("The shape's mass is %.9g and its radius %.4g.\n", body->mass, body->bounding_radius);
    printf("%8s %8s %16s %10s\n", "time", "spheres", "mass", "height");
    for (int stage = 0; stage < 12; stage++) {
        lammps_command(lammps, "run 600");
        const double *state =
            lammps_extract_compute(lammps, "total", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR);
        printf("%8.3g %8.0f %16.9g %10.4g\n", lammps_get_thermo(lammps, "time"),
               lammps_get_natoms(lammps), state[0], state[1]);
    }
    lammps_close(lammps);
    lammps_mpi_finalize();
}

int main(int count, char **arguments) {
    if (count != 2) {
        fprintf(stderr, "usage: drop-clump SHAPE\n");
        return 2;
    }
    mss_context *context = mss_context_create();
    mss_mass_properties body = {.size = sizeof body};
    const mss_status status = make_template(context, arguments[1], "drop.mol", &body);
    if (status != MSS_OK)
        fprintf(stderr, "drop-clump: %s\n", mss_context_error(context));
    mss_context_free(context);
    if (status != MSS_OK)
        return EXIT_FAILURE;
    simulate(&body);
    return EXIT_SUCCESS;
}
