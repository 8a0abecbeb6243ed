#include "tui/shell/action_list.h"

#include <string.h>

#include "tui/dialogs/settings.h"
#include "tui/session/settings.h"
#include "tui/shell/help.h"
#include "tui/widgets/picker.h"
#include "tui/widgets/prompts.h"

enum {
    ENTRIES_MOST = 384,
    KEYS_COLUMNS = 15,
    PLACE_COLUMNS = 12,
};

/* One of an action, a setting, and neither: then it only shows its view. */
typedef struct {
    Scope scope;
    const Action *action;
    const Setting *setting;
    size_t view; /* to show first */
    char text[96];
} Entry;

typedef struct {
    Picker picker;
    App *app;
    Entry entries[ENTRIES_MOST];
    size_t count;
    const Entry *shown[ENTRIES_MOST];
} ActionList;

static void add_entry(ActionList *list, Entry entry, const char *verb, const char *text) {
    snprintf(entry.text, sizeof entry.text, "%s%s", verb, text);
    if (list->count < ENTRIES_MOST)
        list->entries[list->count++] = entry;
}

static void add_scope(ActionList *list, Scope scope, size_t view) {
    for (const Action *action = scope.actions; action && action->keys; action++)
        if (action->help && !key_matches(action_first_key(action), "1 :"))
            add_entry(list, (Entry){scope, action, .view = view}, "", action->help);
}

static void add_entries(ActionList *list, const Scope *scopes, size_t count) {
    App *app = list->app;
    for (size_t i = 0; i < count; i++)
        add_scope(list, scopes[i], app->view);
    for (size_t i = 0; session_study(app->session) && i < SETTING_COUNT; i++)
        add_entry(list,
                  (Entry){.scope.title = "Settings", .setting = &SETTINGS[i], .view = app->view},
                  "set: ", SETTINGS[i].label);
    for (size_t i = 0; VIEWS[i]; i++) {
        if (i == app->view || !app_offers_view(app, i))
            continue;
        Scope scope = {view_title(VIEWS[i], app->session), VIEWS[i]->actions, app->view_states[i]};
        add_entry(list, (Entry){scope, .view = i}, "show the view ", scope.title);
        add_scope(list, scope, i);
    }
}

static bool matches(const ActionList *list, const Entry *entry) {
    const char *label = entry->setting  ? entry->setting->name
                        : entry->action ? entry->action->label
                                        : NULL;
    return picker_matches(
        &list->picker,
        path_format("%s %s %s", entry->text, entry->scope.title, label ? label : "").text);
}

/* Those that have the typed words as a phrase come first. */
static void narrow(void *state) {
    ActionList *list = state;
    const char *phrase = buffer_text(&list->picker.filter.buffer);
    size_t count = 0;
    for (int whole = 1; whole >= 0; whole--)
        for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++)
            if ((strcasestr(entry->text, phrase) != NULL) == whole && matches(list, entry))
                list->shown[count++] = entry;
    list->picker.list = (List){.count = count};
}

/* The first that applies of an entry's action and those joined to it; or NULL. */
static const Action *applying(const Entry *entry) {
    for (const Action *row = entry->action; row->keys && (row == entry->action || !row->help);
         row++)
        if (!row->applies || row->applies(entry->scope.state))
            return row;
    return NULL;
}

static void choose(void *state) {
    ActionList *list = state;
    App *app = list->app;
    const Entry *entry = list->shown[list->picker.list.current];
    bool switches = entry->view != app->view;
    dialog_close(list);
    app_switch_view(app, entry->view);
    if (entry->setting)
        settings_ask(app->session, entry->setting->name);
    if (!entry->action)
        return;
    if (switches)
        app_tick_view(app);
    bool is_views = entry->scope.state == app_view_state(app);
    const Action *action = !is_views || app_shows_view(app) ? applying(entry) : NULL;
    if (action)
        action->run(entry->scope.state, action->argument);
    else
        ui_message(&app->ui, "That does not apply at the moment. Its key is %s.",
                   key_label(action_first_key(entry->action)).text);
}

static void draw_entry(const App *app, const Entry *entry, Area row) {
    char keys[128] = "s";
    if (entry->action)
        help_spell_keys(entry->action, row, keys, sizeof keys);
    else if (!entry->setting)
        snprintf(keys, sizeof keys, "%s", key_label(views_key(entry->view)).text);
    area_label(area_take_left(&row, KEYS_COLUMNS), 0, ALIGN_RIGHT, STYLE(ROLE_KEY, STYLE_BOLD),
               keys);
    area_take_left(&row, 2);
    area_label(area_take_right(&row, PLACE_COLUMNS), 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED),
               entry->scope.title);
    bool is_idle = entry->action && entry->view == app->view && !applying(entry);
    area_label(row, 0, ALIGN_LEFT, PLAIN(is_idle ? ROLE_MUTED : ROLE_TEXT), entry->text);
}

static void draw(void *state, Area area) {
    ActionList *list = state;
    List *rows = &list->picker.list;
    Area inside = dialog_box(state, area, 92, area.height > 34 ? 28 : area.height - 4, "Actions");
    picker_begin(&list->picker, inside, "type what you want to do");
    for (size_t i = rows->top; i < list_end(rows); i++)
        draw_entry(list->app, list->shown[i], area_inset(list_row(rows, i), 1, 0));
}

void action_list_open(App *app, const Scope *scopes, size_t count) {
    static const Action actions[] = {
        {"up", "choose", "choose", dialog_list_move, -1, NULL},
        {"down", "choose", NULL, dialog_list_move, 1, NULL},
        {"enter", "do it", "do it", picker_choose, 0, NULL},
        {"esc", "cancel", "cancel", dialog_dismiss, 0, NULL},
        {0},
    };
    static const Dialog dialog = {sizeof(ActionList), actions,      draw,       picker_key,
                                  picker_paste,       picker_mouse, picker_free};
    ActionList *list = dialog_open(&app->ui, &dialog);
    if (!list)
        return;
    list->picker = (Picker){.filter.ui = &app->ui, .narrow = narrow, .choose = choose};
    list->app = app;
    add_entries(list, scopes, count);
    narrow(list);
}
