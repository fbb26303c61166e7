/* Writes an angular, chipped grain as a binary STL: sample-grain OUT.stl [SEED]
 *
 * The grain is a block that fracture planes have cut, with shell-shaped chips out of its edges and
 * a rough skin. All of it can be seen from its centre, so it is a radius in each direction. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PLANES = 18, CHIPS = 9, RIPPLES = 24, CELLS = 40, TRIANGLES = 6 * 2 * CELLS * CELLS };

typedef struct point {
    double x, y, z;
} point;

typedef struct grain {
    point planes[PLANES];   /* Each normal over its plane's distance from the centre. */
    point chips[CHIPS];     /* The centres of balls that are taken away. */
    point ripples[RIPPLES]; /* Wave vectors. */
} grain;

static const double chip_radius = 0.75;
static const point half_sides = {14, 10, 7.5}; /* Millimetres, like a piece of gravel. */

static double dot(point a, point b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static point scaled(point a, double factor) {
    return (point){a.x * factor, a.y * factor, a.z * factor};
}

static point unit(point a) {
    return scaled(a, 1 / sqrt(dot(a, a)));
}

static double random_between(uint64_t *state, double low, double high) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return low + (high - low) * (double)(*state >> 11) * 0x1p-53;
}

/* Direction `index` of `count` that spread over the sphere, shaken. */
static point spread_direction(uint64_t *state, int index, int count) {
    const double z = 1 - (2 * index + random_between(state, 0.3, 1.7)) / count;
    const double angle = 2.4 * index + random_between(state, -0.55, 0.55);
    return (point){sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
}

static double block_radius(const grain *shape, point direction) {
    double inverse = 1 / 1.5;
    for (int i = 0; i < PLANES; i++)
        inverse = fmax(inverse, dot(shape->planes[i], direction));
    return 1 / inverse;
}

static grain make_grain(uint64_t state) {
    grain shape;
    for (int i = 0; i < PLANES; i++) {
        const point normal = spread_direction(&state, i, PLANES);
        shape.planes[i] = scaled(normal, 1 / random_between(&state, 0.68, 1.1));
    }
    for (int i = 0; i < CHIPS; i++) {
        const point direction = spread_direction(&state, i, CHIPS);
        const double radius = block_radius(&shape, direction);
        const double depth = radius * random_between(&state, 0.04, 0.17);
        shape.chips[i] = scaled(direction, radius + chip_radius - depth);
    }
    for (int i = 0; i < RIPPLES; i++) {
        const point direction = spread_direction(&state, i, RIPPLES);
        shape.ripples[i] = scaled(direction, random_between(&state, 4, 26));
    }
    return shape;
}

static point surface_point(const grain *shape, point direction) {
    double radius = block_radius(shape, direction);
    for (int i = 0; i < CHIPS; i++) {
        const point centre = shape->chips[i];
        const double along = dot(centre, direction);
        const double square = chip_radius * chip_radius - dot(centre, centre) + along * along;
        if (along > 0 && square > 0)
            radius = fmin(radius, along - sqrt(square));
    }
    double roughness = 0;
    for (int i = 0; i < RIPPLES; i++) {
        const point wave = shape->ripples[i];
        roughness += 0.018 * sin(radius * dot(wave, direction) + i) / sqrt(dot(wave, wave));
    }
    const point at = scaled(direction, radius + roughness);
    return (point){at.x * half_sides.x, at.y * half_sides.y, at.z * half_sides.z};
}

/* Corner (u, v) of the lattice on one face of a cube. Faces that meet give the same directions. */
static point lattice_direction(int face, int u, int v) {
    const double sign = face < 3 ? 1 : -1;
    double at[3];
    at[face % 3] = sign * CELLS;
    at[(face + 1) % 3] = sign * (2 * u - CELLS);
    at[(face + 2) % 3] = 2 * v - CELLS;
    return unit((point){at[0], at[1], at[2]});
}

static void put_word(FILE *file, uint32_t word, int bytes) {
    for (int i = 0; i < bytes; i++)
        fputc((int)(word >> 8 * i & 0xff), file);
}

static void put_point(FILE *file, point at) {
    const float values[3] = {(float)at.x, (float)at.y, (float)at.z};
    uint32_t words[3];
    memcpy(words, values, sizeof words);
    for (int i = 0; i < 3; i++)
        put_word(file, words[i], 4);
}

static void put_triangle(FILE *file, point a, point b, point c) {
    const point u = {b.x - a.x, b.y - a.y, b.z - a.z}, v = {c.x - a.x, c.y - a.y, c.z - a.z};
    put_point(file,
              unit((point){u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x}));
    put_point(file, a);
    put_point(file, b);
    put_point(file, c);
    put_word(file, 0, 2);
}

static void put_grain(FILE *file, const grain *shape) {
    fprintf(file, "%-80s", "A sample grain by libmss");
    put_word(file, TRIANGLES, 4);
    for (int cell = 0; cell < TRIANGLES / 2; cell++) {
        const int face = cell / (CELLS * CELLS), u = cell / CELLS % CELLS, v = cell % CELLS;
        point corners[4];
        for (int i = 0; i < 4; i++)
            corners[i] = surface_point(shape, lattice_direction(face, u + i % 2, v + i / 2));
        put_triangle(file, corners[0], corners[1], corners[3]);
        put_triangle(file, corners[0], corners[3], corners[2]);
    }
}

int main(int argc, char **argv) {
    char *end = NULL;
    const uint64_t seed = argc == 3 ? strtoull(argv[2], &end, 10) : 1;
    if (argc < 2 || argc > 3 || argv[1][0] == '-' || (end && (*end || end == argv[2]))) {
        fputs("Usage: sample-grain OUT.stl [SEED]\n", stderr);
        return 2;
    }
    const grain shape = make_grain(seed);
    FILE *file = fopen(argv[1], "wb");
    if (file) {
        put_grain(file, &shape);
        const int failed = ferror(file);
        if (fclose(file) == 0 && !failed)
            return 0;
    }
    perror(argv[1]);
    return 1;
}
