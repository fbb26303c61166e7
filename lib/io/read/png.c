/* Reads a PNG image with libpng. As with TIFF, values are taken as stored: no palette or gamma is
 * applied, and colour passes only if it is grey in all but name. */
#include "base/memory.h"
#include "io/read/volume.h"

#include <png.h>

enum { GREATEST_EXPANSION = 1032 };

typedef struct png_file {
    mss_source *source;
    mss_volume *volume;
    uint64_t position;
    uint8_t *pixels; /* With all their channels. */
    mss_status status;
} png_file;

static void on_error(png_structp png, png_const_charp message) {
    png_file *file = png_get_error_ptr(png);
    if (file->status == MSS_OK)
        file->status = MSS_FAIL(file->source->context, MSS_ERROR_FORMAT,
                                "the PNG image is damaged (%s); copy or save it again", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png, (void)message;
}

static void on_read(png_structp png, png_bytep bytes, size_t count) {
    png_file *file = png_get_io_ptr(png);
    file->status = mss_source_read(file->source, file->position, count, bytes);
    file->position += count;
    if (file->status != MSS_OK)
        png_longjmp(png, 1);
}

static mss_status take_grey(const png_file *file, size_t channels) {
    const mss_array *array = &file->volume->array;
    const size_t width = mss_type_size(array->type), colours = channels < 3 ? 1 : 3;
    for (size_t i = 0; i < array->shape[1] * array->shape[2]; i++) {
        const uint8_t *pixel = file->pixels + i * channels * width;
        if (memcmp(pixel, pixel + width, (colours - 1) * width) != 0)
            return MSS_FAIL(file->source->context, MSS_ERROR_FORMAT,
                            "the image is in colour; save it as grey values");
        memcpy((uint8_t *)file->volume->storage + i * width, pixel, width);
    }
    return MSS_OK;
}

static mss_status decode(png_structp png, png_infop info, png_file *file) {
    mss_context *context = file->source->context;
    mss_array *array = &file->volume->array;
    png_set_read_fn(png, file, on_read);
    png_read_info(png, info);
    const size_t rows = png_get_image_height(png, info);
    if ((double)png_get_rowbytes(png, info) * (double)rows >
        (double)file->source->size * GREATEST_EXPANSION)
        png_error(png, "it claims more pixels than it holds");
    png_set_packing(png);
    if (!mss_host_is_big_endian())
        png_set_swap(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    *array =
        (mss_array){.type = png_get_bit_depth(png, info) == 16 ? MSS_TYPE_UINT16 : MSS_TYPE_UINT8,
                    .shape = {1, rows, png_get_image_width(png, info)}};

    const size_t row_size = png_get_rowbytes(png, info);
    MSS_TRY(mss_check_memory(context, (double)row_size * (double)rows, "the image", "crop it"));
    MSS_TRY(mss_volume_allocate(context, file->volume));
    MSS_TRY(MSS_ALLOCATE(context, file->pixels, rows * row_size));
    for (int pass = 0; pass < passes; pass++)
        for (size_t row = 0; row < rows; row++)
            png_read_row(png, file->pixels + row * row_size, NULL);
    png_read_end(png, NULL);
    return take_grey(file, png_get_channels(png, info));
}

/* libpng reports an error by jumping back here. */
static mss_status guard(png_structp png, png_infop info, png_file *file) {
    if (setjmp(png_jmpbuf(png)))
        return file->status;
    return decode(png, info, file);
}

mss_status mss_read_png(mss_source *source, mss_volume *volume) {
    MSS_TRY(mss_volume_allow_image(source->context, volume));
    png_file file = {.source = source, .volume = volume};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &file, on_error, on_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    const mss_status status =
        info ? guard(png, info, &file)
             : MSS_FAIL(source->context, MSS_ERROR_MEMORY, "out of memory for libpng");
    png_destroy_read_struct(&png, &info, NULL);
    free(file.pixels);
    return status;
}
