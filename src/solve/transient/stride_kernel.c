#include "solve/transient/stride_kernel.h"

#include "solve/transient/rate_vectors.h"

enum {
    LONGEST_UNROLLED = 12
};

/* Every instruction set fuses the same products, so the bits are the same. */
SPECIALISED Doubles add_product(Doubles sum, Doubles a, Doubles b) {
    return product_error(a, b, -sum);
}

/* One run of rows, in one step. */
typedef struct {
    const Entry *entries;
    const RateLanes *coefficients, *from;
    const RateLanes *own; /* the rows' own states in `from` */
    RateLanes *to;
    uint32_t count;
} RunAtHand;

SPECIALISED void multiply_rows(RunAtHand rows, uint32_t length) {
    const Entry *entry = rows.entries;
    for (size_t row = 0; row < rows.count; row++, entry += length) {
        EACH_PART (RATE_PARTS) {
            Doubles sum =
                load(rows.coefficients, entry->coefficient, part) * DOUBLES_AT(rows.own[row])[part];
#pragma GCC unroll 12
            for (uint32_t i = 1; i < length; i++)
                sum = add_product(sum, load(rows.coefficients, entry[i].coefficient, part),
                                  load(rows.from, entry[i].source, part));
            DOUBLES_AT(rows.to[row])[part] = sum;
        }
    }
}

SPECIALISED void multiply_alike(RunAtHand rows, uint32_t length) {
    for (size_t part = 0; part < RATE_PARTS; part++) {
        const Entry *entry = rows.entries;
        Doubles kept[LONGEST_UNROLLED];
#pragma GCC unroll 12
        for (uint32_t i = 0; i < length; i++)
            kept[i] = load(rows.coefficients, entry[i].coefficient, part);
        for (size_t row = 0; row < rows.count; row++, entry += length) {
            Doubles sum = kept[0] * DOUBLES_AT(rows.own[row])[part];
#pragma GCC unroll 12
            for (uint32_t i = 1; i < length; i++)
                sum = add_product(sum, kept[i], load(rows.from, entry[i].source, part));
            DOUBLES_AT(rows.to[row])[part] = sum;
        }
    }
}

#define WITH_LENGTH(length)                                                                        \
    case length:                                                                                   \
        run->are_alike ? multiply_alike(rows, length) : multiply_rows(rows, length);               \
        break

static void multiply(const Stride *stride, const RateLanes *from, RateLanes *to) {
    const RateChain *chain = stride->chain;
    RunAtHand rows = {chain->entries, stride->coefficients, from, from, to, 0};
    for (const RowRun *run = chain->runs.items, *end = run + chain->runs.count; run < end; run++) {
        rows.count = run->rows;
        switch (run->length) {
            WITH_LENGTH(1);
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
            WITH_LENGTH(LONGEST_UNROLLED);
        default:
            multiply_rows(rows, run->length);
        }
        rows.entries += (size_t)run->length * run->rows;
        rows.own += run->rows;
        rows.to += run->rows;
    }
}

/* In four sums, which do not wait for each other. */
static void weigh(const Observed *observed, const RateLanes *values, RateLanes *sum) {
    EACH_PART (RATE_PARTS) {
        Doubles sums[4] = {doubles_of(0), doubles_of(0), doubles_of(0), doubles_of(0)};
        for (size_t first = 0; first < observed->count; first += 4) {
#pragma GCC unroll 4
            for (size_t i = 0; i < 4; i++)
                if (first + i < observed->count)
                    sums[i] += DOUBLES_AT(observed->shares[first + i])[part] *
                               DOUBLES_AT(values[observed->states[first + i]])[part];
        }
        DOUBLES_AT(*sum)[part] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}

static void mix(const Stride *stride, const RateLanes *values, uint64_t step) {
    const Observed *observed = &stride->observed;
    RateLanes weighted;
    const RateLanes *seen = observed->shares ? &weighted : stride->totals;
    size_t count = observed->shares ? 1 : observed->count;
    if (observed->shares)
        weigh(observed, values, &weighted);
    Doubles inverse = doubles_of(1 / (double)(step + 1));
    for (size_t number = 0; number < stride->mixture_count; number++) {
        Mixture *mixture = stride->mixtures[number];
        Doubles *weight = DOUBLES_AT(mixture->weight);
        for (size_t i = 0; i < count; i++) {
            const Doubles *value = DOUBLES_AT(*(seen ? seen + i : values + observed->states[i]));
            EACH_PART (RATE_PARTS)
                DOUBLES_AT(mixture->sums[i])[part] += weight[part] * value[part];
        }
        EACH_PART (RATE_PARTS)
            weight[part] *= DOUBLES_AT(mixture->mean)[part] * inverse;
    }
}

void KERNEL(run_stride)(const Stride *stride, uint64_t step) {
    _Static_assert(STRIDE_STEPS % 2 == 0, "the values end up where they began");
    RateLanes *from = stride->values, *to = stride->spare;
    for (uint64_t end = step + STRIDE_STEPS; step < end; step++) {
        if (stride->mixture_count > 0)
            mix(stride, from, step);
        for (size_t i = 0; stride->totals && i < stride->observed.count; i++) {
            const Doubles *value = DOUBLES_AT(from[stride->observed.states[i]]);
            EACH_PART (RATE_PARTS)
                DOUBLES_AT(stride->totals[i])[part] += value[part];
        }
        multiply(stride, from, to);
        RateLanes *written = to;
        to = from;
        from = written;
    }
    for (uint32_t state = 0; state < stride->chain->states; state++) {
        Doubles *value = DOUBLES_AT(from[state]);
        EACH_PART (RATE_PARTS)
            value[part] =
                if_less_doubles(value[part], doubles_of(NEGLIGIBLE), doubles_of(0), value[part]);
    }
}
