/* The readers of files of spheres: one clump, or a packing. */
#ifndef MSS_IO_READ_SPHERES_H
#define MSS_IO_READ_SPHERES_H

#include "io/read/text.h"
#include "packing/list.h"

/* Fills an empty list, with one clump unless `is_packing`. Free it even if this fails. */
mss_status mss_read_clumps(mss_source *source, bool is_packing, mss_clump_list *list);

typedef struct mss_sphere_file {
    mss_context *context;
    mss_source *source;
    mss_word text;
    bool is_packing; /* Several clumps are wanted. Otherwise tables and VTK files have one id, 1. */
    mss_clump_list *list;
    size_t count;                    /* Of all spheres. */
    struct mss_sphere_place *places; /* Of each, in the file's order. */
    size_t place_capacity;
    bool planar;
} mss_sphere_file;

typedef struct mss_sphere_place {
    uint32_t clump, sphere; /* Indices, into the list and into that clump. */
} mss_sphere_place;

mss_status mss_spheres_add(mss_sphere_file *file, int64_t id, mss_sphere sphere);
mss_status mss_spheres_fail_damaged(const mss_sphere_file *file, const char *format);

/* What follows the first `keyword` that starts a line. */
mss_word mss_after_keyword(mss_word text, const char *keyword);

/* Reads the next line, past blanks and comments, and returns whether it has `count` numbers. */
bool mss_next_row(mss_word *rest, double *values, size_t count);

/* `result` is an mss_sphere_file. */
mss_status mss_parse_table(mss_text *text, void *result);

mss_status mss_read_molecule(mss_sphere_file *file);
mss_status mss_read_lammps_data(mss_sphere_file *file);
mss_status mss_read_lammps_bonded(mss_sphere_file *file);
mss_status mss_read_pfc(mss_sphere_file *file);

/* The path of a file that goes with another, for free(). Its `ending` replaces the `usual` one of
 * `path`, or else follows it. */
mss_status mss_companion_path(mss_context *context, const char *path, const char *usual,
                              const char *ending, char **companion);

static inline bool mss_is_id(double number) {
    return fabs(number) < 0x1p53 && number == floor(number);
}

/* ---- bonds.c */

/* Bonds two of the spheres that have been read, which count from 1 in the file's order. */
mss_status mss_spheres_bond(mss_sphere_file *file, double first, double second);

/* Takes the bonds of a table: from its comments, or from a second table beside it. */
mss_status mss_take_table_bonds(mss_sphere_file *file);

static inline mss_status mss_bond_table_path(mss_context *context, const char *path, char **table) {
    return mss_companion_path(context, path, ".csv", ".bonds.csv", table);
}

/* ---- stated.c */

/* What a file states of a true body. The rest is NAN, and is taken from the union. */
typedef struct mss_stated_body {
    double density, volume, mass, centroid[3], bounding_radius;
    double inertia[3][3]; /* At that mass, or at a mass of 1 if none is stated. */
} mss_stated_body;

static inline mss_stated_body mss_nothing_stated(void) {
    return (mss_stated_body){NAN, NAN, NAN, {NAN}, NAN, {{NAN}}};
}

void mss_state_moments(mss_stated_body *stated, const double moments[3], double factor);

/* A body that cannot be real is left out, with a warning. */
mss_status mss_take_body(mss_context *context, const mss_stated_body *stated, mss_clump *clump);
mss_status mss_take_listed_body(const mss_sphere_file *file, int64_t id,
                                const mss_stated_body *stated);

/* What follows `"key":` in JSON, or `# key:` in other text. It is empty if that is not there. */
mss_word mss_stated_value(mss_word text, const char *key);

/* Takes a clump's record from such keys, as the library writes them. They add to `stated`. */
mss_status mss_take_record(const mss_sphere_file *file, mss_stated_body stated, mss_clump *clump);

/* Takes the bodies that a table's comments or its closing keywords state. */
mss_status mss_take_table_bodies(const mss_sphere_file *file);

#endif
