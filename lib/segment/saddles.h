/* The saddles between basins whose labels are in runs. */
#ifndef MSS_SEGMENT_SADDLES_H
#define MSS_SEGMENT_SADDLES_H

#include "base/hash_table.h"
#include "field/window.h"
#include "segment/basins.h"

/* Notes those along row (x, y), and between it and the rows before it along x and y, in a table
 * from two labels to the height between them. It may run in a parallel task. */
mss_status mss_find_saddles(const mss_distance_window *window, const mss_label_runs *labels, int x,
                            int y, mss_key_table *saddles);

/* Moves them from such a table to the basins' list. */
mss_status mss_gather_saddles(mss_context *context, mss_key_table *table, mss_basins *basins);

#endif
