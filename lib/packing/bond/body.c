/* Compares bonded spheres with their true body: in mass, and at the surface. */
#include "packing/bond/body.h"

#include "clump/bonds.h"

mss_status mss_measure_bonded(mss_context *context, const mss_clump *clump, mss_bonded_fit *fit) {
    const mss_mass_properties *body = &clump->record.body;
    mss_moments sum = {.about = vec3_load(body->centroid)};
    for (const mss_sphere *own = clump->spheres; own < clump->spheres + clump->count; own++) {
        mss_moments ball = {mss_centre(own), .volume = mss_ball_volume(own->radius)};
        for (int a = 0; a < 3; a++)
            ball.second[a][a] = ball.volume * own->radius * own->radius / 5;
        mss_moments_add(&sum, &ball);
    }
    const double raised = body->volume / sum.volume;
    const mss_mass_properties spheres = mss_body_weighed(mss_moments_properties(&sum), raised);
    fit->sphere_density = clump->record.density * raised;
    fit->centroid_error = vec3_distance(vec3_load(spheres.centroid), vec3_load(body->centroid));
    for (int a = 0; a < 3; a++)
        fit->moment_errors[a] = spheres.principal_moments[a] / body->principal_moments[a] - 1;
    return mss_bonded_pieces(context, &clump->bonds, clump->count, NULL, &fit->pieces);
}

typedef struct surveying {
    mss_neighbours spheres;
    double scale;
    size_t nearest;
    mss_bare_point *barest;
} surveying;

static void survey_face(void *state, const vec3 *corners, int count) {
    surveying *job = state;
    for (int i = 0; i < count; i++) {
        const vec3 point = vec3_scale(corners[i], job->scale);
        const double gap =
            mss_neighbours_distance(&job->spheres, point, job->barest->gap, &job->nearest);
        if (gap > job->barest->gap)
            *job->barest = (mss_bare_point){point, gap};
    }
}

mss_status mss_find_bare_point(mss_context *context, const mss_container *container,
                               const mss_clump *fill, mss_bare_point *barest) {
    *barest = (mss_bare_point){.gap = 0};
    if (container->kind != MSS_ANY_SHAPE)
        return MSS_OK;
    surveying job = {.scale = container->shape_scale, .barest = barest};
    const mss_status status =
        mss_neighbours_create(context, fill->spheres, fill->count, &job.spheres);
    if (status == MSS_OK)
        container->shape.kind->visit_faces(&container->shape, survey_face, &job);
    mss_neighbours_free(&job.spheres);
    return status;
}
