/* Casts a lattice of parallel rays, triangle by triangle. */
#include "mesh/mesh.h"
#include "mesh/slice.h"

enum { FEW = 16, PROBE_RAYS = 12 };

/* Closed shells let a ray out as often as in, so its crossings make whole spans. A first pass over
 * the triangles counts them, and a second records them. */
typedef struct caster {
    const mss_surface *surface;
    const mss_rays *rays;
    size_t ray_count;
    bool is_mirrored;
    vec3 *vertices;       /* x and y count rays, and z is the distance along them. */
    uint32_t (*taken)[2]; /* How many of each ray's entries and exits have been recorded. */
    mss_spans found;
} caster;

/* The first ray at or after a position, or `count`. */
static inline int ray_from(double position, int count) {
    const double above = MSS_MAX(position, 0), within = MSS_MIN(above, (double)count);
    const int below = (int)within;
    return below + (below < within);
}

static inline void cross_row(caster *cast, const mss_slice *slice, int row) {
    const int count = cast->rays->count[1];
    const int first = ray_from(slice->low.y, count), end = ray_from(slice->high.y, count);
    const bool leaving = slice->leaving != cast->is_mirrored;
    const size_t start = (size_t)row * (size_t)count;
    size_t *places = cast->found.first + start;
    if (!cast->found.spans) {
        /* As differences from the ray before, which may wrap. */
        places[first] += leaving, places[end] -= leaving;
        return;
    }
    for (int j = first; j < end; j++) {
        mss_span *span = &cast->found.spans[places[j] + cast->taken[start + j][leaving]++];
        *(leaving ? &span->to : &span->from) = mss_slice_depth(slice, j);
    }
}

static void cross_triangles(caster *cast) {
    const int rows = cast->rays->count[0];
    const vec3 *vertices = cast->vertices;
    for (size_t t = 0; t < cast->surface->triangle_count; t++) {
        const uint32_t *at = cast->surface->triangles[t];
        const mss_ramp ramp = mss_ramp_of(&vertices[at[0]], &vertices[at[1]], &vertices[at[2]]);
        const int end = ray_from(ramp.last->x, rows);
        for (int row = ray_from(ramp.first->x, rows); row < end; row++) {
            const mss_slice slice = mss_ramp_slice(&ramp, row);
            cross_row(cast, &slice, row);
        }
    }
}

static mss_status project(mss_context *context, caster *cast) {
    const mss_rays *rays = cast->rays;
    cast->is_mirrored = (vec3_dot(vec3_cross(rays->axes[0], rays->axes[1]), rays->axes[2]) < 0) ^
                        (rays->step[0] < 0) ^ (rays->step[1] < 0);
    MSS_TRY(MSS_ALLOCATE(context, cast->vertices, cast->surface->vertex_count));
    for (size_t v = 0; v < cast->surface->vertex_count; v++) {
        const vec3 seen =
            vec3_into_axes(rays->axes, vec3_sub(cast->surface->vertices[v], rays->origin));
        cast->vertices[v] = vec3_of(seen.x / rays->step[0], seen.y / rays->step[1], seen.z);
    }
    return MSS_OK;
}

static mss_status record_crossings(mss_context *context, caster *cast) {
    const double rays = (double)cast->rays->count[0] * cast->rays->count[1];
    const double ray_bytes = (rays + 1) * (sizeof *cast->found.first + sizeof *cast->taken);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, ray_bytes, "casting rays"));
    cast->ray_count = (size_t)rays;
    MSS_TRY(project(context, cast));
    MSS_TRY(MSS_ALLOCATE(context, cast->found.first, cast->ray_count + 1));
    cross_triangles(cast);
    size_t total = 0;
    for (size_t ray = 0, count = 0; ray <= cast->ray_count; ray++) {
        count += cast->found.first[ray];
        cast->found.first[ray] = total;
        total += count;
    }
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, ray_bytes + (double)total * sizeof(mss_span),
                            "casting rays"));
    MSS_TRY(MSS_ALLOCATE(context, cast->taken, cast->ray_count));
    MSS_TRY(MSS_ALLOCATE(context, cast->found.spans, total));
    cross_triangles(cast);
    return MSS_OK;
}

static void exchange_ends(mss_span *spans, size_t count) {
    for (size_t i = 0; i < count; i++)
        spans[i] = (mss_span){spans[i].to, spans[i].from};
}

/* Shell's sort of `from` alone, which is an insertion sort for the usual few. */
static void sort_starts(mss_span *spans, size_t count) {
    for (size_t gap = count; gap > 1;) {
        gap = gap < FEW ? 1 : gap * 4 / 9 | 1;
        for (size_t i = gap; i < count; i++) {
            const double moving = spans[i].from;
            size_t place = i;
            for (; place >= gap && spans[place - gap].from > moving; place -= gap)
                spans[place].from = spans[place - gap].from;
            spans[place].from = moving;
        }
    }
}

/* Gives each ray's k-th span its k-th entry and its k-th exit. The winding number is then positive
 * on just those spans that run forwards. */
static mss_status cast_shells(mss_context *context, const mss_surface *shells, const mss_rays *rays,
                              mss_spans *found) {
    caster cast = {.surface = shells, .rays = rays};
    const mss_status status = record_crossings(context, &cast);
    free(cast.vertices);
    free(cast.taken);
    *found = cast.found;
    if (status != MSS_OK) {
        mss_spans_free(found);
        return status;
    }
    for (size_t ray = 0; ray < cast.ray_count; ray++) {
        const size_t count = found->first[ray + 1] - found->first[ray];
        for (int end = 0; count > 1 && end < 2; end++) {
            sort_starts(found->spans + found->first[ray], count);
            exchange_ends(found->spans + found->first[ray], count);
        }
    }
    return MSS_OK;
}

mss_status mss_mesh_cast(mss_context *context, const mss_mesh *mesh, const mss_rays *rays,
                         mss_spans *inside) {
    MSS_TRY(cast_shells(context, &mesh->shells.surface, rays, inside));
    const size_t ray_count = (size_t)rays->count[0] * (size_t)rays->count[1];
    mss_span *spans = inside->spans;
    size_t kept = 0;
    for (size_t ray = 0, i = 0; ray < ray_count; ray++) {
        const size_t first = inside->first[ray] = kept;
        for (; i < inside->first[ray + 1]; i++) {
            if (spans[i].to - spans[i].from <= mesh->crack)
                continue;
            if (kept > first && spans[i].from <= spans[kept - 1].to + mesh->crack)
                spans[kept - 1].to = spans[i].to;
            else
                spans[kept++] = spans[i];
        }
    }
    inside->first[ray_count] = kept;
    return MSS_OK;
}

void mss_spans_free(mss_spans *spans) {
    free(spans->first);
    free(spans->spans);
    *spans = (mss_spans){0};
}

mss_status mss_probe_overlap(mss_context *context, const mss_surface *shells, bool *found) {
    const vec3 steps = vec3_scale(vec3_sub(shells->high, shells->low), 1.0 / PROBE_RAYS);
    const double margin = 1e-6 * mss_surface_size(shells);
    const mss_rays rays = {.origin = vec3_along(shells->low, steps, 0.4871),
                           .axes = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}},
                           .step = {steps.x + margin, steps.y + margin},
                           .count = {PROBE_RAYS, PROBE_RAYS}};
    mss_spans all;
    MSS_TRY(cast_shells(context, shells, &rays, &all));
    *found = false;
    for (int ray = 0; ray < PROBE_RAYS * PROBE_RAYS; ray++)
        for (size_t i = all.first[ray]; i < all.first[ray + 1]; i++)
            *found |= all.spans[i].from > all.spans[i].to + margin ||
                      (i > all.first[ray] && all.spans[i].from < all.spans[i - 1].to + margin);
    mss_spans_free(&all);
    return MSS_OK;
}
