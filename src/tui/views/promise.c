#include "tui/views/promise.h"

#include <math.h>

#include "base/hash.h"
#include "base/order.h"
#include "plot/results/values.h"
#include "tui/widgets/widget.h"

static const double USUAL_SHARES[] = {0.9, 0.95, 0.99, 0.999};

static bool has_level(const Promises *promises, double level) {
    for (size_t i = 0; i < promises->count; i++)
        if (fabs(promises->items[i].level - level) < 1e-12)
            return true;
    return false;
}

/* All are read off the band, so they hold together, and any may be picked. */
bool promises_update(Promises *promises, const Snapshot *snapshot, size_t property,
                     const umdp_question *question, umdp_error *error) {
    bool from_below = !value_high_is_bad(question);
    uint64_t hash = hash_mix(hash_mix(snapshot->run, least(snapshot->kept, VALUES_MOST)),
                             hash_mix(2 * property + from_below, hash_number(snapshot->alpha)));
    double levels[MOST_QUANTILES + COUNT_OF(USUAL_SHARES)];
    size_t count;
    if (hash == promises->made_for)
        return true;
    bool is_first = promises->made_for == 0;
    *promises = (Promises){.current = promises->current, .made_for = hash};
    if (!study_quantiles(snapshot->study, levels, &count, error))
        return false;
    promises->current += is_first && count == 0;
    for (size_t i = 0; i < COUNT_OF(USUAL_SHARES); i++)
        levels[count++] = from_below ? 1 - USUAL_SHARES[i] : USUAL_SHARES[i];
    for (size_t i = 0; i < count && promises->count < PROMISES_MOST; i++) {
        if (has_level(promises, levels[i]))
            continue;
        if (!result_quantile(snapshot, &snapshot->tallies[property], VALUES_MOST, levels[i],
                             &promises->items[promises->count], error))
            return false;
        promises->count++;
    }
    promises->current %= promises->count;
    return true;
}

static double limit_of(const Quantile *quantile, const umdp_question *question) {
    bool from_below = quantile_promises_from_below(quantile);
    double limit = from_below ? quantile->lower : quantile->upper;
    limit = number_parse(number_round(limit, 5, from_below ? ROUND_DOWN : ROUND_UP).text, NULL);
    bool is_empty =
        from_below ? limit == 0 && !question->is_signed : limit == 1 && !question->is_cost;
    return is_empty || !isfinite(limit) ? NAN : limit;
}

double promises_threshold(const Promises *promises, const umdp_question *question) {
    return promises->count ? limit_of(&promises->items[promises->current], question) : NAN;
}

void promises_draw(const Promises *promises, const umdp_question *question, size_t most,
                   Area *column) {
    size_t rows = least(most, promises->count),
           top = promises->current < rows ? 0 : promises->current + 1 - rows;
    if (rows == 0)
        return;
    Area whole = area_take_top(column, (int)rows + 2);
    const Claim *claim = &promises->items[0].claim;
    Area area = area_inset(panel(whole, claim->holds ? "You can promise" : "Quantiles"),
                           whole.width > 32, 0);
    bool is_wide = area.width > 20;
    if (!claim->holds)
        panel_note(whole, STYLE(ROLE_WARNING, STYLE_BOLD),
                   claim->exploratory ? "exploratory" : "no guarantee");
    for (size_t i = top; i < top + rows; i++) {
        const Quantile *quantile = &promises->items[i];
        bool from_below = quantile_promises_from_below(quantile),
             is_current = i == promises->current;
        double limit = limit_of(quantile, question);
        Path share = path_format(
            "%s in %s%%", is_current ? "◆" : " ",
            number_format(100 * (from_below ? 1 - quantile->level : quantile->level), 8).text);
        if (isnan(limit))
            fact(area, (int)(i - top), share.text, PLAIN(ROLE_MUTED), "nothing yet");
        else
            fact(area, (int)(i - top), share.text,
                 STYLE(is_current ? ROLE_SERIES_3 : ROLE_TEXT, is_current ? STYLE_BOLD : 0),
                 "%s%s%s %s", is_wide ? value_symbol(question) : "", is_wide ? " " : "",
                 from_below ? "≥" : "≤", number_format(limit, 5).text);
    }
}

void promises_explain(const Promises *promises, const umdp_question *question, FILE *text) {
    fputs("\n# The band, and what you can promise\nThe true distribution function lies within the "
          "shaded band everywhere at once. So a threshold that is read off the band needs no fresh "
          "samples, whichever share you pick. It is more cautious than a count against one fixed "
          "threshold.\n",
          text);
    for (size_t i = 0; i < promises->count; i++) {
        char sentence[SENTENCE_BYTES];
        quantile_sentence(&promises->items[i], question, sentence, sizeof sentence);
        fprintf(text, "%s\n", sentence);
    }
}
