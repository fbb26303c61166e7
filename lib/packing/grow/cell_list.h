/* Which balls of a container are near a ball: a hierarchical grid, with a level for each octave of
 * size (Ogarko and Luding, Comput. Phys. Commun. 183, 931-936, 2012). */
#ifndef MSS_PACKING_GROW_CELL_LIST_H
#define MSS_PACKING_GROW_CELL_LIST_H

#include "packing/grow/container.h"

enum { MSS_CELL_LEVELS = 12 };

typedef struct mss_cell_level {
    size_t count;
    double largest; /* Radius. */
    int shape[3];
    vec3 cells_per_length;
    size_t first_cell;
} mss_cell_level;

/* Start from a zeroed one. It may be filled again and again. */
typedef struct mss_cell_list {
    const mss_container *container;
    mss_cell_level levels[MSS_CELL_LEVELS];
    struct mss_cell_member *members;
    uint32_t *starts; /* Cell c has the members from starts[c] up to starts[c + 1]. */
    size_t member_capacity, start_capacity;
} mss_cell_list;

/* In a periodic box, the centres must be inside. */
mss_status mss_cell_list_fill(mss_context *context, const mss_container *container,
                              const mss_sphere *balls, size_t count, mss_cell_list *cells);
void mss_cell_list_free(mss_cell_list *cells);

/* A ball, or one of its periodic images. */
typedef struct mss_near_ball {
    vec3 offset; /* From the centre that was asked about to its own. */
    uint32_t index;
} mss_near_ball;

/* Start from a zeroed one, and release it with free(near->all). */
typedef struct mss_near_balls {
    mss_near_ball *all;
    size_t count, capacity;
} mss_near_balls;

/* Finds what overlaps ball `index`, of the list that was filled in, its own images too. It may run
 * in a parallel task, and so leaves no message. */
mss_status mss_cell_list_find(const mss_cell_list *cells, const mss_sphere *balls, size_t index,
                              mss_near_balls *near);

#endif
