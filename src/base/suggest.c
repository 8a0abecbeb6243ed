#include "base/suggest.h"

#include <string.h>

#include "base/error.h"
#include "base/order.h"

enum {
    LONGEST = 64
};

static int fold(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Edit distance that ignores case and counts a swap of neighbours as one edit. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *second = rows[(i + 1) % 3];
        for (size_t j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], second[j - 2] + 1);
        }
    }
    return rows[m % 3][n];
}

void suggestion_offer(Suggestion *suggestion, const char *name) {
    size_t m = strlen(suggestion->wrong), n = strlen(name);
    if (m > LONGEST || n > LONGEST)
        return;
    size_t distance = edit_distance(suggestion->wrong, m, name, n);
    if (distance > (m + 2) / 3 || distance >= (m > n ? m : n))
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

void suggestion_append(const Suggestion *suggestion, umdp_error *error) {
    if (suggestion->best)
        error_append(error, "; did you mean '%s'?", suggestion->best);
}
