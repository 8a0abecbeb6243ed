#include "tui/session/events.h"

#include <string.h>

void events_post(Events *events, SessionEventKind kind, const char *text) {
    if (events->count < EVENTS_MOST)
        events->items[events->count++] = (SessionEvent){kind, path_format("%s", text ? text : "")};
}

bool events_take(Events *events, SessionEvent *event) {
    if (events->count == 0)
        return false;
    *event = events->items[0];
    memmove(events->items, events->items + 1, --events->count * sizeof *event);
    return true;
}
