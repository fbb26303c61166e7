/* Writes a clump to a path, a stream or memory. */
#include "clump/clump.h"
#include "io/write/formats.h"

/* `output` is to a stream or memory, and gives way to the request's path if there is one. */
static mss_status deliver(mss_output *output, const mss_write_request *request) {
    mss_writer *write = mss_format_entry_of(request->options.format)->write;
    if (request->options.format == MSS_FORMAT_MERCURYDPM)
        return mss_write_mercurydpm(output->context, request);
    if (request->path)
        *output = mss_output_to_path(output->context, request->path);
    if (!write)
        return mss_finish_assembly(output, request->options.format, MSS_ALONE(request));
    return mss_output_close(output, output->status == MSS_OK ? write(output, request) : MSS_OK);
}

static mss_status write_clump(mss_output *output, mss_write_request request,
                              const mss_write_options *options) {
    mss_status status = mss_write_request_prepare(output->context, options, &request);
    if (status == MSS_OK)
        status = deliver(output, &request);
    free(request.moved);
    return status;
}

mss_status mss_clump_write(mss_context *context, const mss_clump *clump, const mss_grid *target,
                           const mss_write_options *options, const char *path) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, path);
    mss_output output = {.context = context};
    return write_clump(&output, (mss_write_request){.clump = clump, .grid = target, .path = path},
                       options);
}

mss_status mss_clump_write_stream(mss_context *context, const mss_clump *clump,
                                  const mss_grid *target, const mss_write_options *options,
                                  FILE *stream) {
    MSS_REQUIRE(context, clump);
    MSS_REQUIRE(context, stream);
    mss_output output = mss_output_to_stream(context, stream);
    return write_clump(&output, (mss_write_request){.clump = clump, .grid = target}, options);
}

mss_status mss_clump_write_memory(mss_context *context, const mss_clump *clump,
                                  const mss_grid *target, const mss_write_options *options,
                                  char **data, size_t *size) {
    if (size)
        *size = 0;
    MSS_REQUIRE_OUTPUT(context, data);
    MSS_REQUIRE(context, size);
    MSS_REQUIRE(context, clump);
    mss_output output = mss_output_to_memory(context);
    MSS_TRY(write_clump(&output, (mss_write_request){.clump = clump, .grid = target}, options));
    *data = output.data;
    *size = output.size;
    return MSS_OK;
}
