/* The commands of the program. Each is one file, and one line of the table in commands.c. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <jansson.h>

#include "plot/export/figures.h"
#include "run/run.h"
#include "run/study/options.h"

enum {
    STATUS_DONE = 0,
    STATUS_BAD_INPUT = 1,
    STATUS_BAD_USAGE = 2,
    STATUS_FALLS_SHORT = 3, /* --require */
    STATUS_INTERRUPTED = 130,
};

typedef enum {
    OPERAND_NONE,
    OPERAND_STUDY,          /* opened with study_open */
    OPERAND_OPTIONAL_STUDY, /* without it, the study has only the flags */
    OPERAND_OPTIONAL_WORD,  /* passed on as it is */
} OperandKind;

typedef struct {
    Study *study;        /* with the flags applied; never NULL, and freed after the command */
    const char *operand; /* as typed, or NULL */

    const Option *const *flags; /* those that were typed */
    size_t flag_count;

    /* Pass it to long calls. Ctrl-C cancels it, and a terminal shows it on standard error. It is
     * NULL for a command that takes over the terminal. */
    umdp_progress *progress;
} Invocation;

typedef struct {
    const char *name;    /* "" for the workbench */
    const char *usage;   /* what follows the name: "FILE --prop P [options]" */
    const char *summary; /* a phrase without a full stop */
    unsigned options;    /* its FOR_ bit */
    OperandKind operand;
    bool takes_terminal;                    /* it handles signals and the screen itself */
    int (*perform)(Invocation *invocation); /* returns the exit status */
} Command;

const Command *const *commands_all(size_t *count);

bool cli_has_flag(const Invocation *invocation, const char *flag);

/* Lets Ctrl-C cancel the invocation's progress, and shows that. Only a command that takes the
 * terminal has to call it, if it then runs without a screen after all. */
void cli_watch(Invocation *invocation);

/* Erases the progress line, which stays away until the next stage begins. Call it before printing.
 * The functions below do. */
void cli_quiet(void);

/* Prints the error, and returns the exit status for it. */
int cli_fail(const umdp_error *error);

/* Prints users' text on standard output, with control characters made visible. */
void cli_print_text(const char *text);

/* Prints the object and releases it. NULL means that memory ran out. Returns the exit status. */
int cli_print_json(json_t *object);

/* Runs a study to its end or to Ctrl-C, keeping in memory what the flags' files need. The snapshot
 * can be of a failed or interrupted run, even one that was never prepared. `setup` may be NULL. */
const Snapshot *cli_sample(const Study *study, const RunSetup *setup, umdp_progress *progress,
                           umdp_error *error);

/* Fails if a file that the flags ask for cannot be written, or is one that the study reads. */
bool cli_check_outputs(const Study *study, umdp_error *error);

/* The first half of cli_sample: checks the outputs, and starts the run. */
Run *cli_start(const Study *study, const RunSetup *setup, umdp_error *error);

/* Prints a run as text, ending in its sentence. For JSON there is export_json. */
void cli_print_run(const Snapshot *snapshot);

/* Writes the files that the flags ask for, reports a failure, and returns the exit status of the
 * run, with --require taken into account. The run's figures are added to `figures`. */
int cli_conclude(const Snapshot *snapshot, Figures *figures, umdp_progress *progress);

/* `umdp run`: samples the invocation's study, and reports. */
int cli_run(Invocation *invocation);

/* Prints what stands of a run as text or JSON, and concludes it. */
int cli_report(const Snapshot *snapshot, umdp_progress *progress);

#endif
