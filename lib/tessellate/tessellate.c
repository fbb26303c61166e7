/* Makes the union's surface from slightly altered spheres.
 *
 * Each radius is enlarged by the mean depth of a flat triangle under its sphere, so that the mesh
 * straddles the true surface and keeps its volume, and spheres that touch are joined by a neck.
 * Each is also shaken a little, so that no four meet in a point. */
#include "base/number.h"
#include "base/random.h"
#include "tessellate/union_mesh.h"

#include <float.h>
#include <string.h>

/* Relative to the radius, and to the union's volume. */
#define SHAKE 5e-5
#define CAVITY_ALLOWANCE 1e-3
#define VOLUME_TOLERANCE 4e-3

enum { DEFAULT_FINENESS = 48, MOST_TRIES = 16 };

typedef struct meshing {
    const mss_sphere *spheres;
    size_t count;
    mss_moments moments;
    double swell; /* A correction to all radii. */
    double last_swell, last_error;
    uint64_t random;
    mss_sphere *altered; /* About `moments.about`. */
    double *spacing, *shaken;
    bool *degenerate;
    mss_union_mesh merged;
} meshing;

static void discard_mesh(mss_union_mesh *merged) {
    mss_surface_free(&merged->surface);
    free(merged->spacing);
    merged->spacing = NULL;
}

/* Long lists by default, and small spheres always, get fewer edges, to keep the size moderate. */
static mss_status choose_spacing(mss_context *context, meshing *job, int fineness) {
    double largest = 0, furthest = 0;
    for (size_t i = 0; i < job->count; i++) {
        const mss_sphere *sphere = &job->spheres[i];
        largest = MSS_MAX(largest, sphere->radius);
        furthest = MSS_MAX(furthest, vec3_length(mss_centre(sphere)) + sphere->radius);
    }
    if (furthest > 1e30 || largest < 1e-30)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "a length of %s does not suit a surface in floats; use other units",
                        MSS_NUMBER(furthest > 1e30 ? furthest : largest));
    if (FLT_EPSILON * furthest > 0.01 * largest)
        mss_warn(context,
                 "the clump is %s from the origin, too far for floats to hold its surface well; "
                 "use the principal frame",
                 MSS_NUMBER(furthest));

    const double crowding = sqrt(sqrt(MSS_MAX((double)job->count / 200, 1)));
    const double edges =
        fineness ? MSS_MIN(fineness, MSS_MAX_FINENESS) : DEFAULT_FINENESS / crowding;
    for (size_t i = 0; i < job->count; i++) {
        const double radius = job->spheres[i].radius, own = edges * sqrt(sqrt(radius / largest));
        job->spacing[i] = 2 * MSS_PI * radius / MSS_MAX(own, MSS_MIN_FINENESS);
        job->degenerate[i] = true;
    }
    return MSS_OK;
}

/* Only the spheres that degenerate are shaken anew, or a long list would always degenerate
 * somewhere. */
static void alter_spheres(meshing *job) {
    for (size_t i = 0; i < job->count; i++) {
        const mss_sphere *sphere = &job->spheres[i];
        if (job->degenerate[i])
            job->shaken[i] = mss_random_between(&job->random, -SHAKE, SHAKE);
        const double angle = job->spacing[i] / sphere->radius, depth = 0.138 * angle * angle;
        vec3_store(job->altered[i].centre, vec3_sub(mss_centre(sphere), job->moments.about));
        job->altered[i].radius = sphere->radius * job->swell * (1 + depth + job->shaken[i]);
    }
}

/* A secant step. The volume grows as the cube of the radii for spheres that stand apart, and more
 * slowly the more they overlap. */
static void correct_swell(meshing *job, double error) {
    const double moved = job->swell - job->last_swell;
    const double slope = moved != 0 ? (error - job->last_error) / moved : 2.5;
    job->last_swell = job->swell, job->last_error = error;
    job->swell -= error / MSS_CLAMP(slope, 0.5, 3.5);
}

static mss_status stitch_to_volume(mss_context *context, meshing *job) {
    const double exact = job->moments.volume;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        discard_mesh(&job->merged);
        alter_spheres(job);
        MSS_TRY(mss_stitch_patches(context, job->altered, job->spacing, job->count, &job->merged,
                                   job->degenerate));
        if (memchr(job->degenerate, true, job->count))
            continue;
        double volume;
        MSS_TRY(mss_surface_drop_cavities(context, &job->merged.surface, CAVITY_ALLOWANCE * exact,
                                          &volume));
        if (fabs(volume / exact - 1) <= VOLUME_TOLERANCE)
            return MSS_OK;
        correct_swell(job, volume / exact - 1);
    }
    return MSS_FAIL(context, MSS_ERROR_SHAPE,
                    "the spheres differ too much in size or place to be meshed together");
}

static mss_status make_surface(mss_context *context, meshing *job, int fineness) {
    MSS_TRY(mss_clump_moments(
        context, &(mss_clump){.spheres = (mss_sphere *)job->spheres, .count = job->count},
        &job->moments));
    MSS_TRY(MSS_ALLOCATE(context, job->altered, job->count));
    MSS_TRY(MSS_ALLOCATE(context, job->spacing, job->count));
    MSS_TRY(MSS_ALLOCATE(context, job->shaken, job->count));
    MSS_TRY(MSS_ALLOCATE(context, job->degenerate, job->count));
    MSS_TRY(choose_spacing(context, job, fineness));
    MSS_TRY(stitch_to_volume(context, job));
    mss_surface *surface = &job->merged.surface;
    MSS_TRY(mss_surface_collapse(context, surface, job->merged.spacing));
    for (size_t i = 0; i < surface->vertex_count; i++)
        surface->vertices[i] = vec3_add(surface->vertices[i], job->moments.about);
    MSS_TRY(mss_surface_round(context, surface));
    mss_surface_bound(surface);
    return mss_progress(context, "meshing", 1);
}

mss_status mss_union_surface(mss_context *context, const mss_sphere *spheres, size_t count,
                             int fineness, mss_surface *surface) {
    *surface = (mss_surface){0};
    if (fineness < 0)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "the fineness must not be negative, but is %d",
                        fineness);
    meshing job = {.spheres = spheres, .count = count, .swell = 1, .last_swell = 1};
    const mss_status status = make_surface(context, &job, fineness);
    if (status == MSS_OK) {
        *surface = job.merged.surface;
        job.merged.surface = (mss_surface){0};
    }
    discard_mesh(&job.merged);
    free(job.altered);
    free(job.spacing);
    free(job.shaken);
    free(job.degenerate);
    return status;
}
