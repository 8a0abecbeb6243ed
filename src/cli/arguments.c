#include "cli/arguments.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/suggest.h"
#include "cli/help.h"
#include "cli/terminal.h"
#include "run/saved.h"
#include "run/study_open.h"
#include "study/paths.h"

typedef struct {
    Commands commands;
    const Command *command;
    const char *operand;
    Flags flags;
    bool wants_help, wants_version;
} Line;

static const Option *find_flag(const char *word, umdp_error *error) {
    char name[128];
    const char *start = word + strspn(word, "-");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    bool is_long = start == word + 2;
    Suggestion suggestion = {.wrong = name};
    size_t count;
    const Option *options = options_all(&count);
    for (const Option *option = options; option < options + count; option++) {
        if (!option->flag)
            continue;
        if (is_long ? strcmp(option->flag, name) == 0
                    : option->letter && word[1] == option->letter && !word[2])
            return option;
        suggestion_offer(&suggestion, option->flag);
    }
    const Option *same = option_by_flag(name) ? option_by_flag(name) : option_by_field(name);
    const char *best = same && same->flag ? same->flag : suggestion.best;
    error_set(error, UMDP_BAD_USAGE, "there is no option %.*s", (int)strcspn(word, "="), word);
    if (best && name[0] && name[1])
        error_append(error, "; did you mean --%s?", best);
    option_append_advice(name, error);
    return NULL;
}

/* Reads the flag at *place, with its value, and leaves *place on the last word that it took. */
static bool read_flag(Line *line, int count, char **words, int *place, umdp_error *error) {
    const char *word = words[*place], *equals = strchr(word, '=');
    const Option *option = find_flag(word, error);
    if (!option)
        return false;
    if (!equals && option->kind != OPTION_SWITCH && *place + 1 == count)
        return error_set(error, UMDP_BAD_USAGE, "%s needs a value: %s %s", word, word,
                         option->argument);
    const char *value = equals                          ? equals + 1
                        : option->kind == OPTION_SWITCH ? "true"
                                                        : words[++*place];
    line->flags.items[line->flags.count++] = (Flag){option, value};
    return true;
}

static bool read_operand(Line *line, const char *word, bool may_be_command, umdp_error *error) {
    for (size_t i = 0; may_be_command && i < line->commands.count; i++)
        if (word[0] && strcmp(line->commands.items[i]->name, word) == 0) {
            line->command = line->commands.items[i];
            return true;
        }
    if (!line->operand && (!line->command || line->command->operand != OPERAND_NONE)) {
        line->operand = word;
        return true;
    }
    if (line->operand && path_is_property_file(word)) { /* as PRISM takes it */
        line->flags.items[line->flags.count++] = (Flag){option_by_flag("props"), word};
        return true;
    }
    error_set(error, UMDP_BAD_USAGE, "unexpected argument '%s'", word);
    if (line->operand && strchr(word, '[')) {
        error_append(error, "; a property needs --prop in front");
    } else if (line->operand && (path_ends_with(word, ".csv") || path_ends_with(word, ".xlsx"))) {
        error_append(error, "; a data file needs --data in front");
    } else if (line->operand && path_ends_with(word, ".lua")) {
        error_append(error, "; a snippet's file needs --dist in front");
    } else if (!line->command && access(line->operand, F_OK) != 0) {
        Suggestion suggestion = {.wrong = line->operand};
        for (size_t i = 1; i < line->commands.count; i++)
            suggestion_offer(&suggestion, line->commands.items[i]->name);
        error_set(error, UMDP_BAD_USAGE, "there is no command '%s'", line->operand);
        suggestion_append(&suggestion, error);
    }
    return false;
}

static bool read_words(Line *line, int count, char **words, umdp_error *error) {
    bool ok = true, only_operands = false;
    for (int i = 1; ok && i < count; i++) {
        const char *word = words[i];
        if (only_operands || word[0] != '-' || !word[1])
            ok =
                read_operand(line, word, !only_operands && !line->command && !line->operand, error);
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            line->wants_help = true;
        else if (strcmp(word, "--version") == 0)
            line->wants_version = true;
        else
            ok = read_flag(line, count, words, &i, error);
    }
    return ok;
}

/* All that can be refused before any file is read. */
static bool check_usage(const Line *line, umdp_error *error) {
    const Command *command = line->command;
    const Flags *flags = &line->flags;
    for (size_t i = 0; i < flags->count; i++)
        if (!(flags->items[i].option->commands & command->options))
            return error_set(error, UMDP_BAD_USAGE, "umdp%s%s does not take --%s",
                             command->name[0] ? " " : "", command->name,
                             flags->items[i].option->flag);
    if (command->operand == OPERAND_STUDY && !line->operand && !flags_value(flags, "resume"))
        return error_set(error, UMDP_BAD_USAGE, "a file is missing: umdp %s %s", command->name,
                         command->usage);
    if (!!flags_value(flags, "dist") + !!flags_value(flags, "snippet") +
            !!flags_value(flags, "use") >
        1)
        return error_set(error, UMDP_BAD_USAGE, "give only one of --dist, -e and --use");
    return true;
}

static Study *open_study(const Line *line, umdp_progress *progress, umdp_error *error) {
    OperandKind kind = line->command->operand;
    const char *file =
        kind == OPERAND_STUDY || kind == OPERAND_OPTIONAL_STUDY ? line->operand : NULL;
    const char *resume = flags_value(&line->flags, "resume");
    if (!file)
        return resume ? saved_study(resume, error) : study_new(error);
    Study *given = study_open(file, progress, error);
    if (!given || !resume)
        return given;
    Study *study = saved_study_for(resume, given, error);
    study_free(given);
    return study;
}

static int perform(Line *line, umdp_error *error) {
    if (line->wants_version) {
        puts("umdp " UMDP_VERSION);
        return STATUS_DONE;
    }
    if (line->wants_help) {
        help_print(stdout, line->commands, line->command);
        return STATUS_DONE;
    }
    line->command = line->command ? line->command : line->commands.items[0];
    if (!check_usage(line, error))
        return terminal_fail(error);
    Invocation invocation = {.operand = line->operand, .flags = line->flags};
    if (!line->command->takes_terminal)
        invocation.progress = terminal_watch();
    invocation.study = open_study(line, invocation.progress, error);
    int status = invocation.study && flags_apply(&line->flags, invocation.study, error)
                     ? line->command->perform(&invocation)
                     : terminal_fail(error);
    terminal_finish();
    study_free(invocation.study);
    return status;
}

static volatile sig_atomic_t pipe_closed;

static void note_closed_pipe(int number) {
    pipe_closed = number;
}

int cli_main(Commands commands, int count, char **words) {
    signal(SIGXFSZ, SIG_IGN); /* a file that grows too large is an error like a full disk */
    /* A reader that has gone ends the program only after its files are written. */
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = note_closed_pipe, .sa_flags = SA_RESTART},
              NULL);
    umdp_error error;
    error_no_memory(&error);
    Line line = {.commands = commands, .flags.items = calloc((size_t)count + 1, sizeof(Flag))};
    int status = line.flags.items && read_words(&line, count, words, &error)
                     ? perform(&line, &error)
                     : terminal_fail(&error);
    if (status == STATUS_BAD_USAGE) {
        const char *name = line.command ? line.command->name : "";
        fprintf(stderr, "See umdp %s%s--help.\n", name, name[0] ? " " : "");
    }
    free(line.flags.items);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return status;
    if (pipe_closed)
        return status == STATUS_DONE ? STATUS_PIPE_CLOSED : status;
    error_set(&error, UMDP_IO_FAILED, "cannot write to standard output: %s", strerror(errno));
    return terminal_fail(&error);
}
