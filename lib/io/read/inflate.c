/* Expands compressed data with zlib. */
#include "io/read/inflate.h"

#include "base/memory.h"
#include "base/vector.h"

#ifdef MSS_HAVE_ZLIB
#define ZLIB_CONST
#include <zlib.h>

enum { DETECT_HEADER = 32, STEP = 1 << 20 };

typedef struct inflation {
    z_stream stream;
    mss_source *source;
    uint64_t start, next, end; /* Of the compressed bytes. */
    uint8_t *bytes;
    size_t size, capacity;
} inflation;

static mss_status feed(inflation *job) {
    if (job->stream.avail_in || job->next == job->end)
        return MSS_OK;
    const size_t count = (size_t)MSS_MIN(job->end - job->next, MSS_SOURCE_WINDOW);
    MSS_TRY(mss_source_view(job->source, job->next, count, &job->stream.next_in));
    job->stream.avail_in = (uInt)count;
    job->next += count;
    return MSS_OK;
}

static mss_status make_room(inflation *job, size_t most) {
    mss_context *context = job->source->context;
    if (job->size == job->capacity) {
        MSS_TRY(mss_check_memory(context, (double)job->size, "unpacking the data",
                                 "use a smaller file"));
        MSS_TRY(MSS_RESERVE(context, job->bytes, job->capacity, job->size + MSS_SOURCE_WINDOW));
    }
    job->stream.next_out = job->bytes + job->size;
    job->stream.avail_out = (uInt)MSS_MIN(MSS_MIN(job->capacity, most) - job->size, STEP);
    return mss_progress(context, "reading",
                        (double)(job->next - job->start) / (double)(job->end - job->start + 1));
}

static mss_status run(inflation *job, size_t most) {
    mss_context *context = job->source->context;
    while (job->size < most) {
        MSS_TRY(feed(job));
        MSS_TRY(make_room(job, most));
        const int outcome = inflate(&job->stream, Z_NO_FLUSH);
        job->size = (size_t)(job->stream.next_out - job->bytes);
        if (outcome == Z_MEM_ERROR)
            return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while unpacking");
        if (outcome != Z_OK && outcome != Z_STREAM_END)
            return MSS_FAIL(context, MSS_ERROR_FORMAT,
                            "the compressed data is %s; copy or save the file again",
                            outcome == Z_BUF_ERROR ? "truncated" : "damaged");
        if (outcome == Z_STREAM_END) {
            /* A gzip file may have several members, as parallel compressors write it. */
            MSS_TRY(feed(job));
            if (!job->stream.avail_in || *job->stream.next_in != 0x1f)
                break;
            inflateReset(&job->stream);
        }
    }
    return MSS_OK;
}

mss_status mss_inflate(mss_source *source, uint64_t offset, uint64_t length, mss_wrapping wrapping,
                       size_t most, mss_source *inflated) {
    mss_context *context = source->context;
    MSS_TRY(mss_source_check_reach(source, offset, length));
    inflation job = {.source = source, .start = offset, .next = offset, .end = offset + length};
    if (inflateInit2(&job.stream,
                     wrapping == MSS_WRAPPING_NONE ? -MAX_WBITS : MAX_WBITS + DETECT_HEADER) !=
        Z_OK)
        return MSS_FAIL(context, MSS_ERROR_MEMORY, "out of memory while unpacking");
    mss_status status = run(&job, most);
    inflateEnd(&job.stream);
    if (status == MSS_OK)
        status = mss_source_open_memory(context, job.bytes, job.size, inflated);
    if (status == MSS_OK)
        inflated->storage = job.bytes;
    else
        free(job.bytes);
    return status;
}
#else
mss_status mss_inflate(mss_source *source, uint64_t offset, uint64_t length, mss_wrapping wrapping,
                       size_t most, mss_source *inflated) {
    (void)offset, (void)length, (void)wrapping, (void)most, (void)inflated;
    return MSS_FAIL(source->context, MSS_ERROR_UNSUPPORTED,
                    "the data is compressed, and libmss was built without zlib; build it with "
                    "-Dzlib=enabled, or unpack it first");
}
#endif

mss_status mss_source_unpack(mss_source *source) {
    static const uint8_t gzip[] = {0x1f, 0x8b, 8};
    const uint8_t *start;
    if (source->size < sizeof gzip)
        return MSS_OK;
    MSS_TRY(mss_source_view(source, 0, sizeof gzip, &start));
    if (memcmp(start, gzip, sizeof gzip) != 0)
        return MSS_OK;
    mss_source inflated;
    MSS_TRY(mss_inflate(source, 0, source->size, MSS_WRAPPING_HEADER, SIZE_MAX, &inflated));
    inflated.path = source->path;
    mss_source_close(source, MSS_OK);
    *source = inflated;
    return MSS_OK;
}
