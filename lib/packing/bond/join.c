/* Each piece in turn, from the largest down, spreads along its bonds. Where they end, it draws in
 * the nearest loose spheres, each of which moves once. Crumbs that are left then get a second turn,
 * in which they may move further. */
#include "packing/bond/join.h"

#include "packing/bond/network.h"
#include "packing/grow/cell_list.h"

/* A sphere may move by its radius. In the second turn it is so many, or the largest sphere's. */
#define FAR_TRAVEL 3

/* It ends at this share of the bonds' gap if it can, and is otherwise left nearly as far off as a
 * bond reaches. It must be this share of its radius from all else. */
#define SNUG 0.02
#define SLACK 0.95
#define CLEARANCE 1e-9

/* A piece of fewer spheres is a crumb. Crumbs may be dropped if they are under this share of all.
 */
enum { LEAST_PIECE = 8 };
#define MOST_CRUMBS 0.02

typedef struct joining {
    mss_context *context;
    const mss_container *container;
    double gap;
    size_t count;
    mss_sphere *spheres;
    mss_bonds bonds;
    size_t *piece, *sizes, pieces;

    mss_sphere *bounds; /* About where each sphere started, with its travel. */
    double *travels;
    mss_cell_list cells;
    mss_near_balls near, around;
    bool *is_held;
    size_t *held, held_count; /* In the order in which they joined. */
} joining;

static mss_status find_pieces(joining *job) {
    MSS_TRY(mss_find_bonds(job->context, job->container, job->spheres, job->count, job->gap,
                           &job->bonds));
    MSS_TRY(mss_bonded_pieces(job->context, &job->bonds, job->count, job->piece, &job->pieces));
    for (size_t p = 0; p < job->pieces; p++)
        job->sizes[p] = 0;
    for (size_t i = 0; i < job->count; i++)
        job->sizes[job->piece[i]]++;
    return MSS_OK;
}

static mss_status find_near(const joining *job, size_t sphere, mss_near_balls *near) {
    if (mss_cell_list_find(&job->cells, job->bounds, sphere, near) != MSS_OK)
        return MSS_FAIL(job->context, MSS_ERROR_MEMORY, "out of memory while joining spheres");
    return MSS_OK;
}

/* Where a neighbour of a sphere is now, or in a periodic box the image that is next to it. */
static vec3 place_of(const joining *job, size_t sphere, const mss_near_ball *other) {
    const vec3 moved =
        vec3_sub(mss_centre(&job->spheres[other->index]), mss_centre(&job->bounds[other->index]));
    return vec3_add(vec3_add(mss_centre(&job->bounds[sphere]), other->offset), moved);
}

static double gap_to(const joining *job, size_t sphere, vec3 centre, const mss_near_ball *other) {
    return mss_relative_gap(vec3_distance(centre, place_of(job, sphere, other)),
                            job->spheres[sphere].radius, job->spheres[other->index].radius);
}

static void hold(joining *job, size_t sphere) {
    job->is_held[sphere] = true;
    job->held[job->held_count++] = sphere;
}

/* `around` has the sphere's neighbours. */
static bool has_room(const joining *job, size_t sphere, vec3 centre) {
    const mss_sphere *own = &job->spheres[sphere];
    if (vec3_distance(centre, mss_centre(own)) > job->travels[sphere])
        return false;
    for (size_t k = 0; k < job->around.count; k++)
        if (gap_to(job, sphere, centre, &job->around.all[k]) < CLEARANCE)
            return false;
    return mss_container_depth(job->container, centre, false) >= own->radius * (1 + CLEARANCE);
}

/* Moves a loose sphere up to the nearest one that is held and that it can get to, if any. */
static mss_status draw_in(joining *job, size_t sphere) {
    MSS_TRY(find_near(job, sphere, &job->around));
    mss_sphere *own = &job->spheres[sphere];
    const vec3 start = mss_centre(own);
    vec3 best = start;
    double least = HUGE_VAL;
    for (size_t k = 0; k < job->around.count; k++) {
        const mss_near_ball *other = &job->around.all[k];
        const double gap = gap_to(job, sphere, start, other),
                     smaller = fmin(own->radius, job->spheres[other->index].radius);
        const vec3 towards = vec3_unit(vec3_sub(place_of(job, sphere, other), start));
        for (int tries = 0; tries < 2 && job->is_held[other->index] && gap < least; tries++) {
            const double travel = (gap - (tries ? SLACK : SNUG) * job->gap) * smaller;
            const vec3 centre = vec3_along(start, towards, travel);
            if (has_room(job, sphere, centre))
                least = gap, best = centre;
        }
    }
    vec3_store(own->centre, best);
    if (least < HUGE_VAL)
        hold(job, sphere);
    return MSS_OK;
}

/* Holds what is bonded to a sphere; or, if it `draws`, what can be brought to it. */
static mss_status reach_out(joining *job, size_t sphere, bool draws) {
    MSS_TRY(find_near(job, sphere, &job->near));
    for (size_t k = 0; k < job->near.count; k++) {
        const mss_near_ball *other = &job->near.all[k];
        if (job->is_held[other->index])
            continue;
        const mss_sphere *own = &job->spheres[sphere];
        const double gap = gap_to(job, sphere, mss_centre(own), other),
                     smaller = fmin(own->radius, job->spheres[other->index].radius);
        if (gap < job->gap)
            hold(job, other->index);
        else if (draws && (gap - job->gap) * smaller < job->travels[other->index])
            MSS_TRY(draw_in(job, other->index));
    }
    return MSS_OK;
}

static mss_status spread_from(joining *job, size_t seed) {
    size_t followed = job->held_count, drawn = followed;
    hold(job, seed);
    while (drawn < job->held_count) {
        const bool draws = followed == job->held_count;
        MSS_TRY(mss_progress(job->context, "joining",
                             (double)(followed + drawn) / (double)(2 * job->count)));
        MSS_TRY(reach_out(job, job->held[draws ? drawn++ : followed++], draws));
    }
    return MSS_OK;
}

static bool is_crumb(const joining *job, size_t sphere) {
    return job->sizes[job->piece[sphere]] < LEAST_PIECE;
}

static mss_status gather(joining *job, bool is_second_turn) {
    const double largest = mss_greatest_radius(job->spheres, job->count);
    job->held_count = 0;
    for (size_t i = 0; i < job->count; i++) {
        const double radius = job->spheres[i].radius, far = fmax(FAR_TRAVEL * radius, largest);
        job->travels[i] = !is_second_turn ? radius : is_crumb(job, i) ? far : 0;
        job->bounds[i] = job->spheres[i];
        job->bounds[i].radius += job->gap / 2 * radius + job->travels[i];
        job->is_held[i] = false;
    }
    MSS_TRY(mss_cell_list_fill(job->context, job->container, job->bounds, job->count, &job->cells));
    for (size_t least = job->count; least > 0; least /= 2)
        for (size_t i = 0; i < job->count; i++)
            if (!job->is_held[i] && job->sizes[job->piece[i]] >= least)
                MSS_TRY(spread_from(job, i));
    for (size_t i = 0; i < job->count; i++)
        mss_container_wrap(job->container, job->spheres[i].centre);
    return find_pieces(job);
}

static size_t count_crumbs(const joining *job) {
    size_t crumbs = 0;
    for (size_t p = 0; p < job->pieces; p++)
        crumbs += job->sizes[p] < LEAST_PIECE ? job->sizes[p] : 0;
    return crumbs;
}

static mss_status join(joining *job, bool may_drop, mss_population *grains) {
    MSS_TRY(MSS_ALLOCATE(job->context, job->spheres, job->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->piece, job->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->sizes, job->count));
    for (size_t i = 0; i < job->count; i++) {
        vec3_store(job->spheres[i].centre, vec3_load(grains->poses[i].centroid));
        mss_container_wrap(job->container, job->spheres[i].centre);
        job->spheres[i].radius = grains->poses[i].scale;
    }
    MSS_TRY(find_pieces(job));
    if (job->pieces == 1)
        return MSS_OK;
    MSS_TRY(MSS_ALLOCATE(job->context, job->bounds, job->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->travels, job->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->is_held, job->count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->held, job->count));
    MSS_TRY(gather(job, false));
    MSS_TRY(job->pieces > 1 && count_crumbs(job) ? gather(job, true) : MSS_OK);
    const bool drops = may_drop && (double)count_crumbs(job) < MOST_CRUMBS * (double)job->count;
    grains->count = 0, grains->volume = 0;
    for (size_t i = 0; i < job->count; i++) {
        if (drops && is_crumb(job, i))
            continue;
        mss_grain_pose *pose = &grains->poses[grains->count++];
        *pose = grains->poses[i];
        vec3_store(pose->centroid, mss_centre(&job->spheres[i]));
        grains->volume += mss_ball_volume(pose->scale);
    }
    return MSS_OK;
}

mss_status mss_join_spheres(mss_context *context, const mss_container *container, double gap,
                            bool may_drop, mss_population *grains) {
    joining job = {context, container, gap, .count = grains->count};
    const mss_status status = join(&job, may_drop, grains);
    free(job.spheres);
    free(job.bonds.all);
    free(job.piece);
    free(job.sizes);
    free(job.bounds);
    free(job.travels);
    free(job.near.all);
    free(job.around.all);
    free(job.is_held);
    free(job.held);
    mss_cell_list_free(&job.cells);
    return status;
}
