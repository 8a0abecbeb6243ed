/* The tables of the reference corpus. */
#ifndef TESTS_SUPPORT_CORPUS_H
#define TESTS_SUPPORT_CORPUS_H

#include <stdio.h>

/* Opens one, such as "numbers/bounds.tsv", past its header. Skips the test without the corpus. */
FILE *corpus_table(const char *name);

#endif
