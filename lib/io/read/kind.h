/* Telling what a file is from its content. */
#ifndef MSS_IO_READ_KIND_H
#define MSS_IO_READ_KIND_H

#include "io/read/source.h"

typedef enum mss_kind {
    MSS_KIND_BINARY_STL,
    MSS_KIND_ASCII_STL,
    MSS_KIND_OBJ,
    MSS_KIND_PLY,
    MSS_KIND_OFF,
    MSS_KIND_HARMONICS,
    MSS_KIND_VTK,
    MSS_KIND_VTK_XML,
    MSS_KIND_NPY,
    MSS_KIND_ZIP,
    MSS_KIND_MATLAB,
    MSS_KIND_NRRD,
    MSS_KIND_METAIMAGE,
    MSS_KIND_NIFTI,
    MSS_KIND_PNG,
    MSS_KIND_TIFF,
    MSS_KIND_OTHER_TEXT,
    MSS_KIND_OTHER_BINARY
} mss_kind;

static inline bool mss_kind_is_vtk(mss_kind kind) {
    return kind == MSS_KIND_VTK || kind == MSS_KIND_VTK_XML;
}

static inline bool mss_kind_is_mesh(mss_kind kind) {
    return kind <= MSS_KIND_VTK_XML;
}

/* The extension counts only where the content is not decisive. A gzip file is unpacked first. A
 * format that is known but not read fails with a message that names it. */
mss_status mss_kind_detect(mss_source *source, mss_kind *kind);

/* Says that a file of this kind is not `wanted`, which reads like "a mesh (STL, OBJ, PLY, OFF)". */
#define MSS_WRONG_KIND(context, kind, wanted)                                                      \
    (mss_kind_set_error(context, kind, wanted), MSS_ERROR_FORMAT)
void mss_kind_set_error(mss_context *context, mss_kind kind, const char *wanted);

#endif
