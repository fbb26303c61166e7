/* Drops a grain on a floor with liblammps, breaks it with libmss when the impact is too much for
 * it, and carries on with the fragments. It prints what LAMMPS finds before and after the break.
 * Usage: break-clump SHAPE */
#include <lammps/library.h>
#include <mss.h>

#include <math.h>
#include <stdlib.h>

enum { SPHERES = 20, MOST_CHECKS = 2000 };

static const double density = 2650, gravity = 9.81;

/* The grain breaks when the floor pushes with this many times its weight. */
static const double strength = 40, stiffness = 2000; /* The latter in weights to a radius. */

/* A row of LAMMPS's table of bodies, in the order that load() asks for. */
typedef struct body {
    double mass, centre[3], velocity[3], spin[3], angular_momentum[3];
} body;

typedef struct simulation {
    mss_context *context;
    void *lammps;
    double radius, mass; /* The whole grain's, which set the scales. */
    mss_packing *packing;
    FILE *bodies;
} simulation;

static void require(const simulation *run, mss_status status) {
    if (status != MSS_OK) {
        fprintf(stderr, "break-clump: %s\n", mss_context_error(run->context));
        exit(EXIT_FAILURE);
    }
}

/* LAMMPS takes bodies only from files. libmss writes the spheres, and this program the motion. */
static void begin_bodies(simulation *run, size_t count) {
    require(run, mss_packing_create(run->context, NULL, "break.data", &run->packing));
    run->bodies = fopen("break.motion", "w");
    if (!run->bodies) {
        perror("break-clump: break.motion");
        exit(EXIT_FAILURE);
    }
    fprintf(run->bodies, "%zu\n", count);
}

/* Each piece moves on as it did within its parent, which keeps momentum and energy. */
static void add_body(const simulation *run, size_t id, const mss_clump *clump,
                     const mss_mass_properties *own, const body *parent) {
    require(run, mss_packing_add_body(run->context, run->packing, (int64_t)id, clump, own));
    const double(*inertia)[3] = own->inertia, *spin = parent->spin;
    double row[16] = {own->mass,     own->centroid[0], own->centroid[1], own->centroid[2],
                      inertia[0][0], inertia[1][1],    inertia[2][2],    inertia[0][1],
                      inertia[0][2], inertia[1][2]};
    for (int a = 0; a < 3; a++) {
        const int b = (a + 1) % 3, c = (a + 2) % 3;
        row[10 + a] = parent->velocity[a] + spin[b] * (own->centroid[c] - parent->centre[c]) -
                      spin[c] * (own->centroid[b] - parent->centre[b]);
        row[13 + a] = inertia[a][0] * spin[0] + inertia[a][1] * spin[1] + inertia[a][2] * spin[2];
    }
    fprintf(run->bodies, "%zu", id);
    for (size_t i = 0; i < sizeof row / sizeof *row; i++)
        fprintf(run->bodies, " %.17g", row[i]);
    fputs(" 0 0 0\n", run->bodies);
}

static void load(simulation *run) {
    require(run, mss_packing_finish(run->context, run->packing));
    mss_packing_free(run->packing);
    fclose(run->bodies);
    char scales[256];
    snprintf(
        scales, sizeof scales,
        "clear\nvariable radius equal %.17g\nvariable g equal %g\nvariable stiffness equal %.17g\n",
        run->radius, gravity, stiffness * run->mass * gravity / run->radius);
    lammps_commands_string(run->lammps, scales);
    lammps_commands_string(
        run->lammps,
        "variable tick equal sqrt(v_radius/v_g)\n"
        "units si\n"
        "atom_style sphere\n"
        "atom_modify map hash\n"
        "boundary m m m\n"
        "comm_modify vel yes cutoff $(3*v_radius)\n"
        "fix molecules all property/atom mol ghost yes\n"
        "read_data break.data fix molecules NULL Molecules\n"
        "pair_style gran/hooke ${stiffness} NULL $(20/v_tick) NULL 0.3 1\n"
        "pair_coeff * *\n"
        "neighbor $(0.2*v_radius) bin\n"
        "neigh_modify delay 0 exclude molecule/intra all\n"
        "timestep $(0.002*v_tick)\n"
        "fix weight all gravity ${g} vector 0 0 -1 disable\n"
        "fix bodies all rigid/small molecule infile break.motion gravity weight\n"
        "fix floor all wall/gran hooke ${stiffness} NULL $(20/v_tick) NULL 0.3 1 zplane 0 NULL\n"
        "compute body all rigid/local bodies mass xu yu zu vx vy vz omegax omegay omegaz angmomx "
        "angmomy angmomz\n"
        "thermo_style custom step atoms\n"
        "run 0\n");
}

static const body *bodies_of(const simulation *run, int *count) {
    double **table = lammps_extract_compute(run->lammps, "body", LMP_STYLE_LOCAL, LMP_TYPE_ARRAY);
    *count = *(int *)lammps_extract_compute(run->lammps, "body", LMP_STYLE_LOCAL, LMP_SIZE_ROWS);
    return (const body *)table[0];
}

static void print_totals(const simulation *run, const char *moment) {
    int count;
    const body *all = bodies_of(run, &count);
    double totals[8] = {0};
    for (const body *own = all; own < all + count; own++) {
        totals[0] += own->mass;
        for (int a = 0; a < 3; a++) {
            const int b = (a + 1) % 3, c = (a + 2) % 3;
            totals[1 + a] += own->mass * own->velocity[a];
            totals[4 + a] +=
                own->angular_momentum[a] +
                own->mass * (own->centre[b] * own->velocity[c] - own->centre[c] * own->velocity[b]);
            totals[7] += (own->mass * own->velocity[a] * own->velocity[a] +
                          own->spin[a] * own->angular_momentum[a]) /
                         2;
        }
    }
    printf("%-7s %d", moment, count);
    for (size_t i = 0; i < sizeof totals / sizeof *totals; i++)
        printf(" %.12g", totals[i]);
    putchar('\n');
}

/* Starts the grain three radii above the floor, spinning. */
static void drop(simulation *run, const char *path) {
    const mss_options options = {.size = sizeof options, .max_spheres = SPHERES, .refine = 1};
    mss_grid *shape;
    mss_clump *clump;
    mss_mass_properties whole = {.size = sizeof whole};
    mss_transform lift;
    require(run, mss_grid_read(run->context, path, &options, &shape));
    require(run, mss_clump_from_grid(run->context, shape, &options, &clump));
    require(run, mss_clump_mass_properties(run->context, clump, density, &whole));
    run->radius = whole.bounding_radius, run->mass = whole.mass;
    mss_transform_to_principal(&whole, 1, &lift);
    lift.translation[2] += 3 * run->radius;
    require(run, mss_clump_transform(run->context, clump, &lift));
    require(run, mss_clump_mass_properties(run->context, clump, density, &whole));

    const double rate = 0.3 * sqrt(gravity / run->radius);
    begin_bodies(run, 1);
    add_body(run, 1, clump, &whole,
             &(body){.centre = {0, 0, 3 * run->radius},
                     .velocity = {rate * run->radius, 0, 0},
                     .spin = {rate, rate / 2, 0}});
    load(run);
    mss_clump_free(clump);
    mss_grid_free(shape);
}

/* Copies the spheres out of LAMMPS, and returns the floor's push on them, in weights. */
static double read_spheres(const simulation *run, mss_sphere spheres[SPHERES], size_t *count) {
    double **centres = lammps_extract_atom(run->lammps, "x");
    const double *radii = lammps_extract_atom(run->lammps, "radius");
    double overlap = 0;
    *count = (size_t)lammps_get_natoms(run->lammps);
    for (size_t i = 0; i < *count; i++) {
        spheres[i] = (mss_sphere){{centres[i][0], centres[i][1], centres[i][2]}, radii[i]};
        overlap += fmax(radii[i] - centres[i][2], 0);
    }
    return stiffness * overlap / run->radius;
}

/* Splits the grain from top to bottom, through its centre of mass. */
static void shatter(simulation *run, const mss_sphere *spheres, size_t count) {
    int one;
    const body parent = *bodies_of(run, &one);
    const mss_plane plane = {{1, 0, 0}, parent.centre[0]};
    const mss_options options = {.size = sizeof options, .max_spheres = SPHERES};
    mss_clump *clump;
    mss_fragments *fragments;
    require(run, mss_clump_create(run->context, spheres, count, &clump));
    require(run, mss_clump_cut(run->context, clump, &plane, 1, &options, &fragments));
    begin_bodies(run, mss_fragments_count(fragments));
    for (size_t i = 0; i < mss_fragments_count(fragments); i++) {
        mss_mass_properties own = {.size = sizeof own};
        require(run, mss_fragments_mass_properties(run->context, fragments, i, density, &own));
        add_body(run, i + 1, mss_fragments_clump(fragments, i), &own, &parent);
    }
    load(run);
    mss_fragments_free(fragments);
    mss_clump_free(clump);
}

int main(int count, char **arguments) {
    if (count != 2) {
        fprintf(stderr, "usage: break-clump SHAPE\n");
        return 2;
    }
    char *quiet[] = {"break-clump", "-screen", "none", "-log", "none"};
    simulation run = {.context = mss_context_create(),
                      .lammps = lammps_open_no_mpi(sizeof quiet / sizeof *quiet, quiet, NULL)};
    drop(&run, arguments[1]);
    puts("moment, bodies, mass, momentum x y z, angular momentum x y z, kinetic energy");
    for (int check = 0; check < MOST_CHECKS; check++) {
        mss_sphere spheres[SPHERES];
        size_t sphere_count;
        lammps_command(run.lammps, "run 2");
        if (read_spheres(&run, spheres, &sphere_count) > strength) {
            print_totals(&run, "before");
            shatter(&run, spheres, sphere_count);
            print_totals(&run, "after");
            break;
        }
    }
    lammps_command(run.lammps, "run 8000");
    print_totals(&run, "later");
    lammps_close(run.lammps);
    lammps_mpi_finalize();
    mss_context_free(run.context);
    return EXIT_SUCCESS;
}
