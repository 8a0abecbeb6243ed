/* Runs the commands of the manual: each page in order, in a folder of its own.
 *
 * In a ```console block, a command starts with "$ " and goes on after a final backslash, or to the
 * end of a here-document that is marked EOF. It must succeed, and print any sentence "With ..."
 * that is shown below it.
 *
 * A ```sh block must succeed as a whole, after stand_ins.bash. Those that build in the checkout
 * would disturb other tests, and run only with UMDP_BUILDING_TESTS=1. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "support/program.h"
#include "support/ranks.h"

/* What would take minutes or hours is cut short. */
static const char SHORTEN[] = "s/--samples 1e[89]/--samples 1000/; s/total_time=600/total_time=2/;"
                              "s|^scripts/test|& -R ^base|";

static bool starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *line_end(const char *line) {
    return line + strcspn(line, "\n");
}

static const char *command_end(const char *command) {
    const char *end = line_end(command);
    while (end[-1] == '\\' && *end)
        end = line_end(end + 1);
    const char *marker = strstr(command, "<<");
    const char *closer = marker && marker < end ? strstr(end, "\nEOF\n") : NULL;
    return closer ? closer + strlen("\nEOF") : end;
}

static void run_block(const char *start, const char *end) {
    char block[4096];
    snprintf(block, sizeof block, "%.*s\n", (int)(end - start), start);
    scratch_write("block", block);
    bool builds = shell("grep -qE '^(scripts/|cc |pip |.*cmake )' block").status == 0;
    bool needs_ranks = strstr(block, "umdp-mpi");
    if ((builds && !getenv("UMDP_BUILDING_TESTS")) || (needs_ranks && !ranks_prepare()))
        return;
    setenv("CHECKOUT", TEST_SOURCE_DIR, 1);
    setenv("LAUNCHER", needs_ranks ? ranks_launcher(OVER_SHARED_MEMORY) : "", 1);
    shell_text("set -e; source \"$CHECKOUT/tests/cli/stand_ins.bash\"; source <(sed '%s' block)",
               SHORTEN);
}

static void runs_the_page(void **state) {
    const char *output = "";
    bool in_block = false;
    for (const char *line = scratch_read(*state), *end; *line; line = end + (*end != '\0')) {
        end = line_end(line);
        if (starts(line, "```sh\n")) {
            end = strstr(end, "\n```");
            run_block(line_end(line), end);
        } else if (starts(line, "```")) {
            in_block = starts(line, "```console");
        } else if (in_block && starts(line, "$ ")) {
            end = command_end(line);
            output = shell_text("%.*s", (int)(end - line - 2), line + 2);
        } else if (in_block && starts(line, "With ")) {
            char sentence[512];
            snprintf(sentence, sizeof sentence, "%.*s", (int)(end - line), line);
            assert_contains(output, sentence);
        }
    }
}

int main(void) {
    glob_t pages = {0};
    glob(TEST_SOURCE_DIR "/README.md", 0, NULL, &pages);
    glob(TEST_SOURCE_DIR "/docs/*.md", GLOB_APPEND, NULL, &pages);
    int failures = pages.gl_pathc == 0;
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const struct CMUnitTest tests[] = {{strrchr(pages.gl_pathv[i], '/') + 1, runs_the_page,
                                            scratch_setup, scratch_teardown, pages.gl_pathv[i]}};
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    globfree(&pages);
    return failures > 0;
}
