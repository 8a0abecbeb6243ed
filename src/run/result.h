/* A run's result in words, the same in every front end. Text is UTF-8, cut to fit `size`. */
#ifndef RUN_RESULT_H
#define RUN_RESULT_H

#include "base/number.h"
#include "run/snapshot.h"

/* `exact` for a completed run of fixed length, and otherwise `anytime`. */
umdp_method result_method(const Snapshot *snapshot);

/* Whether the method's conditions hold for this run. */
bool result_method_holds(const Snapshot *snapshot, umdp_method method);

/* For the lower bound: whatever is not satisfied counts as a violation. */
umdp_evidence result_evidence(umdp_counts counts);

/* With confidence 1 − α, at least this share of all draws is no worse than the worst one counted.
 * It is 0 if a draw was invalid. */
double result_worst_case(const Snapshot *snapshot, const Tally *tally);

/* The same for a length that was fixed beforehand, or for one that was not. */
double result_worst_case_if(const Snapshot *snapshot, const Tally *tally, bool fixed_length);

/* How the run ended, or that it has not: "budget", "data", "width", "width out of reach",
 * "failed" or "unfinished". */
const char *result_ending(const Snapshot *snapshot);

const char *result_verdict(umdp_verdict verdict); /* "satisfied" */

/* "With 99% confidence, at least 78.4% of the systems drawn from this distribution meet the
 * specification." `tally` is one of the snapshot's. 512 bytes hold it. */
void result_sentence(const Snapshot *snapshot, const Tally *tally, char *buffer, size_t size);

typedef struct {
    char text[48];
} ResultText;

/* "78.4%", with more digits near 0 and 1. Round a lower bound down, and an upper bound up. */
ResultText result_percent(double share, Rounding rounding);

/* 1 − α: "99%", "99.9999%", or "1 - 1e-12". */
ResultText result_confidence(double alpha);

/* α from its natural logarithm, rounded up: "0.0312", or "4.1e-1207". */
ResultText result_alpha(double log_alpha);

/* "20,744". */
ResultText result_count(uint64_t count);

#endif
