/* What was probably meant by text that is not PRISM's, but another language's or a word
 * processor's. */
#ifndef LANG_ADVICE_H
#define LANG_ADVICE_H

/* The end of a syntax error at `at` in `text`: "; " and a remedy, or else "". */
const char *syntax_advice(const char *text, const char *at);

#endif
