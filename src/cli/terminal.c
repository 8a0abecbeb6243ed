#include "cli/terminal.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/thread.h"
#include "cli/command.h"
#include "run/result.h"

enum {
    BAR_WIDTH = 20
};

static const double TICK_SECONDS = 0.2;

/* Tools such as timeout send a signal twice at once. Only one that comes later is a second wish. */
static const double INSISTING_SECONDS = 1;

/* The process has one terminal and one set of signals, so this is global. */
static umdp_progress progress;
static _Atomic uint64_t interrupted_at; /* in milliseconds */
static struct {
    pthread_mutex_t lock;
    pthread_cond_t wake;
    pthread_t thread;
    bool running, drawn;
    const char *stage;
    double stage_start;
    uint64_t stage_first; /* what was done when the stage was first seen */
} line = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void interrupt(int number) {
    uint64_t now = (uint64_t)(1000 * clock_seconds());
    if (interrupted_at == 0) {
        interrupted_at = now;
        progress.cancel = true;
    } else if ((double)(now - interrupted_at) > 1000 * INSISTING_SECONDS) {
        if (!atomic_exchange(&progress.cancel, true))
            return; /* files were being written: that can still end tidily */
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void erase(void) {
    if (line.drawn)
        fputs("\r\033[K", stderr);
    line.drawn = false;
}

static void describe_rest(char *buffer, size_t size, uint64_t done, uint64_t total) {
    double seconds = clock_seconds() - line.stage_start;
    if (seconds < 1 || done <= line.stage_first || done > total)
        return;
    double left = ceil(seconds * (double)(total - done) / (double)(done - line.stage_first));
    snprintf(buffer, size, ", %.0f %s left", left < 120 ? left : left / (left < 7200 ? 60 : 3600),
             left < 120    ? "s"
             : left < 7200 ? "min"
                           : "h");
}

static void draw(const char *stage) {
    uint64_t done = progress.done, total = progress.total;
    if (stage != line.stage) {
        line.stage = stage;
        line.stage_start = clock_seconds();
        line.stage_first = done;
    }
    char text[256], rest[48] = "";
    if (total > 0) {
        int filled = (int)(BAR_WIDTH * fmin((double)done / (double)total, 1));
        describe_rest(rest, sizeof rest, done, total);
        snprintf(text, sizeof text, "%s [%-*.*s] %s of %s%s", stage, BAR_WIDTH, filled,
                 "====================", result_count(done).text, result_count(total).text, rest);
    } else {
        snprintf(text, sizeof text, "%s %s", stage, done > 0 ? result_count(done).text : "...");
    }
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, "\r%.*s\033[K", window.ws_col > 1 ? window.ws_col - 1 : 79, text);
    line.drawn = true;
}

static void *tick(void *unused) {
    pthread_mutex_lock(&line.lock);
    while (line.running) {
        condition_wait_until(&line.wake, &line.lock, clock_seconds() + TICK_SECONDS);
        const char *stage = progress.stage;
        if (stage && line.running)
            draw(stage);
    }
    pthread_mutex_unlock(&line.lock);
    return unused;
}

umdp_progress *terminal_watch(void) {
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* as under nohup */
        sigaction(SIGHUP, &action, NULL);
    const char *kind = getenv("TERM");
    if (line.running || !isatty(STDERR_FILENO) || (kind && strcmp(kind, "dumb") == 0))
        return &progress;
    umdp_error unused;
    condition_init(&line.wake);
    pthread_mutex_lock(&line.lock);
    line.running = thread_start(&line.thread, tick, NULL, &unused);
    pthread_mutex_unlock(&line.lock);
    return &progress;
}

void terminal_quiet(void) {
    pthread_mutex_lock(&line.lock);
    progress.stage = NULL;
    erase();
    pthread_mutex_unlock(&line.lock);
}

void terminal_finish(void) {
    terminal_quiet();
    if (!line.running)
        return;
    pthread_mutex_lock(&line.lock);
    line.running = false;
    pthread_cond_signal(&line.wake);
    pthread_mutex_unlock(&line.lock);
    pthread_join(line.thread, NULL);
}

int terminal_fail(const umdp_error *error) {
    char text[4096];
    terminal_quiet();
    fflush(stdout);
    umdp_error_format(error, text, sizeof text);
    bool cancelled = error->status == UMDP_CANCELLED;
    fprintf(stderr, "%s%s\n",
            error->file[0] && !cancelled ? "" : "umdp: ", cancelled ? "interrupted" : text);
    return cancelled                         ? STATUS_INTERRUPTED
           : error->status == UMDP_BAD_USAGE ? STATUS_BAD_USAGE
                                             : STATUS_BAD_INPUT;
}
