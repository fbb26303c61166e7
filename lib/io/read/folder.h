/* The images of a stack, from paths of files and folders. */
#ifndef MSS_IO_READ_FOLDER_H
#define MSS_IO_READ_FOLDER_H

#include "base/context.h"

typedef struct mss_paths {
    char **paths;
    size_t count, capacity;
} mss_paths;

/* Lists the files, and the TIFF and PNG images in the folders, in natural order: runs of digits
 * compare as numbers. `images` must start zeroed, and be freed even if this fails. */
mss_status mss_list_images(mss_context *context, const char *const *paths, size_t count,
                           mss_paths *images);
void mss_paths_free(mss_paths *list);

#endif
