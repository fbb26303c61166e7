/* A clump made ready for a format, and the formats' writers. */
#ifndef MSS_IO_WRITE_REQUEST_H
#define MSS_IO_WRITE_REQUEST_H

#include "io/write/assembly.h"
#include "pipeline/check.h"

typedef struct mss_write_request {
    const mss_clump *clump;    /* These three are in the input frame. */
    const mss_grid *grid;      /* May be NULL, */
    const mss_target *target;  /* and then so is this. */
    mss_write_options options; /* With every default settled, but for `fineness`. */
    mss_material material;     /* Its density is 0 unless one was given or is on record. */
    const char *path;          /* NULL for a stream or memory. */
    mss_transform transform;   /* From the input frame to the file's. */
    mss_member member;         /* The spheres, in the file's frame. */
    mss_mass_properties body;  /* In the file's frame, if the format or the frame needs it. */

    /* What `target`, `clump` and `member` may point to. */
    mss_target boundary;
    mss_clump in_space;
    mss_sphere *moved;
} mss_write_request;

/* Completes a request whose clump, grid and path are set. Free `moved` even if that failed. */
mss_status mss_write_request_prepare(mss_context *context, const mss_write_options *options,
                                     mss_write_request *request);

/* The request as an assembly, which lasts to the end of the block. */
#define MSS_ALONE(request)                                                                         \
    (&(mss_assembly){.members = &(request)->member, .count = 1, .name = (request)->options.name})

/* A writer returns the failures of its own work; those of writing stay in the output. */
typedef mss_status mss_writer(mss_output *output, const mss_write_request *request);

mss_writer mss_write_csv, mss_write_json, mss_write_lammps, mss_write_liggghts, mss_write_yade,
    mss_write_vtk, mss_write_vtp, mss_write_stl, mss_write_svg, mss_write_report, mss_write_kratos,
    mss_write_pfc;

mss_status mss_write_mercurydpm(mss_context *context, const mss_write_request *request);

/* Both bodies and the fit, in the input frame. With no target, only the clump's, and `fit.pieces`.
 */
typedef struct mss_measurements {
    mss_mass_properties target, clump;
    mss_fit fit;
    mss_contact_error contact;                 /* Its `size` is 0 for discs, and with no target. */
    mss_descriptors target_shape, clump_shape; /* Their `size` is 0 for discs. */
} mss_measurements;

/* Warns if the clump is in pieces. The judge is the target's, and keeps what it measures of that.
 */
mss_status mss_write_request_measure(mss_context *context, const mss_write_request *request,
                                     mss_judge *judge, mss_measurements *found);

/* The lines of `#` comments that open a DEM code's file. */
void mss_put_body_comments(mss_output *output, const mss_write_request *request);

static inline const char *mss_frame_name(mss_frame frame) {
    return frame == MSS_FRAME_PRINCIPAL ? "principal" : "input";
}

static inline const char *mss_body_name(mss_body body) {
    return body == MSS_BODY_UNION ? "union" : "target";
}

#endif
