#include "study/constants.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"

static const char SPACES[] = " \t\n";

static int trimmed_length(const char *start, const char *end) {
    while (end > start && strchr(SPACES, end[-1]))
        end--;
    return (int)(end - start);
}

bool constants_next(const char **cursor, ConstantItem *item) {
    if (!*cursor)
        return false;
    const char *start = *cursor + strspn(*cursor, ", \t\n"), *end = start, *equals = NULL;
    for (int depth = 0; *end && (*end != ',' || depth > 0); end++) {
        depth += (*end == '(') - (*end == ')');
        if (*end == '=' && !equals)
            equals = end;
    }
    *item = (ConstantItem){start, NULL, trimmed_length(start, equals ? equals : end), 0};
    if (equals) {
        item->value = equals + 1 + strspn(equals + 1, SPACES);
        item->value_length = trimmed_length(item->value, end);
    }
    *cursor = end;
    return end > start;
}

bool constants_find(const char *list, const char *name, ConstantItem *found) {
    for (ConstantItem item; constants_next(&list, &item);) {
        if (strncmp(item.name, name, (size_t)item.name_length) != 0 || name[item.name_length])
            continue;
        if (found)
            *found = item;
        return true;
    }
    return false;
}

bool constant_is_open(ConstantItem item) {
    return item.value_length == (int)strlen("open") &&
           strncmp(item.value, "open", strlen("open")) == 0;
}

static bool names(const char *list, ConstantItem wanted) {
    for (ConstantItem item; constants_next(&list, &item);)
        if (item.name_length == wanted.name_length &&
            memcmp(item.name, wanted.name, (size_t)item.name_length) == 0)
            return true;
    return false;
}

static char *append(char *start, char *end, ConstantItem item) {
    if (end > start)
        *end++ = ',';
    end = mempcpy(end, item.name, (size_t)item.name_length);
    *end++ = '=';
    return item.value ? mempcpy(end, item.value, (size_t)item.value_length) : end;
}

char *constants_merge(const char *older, const char *newer, umdp_error *error) {
    ConstantItem item;
    for (const char *cursor = newer; constants_next(&cursor, &item);)
        if (item.name_length == 0 || item.value_length == 0) {
            error_set(error, UMDP_BAD_USAGE, "values are given as NAME=VALUE,..., not as '%s'",
                      newer);
            return NULL;
        }
    /* An item grows by at most its '='. */
    char *merged = calloc(2 * ((older ? strlen(older) : 0) + strlen(newer) + 1), 1), *end = merged;
    if (!merged) {
        error_no_memory(error);
        return NULL;
    }
    while (constants_next(&older, &item))
        if (!names(newer, item))
            end = append(merged, end, item);
    while (constants_next(&newer, &item))
        end = append(merged, end, item);
    return merged;
}

char *constants_without(const char *list, const char *name, umdp_error *error) {
    char *rest = calloc(2 * (strlen(list) + 1), 1), *end = rest;
    if (!rest)
        error_no_memory(error);
    for (ConstantItem item; rest && constants_next(&list, &item);)
        if (!names(name, item))
            end = append(rest, end, item);
    return rest;
}
