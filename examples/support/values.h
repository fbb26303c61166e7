/* Readers of the options' values. */
#ifndef MSS_SUPPORT_VALUES_H
#define MSS_SUPPORT_VALUES_H

#include <stdbool.h>
#include <stddef.h>

/* Stores the value at `place` and returns NULL, or returns what was expected. */
typedef const char *value_reader(const char *text, void *place);

/* By the type at `place`: int, size_t, double, a string. */
value_reader read_flag, read_small_count, read_threads;
value_reader read_count, read_bytes;
value_reader read_positive, read_non_negative, read_point;
value_reader read_text, read_path;

/* The scanners take a number that `end` follows, and move past both. */
bool scan_real(const char **text, char end, double *value);
bool scan_whole(const char **text, char end, size_t least, size_t most, size_t *value);

/* Finds the first `length` bytes of the text among words that '|' parts, or returns -1. */
int find_word(const char *words, const char *text, size_t length);

/* Finds the text among such words, and stores its position, counted from `first`. */
bool choose_word(const char *words, int first, const char *text, void *place);

#endif
