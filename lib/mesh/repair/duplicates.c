/* Removes triangles that are given more than once.
 *
 * Usually one copy belongs to the surface. But where two shells share a face, each has a right to
 * its own, and keeping one would leave both open. The edges round about tell which it is. */
#include "mesh/repair/repair.h"

typedef struct original {
    uint32_t copies; /* Itself included; 0 for a later copy. */
    /* These add up over a group of neighbours that all come an even number of times. */
    int64_t closes;  /* How many more edges one copy closes than opens. */
    int64_t divides; /* How many more have the shells on opposite sides than on one side. */
} original;

typedef struct doubles {
    mss_repair *work;
    original *originals; /* For each triangle. */
    uint32_t *first_copy, *groups;
    uint32_t *seen; /* For each vertex, one more than the last half-edge that had it as apex. */
} doubles;

/* Copies meet on the edge opposite their highest vertex. */
static void find_copies(doubles *all, uint32_t edge) {
    const mss_repair *work = all->work;
    const mss_surface *surface = &work->surface;
    for (uint32_t i = 0, half_edge = edge; i < work->valences[edge];
         i++, half_edge = work->radial[half_edge]) {
        const uint32_t apex = mss_half_edge_apex(surface, half_edge);
        if (apex < mss_half_edge_start(surface, half_edge) ||
            apex < mss_half_edge_end(surface, half_edge))
            continue;
        if (!all->seen[apex] || work->edges[all->seen[apex] - 1] != edge)
            all->seen[apex] = half_edge + 1;
        all->first_copy[half_edge / 3] = (all->seen[apex] - 1) / 3;
        all->originals[all->first_copy[half_edge / 3]].copies++;
    }
}

static double height_above(const mss_surface *surface, uint32_t triangle, uint32_t half_edge) {
    const mss_triangle plane = mss_surface_triangle(surface, triangle);
    return vec3_dot(
        mss_triangle_normal(plane),
        vec3_sub(surface->vertices[mss_half_edge_apex(surface, half_edge)], plane.at[0]));
}

static void weigh_edge(doubles *all, uint32_t edge) {
    const mss_repair *work = all->work;
    uint32_t doubled = 0, doubled_count = 0, others[2] = {0}, other_count = 0;
    for (uint32_t i = 0, half_edge = edge; i < work->valences[edge];
         i++, half_edge = work->radial[half_edge]) {
        const uint32_t copies = all->originals[half_edge / 3].copies;
        if (copies % 2) {
            others[other_count++ % 2] = half_edge;
        } else if (copies) {
            if (doubled_count++)
                mss_set_join(all->groups, doubled, half_edge / 3);
            doubled = half_edge / 3;
        }
    }
    if (doubled_count % 2 == 0)
        return;
    all->originals[doubled].closes += other_count % 2 ? 1 : -1;
    if (other_count == 2) {
        const double product = height_above(&work->surface, doubled, others[0]) *
                               height_above(&work->surface, doubled, others[1]);
        all->originals[doubled].divides += (product < 0) - (product > 0);
    }
}

static mss_status remove_copies(doubles *all) {
    mss_repair *work = all->work;
    const size_t count = work->surface.triangle_count;
    MSS_TRY(MSS_ALLOCATE(work->context, all->originals, count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->first_copy, count));
    MSS_TRY(MSS_ALLOCATE(work->context, all->seen, work->surface.vertex_count));
    MSS_TRY(mss_sets_create(work->context, count, &all->groups));
    for (uint32_t edge = 0; edge < 3 * count; edge++)
        find_copies(all, edge);
    for (uint32_t edge = 0; edge < 3 * count; edge++)
        weigh_edge(all, edge);
    for (uint32_t t = 0; t < count; t++) {
        original *member = &all->originals[t];
        original *group = &all->originals[mss_set_find(all->groups, t)];
        if (group != member)
            group->closes += member->closes, group->divides += member->divides;
    }

    size_t spare = 0, walls = 0;
    for (uint32_t t = 0; t < count; t++) {
        const original *group = &all->originals[mss_set_find(all->groups, all->first_copy[t])];
        const bool is_shared = group->closes < 0;
        if (is_shared ? group->divides < 0 : all->first_copy[t] == t)
            continue;
        mss_surface_discard(&work->surface, t);
        walls += is_shared, spare += !is_shared;
    }
    if (spare)
        mss_warn(work->context, "removed %zu doubled triangle%s", MSS_COUNTED(spare));
    if (walls)
        mss_warn(work->context,
                 "removed %zu doubled triangle%s where shells touch face to face or a sheet has "
                 "two sides",
                 MSS_COUNTED(walls));
    return spare + walls ? mss_repair_relink(work) : MSS_OK;
}

mss_status mss_repair_duplicates(mss_repair *work) {
    doubles all = {.work = work};
    const mss_status status = remove_copies(&all);
    free(all.originals);
    free(all.first_copy);
    free(all.groups);
    free(all.seen);
    return status;
}
