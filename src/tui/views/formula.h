/* A method's formula with its numbers filled in, marked up as for rich_text. */
#ifndef TUI_VIEWS_FORMULA_H
#define TUI_VIEWS_FORMULA_H

#include <stdio.h>

#include "umdp/stats.h"

/* The α of this ν. */
void formula_at_tolerance(FILE *text, umdp_method method, umdp_evidence evidence, double nu);

/* The same at the ν that this α gives. */
void formula_at_confidence(FILE *text, umdp_method method, umdp_evidence evidence, double alpha);

#endif
