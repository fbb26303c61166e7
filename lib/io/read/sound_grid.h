/* An archive's checksum finds damage. These checks keep bytes that were made up from doing harm. */
#ifndef MSS_IO_READ_SOUND_GRID_H
#define MSS_IO_READ_SOUND_GRID_H

#include "grid/grid.h"

/* Whether `size` bytes of doubles are all small enough to compute with. */
bool mss_are_lengths(const void *values, size_t size);

bool mss_grid_is_sound(mss_context *context, const mss_grid *grid);

#endif
