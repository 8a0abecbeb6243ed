#include "solve/plan/eliminate.h"

#include <math.h>
#include <string.h>

void equations_reset(Equations *equations, uint32_t unknowns) {
    RESERVE(equations->pool, equations->unknowns, unknowns);
    RESERVE(equations->pool, equations->position, unknowns);
    memset(equations->unknowns.items, 0, unknowns * sizeof(Unknown));
    memset(equations->position.items, 0xFF, unknowns * sizeof(uint32_t));
    equations->unknowns.count = unknowns;
    equations->rows.count = equations->entries.count = 0;
    equations->order.count = equations->heap.count = 0;
    equations->error = 0;
}

static void extend_entries(Equations *equations, size_t count) {
    if (count > UINT32_MAX)
        trap_fail(pool_trap(equations->pool), UMDP_PAST_LIMIT, "the model is too large to compile");
    RESERVE(equations->pool, equations->entries, count);
    equations->entries.count = count;
}

static void span_push(Equations *equations, Span *span, Transition entry) {
    if (span->count == span->capacity) {
        uint32_t capacity = span->capacity + span->capacity / 2 + 2;
        size_t end = equations->entries.count;
        if (span->capacity > 0 && span->first + span->capacity == end)
            end = span->first; /* the last span grows in place */
        extend_entries(equations, end + capacity);
        Transition *entries = equations->entries.items;
        for (uint32_t i = 0; i < span->count; i++)
            entries[end + i] = entries[span->first + i];
        *span = (Span){(uint32_t)end, span->count, capacity};
    }
    equations->entries.items[span->first + span->count++] = entry;
}

static Transition *entry_at(const Equations *equations, const Span *span, uint32_t index) {
    return &equations->entries.items[span->first + index];
}

/* Adds to a row's entry. `position` holds the places of that row's entries, and may hold stale
 * places for other unknowns. Returns whether the entry is new. */
static bool accumulate(Equations *equations, Row *row, uint32_t target, uint32_t probability) {
    if (target == row->owner) {
        row->drift = INFINITY;
        return false;
    }
    uint32_t *place = &equations->position.items[target];
    if (*place < row->entries.count &&
        entry_at(equations, &row->entries, *place)->target == target) {
        Transition *entry = entry_at(equations, &row->entries, *place);
        entry->function = circuit_apply(equations->circuit, GATE_ADD, entry->function, probability);
        return false;
    }
    *place = row->entries.count;
    span_push(equations, &row->entries, (Transition){target, probability});
    equations->unknowns.items[target].user_count++;
    return true;
}

void equations_add_row(Equations *equations, Row row) {
    Unknown *owner = &equations->unknowns.items[row.owner];
    if (owner->rows++ == 0)
        owner->first_row = (uint32_t)equations->rows.count;
    PUSH(equations->pool, equations->rows, row);
}

void equations_add_entry(Equations *equations, uint32_t target, uint32_t probability) {
    accumulate(equations, &equations->rows.items[equations->rows.count - 1], target, probability);
}

uint32_t equations_add_known(Equations *equations, uint32_t value) {
    uint32_t number = (uint32_t)equations->unknowns.count;
    PUSH(equations->pool, equations->unknowns, (Unknown){0});
    equations_add_row(equations, (Row){.owner = number, .gain = value, .exit = NODE_ONE});
    return number;
}

static void index_users(Equations *equations) {
    size_t end = equations->entries.count;
    for (size_t i = 0; i < equations->unknowns.count; i++) {
        Unknown *unknown = &equations->unknowns.items[i];
        unknown->users = (Span){(uint32_t)end, 0, unknown->user_count};
        end += unknown->user_count;
    }
    extend_entries(equations, end);
    for (uint32_t row = 0; row < equations->rows.count; row++) {
        const Span *span = &equations->rows.items[row].entries;
        for (uint32_t i = 0; i < span->count; i++)
            span_push(equations,
                      &equations->unknowns.items[entry_at(equations, span, i)->target].users,
                      (Transition){.target = row});
    }
}

void equations_normalise(Equations *equations, Row *row) {
    if (row->drift <= MOST_DRIFT)
        return;
    Circuit *circuit = equations->circuit;
    uint32_t sum = row->exit;
    for (uint32_t i = 0; i < row->entries.count; i++)
        sum =
            circuit_apply(circuit, GATE_ADD, sum, entry_at(equations, &row->entries, i)->function);
    for (uint32_t i = 0; i < row->entries.count; i++) {
        Transition *entry = entry_at(equations, &row->entries, i);
        entry->function = circuit_apply(circuit, GATE_DIVIDE, entry->function, sum);
    }
    row->gain = circuit_apply(circuit, GATE_DIVIDE, row->gain, sum);
    row->exit = circuit_apply(circuit, GATE_DIVIDE, row->exit, sum);
    row->drift = (float)row->entries.count + 2;
    equations->error += 2;
}

/* The heap's key: Markowitz's count of the products that eliminating it takes, then its number. */
static uint64_t key_of(const Equations *equations, uint32_t number) {
    const Unknown *unknown = &equations->unknowns.items[number];
    uint64_t products =
        (uint64_t)unknown->user_count * equations->rows.items[unknown->first_row].entries.count;
    return (products < UINT32_MAX ? products : UINT32_MAX) << 32 | number;
}

static void heap_offer(Equations *equations, uint32_t number) {
    const Unknown *unknown = &equations->unknowns.items[number];
    if (unknown->rows != 1 || unknown->pinned || unknown->eliminated)
        return;
    uint64_t key = key_of(equations, number);
    PUSH(equations->pool, equations->heap, key);
    uint64_t *heap = equations->heap.items;
    size_t at = equations->heap.count - 1;
    for (; at > 0 && heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = key;
}

static uint64_t heap_take(Equations *equations) {
    uint64_t *heap = equations->heap.items, least = heap[0], last = heap[--equations->heap.count];
    size_t at = 0, count = equations->heap.count;
    for (size_t child = 1; child < count; child = 2 * at + 1) {
        child += child + 1 < count && heap[child + 1] < heap[child];
        if (heap[child] >= last)
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return least;
}

/* Replaces the entry of row `number` for the pivot's owner by the pivot row, scaled. */
static void substitute(Equations *equations, uint32_t number, const Row *pivot) {
    Circuit *circuit = equations->circuit;
    Row *row = &equations->rows.items[number];
    uint32_t weight = NODE_ZERO, kept = 0;
    for (uint32_t i = 0; i < row->entries.count; i++) {
        Transition entry = *entry_at(equations, &row->entries, i);
        if (entry.target == pivot->owner) {
            weight = entry.function;
            continue;
        }
        equations->position.items[entry.target] = kept;
        *entry_at(equations, &row->entries, kept++) = entry;
    }
    row->entries.count = kept;
    row->drift += pivot->drift + 2; /* the weight is at most 1 */
    equations->error += 2 * (pivot->drift + 2);
    for (uint32_t i = 0; i < pivot->entries.count; i++) {
        Transition entry = *entry_at(equations, &pivot->entries, i);
        if (accumulate(equations, row, entry.target,
                       circuit_apply(circuit, GATE_MULTIPLY, weight, entry.function)))
            span_push(equations, &equations->unknowns.items[entry.target].users,
                      (Transition){.target = number});
    }
    row->gain = circuit_add_product(circuit, row->gain, weight, pivot->gain);
    row->exit = circuit_add_product(circuit, row->exit, weight, pivot->exit);
}

/* Returns the work done, which stops short once it passes `allowance`. */
static int64_t eliminate_one(Equations *equations, uint32_t number, int64_t allowance) {
    Unknown *unknown = &equations->unknowns.items[number];
    Row *pivot = &equations->rows.items[unknown->first_row];
    int64_t work = 0;
    equations_normalise(equations, pivot);
    unknown->eliminated = true;
    PUSH(equations->pool, equations->order, number);
    for (uint32_t i = 0; i < unknown->users.count && work <= allowance; i++) {
        uint32_t user = entry_at(equations, &unknown->users, i)->target;
        const Row *row = &equations->rows.items[user];
        if (equations->unknowns.items[row->owner].eliminated)
            continue;
        work += 2 + pivot->entries.count + row->entries.count / 16;
        substitute(equations, user, pivot);
        heap_offer(equations, row->owner);
    }
    for (uint32_t i = 0; i < pivot->entries.count; i++) {
        uint32_t target = entry_at(equations, &pivot->entries, i)->target;
        equations->unknowns.items[target].user_count--;
        heap_offer(equations, target);
    }
    return work;
}

/* Whether eliminating it leaves no more entries than before, and scans no long row. */
static bool is_free(const Equations *equations, const Unknown *unknown) {
    enum {
        LONG_ROW = 64
    };
    uint64_t in = unknown->user_count,
             out = equations->rows.items[unknown->first_row].entries.count;
    if (in * out > in + out)
        return false;
    for (uint32_t i = 0; i < unknown->users.count; i++)
        if (equations->rows.items[entry_at(equations, &unknown->users, i)->target].entries.count +
                out >
            LONG_ROW)
            return false;
    return true;
}

bool equations_eliminate(Equations *equations, int64_t *budget) {
    index_users(equations);
    for (uint32_t number = 0; number < equations->unknowns.count; number++)
        heap_offer(equations, number);
    while (equations->heap.count > 0 && equations->order.count < equations->unknowns.count) {
        uint64_t key = heap_take(equations);
        uint32_t number = (uint32_t)key;
        const Unknown *unknown = &equations->unknowns.items[number];
        if (unknown->eliminated || key != key_of(equations, number))
            continue; /* a newer key is in the heap */
        if (equations->order.count % 256 == 255)
            trap_poll(pool_trap(equations->pool));
        if (!budget) {
            if (is_free(equations, unknown))
                eliminate_one(equations, number, INT64_MAX);
            continue;
        }
        /* If all that is left is at least as dense as this, it takes about this much work. */
        size_t left = equations->unknowns.count - equations->order.count;
        if ((double)(key >> 32) * (double)left / 3 > (double)*budget)
            return false;
        *budget -= eliminate_one(equations, number, *budget);
        if (*budget < 0)
            return false;
    }
    return true;
}

void equations_substitute_back(Equations *equations, uint32_t *values) {
    for (size_t i = equations->order.count; i-- > 0;) {
        uint32_t number = equations->order.items[i];
        const Row *row = &equations->rows.items[equations->unknowns.items[number].first_row];
        uint32_t value = row->gain;
        for (uint32_t j = 0; j < row->entries.count; j++) {
            const Transition *entry = entry_at(equations, &row->entries, j);
            value = circuit_add_product(equations->circuit, value, entry->function,
                                        values[entry->target]);
        }
        values[number] = value;
        equations->error += row->drift + (double)row->entries.count + 1;
    }
}
