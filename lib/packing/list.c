/* Keeps a list of clumps, and finds them by id. */
#include "packing/list.h"

mss_status mss_list_find(mss_context *context, mss_clump_list *list, int64_t id,
                         mss_clump **clump) {
    mss_key_entry *place;
    MSS_TRY(MSS_RESERVE(context, list->all, list->capacity, list->count + 1));
    MSS_TRY(mss_key_use(context, &list->places, mss_key_of_id(id), &place));
    if (!place->value) {
        list->all[list->count++] = (mss_listed){.id = id};
        place->value = (uint32_t)list->count;
    }
    *clump = &list->all[place->value - 1].clump;
    return MSS_OK;
}

void mss_list_free(mss_clump_list *list) {
    for (size_t i = 0; i < list->count; i++)
        mss_clump_release(&list->all[i].clump);
    free(list->all);
    free(list->places.slots);
}
