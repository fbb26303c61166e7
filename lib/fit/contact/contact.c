/* Measures the error of a clump's contact distance. */
#include "fit/contact/contact.h"

#include "base/options.h"
#include "base/spiral.h"
#include "fit/contact/bulk.h"

#define MEASURED_POSES ((mss_pose_plan){.count = 3072, .seed = 1})
enum { MEASURED_POINTS = 28000, MEASURED_DIRECTIONS = 512 };

mss_status mss_measure_grain_contact(mss_context *context, const mss_clump *clump,
                                     const mss_target *target, mss_poses *poses,
                                     mss_contact_error *error) {
    if (!poses->all)
        MSS_TRY(mss_poses_create(context, target, MEASURED_POINTS, MEASURED_POSES, poses));
    mss_posable posable;
    mss_status status = mss_posable_create(context, poses, clump, &posable);
    double sum = 0, squares = 0;
    for (size_t i = 0; i < poses->count && status == MSS_OK; i++) {
        const double excess =
            (mss_clump_touch(&posable, i).distance - poses->all[i].distance) / poses->diameter;
        sum += excess, squares += excess * excess;
        status = mss_progress(context, "measuring", (double)i / (double)poses->count);
    }
    free(posable.cloud.nodes);
    error->grain_bias = sum / (double)poses->count;
    error->grain_rms = sqrt(squares / (double)poses->count);
    return status;
}

static double support(const mss_sphere *spheres, size_t count, vec3 direction) {
    double top = -HUGE_VAL;
    for (size_t i = 0; i < count; i++)
        top = MSS_MAX(top, vec3_dot(direction, mss_centre(&spheres[i])) + spheres[i].radius);
    return top;
}

mss_status mss_measure_wall_contact(mss_context *context, const mss_clump *clump,
                                    const mss_target *target, int directions,
                                    mss_contact_error *error) {
    mss_surface_samples samples;
    mss_status status = mss_target_sample(context, target, &samples);
    double sum = 0, squares = 0;
    for (int i = 0; i < directions && status == MSS_OK; i++) {
        const vec3 direction = mss_spiral_direction(i, directions);
        double top = -HUGE_VAL;
        for (size_t v = 0; v < samples.surface.vertex_count; v++)
            top = MSS_MAX(top, vec3_dot(direction, samples.surface.vertices[v]));
        const double excess =
            (support(clump->spheres, clump->count, direction) - (top + samples.inset)) /
            mss_equivalent_diameter(&target->body);
        sum += excess, squares += excess * excess;
        status = mss_progress(context, "measuring", (double)i / directions);
    }
    mss_surface_samples_free(&samples);
    error->wall_bias = sum / directions;
    error->wall_rms = sqrt(squares / directions);
    return status;
}

mss_status mss_measure_contact(mss_context *context, const mss_clump *clump,
                               const mss_target *target, mss_poses *poses, mss_bulk_model *model,
                               mss_contact_error *error) {
    if (target->space->dimensions < 3)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "contact is measured in three dimensions only");
    MSS_TRY(mss_measure_grain_contact(context, clump, target, poses, error));
    MSS_TRY(mss_measure_bulk_error(context, target, model, clump, error));
    return mss_measure_wall_contact(context, clump, target, MEASURED_DIRECTIONS, error);
}

mss_status mss_clump_contact_error(mss_context *context, const mss_clump *clump,
                                   const mss_grid *target, mss_contact_error *error) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, target);
    MSS_REQUIRE(context, error);
    mss_target boundary;
    mss_contact_error found = {.size = sizeof found};
    MSS_TRY(mss_target_for(context, clump, target, MSS_SURFACE_SMOOTH, &boundary));
    mss_poses poses = {.count = 0};
    mss_bulk_model model = {.padded_volume = 0};
    const mss_status status =
        mss_measure_contact(context, clump, &boundary, &poses, &model, &found);
    free(poses.all);
    mss_bulk_model_free(&model);
    MSS_TRY(status);
    return mss_struct_write(context, "mss_contact_error", error, &found, sizeof found);
}
