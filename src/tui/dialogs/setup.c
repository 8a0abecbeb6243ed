/* Asking for what a bare model lacks: its constants and a property. And choosing a data file. */
#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "run/study/constants.h"
#include "run/study/paths.h"
#include "tui/state.h"

enum {
    OFFERS_MOST = 96
};

static bool is_given(const char *constants, const char *name) {
    for (ConstantItem item; constants_next(&constants, &item);)
        if (strncmp(item.name, name, (size_t)item.name_length) == 0 && !name[item.name_length])
            return true;
    return false;
}

static const char *missing_constant(const App *app) {
    const umdp_program *program = app->session.program;
    for (size_t i = 0; program && i < umdp_program_count(program, UMDP_OPEN_CONSTANTS); i++) {
        const char *name = umdp_program_name(program, UMDP_OPEN_CONSTANTS, i);
        if (!is_given(app_study(app)->constants, name))
            return name;
    }
    return NULL;
}

static void note_answer(App *app) {
    app_note_edit(app);
    setup_continue(app);
}

static bool accept_constant(App *app, void *context, const char *text, umdp_error *error) {
    (void)context;
    const char *digits = text + (text[0] == '-');
    bool whole = digits[0] && strspn(digits, "0123456789") == strlen(digits);
    if (!whole && strcmp(text, "true") != 0 && strcmp(text, "false") != 0)
        return error_set(error, UMDP_BAD_INPUT, "give a whole number, or true or false");
    if (!study_set(app_change_study(app), "const",
                   path_format("%s=%s", missing_constant(app), text).text, error))
        return false;
    note_answer(app);
    return true;
}

typedef struct {
    char texts[OFFERS_MOST][256];
    MenuItem items[OFFERS_MOST + 1];
    size_t count, files; /* the files come first */
} Offers;

UMDP_PRINTF(3, 4) static void offer(Offers *offers, const char *detail, const char *format, ...) {
    if (offers->count == OFFERS_MOST)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(offers->texts[offers->count], sizeof offers->texts[0], format, arguments);
    va_end(arguments);
    offers->items[offers->count] = (MenuItem){offers->texts[offers->count], detail, 0};
    offers->count++;
}

static int is_property_file(const struct dirent *entry) {
    static const char *const endings[] = {".props", ".prop", ".pctl", ".csl"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (path_ends_with(entry->d_name, endings[i]))
            return true;
    return false;
}

static Path beside_model(const App *app, const char *name) {
    Path model = path_real(app_study(app)->model.path);
    return path_format("%.*s%s", (int)(path_base(model.text) - model.text), model.text, name);
}

/* Those named like the model come first. */
static void offer_files(const App *app, Offers *offers) {
    struct dirent **entries = NULL;
    int count = scandir(beside_model(app, ".").text, &entries, is_property_file, alphasort);
    Path stem = path_stem(path_base(app_study(app)->model.path));
    for (int namesakes = 1; namesakes >= 0; namesakes--)
        for (int i = 0; i < count && offers->count < OFFERS_MOST / 3; i++)
            if ((strcmp(path_stem(entries[i]->d_name).text, stem.text) == 0) == namesakes)
                offer(offers, "the properties in this file", "%s", entries[i]->d_name);
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
    offers->files = offers->count;
}

static void make_offers(const App *app, Offers *offers) {
    const umdp_program *program = app->session.program;
    bool mdp = umdp_program_is_mdp(program);
    offers->count = 0;
    offer_files(app, offers);
    size_t labels = umdp_program_count(program, UMDP_LABELS);
    for (size_t i = 0; i < labels; i++) {
        const char *label = umdp_program_name(program, UMDP_LABELS, i);
        if (mdp) {
            offer(offers, "the best chance to reach it", "Pmax=? [ F \"%s\" ]", label);
            offer(offers, "the worst chance", "Pmin=? [ F \"%s\" ]", label);
        } else {
            offer(offers, "the chance to reach it", "P=? [ F \"%s\" ]", label);
        }
    }
    for (size_t i = 0; i < umdp_program_count(program, UMDP_REWARDS); i++) {
        const char *name = umdp_program_name(program, UMDP_REWARDS, i);
        Path reward = path_format(name[0] ? "R{\"%s\"}" : "R%s", name);
        for (size_t j = 0; j < labels; j++)
            offer(offers, "the expected cost to reach it", "%s%s=? [ F \"%s\" ]", reward.text,
                  mdp ? "min" : "", umdp_program_name(program, UMDP_LABELS, j));
    }
    offers->items[offers->count] = (MenuItem){"Type a property…", NULL, 0};
}

bool setup_asks_for_values(const Study *study) {
    const StudyText *first = study->properties.count ? study->properties.items : NULL;
    return first && !first->path && strstr(first->text, "=?") && isnan(study->threshold);
}

static bool accept_property(App *app, void *context, const char *text, umdp_error *error) {
    (void)context;
    if (!settings_check_property(text, error) ||
        !study_set(app_change_study(app), "property", text, error))
        return false;
    if (setup_asks_for_values(app_study(app)))
        app_show_view(app, "values");
    note_answer(app);
    return true;
}

static void ask_property(App *app, const char *initial) {
    dialog_prompt(app, "Property", PROPERTY_HINT, initial, accept_property, NULL);
}

static void pick_offer(App *app, void *context, size_t index) {
    (void)context;
    Offers offers;
    make_offers(app, &offers);
    umdp_error error;
    if (index >= offers.files)
        ask_property(app, index < offers.count ? offers.texts[index] : "");
    else if (study_set(app_change_study(app), "props", beside_model(app, offers.texts[index]).text,
                       &error))
        note_answer(app);
    else
        app_fail(app, &error);
}

void setup_continue(App *app) {
    const char *constant = missing_constant(app);
    if (constant) {
        dialog_prompt(app, path_format("The constant %s", constant).text,
                      "The model leaves it open. Give a whole number, or true or false.", "",
                      accept_constant, NULL);
        return;
    }
    if (app_study(app)->properties.count || !app->session.program) {
        app_restart(app, (Restart){0});
        return;
    }
    Offers offers;
    make_offers(app, &offers);
    if (offers.count == 0)
        ask_property(app, "");
    else
        dialog_menu(app, "What should hold?",
                    "Choose a quantity. You will see its values, and can then set a threshold.",
                    offers.items, offers.count + 1, 0, pick_offer, NULL);
}

static void use_data(App *app, const char *path) {
    umdp_error error;
    if (!app_set(app, "data", path, &error))
        app_fail(app, &error);
}

static void pick_use_of_data(App *app, void *context, size_t choice) {
    (void)context;
    if (choice == 0)
        session_replace_snippet(app, "");
    use_data(app, app->pending.path.text);
}

/* A snippet that assigns the parameters would override the columns without a word. */
void setup_choose_data(App *app, const char *path) {
    static const MenuItem items[] = {
        {"Use the columns as they are", "undo brings the snippet back", 'c'},
        {"Keep the snippet", "it sees each row as `row`", 's'},
    };
    if (!app_study(app)->snippet.text) {
        use_data(app, path);
        return;
    }
    app->pending.path = path_format("%s", path);
    dialog_menu(app, path_base(path),
                "The study has a snippet, and what it assigns overrides the data.", items,
                COUNT_OF(items), 0, pick_use_of_data, NULL);
}
