/* Checks the caller's arrays, and makes one vertex of those that are exactly equal. */
#include "base/lanes.h"
#include "base/number.h"
#include "mesh/repair/repair.h"

#include <string.h>

/* Products of six coordinates must not overflow. */
#define MAX_COORDINATE 1e40

/* Vertices are hashed a batch ahead of their look-up, so that the cache misses overlap. */
enum { BATCH = 64 };

/* An open-addressed set of the surface's vertices. A slot holds an index plus one. */
typedef struct welder {
    mss_surface *surface;
    uint32_t *slots;
    size_t slot_count; /* A power of two. */
} welder;

static uint64_t hash(vec3 vertex) {
    uint64_t mixed = 0;
    for (int a = 0; a < 3; a++) {
        uint64_t bits;
        memcpy(&bits, &vertex.at[a], sizeof bits);
        mixed = (mixed ^ bits ^ (bits >> 32)) * UINT64_C(0x9e3779b97f4a7c15);
        mixed ^= mixed >> 29;
    }
    return mixed;
}

static uint32_t *find_slot(const welder *set, vec3 vertex, uint64_t place) {
    for (;; place++) {
        uint32_t *slot = &set->slots[place & (set->slot_count - 1)];
        if (!*slot)
            return slot;
        const vec3 *held = &set->surface->vertices[*slot - 1];
        if (held->x == vertex.x && held->y == vertex.y && held->z == vertex.z)
            return slot;
    }
}

static mss_status make_room(mss_context *context, welder *set, size_t count) {
    mss_surface *surface = set->surface;
    MSS_TRY(MSS_RESERVE(context, surface->vertices, surface->vertex_capacity, count));
    if (set->slots && 2 * count <= set->slot_count)
        return MSS_OK;
    while (set->slot_count < 3 * count)
        set->slot_count *= 2;
    free(set->slots);
    MSS_TRY(MSS_ALLOCATE(context, set->slots, set->slot_count));
    for (uint32_t v = 0; v < surface->vertex_count; v++)
        *find_slot(set, surface->vertices[v], hash(surface->vertices[v])) = v + 1;
    return MSS_OK;
}

static mss_status refuse_coordinate(mss_context *context, size_t vertex, double value) {
    if (!isfinite(value))
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "vertex %zu has a coordinate that is %s; all must be finite", vertex,
                        isnan(value) ? "NaN" : "infinite");
    return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                    "vertex %zu has the coordinate %s, which is beyond %s once scaled; use other "
                    "units",
                    vertex, MSS_NUMBER(value), MSS_NUMBER(MAX_COORDINATE));
}

/* Stores the welded index of each of the caller's vertices in `numbers`. */
static mss_status number_vertices(mss_context *context, welder *set, const double *vertices,
                                  size_t count, double scale, uint32_t *numbers) {
    mss_surface *surface = set->surface;
    for (size_t first = 0; first < count; first += BATCH) {
        const size_t length = MSS_MIN(count - first, (size_t)BATCH);
        MSS_TRY(make_room(context, set, surface->vertex_count + length));
        vec3 batch[BATCH];
        uint64_t places[BATCH];
        for (size_t i = 0; i < length; i++) {
            for (int a = 0; a < 3; a++) {
                const double value = vertices[3 * (first + i) + a];
                batch[i].at[a] = value * scale + 0.0; /* Adding zero turns -0 into 0. */
                if (!isfinite(value) || fabs(batch[i].at[a]) > MAX_COORDINATE)
                    return refuse_coordinate(context, first + i, value);
            }
            places[i] = hash(batch[i]);
            MSS_PREFETCH(&set->slots[places[i] & (set->slot_count - 1)]);
        }
        for (size_t i = 0; i < length; i++) {
            uint32_t *slot = find_slot(set, batch[i], places[i]);
            if (!*slot) {
                surface->vertices[surface->vertex_count++] = batch[i];
                *slot = (uint32_t)surface->vertex_count;
            }
            numbers[first + i] = *slot - 1;
        }
    }
    return MSS_OK;
}

static mss_status renumber(mss_context *context, const uint32_t *triangles, const uint32_t *numbers,
                           size_t vertex_count, mss_surface *surface) {
    for (size_t i = 0; i < 3 * surface->triangle_count; i++) {
        if (triangles[i] >= vertex_count)
            return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                            "triangle %zu has the vertex index %lu, but there are only %zu "
                            "vertices; indices start at 0",
                            i / 3, (unsigned long)triangles[i], vertex_count);
        ((uint32_t *)surface->triangles)[i] = numbers[triangles[i]];
    }
    return MSS_OK;
}

mss_status mss_surface_weld(mss_context *context, const double *vertices, size_t vertex_count,
                            const uint32_t *triangles, size_t triangle_count, double scale,
                            mss_surface *surface) {
    MSS_TRY(MSS_ALLOCATE(context, surface->triangles, triangle_count));
    surface->triangle_count = surface->triangle_capacity = triangle_count;
    uint32_t *numbers = NULL;
    if (triangles)
        MSS_TRY(MSS_ALLOCATE(context, numbers, vertex_count));

    /* A closed surface has half as many vertices as triangles. */
    welder set = {.surface = surface, .slot_count = 1};
    mss_status status = make_room(context, &set, triangle_count / 2 + 2 * (size_t)BATCH);
    if (status == MSS_OK)
        status = number_vertices(context, &set, vertices, vertex_count, scale,
                                 triangles ? numbers : (uint32_t *)surface->triangles);
    if (status == MSS_OK && triangles)
        status = renumber(context, triangles, numbers, vertex_count, surface);
    free(set.slots);
    free(numbers);
    return status;
}
