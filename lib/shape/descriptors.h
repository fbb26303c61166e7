/* The descriptors of a solid's form, as laboratories state them. */
#ifndef MSS_SHAPE_DESCRIPTORS_H
#define MSS_SHAPE_DESCRIPTORS_H

#include "mesh/surface.h"

/* Describes the solid that has these points on its boundary, among them all that stand out. Of
 * `body` it uses the volume, the centroid and the principal axes. */
mss_status mss_describe_points(mss_context *context, const vec3 *points, size_t count,
                               const mss_mass_properties *body, double area,
                               mss_descriptors *descriptors);

/* The same for a union of spheres. */
mss_status mss_describe_spheres(mss_context *context, const mss_sphere *spheres, size_t count,
                                const mss_mass_properties *body, double area,
                                mss_descriptors *descriptors);

/* The same for what a closed surface encloses. */
mss_status mss_describe_surface(mss_context *context, const mss_surface *surface,
                                mss_descriptors *descriptors);

#endif
