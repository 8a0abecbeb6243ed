/* Choosing a file: a folder's entries and the recent files, narrowed by what is typed. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "base/pool.h"
#include "run/study/paths.h"
#include "tui/editor/typing.h"
#include "tui/state.h"
#include "tui/widget.h"

enum {
    RECENT_SHOWN = 5 /* until something is typed */
};

/* In the order of the list. */
typedef enum {
    ENTRY_RECENT,
    ENTRY_PARENT,
    ENTRY_WANTED,
    ENTRY_FOLDER,
    ENTRY_OTHER,
    ENTRY_UNWANTED, /* data among studies, or the reverse: listed once something is typed */
} EntryKind;

typedef struct {
    char *name; /* of a recent file, its path */
    const char *what;
    EntryKind kind;
    size_t place; /* among the recent files */
} Entry;

typedef struct {
    Browsing browsing;
    Path folder;
    Pool *pool; /* holds what follows, for one folder */
    LIST(Entry) entries;
    size_t *shown;
    Buffer filter;
    List list;
} Browser;

static const struct {
    const char *ending, *what;
    Browsing browsing;
} FILE_KINDS[] = {
    {".lua", "study", BROWSE_STUDIES},      {".prism", "model", BROWSE_STUDIES},
    {".pm", "model", BROWSE_STUDIES},       {".nm", "model", BROWSE_STUDIES},
    {".umdp", "saved run", BROWSE_STUDIES}, {".csv", "data", BROWSE_DATA},
    {".tsv", "data", BROWSE_DATA},
};

static void add_entry(Browser *browser, const char *name, EntryKind kind) {
    Entry entry = {pool_text(browser->pool, name, strlen(name)), "", kind, browser->entries.count};
    for (size_t i = 0; i < COUNT_OF(FILE_KINDS) && kind == ENTRY_OTHER; i++) {
        if (path_ends_with(name, FILE_KINDS[i].ending)) {
            entry.what = FILE_KINDS[i].what;
            entry.kind =
                FILE_KINDS[i].browsing == browser->browsing ? ENTRY_WANTED : ENTRY_UNWANTED;
        }
    }
    if (kind == ENTRY_RECENT)
        entry.what = "recent";
    PUSH(browser->pool, browser->entries, entry);
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    return a->kind == ENTRY_RECENT ? (a->place > b->place) - (a->place < b->place)
                                   : strcasecmp(a->name, b->name);
}

typedef struct {
    Browser *browser;
    DIR *folder;
    char *recent;
} Listing;

static void list_entries(void *context) {
    Listing *listing = context;
    Browser *browser = listing->browser;
    struct stat status;
    for (char *rest = listing->recent; rest;) {
        const char *path = strsep(&rest, "\n");
        if (stat(path, &status) == 0)
            add_entry(browser, path, ENTRY_RECENT);
    }
    add_entry(browser, "..", ENTRY_PARENT);
    for (const struct dirent *entry; (entry = readdir(listing->folder));) {
        bool is_folder = entry->d_type == DT_DIR;
        if (entry->d_type == DT_LNK || entry->d_type == DT_UNKNOWN)
            is_folder = fstatat(dirfd(listing->folder), entry->d_name, &status, 0) == 0 &&
                        S_ISDIR(status.st_mode);
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            add_entry(browser, entry->d_name, is_folder ? ENTRY_FOLDER : ENTRY_OTHER);
    }
    qsort(browser->entries.items, browser->entries.count, sizeof(Entry), compare_entries);
    browser->shown = NEW_ARRAY(browser->pool, size_t, browser->entries.count);
}

static void apply_filter(Browser *browser) {
    const char *filter = buffer_text(&browser->filter);
    browser->list = (List){.area = browser->list.area};
    for (size_t i = 0; browser->shown && i < browser->entries.count; i++) {
        const Entry *entry = &browser->entries.items[i];
        const char *name = path_base(entry->name);
        bool hidden = name[0] == '.' && filter[0] != '.' && entry->kind != ENTRY_PARENT;
        bool unlikely = entry->kind == ENTRY_UNWANTED ||
                        (entry->kind == ENTRY_RECENT && entry->place >= RECENT_SHOWN);
        if (hidden || (unlikely && !filter[0]) || !strcasestr(name, filter))
            continue;
        bool follows_parent =
            browser->list.count == 1 && browser->entries.items[0].kind == ENTRY_PARENT;
        if (strcmp(entry->name, filter) == 0 || (follows_parent && !filter[0]))
            browser->list.current = browser->list.count;
        browser->shown[browser->list.count++] = i;
    }
}

static Path path_of(const Browser *browser, const char *name) {
    Path typed = path_expand(name);
    return typed.text[0] == '/' ? typed : path_format("%s/%s", browser->folder.text, name);
}

/* The recent files only show in the first folder. */
static bool enter_folder(App *app, Browser *browser, const char *path) {
    umdp_error error;
    Listing listing = {browser, opendir(path), NULL};
    if (!listing.folder) {
        error_set(&error, UMDP_IO_FAILED, "cannot open %s: %s", path_shorten(path).text,
                  strerror(errno));
        app_fail(app, &error);
        return false;
    }
    if (!browser->pool && browser->browsing == BROWSE_STUDIES)
        listing.recent = user_file_read(USER_STATE, "recent");
    pool_free(browser->pool);
    *browser =
        (Browser){browser->browsing, path_real(path), pool_new(&error), .filter = browser->filter};
    if (!browser->pool || !pool_try(browser->pool, list_entries, &listing, NULL, &error))
        app_fail(app, &error);
    closedir(listing.folder);
    free(listing.recent);
    apply_filter(browser);
    return true;
}

/* A typed or pasted path leads into its folder, and its last part stays as the filter. */
static void follow_filter(App *app, Browser *browser) {
    const char *filter = buffer_text(&browser->filter);
    size_t length = (size_t)(path_base(filter) - filter);
    Path folder = path_of(browser, path_format("%.*s", (int)length, filter).text);
    if (length && enter_folder(app, browser, folder.text))
        buffer_replace(&browser->filter, (Span){0, length}, "", EDIT_SINGLE);
    if (length)
        buffer_move(&browser->filter, browser->filter.length, false);
    apply_filter(browser);
}

static const Entry *current_entry(const Browser *browser) {
    return browser->list.count ? &browser->entries.items[browser->shown[browser->list.current]]
                               : NULL;
}

static void choose(App *app, void *state, int unused) {
    (void)unused;
    Browser *browser = state;
    const Entry *entry = current_entry(browser);
    if (!entry)
        return;
    Path path = path_of(
        browser, entry->kind == ENTRY_RECENT ? entry->name : path_format("./%s", entry->name).text);
    if (entry->kind == ENTRY_PARENT || entry->kind == ENTRY_FOLDER) {
        buffer_free(&browser->filter);
        if (!enter_folder(app, browser, path.text))
            apply_filter(browser);
    } else if (browser->browsing == BROWSE_STUDIES) {
        open_file(app, path_real(path.text).text);
    } else {
        dialog_close(app, browser);
        setup_choose_data(app, path_real(path.text).text);
    }
}

static bool has_no_filter(const App *app, const void *state) {
    (void)app;
    return ((const Browser *)state)->filter.length == 0;
}

static void go_up(App *app, void *state, int unused) {
    (void)unused;
    enter_folder(app, state, path_of(state, "..").text);
}

static void move(App *app, void *state, int rows) {
    (void)app;
    list_move(&((Browser *)state)->list, rows);
}

static void press(App *app, void *state, Key key) {
    Browser *browser = state;
    uint64_t version = browser->filter.version;
    if (!list_key(&browser->list, key, false))
        typing_key(app, &browser->filter, key);
    if (browser->filter.version != version)
        follow_filter(app, browser);
}

static void paste(App *app, void *state, const char *text) {
    typing_paste(app, &((Browser *)state)->filter, text, true);
    follow_filter(app, state);
}

static void click(App *app, void *state, Mouse mouse) {
    if (list_mouse(&((Browser *)state)->list, mouse))
        choose(app, state, 0);
}

static void draw_entry(Area row, const Entry *entry) {
    bool is_folder = entry->kind == ENTRY_PARENT || entry->kind == ENTRY_FOLDER;
    area_label(area_take_right(&row, 10), 0, ALIGN_RIGHT, PLAIN(ROLE_MUTED), entry->what);
    if (entry->kind == ENTRY_RECENT)
        label_end(row, PLAIN(ROLE_SERIES_2), path_shorten(entry->name).text);
    else
        area_label(row, 0, ALIGN_LEFT,
                   PLAIN(is_folder                     ? ROLE_ACCENT
                         : entry->kind == ENTRY_WANTED ? ROLE_TITLE
                                                       : ROLE_MUTED),
                   path_format("%s%s", entry->name, is_folder ? "/" : "").text);
}

static void draw(App *app, void *state, Area area) {
    Browser *browser = state;
    List *list = &browser->list;
    Area inside = dialog_box(app, area, 70, area.height > 34 ? 28 : area.height - 4,
                             browser->browsing == BROWSE_DATA ? "Choose a data file" : "Open");
    label_end(area_inset(area_take_top(&inside, 1), 1, 0), STYLE(ROLE_TITLE, STYLE_BOLD),
              browser->folder.text);
    field_draw(app, &browser->filter, area_take_top(&inside, 2), "type to filter, or a path");
    list_begin(list, inside, list->count);
    for (size_t i = list->top; i < list_end(list); i++)
        draw_entry(area_inset(list_row(list, i), 1, 0), &browser->entries.items[browser->shown[i]]);
    if (list->count == 0)
        placeholder(inside, NULL, "Nothing here matches.");
    scrollbar(area_inset(inside, -1, 0), list->top, list->count);
}

static void free_browser(App *app, void *state) {
    (void)app;
    Browser *browser = state;
    pool_free(browser->pool);
    buffer_free(&browser->filter);
}

void browser_open(App *app, Browsing browsing) {
    static const Action actions[] = {
        {"up", "choose", "choose", move, -1, NULL},
        {"down", "choose", NULL, move, 1, NULL},
        {"enter", "open", "open", choose, 0, NULL},
        {"left backspace", "folder above", "go to the folder above", go_up, 0, has_no_filter},
        {"esc", "cancel", "cancel", dialog_dismiss, 0, NULL},
        {0},
    };
    static const Dialog dialog = {sizeof(Browser), actions, draw,        press,
                                  paste,           click,   free_browser};
    Browser *browser = dialog_open(app, &dialog);
    if (!browser)
        return;
    browser->browsing = browsing;
    if (!enter_folder(app, browser, "."))
        enter_folder(app, browser, "/");
}
