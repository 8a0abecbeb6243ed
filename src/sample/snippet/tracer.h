/* A snippet or condition that goes without Lua on the paths that it has taken before. The samples
 * and the errors are those of snippet_draw, to the bit. For one thread. */
#ifndef SAMPLE_SNIPPET_TRACER_H
#define SAMPLE_SNIPPET_TRACER_H

#include "sample/snippet/draw.h"

typedef struct Tracer Tracer;

Tracer *tracer_new(const umdp_distribution *distribution, bool of_condition, umdp_error *error);
void tracer_free(Tracer *tracer);

/* As snippet_draw. */
bool tracer_draw(Tracer *tracer, Draw *draw, umdp_progress *progress, umdp_error *error);

typedef struct {
    uint64_t replayed, interpreted;
    bool has_disagreed; /* a path gave another sample than Lua, so none is used any more */
} TracerCounts;

TracerCounts tracer_counts(const Tracer *tracer);

#endif
