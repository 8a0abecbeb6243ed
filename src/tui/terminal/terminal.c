#include "tui/terminal/terminal.h"

#include <curses.h>
#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "base/pool.h"
#include "tui/terminal/display.h"
#include "tui/terminal/inbox.h"

enum {
    COPY_BYTES = 65536, /* terminals refuse more */
};

/* Mouse buttons, drags, their coordinates in decimal, and bracketed paste. */
static const char MODES_ON[] = "\033[?1000h\033[?1002h\033[?1006h\033[?2004h";
static const char MODES_OFF[] = "\033[?2004l\033[?1006l\033[?1002l\033[?1000l";

static const int NOTED_SIGNALS[] = {SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGTERM, SIGHUP};
static const int FATAL_SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGQUIT};

/* Signal handlers need this, so it cannot belong to anything. */
static struct {
    SCREEN *screen;
    struct termios modes; /* as they were found */
    char farewell[256];   /* what undoes our use of the screen */
    atomic_bool taken, woken;
    atomic_bool noted[NSIG];
    struct sigaction earlier[NSIG];
    int pipe[2];
} terminal = {.pipe = {-1, -1}};

static void send(const char *text) {
    for (size_t left = strlen(text); left > 0;) {
        ssize_t count = write(STDOUT_FILENO, text, left);
        if (count < 0 && errno != EINTR)
            return;
        text += count > 0 ? count : 0;
        left -= count > 0 ? (size_t)count : 0;
    }
}

static void interrupt_wait(void) {
    int saved = errno;
    if (write(terminal.pipe[1], "", 1) < 0) /* it is full, which will do */
        errno = saved;
}

void terminal_wake(void) {
    if (!atomic_exchange(&terminal.woken, true))
        interrupt_wait();
}

static void note_signal(int number) {
    terminal.noted[number] = true;
    interrupt_wait();
}

/* Hands the signal on to whoever had it before: the default action, or a sanitizer. */
static void restore_and_die(int number, siginfo_t *cause, void *context) {
    (void)context;
    if (atomic_exchange(&terminal.taken, false)) {
        send(terminal.farewell);
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &terminal.modes);
    }
    sigaction(number, &terminal.earlier[number], NULL);
    if (cause->si_code <= 0 || number == SIGQUIT) /* a real fault will simply happen again */
        raise(number);
}

/* Before ncurses starts, so that it installs no handlers of its own. */
static void catch_signals(void) {
    static char spare_stack[1 << 16]; /* for a stack overflow */
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_DISABLE)
        sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack}, NULL);
    struct sigaction note = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    struct sigaction die = {.sa_sigaction = restore_and_die, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(NOTED_SIGNALS); i++)
        sigaction(NOTED_SIGNALS[i], &note, &terminal.earlier[NOTED_SIGNALS[i]]);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaction(FATAL_SIGNALS[i], &die, &terminal.earlier[FATAL_SIGNALS[i]]);
}

static void release_signals(void) {
    for (size_t i = 0; i < COUNT_OF(NOTED_SIGNALS); i++)
        sigaction(NOTED_SIGNALS[i], &terminal.earlier[NOTED_SIGNALS[i]], NULL);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaction(FATAL_SIGNALS[i], &terminal.earlier[FATAL_SIGNALS[i]], NULL);
}

static const char *capability(const char *name) {
    const char *text = tigetstr(name);
    return text && text != (char *)-1 && !strchr(text, '$') ? text : "";
}

static void follow_size(void) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row && size.ws_col)
        resizeterm(size.ws_row, size.ws_col);
    display_refresh();
}

static void take_screen(void) {
    terminal.taken = true;
    reset_prog_mode();
    refresh();
    send(MODES_ON);
    follow_size();
}

static void leave_screen(void) {
    send(MODES_OFF);
    endwin();
    terminal.taken = false;
}

bool terminal_open(umdp_error *error) {
    setlocale(LC_CTYPE, "");
    if (tcgetattr(STDIN_FILENO, &terminal.modes) != 0 ||
        (terminal.pipe[0] < 0 && pipe2(terminal.pipe, O_CLOEXEC | O_NONBLOCK) != 0))
        return error_set(error, UMDP_IO_FAILED, "cannot use the terminal: %s", strerror(errno));
    catch_signals();
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen) /* often a new terminal that this machine has no description of */
        terminal.screen = newterm("xterm-256color", stdout, stdin);
    if (!terminal.screen) {
        release_signals();
        return error_set(error, UMDP_IO_FAILED, "there is no description of this terminal ($TERM)");
    }
    snprintf(terminal.farewell, sizeof terminal.farewell, "%s%s%s%s", MODES_OFF, capability("sgr0"),
             capability("cnorm"), capability("rmcup"));
    start_color();
    use_default_colors();
    raw();
    noecho();
    nonl();
    typeahead(-1);
    def_prog_mode();
    display_use_theme(&(Theme){0});
    take_screen();
    return true;
}

/* The pipe stays, since a thread on its way out may still wake us. */
void terminal_close(void) {
    leave_screen();
    delscreen(terminal.screen);
    release_signals();
    display_free();
    inbox_free();
}

void terminal_suspend(void) {
    leave_screen();
    struct sigaction ours;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    kill(0, SIGTSTP); /* the whole job, as the key would, or a script around us would hang on */
    sigaction(SIGTSTP, &ours, NULL);
    take_screen();
}

int terminal_lend(const char *command, const char *argument) {
    const char *arguments[] = {"sh", "-c", command, "sh", argument, NULL};
    leave_screen();
    struct sigaction stop, quit;
    sigaction(SIGTSTP, &(struct sigaction){.sa_handler = SIG_DFL}, &stop);
    sigaction(SIGQUIT, &(struct sigaction){.sa_handler = note_signal}, &quit);
    pid_t child = 0;
    int status = -1;
    if (posix_spawn(&child, "/bin/sh", NULL, NULL, (char *const *)arguments, environ) == 0)
        while (waitpid(child, &status, 0) < 0 && errno == EINTR)
            continue;
    sigaction(SIGTSTP, &stop, NULL);
    sigaction(SIGQUIT, &quit, NULL);
    terminal.noted[SIGINT] = false; /* that was meant for the command */
    take_screen();
    return status >= 0 && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void terminal_copy(const char *text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t length = strlen(text);
    char *base64 = length <= COPY_BYTES ? calloc(length / 3 + 2, 4) : NULL;
    if (!base64)
        return;
    for (size_t at = 0; at < length; at += 3) {
        unsigned group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < length ? (unsigned char)text[i] : 0);
        for (size_t i = 0; i < 4; i++)
            base64[at / 3 * 4 + i] =
                (char)(at + i <= length ? digits[group >> (18 - 6 * i) & 63] : '=');
    }
    send("\033]52;c;");
    send(base64);
    send("\a");
    free(base64);
}

static bool take_note(int number) {
    return atomic_exchange(&terminal.noted[number], false);
}

Wakeup terminal_wait(double seconds) {
    struct pollfd sources[] = {{STDIN_FILENO, POLLIN, 0}, {terminal.pipe[0], POLLIN, 0}};
    seconds = fmax(fmin(seconds, inbox_patience()), 0);
    poll(sources, COUNT_OF(sources), isinf(seconds) ? -1 : (int)ceil(1000 * fmin(seconds, 3600)));
    char drained[64];
    if (sources[1].revents)
        while (read(terminal.pipe[0], drained, sizeof drained) == sizeof drained)
            continue;
    terminal.woken = false;
    Wakeup wakeup = {0};
    if ((sources[0].revents && !inbox_fill()) || take_note(SIGHUP))
        wakeup.ending = SIGHUP;
    else
        wakeup.ending = take_note(SIGINT) ? SIGINT : take_note(SIGTERM) ? SIGTERM : 0;
    if (take_note(SIGTSTP))
        terminal_suspend();
    bool continued = take_note(SIGCONT), resized = take_note(SIGWINCH);
    wakeup.changed = (continued || resized) && !wakeup.ending;
    if (wakeup.changed)
        take_screen();
    return wakeup;
}
