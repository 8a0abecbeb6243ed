/* Lists of constants, such as "N=16,MAX=5". Their values are for the model's parser to judge. */
#ifndef STUDY_CONSTANTS_H
#define STUDY_CONSTANTS_H

#include "umdp/error.h"

/* Spans of the list, without spaces around them. `value` is NULL for an item without '='. */
typedef struct {
    const char *name, *value;
    int name_length, value_length;
} ConstantItem;

/* Reads the item at the cursor, which may be NULL, and moves on. False at the end. */
bool constants_next(const char **cursor, ConstantItem *item);

/* Finds the first item of this name. `found` may be NULL. */
bool constants_find(const char *list, const char *name, ConstantItem *found);

/* Whether the item makes a parameter of its constant, as in "p=open". */
bool constant_is_open(ConstantItem item);

/* The items of `older` that `newer` does not name, then those of `newer`. The caller frees it. */
char *constants_merge(const char *older, const char *newer, umdp_error *error);

/* The items of a list that have another name. The caller frees it. */
char *constants_without(const char *list, const char *name, umdp_error *error);

#endif
