/* A clump made ready for a format, and the formats' writers. */
#ifndef MSS_IO_WRITE_REQUEST_H
#define MSS_IO_WRITE_REQUEST_H

#include "clump/clump.h"
#include "io/write/assembly.h"

typedef struct mss_write_request {
    const mss_clump *clump;    /* These two are in the input frame. */
    const mss_grid *target;    /* May be NULL. */
    const mss_grid *grid;      /* The caller's, of which the target may be the smooth surface. */
    mss_write_options options; /* With every default settled, but for `fineness`. */
    const char *path;          /* NULL for a stream or memory. */
    mss_transform transform;   /* From the input frame to the file's. */
    mss_member member;         /* The spheres, in the file's frame. */
    mss_mass_properties body;  /* In the file's frame; only for formats that are `weighed`. */
    mss_clump as_discs;        /* Stands for the clump if only its target is known to be planar. */
    mss_sphere *moved;         /* Holds the spheres if that frame is not the input's. */
} mss_write_request;

/* Completes a request whose clump, target and path are set. Free it even if that failed. */
mss_status mss_write_request_prepare(mss_context *context, const mss_write_options *options,
                                     mss_write_request *request);
void mss_write_request_free(mss_write_request *request);

/* The request as an assembly, which lasts to the end of the block. */
#define MSS_ALONE(request)                                                                         \
    (&(mss_assembly){.members = &(request)->member, .count = 1, .name = (request)->options.name})

/* A writer returns the failures of its own work; those of writing stay in the output. */
typedef mss_status mss_writer(mss_output *output, const mss_write_request *request);

mss_writer mss_write_csv, mss_write_json, mss_write_lammps, mss_write_liggghts, mss_write_yade,
    mss_write_vtk, mss_write_vtp, mss_write_stl, mss_write_svg, mss_write_report, mss_write_kratos,
    mss_write_pfc;

mss_status mss_write_mercurydpm(mss_context *context, const mss_write_request *request);

/* Both bodies and the fit, in the input frame. With no target, only `clump` and `fit.pieces`. */
typedef struct mss_measurements {
    mss_mass_properties target, clump;
    mss_fit fit;
    mss_contact_error contact; /* For the proof sheet of a solid. */
} mss_measurements;

/* Warns if the clump is in pieces. */
mss_status mss_write_request_measure(mss_context *context, const mss_write_request *request,
                                     mss_measurements *found);

/* The lines of `#` comments that open a DEM code's file. */
void mss_put_body_comments(mss_output *output, const mss_write_request *request);

static inline const char *mss_frame_name(mss_frame frame) {
    return frame == MSS_FRAME_PRINCIPAL ? "principal" : "input";
}

static inline const char *mss_body_name(mss_body body) {
    return body == MSS_BODY_UNION ? "union" : "target";
}

#endif
