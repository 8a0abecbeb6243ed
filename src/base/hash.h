/* An open-addressing index from hashes to the numbers of items that the caller stores.
 *
 *     for (Probe probe = index_probe(index, hash); index_next(index, &probe, &item);)
 *         if (same(item)) return item;
 *     index_add(pool, index, hash, new_item);
 */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include "base/pool.h"

typedef struct {
    uint32_t hash, item; /* item + 1; 0 marks a free slot */
} HashSlot;

/* Start it zeroed. */
typedef struct {
    HashSlot *slots;
    size_t mask, count;
} HashIndex;

typedef struct {
    size_t position;
    uint32_t hash;
} Probe;

/* Folds one more word into a hash. */
static inline uint64_t hash_mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    hash ^= hash >> 32;
    hash *= 0xD6E8FEB86659FD93U;
    return hash ^ (hash >> 32);
}

uint64_t hash_bytes(const void *bytes, size_t size);
uint64_t hash_text(const char *text); /* takes NULL */
uint64_t hash_number(double number);  /* all NaNs are alike, and so are the two zeros */

static inline Probe index_probe(const HashIndex *index, uint64_t hash) {
    return (Probe){(uint32_t)hash & index->mask, (uint32_t)hash};
}

static inline bool index_next(const HashIndex *index, Probe *probe, uint32_t *item) {
    if (!index->slots)
        return false;
    for (;;) {
        HashSlot slot = index->slots[probe->position];
        if (slot.item == 0)
            return false;
        probe->position = (probe->position + 1) & index->mask;
        if (slot.hash == probe->hash) {
            *item = slot.item - 1;
            return true;
        }
    }
}

static inline void index_prefetch(const HashIndex *index, uint64_t hash) {
    if (index->slots)
        __builtin_prefetch(&index->slots[(uint32_t)hash & index->mask]);
}

void index_add(Pool *pool, HashIndex *index, uint64_t hash, uint32_t item);

/* Makes room for so many items in all, which saves growing step by step. */
void index_reserve(Pool *pool, HashIndex *index, size_t count);

/* A set of names, numbered in the order of arrival. The names are not copied. */
typedef struct {
    HashIndex index;
    LIST(const char *) names;
} NameSet;

/* The name's number, or UINT32_MAX. */
uint32_t names_find(const NameSet *set, const char *name);

/* The name's number, which is new if the name is. */
uint32_t names_add(Pool *pool, NameSet *set, const char *name);

#endif
