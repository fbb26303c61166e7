/* Cuts a convex polyhedron by planes, to find the cells of the power diagram: Aurenhammer, "Power
 * diagrams: properties, algorithms and applications", SIAM J. Comput. 16 (1987). */
#include "clump/power_cell.h"

mss_status mss_polyhedron_start(mss_polyhedron *cell, double half_side) {
    MSS_TRY(MSS_RESERVE(NULL, cell->corners, cell->corner_capacity, 64));
    MSS_TRY(MSS_RESERVE(NULL, cell->planes, cell->plane_capacity, 64));
    cell->corner_count = 8, cell->plane_count = 6;
    for (int face = 0; face < 6; face++) {
        cell->planes[face] = (mss_half_space){.offset = half_side, .source = MSS_CUBE_FACE};
        cell->planes[face].normal.at[face / 2] = face % 2 ? 1 : -1;
    }
    /* Bit a of a corner's number is its side along axis a. Each mirror reverses the axes' order. */
    for (int number = 0; number < 8; number++) {
        mss_corner *corner = &cell->corners[number];
        const int turn = (number ^ number >> 1 ^ number >> 2) & 1 ? 1 : 2;
        for (int edge = 0; edge < 3; edge++) {
            const int along = edge * turn % 3, across = (edge + 2) * turn % 3;
            corner->at.at[edge] = number >> edge & 1 ? half_side : -half_side;
            corner->next[edge] = number ^ 1 << along;
            corner->face[edge] = 2 * across + (number >> across & 1);
        }
    }
    return MSS_OK;
}

static double height(const mss_half_space *plane, const mss_corner *corner) {
    return vec3_dot(plane->normal, corner->at) - plane->offset;
}

/* Ends each edge from a kept corner to the doomed one at a new corner on the last plane. */
static void shorten_edges(mss_polyhedron *cell, const mss_corner *doomed) {
    const int face = (int)cell->plane_count - 1;
    const double above = height(&cell->planes[face], doomed);
    for (int edge = 0; edge < 3; edge++) {
        mss_corner *kept = &cell->corners[doomed->next[edge]];
        const double below = height(&cell->planes[face], kept);
        if (below > 0)
            continue;
        const int left = doomed->face[edge], right = doomed->face[(edge + 2) % 3];
        const vec3 at =
            vec3_along(kept->at, vec3_sub(doomed->at, kept->at), below / (below - above));
        kept->next[mss_corner_edge(kept, right)] = (int)cell->corner_count;
        cell->corners[cell->corner_count++] =
            (mss_corner){at, {doomed->next[edge], 0, 0}, {left, face, right}};
    }
}

/* Joins each new corner to the one that is reached by walking round what is left of its face. */
static void close_faces(mss_polyhedron *cell, int first_new) {
    mss_corner *corners = cell->corners;
    for (int start = first_new; start < (int)cell->corner_count; start++) {
        int end = corners[start].next[0];
        while (end < first_new)
            end = corners[end].next[mss_corner_edge(&corners[end], corners[start].face[0])];
        corners[start].next[1] = end;
        corners[end].next[2] = start;
    }
}

/* Fills the place of a corner that nothing links to with the last one. */
static void remove_corner(mss_polyhedron *cell, int gone) {
    if (gone == (int)--cell->corner_count)
        return;
    const mss_corner *moved = &cell->corners[cell->corner_count];
    for (int edge = 0; edge < 3; edge++) {
        mss_corner *other = &cell->corners[moved->next[edge]];
        other->next[mss_corner_edge(other, moved->face[(edge + 2) % 3])] = gone;
    }
    cell->corners[gone] = *moved;
}

mss_status mss_polyhedron_cut(mss_polyhedron *cell, mss_half_space plane) {
    const size_t old_count = cell->corner_count;
    MSS_TRY(MSS_RESERVE(NULL, cell->doomed, cell->doomed_capacity, old_count));
    size_t doomed_count = 0;
    for (size_t i = 0; i < old_count; i++) {
        cell->doomed[doomed_count] = (int)i;
        doomed_count += height(&plane, &cell->corners[i]) > 0;
    }
    if (doomed_count == 0)
        return MSS_OK;
    MSS_TRY(MSS_RESERVE(NULL, cell->corners, cell->corner_capacity, old_count + 3 * doomed_count));
    MSS_TRY(MSS_RESERVE(NULL, cell->planes, cell->plane_capacity, cell->plane_count + 1));
    cell->planes[cell->plane_count++] = plane;
    if (doomed_count == old_count) {
        cell->corner_count = 0;
        return MSS_OK;
    }
    for (size_t i = 0; i < doomed_count; i++)
        shorten_edges(cell, &cell->corners[cell->doomed[i]]);
    close_faces(cell, (int)old_count);
    while (doomed_count > 0)
        remove_corner(cell, cell->doomed[--doomed_count]);
    return MSS_OK;
}

void mss_polyhedron_free(mss_polyhedron *cell) {
    free(cell->corners);
    free(cell->planes);
    free(cell->doomed);
    *cell = (mss_polyhedron){0};
}

mss_half_space mss_radical_plane(const mss_sphere *own, const mss_sphere *other) {
    const vec3 apart = vec3_sub(mss_centre(other), mss_centre(own));
    const double distance = vec3_length(apart), inverse = 1 / distance;
    const double excess = (own->radius - other->radius) * (own->radius + other->radius);
    return (mss_half_space){vec3_scale(apart, inverse), (distance + excess * inverse) / 2, 0};
}

typedef struct carving {
    const mss_sphere *spheres;
    size_t index;
    mss_polyhedron *cell;
    mss_status status;
} carving;

static bool carve(void *state, size_t index) {
    carving *job = state;
    const mss_sphere *own = &job->spheres[job->index], *other = &job->spheres[index];
    const vec3 apart = vec3_sub(mss_centre(other), mss_centre(own));
    const double larger_by = other->radius - own->radius;
    if (vec3_dot(apart, apart) <= larger_by * larger_by) {
        /* One holds the other. Of two that are the same, the first in the list counts. */
        if (larger_by > 0 || (larger_by == 0 && index < job->index))
            job->cell->corner_count = 0;
    } else {
        mss_half_space plane = mss_radical_plane(own, other);
        plane.source = index;
        job->status = mss_polyhedron_cut(job->cell, plane);
    }
    return job->status == MSS_OK && job->cell->corner_count > 0;
}

mss_status mss_power_cell(const mss_neighbours *neighbours, size_t index, mss_polyhedron *cell) {
    const mss_sphere *own = &neighbours->spheres[index];
    MSS_TRY(
        mss_polyhedron_start(cell, 1.0625 * own->radius)); /* The walls stay clear of the sphere. */
    carving job = {neighbours->spheres, index, cell, MSS_OK};
    mss_neighbours_visit(neighbours, mss_centre(own), own->radius, carve, &job);
    return job.status;
}
