/* Paints balls into a mask, and keeps the counts behind the Dice coefficient. */
#include "grid/cover.h"

#include "base/number.h"
#include "base/parallel.h"

/* A smaller ball, in voxels, is painted before a second thread is of use. */
#define RADIUS_WORTH_SHARING 24

mss_status mss_cover_create(mss_context *context, const mss_grid *target, mss_cover *cover) {
    *cover = (mss_cover){.target = target};
    MSS_TRY(mss_mask_allocate_like(context, &target->solid, &cover->covered));
    return MSS_ALLOCATE(context, cover->changes, (size_t)target->solid.shape[0]);
}

void mss_cover_free(mss_cover *cover) {
    mss_pages_free(cover->covered.block);
    free(cover->changes);
    free(cover->strays);
}

typedef struct painting {
    const mss_context *context;
    const mss_cover *cover;
    mss_ball ball;
} painting;

static void paint_plane(void *shared, size_t index, int worker) {
    const painting *job = shared;
    const int x = job->cover->changed_planes.from + (int)index;
    (void)worker;
    job->cover->changes[x] = MSS_DISPATCH(job->context, mss_paint_plane)(job->cover, job->ball, x);
}

void mss_cover_paint(const mss_context *context, mss_cover *cover, mss_ball ball) {
    const mss_stretch planes = cover->changed_planes =
        mss_stretch_clip(mss_stretch_about(ball.centre.x, ball.radius), cover->covered.shape[0]);
    cover->changed_depth = (int)floor(ball.centre.z + 0.5);
    mss_parallel_for(context, ball.radius < RADIUS_WORTH_SHARING ? 1 : context->threads,
                     mss_stretch_length(planes), paint_plane, &(painting){context, cover, ball});
    cover->changed_rows = 0;
    for (int x = planes.from; x < planes.to; x++) {
        cover->total += cover->changes[x].added;
        cover->shared += cover->changes[x].added - cover->changes[x].missed;
        cover->changed_rows += mss_stretch_length(cover->changes[x].rows);
    }
}

/* Moves the strays that meet the ball to the front of their list, and counts them. */
static size_t gather_strays(mss_cover *cover, const mss_ball *ball) {
    size_t near = 0;
    for (size_t i = 0; i < cover->stray_count; i++) {
        const mss_ball stray = cover->strays[i];
        const vec3 apart = vec3_sub(stray.centre, ball->centre);
        const double reach = stray.radius + ball->radius;
        if (vec3_dot(apart, apart) < reach * reach) {
            cover->strays[i] = cover->strays[near];
            cover->strays[near++] = stray;
        }
    }
    return near;
}

/* How many voxels of a stretch of row (x, y) none of the balls covers. */
static uint64_t count_uncovered(const mss_ball *balls, size_t count, int x, int y,
                                mss_stretch stretch) {
    for (size_t i = 0; i < count && stretch.from < stretch.to; i++) {
        const mss_stretch chord = mss_ball_chord(&balls[i], x, y);
        if (chord.from >= chord.to || chord.to <= stretch.from || chord.from >= stretch.to)
            continue;
        if (chord.from > stretch.from && chord.to < stretch.to)
            return count_uncovered(balls + i + 1, count - i - 1, x, y,
                                   (mss_stretch){stretch.from, chord.from}) +
                   count_uncovered(balls + i + 1, count - i - 1, x, y,
                                   (mss_stretch){chord.to, stretch.to});
        if (chord.from <= stretch.from)
            stretch.from = chord.to;
        else
            stretch.to = chord.from;
    }
    return stretch.from < stretch.to ? (uint64_t)(stretch.to - stretch.from) : 0;
}

/* There is no mask beyond the grid, so there a ball is checked against the earlier strays. */
static void count_beyond_grid(mss_cover *cover, const mss_ball *ball) {
    const int *shape = cover->covered.shape;
    const size_t near = gather_strays(cover, ball);
    const uint64_t before = cover->total;
    const mss_stretch planes = mss_ball_planes(ball, &cover->covered);
    for (int x = planes.from; x < planes.to; x++) {
        const mss_stretch rows = mss_ball_rows(ball, x);
        for (int y = rows.from; y < rows.to; y++) {
            const mss_stretch chord = mss_ball_chord(ball, x, y);
            const int length = x >= 0 && x < shape[0] && y >= 0 && y < shape[1] ? shape[2] : 0;
            const mss_stretch below = {chord.from, MSS_MIN(chord.to, 0)};
            const mss_stretch above = {MSS_MAX(chord.from, length), chord.to};
            cover->total += count_uncovered(cover->strays, near, x, y, below) +
                            count_uncovered(cover->strays, near, x, y, above);
        }
    }
    if (cover->total > before)
        cover->strays[cover->stray_count++] = *ball;
}

mss_status mss_cover_check(mss_context *context, const mss_cover *cover, const mss_ball *ball) {
    const int *shape = cover->covered.shape;
    const double diagonal = vec3_length(vec3_of(shape[0], shape[1], shape[2]));
    const double distance = vec3_length(ball->centre);
    if (ball->radius <= 4 * diagonal && distance <= 1e9)
        return MSS_OK;
    const double unit = cover->target->voxel_size;
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "a sphere of radius %s lies %s from a target only %s across; give both in the "
                    "same units and frame",
                    MSS_NUMBER(ball->radius * unit), MSS_NUMBER(distance * unit),
                    MSS_NUMBER(diagonal * unit));
}

mss_status mss_cover_add(mss_context *context, mss_cover *cover, mss_ball ball) {
    MSS_TRY(mss_cover_check(context, cover, &ball));
    ball.radius = mss_covering_radius(ball);

    bool stray = false;
    for (int a = cover->covered.planar; a < 3; a++) {
        const mss_stretch reach = mss_stretch_about(ball.centre.at[a], ball.radius);
        stray |= reach.from < 0 || reach.to > cover->covered.shape[a];
    }
    if (stray) {
        MSS_TRY(MSS_RESERVE(context, cover->strays, cover->stray_capacity, cover->stray_count + 1));
        count_beyond_grid(cover, &ball);
    }
    mss_cover_paint(context, cover, ball);
    return MSS_OK;
}
