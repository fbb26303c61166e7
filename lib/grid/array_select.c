/* Selects voxels in one pass through memory.
 *
 * Each value has a key: an unsigned integer of its width that sorts as it does. Every rule is then
 * a range of keys, so one vectorised loop for each width serves them all, and no NaN is ever
 * compared. */
#include "grid/array_select.h"

#include "base/vector.h"

#include <float.h>
#include <string.h>

enum { RUN = 1024 }; /* Voxels classified at once; a multiple of 64. */

typedef struct selector selector;

/* Sets `bit` in the flag of each solid voxel of a run. */
typedef void (*classifier)(selector *rule, const uint8_t *at, ptrdiff_t stride, size_t count,
                           uint8_t bit, uint8_t *flags);

struct selector {
    classifier classify;
    uint64_t low, span;      /* Solid keys are those up to `span` above `low`, wrapping round. */
    uint64_t in_any, in_all; /* The bits that solid voxels' keys have. */
    bool nan;
};

/* An integer's key is its bits, as ranges may wrap. A float's is its magnitude, negated if it is
 * negative, so both zeros have the key 0. `infinity` is that value's bits, or 0 for integers. */
#define DEFINE_CLASSIFIER(name, type, infinity)                                                    \
    static inline void name##_run(selector *rule, const uint8_t *at, ptrdiff_t stride,             \
                                  size_t count, uint8_t bit, uint8_t *restrict flags) {            \
        const type low = (type)rule->low, span = (type)rule->span, ones = (type)-1;                \
        type in_any = 0, in_all = ones, nan = 0;                                                   \
        for (size_t i = 0; i < count; i++) {                                                       \
            type key;                                                                              \
            memcpy(&key, at + (ptrdiff_t)i * stride, sizeof key);                                  \
            if ((infinity) != 0) {                                                                 \
                const type magnitude = key & ones >> 1;                                            \
                nan |= magnitude > (infinity);                                                     \
                key = key == magnitude ? key : (type)(0 - magnitude);                              \
            }                                                                                      \
            const type solid = (type)(0 - (type)((type)(key - low) <= span));                      \
            flags[i] |= (uint8_t)solid & bit;                                                      \
            in_any |= key & solid;                                                                 \
            in_all &= key | (type)~solid;                                                          \
        }                                                                                          \
        rule->in_any |= in_any;                                                                    \
        rule->in_all &= in_all;                                                                    \
        rule->nan |= nan != 0;                                                                     \
    }                                                                                              \
    static void name(selector *rule, const uint8_t *at, ptrdiff_t stride, size_t count,            \
                     uint8_t bit, uint8_t *flags) {                                                \
        if (stride == sizeof(type))                                                                \
            name##_run(rule, at, sizeof(type), count, bit, flags);                                 \
        else                                                                                       \
            name##_run(rule, at, stride, count, bit, flags);                                       \
    }

DEFINE_CLASSIFIER(classify_8, uint8_t, 0)
DEFINE_CLASSIFIER(classify_16, uint16_t, 0)
DEFINE_CLASSIFIER(classify_32, uint32_t, 0)
DEFINE_CLASSIFIER(classify_64, uint64_t, 0)
DEFINE_CLASSIFIER(classify_float, uint32_t, UINT32_C(0xff) << 23)
DEFINE_CLASSIFIER(classify_double, uint64_t, UINT64_C(0x7ff) << 52)

/* Rounds to the array's precision first, as NumPy does, so that a voxel of 0.7 reaches 0.7. */
static uint64_t real_key(mss_type type, double value) {
    const double magnitude = fabs(value);
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    if (type == MSS_TYPE_FLOAT32) {
        const float narrow = magnitude > FLT_MAX ? INFINITY : (float)magnitude;
        uint32_t narrow_bits;
        memcpy(&narrow_bits, &narrow, sizeof narrow);
        bits = MSS_MAX(narrow_bits, (uint32_t)(magnitude > 0));
    }
    return value < 0 ? 0 - bits : bits;
}

/* These set the range of a label or a threshold, and return whether any value can lie in it. */
static bool set_real_range(selector *rule, mss_type type, const mss_options *options) {
    const bool label = options->select == MSS_SELECT_LABEL;
    const double value = label ? (double)options->label : options->threshold;
    rule->low = real_key(type, value);
    rule->span = label ? 0 : real_key(type, INFINITY) - rule->low;
    return !label || type == MSS_TYPE_FLOAT64 || (float)value == value;
}

static bool set_integer_range(selector *rule, mss_type type, const mss_options *options) {
    const bool is_signed = *mss_type_name(type) == 'i';
    const int digits = 8 * (int)mss_type_size(type) - is_signed;
    const uint64_t highest = UINT64_MAX >> (64 - digits);
    const int64_t lowest = is_signed ? -(int64_t)highest - 1 : 0;
    if (options->select == MSS_SELECT_LABEL) {
        rule->low = (uint64_t)options->label;
        rule->span = 0;
        return options->label < 0 ? options->label >= lowest : rule->low <= highest;
    }
    const double least = fmax(ceil(options->threshold), (double)lowest);
    if (least >= ldexp(1, digits))
        return false;
    rule->low = least < 0 ? (uint64_t)(int64_t)least : (uint64_t)least;
    rule->span = highest - rule->low;
    return true;
}

static bool make_selector(selector *rule, mss_type type, const mss_options *options) {
    static const classifier classifiers[] = {
        classify_8,  classify_8,  classify_16, classify_16,    classify_32,
        classify_32, classify_64, classify_64, classify_float, classify_double};
    *rule = (selector){classifiers[type], .low = 1, .span = UINT64_MAX - 1, .in_all = UINT64_MAX};
    if (options->select == MSS_SELECT_NONZERO)
        return true;
    return type >= MSS_TYPE_FLOAT32 ? set_real_range(rule, type, options)
                                    : set_integer_range(rule, type, options);
}

/* Gathers 64 flags of 0 or 1 into a word. The product moves bit 8k to bit 56 + k. */
static uint64_t pack_flags(const uint8_t *flags) {
    uint64_t word = 0;
    for (int group = 0; group < 8; group++, flags += 8) {
        const uint64_t eight = (uint64_t)flags[0] | (uint64_t)flags[1] << 8 |
                               (uint64_t)flags[2] << 16 | (uint64_t)flags[3] << 24 |
                               (uint64_t)flags[4] << 32 | (uint64_t)flags[5] << 40 |
                               (uint64_t)flags[6] << 48 | (uint64_t)flags[7] << 56;
        word |= eight * UINT64_C(0x0102040810204080) >> 56 << 8 * group;
    }
    return word;
}

/* Fills the slice at `x`, where memory runs along the mask's rows. */
static void select_along(selector *rule, const mss_array *array, size_t x, mss_mask *mask) {
    uint8_t flags[RUN];
    for (size_t y = 0; y < array->shape[1]; y++)
        for (size_t z = 0; z < array->shape[2]; z += RUN) {
            const size_t count = MSS_MIN(array->shape[2] - z, RUN), words = (count + 63) / 64;
            memset(flags, 0, 64 * words);
            rule->classify(rule, mss_array_at(array, (size_t[]){x, y, z}), array->strides[2], count,
                           1, flags);
            uint64_t *row = mss_mask_row(mask, (int)x, (int)y) + z / 64;
            for (size_t word = 0; word < words; word++)
                row[word] = pack_flags(flags + 64 * word);
        }
}

/* Fills a slice where memory runs along `axis`, across the mask's rows, as in Fortran order. The
 * runs of 64 successive z make one word for each of many rows. */
static void select_across(selector *rule, const mss_array *array, int axis, size_t slice,
                          mss_mask *mask) {
    uint8_t flags[8][RUN];
    const size_t row_step = mask->row_words * (axis == 0 ? array->shape[1] : 1);
    size_t voxel[3] = {slice, slice, 0};
    for (voxel[axis] = 0; voxel[axis] < array->shape[axis]; voxel[axis] += RUN) {
        const size_t count = MSS_MIN(array->shape[axis] - voxel[axis], RUN);
        uint64_t *rows = mss_mask_row(mask, (int)voxel[0], (int)voxel[1]);
        for (size_t word = 0; word < mask->row_words; word++) {
            for (int byte = 0; byte < 8; byte++)
                memset(flags[byte], 0, count);
            for (size_t bit = 0; bit < 64 && (voxel[2] = 64 * word + bit) < array->shape[2]; bit++)
                rule->classify(rule, mss_array_at(array, voxel), array->strides[axis], count,
                               (uint8_t)(1 << bit % 8), flags[bit / 8]);
            for (size_t i = 0; i < count; i++) {
                uint64_t bits = 0;
                for (int byte = 0; byte < 8; byte++)
                    bits |= (uint64_t)flags[byte][i] << 8 * byte;
                rows[i * row_step + word] = bits;
            }
        }
    }
}

mss_status mss_select_voxels(mss_context *context, const mss_array *array,
                             const mss_options *options, mss_mask *mask, mss_selected *selected) {
    *selected = (mss_selected){0};
    selector rule;
    if (!make_selector(&rule, array->type, options))
        return MSS_OK;
    const int axis = mss_array_fastest_axis(array);
    const size_t slices = array->shape[axis == 0];
    for (size_t slice = 0; slice < slices; slice++) {
        if (slice % 64 == 63)
            MSS_TRY(mss_progress(context, "reading", (double)slice / (double)slices));
        if (axis == 2)
            select_along(&rule, array, slice, mask);
        else
            select_across(&rule, array, axis, slice, mask);
    }
    /* With no solid voxel, all bits are in all keys and none is in any. */
    const bool any = (rule.in_all & ~rule.in_any) == 0;
    *selected = (mss_selected){any, any && rule.in_any != rule.in_all, rule.nan};
    return MSS_OK;
}
