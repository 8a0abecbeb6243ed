#include "study/rates.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number.h"
#include "lang/syntax.h"
#include "study/constants.h"

/* Of arithmetic on literals, such as 1/(24*60); otherwise NaN. */
static double plain_number(const Expr *expr) {
    if (expr->op == OP_LITERAL)
        return expr->value;
    return expr->op >= OP_ADD && expr->op <= OP_DIVIDE && expr->count == 2
               ? operator_apply(expr->op, plain_number(expr->operands[0]),
                                plain_number(expr->operands[1]))
               : NAN;
}

static bool is_parameter(const Definition *constant, const char *given) {
    ConstantItem item;
    if (constants_find(given, constant->name, &item))
        return constant_is_open(item);
    return constant->type == TYPE_DOUBLE && !constant->value;
}

/* Around the value that the model had. Without one, what serves as a rate and as a probability. */
char *rates_propose(const umdp_program *program, const Study *study) {
    if (!program || !umdp_program_is_ctmc(program) || study->sampling.snippet.text ||
        study->sampling.data)
        return NULL;
    char *text = NULL;
    size_t size = 0, count = 0;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        return NULL;
    fputs("-- A first guess: put in\n-- what you know.\n", stream);
    for (size_t i = 0; i < program->constants.count; i++) {
        const Definition *constant = &program->constants.items[i];
        if (!is_parameter(constant, study->spec.constants))
            continue;
        count++;
        double value = constant->value ? plain_number(constant->value) : NAN;
        if (value > 0)
            fprintf(stream, "%s = %s * lognormal(0, 0.2)\n", constant->name,
                    number_format(value, 4).text);
        else
            fprintf(stream, "%s = uniform(0.5, 1)\n", constant->name);
    }
    if (fclose(stream) == 0 && count > 0)
        return text;
    free(text);
    return NULL;
}
