#include "tui/terminal/inbox.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"

enum {
    READ_BYTES = 65536,
    INPUT_BYTES = 64 << 20, /* a longer paste is cut off */
};

/* How long the rest of an escape sequence, or of a paste, may take to arrive. */
static const double SEQUENCE_SECONDS = 0.025, PASTE_SECONDS = 2;

/* There is one, as there is one standard input. */
static struct {
    char *bytes;
    size_t start, end, capacity;
    double time; /* of the last read */
} inbox;

bool inbox_fill(void) {
    size_t kept = inbox.end - inbox.start;
    if (inbox.start)
        memmove(inbox.bytes, inbox.bytes + inbox.start, kept);
    inbox.start = 0;
    inbox.end = kept;
    if (kept + READ_BYTES > inbox.capacity) {
        size_t capacity = 2 * kept + READ_BYTES;
        char *larger = kept < INPUT_BYTES ? realloc(inbox.bytes, capacity) : NULL;
        if (larger) {
            inbox.bytes = larger;
            inbox.capacity = capacity;
        } else if (inbox.bytes) {
            inbox.end = kept = kept / 2; /* the rest of a paste must not count as keys */
        } else {
            return false;
        }
    }
    ssize_t count = read(STDIN_FILENO, inbox.bytes + kept, inbox.capacity - kept);
    inbox.end += count > 0 ? (size_t)count : 0;
    inbox.time = clock_seconds();
    return count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
}

double inbox_patience(void) {
    size_t size = inbox.end - inbox.start;
    if (size == 0)
        return INFINITY;
    bool paste = input_is_paste(inbox.bytes + inbox.start, size);
    return inbox.time + (paste ? PASTE_SECONDS : SEQUENCE_SECONDS) - clock_seconds();
}

bool inbox_take(Event *event) {
    size_t size = inbox.end - inbox.start;
    if (size == 0)
        return false;
    const char *bytes = inbox.bytes + inbox.start;
    size_t taken = input_decode(bytes, size, false, event);
    /* A slow frame may have used up the patience while the rest was there all along. */
    if (!taken && inbox_patience() <= 0 &&
        poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) == 0)
        taken = input_decode(bytes, size, true, event);
    inbox.start += taken;
    return taken > 0;
}

bool inbox_has_more(void) {
    return inbox.end > inbox.start;
}

void inbox_free(void) {
    free(inbox.bytes);
    memset(&inbox, 0, sizeof inbox);
}
