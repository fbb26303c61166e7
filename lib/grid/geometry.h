/* Where a volume's voxels lie in the world. */
#ifndef MSS_GRID_GEOMETRY_H
#define MSS_GRID_GEOMETRY_H

#include "base/vector.h"
#include "grid/array.h"

enum { MSS_UNIT_SIZE = 24 };

/* A reader leaves at zero what its file does not state. */
typedef struct mss_geometry {
    double spacing[3]; /* Along each index. */
    vec3 origin;       /* The outer corner of voxel (0, 0, 0). */
    vec3 axes[3];      /* The direction of each index. */
    char unit[MSS_UNIT_SIZE];
} mss_geometry;

/* Completes a geometry from the resolved options, which overrule it, and converts its units. The
 * array becomes a view of itself whose indices run along x, y and z as nearly as they can. */
mss_status mss_geometry_settle(mss_context *context, const mss_options *options, mss_array *array,
                               mss_geometry *geometry);

/* The spacing along an index: the options', or else the file's, or else 1. */
static inline double mss_geometry_spacing(const mss_options *options, int index, double stated) {
    const double given = options->voxel_size > 0 ? options->voxel_size : options->spacing[index];
    return given > 0 ? given : stated > 0 ? stated : 1;
}

static inline bool mss_geometry_states_axes(const mss_geometry *geometry) {
    return vec3_length(geometry->axes[0]) > 0;
}

static inline bool mss_geometry_is_cubic(const mss_geometry *geometry) {
    return geometry->spacing[0] == geometry->spacing[1] &&
           geometry->spacing[1] == geometry->spacing[2];
}

static inline double mss_geometry_finest(const mss_geometry *geometry) {
    return fmin(geometry->spacing[0], fmin(geometry->spacing[1], geometry->spacing[2]));
}

static inline double mss_geometry_voxel_volume(const mss_geometry *geometry) {
    return geometry->spacing[0] * geometry->spacing[1] * geometry->spacing[2];
}

/* The point that is `indices` voxels from the origin, and the reverse. */
static inline vec3 mss_geometry_point(const mss_geometry *geometry, vec3 indices) {
    for (int a = 0; a < 3; a++)
        indices.at[a] *= geometry->spacing[a];
    return vec3_add(geometry->origin, vec3_from_axes(geometry->axes, indices));
}

static inline vec3 mss_geometry_indices(const mss_geometry *geometry, vec3 point) {
    const vec3 along = vec3_into_axes(geometry->axes, vec3_sub(point, geometry->origin));
    return vec3_of(along.x / geometry->spacing[0], along.y / geometry->spacing[1],
                   along.z / geometry->spacing[2]);
}

#endif
