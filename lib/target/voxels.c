/* Voxels, or an image's pixels, as a target. The boundary is the centres of the background's. */
#include "grid/cover.h"
#include "target/kinds.h"

/* A staircase has about this much area for each voxel that has a face on it. */
#define AREA_PER_VOXEL 1.2

/* A family of nested balls: the one of radius r is centred on anchor + r * drift. The drift is
 * zero for balls about a point, and a unit vector for balls that touch the anchor. */
typedef struct ball_family {
    vec3 anchor, drift;
} ball_family;

/* Slightly smaller than asked, so that the voxels which touch it are outside. */
static mss_ball family_member(const ball_family *family, double radius) {
    return (mss_ball){vec3_along(family->anchor, family->drift, radius),
                      MSS_MAX(radius - MSS_COVER_MARGIN / 4, 0)};
}

static double radius_through(const ball_family *family, vec3 point) {
    const vec3 offset = vec3_sub(point, family->anchor);
    const double ahead = vec3_dot(offset, family->drift);
    return ahead > 0 ? vec3_dot(offset, offset) / (2 * ahead) : vec3_length(offset);
}

/* The first background voxel of a chord, or its end if there is none. */
static int first_background(const mss_mask *solid, int x, int y, mss_stretch chord) {
    if (x < 0 || y < 0 || x >= solid->shape[0] || y >= solid->shape[1] || chord.from < 0 ||
        chord.from >= solid->shape[2])
        return chord.from;
    const int end = MSS_MIN(chord.to, solid->shape[2]);
    return mss_row_find(mss_mask_row(solid, x, y), end, chord.from, false);
}

/* Shrinks `radius` until the family's ball holds no background voxel, and stores the voxel that
 * last made it shrink. Returns whether any did. */
static bool shrink(const mss_mask *solid, const ball_family *family, double *radius, vec3 *touch) {
    mss_ball ball = family_member(family, *radius);
    bool shrunk = false;
    const mss_stretch planes = mss_ball_planes(&ball, solid);
    for (int x = planes.from; x < planes.to; x++) {
        const mss_stretch rows = mss_ball_rows(&ball, x);
        for (int y = rows.from; y < rows.to; y++)
            for (;;) {
                const mss_stretch chord = mss_ball_chord(&ball, x, y);
                const int z = first_background(solid, x, y, chord);
                if (z >= chord.to)
                    break;
                *touch = vec3_of(x, y, z);
                *radius = radius_through(family, *touch);
                ball = family_member(family, *radius);
                shrunk = true;
            }
    }
    return shrunk;
}

static vec3 nearest_background(const mss_target *target, vec3 point, double guess) {
    const ball_family about = {.anchor = point};
    vec3 nearest = point;
    double radius = guess + 0.01;
    while (!shrink(&target->grid->solid, &about, &radius, &nearest))
        radius += 1 + radius / 8;
    return nearest;
}

static double largest_ball(const mss_target *target, vec3 contact, vec3 inward, double known,
                           double limit, vec3 *touch) {
    for (int reach = 1;; reach *= 2) {
        double radius = MSS_MIN(known + reach, limit);
        if (shrink(&target->grid->solid, &(ball_family){contact, inward}, &radius, touch) ||
            radius >= limit)
            return radius;
    }
}

static bool encloses(const mss_target *target, vec3 point) {
    return mss_grid_holds(target->grid, point);
}

static mss_status cast(mss_context *context, const mss_lattice *lattice, const int axes[3],
                       mss_spans *inside) {
    const mss_mask *solid = &lattice->target->grid->solid;
    const int along = axes[2], across = lattice->shape[axes[1]];
    const size_t rays = (size_t)lattice->shape[axes[0]] * (size_t)across;
    size_t count = 0, capacity = 0;
    MSS_TRY(MSS_ALLOCATE(context, inside->first, rays + 1));
    for (size_t ray = 0; ray < rays; ray++) {
        const size_t node[2] = {ray / (size_t)across, ray % (size_t)across};
        int at[3], length = solid->shape[along];
        for (int a = 0; a < 2; a++) {
            at[axes[a]] = (int)(lattice->origin.at[axes[a]] + (double)node[a] * lattice->spacing);
            if (at[axes[a]] < 0 || at[axes[a]] >= solid->shape[axes[a]])
                length = -1;
        }
        bool was_solid = false;
        for (at[along] = 0; at[along] <= length; at[along]++) {
            if (mss_mask_get(solid, at[0], at[1], at[2]) == was_solid)
                continue;
            const double face = (at[along] - 0.5 - lattice->origin.at[along]) / lattice->spacing;
            MSS_TRY(MSS_RESERVE(context, inside->spans, capacity, count + 1));
            if (was_solid)
                inside->spans[count++].to = face;
            else
                inside->spans[count].from = face;
            was_solid = !was_solid;
        }
        inside->first[ray + 1] = count;
    }
    return MSS_OK;
}

static mss_status intersect(mss_context *context, mss_dice_evaluator *evaluator,
                            const mss_clump *clump, double volume, mss_intersection *intersection) {
    (void)volume;
    const mss_grid *grid = evaluator->target->grid;
    mss_cover cover;
    mss_status status = mss_cover_create(context, grid, &cover);
    for (size_t i = 0; i < clump->count && status == MSS_OK; i++)
        status = mss_cover_add(context, &cover, mss_grid_ball(grid, clump->spheres[i]));
    *intersection =
        (mss_intersection){(double)grid->solid_count, (double)cover.total, (double)cover.shared};
    mss_cover_free(&cover);
    return status;
}

/* The bits of one word of row (x, y) whose six neighbours are all solid. */
static uint64_t enclosed(const mss_mask *solid, int x, int y, size_t word) {
    if (mss_mask_row_is_outer(solid, x, y))
        return 0;
    const uint64_t *row = mss_mask_row(solid, x, y);
    const uint64_t before = row[word] << 1 | (word > 0 ? row[word - 1] >> 63 : 0);
    const uint64_t after = row[word] >> 1 | (word + 1 < solid->row_words ? row[word + 1] << 63 : 0);
    return before & after & mss_mask_row(solid, x - !solid->planar, y)[word] &
           mss_mask_row(solid, x + !solid->planar, y)[word] & mss_mask_row(solid, x, y - 1)[word] &
           mss_mask_row(solid, x, y + 1)[word];
}

/* The centres of the solid voxels that have a face on the background. */
static mss_status sample(mss_context *context, const mss_target *target,
                         mss_surface_samples *samples) {
    const mss_grid *grid = target->grid;
    const mss_mask *solid = &grid->solid;
    mss_surface *points = &samples->surface;
    const size_t row_words = solid->row_words;
    for (size_t i = 0; row_words && i < mss_mask_word_count(solid); i++) {
        const size_t word = i % row_words, row = i / row_words;
        const int x = (int)(row / (size_t)solid->shape[1]),
                  y = (int)(row % (size_t)solid->shape[1]);
        MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY,
                                2.0 * points->vertex_count * sizeof(mss_sphere),
                                "the target's outline"));
        for (uint64_t bits = solid->words[i] & ~enclosed(solid, x, y, word); bits;
             bits &= bits - 1) {
            const vec3 centre =
                mss_grid_to_world(grid, vec3_of(x, y, 64.0 * word + mss_lowest_bit(bits)));
            MSS_TRY(
                mss_surface_add_vertex(context, points, mss_space_project(target->space, centre)));
        }
    }
    samples->inset = grid->voxel_size / 2;
    samples->area =
        AREA_PER_VOXEL * (double)points->vertex_count * grid->voxel_size * grid->voxel_size;
    return MSS_OK;
}

/* The faces of a box of voxels, which runs along z from `from` up to `to`. */
static void visit_run(const mss_grid *grid, int x, int y, int from, int to, mss_face_visitor *visit,
                      void *state) {
    static const int faces[6][4] = {{0, 1, 3, 2}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                    {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 3, 7, 5}};
    vec3 box[8];
    for (int i = 0; i < 8; i++)
        box[i] = mss_grid_to_world(
            grid, vec3_of(x - 0.5 + (i & 1), y - 0.5 + (i >> 1 & 1), (i & 4 ? to : from) - 0.5));
    for (int i = 0; i < 6; i++) {
        const int *face = faces[i];
        visit(state, (vec3[]){box[face[0]], box[face[1]], box[face[2]], box[face[3]]}, 4);
    }
}

static void visit_faces(const mss_target *target, mss_face_visitor *visit, void *state) {
    const mss_mask *solid = &target->grid->solid;
    for (int x = 0; x < solid->shape[0]; x++)
        for (int y = 0; y < solid->shape[1]; y++)
            for (int from, to = 0;
                 mss_row_next_run(mss_mask_row(solid, x, y), solid->shape[2], &from, &to);)
                visit_run(target->grid, x, y, from, to, visit, state);
}

/* Adds the corners of the two ends of a row's solid, and counts the row's bare faces that look back
 * along an axis. As many look forwards. */
static mss_status outline_row(mss_context *context, const mss_grid *grid, int x, int y,
                              mss_surface *corners, double *faces) {
    const mss_mask *solid = &grid->solid;
    int ends[2] = {-1, -1};
    for (int from, to = 0;
         mss_row_next_run(mss_mask_row(solid, x, y), solid->shape[2], &from, &to);) {
        ends[0] = ends[0] < 0 ? from : ends[0], ends[1] = to;
        for (int z = from; z < to; z++)
            *faces +=
                (z == from) + !mss_mask_get(solid, x - 1, y, z) + !mss_mask_get(solid, x, y - 1, z);
    }
    for (int i = 0; i < 8 && ends[0] >= 0; i++)
        MSS_TRY(mss_surface_add_vertex(
            context, corners,
            mss_grid_to_world(
                grid, vec3_of(x - 0.5 + (i & 1), y - 0.5 + (i >> 1 & 1), ends[i >> 2] - 0.5))));
    return MSS_OK;
}

/* The voxels count as cubes, as in their mass properties. */
static mss_status describe(mss_context *context, const mss_target *target,
                           mss_descriptors *descriptors) {
    const mss_grid *grid = target->grid;
    mss_surface corners = {0};
    double faces = 0;
    mss_status status = MSS_OK;
    for (int x = 0; x < grid->solid.shape[0]; x++)
        for (int y = 0; y < grid->solid.shape[1] && status == MSS_OK; y++)
            status = outline_row(context, grid, x, y, &corners, &faces);
    if (status == MSS_OK)
        status = mss_describe_points(context, corners.vertices, corners.vertex_count, &target->body,
                                     2 * faces * grid->voxel_size * grid->voxel_size, descriptors);
    mss_surface_free(&corners);
    return status;
}

const mss_target_kind mss_voxels_kind = {
    .nearest = nearest_background,
    .encloses = encloses,
    .largest_ball = largest_ball,
    .depth = mss_depth_by_nearest,
    .cast = cast,
    .intersect = intersect,
    .sample = sample,
    .visit_faces = visit_faces,
    .describe = describe,
};
