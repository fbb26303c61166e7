/* A packing for LAMMPS: a data file of the spheres, and a body file for `fix rigid/small infile`
 * with each grain's mass and inertia. */
#include "base/number.h"
#include "io/read/spheres.h"
#include "io/write/formats.h"
#include "io/write/text.h"

#include <inttypes.h>
#include <string.h>

/* LAMMPS allocates for every id up to the largest. */
enum { LARGEST_ID = 10000000 };

/* LAMMPS refuses a body of one sphere, so that gets a second, hidden inside it. */
static size_t atoms_of(const mss_member *member) {
    return MSS_MAX(member->count, 2);
}

static mss_sphere atom(const mss_member *member, size_t index) {
    mss_sphere sphere = member->spheres[index < member->count ? index : 0];
    sphere.radius *= index < member->count ? 1 : 0.75;
    return sphere;
}

static void choose_ids(mss_context *context, const mss_assembly *assembly, int64_t *ids) {
    bool usable = true;
    for (size_t i = 0; i < assembly->count; i++)
        usable &= assembly->members[i].id > 0 && assembly->members[i].id <= LARGEST_ID;
    if (!usable)
        mss_warn(context,
                 "LAMMPS needs ids from 1 to %d, so the bodies were numbered from 1, in order",
                 LARGEST_ID);
    for (size_t i = 0; i < assembly->count; i++)
        ids[i] = usable ? assembly->members[i].id : (int64_t)i + 1;
}

void mss_put_lammps_box(mss_output *output, const vec3 box[2]) {
    for (int a = 0; a < 3; a++)
        mss_print(output, "%s %s %clo %chi\n", MSS_EXACT(box[0].at[a]), MSS_EXACT(box[1].at[a]),
                  "xyz"[a], "xyz"[a]);
}

static void put_header(mss_output *output, const mss_assembly *assembly) {
    vec3 low = mss_centre(assembly->members[0].spheres), high = low;
    double reach = 0;
    size_t atoms = 0;
    for (const mss_member *member = assembly->members; member < assembly->members + assembly->count;
         member++) {
        const double own = mss_member_reach(member);
        low = vec3_min(low, vec3_along(vec3_load(member->body->centroid), vec3_of(1, 1, 1), -own));
        high = vec3_max(high, vec3_along(vec3_load(member->body->centroid), vec3_of(1, 1, 1), own));
        reach = MSS_MAX(reach, own), atoms += atoms_of(member);
    }
    mss_print(output, "# %zu clump%s by libmss %s; cutoff: %s\n\n%zu atoms\n1 atom types\n",
              assembly->count, assembly->count == 1 ? "" : "s", MSS_VERSION_STRING,
              MSS_NUMBER(2.001 * reach), atoms);
    mss_put_lammps_box(output, assembly->box ? assembly->box : (vec3[]){low, high});
}

/* LAMMPS multiplies a density by a whole ball's volume, even for a disc. */
static void put_atoms(mss_output *output, const mss_member *member, size_t *number) {
    double total = member->count == 1 ? mss_sphere_weight(member, 0) : 0;
    for (size_t i = 0; i < member->count; i++)
        total += mss_sphere_weight(member, i);
    for (size_t i = 0; i < atoms_of(member); i++) {
        const mss_sphere sphere = atom(member, i);
        const double mass =
            member->body->mass * (mss_sphere_weight(member, i < member->count ? i : 0) / total);
        mss_print(output, "%zu 1 %s %s ", ++*number, MSS_EXACT(2 * sphere.radius),
                  MSS_EXACT(mass / mss_ball_volume(sphere.radius)));
        mss_put_numbers(output, sphere.centre, 3, " ");
        mss_print(output, "\n");
    }
}

static void put_data(mss_output *output, const mss_assembly *assembly, const int64_t *ids) {
    put_header(output, assembly);
    mss_print(output, "\nAtoms # sphere\n\n");
    for (size_t i = 0, number = 0; i < assembly->count; i++)
        put_atoms(output, &assembly->members[i], &number);
    mss_print(output, "\nMolecules\n\n");
    for (size_t i = 0, number = 0; i < assembly->count; i++)
        for (size_t k = 0; k < atoms_of(&assembly->members[i]); k++)
            mss_print(output, "%zu %" PRId64 "\n", ++number, ids[i]);
}

/* The products are in the manual's order here, which is the reverse of a template's. */
static void put_bodies(mss_output *output, const mss_assembly *assembly, const int64_t *ids) {
    const mss_number density = mss_member_density(assembly->members);
    bool is_uniform = true;
    for (size_t i = 1; i < assembly->count; i++)
        is_uniform &= strcmp(density.text, mss_member_density(&assembly->members[i]).text) == 0;
    mss_print(output,
              "# id, mass, centroid, Ixx Iyy Izz Ixy Ixz Iyz, velocity, angular momentum, "
              "image%s%s\n%zu\n",
              is_uniform ? "; density: " : "", is_uniform ? density.text : "", assembly->count);
    for (size_t i = 0; i < assembly->count; i++) {
        const mss_mass_properties *body = assembly->members[i].body;
        const double(*tensor)[3] = body->inertia;
        const double row[] = {body->mass,   body->centroid[0], body->centroid[1], body->centroid[2],
                              tensor[0][0], tensor[1][1],      tensor[2][2],      tensor[0][1],
                              tensor[0][2], tensor[1][2]};
        mss_print(output, "%" PRId64 " ", ids[i]);
        mss_put_numbers(output, row, sizeof row / sizeof *row, " ");
        mss_print(output, " 0 0 0 0 0 0 0 0 0\n");
    }
}

static mss_status name_body_file(mss_context *context, const char *path, char **name) {
    if (mss_has_extension(path, ".rigid"))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "%s: that is the name of the body file; end the data file's in .data",
                        path);
    return mss_companion_path(context, path, ".data", ".rigid", name);
}

mss_status mss_finish_lammps_data(mss_output *data, const mss_assembly *assembly) {
    mss_context *context = data->context;
    char *name = NULL;
    int64_t *ids = NULL;
    mss_status status = mss_check_members(context, assembly, "LAMMPS");
    if (status == MSS_OK)
        status = data->status;
    if (status == MSS_OK)
        status = name_body_file(context, data->path, &name);
    if (status == MSS_OK)
        status = MSS_ALLOCATE(context, ids, assembly->count);
    mss_output files[2] = {*data};
    if (status == MSS_OK) {
        files[1] = mss_output_to_path(context, name);
        choose_ids(context, assembly, ids);
        put_data(&files[0], assembly, ids);
        put_bodies(&files[1], assembly, ids);
    }
    status = mss_outputs_close(files, status == MSS_OK ? 2 : 1, status);
    free(name);
    free(ids);
    return status;
}
