/* Recognising OFF. */
#ifndef MSS_IO_READ_OFF_H
#define MSS_IO_READ_OFF_H

#include "io/read/word.h"

/* The length of the keyword [ST][C][N][4][n]OFF that starts a word, or 0. The ModelNet data sets
 * run it into the first count. */
size_t mss_off_keyword_length(mss_word word);

#endif
