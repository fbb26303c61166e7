/* MercuryDPM's folder of four files. Whatever else the folder holds is left alone. */
#include "base/memory.h"
#include "io/write/request.h"
#include "io/write/text.h"

#include <string.h>

/* The folders come first, each after its parent. */
enum { FOLDERS = 3, FILES = 4, ENTRIES = FOLDERS + FILES };
enum { SPHERES, MASS, TENSOR, DIRECTIONS };

static const char entries[ENTRIES][sizeof "/Inertia/Mass.txt"] = {
    "",
    "/Clump",
    "/Inertia",
    [FOLDERS + SPHERES] = "/Clump/Clump.txt",
    [FOLDERS + MASS] = "/Inertia/Mass.txt",
    [FOLDERS + TENSOR] = "/Inertia/TOI.txt",
    [FOLDERS + DIRECTIONS] = "/Inertia/PD.txt",
};

static void put_row(mss_output *output, const double *values, int count) {
    mss_put_numbers(output, values, count, ",");
    mss_print(output, "\n");
}

static mss_status write_files(mss_context *context, const mss_write_request *request,
                              char *const paths[FILES]) {
    mss_output files[FILES];
    for (size_t i = 0; i < FILES; i++) {
        files[i] = mss_output_to_path(context, paths[i]);
        if (files[i].status != MSS_OK)
            return mss_outputs_close(files, i + 1, files[i].status);
    }
    mss_put_rows(&files[SPHERES], &request->member, ',', false);
    put_row(&files[MASS], &request->body.mass, 1);
    for (int a = 0; a < 3; a++) {
        put_row(&files[TENSOR], request->body.inertia[a], 3);
        put_row(&files[DIRECTIONS], request->body.principal_axes[a], 3);
    }
    return mss_outputs_close(files, FILES, MSS_OK);
}

mss_status mss_write_mercurydpm(mss_context *context, const mss_write_request *request) {
    const size_t size = strlen(request->path) + sizeof *entries;
    char *text, *paths[ENTRIES];
    MSS_TRY(MSS_ALLOCATE(context, text, ENTRIES * size));
    for (size_t i = 0; i < ENTRIES; i++) {
        paths[i] = text + i * size;
        snprintf(paths[i], size, "%s%s", request->path, entries[i]);
    }

    bool made[FOLDERS] = {false};
    mss_status status = MSS_OK;
    for (int i = 0; i < FOLDERS && status == MSS_OK; i++)
        status = mss_folder_make(context, paths[i], &made[i]);
    if (status == MSS_OK)
        status = write_files(context, request, paths + FOLDERS);
    for (int i = FOLDERS - 1; i >= 0 && status != MSS_OK; i--)
        if (made[i])
            mss_folder_remove(paths[i]);
    free(text);
    return status;
}
