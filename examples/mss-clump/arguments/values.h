/* Readers of the values that only mss-clump has. */
#ifndef MSS_CLUMP_VALUES_H
#define MSS_CLUMP_VALUES_H

#include "arguments/request.h"

/* By the type at `place`: size_t, double, an enum, mss_options, the outputs, the request. */
value_reader read_shape;
value_reader read_poisson_ratio;
value_reader read_type;
value_reader read_voxel_size, read_protrusion, read_threshold, read_label;
value_reader read_field, read_labels_file;
value_reader read_folder, read_shard, read_plane, read_sweep;

#endif
