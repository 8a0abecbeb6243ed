#include "tui/views/varied.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "study/constants.h"
#include "tui/session/knobs.h"
#include "tui/session/snippet.h"

/* The editor's text, which also has a default distribution that was only spelt out. */
static const char *snippet_of(Session *session) {
    return buffer_text(&session_editor(session)->field.buffer);
}

void varied_put(Varied *varied, size_t axis, VariedAxis item) {
    const VariedAxis *first = varied->axes;
    bool is_first =
        varied->count > 0 && item.is_literal == first->is_literal &&
        (item.is_literal ? item.place == first->place : strcmp(item.name, first->name) == 0);
    axis = varied->count == 0 || is_first ? 0 : axis;
    if (axis > 0 && strcmp(item.name, first->name) == 0)
        snprintf(item.name, sizeof item.name, "%.60s_b", first->name);
    varied->axes[axis] = item;
    varied->count = axis + 1;
}

void varied_set_steps(VariedAxis *axis, Steps steps) {
    snprintf(axis->values, sizeof axis->values, "%s:%s:%s", number_format(steps.low, 0).text,
             number_format(steps.step, 0).text, number_format(steps.high, 0).text);
}

bool varied_steps(const VariedAxis *axis, Steps *steps) {
    const char *at = axis->values;
    double *numbers[] = {&steps->low, &steps->step, &steps->high};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        *numbers[i] = number_parse(at, &at);
        if (*at++ != (i < 2 ? ':' : '\0'))
            return false;
    }
    return steps->step > 0;
}

static void *read_variation(Pool *pool, const void *text) {
    variation_parse(pool, "this", text, MOST_POINTS);
    return pool;
}

bool varied_parse(const char *text, VariedAxis *axis, umdp_error *error) {
    size_t length = strcspn(text, "=");
    const char *values = text + length + (text[length] == '=');
    if (strcmp(text, "use") != 0) {
        Pool *pool = pool_make(read_variation, text, NULL, error);
        if (!pool)
            return false;
        pool_free(pool);
    }
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length >= sizeof axis->name || strlen(values) >= sizeof axis->values)
        return error_set(error, UMDP_PAST_LIMIT,
                         "here a name has at most %zu characters, and its values %zu",
                         sizeof axis->name - 1, sizeof axis->values - 1);
    snprintf(axis->name, sizeof axis->name, "%.*s", (int)length, text);
    snprintf(axis->values, sizeof axis->values, "%s", values);
    return true;
}

void varied_free(Varied *varied) {
    free(varied->text);
    *varied = (Varied){0};
}

VariedAxis varied_named(const char *name, Steps steps) {
    VariedAxis axis = {.is_whole = steps.step >= 1};
    snprintf(axis.name, sizeof axis.name, "%s", name);
    varied_set_steps(&axis, steps);
    return axis;
}

bool varied_at_cursor(Varied *varied, Session *session, VariedAxis *axis) {
    const Buffer *buffer = &session_editor(session)->field.buffer;
    Literal literal;
    if (!literal_find(buffer_text(buffer), buffer->cursor, &literal) ||
        !varied_follow(varied, session, false))
        return false;
    const SnippetKnob *knob =
        literal.is_knob ? declared_knob(knobs_declared(session), literal.name) : NULL;
    *axis = varied_named(literal.name, knob ? steps_of_knob(knob, SWEEP_STEPS)
                                            : steps_around(literal.value, literal.is_whole,
                                                           -INFINITY, INFINITY, SWEEP_STEPS));
    axis->is_literal = !literal.is_knob;
    axis->place = literal.span.from;
    for (size_t length; axis->is_literal && snippet_names_knob(snippet_of(session), axis->name) &&
                        (length = strlen(axis->name)) + 1 < sizeof axis->name;)
        axis->name[length] = '_';
    return true;
}

/* A threshold is varied over the values that were seen. */
static VariedAxis threshold_axis(const Tally *tally) {
    double threshold = tally->question.threshold, high = tally->question.is_cost ? INFINITY : 1;
    if (tally->has_values && tally->floor < tally->ceiling && isfinite(tally->ceiling))
        return varied_named("threshold", steps_around(tally->floor, false, tally->floor,
                                                      tally->ceiling, SWEEP_STEPS));
    return varied_named("threshold", steps_around(isfinite(threshold) ? threshold : 0, false, 0,
                                                  high, SWEEP_STEPS));
}

/* Those that the study gives, or those that the model sets, where 0 is mostly the name of a state.
 * Each value of a whole constant is a model of its own. Returns the new count. */
static size_t offer_constants(const Study *study, const umdp_model_info *model, bool given,
                              VariedAxis *offers, size_t count) {
    for (size_t i = 0; i < model->constant_count && count < VARIED_OFFERS_MOST; i++) {
        const umdp_constant *constant = &model->constants[i];
        if (constant->is_bool || (!given && constant->value == 0) ||
            constants_find(study->spec.constants, constant->name, NULL) != given)
            continue;
        double value = constant->is_int ? fmax(constant->value, 2) : constant->value;
        offers[count++] = varied_named(
            constant->name, steps_around(value, constant->is_int, -INFINITY, INFINITY,
                                         constant->is_int ? SWEEP_STEPS / 3 : SWEEP_STEPS));
    }
    return count;
}

size_t varied_offers(const Session *session, VariedAxis offers[VARIED_OFFERS_MOST]) {
    const Study *study = session_study(session);
    const umdp_model_info *model = session_snapshot(session)->model;
    const Declared *declared = knobs_declared(session);
    size_t count = 0;
    for (size_t i = 0; i < declared->knobs.count && count < VARIED_OFFERS_MOST / 2; i++)
        offers[count++] = varied_named(declared->knobs.items[i].name,
                                       steps_of_knob(&declared->knobs.items[i], SWEEP_STEPS));
    offers[count++] = threshold_axis(session_snapshot(session)->tallies +
                                     study->criteria.threshold_property %
                                         session_snapshot(session)->property_count);
    if (study->sampling.alternatives.count > 1)
        offers[count++] = (VariedAxis){.name = "use"};
    count = offer_constants(study, model, true, offers, count);
    /* A scene's model is generated, so its constants are not the user's. */
    return study->spec.scene.text ? count : offer_constants(study, model, false, offers, count);
}

bool varied_follow(Varied *varied, Session *session, bool is_typing) {
    const char *text = snippet_of(session);
    if (varied->text && strcmp(varied->text, text) == 0)
        return true;

    Varied moved = {0};
    for (size_t i = 0; i < varied->count; i++) {
        VariedAxis axis = varied->axes[i];
        Literal literal = {0};
        if (axis.is_literal &&
            !literal_find(text, literal_follow(varied->text, text, axis.place), &literal))
            continue;
        axis.place = literal.span.from;
        moved.axes[moved.count++] = axis;
    }
    if (is_typing && moved.count < varied->count)
        return false;
    moved.text = strdup(text);
    if (!ui_needs_memory(session_ui(session), moved.text))
        return false;
    free(varied->text);
    *varied = moved;
    return true;
}

/* The snippet with another text for each literal. The caller frees it. */
static char *rewrite(const Varied *varied, const Path words[MOST_VARIED]) {
    char *text = strdup(varied->text);
    bool backwards = varied->count > 1 && varied->axes[1].place > varied->axes[0].place;
    for (size_t n = 0; text && n < varied->count; n++) {
        size_t i = backwards ? varied->count - 1 - n : n;
        Literal literal;
        if (!varied->axes[i].is_literal || !literal_find(text, varied->axes[i].place, &literal))
            continue;
        char *old = text;
        bool after_minus =
            literal.span.from > 0 && old[literal.span.from - 1] == '-' && words[i].text[0] == '-';
        if (asprintf(&text, "%.*s%s%s%s", (int)literal.span.from, old, after_minus ? " " : "",
                     words[i].text, old + literal.span.to) < 0)
            text = NULL;
        free(old);
    }
    return text;
}

static bool has_literal(const Varied *varied) {
    return varied->axes[0].is_literal || (varied->count > 1 && varied->axes[1].is_literal);
}

Study *varied_study(const Varied *varied, const Session *session, umdp_error *error) {
    Study *study = study_copy(session_study(session), error);
    if (!study)
        return NULL;
    Path knobs[MOST_VARIED];
    bool ok = true;
    study_texts_clear(&study->targets.vary);
    for (size_t i = 0; ok && i < varied->count; i++) {
        const VariedAxis *axis = &varied->axes[i];
        double value = varied_value(varied, session, i);
        knobs[i] = path_format("dist.knob(\"%s\", %s)", axis->name, number_format(value, 0).text);
        ok = study_texts_add(
            &study->targets.vary,
            path_format("%s%s%s", axis->name, axis->values[0] ? "=" : "", axis->values).text, NULL,
            NULL, error);
    }
    char *text = ok && has_literal(varied) ? rewrite(varied, knobs) : NULL;
    if (ok && has_literal(varied))
        ok = text ? study_text_set(&study->sampling.snippet, text, NULL, NULL, error)
                  : error_no_memory(error);
    free(text);
    if (ok)
        return study;
    study_free(study);
    return NULL;
}

double varied_value(const Varied *varied, const Session *session, size_t axis) {
    const VariedAxis *item = &varied->axes[axis];
    const umdp_model_info *model = session_snapshot(session)->model;
    const SnippetKnob *knob = declared_knob(knobs_declared(session), item->name);
    Literal literal;
    if (item->is_literal)
        return literal_find(varied->text, item->place, &literal) ? literal.value : NAN;
    if (strcmp(item->name, "threshold") == 0)
        return session_tally(session)->question.threshold;
    for (size_t i = 0; !knob && i < model->constant_count; i++)
        if (strcmp(model->constants[i].name, item->name) == 0)
            return model->constants[i].value;
    return knob ? knobs_value(session, knob) : NAN;
}

bool varied_adopt(Varied *varied, Session *session, const SweepGrid *grid, size_t point,
                  umdp_error *error) {
    Path words[MOST_VARIED];
    for (size_t i = 0; i < varied->count; i++)
        words[i] = path_format("%s", grid->axes[i].words[sweep_grid_place(grid, point, i)]);
    for (size_t i = 0; i < varied->count; i++) {

        const SweepGrid one = {
            .axes = {grid->axes[i]}, .axis_count = 1, .point_count = grid->axes[i].count};
        if (strcmp(varied->axes[i].name, "use") == 0) {
            snippet_use_named(session, words[i].text);
        } else if (!varied->axes[i].is_literal) {
            if (!sweep_grid_apply(&one, sweep_grid_place(grid, point, i),
                                  session_change_study(session), error))
                return false;
            session_note_edit(session);
        }
    }
    if (has_literal(varied)) {
        char *text = rewrite(varied, words);
        if (!text)
            return error_no_memory(error);
        VariedAxis *early =
            &varied->axes[varied->count > 1 && varied->axes[1].place < varied->axes[0].place];
        VariedAxis *late = &varied->axes[early == varied->axes];
        Literal before, after;
        if (early->is_literal && late->is_literal &&
            literal_find(varied->text, early->place, &before) &&
            literal_find(text, early->place, &after))
            late->place += after.span.to - before.span.to;
        free(varied->text);
        varied->text = text;
        snippet_replace(session, text);
    }
    session_restart(session, SAMPLES_FRESH_IF_SEEN);
    return true;
}
