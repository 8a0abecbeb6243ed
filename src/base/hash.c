#include "base/hash.h"

#include <math.h>
#include <string.h>

uint64_t hash_bytes(const void *bytes, size_t size) {
    uint64_t hash = size;
    size_t done = 0;
    for (uint64_t word; done + sizeof word <= size; done += sizeof word) {
        memcpy(&word, (const char *)bytes + done, sizeof word);
        hash = hash_mix(hash, word);
    }
    uint64_t rest = 0;
    memcpy(&rest, (const char *)bytes + done, size - done);
    return hash_mix(hash, rest);
}

static void place_slot(HashIndex *index, HashSlot slot) {
    size_t position = slot.hash & index->mask;
    while (index->slots[position].item)
        position = (position + 1) & index->mask;
    index->slots[position] = slot;
}

void index_reserve(Pool *pool, HashIndex *index, size_t count) {
    size_t size = index->slots ? index->mask + 1 : 16;
    while (count > (size - 1) / 10 * 7)
        size *= 2;
    if (index->slots && size == index->mask + 1)
        return;
    HashIndex grown = {NEW_ARRAY(pool, HashSlot, size), size - 1, index->count};
    for (size_t i = 0; index->slots && i <= index->mask; i++)
        if (index->slots[i].item)
            place_slot(&grown, index->slots[i]);
    pool_release(pool, index->slots);
    *index = grown;
}

void index_add(Pool *pool, HashIndex *index, uint64_t hash, uint32_t item) {
    if (!index->slots || index->count >= index->mask / 10 * 7)
        index_reserve(pool, index, index->count + 1);
    place_slot(index, (HashSlot){(uint32_t)hash, item + 1});
    index->count++;
}

uint32_t names_find(const NameSet *set, const char *name) {
    uint32_t item;
    Probe probe = index_probe(&set->index, hash_bytes(name, strlen(name)));
    while (index_next(&set->index, &probe, &item))
        if (strcmp(set->names.items[item], name) == 0)
            return item;
    return UINT32_MAX;
}

uint32_t names_add(Pool *pool, NameSet *set, const char *name) {
    uint32_t item = names_find(set, name);
    if (item != UINT32_MAX)
        return item;
    item = (uint32_t)set->names.count;
    PUSH(pool, set->names, name);
    index_add(pool, &set->index, hash_bytes(name, strlen(name)), item);
    return item;
}

uint64_t hash_text(const char *text) {
    return text ? hash_bytes(text, strlen(text) + 1) : 0;
}

uint64_t hash_number(double number) {
    number = isnan(number) ? NAN : number + 0.0;
    return hash_bytes(&number, sizeof number);
}
