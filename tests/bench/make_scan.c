/* Writes a labelled scan of irregular, touching grains about 40 voxels across:
 *
 *     make-scan OUT.npy GRAINS
 *
 * Each grain is a lumpy, turned ellipsoid about a shaken point of a lattice. Neighbours overlap,
 * and a voxel goes to the one that it is deepest in, so grains meet in faces as pressed ones do. */
#include "base/random.h"
#include "base/vector.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* No grain reaches more than MARGIN past its cell. */
enum { CELL = 36, MARGIN = 14, FACETS = 10, LUMPS = 4, HEADER_SIZE = 128 };

typedef struct grain {
    vec3 centre;
    vec3 axes[3];        /* Each over its half-length. */
    vec3 facets[FACETS]; /* Each normal over its plane's distance. */
    vec3 lumps[LUMPS];   /* Wave vectors. */
} grain;

/* The planes of the scan that one layer of cells can reach. */
typedef struct slab {
    size_t cells[3], shape[3], count;
    uint32_t *labels;
    float *depths;
} slab;

enum { SLAB_PLANES = CELL + 2 * MARGIN };

static vec3 random_direction(uint64_t *state) {
    const double z = mss_random_between(state, -1, 1), ring = sqrt(1 - z * z);
    const double angle = mss_random_between(state, 0, 2 * MSS_PI);
    return vec3_of(ring * cos(angle), ring * sin(angle), z);
}

/* Its centre is in a box of SLAB_PLANES voxels each way. */
static grain make_grain(uint64_t state) {
    grain made;
    const vec3 first = random_direction(&state);
    const vec3 across = vec3_cross(first, random_direction(&state));
    const vec3 second = vec3_scale(across, 1 / vec3_length(across));
    const vec3 axes[3] = {first, second, vec3_cross(first, second)};
    for (int a = 0; a < 3; a++) {
        made.centre.at[a] = SLAB_PLANES / 2.0 + mss_random_between(&state, -3, 3);
        made.axes[a] = vec3_scale(axes[a], 1 / mss_random_between(&state, 23 - 3 * a, 26 - 3 * a));
    }
    for (int i = 0; i < FACETS; i++) {
        const vec3 normal = random_direction(&state);
        made.facets[i] = vec3_scale(normal, 1 / mss_random_between(&state, 15, 21));
    }
    for (int i = 0; i < LUMPS; i++) {
        const vec3 direction = random_direction(&state);
        made.lumps[i] = vec3_scale(direction, mss_random_between(&state, 0.1, 0.3));
    }
    return made;
}

/* A wave between -1 and 1 of period 2 pi, made of parabolas as sin() would take most of the time.
 */
static double wave(double phase) {
    const double turns = phase / (2 * MSS_PI) + 16, part = 2 * (turns - (int)turns) - 1;
    return 4 * part * (1 - fabs(part));
}

/* Positive inside. */
static double depth_in(const grain *shape, vec3 point) {
    const vec3 offset = vec3_sub(point, shape->centre);
    double level = vec3_length(vec3_into_axes(shape->axes, offset));
    if (level > 1 + 0.03 * LUMPS)
        return 0;
    for (int i = 0; i < FACETS; i++)
        level = MSS_MAX(level, vec3_dot(shape->facets[i], offset));
    for (int i = 0; i < LUMPS; i++)
        level += 0.03 * wave(vec3_dot(shape->lumps[i], offset) + i);
    return 1 - level;
}

static void paint_grain(const slab *planes, size_t layer, size_t row, size_t column, size_t label) {
    const grain shape = make_grain(label);
    for (size_t x = 0; x < SLAB_PLANES; x++)
        for (size_t y = 0; y < SLAB_PLANES; y++) {
            size_t at = ((layer * CELL + x) % SLAB_PLANES * planes->shape[1] + row * CELL + y) *
                            planes->shape[2] +
                        column * CELL;
            for (size_t z = 0; z < SLAB_PLANES; z++, at++) {
                const double depth = depth_in(&shape, vec3_of((double)x, (double)y, (double)z));
                if (depth > planes->depths[at]) {
                    planes->depths[at] = (float)depth;
                    planes->labels[at] = (uint32_t)label;
                }
            }
        }
}

static int label_bytes(const slab *planes) {
    return planes->count > UINT16_MAX ? 4 : 2;
}

/* Writes a plane, and clears it for the layers to come. */
static void flush_plane(FILE *file, const slab *planes, size_t x) {
    const size_t size = planes->shape[1] * planes->shape[2], first = x % SLAB_PLANES * size;
    for (size_t at = first; at < first + size; at++) {
        for (int byte = 0; byte < label_bytes(planes); byte++)
            fputc((int)(planes->labels[at] >> 8 * byte & 0xff), file);
        planes->labels[at] = 0;
        planes->depths[at] = 0;
    }
}

static void write_scan(FILE *file, const slab *planes) {
    char header[HEADER_SIZE];
    snprintf(header, sizeof header,
             "{'descr': '<u%d', 'fortran_order': False, 'shape': (%zu, %zu, %zu), }",
             label_bytes(planes), planes->shape[0], planes->shape[1], planes->shape[2]);
    fprintf(file, "\x93NUMPY\x01%c%c%c%-*s\n", 0, HEADER_SIZE - 10, 0, HEADER_SIZE - 11, header);
    size_t label = 0, written = 0;
    for (size_t layer = 0; layer < planes->cells[0]; layer++) {
        for (size_t cell = 0; cell < planes->cells[1] * planes->cells[2]; cell++)
            if (label < planes->count)
                paint_grain(planes, layer, cell / planes->cells[2], cell % planes->cells[2],
                            ++label);
        while (written < (layer + 1) * CELL)
            flush_plane(file, planes, written++);
    }
    while (written < planes->shape[0])
        flush_plane(file, planes, written++);
}

static slab make_slab(size_t count) {
    const size_t side = (size_t)MSS_MAX(1, round(cbrt((double)count)));
    slab planes = {.cells = {(count + side * side - 1) / (side * side), side, side},
                   .count = count};
    for (int a = 0; a < 3; a++)
        planes.shape[a] = planes.cells[a] * CELL + 2 * MARGIN;
    const size_t voxels = SLAB_PLANES * planes.shape[1] * planes.shape[2];
    planes.labels = calloc(voxels, sizeof *planes.labels);
    planes.depths = calloc(voxels, sizeof *planes.depths);
    return planes;
}

int main(int argc, char **argv) {
    const long count = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
    if (count < 1 || count > 1000000) {
        fputs("Usage: make-scan OUT.npy GRAINS, with 1 to 1000000 grains\n", stderr);
        return 2;
    }
    const slab planes = make_slab((size_t)count);
    FILE *file = planes.labels && planes.depths ? fopen(argv[1], "wb") : NULL;
    if (file)
        write_scan(file, &planes);
    const bool written = file && !ferror(file), closed = file && fclose(file) == 0;
    if (!written || !closed)
        perror(argv[1]);
    free(planes.labels);
    free(planes.depths);
    return !written || !closed;
}
