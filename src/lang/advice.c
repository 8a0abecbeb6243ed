#include "lang/advice.h"

#include <string.h>

#include "base/pool.h"
#include "base/text.h"

static const struct {
    const char *before, *at, *advice;
} HABITS[] = {
    {"=", "=", "; equality is a single ="},
    {"&", "&", "; 'and' is a single &"},
    {"", "||", "; 'or' is a single |"},
    {"%", "[", "; write a probability as 0.9, not in per cent"},
    {"", "#", "; a comment starts with //"},
    {"", "≥", "; write >="},
    {"", "≤", "; write <="},
    {"", "≠", "; write !="},
    {"", "→", "; write ->"},
    {"", "−", "; retype it as a plain -"},
    {"", "–", "; retype it as a plain -"},
    {"", "’", "; retype it as a plain '"},
    {"", "′", "; retype it as a plain '"},
    {"", "“", "; retype it as a plain \""},
    {"", "”", "; retype it as a plain \""},
};

const char *syntax_advice(const char *text, const char *at) {
    const char *end = at;
    while (end > text && end[-1] == ' ')
        end--;
    for (size_t i = 0; i < COUNT_OF(HABITS); i++)
        if (strncmp(at, HABITS[i].at, strlen(HABITS[i].at)) == 0 &&
            (!HABITS[i].before[0] || (end > text && end[-1] == HABITS[i].before[0])))
            return HABITS[i].advice;
    return at[0] == '\'' && is_letter(at[1]) ? "; a label stands in double quotes" : "";
}
