/* Sets up a bed, and places its grains' spheres. */
#include "packing/grow/bed.h"

#include "base/quaternion.h"

#include <string.h>

/* Fewer spheres are not worth a second thread. */
enum { SPHERES_PER_THREAD = 1500 };

/* For grains of up to so many spheres. The pairs go with the square of the skin times the spheres,
 * so it is thinner for more. */
#define THICKEST_SKIN 0.2
#define FEW_SPHERES 10

static mss_status make_form(const mss_bed *bed, const mss_template *source,
                            const mss_sphere *spheres, size_t count, mss_form *form) {
    *form = (mss_form){.count = count,
                       .reach = source->reach / bed->unit,
                       .diameter = source->diameter / bed->unit};
    MSS_TRY(MSS_ALLOCATE(bed->context, form->spheres, count));
    double squared_arms = 0;
    for (size_t i = 0; i < count; i++) {
        const mss_sphere sphere =
            mss_sphere_scaled(&spheres[i], vec3_of(0, 0, 0), 1 / source->reach);
        for (int a = 0; a < 4; a++)
            form->spheres[i][a] = (float)(a < 3 ? sphere.centre[a] : sphere.radius);
        const double arm = vec3_length(mss_centre(&sphere));
        form->thickness = fmax(form->thickness, sphere.radius);
        form->longest_arm = fmax(form->longest_arm, arm);
        squared_arms += arm * arm;
    }
    form->typical_arm = fmax(0.7 * sqrt(squared_arms / (double)count), 0.1);
    return MSS_OK;
}

static mss_status make_forms(mss_bed *bed, const mss_templates *templates) {
    MSS_TRY(MSS_ALLOCATE(bed->context, bed->forms, 2 * templates->count));
    bed->template_count = templates->count;
    for (size_t i = 0; i < templates->count; i++) {
        const mss_template *own = &templates->all[i];
        MSS_TRY(make_form(bed, own, own->clump.spheres, own->clump.count, &bed->forms[i]));
        MSS_TRY(make_form(bed, own, &(mss_sphere){.radius = own->reach}, 1,
                          &bed->forms[templates->count + i]));
    }
    return MSS_OK;
}

/* Scales the unknowns so that all are about as stiff. A grain's contacts grow with the area that
 * its neighbours' centres can lie on, and the typical neighbour has the diameter 1. */
static void choose_units(const mss_bed *bed, size_t grain) {
    const double move = 2 / (1 + mss_bed_diameter(bed, grain)),
                 arm = mss_bed_reach(bed, grain) * mss_bed_form(bed, grain)->typical_arm;
    bed->states[grain].move_unit = (float)move;
    bed->states[grain].turn_unit = (float)(move / arm);
}

mss_status mss_bed_create(mss_context *context, const mss_container *container,
                          const mss_templates *templates, mss_grain_pose *poses, size_t count,
                          mss_bed *bed) {
    *bed = (mss_bed){.context = context, .poses = poses, .count = count, .growth = 1};
    for (size_t i = 0; i < count; i++)
        bed->unit +=
            poses[i].scale * templates->all[poses[i].template_index].diameter / (double)count;
    bed->container = mss_container_scaled(*container, 1 / bed->unit);
    size_t spheres = 0;
    MSS_TRY(make_forms(bed, templates));
    MSS_TRY(MSS_ALLOCATE(context, bed->states, count));
    for (size_t i = 0; i < count; i++) {
        bed->states[i] = (mss_grain_state){.maturity = 1};
        choose_units(bed, i);
        spheres += mss_bed_form(bed, i)->count;
    }
    MSS_TRY(
        MSS_ALLOCATE(context, bed->spheres, spheres + LANES)); /* A load may run past the end. */
    bed->skin = bed->thickest_skin =
        THICKEST_SKIN * sqrt(fmin(FEW_SPHERES * (double)count / (double)spheres, 1));
    MSS_TRY(MSS_ALLOCATE(context, bed->bounds, count));
    MSS_TRY(MSS_ALLOCATE(context, bed->chunks, mss_chunk_count(bed)));
    bed->chunk_capacity = mss_chunk_count(bed);
    MSS_TRY(MSS_ALLOCATE(context, bed->scratch, (size_t)context->threads));
    bed->threads = (int)MSS_MIN((size_t)context->threads, spheres / SPHERES_PER_THREAD + 1);
    return MSS_OK;
}

void mss_bed_free(mss_bed *bed) {
    for (size_t i = 0; i < 2 * bed->template_count; i++)
        free(bed->forms[i].spheres);
    for (size_t i = 0; i < bed->chunk_capacity; i++) {
        free(bed->chunks[i].batches);
        free(bed->chunks[i].planes);
    }
    for (int i = 0; i < bed->threads; i++) {
        free(bed->scratch[i].near.all);
        free(bed->scratch[i].candidates);
    }
    free(bed->forms);
    free(bed->states);
    free(bed->spheres);
    free(bed->bounds);
    free(bed->chunks);
    free(bed->scratch);
    mss_cell_list_free(&bed->cells);
}

void mss_bed_remove(mss_bed *bed, size_t grain) {
    bed->count--;
    bed->poses[grain] = bed->poses[bed->count];
    bed->states[grain] = bed->states[bed->count];
}

/* The radius is a fourth coordinate, so that a compiler can do all four at once. */
void mss_bed_place(const mss_bed *bed, size_t grain) {
    const mss_grain_pose *pose = &bed->poses[grain];
    const mss_grain_state *state = &bed->states[grain];
    const mss_form *form = mss_bed_form(bed, grain);
    const double reach = mss_bed_reach(bed, grain);
    vec3 axes[3];
    mss_quaternion_axes(pose->quaternion, axes);
    float columns[4][4] = {[3][3] = (float)reach};
    float shift[4] = {[3] = (float)(MSS_PADDING * mss_bed_diameter(bed, grain))};
    for (int a = 0; a < 3; a++) {
        shift[a] = (float)(pose->centroid[a] - state->anchor.at[a]);
        for (int b = 0; b < 3; b++)
            columns[b][a] = (float)(reach * axes[b].at[a]);
    }
    float(*restrict placed)[4] = bed->spheres + state->first_sphere;
    for (size_t i = 0; i < form->count; i++) {
        float own[4];
        memcpy(own, form->spheres[i], sizeof own);
        for (int a = 0; a < 4; a++)
            placed[i][a] = (own[0] * columns[0][a] + own[1] * columns[1][a]) +
                           (own[2] * columns[2][a] + own[3] * columns[3][a]) + shift[a];
    }
}
