/* Sorts balls into the cells of their level, and searches the levels. */
#include "packing/grow/cell_list.h"

#include <string.h>

/* Balls to a cell, on average; and the most cells to a ball, where they fill little of the box. */
#define BALLS_PER_CELL 2.0
#define MOST_CELLS_PER_BALL 8.0

typedef struct mss_cell_member {
    mss_sphere ball;
    uint32_t index;
} member;

static int level_of(double radius, double largest) {
    int level = 0;
    while (level + 1 < MSS_CELL_LEVELS && (radius *= 2) < largest)
        level++;
    return level;
}

/* Returns the number of cells. A search covers any range of them, so their size is free to follow
 * the number of balls. */
static size_t shape_level(const mss_container *container, mss_cell_level *level) {
    const vec3 sides = mss_container_sides(container);
    const double count = (double)level->count;
    for (double size = mss_cube_root(BALLS_PER_CELL * container->volume / count);; size *= 1.25) {
        vec3 shape;
        for (int a = 0; a < 3; a++)
            shape.at[a] = fmax(round(sides.at[a] / size), 1);
        if (shape.x * shape.y * shape.z > MOST_CELLS_PER_BALL * count)
            continue;
        for (int a = 0; a < 3; a++) {
            level->shape[a] = (int)shape.at[a];
            level->cells_per_length.at[a] = shape.at[a] / sides.at[a];
        }
        return (size_t)(shape.x * shape.y * shape.z);
    }
}

/* What is outside the box belongs to the cells at its border. */
static int cell_along(const mss_cell_list *cells, const mss_cell_level *level, int axis,
                      double at) {
    const double cell = (at - cells->container->low.at[axis]) * level->cells_per_length.at[axis];
    return (int)MSS_CLAMP(cell, 0, level->shape[axis] - 1);
}

static size_t cell_at(const mss_cell_level *level, int x, int y, int z) {
    return level->first_cell +
           ((size_t)x * (size_t)level->shape[1] + (size_t)y) * (size_t)level->shape[2] + (size_t)z;
}

static size_t cell_of(const mss_cell_list *cells, const mss_sphere *ball, double largest) {
    const mss_cell_level *level = &cells->levels[level_of(ball->radius, largest)];
    return cell_at(level, cell_along(cells, level, 0, ball->centre[0]),
                   cell_along(cells, level, 1, ball->centre[1]),
                   cell_along(cells, level, 2, ball->centre[2]));
}

mss_status mss_cell_list_fill(mss_context *context, const mss_container *container,
                              const mss_sphere *balls, size_t count, mss_cell_list *cells) {
    cells->container = container;
    memset(cells->levels, 0, sizeof cells->levels);
    const double largest = mss_greatest_radius(balls, count);
    for (size_t i = 0; i < count; i++) {
        mss_cell_level *level = &cells->levels[level_of(balls[i].radius, largest)];
        level->count++;
        level->largest = MSS_MAX(level->largest, balls[i].radius);
    }
    size_t total = 0;
    for (mss_cell_level *level = cells->levels; level < cells->levels + MSS_CELL_LEVELS; level++) {
        level->first_cell = total;
        total += level->count ? shape_level(container, level) : 0;
    }
    MSS_TRY(MSS_RESERVE(context, cells->members, cells->member_capacity, count));
    MSS_TRY(MSS_RESERVE(context, cells->starts, cells->start_capacity, total + 1));

    memset(cells->starts, 0, (total + 1) * sizeof *cells->starts);
    for (size_t i = 0; i < count; i++)
        cells->starts[cell_of(cells, &balls[i], largest)]++;
    for (size_t cell = 0; cell < total; cell++)
        cells->starts[cell + 1] += cells->starts[cell];
    for (size_t i = count; i-- > 0;)
        cells->members[--cells->starts[cell_of(cells, &balls[i], largest)]] =
            (member){balls[i], (uint32_t)i};
    return MSS_OK;
}

void mss_cell_list_free(mss_cell_list *cells) {
    free(cells->members);
    free(cells->starts);
}

/* `self` is the index to pass over. Every member is stored, and counted only if it is near, which
 * spares the processor a branch that it cannot predict. */
static mss_status search_level(const mss_cell_list *cells, const mss_cell_level *level, vec3 centre,
                               double radius, uint32_t self, mss_near_balls *near) {
    int from[3], to[3];
    for (int a = 0; a < 3; a++) {
        from[a] = cell_along(cells, level, a, centre.at[a] - radius - level->largest);
        to[a] = cell_along(cells, level, a, centre.at[a] + radius + level->largest);
    }
    for (int x = from[0]; x <= to[0]; x++)
        for (int y = from[1]; y <= to[1]; y++) {
            const member *first = cells->members + cells->starts[cell_at(level, x, y, from[2])],
                         *end = cells->members + cells->starts[cell_at(level, x, y, to[2]) + 1];
            size_t count = near->count;
            MSS_TRY(MSS_RESERVE(NULL, near->all, near->capacity, count + (size_t)(end - first)));
            for (const member *other = first; other < end; other++) {
                const vec3 offset = vec3_sub(mss_centre(&other->ball), centre);
                const double reach = radius + other->ball.radius;
                near->all[count] = (mss_near_ball){offset, other->index};
                count += (vec3_dot(offset, offset) < reach * reach) & (other->index != self);
            }
            near->count = count;
        }
    return MSS_OK;
}

/* Searches from each periodic image of the ball that comes near enough to the box. */
static mss_status search_images(const mss_cell_list *cells, const mss_cell_level *level,
                                const mss_sphere *ball, uint32_t index, mss_near_balls *near) {
    const vec3 sides = cells->container->high;
    const double reach = ball->radius + level->largest;
    int from[3] = {0}, to[3] = {0};
    for (int a = 0; a < 3 && cells->container->kind == MSS_PERIODIC_BOX; a++) {
        while (ball->centre[a] + reach + (from[a] - 1) * sides.at[a] > 0)
            from[a]--;
        while (ball->centre[a] - reach + to[a] * sides.at[a] < 0)
            to[a]++;
    }
    for (int x = from[0]; x <= to[0]; x++)
        for (int y = from[1]; y <= to[1]; y++)
            for (int z = from[2]; z <= to[2]; z++) {
                const vec3 shift = vec3_of(x * sides.x, y * sides.y, z * sides.z);
                MSS_TRY(search_level(cells, level, vec3_add(mss_centre(ball), shift), ball->radius,
                                     x || y || z ? MSS_NO_INDEX : index, near));
            }
    return MSS_OK;
}

mss_status mss_cell_list_find(const mss_cell_list *cells, const mss_sphere *balls, size_t index,
                              mss_near_balls *near) {
    near->count = 0;
    for (int level = 0; level < MSS_CELL_LEVELS; level++)
        if (cells->levels[level].count)
            MSS_TRY(
                search_images(cells, &cells->levels[level], &balls[index], (uint32_t)index, near));
    return MSS_OK;
}
