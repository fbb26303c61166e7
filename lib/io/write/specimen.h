/* The formats that show a specimen as a whole. */
#ifndef MSS_IO_WRITE_SPECIMEN_H
#define MSS_IO_WRITE_SPECIMEN_H

#include "io/write/output.h"
#include "packing/grow/specimen.h"

/* `name` may be NULL. */
void mss_put_specimen_report(mss_output *output, const mss_specimen *specimen, const char *name);
void mss_draw_specimen(mss_output *output, const mss_specimen *specimen, const char *name);

/* A bond counts for both of its spheres. */
static inline double mss_bonds_per_sphere(const mss_specimen_info *info) {
    return 2 * (double)info->bonds / (double)info->spheres;
}

/* "box", "cylinder" or "shape". */
static inline const char *mss_container_name(const mss_container *container) {
    return container->kind == MSS_CYLINDER    ? "cylinder"
           : container->kind == MSS_ANY_SHAPE ? "shape"
                                              : "box";
}

#endif
