/* The masked rule is the Euclidean method of Angelidakis, Nadimi, Otsubo and Utili, "CLUMP: A code
 * library to generate universal multi-sphere particles", SoftwareX 15 (2021).
 *
 * No transform is repeated here. Masking a ball only lowers the field, to the distance from that
 * ball, and changes nothing that is further from the ball than the field's maximum. */
#include "generate/masked.h"

#include "generate/gain.h"

enum { BLOCK = 8 };

/* The true room at a voxel exceeds the field's float by less than this factor. */
#define ROUNDING (1 + 1e-6)

static const int *shape_of(const mss_masked_rule *rule) {
    return rule->placement.field->distances.layout.shape;
}

static size_t block_number(const mss_masked_rule *rule, mss_voxel block) {
    const size_t row = (size_t)block.x * (size_t)rule->blocks[1] + (size_t)block.y;
    return row * (size_t)rule->blocks[2] + (size_t)block.z;
}

static size_t leaf_of(const mss_masked_rule *rule, mss_voxel block) {
    return rule->leaf_count + block_number(rule, block);
}

static mss_voxel block_of(mss_voxel voxel) {
    return (mss_voxel){voxel.x / BLOCK, voxel.y / BLOCK, voxel.z / BLOCK};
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

/* Makes the field E in one layer of blocks. */
static void start_layer(mss_masked_rule *rule, int layer) {
    const mss_distances *target = &rule->placement.field->distances;
    const mss_stretch planes = block_voxels(layer, target->layout.shape[0]);
    for (int x = planes.from; x < planes.to; x++)
        for (int y = 0; y < target->layout.shape[1]; y++) {
            float *row = mss_masked_row(rule, x, y);
            for (int z = 0; z < target->layout.shape[2]; z++) {
                const double distance = sqrt(mss_squared_distance(target, x, y, z));
                row[z] = (float)MSS_MIN(distance, rule->placement.max_radius);
            }
        }
    for (int y = 0; y < rule->blocks[1]; y++)
        for (int z = 0; z < rule->blocks[2]; z++)
            update_block(rule, (mss_voxel){layer, y, z}, NULL);
}

mss_status mss_masked_create(mss_context *context, const mss_placement *placement, double overlap,
                             mss_masked_rule *rule) {
    *rule = (mss_masked_rule){
        .placement = *placement, .masked_share = 1 - overlap, .leaf_count = 1, .link_count = 1};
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
    MSS_TRY(MSS_ALLOCATE(context, rule->first_links, blocks));
    for (int layer = 0; layer < rule->blocks[0]; layer++) {
        MSS_TRY(mss_progress(context, "searching", (double)layer / rule->blocks[0]));
        start_layer(rule, layer);
    }
    return MSS_OK;
}

void mss_masked_free(mss_masked_rule *rule) {
    mss_pages_free(rule->distances_block);
    free(rule->peaks);
    free(rule->masks);
    free(rule->first_links);
    free(rule->links);
}

/* The field holds floats and knows only voxels; this is the true room at a voxel's centre. */
static double exact_room(const mss_masked_rule *rule, mss_voxel voxel) {
    const mss_field *field = rule->placement.field;
    const vec3 centre = vec3_of(voxel.x, voxel.y, voxel.z);
    double room = sqrt(mss_squared_distance(&field->distances, voxel.x, voxel.y, voxel.z));
    /* A surface can be nearer than any background centre, but seldom by more than a voxel. */
    if (rule->placement.target->kind->is_continuous)
        room = vec3_distance(centre, mss_target_nearest(rule->placement.target, centre, room));
    room = MSS_MIN(room, rule->placement.max_radius);
    for (size_t link = rule->first_links[block_number(rule, block_of(voxel))]; link;
         link = rule->links[link].next) {
        const mss_ball *mask = &rule->masks[rule->links[link].mask];
        const vec3 apart = vec3_sub(centre, mask->centre);
        const double reach = room + mask->radius;
        if (vec3_dot(apart, apart) < reach * reach)
            room = MSS_MAX(vec3_length(apart) - mask->radius, 0);
    }
    return room;
}

/* Stores the proposal at the field's maximum. If the room there proves to be less than the field
 * says, it lowers the field instead, and returns false. */
static bool try_maximum(mss_masked_rule *rule, mss_proposal *proposal) {
    const mss_placement *placement = &rule->placement;
    const float smallest = (float)mss_smallest_radius(placement);
    const mss_masked_peak peak = rule->peaks[1];
    const mss_voxel at = peak.voxel;
    if (peak.distance < (float)placement->min_radius || peak.distance < smallest ||
        peak.distance == 0) {
        const bool bound = placement->min_radius >= smallest;
        *proposal = (mss_proposal){.stop = bound ? MSS_STOP_MIN_RADIUS : MSS_STOP_EXHAUSTED};
        return true;
    }
    const double room = exact_room(rule, at);
    if ((float)room >= peak.distance && !mss_radius_too_small(placement, room)) {
        *proposal = (mss_proposal){MSS_STOP_NONE, {vec3_of(at.x, at.y, at.z), room}};
        return true;
    }
    mss_masked_row(rule, at.x, at.y)[at.z] = MSS_MIN((float)room, nextafterf(peak.distance, 0));
    update_block(rule, block_of(at), NULL);
    return false;
}

/* With overlap, the maximum can lie in the unmasked shell of an earlier sphere. A ball there that
 * would cover nothing new is masked without being placed. */
mss_status mss_masked_propose(mss_context *context, mss_masked_rule *rule, double fraction,
                              mss_proposal *proposal) {
    const mss_mask *covered = &rule->placement.cover->covered;
    for (size_t attempts = 1;; attempts++) {
        MSS_TRY(mss_report_trying(context, attempts, fraction));
        if (!try_maximum(rule, proposal))
            continue;
        if (proposal->stop != MSS_STOP_NONE || rule->masked_share == 1 ||
            MSS_DISPATCH(context, mss_gain)(covered, &proposal->ball, 1) > 0)
            return MSS_OK;
        MSS_TRY(mss_masked_reserve(context, rule, proposal->ball));
        mss_masked_placed(rule, proposal->ball);
    }
}

/* The blocks along an axis that masking a ball may lower. */
static mss_stretch blocks_near(const mss_masked_rule *rule, mss_ball ball, int axis) {
    const double reach = ball.radius * rule->masked_share + rule->peaks[1].distance * ROUNDING;
    const double length = shape_of(rule)[axis], centre = ball.centre.at[axis];
    return (mss_stretch){(int)MSS_CLAMP(centre - reach, 0, length) / BLOCK,
                         ((int)MSS_CLAMP(centre + reach + 1, 0, length) + BLOCK - 1) / BLOCK};
}

mss_status mss_masked_reserve(mss_context *context, mss_masked_rule *rule, mss_ball ball) {
    size_t blocks = 1;
    for (int a = 0; a < 3; a++)
        blocks *= mss_stretch_length(blocks_near(rule, ball, a));
    MSS_TRY(MSS_RESERVE(context, rule->links, rule->link_capacity, rule->link_count + blocks));
    return MSS_RESERVE(context, rule->masks, rule->mask_capacity, rule->mask_count + 1);
}

/* Whether a mask comes nearer to a block than the block's peak. */
static bool can_lower(const mss_masked_rule *rule, mss_voxel block, const mss_ball *mask) {
    const vec3 low = vec3_scale(vec3_of(block.x, block.y, block.z), BLOCK);
    const vec3 high = vec3_add(low, vec3_of(BLOCK - 1, BLOCK - 1, BLOCK - 1));
    const vec3 nearest = vec3_min(vec3_max(mask->centre, low), high);
    const double peak = rule->peaks[leaf_of(rule, block)].distance;
    return peak > 0 && vec3_distance(nearest, mask->centre) - mask->radius < peak * ROUNDING;
}

void mss_masked_placed(mss_masked_rule *rule, mss_ball ball) {
    const mss_ball mask = {ball.centre, ball.radius * rule->masked_share};
    const mss_stretch xs = blocks_near(rule, ball, 0), ys = blocks_near(rule, ball, 1);
    const mss_stretch zs = blocks_near(rule, ball, 2);
    for (int x = xs.from; x < xs.to; x++)
        for (int y = ys.from; y < ys.to; y++)
            for (int z = zs.from; z < zs.to; z++) {
                const mss_voxel block = {x, y, z};
                if (!can_lower(rule, block, &mask))
                    continue;
                size_t *first = &rule->first_links[block_number(rule, block)];
                rule->links[rule->link_count] = (mss_mask_link){rule->mask_count, *first};
                *first = rule->link_count++;
                update_block(rule, block, &mask);
            }
    rule->masks[rule->mask_count++] = mask;
}
