/* Choosing one array from a file that holds several. */
#ifndef MSS_IO_READ_CHOICE_H
#define MSS_IO_READ_CHOICE_H

#include "base/context.h"
#include "io/read/word.h"

typedef struct mss_choice {
    const mss_options *options; /* With no `array_name`, the only array is taken. */
    size_t matches;
    char names[200]; /* Of all that were offered, for a message. */
} mss_choice;

/* Offers an array that could be read, and returns whether it is the first to match. */
bool mss_choice_offer(mss_choice *choice, mss_word name);

/* Fails unless exactly one has matched. */
mss_status mss_choice_settle(mss_context *context, const mss_choice *choice);

#endif
