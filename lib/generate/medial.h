/* The MSS rule: of the local maxima of the residual fields, the one whose sphere gains most. */
#ifndef MSS_GENERATE_MEDIAL_H
#define MSS_GENERATE_MEDIAL_H

#include "generate/ascent.h"
#include "generate/level.h"
#include "generate/queue.h"
#include "generate/rule.h"

typedef struct mss_medial_rule {
    mss_placement placement;
    double max_weight;
    mss_level *level;
    mss_probes *probes; /* NULL unless the search started on a coarse level. */
    mss_queue queue;
    mss_ball *grown;
    size_t grown_count, grown_capacity;
    uint32_t round;     /* 1 + the number of spheres placed. */
    bool skipped_small; /* Some sphere was below the minimum radius. */
} mss_medial_rule;

/* Free the rule even if creating it failed. */
mss_status mss_medial_create(mss_context *context, const mss_placement *placement,
                             double max_weight, mss_medial_rule *rule);
void mss_medial_free(mss_medial_rule *rule);

mss_status mss_medial_propose(mss_context *context, mss_medial_rule *rule, double fraction,
                              mss_proposal *proposal);

/* Must succeed before a ball that the rule did not propose is placed. */
mss_status mss_medial_admit(mss_context *context, mss_medial_rule *rule, mss_ball ball);

/* Updates E~ for the ball that the cover has just taken. */
void mss_medial_placed(const mss_context *context, mss_medial_rule *rule, mss_ball ball);

#endif
