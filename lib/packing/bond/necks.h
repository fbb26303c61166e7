/* Where a bonded body is too thin for its spheres. */
#ifndef MSS_PACKING_BOND_NECKS_H
#define MSS_PACKING_BOND_NECKS_H

#include "clump/clump.h"

enum { MSS_MOST_NECKS = 16 };

typedef struct mss_neck {
    vec3 at;
    bool is_parted; /* No bond crosses it. Otherwise one sphere holds the two sides together. */
} mss_neck;

/* Those that are parted come first. */
typedef struct mss_necks {
    mss_neck all[MSS_MOST_NECKS];
    size_t count;
} mss_necks;

mss_status mss_find_necks(mss_context *context, const mss_clump *clump, mss_necks *necks);

#endif
