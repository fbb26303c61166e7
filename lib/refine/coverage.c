/* Builds the coverage counts, and derives marginal gains and uncovered points from them. */
#include "refine/coverage.h"

#include "base/parallel.h"

#define MESH_Z_SCALE 3
enum { MOST_BANDS = 64, BITS_WORTH_SHARING = 1 << 16 };

static mss_status cast_solid(mss_context *context, const mss_lattice *lattice,
                             mss_coverage *coverage) {
    mss_spans inside;
    const mss_status status = mss_lattice_cast(context, lattice, 2, &inside);
    const size_t rows = (size_t)lattice->shape[0] * (size_t)lattice->shape[1];
    for (size_t row = 0; status == MSS_OK && row < rows; row++)
        for (size_t i = inside.first[row]; i < inside.first[row + 1]; i++) {
            const mss_stretch bits =
                mss_span_positions(inside.spans[i], coverage->z_scale, lattice->shape[2]);
            mss_row_fill(coverage->solid.words + row * coverage->solid.row_words, bits.from,
                         bits.to);
        }
    mss_spans_free(&inside);
    return status;
}

mss_status mss_coverage_create(mss_context *context, const mss_lattice *own,
                               const mss_lattice *frame, mss_coverage *coverage) {
    *coverage = (mss_coverage){.reframing = mss_reframing_between(frame, own),
                               .z_scale = own->target->kind->is_continuous ? MESH_Z_SCALE
                                                                           : (int)own->spacing};
    const size_t bits[3] = {(size_t)own->shape[0], (size_t)own->shape[1],
                            (size_t)own->shape[2] * (size_t)coverage->z_scale};
    MSS_TRY(mss_mask_allocate(context, bits, &coverage->solid));
    coverage->solid.planar = own->target->grid->solid.planar;
    MSS_TRY(MSS_ALLOCATE(context, coverage->once, mss_mask_word_count(&coverage->solid)));
    MSS_TRY(MSS_ALLOCATE(context, coverage->twice, mss_mask_word_count(&coverage->solid)));
    MSS_TRY(cast_solid(context, own, coverage));
    coverage->solid_count = mss_mask_count(&coverage->solid);
    return MSS_OK;
}

void mss_coverage_free(mss_coverage *coverage) {
    mss_pages_free(coverage->solid.block);
    free(coverage->once);
    free(coverage->twice);
}

typedef struct counting {
    const mss_context *context;
    const mss_coverage *coverage;
    const mss_sphere *spheres;
    size_t count, bands;
    mss_bit_counts covered[MOST_BANDS];
} counting;

static void count_band(void *shared, size_t band, int worker) {
    (void)worker;
    counting *job = shared;
    const size_t planes = (size_t)job->coverage->solid.shape[0];
    const mss_stretch own = {(int)(planes * band / job->bands),
                             (int)(planes * (band + 1) / job->bands)};
    job->covered[band] = MSS_DISPATCH(job->context, mss_coverage_paint)(job->coverage, own,
                                                                        job->spheres, job->count);
}

void mss_coverage_count(const mss_context *context, mss_coverage *coverage,
                        const mss_sphere *spheres, size_t count) {
    const int threads = coverage->solid_count < BITS_WORTH_SHARING ? 1 : context->threads;
    const size_t bands = threads == 1 ? 1 : MSS_MIN(4 * (size_t)threads, MOST_BANDS);
    counting job = {context, coverage, spheres, count, bands, {{0, 0}}};
    mss_parallel_for(context, threads, bands, count_band, &job);
    coverage->shared = coverage->total = 0;
    for (size_t band = 0; band < bands; band++) {
        coverage->shared += job.covered[band].solid;
        coverage->total += job.covered[band].all;
    }
}

void mss_coverage_add(const mss_context *context, const mss_coverage *coverage,
                      const mss_sphere *sphere) {
    const mss_ball ball = mss_reframed_ball(coverage->reframing, sphere);
    MSS_DISPATCH(context, mss_coverage_paint_ball)(coverage, &ball);
}

double mss_marginal_gain(const mss_context *context, const mss_coverage *coverage,
                         const uint64_t *others, const mss_sphere *sphere, int rows) {
    const mss_ball ball = mss_reframed_ball(coverage->reframing, sphere);
    const int stride = rows && !coverage->solid.planar ? MSS_MAX((int)(ball.radius / rows), 1) : 1;
    const mss_bit_counts own =
        MSS_DISPATCH(context, mss_coverage_exclusive)(coverage, others, &ball, stride);
    return (2 * (double)own.solid - mss_coverage_dice(coverage) * (double)own.all) * stride *
           stride;
}

vec3 mss_coverage_gap(const mss_coverage *coverage, mss_gap_walk *walk, uint64_t rank) {
    const mss_mask *solid = &coverage->solid;
    uint64_t bits;
    for (;; walk->word++) {
        bits = solid->words[walk->word] & ~coverage->once[walk->word];
        const uint64_t count = bits ? (uint64_t)mss_bit_count(bits) : 0;
        if (walk->passed + count > rank)
            break;
        walk->passed += count;
    }
    for (uint64_t skipped = walk->passed; skipped < rank; skipped++)
        bits &= bits - 1;
    const size_t row = walk->word / solid->row_words, x = row / (size_t)solid->shape[1];
    const size_t bit = walk->word % solid->row_words * 64 + (size_t)mss_lowest_bit(bits);
    const vec3 own = vec3_of((double)x, (double)(row % (size_t)solid->shape[1]),
                             (double)bit / coverage->z_scale);
    return vec3_scale(vec3_sub(own, coverage->reframing.offset), 1 / coverage->reframing.scale);
}
