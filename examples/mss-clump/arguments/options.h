/* The table of options, from which both the parser and --help work. */
#ifndef MSS_CLUMP_OPTIONS_H
#define MSS_CLUMP_OPTIONS_H

#include "arguments/values.h"

/* Where an option makes sense, if not everywhere. */
enum { PLACING = 1, ONE_PARTICLE = 2, BATCH = 4, SCAN = 8, NOT_LABELS = 16, NOT_FILES = 32 };

/* Beside the scope: its words count from 1, as 0 is the default. */
enum { FROM_ONE = 64 };

enum { MOST_OPTIONS = 128 };

/* An entry without a name is a heading. */
typedef struct option {
    char letter;
    const char *name, *argument;
    value_reader *read; /* NULL if the argument is words to choose from. */
    size_t offset;      /* Of what it sets, in the request. */
    size_t scope;
    const char *help;
} option;

/* Ends with an entry that has no help. */
extern const option option_table[];

void print_help(void);

#endif
