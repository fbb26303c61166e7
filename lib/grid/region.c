/* Narrows a region, one convex shape at a time. Such a shape meets a row in one stretch. */
#include "grid/region.h"

#include "grid/chord.h"

#include <string.h>

mss_region mss_whole_region(const mss_array *array) {
    return (mss_region){.box.high = {array->shape[0], array->shape[1], array->shape[2]},
                        .voxels = (uint64_t)mss_array_voxels(array)};
}

static mss_status spell_out(mss_context *context, mss_region *region) {
    if (region->inside.words)
        return MSS_OK;
    MSS_TRY(mss_mask_allocate(context, region->box.high, &region->inside));
    mss_mask_invert(&region->inside);
    return MSS_OK;
}

static void measure(mss_region *region) {
    mss_stretch box[3];
    region->voxels = mss_mask_count(&region->inside);
    mss_mask_bound(&region->inside, box);
    for (int a = 0; a < 3; a++)
        region->box.low[a] = (size_t)box[a].from, region->box.high[a] = (size_t)box[a].to;
}

/* The places along a row that a shape holds, where voxel z is centred on z. */
typedef struct interval {
    double from, to;
} interval;

/* Keeps the places at which start + place * rate is from `low` to `high`. */
static void keep_between(interval *kept, double start, double rate, double low, double high) {
    if (rate != 0) {
        kept->from = fmax(kept->from, ((rate > 0 ? low : high) - start) / rate);
        kept->to = fmin(kept->to, ((rate > 0 ? high : low) - start) / rate);
    } else if (start < low || start > high) {
        kept->to = -1;
    }
}

/* Is given the centre of a row's first voxel, and the step to the next. */
typedef void row_clipper(const void *shape, vec3 start, vec3 step, interval *kept);

static void clip_to_box(const void *shape, vec3 start, vec3 step, interval *kept) {
    const vec3 *corners = shape;
    for (int a = 0; a < 3; a++)
        keep_between(kept, start.at[a], step.at[a], corners[0].at[a], corners[1].at[a]);
}

static void clip_to_cylinder(const void *shape, vec3 start, vec3 step, interval *kept) {
    const mss_cylinder *cylinder = shape;
    const vec3 axis = cylinder->direction, arm = vec3_sub(start, cylinder->point);
    keep_between(kept, vec3_dot(arm, axis), vec3_dot(step, axis), cylinder->ends[0],
                 cylinder->ends[1]);
    const vec3 across = vec3_cross(arm, axis), drift = vec3_cross(step, axis);
    const double speed = vec3_length(drift),
                 nearest = speed > 0 ? -vec3_dot(across, drift) / speed / speed : 0,
                 miss = vec3_length(vec3_along(across, drift, nearest));
    if (miss > cylinder->radius) {
        kept->to = -1;
        return;
    }
    const double half = sqrt((cylinder->radius - miss) * (cylinder->radius + miss));
    keep_between(kept, -nearest * speed, speed, -half, half);
}

static mss_status keep_convex(mss_context *context, mss_region *region,
                              const mss_geometry *geometry, row_clipper *clip, const void *shape) {
    MSS_TRY(spell_out(context, region));
    mss_mask *inside = &region->inside;
    const vec3 step = vec3_scale(geometry->axes[2], geometry->spacing[2]);
    for (int x = 0; x < inside->shape[0]; x++)
        for (int y = 0; y < inside->shape[1]; y++) {
            interval kept = {0, inside->shape[2] - 1};
            clip(shape, mss_geometry_point(geometry, vec3_of(x + 0.5, y + 0.5, 0.5)), step, &kept);
            const bool any = kept.from <= kept.to;
            const int from = any ? (int)ceil(kept.from) : 0, to = any ? (int)kept.to + 1 : 0;
            for (int word = 0; word < (int)inside->row_words; word++)
                mss_mask_row(inside, x, y)[word] &= mss_bit_range(from - 64 * word, to - 64 * word);
        }
    measure(region);
    return MSS_OK;
}

mss_status mss_region_keep_box(mss_context *context, mss_region *region,
                               const mss_geometry *geometry, vec3 low, vec3 high) {
    return keep_convex(context, region, geometry, clip_to_box, (vec3[]){low, high});
}

mss_status mss_region_keep_cylinder(mss_context *context, mss_region *region,
                                    const mss_geometry *geometry, const mss_cylinder *cylinder) {
    return keep_convex(context, region, geometry, clip_to_cylinder, cylinder);
}

mss_status mss_region_crop(mss_context *context, mss_region *region, const mss_voxel_box *box) {
    const mss_geometry voxels = {.spacing = {1, 1, 1},
                                 .axes = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    return mss_region_keep_box(context, region, &voxels, mss_voxel_place(box->low),
                               mss_voxel_place(box->high));
}

mss_status mss_region_keep_mask(mss_context *context, mss_region *region, const mss_mask *mask) {
    MSS_TRY(spell_out(context, region));
    mss_mask_intersect(&region->inside, mask);
    measure(region);
    return MSS_OK;
}

void mss_region_read_row(const mss_region *region, const mss_array *array, const size_t first[3],
                         int axis, size_t count, double *values) {
    mss_array_read_row(array, first, axis, count, values);
    size_t voxel[3] = {first[0], first[1], first[2]};
    for (size_t i = 0; region->inside.words && i < count; i++, voxel[axis]++)
        if (!mss_region_holds(region, voxel))
            values[i] = NAN;
}

void mss_region_visit_slice(const mss_region *region, const mss_array *array, size_t slice,
                            mss_run_visitor *visit, void *state) {
    enum { RUN = 1024 };
    const int along = mss_array_fastest_axis(array), outer = mss_array_slice_axis(array),
              across = 3 - along - outer;
    const size_t *low = region->box.low, *high = region->box.high;
    size_t at[3];
    double values[RUN];
    at[outer] = low[outer] + slice;
    for (at[across] = low[across]; at[across] < high[across]; at[across]++)
        for (at[along] = low[along]; at[along] < high[along]; at[along] += RUN) {
            const size_t count = MSS_MIN(high[along] - at[along], RUN);
            mss_region_read_row(region, array, at, along, count, values);
            visit(state, at, along, values, count);
        }
}

mss_status mss_region_visit(mss_context *context, const mss_region *region, const mss_array *array,
                            const char *phase, mss_run_visitor *visit, void *state) {
    const size_t slices = mss_region_slices(region, array);
    for (size_t slice = 0; slice < slices; slice++) {
        MSS_TRY(mss_progress(context, phase, (double)slice / (double)slices));
        mss_region_visit_slice(region, array, slice, visit, state);
    }
    return MSS_OK;
}

mss_status mss_region_copy(mss_context *context, const mss_region *region, mss_array *array,
                           void **storage) {
    const size_t width = mss_type_size(array->type), *shape = array->shape;
    MSS_TRY(mss_check_memory(context, mss_array_bytes(array), "the region's labels",
                             "crop the volume"));
    uint8_t *copy = *storage = mss_allocate(context, (size_t)mss_array_voxels(array), width);
    if (!copy)
        return MSS_ERROR_MEMORY;
    size_t at[3];
    for (at[0] = 0; at[0] < shape[0]; at[0]++)
        for (at[1] = 0; at[1] < shape[1]; at[1]++)
            for (at[2] = 0; at[2] < shape[2]; at[2]++, copy += width)
                if (mss_region_holds(region, at))
                    memcpy(copy, mss_array_at(array, at), width);
    *array = mss_packed_array(*storage, array->type, shape);
    return MSS_OK;
}
