#include "sample/sampler.h"

#include <math.h>
#include <stdlib.h>

#include "base/float_mode.h"
#include "base/order.h"
#include "sample/data/table.h"
#include "sample/snippet/tracer.h"

enum {
    PREFETCHED_ROWS = 128
};

struct umdp_sampler {
    const umdp_distribution *distribution;
    Tracer *snippet, *condition; /* or NULL */
    double *tracked;             /* of one sample, where the caller has no room for them */
    bool *truths;
};

static bool equip(umdp_sampler *sampler, umdp_error *error) {
    const umdp_distribution *distribution = sampler->distribution;
    size_t tracked = distribution->declared.tracked.count;
    sampler->tracked = calloc(tracked + 1, sizeof *sampler->tracked);
    sampler->truths = calloc(tracked + 1, sizeof *sampler->truths);
    if (!sampler->tracked || !sampler->truths)
        return error_no_memory(error);
    return (!distribution->snippet.text ||
            (sampler->snippet = tracer_new(distribution, false, error))) &&
           (!distribution->condition.text ||
            (sampler->condition = tracer_new(distribution, true, error)));
}

umdp_sampler *umdp_sampler_new(const umdp_distribution *distribution, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    umdp_sampler *sampler = calloc(1, sizeof *sampler);
    if (!sampler) {
        error_no_memory(error);
        return NULL;
    }
    sampler->distribution = distribution;
    if (equip(sampler, error))
        return sampler;
    umdp_sampler_free(sampler);
    return NULL;
}

void umdp_sampler_free(umdp_sampler *sampler) {
    if (!sampler)
        return;
    tracer_free(sampler->snippet);
    tracer_free(sampler->condition);
    free(sampler->tracked);
    free(sampler->truths);
    free(sampler);
}

static void prefetch_rows(const umdp_distribution *distribution, uint64_t first, size_t count) {
    uint64_t size = umdp_distribution_size(distribution);
    count = least(count, PREFETCHED_ROWS);
    if (first < size && count <= size - first)
        table_prefetch(distribution->data, distribution->order + first, count);
}

size_t sampler_draw(umdp_sampler *sampler, uint64_t seed, uint64_t first, size_t count, Draws draws,
                    umdp_progress *progress, umdp_error *error) {
    const umdp_distribution *distribution = sampler->distribution;
    if (!progress_continue(progress, error))
        return 0;
    bool is_default = !sampler->snippet && !distribution->data;
    if (is_default)
        default_draw(distribution, seed, first, count, draws.parameters);
    if (is_default && !draws.meets)
        return count;
    size_t width = distribution->parameter_count, tracked = distribution->declared.tracked.count;
    for (size_t i = 0; i < count; i++) {
        if (distribution->order && i % PREFETCHED_ROWS == 0)
            prefetch_rows(distribution, first + i, count - i);
        /* Without parameters, the caller may pass NULL. */
        Draw draw = {.seed = seed,
                     .index = distribution_row(distribution, first + i),
                     .row = width > 0 ? draws.parameters + i * width : NULL,
                     .tracked = draws.tracked ? draws.tracked + i * tracked : sampler->tracked,
                     .truths = draws.truths ? draws.truths : sampler->truths,
                     .meets = true};
        if (!is_default && !draw_start(&draw, distribution, error))
            return i;
        if (sampler->snippet && !tracer_draw(sampler->snippet, &draw, progress, error))
            return i;
        if (!draws.meets)
            continue;
        if (sampler->condition && !tracer_draw(sampler->condition, &draw, progress, error))
            return i;
        draws.meets[i] = draw.meets;
    }
    return count;
}

size_t umdp_draw(umdp_sampler *sampler, uint64_t seed, uint64_t first, size_t count,
                 double *parameters, umdp_progress *progress, umdp_error *error) {
    DEFAULT_FLOAT_MODE();
    return sampler_draw(sampler, seed, first, count, (Draws){.parameters = parameters}, progress,
                        error);
}
