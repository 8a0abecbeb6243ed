/* Measuring time. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <time.h>

static inline double clock_read(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Seconds since some fixed moment. It never goes back. */
static inline double clock_seconds(void) {
    return clock_read(CLOCK_MONOTONIC);
}

/* The processor time that the calling thread has used. */
static inline double clock_thread_seconds(void) {
    return clock_read(CLOCK_THREAD_CPUTIME_ID);
}

#endif
