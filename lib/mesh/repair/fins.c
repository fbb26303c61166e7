/* Removes fins and inner walls: patches whose loss closes more of the surface than it opens. */
#include "mesh/repair/repair.h"

/* Triangles that are joined by edges with two half-edges. It is kept at its lowest triangle. */
typedef struct patch {
    double area, free_length, joined_length;
    vec3 normal;           /* The sum of its triangles' vector areas, all turned to one side. */
    uint32_t first_border; /* One more than a half-edge, or 0. */
    bool is_removed;
} patch;

typedef struct fins {
    mss_repair *work;
    uint32_t *parents, *next_border;
    patch *patches;
    mss_rank *order;
    double area;
} fins;

static mss_status find_patches(fins *all) {
    mss_repair *work = all->work;
    const size_t count = work->surface.triangle_count;
    MSS_TRY(mss_sets_create(work->context, count, &all->parents));
    MSS_TRY(MSS_ALLOCATE(work->context, all->next_border, 3 * count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->patches, count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->order, count));
    mss_join_twins(work->radial, NULL, count, all->parents);
    for (uint32_t t = 0; t < count; t++) {
        patch *own = &all->patches[all->parents[t]];
        const vec3 normal = mss_triangle_normal(mss_surface_triangle(&work->surface, t));
        own->normal = vec3_along(own->normal, normal, copysign(0.5, vec3_dot(own->normal, normal)));
        own->area += vec3_length(normal) / 2;
        all->area += vec3_length(normal) / 2;
        for (uint32_t half_edge = 3 * t; half_edge < 3 * t + 3; half_edge++) {
            const uint32_t valence = work->valences[work->edges[half_edge]];
            if (valence == 2)
                continue;
            all->next_border[half_edge] = own->first_border;
            own->first_border = half_edge + 1;
            *(valence == 1 ? &own->free_length : &own->joined_length) +=
                mss_half_edge_length(&work->surface, half_edge);
        }
    }
    return MSS_OK;
}

/* Takes the patch's half-edges off their edges, and puts them back unless that was a gain. */
static bool try_removing(const fins *all, const patch *suspect) {
    const mss_repair *work = all->work;
    double closed = 0;
    for (uint32_t link = suspect->first_border; link; link = all->next_border[link - 1]) {
        const double length = mss_half_edge_length(&work->surface, link - 1);
        closed += work->valences[work->edges[link - 1]]-- % 2 ? length : -length;
    }
    bool leaves_a_joint = false;
    for (uint32_t link = suspect->first_border; link; link = all->next_border[link - 1]) {
        const uint32_t valence = work->valences[work->edges[link - 1]];
        leaves_a_joint |= valence > 0 && valence % 2 == 0;
    }
    if (leaves_a_joint && closed > 1e-9 * suspect->joined_length)
        return true;
    for (uint32_t link = suspect->first_border; link; link = all->next_border[link - 1])
        work->valences[work->edges[link - 1]]++;
    return false;
}

/* Removing a body that is full of holes would also leave fewer open edges. */
static bool could_be_fin(const fins *all, const patch *own) {
    const bool is_flat = vec3_length(own->normal) >= 0.9 * own->area;
    return own->joined_length > 0 &&
           (is_flat || (own->area < all->area / 2 && own->joined_length > own->free_length / 8));
}

/* Those that hang mostly free go first, then the smallest: a wall is less than what it divides. */
static mss_status remove_fins(fins *all) {
    mss_repair *work = all->work;
    mss_surface *surface = &work->surface;
    MSS_TRY(find_patches(all));
    size_t count = 0, removed = 0;
    for (uint32_t t = 0; t < surface->triangle_count; t++) {
        const patch *own = &all->patches[t];
        const bool hangs = own->free_length > own->joined_length / 2;
        if (could_be_fin(all, own))
            all->order[count++] =
                (mss_rank){hangs ? -own->joined_length / (own->area + 1e-200) : own->area, t};
    }
    mss_sort_ranks(all->order, count);
    for (size_t i = 0; i < count; i++) {
        patch *suspect = &all->patches[all->order[i].index];
        suspect->is_removed = try_removing(all, suspect);
    }
    for (size_t t = 0; t < surface->triangle_count; t++)
        if (all->patches[all->parents[t]].is_removed)
            mss_surface_discard(surface, t), removed++;
    if (!removed)
        return MSS_OK;
    mss_warn(work->context,
             "removed %zu triangle%s of fins, inner walls or degenerate slivers on non-manifold "
             "edges",
             MSS_COUNTED(removed));
    return mss_repair_relink(work);
}

mss_status mss_repair_fins(mss_repair *work) {
    bool any = false;
    for (size_t edge = 0; edge < 3 * work->surface.triangle_count; edge++)
        any |= work->valences[edge] > 2 && work->valences[edge] % 2;
    fins all = {.work = work};
    const mss_status status = any ? remove_fins(&all) : MSS_OK;
    free(all.parents);
    free(all.next_border);
    free(all.patches);
    free(all.order);
    return status;
}
