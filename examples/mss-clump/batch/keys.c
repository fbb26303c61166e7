/* The keys under which a release keeps its results: digests of all that they depend on. */
#include "batch/batch.h"
#include "batch/digest.h"
#include "support/system.h"

#include <string.h>

/* In a batch the options' only pointer is the array's name, and their padding is zero. */
static uint64_t digest_request(const batch *job, const char *version, size_t options_size) {
    const command_request *request = &job->request;
    mss_options options;
    memcpy(&options, &request->options, sizeof options);
    options.size = options_size, options.array_name = NULL;
    options.refine |= options.confine;
    uint64_t key = digest_bytes(digest_text(1, version), &options, options_size);
    if (request->options.array_name)
        key = digest_text(key, request->options.array_name);
    /* Earlier releases had no modulus, so with one the key is none of theirs. */
    mss_write_options writing;
    memcpy(&writing, &request->writing, sizeof writing);
    if (writing.youngs_modulus == 0)
        writing.size = offsetof(mss_write_options, youngs_modulus);
    key = digest_bytes(key, &writing, writing.size);
    key = digest_text(key, job->summary_path ? "measured" : "unmeasured");
    for (size_t i = 0; i < request->outputs.count; i++)
        if (request->outputs.all[i].kind == FORMAT_ALONE)
            key = digest_text(key, request->outputs.all[i].info.name);
    return key;
}

/* Whether no option is set that was added after the first `options_size` bytes. The surface is seen
 * to elsewhere. */
static bool release_could_do(const command_request *request, size_t options_size) {
    mss_options options;
    memcpy(&options, &request->options, sizeof options);
    options.surface = MSS_SURFACE_SMOOTH;
    options.symmetry = request_is_symmetric(request) ? options.symmetry : MSS_SYMMETRY_DEFAULT;
    bool any = false;
    for (size_t i = options_size; i < sizeof options; i++)
        any |= ((const unsigned char *)&options)[i] != 0;
    return !any;
}

void batch_make_keys(batch *job, mss_context *context) {
    const command_request *request = &job->request;
    uint64_t *keys = job->keys;
    if (!job->state_path)
        return;
    keys[THIS_RELEASE] = digest_request(job, mss_version_string(), sizeof request->options);
    const size_t in_1_0 = offsetof(mss_options, spacing),
                 in_1_1 = offsetof(mss_options, symmetry_tolerance);
    keys[RELEASE_1_1] = request->resume && release_could_do(request, in_1_1)
                            ? digest_request(job, "1.1.0", in_1_1)
                            : NO_DIGEST;
    keys[RELEASE_1_0] = !request->slices && release_could_do(request, in_1_0)
                            ? digest_request(job, "1.0.0", in_1_0)
                            : NO_DIGEST;
    if (request->scan && !request->slices)
        digest_large_file(context, keys, RELEASES, readable(request->inputs[0]));
    for (int k = 0; k < RELEASE_1_0; k++) {
        for (size_t i = 0; request->slices && i < request->input_count && keys[k]; i++)
            keys[k] = digest_path(keys[k], request->inputs[i]);
        if (request->scan && !request->slices)
            keys[k] = digest_detached(keys[k], request->inputs[0]);
    }
}

uint64_t batch_key(const batch *job, const entry *which, release maker) {
    const uint64_t key = digest_text(job->keys[maker], which->name);
    if (!which->path || key == NO_DIGEST)
        return key;
    return kind_of(which->path) == REGULAR
               ? digest_detached(digest_path(key, which->path), which->path)
               : NO_DIGEST;
}
