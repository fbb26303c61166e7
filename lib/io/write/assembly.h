/* The formats that can hold many clumps in one file, each under its id. A single clump is written
 * as an assembly of one. */
#ifndef MSS_IO_WRITE_ASSEMBLY_H
#define MSS_IO_WRITE_ASSEMBLY_H

#include "base/number.h"
#include "clump/bonds.h"
#include "clump/time_step.h"
#include "io/write/output.h"

typedef struct mss_member {
    int64_t id;                /* YADE merges a clump of negative id with the next. */
    const mss_sphere *spheres; /* Written as they are. */
    size_t count;
    const mss_space *space;
    const mss_mass_properties *body; /* For the formats that carry one. */
    int unmet;
    mss_bonds bonds;  /* Borrowed. */
    size_t first_row; /* How many spheres come before its own in the file. */
} mss_member;

typedef struct mss_assembly {
    const mss_member *members;
    size_t count;
    bool numbered;         /* Adds an `id` array. YADE's table always has one. */
    const char *name;      /* The user's text, or NULL. */
    const mss_scan *scan;  /* What the members are grains of, or NULL. */
    mss_material material; /* For a report. */
    const vec3 *box;       /* The low and the high corner of their container, or NULL. */
    bool is_periodic;
    bool is_bonded; /* Its spheres are free to move, even if no member has a bond. */
} mss_assembly;

typedef struct mss_assembly_counts {
    size_t spheres, bonds;
} mss_assembly_counts;

mss_assembly_counts mss_assembly_count(const mss_assembly *assembly);

/* Fails for an assembly with no member. */
mss_status mss_check_members(mss_context *context, const mss_assembly *assembly, const char *code);

/* Files number their spheres from 1. */
static inline size_t mss_member_row(const mss_member *member, size_t sphere) {
    return member->first_row + sphere + 1;
}

/* The one density at which a member's spheres, each counted whole, have its mass. */
double mss_sphere_density(const mss_member *member);

/* Warns that a format leaves out bonds, unless it has a place for them. */
void mss_warn_of_lost_bonds(mss_context *context, mss_format format);

/* A table can go out as its members come. */
static inline bool mss_is_table(mss_format format) {
    return format == MSS_FORMAT_CSV || format == MSS_FORMAT_YADE;
}

/* `name` and `space` may be NULL. */
void mss_put_table_header(mss_output *output, mss_format format, const char *name,
                          const mss_space *space);
void mss_put_table_member(mss_output *output, mss_format format, const mss_member *member);

/* Puts out the members, unless they have gone into a table already, and closes the output. */
mss_status mss_finish_assembly(mss_output *output, mss_format format, const mss_assembly *assembly);

void mss_put_yade(mss_output *output, const mss_assembly *assembly);
void mss_put_vtk(mss_output *output, const mss_assembly *assembly);
void mss_put_vtp(mss_output *output, const mss_assembly *assembly);
void mss_put_pfc(mss_output *output, const mss_assembly *assembly);

/* Writes the data file to an output that is open, and the body file beside it. Closes both. */
mss_status mss_finish_lammps_data(mss_output *data, const mss_assembly *assembly);
void mss_put_lammps_box(mss_output *output, const vec3 box[2]);

/* The formats of bonded spheres. LAMMPS's is for the package BPM. The other two have no rigid
 * bodies, so a member without bonds gets them wherever its spheres touch. */
mss_status mss_put_lammps_bonded(mss_output *output, const mss_assembly *assembly);
mss_status mss_put_esys(mss_output *output, const mss_assembly *assembly);
mss_status mss_put_ls_dyna(mss_output *output, const mss_assembly *assembly);

/* Closes a table of spheres, with the table of their bonds beside it. */
mss_status mss_finish_bond_table(mss_output *spheres, const mss_assembly *assembly);

/* The fabric of the scan's grains, and of their clumps. */
mss_status mss_put_packing_report(mss_output *output, const mss_assembly *assembly,
                                  const mss_fabric fabrics[2]);
mss_status mss_draw_packing(mss_output *output, const mss_assembly *assembly,
                            const mss_fabric fabrics[2]);

/* A row of x, y, z, r and, if asked for, the id, for each sphere. Discs have no z. */
void mss_put_rows(mss_output *output, const mss_member *member, char separator, bool numbered);

/* A member's rows in YADE's table, after a comment for each bond. */
void mss_put_yade_rows(mss_output *output, const mss_member *member);

/* The comments that give a clump's density, mass, centroid and inertia tensor in YADE's table. */
void mss_put_yade_body(mss_output *output, const mss_member *member);

/* How far a member's spheres reach from its body's centroid. */
double mss_member_reach(const mss_member *member);

/* With few enough digits to hide the rounding of the quotient. */
static inline mss_number mss_member_density(const mss_member *member) {
    return mss_number_text(member->body->mass / member->body->volume, 14);
}

/* The share of a member's mass that a sphere is given, over the sum of these for all. */
static inline double mss_sphere_weight(const mss_member *member, size_t index) {
    return mss_space_power(member->space, member->spheres[index].radius);
}

#endif
