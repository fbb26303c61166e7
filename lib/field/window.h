/* The exact distance transform of a mask, for some of its planes at a time. */
#ifndef MSS_FIELD_WINDOW_H
#define MSS_FIELD_WINDOW_H

#include "field/distances.h"

/* Start with `mss_distance_window window = {.mask = mask};`, and release its `distances`. */
typedef struct mss_distance_window {
    const mss_mask *mask;
    mss_distances distances; /* Their plane 0 is the mask's `first_plane`. */
    int first_plane;
    mss_stretch exact; /* The mask's planes that can be read. */
    int margin;        /* How many more were needed on either side. */
} mss_distance_window;

/* Makes sure that some planes are among the exact ones. */
mss_status mss_window_move(mss_context *context, mss_distance_window *window, mss_stretch planes);

static inline uint32_t mss_window_squared(const mss_distance_window *window, int x, int y, int z) {
    return mss_squared_distance(&window->distances, x - window->first_plane, y, z);
}

#endif
