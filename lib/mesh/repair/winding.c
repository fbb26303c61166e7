/* Pairs the half-edges on each edge, gathers triangles into shells, and winds each shell one way.
 */
#include "mesh/repair/repair.h"

/* A shell with more of its area facing the wrong way than this has no winding to trust. */
#define MAX_STRAY_AREA 0.1

typedef struct winding {
    mss_repair *work;
    uint32_t *partners; /* For each half-edge, the one that continues its shell, or MSS_NO_INDEX. */
    uint32_t *order;    /* The triangles, shell by shell. */
    bool *flips;        /* For each triangle. */
    bool has_boundary_edges;
    size_t shell_capacity;
    uint32_t *joined; /* Sets of the first shells found, as crowded edges join them unturned. */
    mss_rank *fan;    /* The half-edges round one edge. */
    size_t fan_capacity;
} winding;

/* Whether a half-edge runs from its lower vertex to its higher, once its triangle is flipped or
 * not. */
static bool ascends(const winding *all, uint32_t half_edge) {
    const mss_surface *surface = &all->work->surface;
    return (mss_half_edge_start(surface, half_edge) < mss_half_edge_end(surface, half_edge)) !=
           all->flips[half_edge / 3];
}

/* Spreads the winding of order[first] over its shell. Returns where that ends in `order`. */
static size_t flood(winding *all, size_t first, uint32_t shell) {
    const mss_surface *surface = &all->work->surface;
    uint32_t *shell_of = all->work->shell_of;
    size_t end = first + 1;
    for (size_t next = first; next < end; next++) {
        const uint32_t t = all->order[next];
        for (uint32_t half_edge = 3 * t; half_edge < 3 * t + 3; half_edge++) {
            const uint32_t partner = all->partners[half_edge], other = partner / 3;
            if (partner == MSS_NO_INDEX) {
                all->has_boundary_edges = true;
                continue;
            }
            const bool flip = all->flips[t] != (mss_half_edge_start(surface, half_edge) ==
                                                mss_half_edge_start(surface, partner));
            if (shell_of[other] == MSS_NO_INDEX)
                shell_of[other] = shell, all->flips[other] = flip, all->order[end++] = other;
            all->has_boundary_edges |= all->flips[other] != flip;
        }
    }
    return end;
}

/* Measures each shell, and turns it the way that most of its area was given. */
static mss_status follow_majority(winding *all) {
    mss_repair *work = all->work;
    const mss_surface *surface = &work->surface;
    double *flipped_areas;
    MSS_TRY(MSS_ALLOCATE(work->context, flipped_areas, work->shell_count));
    for (size_t t = 0; t < surface->triangle_count; t++) {
        mss_shell *shell = &work->shells[work->shell_of[t]];
        const mss_triangle triangle = mss_surface_triangle(surface, t);
        const vec3 normal = mss_triangle_normal(triangle);
        const double area = vec3_length(normal) / 2;
        const double six_volumes = vec3_dot(vec3_sub(triangle.at[0], shell->about), normal);
        shell->area += area;
        shell->volume += (all->flips[t] ? -six_volumes : six_volumes) / 6;
        if (all->flips[t])
            flipped_areas[work->shell_of[t]] += area;
    }
    const uint32_t *members = all->order;
    for (size_t s = 0; s < work->shell_count; members += work->shells[s++].triangle_count) {
        mss_shell *shell = &work->shells[s];
        const double kept_area = shell->area - flipped_areas[s];
        shell->is_mixed = MSS_MIN(kept_area, flipped_areas[s]) > MAX_STRAY_AREA * shell->area;
        if (kept_area >= flipped_areas[s])
            continue;
        shell->volume = -shell->volume;
        for (size_t i = 0; i < shell->triangle_count; i++)
            all->flips[members[i]] = !all->flips[members[i]];
    }
    free(flipped_areas);
    return MSS_OK;
}

static mss_status gather_shells(winding *all) {
    mss_repair *work = all->work;
    const mss_surface *surface = &work->surface;
    for (size_t t = 0; t < surface->triangle_count; t++)
        work->shell_of[t] = MSS_NO_INDEX;
    work->shell_count = 0, all->has_boundary_edges = false;
    size_t first = 0;
    for (uint32_t t = 0; first < surface->triangle_count; t++) {
        if (work->shell_of[t] != MSS_NO_INDEX)
            continue;
        MSS_TRY(
            MSS_RESERVE(work->context, work->shells, all->shell_capacity, work->shell_count + 1));
        work->shell_of[t] = (uint32_t)work->shell_count;
        all->order[first] = t, all->flips[t] = false;
        const size_t end = flood(all, first, work->shell_of[t]);
        work->shells[work->shell_count++] = (mss_shell){
            .about = surface->vertices[surface->triangles[t][0]], .triangle_count = end - first};
        first = end;
    }
    return follow_majority(all);
}

/* Grows with the angle of (x, y), and unlike atan2() is the same with every C library. */
static double pseudo_angle(double x, double y) {
    const double sum = fabs(x) + fabs(y), cosine = sum > 0 ? x / sum : 0;
    return y < 0 ? 3 + cosine : 1 - cosine;
}

static void pair(winding *all, uint32_t a, uint32_t b) {
    all->partners[a] = b, all->partners[b] = a;
    if (ascends(all, a) != ascends(all, b))
        mss_set_join(all->joined, all->work->shell_of[a / 3], all->work->shell_of[b / 3]);
}

static uint32_t shell_so_far(const winding *all, uint32_t half_edge) {
    return mss_set_find(all->joined, all->work->shell_of[half_edge / 3]);
}

/* Of four half-edges, two that close their own shell belong together. Their angles could not tell,
 * where shells touch face to face. Returns whether there were two such. */
static bool pair_own_sides(winding *all) {
    for (int i = 0; i < 3; i++)
        for (int j = i + 1; j < 4; j++) {
            const uint32_t a = all->fan[i].index, b = all->fan[j].index;
            if (shell_so_far(all, a) != shell_so_far(all, b) || ascends(all, a) == ascends(all, b))
                continue;
            const int third = i > 0 ? 0 : j > 1 ? 1 : 2;
            pair(all, a, b);
            pair(all, all->fan[third].index, all->fan[6 - i - j - third].index);
            return true;
        }
    return false;
}

/* Going round the edge, half-edges of opposite directions pair off like brackets, so that shells do
 * not cross and a winding that balances is kept. What is left pairs with its neighbour. */
static mss_status pair_round_edge(winding *all, uint32_t edge) {
    const mss_repair *work = all->work;
    const mss_surface *surface = &work->surface;
    const size_t count = work->valences[edge];
    MSS_TRY(MSS_RESERVE(work->context, all->fan, all->fan_capacity, count));
    const vec3 from = surface->vertices[mss_half_edge_start(surface, edge)];
    vec3 axes[3];
    vec3_basis_along(vec3_sub(surface->vertices[mss_half_edge_end(surface, edge)], from), axes);
    for (uint32_t i = 0, half_edge = edge; i < count; i++, half_edge = work->radial[half_edge]) {
        const vec3 arm = vec3_into_axes(
            axes, vec3_sub(surface->vertices[mss_half_edge_apex(surface, half_edge)], from));
        all->fan[i] = (mss_rank){pseudo_angle(arm.x, arm.y), half_edge};
    }
    mss_sort_ranks(all->fan, count);
    if (count == 4 && pair_own_sides(all))
        return MSS_OK;
    size_t waiting = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t half_edge = all->fan[i].index;
        if (waiting && ascends(all, all->fan[waiting - 1].index) != ascends(all, half_edge))
            pair(all, all->fan[--waiting].index, half_edge);
        else
            all->fan[waiting++].index = half_edge;
    }
    for (; waiting >= 2; waiting -= 2)
        pair(all, all->fan[waiting - 1].index, all->fan[waiting - 2].index);
    return MSS_OK;
}

static mss_status join_at_crowded_edges(winding *all) {
    mss_repair *work = all->work;
    size_t crowded = 0;
    MSS_TRY(mss_sets_create(work->context, work->shell_count, &all->joined));
    for (uint32_t edge = 0; work->edges && edge < 3 * work->surface.triangle_count; edge++)
        if (work->valences[edge] > 2) {
            MSS_TRY(pair_round_edge(all, edge));
            crowded++;
        }
    if (!crowded)
        return MSS_OK;
    mss_warn(work->context, "resolved %zu non-manifold edge%s, with more than two triangles",
             MSS_COUNTED(crowded));
    work->may_self_intersect = true;
    return gather_shells(all);
}

/* A one-sided shell, like a Moebius band, also has boundary edges where its winding meets itself.
 */
static mss_status find_boundary_edges(const winding *all) {
    mss_repair *work = all->work;
    for (size_t i = 0; all->has_boundary_edges && i < 3 * work->surface.triangle_count; i++) {
        const uint32_t t = all->order[i / 3], half_edge = 3 * t + i % 3,
                       partner = all->partners[half_edge];
        if (partner != MSS_NO_INDEX && ascends(all, half_edge) != ascends(all, partner))
            continue;
        const uint32_t ends[2] = {mss_half_edge_start(&work->surface, half_edge),
                                  mss_half_edge_end(&work->surface, half_edge)};
        MSS_TRY(MSS_RESERVE(work->context, work->boundary_edges, work->boundary_edge_capacity,
                            work->boundary_edge_count + 1));
        work->boundary_edges[work->boundary_edge_count++] =
            (mss_boundary_edge){ends[all->flips[t]], ends[!all->flips[t]], work->shell_of[t]};
    }
    return MSS_OK;
}

static mss_status wind(winding *all) {
    mss_repair *work = all->work;
    const size_t count = work->shell_of_capacity = work->surface.triangle_count;
    MSS_TRY(MSS_ALLOCATE(work->context, work->shell_of, count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->order, count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->flips, count));
    if (work->edges) {
        MSS_TRY(MSS_ALLOCATE(work->context, all->partners, 3 * count));
        for (uint32_t half_edge = 0; half_edge < 3 * count; half_edge++)
            all->partners[half_edge] = mss_half_edge_twin(work->radial, half_edge);
    }
    MSS_TRY(gather_shells(all));
    MSS_TRY(join_at_crowded_edges(all));
    MSS_TRY(find_boundary_edges(all));
    size_t flipped = 0;
    for (size_t t = 0; t < count; t++)
        if (all->flips[t])
            mss_surface_flip(&work->surface, t), flipped++;
    if (flipped)
        mss_warn(work->context, "the winding was mixed: turned %zu triangle%s to match the rest",
                 MSS_COUNTED(flipped));
    return MSS_OK;
}

mss_status mss_repair_winding(mss_repair *work) {
    /* Edges were listed only if some radial cycle is not a pair. */
    winding all = {.work = work, .partners = work->edges ? NULL : work->radial};
    const mss_status status = wind(&all);
    if (work->edges)
        free(all.partners);
    free(all.order);
    free(all.flips);
    free(all.joined);
    free(all.fan);
    free(work->radial);
    work->radial = NULL;
    return status;
}
