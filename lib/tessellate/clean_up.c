/* Rids a closed surface of tiny cavities, and makes it safe to store in floats. */
#include "base/hash_table.h"
#include "base/random.h"
#include "tessellate/union_mesh.h"

#include <float.h>

/* `volumes` starts as zeros, and receives each shell's at the index of its lowest vertex. */
static void weigh_shells(const mss_surface *surface, uint32_t *shells, double *volumes) {
    for (uint32_t side = 0; side < 3 * surface->triangle_count; side++)
        mss_set_join(shells, mss_half_edge_start(surface, side), mss_half_edge_end(surface, side));
    for (size_t i = 0; i < surface->triangle_count; i++) {
        const uint32_t shell = mss_set_find(shells, surface->triangles[i][0]);
        const mss_triangle triangle =
            mss_triangle_from(mss_surface_triangle(surface, i), surface->vertices[shell]);
        volumes[shell] += vec3_dot(triangle.at[0], mss_triangle_normal(triangle)) / 6;
    }
}

static bool is_small_cavity(double volume, double limit) {
    return volume <= 0 && volume > -limit;
}

/* Returns the volume that is left. */
static double drop_cavities(mss_surface *surface, uint32_t *shells, const double *volumes,
                            double allowance) {
    /* The limit on one cavity is halved until all those below it fit in the allowance. */
    double limit = 2 * allowance, dropped, left;
    do {
        limit /= 2, dropped = left = 0;
        for (size_t i = 0; i < surface->vertex_count; i++)
            if (is_small_cavity(volumes[i], limit))
                dropped -= volumes[i];
            else
                left += volumes[i];
    } while (dropped > allowance);
    for (size_t i = 0; i < surface->triangle_count; i++)
        if (is_small_cavity(volumes[mss_set_find(shells, surface->triangles[i][0])], limit))
            mss_surface_discard(surface, i);
    mss_surface_sweep(surface);
    return left;
}

mss_status mss_surface_drop_cavities(mss_context *context, mss_surface *surface, double allowance,
                                     double *volume) {
    uint32_t *shells;
    MSS_TRY(mss_sets_create(context, surface->vertex_count, &shells));
    double *volumes;
    const mss_status status = MSS_ALLOCATE(context, volumes, surface->vertex_count);
    if (status == MSS_OK) {
        weigh_shells(surface, shells, volumes);
        *volume = drop_cavities(surface, shells, volumes, allowance);
    }
    free(volumes);
    free(shells);
    return status;
}

typedef struct rounding {
    mss_key_table taken;
    uint64_t random;
} rounding;

/* Rounds a vertex to floats that no other has, straying further each time that it finds one. */
static mss_status settle(mss_context *context, rounding *job, vec3 *vertex) {
    const vec3 wanted = *vertex;
    const double grain = FLT_EPSILON * vec3_length(wanted) + FLT_MIN;
    for (int tries = 0;; tries++) {
        mss_key key = {{0}};
        for (int a = 0; a < 3; a++) {
            const double stray = tries * mss_random_between(&job->random, -grain, grain);
            const float rounded = (float)(wanted.at[a] + stray) + 0.0F; /* Not -0, which is 0. */
            memcpy(&key.words[a], &rounded, sizeof rounded);
            vertex->at[a] = rounded;
        }
        mss_key_entry *entry;
        MSS_TRY(mss_key_use(context, &job->taken, key, &entry));
        if (entry->uses == 1)
            return MSS_OK;
    }
}

static mss_status settle_all(mss_context *context, rounding *job, mss_surface *surface) {
    for (size_t i = 0; i < surface->vertex_count; i++)
        MSS_TRY(settle(context, job, &surface->vertices[i]));
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t i = 0; i < surface->triangle_count; i++) {
            const vec3 normal = mss_triangle_normal(mss_surface_triangle(surface, i));
            if (normal.x == 0 && normal.y == 0 && normal.z == 0) {
                MSS_TRY(settle(context, job, &surface->vertices[surface->triangles[i][0]]));
                moved = true;
            }
        }
    }
    return MSS_OK;
}

mss_status mss_surface_round(mss_context *context, mss_surface *surface) {
    rounding job = {0};
    const mss_status status = settle_all(context, &job, surface);
    free(job.taken.slots);
    return status;
}
