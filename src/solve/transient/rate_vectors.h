/* The lanes of a RateChain as the vectors of one instruction set. For kernels only. */
#ifndef SOLVE_TRANSIENT_RATE_VECTORS_H
#define SOLVE_TRANSIENT_RATE_VECTORS_H

#include "solve/kernels/vector.h"
#include "solve/transient/rate_chain.h"

enum {
    RATE_PARTS = PARTS(RATE_LANES, DOUBLES)
};

SPECIALISED Doubles load(const RateLanes *array, uint32_t doubles, size_t part) {
    return ((const Doubles *)(array->lane + doubles))[part];
}

#endif
