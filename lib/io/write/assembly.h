/* The formats that can hold many clumps in one file, each under its id: csv, yade, vtk and vtp.
 * A single clump is written as an assembly of one. */
#ifndef MSS_IO_WRITE_ASSEMBLY_H
#define MSS_IO_WRITE_ASSEMBLY_H

#include "io/write/output.h"

typedef struct mss_member {
    int64_t id;                /* YADE merges a clump of negative id with the next. */
    const mss_sphere *spheres; /* Written as they are. */
    size_t count;
} mss_member;

typedef struct mss_assembly {
    const mss_member *members;
    size_t count;
    bool numbered;    /* Adds an `id` array. YADE's table always has one. */
    const char *name; /* The user's text, or NULL. */
} mss_assembly;

void mss_put_yade(mss_output *output, const mss_assembly *assembly);
void mss_put_vtk(mss_output *output, const mss_assembly *assembly);
void mss_put_vtp(mss_output *output, const mss_assembly *assembly);

/* A row of x, y, z, r and, if asked for, the id, for each sphere. */
void mss_put_rows(mss_output *output, const mss_member *member, char separator, bool numbered);

#endif
