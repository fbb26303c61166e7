/* Samples the target by rays along all three axes.
 *
 * A plane at distance d is met along the axes at distances t with 1 / d^2 = sum of 1 / t^2. That
 * gives a depth with no search for nearest points, for meshes and volumes alike. */
#include "refine/lattice.h"

#include "grid/chord.h"

enum { MOST_NODES = 6 << 20, MESH_Z_SCALE = 3 };

#define SOLID_NODES 120e3  /* For up to 100 spheres, and in proportion for more. */
#define ROOM_AROUND 0.12   /* For spheres to stick out into, as a share of the shortest side. */
#define FARTHEST_OUTSIDE 8 /* The depth of a node whose rays all miss is minus this. */

static double choose_spacing(const mss_grid *target, size_t spheres) {
    const double wanted = SOLID_NODES * MSS_MAX(1, (double)spheres / 100);
    const double finest = cbrt(mss_mask_voxels(&target->solid) / MOST_NODES);
    if (!target->mesh)
        return MSS_MAX(MSS_MAX(floor(cbrt((double)target->solid_count / wanted)), ceil(finest)), 1);
    /* A thin shape needs nodes across its thickness more than it needs few of them. */
    const mss_mesh *mesh = target->mesh;
    const double spacing =
        fmin(cbrt(mesh->body.volume / wanted), mesh->body.volume / mesh->area / 4);
    return fmax(spacing / target->voxel_size, finest);
}

/* A volume's nodes are voxel centres. */
static void lay_out(mss_lattice *lattice, size_t spheres) {
    const mss_grid *target = lattice->target;
    const int *sides = target->solid.shape;
    const double spacing = lattice->spacing = choose_spacing(target, spheres);
    const int shortest = MSS_MIN(sides[0], MSS_MIN(sides[1], sides[2]));
    const int margin = 2 + (int)(ROOM_AROUND * shortest / spacing);
    for (int a = 0; a < 3; a++) {
        lattice->shape[a] = (int)ceil(sides[a] / spacing) + 2 * margin;
        const double start = (sides[a] - 1 - (lattice->shape[a] - 1) * spacing) / 2;
        lattice->origin.at[a] = target->mesh ? start : floor(start);
    }
    lattice->z_scale = target->mesh ? MESH_Z_SCALE : (int)spacing;
}

static mss_status cast_mesh(mss_context *context, const mss_lattice *lattice, const int axes[3],
                            mss_spans *inside) {
    const mss_grid *target = lattice->target;
    const double unit = mss_lattice_unit(lattice);
    const mss_rays rays = {
        .origin = mss_grid_to_world(target, lattice->origin),
        .axes = {target->axes[axes[0]], target->axes[axes[1]], target->axes[axes[2]]},
        .step = {unit, unit},
        .count = {lattice->shape[axes[0]], lattice->shape[axes[1]]}};
    MSS_TRY(mss_mesh_cast(context, target->mesh, &rays, inside));
    const size_t count = inside->first[(size_t)rays.count[0] * (size_t)rays.count[1]];
    for (size_t i = 0; i < count; i++)
        inside->spans[i] = (mss_span){inside->spans[i].from / unit, inside->spans[i].to / unit};
    return MSS_OK;
}

static mss_status cast_voxels(mss_context *context, const mss_lattice *lattice, const int axes[3],
                              mss_spans *inside) {
    const mss_mask *solid = &lattice->target->solid;
    const int along = axes[2], across = lattice->shape[axes[1]];
    const size_t rays = (size_t)lattice->shape[axes[0]] * (size_t)across;
    size_t count = 0, capacity = 0;
    MSS_TRY(MSS_ALLOCATE(context, inside->first, rays + 1));
    for (size_t ray = 0; ray < rays; ray++) {
        const size_t node[2] = {ray / (size_t)across, ray % (size_t)across};
        int at[3], length = solid->shape[along];
        for (int a = 0; a < 2; a++) {
            at[axes[a]] = (int)(lattice->origin.at[axes[a]] + (double)node[a] * lattice->spacing);
            if (at[axes[a]] < 0 || at[axes[a]] >= solid->shape[axes[a]])
                length = -1;
        }
        bool was_solid = false;
        for (at[along] = 0; at[along] <= length; at[along]++) {
            if (mss_mask_get(solid, at[0], at[1], at[2]) == was_solid)
                continue;
            const double face = (at[along] - 0.5 - lattice->origin.at[along]) / lattice->spacing;
            MSS_TRY(MSS_RESERVE(context, inside->spans, capacity, count + 1));
            if (was_solid)
                inside->spans[count++].to = face;
            else
                inside->spans[count].from = face;
            was_solid = !was_solid;
        }
        inside->first[ray + 1] = count;
    }
    return MSS_OK;
}

/* Adds 1 / t^2 to each node of a ray, where t is the distance to the ray's nearest crossing. */
static void add_crossings(float *nodes, size_t step, int length, const mss_span *spans,
                          size_t count) {
    float behind = -1e9F;
    for (size_t i = 0, node = 0; count && i <= 2 * count; i++) {
        const float ahead =
            i == 2 * count ? 1e9F : (float)(i % 2 ? spans[i / 2].to : spans[i / 2].from);
        for (; node < (size_t)length && (float)node < ahead; node++) {
            const float distance = MSS_MIN((float)node - behind, ahead - (float)node);
            nodes[node * step] += 1 / (distance * distance + 1e-8F);
        }
        behind = ahead;
    }
}

/* The positions from `from` on and before `to`, with `scale` of them to a node. */
static mss_stretch span_positions(mss_span span, int scale, int nodes) {
    return mss_stretch_clip((mss_stretch){(int)ceil(span.from * scale), (int)ceil(span.to * scale)},
                            nodes * scale);
}

/* Turns a row's sums into depths, and fills its row of the mask. */
static void finish_row(mss_lattice *lattice, size_t row, const mss_span *spans, size_t count) {
    const int length = lattice->shape[2];
    const float least = 1.0F / (FARTHEST_OUTSIDE * FARTHEST_OUTSIDE);
    float *nodes = lattice->depth + row * (size_t)length;
    for (int z = 0; z < length; z++)
        nodes[z] = -1 / sqrtf(MSS_MAX(nodes[z], least));
    for (size_t i = 0; i < count; i++) {
        const mss_stretch inside = span_positions(spans[i], 1, length);
        const mss_stretch bits = span_positions(spans[i], lattice->z_scale, length);
        for (int z = inside.from; z < inside.to; z++)
            nodes[z] = fabsf(nodes[z]);
        mss_row_fill(lattice->solid.words + row * lattice->solid.row_words, bits.from, bits.to);
    }
}

static mss_status sample_along(mss_context *context, mss_lattice *lattice, int axis) {
    const int axes[3] = {axis == 0, axis == 2 ? 1 : 2, axis};
    mss_spans inside = {NULL, NULL};
    const mss_status status = lattice->target->mesh ? cast_mesh(context, lattice, axes, &inside)
                                                    : cast_voxels(context, lattice, axes, &inside);
    const int *shape = lattice->shape;
    const size_t steps[3] = {(size_t)shape[1] * (size_t)shape[2], (size_t)shape[2], 1};
    size_t ray = 0;
    for (size_t i = 0; status == MSS_OK && i < (size_t)shape[axes[0]]; i++)
        for (size_t j = 0; j < (size_t)shape[axes[1]]; j++, ray++) {
            const size_t count = inside.first[ray + 1] - inside.first[ray];
            const mss_span *spans = count ? inside.spans + inside.first[ray] : NULL;
            add_crossings(lattice->depth + i * steps[axes[0]] + j * steps[axes[1]], steps[axis],
                          shape[axis], spans, count);
            if (axis == 2)
                finish_row(lattice, ray, spans, count);
        }
    mss_spans_free(&inside);
    return status;
}

mss_status mss_lattice_create(mss_context *context, const mss_grid *target, size_t spheres,
                              mss_lattice *lattice) {
    *lattice = (mss_lattice){.target = target};
    lay_out(lattice, spheres);
    const int *shape = lattice->shape;
    const size_t bits[3] = {(size_t)shape[0], (size_t)shape[1],
                            (size_t)shape[2] * (size_t)lattice->z_scale};
    const size_t bytes = bits[0] * bits[1] * (size_t)shape[2] * sizeof(float);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, (double)bytes, "refinement"));
    MSS_TRY(mss_mask_create(context, bits, &lattice->solid));
    lattice->depth = mss_allocate_pages(context, bytes, &lattice->depth_block);
    if (!lattice->depth)
        return MSS_ERROR_MEMORY;
    for (int axis = 0; axis < 3; axis++)
        MSS_TRY(sample_along(context, lattice, axis));
    lattice->solid_count = mss_mask_count(&lattice->solid);
    return MSS_OK;
}

void mss_lattice_free(mss_lattice *lattice) {
    free(lattice->depth_block);
    free(lattice->solid.words);
}
