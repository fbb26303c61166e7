/* The callbacks through which libtiff reads a source and reports errors. */
#include "io/read/tiff_file.h"

#include "base/vector.h"

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t count) {
    mss_tiff_file *file = handle;
    /* libtiff forgives some short reads, such as of the link to the next page. */
    if (file->status == MSS_OK)
        file->status = mss_source_read(file->source, file->position, (size_t)count, bytes);
    file->position += (uint64_t)count;
    return file->status == MSS_OK ? count : 0;
}

static tmsize_t write_nothing(thandle_t handle, void *bytes, tmsize_t count) {
    (void)handle, (void)bytes, (void)count;
    return 0;
}

static toff_t measure(thandle_t handle) {
    return ((mss_tiff_file *)handle)->source->size;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    mss_tiff_file *file = handle;
    file->position = offset + (whence == SEEK_CUR   ? file->position
                               : whence == SEEK_END ? measure(file)
                                                    : 0);
    return file->position;
}

static int leave_open(thandle_t handle) {
    (void)handle;
    return 0;
}

static void fail_page(mss_tiff_file *file, const char *cause) {
    if (file->status == MSS_OK)
        file->status = MSS_FAIL(file->source->context, MSS_ERROR_FORMAT,
                                "page %zu: %s; the TIFF file is damaged or truncated, so copy or "
                                "save it again",
                                file->page, cause);
}

/* These two return 1 to keep libtiff from its global handlers, which print. */
static MSS_PRINTF(4, 0) int note_error(TIFF *tiff, void *file, const char *module,
                                       const char *format, va_list arguments) {
    (void)tiff;
    /* A tag with a bad value is dropped, which matters only if it is needed later. */
    if (module && strcmp(module, "_TIFFVSetField") == 0)
        return 1;
    char cause[256];
    vsnprintf(cause, sizeof cause, format, arguments);
    fail_page(file, cause);
    return 1;
}

/* Warnings are mostly of private tags. The exceptions would leave pages out or half decoded. */
static MSS_PRINTF(4, 0) int note_warning(TIFF *tiff, void *file, const char *module,
                                         const char *format, va_list arguments) {
    if (strstr(format, "looping") || strstr(format, "Premature"))
        note_error(tiff, file, module, format, arguments);
    return 1;
}

mss_status mss_tiff_check(mss_tiff_file *file, bool succeeded) {
    if (!succeeded)
        fail_page(file, "libtiff cannot read it");
    return file->status;
}

mss_status mss_tiff_open(mss_source *source, mss_tiff_file *file) {
    *file = (mss_tiff_file){.source = source, .page = 1};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options)
        return MSS_FAIL(source->context, MSS_ERROR_MEMORY,
                        "out of memory: could not start libtiff");
    const uint64_t memory = source->context->limits[MSS_LIMIT_MEMORY];
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, (tmsize_t)MSS_MIN(memory, PTRDIFF_MAX));
    TIFFOpenOptionsSetErrorHandlerExtR(options, note_error, file);
    TIFFOpenOptionsSetWarningHandlerExtR(options, note_warning, file);
    /* "m" maps nothing, and "c" leaves strips as the file has them. */
    file->tiff = TIFFClientOpenExt("TIFF", "rmc", file, read_bytes, write_nothing, seek, leave_open,
                                   measure, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    return mss_tiff_check(file, file->tiff != NULL);
}
