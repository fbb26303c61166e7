/* Stacks images of one slice each into a volume, as the pages of a TIFF file are stacked. */
#include "io/read/folder.h"
#include "io/read/volume.h"

/* The last number in a file's name, or -1. */
static int64_t slice_number(const char *path) {
    const char *end = path + strlen(path);
    while (end > path && !mss_is_digit(end[-1]) && !strchr("/\\", end[-1]))
        end--;
    const char *start = end;
    while (start > path && mss_is_digit(start[-1]))
        start--;
    int64_t number;
    return mss_word_integer((mss_word){start, (size_t)(end - start)}, &number) ? number : -1;
}

static void check_numbering(mss_context *context, const mss_paths *images) {
    for (size_t i = 2; i < images->count; i++) {
        char *const *path = images->paths + i;
        if (slice_number(path[0]) - slice_number(path[-1]) !=
            slice_number(path[-1]) - slice_number(path[-2])) {
            mss_warn(context,
                     "the slices are not evenly numbered at %s; check that none is missing, and "
                     "that no other image is among them",
                     path[-1]);
            return;
        }
    }
}

static mss_status stack(mss_source *source, mss_volume *slice, size_t index, size_t count,
                        mss_volume *volume) {
    mss_context *context = source->context;
    mss_kind kind;
    MSS_TRY(mss_kind_detect(source, &kind));
    if (kind != MSS_KIND_TIFF && kind != MSS_KIND_PNG)
        return MSS_WRONG_KIND(context, kind, "a slice (TIFF, PNG)");
    MSS_TRY(mss_volume_read(source, kind, slice));
    const mss_array *image = &slice->array;
    mss_array *array = &volume->array;
    if (image->shape[0] > 1)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "this is a stack of %zu pages, not one slice; read it alone",
                        image->shape[0]);
    if (!index) {
        *array = *image, array->shape[0] = count;
        volume->geometry = slice->geometry;
        MSS_TRY(mss_volume_allocate(context, volume));
    }
    if (image->shape[1] != array->shape[1] || image->shape[2] != array->shape[2] ||
        image->type != array->type)
        return MSS_FAIL(context, MSS_ERROR_FORMAT,
                        "the slice differs in size or type from the first, which is %zu x %zu %s; "
                        "give slices that are alike",
                        array->shape[2], array->shape[1], mss_type_name(array->type));
    const size_t size = (size_t)mss_array_bytes(image);
    memcpy((uint8_t *)volume->storage + index * size, image->data, size);
    return MSS_OK;
}

static mss_status stack_all(mss_context *context, const mss_paths *images, mss_volume *volume) {
    if (images->count == 1)
        MSS_TRY(mss_volume_allow_image(context, volume));
    for (size_t i = 0; i < images->count; i++) {
        MSS_TRY(mss_progress(context, "reading", (double)i / (double)images->count));
        mss_source source;
        MSS_TRY(mss_source_open(context, images->paths[i], &source));
        mss_volume slice = {.options = volume->options, .is_slice = true};
        const mss_status status =
            mss_source_close(&source, stack(&source, &slice, i, images->count, volume));
        free(slice.storage);
        MSS_TRY(status);
    }
    check_numbering(context, images);
    mss_volume_warn_of_axes(context, volume);
    return MSS_OK;
}

mss_status mss_volume_read_slices(mss_context *context, const char *const *paths, size_t count,
                                  mss_volume *volume) {
    mss_paths images = {0};
    mss_status status = mss_list_images(context, paths, count, &images);
    if (status == MSS_OK)
        status = stack_all(context, &images, volume);
    mss_paths_free(&images);
    return status;
}
