/* A hash table from keys of four words to numbers. */
#ifndef MSS_BASE_HASH_TABLE_H
#define MSS_BASE_HASH_TABLE_H

#include "base/memory.h"

#include <string.h>

typedef struct mss_key {
    uint32_t words[4];
} mss_key;

static inline bool mss_keys_equal(const mss_key *a, const mss_key *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

typedef struct mss_key_entry {
    mss_key key;
    uint32_t value;
    uint32_t uses; /* Zero in an empty slot. */
} mss_key_entry;

/* Start from a zeroed one, and release it with free(table->slots). */
typedef struct mss_key_table {
    mss_key_entry *slots;
    size_t count, capacity;
} mss_key_table;

/* Counts one more use of the key, adding it if it is new. The entry lasts until the next call. */
mss_status mss_key_use(mss_context *context, mss_key_table *table, mss_key key,
                       mss_key_entry **entry);

#endif
