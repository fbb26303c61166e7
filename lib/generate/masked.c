/* The masked rule is the Euclidean method of Angelidakis, Nadimi, Otsubo and Utili, "CLUMP: A code
 * library to generate universal multi-sphere particles", SoftwareX 15 (2021).
 *
 * No transform is repeated here. Masking a ball only lowers the field, to the distance from that
 * ball, and changes nothing that is further from the ball than the field's maximum. */
#include "generate/masked.h"

#include "generate/gain.h"
#include "grid/boundary.h"

enum { BLOCK = 8 };

static const int *shape_of(const mss_masked_rule *rule) {
    return rule->placement.field->distances.shape;
}

static size_t leaf_of(const mss_masked_rule *rule, mss_voxel block) {
    const size_t row = (size_t)block.x * (size_t)rule->blocks[1] + (size_t)block.y;
    return rule->leaf_count + row * (size_t)rule->blocks[2] + (size_t)block.z;
}

static mss_stretch block_voxels(int block, int length) {
    return mss_stretch_clip((mss_stretch){block * BLOCK, (block + 1) * BLOCK}, length);
}

/* Lowers a block to the distance from `mask`, unless that is NULL, and finds its peak again. */
static void update_block(mss_masked_rule *rule, mss_voxel block, const mss_ball *mask) {
    const int *shape = shape_of(rule);
    const mss_stretch xs = block_voxels(block.x, shape[0]), ys = block_voxels(block.y, shape[1]);
    const mss_stretch zs = block_voxels(block.z, shape[2]);
    mss_masked_peak peak = {0, {0, 0, 0}};
    for (int x = xs.from; x < xs.to; x++)
        for (int y = ys.from; y < ys.to; y++) {
            float *row = mss_masked_row(rule, x, y);
            for (int z = zs.from; z < zs.to; z++) {
                if (mask) {
                    const float clear =
                        (float)(vec3_distance(vec3_of(x, y, z), mask->centre) - mask->radius);
                    row[z] = MSS_CLAMP(clear, 0, row[z]);
                }
                if (row[z] > peak.distance)
                    peak = (mss_masked_peak){row[z], {x, y, z}};
            }
        }
    mss_masked_peak *peaks = rule->peaks;
    size_t node = leaf_of(rule, block);
    peaks[node] = peak;
    while ((node /= 2) > 0)
        peaks[node] = peaks[2 * node + (peaks[2 * node + 1].distance > peaks[2 * node].distance)];
}

static void copy_target_distance(mss_masked_rule *rule) {
    const mss_distances *target = &rule->placement.field->distances;
    for (int x = 0; x < target->shape[0]; x++)
        for (int y = 0; y < target->shape[1]; y++) {
            float *row = mss_masked_row(rule, x, y);
            for (int z = 0; z < target->shape[2]; z++) {
                const double distance = sqrt(mss_squared_distance(target, x, y, z));
                row[z] = (float)MSS_MIN(distance, rule->placement.max_radius);
            }
        }
}

mss_status mss_masked_create(mss_context *context, const mss_placement *placement, double overlap,
                             mss_masked_rule *rule) {
    *rule =
        (mss_masked_rule){.placement = *placement, .masked_share = 1 - overlap, .leaf_count = 1};
    size_t blocks = 1;
    for (int a = 0; a < 3; a++) {
        rule->blocks[a] = (shape_of(rule)[a] + BLOCK - 1) / BLOCK;
        blocks *= (size_t)rule->blocks[a];
    }
    while (rule->leaf_count < blocks)
        rule->leaf_count *= 2;

    const double bytes = mss_mask_voxels(&placement->field->grid->solid) * sizeof(float);
    MSS_TRY(mss_check_limit(context, MSS_LIMIT_MEMORY, bytes, "the masked residual"));
    rule->distances = mss_allocate_pages(context, (size_t)bytes, &rule->distances_block);
    if (!rule->distances)
        return MSS_ERROR_MEMORY;
    MSS_TRY(MSS_ALLOCATE(context, rule->peaks, 2 * rule->leaf_count));
    copy_target_distance(rule);
    for (int x = 0; x < rule->blocks[0]; x++)
        for (int y = 0; y < rule->blocks[1]; y++)
            for (int z = 0; z < rule->blocks[2]; z++)
                update_block(rule, (mss_voxel){x, y, z}, NULL);
    return MSS_OK;
}

void mss_masked_free(mss_masked_rule *rule) {
    free(rule->distances_block);
    free(rule->peaks);
    free(rule->masks);
}

/* The field holds floats and knows only voxels; this is the true room at a voxel's centre. */
static double exact_room(const mss_masked_rule *rule, mss_voxel voxel) {
    const mss_field *field = rule->placement.field;
    const vec3 centre = vec3_of(voxel.x, voxel.y, voxel.z);
    double room = sqrt(mss_squared_distance(&field->distances, voxel.x, voxel.y, voxel.z));
    /* A mesh can be nearer than any background centre, but seldom by more than a voxel. */
    if (field->grid->mesh)
        room = vec3_distance(centre, mss_boundary_nearest(field->grid, centre, room));
    room = MSS_MIN(room, rule->placement.max_radius);
    for (size_t i = 0; i < rule->mask_count; i++) {
        const vec3 apart = vec3_sub(centre, rule->masks[i].centre);
        const double reach = room + rule->masks[i].radius;
        if (vec3_dot(apart, apart) < reach * reach)
            room = MSS_MAX(vec3_length(apart) - rule->masks[i].radius, 0);
    }
    return room;
}

static void find_maximum(mss_masked_rule *rule, mss_proposal *proposal) {
    const mss_placement *placement = &rule->placement;
    const float smallest = (float)mss_smallest_radius(placement);
    for (;;) {
        const mss_masked_peak peak = rule->peaks[1];
        const mss_voxel at = peak.voxel;
        if (peak.distance < (float)placement->min_radius || peak.distance < smallest ||
            peak.distance == 0) {
            const bool bound = placement->min_radius >= smallest;
            *proposal = (mss_proposal){.stop = bound ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED};
            return;
        }
        const double room = exact_room(rule, at);
        const bool too_small = mss_radius_too_small(placement, room);
        if ((float)room >= peak.distance && !too_small) {
            *proposal = (mss_proposal){MSS_STOP_NONE, {vec3_of(at.x, at.y, at.z), room}};
            return;
        }
        mss_masked_row(rule, at.x, at.y)[at.z] = MSS_MIN((float)room, nextafterf(peak.distance, 0));
        update_block(rule, (mss_voxel){at.x / BLOCK, at.y / BLOCK, at.z / BLOCK}, NULL);
    }
}

/* With overlap, the maximum can lie in the unmasked shell of an earlier sphere. A ball there that
 * would cover nothing new is masked without being placed. */
mss_status mss_masked_propose(mss_context *context, mss_masked_rule *rule, mss_proposal *proposal) {
    const mss_mask *covered = &rule->placement.cover->covered;
    for (;;) {
        find_maximum(rule, proposal);
        if (proposal->stop != MSS_STOP_NONE || rule->masked_share == 1 ||
            MSS_DISPATCH(context, mss_gain)(covered, &proposal->ball, 1) > 0)
            return MSS_OK;
        MSS_TRY(mss_masked_reserve(context, rule));
        mss_masked_placed(rule, proposal->ball);
    }
}

mss_status mss_masked_reserve(mss_context *context, mss_masked_rule *rule) {
    return MSS_RESERVE(context, rule->masks, rule->mask_capacity, rule->mask_count + 1);
}

/* Whether a mask comes nearer to a block than the block's peak. */
static bool can_lower(const mss_masked_rule *rule, mss_voxel block, const mss_ball *mask) {
    const vec3 low = vec3_scale(vec3_of(block.x, block.y, block.z), BLOCK);
    const vec3 high = vec3_add(low, vec3_of(BLOCK - 1, BLOCK - 1, BLOCK - 1));
    const vec3 nearest = vec3_min(vec3_max(mask->centre, low), high);
    const double peak = rule->peaks[leaf_of(rule, block)].distance;
    return peak > 0 && vec3_distance(nearest, mask->centre) - mask->radius < peak;
}

void mss_masked_placed(mss_masked_rule *rule, mss_ball ball) {
    const mss_ball mask = {ball.centre, ball.radius * rule->masked_share};
    rule->masks[rule->mask_count++] = mask;
    mss_stretch blocks[3];
    for (int a = 0; a < 3; a++) {
        const mss_stretch voxels = mss_stretch_clip(
            mss_stretch_about(mask.centre.at[a], mask.radius + rule->peaks[1].distance),
            shape_of(rule)[a]);
        blocks[a] = (mss_stretch){voxels.from / BLOCK, (voxels.to + BLOCK - 1) / BLOCK};
    }
    for (int x = blocks[0].from; x < blocks[0].to; x++)
        for (int y = blocks[1].from; y < blocks[1].to; y++)
            for (int z = blocks[2].from; z < blocks[2].to; z++)
                if (can_lower(rule, (mss_voxel){x, y, z}, &mask))
                    update_block(rule, (mss_voxel){x, y, z}, &mask);
}
