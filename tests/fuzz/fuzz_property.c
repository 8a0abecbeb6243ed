/* A property file, against a small chain and a small MDP with the same names. */
#include "base/text.h"
#include "fuzz/fuzz.h"
#include "fuzz/solve_one.h"

#define BODY                                                                                       \
    "const int N = 4; const double p; formula top = x = N;\n"                                      \
    "module walk x : [0..N] init 1; b : bool;\n"                                                   \
    "  [step] x > 0 & !top -> p : (x' = x + 1) + 1 - p : (x' = x - 1);\n"                          \
    "  [wait] x = 2 -> (b' = !b);\n"                                                               \
    "endmodule\n"                                                                                  \
    "label \"goal\" = top; rewards \"time\" [step] true : 1; b : p; endrewards\n"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    umdp_error error = {0};
    char *text = text_decode("fuzz.props", bytes, size, &error);
    if (!text) {
        fuzz_require_cause(&error);
        return 0;
    }
    fuzz_solve_one("dtmc\n" BODY, text);
    fuzz_solve_one("mdp\n" BODY, text);
    free(text);
    return 0;
}
