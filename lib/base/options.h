/* Structs that start with their size, and the caller's options in particular. */
#ifndef MSS_BASE_OPTIONS_H
#define MSS_BASE_OPTIONS_H

#include "base/context.h"

/* Copies a caller's struct over `ours`, of this release's `size`. A NULL one is all zeros, as
 * are the members that an earlier release's lacks. A longer one is accepted if what we do not know
 * is zero. `name` is the type's, for messages. */
mss_status mss_struct_read(mss_context *context, const char *name, const void *theirs, void *ours,
                           size_t size);

/* Fills a caller's struct from `ours`, keeping its size and zeroing what we do not know. */
mss_status mss_struct_write(mss_context *context, const char *name, void *theirs, const void *ours,
                            size_t size);

/* Reads and checks options, and fills in `scale`, `max_weight`, `refine` and the default goal. The
 * other zeros stay, and resolving the result again changes nothing. */
mss_status mss_options_resolve(mss_context *context, const mss_options *given,
                               mss_options *options);

#endif
