/* Writes the benchmark's shapes as binary STL, with 12 * DETAIL^2 triangles to a round one:
 *
 *     make-shape OUT.stl grain|porous|ball|box|plate DETAIL [SEED] */
#include "base/random.h"
#include "support/shapes.h"

#include <stdlib.h>
#include <string.h>

/* Round voids on a shaken lattice, all well inside the grain. */
static void add_pores(soup *shape, uint64_t seed) {
    for (int i = 0; i < 7 * 7 * 7; i++) {
        const int place[3] = {i / 49 - 3, i / 7 % 7 - 3, i % 7 - 3};
        vec3 centre;
        for (int a = 0; a < 3; a++)
            centre.at[a] = 0.22 * place[a] + mss_random_between(&seed, -0.03, 0.03);
        if (vec3_length(centre) > 0.65)
            continue;
        const size_t first = shape->count;
        soup_add_ball(shape, centre, mss_random_between(&seed, 0.03, 0.075), 3);
        for (size_t corner = first; corner < shape->count; corner += 3) {
            const vec3 swapped = shape->corners[corner];
            shape->corners[corner] = shape->corners[corner + 1];
            shape->corners[corner + 1] = swapped;
        }
    }
}

static void put_word(FILE *file, uint32_t word, int bytes) {
    for (int i = 0; i < bytes; i++)
        fputc((int)(word >> 8 * i & 0xff), file);
}

static void write_stl(FILE *file, const soup *shape) {
    fprintf(file, "%-80s", "libmss benchmark shape");
    put_word(file, (uint32_t)(shape->count / 3), 4);
    for (size_t corner = 0; corner < shape->count; corner += 3) {
        for (int i = -3; i < 9; i++) {
            const union {
                float value;
                uint32_t bits;
            } number = {i < 0 ? 0 : (float)shape->corners[corner + (size_t)i / 3].at[i % 3]};
            put_word(file, number.bits, 4);
        }
        put_word(file, 0, 2);
    }
}

int main(int count, char **arguments) {
    const char *kind = count > 3 ? arguments[2] : "";
    const int detail = count > 3 ? (int)strtol(arguments[3], NULL, 10) : 0;
    const uint64_t seed = count > 4 ? strtoull(arguments[4], NULL, 10) : 1;
    const vec3 origin = {{0, 0, 0}};
    soup shape = {0};
    if (strcmp(kind, "grain") == 0 || strcmp(kind, "porous") == 0)
        soup_add_grain(&shape, seed, detail);
    if (strcmp(kind, "porous") == 0)
        add_pores(&shape, seed);
    if (strcmp(kind, "ball") == 0)
        soup_add_ball(&shape, origin, 1, detail);
    if (strcmp(kind, "box") == 0)
        soup_add_box(&shape, origin, vec3_of(30, 20, 10));
    if (strcmp(kind, "plate") == 0)
        soup_add_box(&shape, origin, vec3_of(30, 30, 1));

    FILE *file = shape.count ? fopen(arguments[1], "wb") : NULL;
    if (file)
        write_stl(file, &shape);
    free(shape.corners);
    if (file && fclose(file) == 0)
        return EXIT_SUCCESS;
    fputs("usage: make-shape OUT.stl grain|porous|ball|box|plate DETAIL [SEED]\n", stderr);
    return EXIT_FAILURE;
}
