/* One maker for each kind of fault. */
#include "faults.h"

#include "base/random.h"

static void add_grains(soup *faulty, soup *clean) {
    soup_add_grain(faulty, 3, 5);
    soup_add_grain(clean, 3, 5);
}

static void add_block(soup *shape, double x, double y, double z, double sx, double sy, double sz) {
    soup_add_box(shape, vec3_of(x, y, z), vec3_of(x + sx, y + sy, z + sz));
}

/* Triangles 0 and 1 are the face x = 0, and 2 and 3 the face x = 3. */
static void add_blocks(soup *faulty, soup *clean) {
    add_block(faulty, 0, 0, 0, 3, 2, 1);
    add_block(clean, 0, 0, 0, 3, 2, 1);
}

static void add_copy(soup *shape, size_t triangle) {
    const vec3 *at = shape->corners + 3 * triangle;
    soup_add_triangle(shape, at[1], at[2], at[0]);
}

static void flip_at_random(soup *shape) {
    uint64_t seed = 9;
    for (size_t t = 0; t < shape->count / 3; t++)
        soup_flip(shape, t, t + mss_random_bits(&seed) % 2);
}

/* A ball of negative radius faces in. */
static void add_geode(soup *shape) {
    soup_add_grain(shape, 3, 5);
    soup_add_ball(shape, vec3_of(0, 0, 0), -0.5, 3);
    soup_add_ball(shape, vec3_of(0.1, 0, 0), 0.2, 2);
}

static void inside_out(soup *faulty, soup *clean) {
    add_geode(faulty), add_geode(clean);
    soup_flip(faulty, 0, faulty->count / 3);
}

static void one_of_two_inside_out(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    add_block(faulty, 3, 0, 0, 1, 1, 1), add_block(clean, 3, 0, 0, 1, 1, 1);
    soup_flip(faulty, faulty->count / 3 - 12, faulty->count / 3);
}

static void mixed_winding(soup *faulty, soup *clean) {
    add_geode(faulty), add_geode(clean);
    flip_at_random(faulty);
}

static void some_doubled(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    for (size_t t = 0; t < 90; t++)
        add_copy(faulty, t * t % 300);
    soup_flip(faulty, 340, 390);
}

static void all_doubled(soup *faulty, soup *clean) {
    add_geode(faulty), add_geode(faulty), add_geode(clean);
}

static void two_sided(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    soup_add_grain(faulty, 3, 5);
    soup_flip(faulty, 300, 600);
}

static void degenerate(soup *faulty, soup *clean) {
    add_blocks(faulty, clean);
    soup_add_triangle(faulty, vec3_of(0, 0, 0), vec3_of(0, 0, 0), vec3_of(3, 2, 1));
    soup_add_triangle(faulty, vec3_of(9, 9, 9), vec3_of(9, 9, 9), vec3_of(9, 9, 9));
    soup_add_triangle(faulty, vec3_of(0, 0, 0), vec3_of(1, 0, 0), vec3_of(3, 0, 0));
    soup_add_triangle(faulty, vec3_of(1, 1, 0.2), vec3_of(1, 1, 0.4), vec3_of(1, 1, 0.8));
}

static void jitter(soup *shape, double amount) {
    uint64_t seed = 4;
    for (size_t i = 0; i < shape->count; i++)
        for (int a = 0; a < 3; a++)
            shape->corners[i].at[a] += mss_random_between(&seed, -amount, amount);
}

static void fine_seams(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    jitter(faulty, 1e-7);
}

static void coarse_seams(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    jitter(faulty, 2e-4);
    flip_at_random(faulty);
}

/* Each triangle of a block becomes a fan with its own number of blades. */
static void junctions(soup *faulty, soup *clean) {
    add_block(clean, 0, 0, 0, 3, 2, 1);
    for (int t = 0; t < 12; t++) {
        const vec3 *at = clean->corners + 3 * t;
        const vec3 from = at[t % 3], side = vec3_sub(at[(t + 1) % 3], from);
        for (int i = 0; i <= t; i++)
            soup_add_triangle(faulty, vec3_along(from, side, i / (t + 1.0)),
                              vec3_along(from, side, (i + 1) / (t + 1.0)), at[(t + 2) % 3]);
    }
}

static void small_holes(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    for (int t = 290; t > 30; t -= 37)
        soup_remove(faulty, t, t + 1);
}

static void open_ends(soup *faulty, soup *clean) {
    add_blocks(faulty, clean);
    soup_remove(faulty, 0, 4);
}

/* A prism over a crescent, whose middle lies outside it. */
static void add_crescent(soup *shape, int steps, bool has_lid) {
    vec3 outline[2][2];
    for (int i = 0; i < steps; i++) {
        for (int k = 0; k < 4; k++) {
            const int step = i + k / 2;
            const double y = 2.0 * step / steps - 1;
            outline[k / 2][k % 2] = vec3_of((k % 2 ? 2 : 1.7) * (1 - y * y), y, 0);
        }
        const vec3 ring[4] = {outline[0][0], outline[0][1], outline[1][1], outline[1][0]};
        const vec3 up = vec3_of(0, 0, 1);
        for (int k = 1; k < 4; k += 2) {
            const vec3 a = ring[k], b = ring[(k + 1) % 4], c = ring[k - 1];
            soup_add_triangle(shape, a, b, vec3_add(b, up));
            soup_add_triangle(shape, a, vec3_add(b, up), vec3_add(a, up));
            if (vec3_distance(a, c) == 0)
                continue;
            soup_add_triangle(shape, a, c, b);
            if (has_lid)
                soup_add_triangle(shape, vec3_add(a, up), vec3_add(b, up), vec3_add(c, up));
        }
    }
}

static void concave_hole(soup *faulty, soup *clean) {
    add_crescent(faulty, 12, false), add_crescent(clean, 12, true);
}

static void long_concave_hole(soup *faulty, soup *clean) {
    add_crescent(faulty, 50, false), add_crescent(clean, 50, true);
}

static void stray_sheets(soup *faulty, soup *clean) {
    add_blocks(faulty, clean);
    soup_add_triangle(faulty, vec3_of(-9, -9, 0.5), vec3_of(19, -9, 0.5), vec3_of(0, 19, 0.5));
    soup_add_triangle(faulty, vec3_of(5, 0, 0), vec3_of(6, 0, 0), vec3_of(5, 1, 0));
    soup_add_triangle(faulty, vec3_of(6, 0, 0), vec3_of(5, 0, 0), vec3_of(5, 0, 1));
}

static void fins_and_a_hole(soup *faulty, soup *clean) {
    add_grains(faulty, clean);
    soup_add_triangle(faulty, clean->corners[0], clean->corners[1], vec3_of(-9, 0, 0));
    soup_add_triangle(faulty, clean->corners[300], clean->corners[301], vec3_of(0, 0, 0));
    soup_remove(faulty, 200, 201);
}

static void add_halves(soup *faulty, soup *clean) {
    add_block(faulty, 0, 0, 0, 1, 2, 1), add_block(faulty, 1, 0, 0, 2, 2, 1);
    add_block(clean, 0, 0, 0, 3, 2, 1);
}

static void inner_wall(soup *faulty, soup *clean) {
    add_halves(faulty, clean);
    soup_remove(faulty, 2, 4);
}

static void halves_of_mixed_winding(soup *faulty, soup *clean) {
    add_halves(faulty, clean);
    flip_at_random(faulty);
}

static void halves_with_crossed_diagonals(soup *faulty, soup *clean) {
    add_halves(faulty, clean);
    for (size_t i = 0; i < 36; i++)
        faulty->corners[i].y = 2 - faulty->corners[i].y;
    soup_flip(faulty, 0, 12);
}

static void crossed_halves_of_mixed_winding(soup *faulty, soup *clean) {
    halves_with_crossed_diagonals(faulty, clean);
    flip_at_random(faulty);
}

static void one_crossed_half_inside_out(soup *faulty, soup *clean) {
    halves_with_crossed_diagonals(faulty, clean);
    soup_flip(faulty, 0, 12);
}

static void stacked_cubes(soup *faulty, soup *clean) {
    for (int x = 0; x < 3; x++)
        for (int y = 0; y < 3; y++)
            for (int z = 0; z < 2; z++)
                add_block(faulty, x, y, z, 1, 1, 1);
    add_block(clean, 0, 0, 0, 3, 3, 2);
}

static void brickwork(soup *faulty, soup *clean) {
    add_block(faulty, 0, 0, 0, 1, 1, 1), add_block(faulty, 1, 0, 0, 2, 1, 1);
    add_block(faulty, 0, 1, 0, 2, 1, 1), add_block(faulty, 2, 1, 0, 1, 1, 1);
    add_block(clean, 0, 0, 0, 3, 2, 1);
}

static void coplanar_overlap(soup *faulty, soup *clean) {
    add_block(faulty, 0, 0, 0, 2, 2, 1), add_block(faulty, 1.25, 0, 0, 1.75, 2, 1);
    add_block(clean, 0, 0, 0, 3, 2, 1);
}

static void shared_outer_face(soup *faulty, soup *clean) {
    add_blocks(faulty, clean);
    add_block(faulty, 0, 0, 0, 1, 2, 1);
}

static void buried_shell(soup *faulty, soup *clean) {
    add_geode(faulty), add_geode(clean);
    soup_add_ball(faulty, vec3_of(0.1, 0, 0), 0.1, 2);
    soup_add_ball(faulty, vec3_of(0, 0.6, 0), 0.05, 2);
}

static void cavity_across_two_shells(soup *faulty, soup *clean) {
    add_halves(faulty, clean);
    soup_add_ball(faulty, vec3_of(1.03, 1, 0.5), -0.3, 3);
    soup_add_ball(clean, vec3_of(1.03, 1, 0.5), -0.3, 3);
}

const fault faults[] = {
    {inside_out, "inside out", 0},
    {one_of_two_inside_out, "inside out: turned 1 shell", 0},
    {mixed_winding, "winding was mixed", 0},
    {some_doubled, "90 doubled", 0},
    {all_doubled, "doubled", 0},
    {two_sided, "300 doubled", 0},
    {degenerate, "degenerate", 0},
    {fine_seams, "seams", 0},
    {coarse_seams, "seams", 2e-3},
    {junctions, "T-junctions", 0},
    {small_holes, "capped 8 holes", 0},
    {open_ends, "the solid is a guess", 0},
    {concave_hole, "capped 1 hole,", 0},
    {long_concave_hole, "capped 1 hole,", 2e-4},
    {stray_sheets, "3 triangles of stray sheets", 0},
    {fins_and_a_hole, "2 triangles of fins", 0},
    {inner_wall, "inner walls", 0},
    {add_halves, "face to face", 0},
    {halves_of_mixed_winding, "face to face", 0},
    {halves_with_crossed_diagonals, "non-manifold", 0},
    {crossed_halves_of_mixed_winding, "winding was mixed", 0},
    {one_crossed_half_inside_out, "winding", 0},
    {stacked_cubes, "face to face", 0},
    {brickwork, "union", 0},
    {coplanar_overlap, "union", 0},
    {shared_outer_face, "union", 0},
    {buried_shell, "union", 0},
    {cavity_across_two_shells, "face to face", 0},
};
const int fault_count = sizeof faults / sizeof *faults;
