#include "tui/dialogs/setup.h"

#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "base/pool.h"
#include "study/constants.h"
#include "study/paths.h"
#include "study/rates.h"
#include "tui/dialogs/settings.h"
#include "tui/session/settings.h"
#include "tui/widgets/prompts.h"

enum {
    OFFERS_MOST = 96
};

static const char *missing_constant(const Document *document) {
    const umdp_program *program = document->setup.program;
    for (size_t i = 0; program && i < umdp_program_count(program, UMDP_OPEN_CONSTANTS); i++) {
        const char *name = umdp_program_name(program, UMDP_OPEN_CONSTANTS, i);
        if (!constants_find(session_study(document->session)->spec.constants, name, NULL))
            return name;
    }
    return NULL;
}

static void note_answer(Document *document) {
    session_note_edit(document->session);
    setup_continue(document);
}

static bool accept_constant(void *context, const char *text, umdp_error *error) {
    Document *document = context;
    const char *digits = text + (text[0] == '-');
    bool whole = digits[0] && strspn(digits, "0123456789") == strlen(digits);
    if (!whole && strcmp(text, "true") != 0 && strcmp(text, "false") != 0)
        return error_set(error, UMDP_BAD_INPUT, "give a whole number, or true or false");
    if (!study_set(session_change_study(document->session), "const",
                   path_format("%s=%s", missing_constant(document), text).text, error))
        return false;
    note_answer(document);
    return true;
}

typedef struct {
    char texts[OFFERS_MOST][256];
    MenuItem items[OFFERS_MOST + 1];
    size_t count;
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

/* Of the model's own properties. They follow the files, and leave room for other offers. */
static size_t own_count(const Document *document) {
    const umdp_properties *own = document->setup.properties;
    return own ? least(umdp_properties_count(own), OFFERS_MOST / 2) : 0;
}

static void make_offers(const Document *document, Offers *offers) {
    const umdp_program *program = document->setup.program;
    bool mdp = umdp_program_is_mdp(program);
    offers->count = 0;
    const StudyTexts *files = &document->setup.property_files;
    for (size_t i = 0; i < files->count; i++)
        offer(offers, "the properties in this file", "%s", path_base(files->items[i].path));
    const umdp_properties *own = document->setup.properties;
    for (size_t i = 0; i < own_count(document); i++)
        offer(offers, umdp_properties_text(own, i), "%s", umdp_properties_name(own, i));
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
    for (size_t i = 0; umdp_program_is_ctmc(program) && i < labels; i++) {
        const char *label = umdp_program_name(program, UMDP_LABELS, i);
        offer(offers, "the chance to reach it in time", "P=? [ F<=10 \"%s\" ]", label);
        offer(offers, "its share of all time", "S=? [ \"%s\" ]", label);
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

static bool set_property(Document *document, const char *text, umdp_error *error) {
    if (!study_set(session_change_study(document->session), "property", text, error))
        return false;
    if (setup_asks_for_values(session_study(document->session)))
        session_post(document->session, SESSION_SHOW_VIEW, "values");
    note_answer(document);
    return true;
}

static bool accept_property(void *context, const char *text, umdp_error *error) {
    return settings_check_property(text, error) && set_property(context, text, error);
}

static void ask_property(Document *document, const char *initial) {
    dialog_prompt(session_ui(document->session), "Property", PROPERTY_HINT, initial,
                  accept_property, document);
}

static void pick_offer(void *context, size_t index) {
    Document *document = context;
    Offers offers;
    make_offers(document, &offers);
    umdp_error error;
    const StudyTexts *files = &document->setup.property_files; /* they come first */
    bool ok = true;
    if (index >= files->count + own_count(document))
        ask_property(document, index < offers.count ? offers.texts[index] : "");
    else if (index >= files->count)
        ok = set_property(document,
                          umdp_properties_name(document->setup.properties, index - files->count),
                          &error);
    else if ((ok = study_set(session_change_study(document->session), "props",
                             files->items[index].path, &error)))
        note_answer(document);
    if (!ok)
        ui_fail(session_ui(document->session), &error);
}

/* Whether the model has none, but could have. */
static bool lacks_parameters(const Document *document) {
    const umdp_program *program = document->setup.program;
    const char *constants = session_study(document->session)->spec.constants;
    if (!program || document->setup.stays_fixed)
        return false;
    for (size_t i = 0; i < umdp_program_count(program, UMDP_OPEN_DOUBLES); i++)
        if (!constants_find(constants, umdp_program_name(program, UMDP_OPEN_DOUBLES, i), NULL))
            return false;
    for (ConstantItem item; constants_next(&constants, &item);)
        if (constant_is_open(item))
            return false;
    return umdp_program_count(program, UMDP_FIXED_DOUBLES) > 0;
}

/* Its rows are: all doubles (if there are several), each of them, and none. */
static void pick_doubles(void *context, size_t row) {
    Document *document = context;
    const umdp_program *program = document->setup.program;
    size_t count = umdp_program_count(program, UMDP_FIXED_DOUBLES), first = count > 1;
    if (row == first + count || row == OFFERS_MOST) {
        document->setup.stays_fixed = true;
        setup_continue(document);
        return;
    }
    umdp_error error;
    for (size_t i = 0; i < count; i++) {
        Path item = path_format("%s=open", umdp_program_name(program, UMDP_FIXED_DOUBLES, i));
        if ((row < first || row == first + i) &&
            !study_set(session_change_study(document->session), "const", item.text, &error)) {
            ui_fail(session_ui(document->session), &error);
            return;
        }
    }
    note_answer(document);
}

static void offer_doubles(Document *document) {
    const umdp_program *program = document->setup.program;
    size_t count = umdp_program_count(program, UMDP_FIXED_DOUBLES);
    Offers offers;
    offers.count = 0;
    if (count > 1)
        offer(&offers, NULL, "All %zu", count);
    for (size_t i = 0; i < count; i++)
        offer(&offers, NULL, "%s", umdp_program_name(program, UMDP_FIXED_DOUBLES, i));
    offers.items[offers.count] = (MenuItem){"None", "check the one system as it stands", 0};
    dialog_menu(session_ui(document->session), "What is uncertain?",
                "The model has no parameters: every const double has a value. Choose what to "
                "draw from a distribution instead.",
                offers.items, offers.count + 1, 0, pick_doubles, document);
}

static void pick_rates(void *context, size_t row) {
    Document *document = context;
    Session *session = document->session;
    if (row == 2) {
        session_post(session, SESSION_PRESS, "d");
        return;
    }
    char *snippet = rates_propose(document->setup.program, session_study(session));
    umdp_error error;
    if (snippet && study_set(session_change_study(session), "snippet", snippet, &error)) {
        editor_load(session_editor(session), snippet);
        note_answer(document);
        if (row == 1)
            session_post(session, SESSION_PRESS, "e");
    }
    free(snippet);
}

static bool offer_rates(Document *document) {
    static const MenuItem ITEMS[] = {{"Start from this snippet", NULL, 0},
                                     {"Edit it", "while it runs", 'e'},
                                     {"Choose a data file…", "with a column for each", 'd'}};
    char *snippet = rates_propose(document->setup.program, session_study(document->session));
    if (snippet)
        dialog_menu(session_ui(document->session), "A rate has no default distribution", snippet,
                    ITEMS, COUNT_OF(ITEMS), 0, pick_rates, document);
    free(snippet);
    return snippet != NULL;
}

void setup_continue(Document *document) {
    const char *constant = missing_constant(document);
    if (constant) {
        dialog_prompt(session_ui(document->session), path_format("The constant %s", constant).text,
                      "The model leaves it open. Give a whole number, or true or false.", "",
                      accept_constant, document);
        return;
    }
    if (lacks_parameters(document)) {
        offer_doubles(document);
        return;
    }
    const ModelSpec *spec = &session_study(document->session)->spec;
    if (spec->properties.count || (spec->select && document->setup.properties) ||
        !document->setup.program) {
        if (!offer_rates(document))
            session_restart(document->session,
                            session_snapshot(document->session) || document->owns_draft
                                ? SAMPLES_IN_PLACE
                                : SAMPLES_FRESH_IF_OTHER);
        return;
    }
    Offers offers;
    make_offers(document, &offers);
    if (offers.count == 0)
        ask_property(document, "");
    else
        dialog_menu(session_ui(document->session), "What should hold?",
                    "Choose a quantity. You will see its values, and can then set a threshold.",
                    offers.items, offers.count + 1, 0, pick_offer, document);
}
