/* Cuts each sphere's power cell by the planes. The shares that are left tile the solid, and two are
 * connected if they have a face in common. */
#include "clump/clipped.h"

#include "base/disjoint_sets.h"
#include "clump/share.h"

/* As shares of a sphere's radius, cubed or squared: what is less is rounding. */
#define NEGLIGIBLE 1e-13

typedef struct sphere_part {
    mss_moments moments; /* About the sphere's centre. */
    double new_area;
    size_t piece;
} sphere_part;

typedef struct clipping {
    mss_context *context;
    const mss_clipped_union *solid;
    size_t first_new;
    mss_neighbours neighbours;
    mss_polyhedron cell;
    double *areas;
    sphere_part *parts;
    uint32_t *parents;
} clipping;

/* A cutting plane's `source` follows those of the spheres. */
static mss_status cut_cell(clipping *job, size_t index) {
    const mss_clipped_union *solid = job->solid;
    const mss_sphere *sphere = &solid->spheres[index];
    mss_status status = mss_power_cell(&job->neighbours, index, &job->cell);
    for (size_t i = 0; status == MSS_OK && i < solid->plane_count && job->cell.corner_count; i++) {
        const vec3 normal = vec3_load(solid->planes[i].normal);
        status = mss_polyhedron_cut(
            &job->cell,
            (mss_half_space){normal, solid->planes[i].offset - vec3_dot(normal, mss_centre(sphere)),
                             solid->count + i});
    }
    return status == MSS_OK
               ? MSS_OK
               : MSS_FAIL(job->context, status, "out of memory while cutting the clump");
}

static mss_status measure(clipping *job, size_t index) {
    const mss_sphere *sphere = &job->solid->spheres[index];
    const double radius = sphere->radius;
    if (mss_depth_in_planes(job->solid, mss_centre(sphere)) < -radius)
        return MSS_OK;
    MSS_TRY(cut_cell(job, index));
    mss_moments moments = {.about = mss_centre(sphere)};
    const mss_share share = mss_integrate_share(&job->cell, radius, moments.second, job->areas);
    if (share.volume <= NEGLIGIBLE * radius * radius * radius)
        return MSS_OK;
    sphere_part *part = &job->parts[index];
    moments.volume = share.volume, moments.first = share.first;
    part->moments = moments;
    for (size_t i = 0; i < job->cell.plane_count; i++) {
        const size_t source = job->cell.planes[i].source;
        if (source < job->solid->count && job->areas[i] > NEGLIGIBLE * radius * radius)
            mss_set_join(job->parents, (uint32_t)index, (uint32_t)source);
        else if (source != MSS_CUBE_FACE && source >= job->solid->count + job->first_new)
            part->new_area += job->areas[i];
    }
    return MSS_OK;
}

static mss_status gather(clipping *job, mss_clipped_pieces *pieces) {
    for (uint32_t i = 0; i < job->solid->count; i++) {
        const sphere_part *part = &job->parts[i];
        sphere_part *root = &job->parts[mss_set_find(job->parents, i)];
        if (part->moments.volume == 0)
            continue;
        if (!root->piece) {
            MSS_TRY(MSS_RESERVE(job->context, pieces->all, pieces->capacity, pieces->count + 1));
            mss_clipped_piece *added = &pieces->all[pieces->count];
            *added = (mss_clipped_piece){.moments.about = mss_moments_centroid(&part->moments)};
            root->piece = ++pieces->count;
            MSS_TRY(mss_clipped_union_copy(job->context, job->solid, &added->solid));
            added->solid.count = 0;
        }
        mss_clipped_piece *piece = &pieces->all[root->piece - 1];
        piece->solid.spheres[piece->solid.count++] = job->solid->spheres[i];
        piece->new_area += part->new_area;
        mss_moments_add(&piece->moments, &part->moments);
    }
    return MSS_OK;
}

static mss_status run(clipping *job, mss_clipped_pieces *pieces) {
    const mss_clipped_union *solid = job->solid;
    MSS_TRY(mss_neighbours_create(job->context, solid->spheres, solid->count, &job->neighbours));
    MSS_TRY(MSS_ALLOCATE(job->context, job->areas, 6 + solid->count + solid->plane_count));
    MSS_TRY(MSS_ALLOCATE(job->context, job->parts, solid->count));
    MSS_TRY(mss_sets_create(job->context, solid->count, &job->parents));
    for (size_t i = 0; i < solid->count; i++) {
        MSS_TRY(mss_progress(job->context, "cutting", (double)i / (double)solid->count));
        MSS_TRY(measure(job, i));
    }
    return gather(job, pieces);
}

mss_status mss_find_clipped_pieces(mss_context *context, const mss_clipped_union *solid,
                                   size_t first_new, mss_clipped_pieces *pieces) {
    clipping job = {.context = context, .solid = solid, .first_new = first_new};
    const mss_status status = run(&job, pieces);
    mss_neighbours_free(&job.neighbours);
    mss_polyhedron_free(&job.cell);
    free(job.areas);
    free(job.parts);
    free(job.parents);
    return status;
}

void mss_clipped_pieces_free(mss_clipped_pieces *pieces) {
    for (size_t i = 0; i < pieces->count; i++)
        mss_clipped_union_free(&pieces->all[i].solid);
    free(pieces->all);
    *pieces = (mss_clipped_pieces){.count = 0};
}
