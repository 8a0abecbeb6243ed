#include "solve/transient/balance_kernel.h"

#include "solve/transient/rate_vectors.h"

SPECIALISED void sweep_rows(const Balance *balance, const Entry *entry, uint32_t length,
                            uint32_t state, uint32_t rows, Doubles *change) {
    const RateLanes *coefficients = balance->coefficients, *terms = balance->terms;
    const uint32_t *ends = balance->chain->ends;
    RateLanes *biases = balance->biases;
    for (uint32_t end = state + rows; state < end; state++, entry += length) {
        EACH_PART (RATE_PARTS) {
            Doubles sum = DOUBLES_AT(terms[ends[state]])[part] - DOUBLES_AT(balance->gain)[part];
#pragma GCC unroll 12
            for (uint32_t i = 1; i < length; i++)
                sum = product_error(load(coefficients, entry[i].coefficient, part),
                                    load(biases, entry[i].source, part), -sum);
            sum *= load(coefficients, entry->coefficient, part);
            change[part] += sum - DOUBLES_AT(biases[state])[part];
            DOUBLES_AT(biases[state])[part] = sum;
        }
    }
}

#define WITH_LENGTH(length)                                                                        \
    case length:                                                                                   \
        sweep_rows(balance, entry, length, state, run->rows, sums);                                \
        break

/* The first run is that of the two absorbing states, which have no part in this. */
void KERNEL(sweep_balance)(const Balance *balance, RateLanes *change) {
    const RateChain *chain = balance->chain;
    const Entry *entry = chain->entries + FIRST_OPEN;
    uint32_t state = FIRST_OPEN;
    Doubles sums[RATE_PARTS];
    EACH_PART (RATE_PARTS)
        sums[part] = doubles_of(0);
    for (const RowRun *run = chain->runs.items + 1; state < chain->states; run++) {
        switch (run->length) {
            WITH_LENGTH(2);
            WITH_LENGTH(3);
            WITH_LENGTH(4);
            WITH_LENGTH(5);
            WITH_LENGTH(6);
            WITH_LENGTH(7);
            WITH_LENGTH(8);
            WITH_LENGTH(9);
            WITH_LENGTH(10);
            WITH_LENGTH(11);
            WITH_LENGTH(12);
        default:
            sweep_rows(balance, entry, run->length, state, run->rows, sums);
        }
        entry += (size_t)run->length * run->rows;
        state += run->rows;
    }
    EACH_PART (RATE_PARTS)
        DOUBLES_AT(*change)[part] = sums[part];
}

void KERNEL(push_balance)(const Balance *balance, const RateLanes *momentum, RateLanes *before) {
    RateLanes *biases = balance->biases;
    for (uint32_t state = FIRST_OPEN, end = balance->chain->states; state < end; state++) {
        EACH_PART (RATE_PARTS) {
            Doubles bias = DOUBLES_AT(biases[state])[part];
            DOUBLES_AT(biases[state])
            [part] = bias + DOUBLES_AT(*momentum)[part] * (bias - DOUBLES_AT(before[state])[part]);
            DOUBLES_AT(before[state])[part] = bias;
        }
    }
}

SPECIALISED Doubles balance_of(const Balance *balance, const Entry *entry, uint32_t length,
                               uint32_t state, size_t part, Doubles *size) {
    Doubles own = DOUBLES_AT(balance->biases[state])[part];
    Doubles sum = *size = DOUBLES_AT(balance->terms[balance->chain->ends[state]])[part];
    for (uint32_t i = 1; i < length; i++) {
        Doubles flow = load(balance->coefficients, entry[i].coefficient, part) *
                       (load(balance->biases, entry[i].source, part) - own);
        sum += flow;
        *size += abs_doubles(flow);
    }
    return sum;
}

void KERNEL(bound_balance)(const Balance *balance, double error, RateLanes *least,
                           RateLanes *most) {
    const RateChain *chain = balance->chain;
    EACH_PART (RATE_PARTS) {
        const Entry *entry = chain->entries + FIRST_OPEN;
        Doubles low = doubles_of(INFINITY), high = doubles_of(0), total = doubles_of(0);
        uint32_t state = FIRST_OPEN;
        for (const RowRun *run = chain->runs.items + 1; state < chain->states; run++)
            for (uint32_t end = state + run->rows; state < end; state++, entry += run->length) {
                Doubles size, sum = balance_of(balance, entry, run->length, state, part, &size);
                low = min_doubles(low, sum - size * doubles_of(error));
                high = max_doubles(high, sum + size * doubles_of(error));
                total += size;
            }
        /* An overflow anywhere makes both NaN. */
        DOUBLES_AT(*least)[part] = low + total * doubles_of(0);
        DOUBLES_AT(*most)[part] = high + total * doubles_of(0);
    }
}
