/* The one table of options. Flags, study fields, help, the manual page, completion and the
 * reference all come from it. To add one, add a member to Study and a row in options.c. */
#ifndef STUDY_OPTIONS_H
#define STUDY_OPTIONS_H

#include "study/members.h"

/* The commands that take a flag. */
enum {
    FOR_WORKBENCH = 1 << 0,
    FOR_RUN = 1 << 1,
    FOR_CHECK = 1 << 2,
    FOR_INFO = 1 << 3,
    FOR_BOUND = 1 << 4,
    FOR_SYNTH = 1 << 5,
    FOR_LEARN = 1 << 6,
    FOR_SCENE = 1 << 7,
    FOR_POLICY = 1 << 8,
    FOR_LIST = 1 << 9,
    FOR_REGIONS = 1 << 10,
    FOR_SWEEP = 1 << 11,
    FOR_PREDICT = 1 << 12,
};

/* The parts of a study. */
enum {
    PART_SPEC = 1 << 0,
    PART_CRITERIA = 1 << 1,
    PART_SAMPLING = 1 << 2,
    PART_TARGETS = 1 << 3,
    PART_OPTIONS = 1 << 4,
};

/* Beside each kind, the type of its member. */
typedef enum {
    OPTION_SWITCH,        /* bool */
    OPTION_COUNT,         /* uint64_t in [low, high]; STUDY_UNSET without a default */
    OPTION_NUMBER,        /* double in (low, high); NaN without a default */
    OPTION_CHOICE,        /* int: the place of the word in `argument`, which reads "a|b" */
    OPTION_STRING,        /* char * */
    OPTION_PATH,          /* char *, relative to the study in a field */
    OPTION_TEXT,          /* StudyText, given as text */
    OPTION_FILE,          /* StudyText, given as a path */
    OPTION_TEXTS,         /* StudyTexts, given as texts */
    OPTION_FILES,         /* StudyTexts, given as paths */
    OPTION_CONSTANTS,     /* char * */
    OPTION_DISTRIBUTIONS, /* StudyTexts with labels */
    OPTION_USE,           /* StudyText, given as the label of an alternative */
    OPTION_CONTROLS,      /* StudyControls */
    OPTION_VIEW,          /* StudyTexts with labels */
} OptionKind;

typedef struct {
    const char *flag;     /* without dashes, or NULL */
    const char *field;    /* in a study file, or NULL */
    const char *argument; /* as help shows it: "K", "FILE.lua" */
    const char *initial;  /* the default, as a flag would give it, or NULL */
    const char *help;     /* a phrase without a full stop */
    const char *heading;  /* in help, of this option and those that follow; or NULL */
    size_t offset;        /* of the member in Study */
    double low, high;
    OptionKind kind;
    unsigned commands;
    char letter;  /* of a short flag, or 0 */
    bool endless; /* a count may be "inf" */
    bool closed;  /* a number may equal low or high */
} Option;

const Option *options_all(size_t *count);
const Option *option_by_flag(const char *flag);
const Option *option_by_field(const char *field);

/* For the error about an unknown name: what to give instead, if other tools have that option. */
void option_append_advice(const char *name, umdp_error *error);

/* The part that holds the option's member, and so what a change of it costs; 0 for the title and
 * the like. */
unsigned option_part(const Option *option);

/* Of all members of these parts: studies that have the same there give the same. */
uint64_t study_hash(const Study *study, unsigned parts);

/* Sets an option from text, as study_set does. With `append`, a list grows by this item. The
 * message of an error starts with `name`, such as "--alpha". */
bool option_set(const Option *option, Study *study, const char *name, const char *value,
                bool append, umdp_error *error);

/* The option's member within a study. */
void *option_member(const Option *option, Study *study);
const void *option_value(const Option *option, const Study *study);

/* Replaces the member of `copy` by a copy of that of `study`. */
bool option_copy(const Option *option, Study *copy, const Study *study, umdp_error *error);

/* Frees what the member owns, and leaves that empty. */
void option_release(const Option *option, Study *study);

/* Whether its value is given as a path. */
bool option_takes_path(const Option *option);

/* Of the member's value. A file counts by its text, whatever its path. */
uint64_t option_hash(const Option *option, const Study *study);

/* Whether the member has its default. */
bool option_is_default(const Option *option, const Study *study);

/* A switch, count, number, choice, string or path as a flag would give it, cut to fit `size`. */
void option_format(const Option *option, const Study *study, char *buffer, size_t size);

#endif
