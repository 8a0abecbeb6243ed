#include "tui/views/formula.h"

#include <string.h>

/* The last line is the method's condition, in words. */
void formula_at_tolerance(FILE *text, umdp_method method, umdp_evidence evidence, double nu) {
    char lines[1024], *rest = lines;
    umdp_method_explain(method, evidence, nu, lines, sizeof lines);
    while (rest) {
        const char *line = strsep(&rest, "\n");
        fprintf(text, "%s%s\n", rest && line[0] != ' ' ? "  " : "", line);
    }
}

void formula_at_confidence(FILE *text, umdp_method method, umdp_evidence evidence, double alpha) {
    formula_at_tolerance(text, method, evidence, umdp_tolerance(method, evidence, alpha));
}
