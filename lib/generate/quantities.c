/* Reads E, E~ and the residuals out of a generator. */
#include "generate/generator.h"

#include <string.h>

typedef struct plane_reader {
    const mss_generator *generator;
    mss_quantity quantity;
    mss_distances clump_distance; /* Has a block to free only if it was made for this reading. */
    size_t size;                  /* Values in a plane. */
    double *values;               /* Two planes. */
} plane_reader;

static void read_plane(const plane_reader *reader, int x) {
    const mss_generator *generator = reader->generator;
    const double unit = mss_generator_grid(generator)->voxel_size;
    double *values = reader->values, *clump = values + reader->size;
    if (reader->quantity == MSS_QUANTITY_MASKED_RESIDUAL) {
        const float *masked = mss_masked_row(&generator->masked, x, 0);
        for (size_t i = 0; i < reader->size; i++)
            values[i] = unit * masked[i];
    } else if (reader->quantity == MSS_QUANTITY_CLUMP_DISTANCE) {
        mss_distances_plane(&reader->clump_distance, x, unit, values);
    } else {
        mss_distances_plane(&generator->field->distances, x, unit, values);
    }
    if (reader->quantity == MSS_QUANTITY_RESIDUAL) {
        mss_distances_plane(&reader->clump_distance, x, unit, clump);
        for (size_t i = 0; i < reader->size; i++)
            values[i] = 2 * values[i] - clump[i];
    }
}

static mss_status read_planes(mss_context *context, plane_reader *reader, mss_plane_sink sink,
                              void *state) {
    const mss_generator *generator = reader->generator;
    const mss_mask *covered = &generator->cover.covered;
    const mss_level *level = generator->medial.level;
    /* The masked rule keeps no E~. The other has all of it only on its finest level, and there only
     * where the target is. */
    if (level && level->stride == 1 && generator->cover.total == generator->cover.shared) {
        reader->clump_distance = level->tracker.clump_distance.result;
        reader->clump_distance.block = (mss_pages){0};
    } else if (reader->quantity == MSS_QUANTITY_CLUMP_DISTANCE ||
               reader->quantity == MSS_QUANTITY_RESIDUAL) {
        MSS_TRY(mss_edt_of_mask(context, covered, MSS_EXTENT_SOLID, &reader->clump_distance));
    }

    reader->size = (size_t)covered->shape[1] * (size_t)covered->shape[2];
    MSS_TRY(MSS_ALLOCATE(context, reader->values, 2 * reader->size));
    for (int x = 0; x < covered->shape[0]; x++) {
        MSS_TRY(mss_progress(context, "exporting", (double)x / covered->shape[0]));
        read_plane(reader, x);
        MSS_TRY(sink(state, x, reader->values));
    }
    return MSS_OK;
}

mss_status mss_generator_planes(mss_context *context, const mss_generator *generator,
                                mss_quantity quantity, mss_plane_sink sink, void *state) {
    if ((unsigned)quantity > MSS_QUANTITY_MASKED_RESIDUAL)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT, "there is no quantity number %d",
                        (int)quantity);
    if (quantity == MSS_QUANTITY_MASKED_RESIDUAL && generator->rule != MSS_RULE_MASKED)
        return MSS_FAIL(context, MSS_ERROR_ARGUMENT,
                        "only the masked rule keeps a masked residual");
    plane_reader reader = {.generator = generator, .quantity = quantity};
    const mss_status status = read_planes(context, &reader, sink, state);
    mss_distances_free(&reader.clump_distance);
    free(reader.values);
    return status;
}

typedef struct array_sink {
    double *values;
    size_t plane_size;
} array_sink;

static mss_status copy_plane(void *state, int x, const double *values) {
    const array_sink *array = state;
    memcpy(array->values + (size_t)x * array->plane_size, values,
           array->plane_size * sizeof *values);
    return MSS_OK;
}

mss_status mss_generator_values(mss_context *context, const mss_generator *generator,
                                mss_quantity quantity, double *values, size_t count) {
    MSS_REQUIRE(context, generator);
    MSS_REQUIRE(context, values);
    MSS_TRY(mss_field_check_count(context, generator->field, count));
    array_sink array = {values, count / (size_t)generator->field->distances.layout.shape[0]};
    return mss_generator_planes(context, generator, quantity, copy_plane, &array);
}
