/* The key bar and the help page, both made from the tables of actions. */
#include <string.h>

#include "tui/state.h"
#include "tui/widget.h"

enum {
    HINTS_MOST = 48,
    KEYS_WIDTH = 15,
    COLUMN_WIDTH = 72,
    LEADING_GLOBALS = 2, /* pause and edit come before the view's own keys */
};

typedef struct {
    char keys[64];
    const char *label;
    Key key;
} Hint;

typedef struct {
    Hint items[HINTS_MOST];
    size_t count;
} Hints;

static Key first_key(const Action *action) {
    const char *names = action->keys;
    return key_next(&names);
}

/* Whether pressing the action's first key now would run it. */
static bool is_reachable(const App *app, const Scope *scopes, size_t count, const Action *action) {
    for (size_t i = 0; i < count; i++) {
        const Action *found = scope_find(app, scopes[i], first_key(action));
        if (found)
            return found == action;
    }
    return false;
}

static void append(char *text, size_t size, const char *separator, const char *more) {
    size_t length = strlen(text);
    snprintf(text + length, size - length, "%s%s", length ? separator : "", more);
}

static void add_hint(Hints *hints, const Action *action, bool ascii) {
    Hint *last = hints->count ? &hints->items[hints->count - 1] : NULL;
    Key key = first_key(action);
    if (!last || strcmp(last->label, action->label) != 0) {
        if (hints->count == HINTS_MOST)
            return;
        last = &hints->items[hints->count++];
        *last = (Hint){.label = action->label, .key = key};
    }
    bool is_sign = key_is_text(key) || (!ascii && key >= PRESS_UP && key <= PRESS_RIGHT);
    append(last->keys, sizeof last->keys, is_sign ? "" : "/", key_label(key).text);
}

static int hint_width(Area row, const Hint *hint) {
    return area_measure(row, hint->keys) + area_measure(row, hint->label) + 3;
}

static void draw_hint(App *app, Area place, const Hint *hint) {
    key_hint(place, 1, 0, hint->keys, hint->label);
    frame_add_spot(app, place, hint->key);
}

void help_draw_key_bar(App *app, Area row) {
    area_clear(row, (Style){.background = ROLE_BAR});
    Scope scopes[SCOPES_MOST];
    size_t count = app_scopes(app, scopes);
    Hints leading = {0}, rest = {0}, pinned = {0};
    for (size_t i = 0; i < count; i++) {
        bool global = scopes[i].actions == GLOBAL_ACTIONS;
        for (const Action *action = scopes[i].actions; action && action->keys; action++) {
            if (!action->label || !is_reachable(app, scopes, count, action))
                continue;
            bool leads = global && leading.count < LEADING_GLOBALS && !app_view(app)->standalone;
            bool pins = global && key_matches(first_key(action), "x ? q");
            add_hint(pins ? &pinned : leads ? &leading : &rest, action, row.canvas->ascii);
        }
    }
    if (app->editing && !dialog_top(app, NULL))
        pinned.items[pinned.count++] = (Hint){"F1", "help", PRESS_F1};
    for (size_t i = pinned.count; i-- > 0;)
        draw_hint(app, area_take_right(&row, hint_width(row, &pinned.items[i])), &pinned.items[i]);
    for (size_t i = 0; i < leading.count + rest.count; i++) {
        const Hint *hint = i < leading.count ? &leading.items[i] : &rest.items[i - leading.count];
        if (hint_width(row, hint) > row.width + 1)
            break;
        draw_hint(app, area_take_left(&row, hint_width(row, hint)), hint);
    }
}

typedef struct {
    Scroll scroll;
    Scope scopes[SCOPES_MOST];
    size_t count;
} Help;

/* The keys of an action and of the rows joined to it: first each one's first, then its second. */
static void spell_keys(const Action *action, Area area, char *text, size_t size) {
    text[0] = '\0';
    for (int rank = 0; rank < 3; rank++) {
        char group[128] = "";
        for (const Action *row = action; row->keys && (row == action || !row->help); row++) {
            const char *names = row->keys;
            Key key = PRESS_NONE;
            for (int i = 0; i <= rank; i++)
                key = key_next(&names);
            char longer[128];
            memcpy(longer, group, sizeof longer);
            append(longer, sizeof longer, " ", key_label(key).text);
            bool repeats = row != action && strcmp(row->keys, row[-1].keys) == 0;
            if (key && !repeats && area_measure(area, longer) <= KEYS_WIDTH)
                memcpy(group, longer, sizeof group);
        }
        if (group[0] &&
            (!rank || area_measure(area, text) + 2 + area_measure(area, group) <= KEYS_WIDTH))
            append(text, size, "  ", group);
    }
}

/* Returns the row after the scope. */
static int draw_scope(Area area, int y, Scope scope) {
    area_text(area, 0, y++, STYLE(ROLE_ACCENT, STYLE_BOLD), scope.title);
    for (const Action *action = scope.actions; action && action->keys; action++) {
        if (!action->help)
            continue;
        char keys[128];
        spell_keys(action, area, keys, sizeof keys);
        area_label(area_part(area, 0, y, KEYS_WIDTH, 1), 0, ALIGN_RIGHT,
                   STYLE(ROLE_KEY, STYLE_BOLD), keys);
        y += area_paragraph(area_part(area, KEYS_WIDTH + 2, y, area.width - KEYS_WIDTH - 2, 3),
                            PLAIN(ROLE_TEXT), action->help);
    }
    return y + 1;
}

/* With two columns, the first scope and the last share one. Returns the rows that are needed. */
static int draw_scopes(const Help *help, Area area, int columns) {
    int y[2] = {-help->scroll.top, -help->scroll.top};
    for (size_t i = 0; i < help->count; i++) {
        int column = columns == 2 && i + 2 == help->count;
        Area part = area_part(area, column * area.width / 2, 0,
                              area.width / columns - (columns - 1) * 2, area.height);
        y[column] = draw_scope(part, y[column], help->scopes[i]);
    }
    return (y[0] > y[1] ? y[0] : y[1]) + help->scroll.top - 1;
}

static void draw_help(App *app, void *state, Area area) {
    Help *help = state;
    int columns = area.width >= 2 * COLUMN_WIDTH - 16 ? 2 : 1;
    int width = columns * COLUMN_WIDTH < area.width - 4 ? columns * COLUMN_WIDTH : area.width - 4;
    int rows = draw_scopes(help, area_part(area, 0, 0, width, 0), columns);
    Area inside = dialog_box(app, area, width, rows, "Keys");
    scroll_settle(&help->scroll, inside, rows);
    draw_scopes(help, inside, columns);
}

void help_open(App *app) {
    static const Dialog dialog = {sizeof(Help), SCROLL_ACTIONS, draw_help, .mouse = scroll_mouse};
    Help shown = {0};
    shown.count = app_scopes(app, shown.scopes);
    Help *help = dialog_open(app, &dialog);
    if (help)
        *help = shown;
}
