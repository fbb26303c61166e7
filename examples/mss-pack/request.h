/* What the command line asks for. */
#ifndef MSS_PACK_REQUEST_H
#define MSS_PACK_REQUEST_H

#include "support/outputs.h"

typedef struct number_list {
    double *all;
    size_t count;
} number_list;

typedef struct pack_request {
    mss_specimen_options options; /* Without what comes from files, and the shares. */
    const char **inputs;
    size_t input_count;
    const char *inside, *grading;
    mss_options reading; /* For `inside`. */
    number_list shares;
    output_list outputs;
    const char *name;
    size_t max_memory;
    int threads, quiet, help, version;
} pack_request;

/* Reads and checks the arguments, and sets up the context. Free the request whatever happens. */
outcome request_parse(mss_context *context, int argc, char **argv, pack_request *request);
void request_free(pack_request *request);

void print_help(void);

#endif
