/* The clumps that a specimen's grains are copies of. */
#ifndef MSS_PACKING_GROW_TEMPLATE_H
#define MSS_PACKING_GROW_TEMPLATE_H

#include "clump/clump.h"

typedef struct mss_template {
    mss_clump clump;  /* About the centroid of its true body, which is always on record. */
    double share;     /* Of the specimen's mass. */
    double diameter;  /* That of the ball of its true volume. */
    double reach;     /* Of the spheres, from the centroid. */
    double thickness; /* The largest radius. */
    mss_descriptors shape;
} mss_template;

typedef struct mss_templates {
    mss_template *all;
    size_t count;
} mss_templates;

/* `shares` may be NULL for equal ones, and `density` zero for each clump's own. Free the templates
 * even if this fails. */
mss_status mss_templates_create(mss_context *context, const mss_clump *const *clumps, size_t count,
                                const double *shares, double density, mss_templates *templates);
void mss_templates_free(mss_templates *templates);

static inline double mss_template_volume(const mss_template *own, double scale) {
    return own->clump.record.body.volume * scale * scale * scale;
}

static inline double mss_template_mass(const mss_template *own, double scale) {
    return mss_template_volume(own, scale) * own->clump.record.density;
}

/* What takes a template's clump to a grain. */
mss_transform mss_pose_transform(const mss_grain_pose *pose);

#endif
