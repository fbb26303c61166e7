/* Starts a NumPy array, and writes a scan's labels as one. */
#include "io/write/npy.h"

#include "grid/scan.h"

enum { HEADER_SIZE = 128, PREFIX_SIZE = 10, PLANES_AT_ONCE = 8 };

void mss_put_npy_header(mss_output *output, const char *type, const size_t shape[3], bool planar) {
    char first[24] = "", header[HEADER_SIZE + sizeof first];
    if (!planar)
        snprintf(first, sizeof first, "%zu, ", shape[0]);
    snprintf(header, sizeof header,
             "{'descr': '%.3s', 'fortran_order': False, 'shape': (%s%zu, %zu), }", type, first,
             shape[1], shape[2]);
    mss_put(output, "\x93NUMPY\1\0", 8);
    mss_put_little_endian(output, HEADER_SIZE - PREFIX_SIZE, 2);
    mss_print(output, "%-*s\n", HEADER_SIZE - PREFIX_SIZE - 1, header);
}

/* In the order of the input's indices, so that the same options read the labels back. */
static mss_array as_given(const mss_scan *scan, const mss_array *labels) {
    mss_array array = *labels;
    const int first = scan->options.planar != 0;
    if (scan->options.axes == MSS_AXES_ZYX) {
        array.shape[first] = labels->shape[2], array.shape[2] = labels->shape[first];
        array.strides[first] = labels->strides[2], array.strides[2] = labels->strides[first];
    }
    return array;
}

static mss_status put_rows(mss_output *output, mss_array array, int size, int64_t *row) {
    for (size_t x = 0; x < array.shape[0]; x++)
        for (size_t y = 0; y < array.shape[1]; y++) {
            MSS_TRY(mss_array_read_labels(output->context, &array, (size_t[]){x, y, 0}, 2,
                                          array.shape[2], row));
            uint8_t *end = (uint8_t *)row;
            for (size_t z = 0; z < array.shape[2]; z++) {
                const uint64_t label = (uint64_t)row[z];
                for (int byte = 0; byte < size; byte++)
                    *end++ = (uint8_t)(label >> 8 * byte);
            }
            mss_put(output, row, array.shape[2] * (size_t)size);
        }
    return MSS_OK;
}

static mss_status put_labels(mss_output *output, const mss_scan *scan, int64_t *row) {
    const int64_t least = scan->grains[0].label, greatest = scan->grains[scan->count - 1].label;
    const int size = least < 0 || greatest > UINT32_MAX ? 8 : greatest > UINT16_MAX ? 4 : 2;
    mss_put_npy_header(output,
                       size == 8   ? "<i8"
                       : size == 4 ? "<u4"
                                   : "<u2",
                       as_given(scan, &scan->array).shape, scan->options.planar);
    const int outer = scan->options.axes == MSS_AXES_ZYX && !scan->options.planar ? 2 : 0;
    const size_t length = scan->array.shape[outer];
    mss_voxel_box box = mss_whole_region(&scan->array).box;
    mss_status status = MSS_OK;
    for (; box.low[outer] < length && status == MSS_OK && output->status == MSS_OK;
         box.low[outer] += PLANES_AT_ONCE) {
        MSS_TRY(mss_progress(output->context, "writing", (double)box.low[outer] / (double)length));
        box.high[outer] = MSS_MIN(box.low[outer] + PLANES_AT_ONCE, length);
        mss_array labels;
        void *storage;
        MSS_TRY(mss_scan_labels_in(output->context, scan, &box, &labels, &storage));
        status = put_rows(output, as_given(scan, &labels), size, row);
        free(storage);
    }
    return status;
}

mss_status mss_scan_write_labels(mss_context *context, const mss_scan *scan, const char *path) {
    MSS_REQUIRE(context, scan);
    MSS_REQUIRE(context, path);
    int64_t *row;
    MSS_TRY(MSS_ALLOCATE(context, row, as_given(scan, &scan->array).shape[2]));
    mss_output output = mss_output_to_path(context, path);
    const mss_status status = mss_output_close(&output, put_labels(&output, scan, row));
    free(row);
    return status;
}
