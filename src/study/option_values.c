/* Setting, copying and showing a member of a study, for each kind of option. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/limits.h"
#include "base/number.h"
#include "sample/data/table.h"
#include "study/constants.h"
#include "study/options.h"

void *option_member(const Option *option, Study *study) {
    return (char *)study + option->offset;
}

const void *option_value(const Option *option, const Study *study) {
    return (const char *)study + option->offset;
}

static bool parse_number(const char *text, double *number) {
    const char *end;
    *number = number_parse(text, &end);
    return end != text && *end == '\0' && !isnan(*number);
}

/* Digits, or a whole number such as 1e6. */
static bool parse_count(const char *text, uint64_t *count) {
    if (text[0] && text[strspn(text, "0123456789")] == '\0') {
        errno = 0;
        *count = strtoull(text, NULL, 10);
        return errno == 0;
    }
    double number;
    if (!parse_number(text, &number) || number < 0 || number > 0x1p53 || number != floor(number))
        return false;
    *count = (uint64_t)number;
    return true;
}

static bool set_count(const Option *option, uint64_t *member, const char *name, const char *text,
                      umdp_error *error) {
    uint64_t count = STUDY_UNSET;
    if (text && option->endless && strcmp(text, "inf") == 0) {
        count = UMDP_ENDLESS;
    } else if (text && (!parse_count(text, &count) || (double)count < option->low)) {
        return error_set(error, UMDP_BAD_USAGE,
                         "%s needs a whole number of at least %.0f, not '%s'", name, option->low,
                         text);
    } else if (text && (double)count > option->high) {
        return error_set(error, UMDP_BAD_USAGE, "%s can be at most %s, not %s", name,
                         number_format(option->high, 0).text, text);
    }
    *member = count;
    return true;
}

static bool in_range(const Option *option, double number) {
    return option->closed ? number >= option->low && number <= option->high
                          : number > option->low && number < option->high;
}

/* A share may be written as "80%", which is read as 80e-2 to be rounded only once. */
static bool parse_in_range(const Option *option, const char *text, double *number) {
    char share[48];
    size_t digits = strspn(text, "0123456789.");
    bool is_percent = option->high == 1 && digits < 40 && strcmp(text + digits, "%") == 0;
    if (is_percent)
        snprintf(share, sizeof share, "%.*se-2", (int)digits, text);
    return parse_number(is_percent ? share : text, number) && in_range(option, *number);
}

static bool set_number(const Option *option, double *member, const char *name, const char *text,
                       umdp_error *error) {
    double number = NAN;
    if (!text || parse_in_range(option, text, &number)) {
        *member = number;
        return true;
    }
    error_set(error, UMDP_BAD_USAGE, "%s needs a number", name);
    if (isfinite(option->high))
        error_append(error, option->closed ? " from %s to %s" : " above %s and below %s",
                     number_format(option->low, 0).text, number_format(option->high, 0).text);
    else if (isfinite(option->low))
        error_append(error, option->closed ? " of at least %s" : " above %s",
                     number_format(option->low, 0).text);
    error_append(error, ", not '%s'", text);
    return false;
}

static bool set_switch(bool *member, const char *name, const char *text, umdp_error *error) {
    if (text && strcmp(text, "true") != 0 && strcmp(text, "false") != 0)
        return error_set(error, UMDP_BAD_USAGE, "%s is true or false, not '%s'", name, text);
    *member = text && strcmp(text, "true") == 0;
    return true;
}

/* The word at a place in "a|b|c", or NULL past the last. */
static const char *choice_word(const char *words, int place, size_t *length) {
    for (; place > 0 && words; place--)
        if ((words = strchr(words, '|')))
            words++;
    *length = words ? strcspn(words, "|") : 0;
    return words;
}

static bool set_choice(const Option *option, int *member, const char *name, const char *text,
                       umdp_error *error) {
    const char *word;
    size_t length;
    for (int place = 0; (word = choice_word(option->argument, place, &length)); place++)
        if (!text || (strlen(text) == length && strncmp(word, text, length) == 0)) {
            *member = place;
            return true;
        }
    return error_set(error, UMDP_BAD_USAGE, "%s is one of %s, not '%s'", name, option->argument,
                     text);
}

static bool set_constants(char **member, const char *text, bool append, umdp_error *error) {
    char *merged = constants_merge(append ? *member : NULL, text ? text : "", error);
    bool ok = merged && study_string_set(member, merged[0] ? merged : NULL, error);
    free(merged);
    return ok;
}

static bool set_file(StudyText *member, const char *path, umdp_error *error) {
    char *text = path ? file_read_text(path, LIMIT_MODEL_BYTES, error) : NULL;
    bool ok = (text || !path) && study_text_set(member, text, path, NULL, error);
    free(text);
    return ok;
}

static bool set_list(StudyTexts *member, const char *value, bool is_path, bool append,
                     umdp_error *error) {
    StudyText item = {0};
    StudyTexts fresh = {0};
    bool ok = !is_path || set_file(&item, value, error);
    if (ok && value)
        ok = study_texts_add(append ? member : &fresh, is_path ? item.text : value, item.path, NULL,
                             error);
    if (ok && !append) {
        study_texts_clear(member);
        *member = fresh;
    }
    study_text_clear(&item);
    return ok;
}

static bool use_alternative(Study *study, const char *label, umdp_error *error) {
    const StudyTexts *all = &study->sampling.alternatives;
    for (size_t i = 0; i < all->count; i++)
        if (!label || strcmp(all->items[i].label, label) == 0)
            return study_text_set(&study->sampling.snippet, all->items[i].text, all->items[i].path,
                                  all->items[i].label, error);
    if (!label)
        return study_text_set(&study->sampling.snippet, NULL, NULL, NULL, error);
    error_set(error, UMDP_BAD_INPUT, "the study has no distribution named '%s'", label);
    for (size_t i = 0; i < all->count; i++)
        error_append(error, "%s'%s'", i ? ", " : "; it has ", all->items[i].label);
    return false;
}

/* Rows in memory belong to the option `data`, which names them. */
static bool holds_table(const Option *option) {
    return option->offset == offsetof(Study, sampling.data);
}

static void replace_table(const Option *option, Study *study, umdp_data *table) {
    if (!holds_table(option))
        return;
    umdp_data_free(study->sampling.table);
    study->sampling.table = data_retain(table);
}

bool option_takes_path(const Option *option) {
    return option->kind == OPTION_PATH || option->kind == OPTION_FILE ||
           option->kind == OPTION_FILES;
}

bool option_set(const Option *option, Study *study, const char *name, const char *value,
                bool append, umdp_error *error) {
    void *member = option_member(option, study);
    value = value ? value : option->initial;
    bool is_path = option_takes_path(option);
    if (is_path && value && !value[0])
        return error_set(error, UMDP_BAD_USAGE, "%s needs the name of a file", name);
    switch (option->kind) {
    case OPTION_SWITCH:
        return set_switch(member, name, value, error);
    case OPTION_COUNT:
        return set_count(option, member, name, value, error);
    case OPTION_NUMBER:
        return set_number(option, member, name, value, error);
    case OPTION_CHOICE:
        return set_choice(option, member, name, value, error);
    case OPTION_STRING:
    case OPTION_PATH:
        if (!study_string_set(member, value, error))
            return false;
        replace_table(option, study, NULL);
        return true;
    case OPTION_TEXT:
        return study_text_set(member, value, NULL, NULL, error);
    case OPTION_FILE:
        if (set_file(member, value, error))
            return true;
        if (member == &study->sampling.snippet && value && strchr(value, '='))
            error_append(error, "; that names a file, and Lua text goes in snippet or -e");
        return false;
    case OPTION_TEXTS:
    case OPTION_FILES:
        return set_list(member, value, is_path, append, error);
    case OPTION_CONSTANTS:
        return set_constants(member, value, append, error);
    case OPTION_USE:
        return use_alternative(study, value, error);
    case OPTION_DISTRIBUTIONS:
    case OPTION_VIEW:
    case OPTION_CONTROLS:
        break;
    }
    if (value)
        return error_set(error, UMDP_BAD_USAGE, "%s needs a table: %s", name, option->argument);
    option_release(option, study);
    return true;
}

/* The types that members have. */
typedef enum {
    HOLDS_BOOL,
    HOLDS_COUNT,
    HOLDS_DOUBLE,
    HOLDS_INT,
    HOLDS_STRING,
    HOLDS_TEXT,
    HOLDS_TEXTS,
    HOLDS_CONTROLS,
} Holding;

static const Holding HOLDINGS[] = {
    [OPTION_SWITCH] = HOLDS_BOOL,         [OPTION_COUNT] = HOLDS_COUNT,
    [OPTION_NUMBER] = HOLDS_DOUBLE,       [OPTION_CHOICE] = HOLDS_INT,
    [OPTION_STRING] = HOLDS_STRING,       [OPTION_PATH] = HOLDS_STRING,
    [OPTION_CONSTANTS] = HOLDS_STRING,    [OPTION_TEXT] = HOLDS_TEXT,
    [OPTION_FILE] = HOLDS_TEXT,           [OPTION_USE] = HOLDS_TEXT,
    [OPTION_TEXTS] = HOLDS_TEXTS,         [OPTION_FILES] = HOLDS_TEXTS,
    [OPTION_DISTRIBUTIONS] = HOLDS_TEXTS, [OPTION_VIEW] = HOLDS_TEXTS,
    [OPTION_CONTROLS] = HOLDS_CONTROLS,
};

void option_release(const Option *option, Study *study) {
    void *member = option_member(option, study);
    switch (HOLDINGS[option->kind]) {
    case HOLDS_STRING:
        free(*(char **)member);
        *(char **)member = NULL;
        replace_table(option, study, NULL);
        break;
    case HOLDS_TEXT:
        study_text_clear(member);
        break;
    case HOLDS_TEXTS:
        study_texts_clear(member);
        break;
    case HOLDS_CONTROLS:
        study_controls_clear(member);
        break;
    default:
        break;
    }
}

static bool copy_texts(StudyTexts *copy, const StudyTexts *texts, umdp_error *error) {
    for (const StudyText *item = texts->items; copy->count < texts->count; item++)
        if (!study_texts_add(copy, item->text, item->path, item->label, error))
            return false;
    return true;
}

static bool copy_controls(StudyControls *copy, const StudyControls *controls, umdp_error *error) {
    for (const StudyControl *item = controls->items; copy->count < controls->count; item++)
        if (!study_controls_add(copy, item->name, item->low, item->high, item->value, error))
            return false;
    return true;
}

bool option_copy(const Option *option, Study *copy, const Study *study, umdp_error *error) {
    void *to = option_member(option, copy);
    const void *from = option_value(option, study);
    const StudyText *text = from;
    option_release(option, copy);
    switch (HOLDINGS[option->kind]) {
    case HOLDS_BOOL:
        return memcpy(to, from, sizeof(bool));
    case HOLDS_COUNT:
    case HOLDS_DOUBLE:
        return memcpy(to, from, sizeof(uint64_t));
    case HOLDS_INT:
        return memcpy(to, from, sizeof(int));
    case HOLDS_STRING:
        replace_table(option, copy, study->sampling.table);
        return study_string_set(to, *(char *const *)from, error);
    case HOLDS_TEXT:
        return study_text_set(to, text->text, text->path, text->label, error);
    case HOLDS_TEXTS:
        return copy_texts(to, from, error);
    default:
        return copy_controls(to, from, error);
    }
}

uint64_t option_hash(const Option *option, const Study *study) {
    const void *member = option_value(option, study);
    const StudyTexts *texts = member;
    const StudyControls *controls = member;
    uint64_t hash = 0;
    switch (HOLDINGS[option->kind]) {
    case HOLDS_BOOL:
        return *(const bool *)member;
    case HOLDS_COUNT:
        return *(const uint64_t *)member;
    case HOLDS_DOUBLE:
        return hash_number(*(const double *)member);
    case HOLDS_INT:
        return (uint64_t) * (const int *)member;
    case HOLDS_STRING:
        return holds_table(option) && study->sampling.table ? study->sampling.table->info.digest
                                                            : hash_text(*(char *const *)member);
    case HOLDS_TEXT:
        return hash_text(((const StudyText *)member)->text);
    case HOLDS_TEXTS:
        for (size_t i = 0; i < texts->count; i++)
            hash = hash_mix(hash, hash_text(texts->items[i].text));
        return hash;
    default:
        for (size_t i = 0; i < controls->count; i++) {
            const StudyControl *item = &controls->items[i];
            hash = hash_mix(hash_mix(hash, hash_text(item->name)), hash_number(item->value));
            hash = hash_mix(hash_mix(hash, hash_number(item->low)), hash_number(item->high));
        }
        return hash;
    }
}

bool option_is_default(const Option *option, const Study *study) {
    const void *member = option_value(option, study);
    uint64_t count = STUDY_UNSET;
    switch (HOLDINGS[option->kind]) {
    case HOLDS_BOOL:
        return !*(const bool *)member;
    case HOLDS_COUNT:
        return (!option->initial || parse_count(option->initial, &count)) &&
               *(const uint64_t *)member == count;
    case HOLDS_DOUBLE:
        return option->initial ? *(const double *)member == number_parse(option->initial, NULL)
                               : isnan(*(const double *)member);
    case HOLDS_INT:
        return *(const int *)member == 0;
    case HOLDS_STRING:
        return !*(char *const *)member;
    case HOLDS_TEXT:
        return !((const StudyText *)member)->text;
    case HOLDS_TEXTS:
        return ((const StudyTexts *)member)->count == 0;
    default:
        return ((const StudyControls *)member)->count == 0;
    }
}

void option_format(const Option *option, const Study *study, char *buffer, size_t size) {
    const void *member = option_value(option, study);
    size_t length;
    if (!option->initial && option->kind != OPTION_SWITCH && option_is_default(option, study)) {
        snprintf(buffer, size, "%s", "");
    } else if (option->kind == OPTION_SWITCH) {
        snprintf(buffer, size, "%s", *(const bool *)member ? "true" : "false");
    } else if (option->kind == OPTION_COUNT) {
        uint64_t count = *(const uint64_t *)member;
        if (option->endless && count == UMDP_ENDLESS)
            snprintf(buffer, size, "inf");
        else
            snprintf(buffer, size, "%" PRIu64, count);
    } else if (option->kind == OPTION_NUMBER) {
        snprintf(buffer, size, "%s", number_format(*(const double *)member, 0).text);
    } else if (option->kind == OPTION_CHOICE) {
        const char *word = choice_word(option->argument, *(const int *)member, &length);
        snprintf(buffer, size, "%.*s", (int)length, word ? word : "");
    } else {
        snprintf(buffer, size, "%s", *(char *const *)member);
    }
}
