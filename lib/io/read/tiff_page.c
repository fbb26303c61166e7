/* Checks and decodes one page of a TIFF file. Values are taken as stored: no palette is applied and
 * white-is-zero is not inverted, since both only say how to show a mask or labels. */
#include "base/memory.h"
#include "base/vector.h"
#include "grid/array.h"
#include "io/read/tiff_file.h"

static uint16_t short_tag(TIFF *tiff, uint32_t tag) {
    uint16_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static uint32_t long_tag(TIFF *tiff, uint32_t tag) {
    uint32_t value = 0;
    TIFFGetFieldDefaulted(tiff, tag, &value);
    return value;
}

static bool find_type(uint16_t format, uint16_t bits, mss_type *type) {
    const bool is_unsigned = format == SAMPLEFORMAT_UINT || format == SAMPLEFORMAT_VOID;
    if (is_unsigned && (bits == 1 || bits == 2 || bits == 4))
        bits = 8;
    for (int t = 0; t <= MSS_TYPE_FLOAT64; t++) {
        const char initial = *mss_type_name(*type = (mss_type)t);
        if (8 * mss_type_size(*type) == bits &&
            (initial == 'u' ? is_unsigned
                            : format == (initial == 'i' ? SAMPLEFORMAT_INT : SAMPLEFORMAT_IEEEFP)))
            return true;
    }
    return false;
}

/* The most that a byte of the file can decode to. Other schemes have no useful bound. */
static double greatest_expansion(uint16_t compression) {
    switch (compression) {
    case COMPRESSION_NONE:
        return 1;
    case COMPRESSION_PACKBITS:
        return 64;
    case COMPRESSION_ADOBE_DEFLATE:
    case COMPRESSION_DEFLATE:
        return 1032;
    case COMPRESSION_LZW:
        return 4096;
    default:
        return 0x1p40;
    }
}

static mss_status check_data(mss_tiff_file *file, const mss_tiff_layout *layout) {
    TIFF *tiff = file->tiff;
    const uint64_t size = file->source->size;
    const uint32_t chunks = TIFFIsTiled(tiff) ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff);
    double stored = 0;
    bool within = true;
    for (uint32_t i = 0; within && i < chunks; i++) {
        const uint64_t offset = TIFFGetStrileOffset(tiff, i),
                       count = TIFFGetStrileByteCount(tiff, i);
        within = count && offset <= size && count <= size - offset;
        stored += (double)count;
    }
    const double needed =
        (double)layout->width * layout->height * layout->samples * layout->bits / 8;
    if (!within || needed > stored * greatest_expansion(layout->compression))
        return MSS_FAIL(file->source->context, MSS_ERROR_FORMAT,
                        "page %zu claims %lu x %lu pixels, more than the file holds; it is "
                        "truncated, so copy or save it again",
                        file->page, (unsigned long)layout->width, (unsigned long)layout->height);
    return mss_tiff_check(file, true);
}

static mss_status fail_colour(const mss_tiff_file *file) {
    return MSS_FAIL(file->source->context, MSS_ERROR_FORMAT,
                    "page %zu is in colour or has several channels; save a stack of grey values",
                    file->page);
}

mss_status mss_tiff_describe_page(mss_tiff_file *file, mss_tiff_layout *layout) {
    TIFF *tiff = file->tiff;
    mss_context *context = file->source->context;
    const uint32_t width = long_tag(tiff, TIFFTAG_IMAGEWIDTH);
    const uint32_t height = long_tag(tiff, TIFFTAG_IMAGELENGTH);
    const uint32_t strip_height = long_tag(tiff, TIFFTAG_ROWSPERSTRIP);
    const uint16_t samples = short_tag(tiff, TIFFTAG_SAMPLESPERPIXEL);
    const uint16_t photometric = short_tag(tiff, TIFFTAG_PHOTOMETRIC);
    *layout = (mss_tiff_layout){
        .width = width,
        .height = height,
        .chunk_width = TIFFIsTiled(tiff) ? long_tag(tiff, TIFFTAG_TILEWIDTH) : width,
        .chunk_height =
            TIFFIsTiled(tiff) ? long_tag(tiff, TIFFTAG_TILELENGTH) : MSS_MIN(strip_height, height),
        .bits = short_tag(tiff, TIFFTAG_BITSPERSAMPLE),
        .samples = samples,
        .colours = photometric == PHOTOMETRIC_RGB ? MSS_MIN(samples, 3) : samples,
        .compression = short_tag(tiff, TIFFTAG_COMPRESSION)};
    MSS_TRY(mss_tiff_check(file, width && height && layout->chunk_width && layout->chunk_height &&
                                     samples));
    if (photometric > PHOTOMETRIC_MASK ||
        (samples > 1 &&
         (layout->bits < 8 || short_tag(tiff, TIFFTAG_PLANARCONFIG) != PLANARCONFIG_CONTIG)))
        return fail_colour(file);
    if (!find_type(short_tag(tiff, TIFFTAG_SAMPLEFORMAT), layout->bits, &layout->type) ||
        long_tag(tiff, TIFFTAG_IMAGEDEPTH) > 1)
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "page %zu has an unusual kind of %d-bit pixel; save flat pages of 8, 16 "
                        "or 32 bits",
                        file->page, layout->bits);
    if (!TIFFIsCODECConfigured(layout->compression))
        return MSS_FAIL(context, MSS_ERROR_UNSUPPORTED,
                        "page %zu uses compression scheme %d, which this libtiff lacks; save the "
                        "stack with LZW, Deflate or none",
                        file->page, layout->compression);
    return check_data(file, layout);
}

/* Copies a row of a chunk as one value a pixel. Colour passes only if it is grey in all but name.
 */
static bool unpack_row(const mss_tiff_layout *layout, const uint8_t *from, size_t count,
                       uint8_t *to) {
    const size_t bits = layout->bits, size = bits / 8;
    if (bits < 8) {
        for (size_t i = 0; i < count; i++)
            to[i] = from[i * bits / 8] >> (8 - bits - i * bits % 8) & ((1 << bits) - 1);
    } else if (layout->samples == 1) {
        memcpy(to, from, count * size);
    } else {
        for (size_t i = 0; i < count; i++, from += layout->samples * size) {
            if (memcmp(from, from + size, (layout->colours - 1U) * size) != 0)
                return false;
            memcpy(to + i * size, from, size);
        }
    }
    return true;
}

static size_t chunk_row_size(const mss_tiff_layout *layout) {
    return (size_t)(((uint64_t)layout->chunk_width * layout->samples * layout->bits + 7) / 8);
}

/* Without `scratch`, chunks are decoded in place. */
static mss_status read_chunks(mss_tiff_file *file, const mss_tiff_layout *layout, uint8_t *scratch,
                              uint8_t *pixels) {
    const size_t row_size = chunk_row_size(layout), pixel_size = mss_type_size(layout->type);
    const bool tiled = TIFFIsTiled(file->tiff);
    uint32_t chunk = 0;
    for (uint64_t top = 0; top < layout->height; top += layout->chunk_height)
        for (uint64_t left = 0; left < layout->width; left += layout->chunk_width) {
            const size_t rows = (size_t)MSS_MIN(layout->chunk_height, layout->height - top);
            const size_t columns = (size_t)MSS_MIN(layout->chunk_width, layout->width - left);
            const tmsize_t size = (tmsize_t)(row_size * (tiled ? layout->chunk_height : rows));
            uint8_t *corner = pixels + (top * layout->width + left) * pixel_size;
            const tmsize_t decoded = (tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                file->tiff, chunk++, scratch ? scratch : corner, size);
            MSS_TRY(mss_tiff_check(file, decoded == size));
            for (size_t row = 0; scratch && row < rows; row++)
                if (!unpack_row(layout, scratch + row * row_size, columns,
                                corner + row * layout->width * pixel_size))
                    return fail_colour(file);
        }
    return MSS_OK;
}

mss_status mss_tiff_read_page(mss_tiff_file *file, const mss_tiff_layout *layout, uint8_t *pixels) {
    mss_context *context = file->source->context;
    uint8_t *scratch = NULL;
    if (TIFFIsTiled(file->tiff) || layout->bits < 8 || layout->samples > 1) {
        const double size =
            (double)layout->chunk_width * layout->chunk_height * layout->samples * layout->bits / 8;
        MSS_TRY(mss_check_memory(context, size + layout->chunk_height, "a tile or strip",
                                 "save the file with smaller ones"));
        MSS_TRY(MSS_ALLOCATE(context, scratch, chunk_row_size(layout) * layout->chunk_height));
    }
    const mss_status status = read_chunks(file, layout, scratch, pixels);
    free(scratch);
    return status;
}
