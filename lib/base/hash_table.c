/* Open addressing, in a table that is kept at most half full. */
#include "base/hash_table.h"

#include "base/random.h"

static mss_key_entry *find(const mss_key_table *table, const mss_key *key) {
    uint64_t hash = 0;
    for (int i = 0; i < 4; i += 2) {
        uint64_t state = hash ^ ((uint64_t)key->words[i] << 32 | key->words[i + 1]);
        hash = mss_random_bits(&state);
    }
    for (;; hash++) {
        mss_key_entry *slot = &table->slots[hash & (table->capacity - 1)];
        if (!slot->uses || mss_keys_equal(&slot->key, key))
            return slot;
    }
}

static mss_status enlarge(mss_context *context, mss_key_table *table) {
    mss_key_table larger = {NULL, table->count, table->capacity ? 2 * table->capacity : 1024};
    MSS_TRY(MSS_ALLOCATE(context, larger.slots, larger.capacity));
    for (size_t i = 0; i < table->capacity; i++)
        if (table->slots[i].uses)
            *find(&larger, &table->slots[i].key) = table->slots[i];
    free(table->slots);
    *table = larger;
    return MSS_OK;
}

mss_status mss_key_use(mss_context *context, mss_key_table *table, mss_key key,
                       mss_key_entry **entry) {
    if (2 * table->count >= table->capacity)
        MSS_TRY(enlarge(context, table));
    *entry = find(table, &key);
    (*entry)->key = key;
    table->count += (*entry)->uses++ == 0;
    return MSS_OK;
}
