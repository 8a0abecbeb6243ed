/* A model. If it has a line that starts with "//?", the rest of that line is the property. */
#include <string.h>

#include "base/text.h"
#include "fuzz/fuzz.h"
#include "fuzz/solve_one.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    umdp_error error = {0};
    char *text = text_decode("fuzz.prism", bytes, size, &error);
    if (!text) {
        fuzz_require_cause(&error);
        return 0;
    }
    const char *mark = strstr(text, "//?");
    char *property = mark ? strndup(mark + 3, strcspn(mark + 3, "\n")) : NULL;
    fuzz_solve_one(text, NULL);
    fuzz_solve_one(text, property ? property : "Pmax=? [ F \"deadlock\" ]");
    free(property);
    free(text);
    return 0;
}
