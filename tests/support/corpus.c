#include "support/corpus.h"

#include <limits.h>

#include "support/check.h"

FILE *corpus_table(const char *name) {
    require_corpus();
    char path[PATH_MAX], header[1024];
    snprintf(path, sizeof path, "%s/%s", TEST_CORPUS_DIR, name);
    FILE *table = fopen(path, "r");
    if (!table || !fgets(header, sizeof header, table))
        fail_test("cannot read %s", path);
    return table;
}
