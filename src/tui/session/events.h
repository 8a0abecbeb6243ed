/* What the layers above are to do, which the session and the views cannot do themselves. */
#ifndef TUI_SESSION_EVENTS_H
#define TUI_SESSION_EVENTS_H

#include "tui/terminal/paths.h"

enum {
    EVENTS_MOST = 8
};

typedef enum {
    SESSION_SHOW_VIEW,   /* the text is its name */
    SESSION_PRESS,       /* the text names one of the keys that work everywhere */
    SESSION_EDIT_FILE,   /* in the user's own editor, and then reload; the text is its path */
    SESSION_OPENED,      /* another study: what views and dialogs know of the last is void */
    SESSION_REOPENED,    /* the same, but the view stays */
    SESSION_SET_UP,      /* ask for what the study lacks, and start it */
    SESSION_OFFER_DRAFT, /* if there is one */
    SESSION_OFFER_ROWS,  /* the count waits before its first row: ask whether to hold some back */
    SESSION_LEAVE,       /* ask about unsaved edits, and do what the document is waiting to do */
    SESSION_QUIT,
} SessionEventKind;

typedef struct {
    SessionEventKind kind;
    Path text;
} SessionEvent;

/* A queue. Start it zeroed. */
typedef struct {
    SessionEvent items[EVENTS_MOST];
    size_t count;
} Events;

/* `text` may be NULL. */
void events_post(Events *events, SessionEventKind kind, const char *text);
bool events_take(Events *events, SessionEvent *event);

#endif
