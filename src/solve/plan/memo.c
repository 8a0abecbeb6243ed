#include "solve/plan/memo.h"

#include <string.h>

enum {
    MOST_WORDS = 1 << 22
};

static void write_down(Memo *memo, const Equations *equations) {
    size_t most =
        4 * equations->rows.count + 2 * equations->entries.count + equations->unknowns.count;
    RESERVE(equations->pool, memo->words, memo->kept + most);
    uint32_t *word = memo->words.items + memo->kept;
    for (size_t i = 0; i < equations->rows.count; i++) {
        const Row *row = &equations->rows.items[i];
        *word++ = row->gain;
        *word++ = row->exit;
        *word++ = row->entries.count;
        memcpy(word++, &row->drift, sizeof row->drift);
        for (uint32_t j = 0; j < row->entries.count; j++) {
            *word++ = equations->entries.items[row->entries.first + j].target;
            *word++ = equations->entries.items[row->entries.first + j].function;
        }
    }
    memo->words.count = (size_t)(word - memo->words.items);
}

bool memo_recall(Memo *memo, Equations *equations, uint32_t *values) {
    write_down(memo, equations);
    const uint32_t *words = memo->words.items + memo->kept;
    size_t length = memo->words.count - memo->kept;
    memo->hash = hash_bytes(words, length * sizeof *words);
    uint32_t found;
    for (Probe probe = index_probe(&memo->index, memo->hash);
         index_next(&memo->index, &probe, &found);) {
        const Remembered *system = &memo->systems.items[found];
        const uint32_t *other = memo->words.items + system->first;
        if (system->length == length && memcmp(other, words, length * sizeof *words) == 0) {
            memcpy(values, other + length, equations->unknowns.count * sizeof *values);
            equations->error += system->error;
            return true;
        }
    }
    memo->error_before = equations->error;
    return false;
}

void memo_keep(Memo *memo, const Equations *equations, const uint32_t *values) {
    if (memo->words.count > MOST_WORDS)
        return;
    index_add(equations->pool, &memo->index, memo->hash, (uint32_t)memo->systems.count);
    PUSH(equations->pool, memo->systems,
         (Remembered){memo->kept, memo->words.count - memo->kept,
                      equations->error - memo->error_before});
    memcpy(memo->words.items + memo->words.count, values,
           equations->unknowns.count * sizeof *values);
    memo->kept = memo->words.count + equations->unknowns.count;
}
