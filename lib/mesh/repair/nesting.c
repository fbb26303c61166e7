/* Tells cavities from solids, by what each shell lies in and which way it was given. */
#include "mesh/repair/repair.h"

enum { SAMPLES = 24 };

/* Triangles spread evenly over a shell's area. */
typedef struct sampling {
    uint32_t triangles[SAMPLES];
    int count, next_mark;
    double area;
} sampling;

/* The numbers of larger shells round a point of this one. */
typedef struct surroundings {
    const mss_repair *work;
    const mss_shell *shell;
    int solids, cavities, mixed;
    int given; /* Their winding number as they were given. */
} surroundings;

static void count_crossing(void *state, uint32_t triangle, double depth, int sign) {
    surroundings *around = state;
    const mss_shell *other = &around->work->shells[around->work->shell_of[triangle]];
    (void)depth;
    if (fabs(other->volume) <= fabs(around->shell->volume) * (1 + 1e-6))
        return;
    const int leaves = other->volume > 0 ? sign : -sign;
    *(other->is_cavity ? &around->cavities : &around->solids) += leaves;
    around->mixed += other->is_mixed ? leaves : 0;
    around->given += sign;
}

static void take_samples(const mss_repair *work, sampling *samplings) {
    for (uint32_t t = 0; t < work->surface.triangle_count; t++) {
        const mss_shell *shell = &work->shells[work->shell_of[t]];
        sampling *own = &samplings[work->shell_of[t]];
        const double spacing = (shell->area + shell->capped_area) / SAMPLES;
        const int mark = own->next_mark;
        own->area += mss_triangle_area(mss_surface_triangle(&work->surface, t));
        while (own->next_mark < SAMPLES && own->area > (own->next_mark + 0.5) * spacing)
            own->next_mark++;
        if (own->next_mark > mark)
            own->triangles[own->count++] = t;
    }
}

/* Looks out from just under the triangle, so that a shell which touches its host is still in it. */
static surroundings look_around(mss_repair *work, const mss_shell *shell, uint32_t index) {
    const mss_triangle triangle = mss_surface_triangle(&work->surface, index);
    vec3 axes[3];
    vec3_basis_along(vec3_scale(mss_triangle_normal(triangle), shell->volume > 0 ? 1 : -1), axes);
    const double depth = 1e-4 * fabs(shell->volume) / (shell->area + shell->capped_area);
    const vec3 start = vec3_along(mss_triangle_centroid(triangle), axes[2], -depth);
    surroundings around = {.work = work, .shell = shell};
    work->effort -= (double)mss_bvh_cast_ray(&work->bvh, start, axes[2], count_crossing, &around);
    return around;
}

/* A shell in solid matter is a cavity if it faces against what holds it, or if the winding of
 * either is too mixed to say. One in a cavity is an island, which filling the cavity drops. */
static void classify(mss_repair *work, mss_shell *shell, const sampling *samples, bool fill) {
    int in_matter = 0, hollow = 0;
    for (int i = 0; i < samples->count; i++) {
        const surroundings around = look_around(work, shell, samples->triangles[i]);
        if (around.solids <= 0)
            return;
        if (around.solids <= around.cavities)
            continue;
        in_matter++;
        hollow += shell->is_mixed || around.mixed || around.given * shell->volume <= 0;
    }
    shell->is_cavity = 2 * hollow > in_matter;
    shell->is_dropped = fill && samples->count && (shell->is_cavity || !in_matter);
}

/* Takes the largest first, so that all that could hold a shell are known by its turn. */
static mss_status find_cavities(mss_repair *work, bool fill) {
    sampling *samplings;
    mss_rank *order;
    MSS_TRY(MSS_ALLOCATE(work->context, samplings, work->shell_count));
    if (MSS_ALLOCATE(work->context, order, work->shell_count) != MSS_OK) {
        free(samplings);
        return MSS_ERROR_MEMORY;
    }
    take_samples(work, samplings);
    for (uint32_t s = 0; s < work->shell_count; s++)
        order[s] = (mss_rank){-fabs(work->shells[s].volume), s};
    mss_sort_ranks(order, work->shell_count);
    for (size_t i = 0; i < work->shell_count && work->effort > 0; i++)
        if (!work->shells[order[i].index].is_dropped)
            classify(work, &work->shells[order[i].index], &samplings[order[i].index], fill);
    free(samplings);
    free(order);
    return work->effort > 0 ? MSS_OK : mss_repair_fail_self_intersecting(work);
}

static bool faces_wrongly(const mss_shell *shell) {
    return !shell->is_dropped && (shell->volume < 0) != shell->is_cavity;
}

mss_status mss_repair_nesting(mss_repair *work, bool fill_cavities) {
    if (work->shell_count > 1)
        MSS_TRY(find_cavities(work, fill_cavities));
    size_t wrong = 0, turned = 0;
    for (size_t s = 0; s < work->shell_count; s++) {
        wrong += faces_wrongly(&work->shells[s]);
        turned += faces_wrongly(&work->shells[s]) && !work->shells[s].is_mixed;
    }
    for (size_t t = 0; wrong && t < work->surface.triangle_count; t++)
        if (faces_wrongly(&work->shells[work->shell_of[t]]))
            mss_surface_flip(&work->surface, t);
    if (turned)
        mss_warn(work->context, "the winding was inside out: turned %zu shell%s",
                 MSS_COUNTED(turned));
    return MSS_OK;
}
