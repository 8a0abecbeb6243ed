#include "sample/data/labels.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

enum {
    LONGEST_LABEL = 64,
    TOTAL = STATISTIC_MEAN | STATISTIC_SUM,
};

/* In lower case, and with the words of a phrase run together. */
static const struct {
    Label label;
    const char *words;
} VOCABULARY[] = {
    {{LABEL_SURE, TOTAL},
     "total totals subtotal subtotals grandtotal summary gesamt insgesamt gesamtergebnis ergebnis "
     "totale totaal totalt totaux total\u00E9 soustotal totalg\u00E9n\u00E9ral razem celkem toplam "
     "yhteens\u00E4 \u00F6sszesen итого Итого "
     "всего Всего 合計 合计 総計 总计 總計 小計 小计 全体 합계"},
    {{LABEL_SURE, STATISTIC_SUM},
     "sum sums summe zwischensumme somme suma somma soma Σ ∑ сумма Сумма"},
    {{LABEL_SURE, STATISTIC_MEAN},
     "mean means avg averages mittelwert durchschnitt moyenne promedio gemiddelde medelv\u00E4rde "
     "gennemsnit keskiarvo \u015Brednia \u015Arednia pr\u016Fm\u011Br ortalama \u00D8 ⌀ "
     "среднее Среднее 平均 平均値 平均值 均值 평균"},
    {{LABEL_SURE, STATISTIC_DEVIATION},
     "stdev stddev stdv stdevp stdevs stdeviation stddeviation standarddeviation standarddev "
     "standardabweichung stdabw stabw \u00E9carttype \u00C9carttype ecarttype 標準偏差 标准差"},
    {{LABEL_SURE, STATISTIC_QUANTILE},
     "median m\u00E9diane mediana mediaan медиана Медиана 中央値 中位数 quartile quantile "
     "percentile "
     "quartil quantil perzentil stqu rdqu"},
    {{LABEL_SURE, STATISTIC_OTHER},
     "variance varianz stderr stderror standarderror sem iqr interquartilerange skew skewness "
     "kurt kurtosis geomean confidenceinterval coefficientofvariation spannweite"},
    {{LABEL_COMMON, TOTAL},
     "all alle overall combined pooled aggregate margin ensemble tous todos"},
    {{LABEL_COMMON, STATISTIC_MIN},
     "minimum minima m\u00EDnimo minimo минимум Минимум 最小 最小値 最小值"},
    {{LABEL_COMMON, STATISTIC_MAX},
     "maximum maxima m\u00E1ximo massimo максимум Максимум 最大 最大値 最大值"},
    {{LABEL_COMMON, STATISTIC_COUNT}, "count anzahl nobs observations"},
    {{LABEL_COMMON, STATISTIC_DEVIATION}, "std"},
    {{LABEL_GRADE, STATISTIC_MEAN}, "average mittel moyen media m\u00E9dia medel"},
    {{LABEL_WEAK, STATISTIC_MEAN}, "m mw ave av mu \u03BC \u00B5"},
    {{LABEL_WEAK, STATISTIC_MIN}, "min lowest smallest"},
    {{LABEL_WEAK, STATISTIC_MAX}, "max highest largest"},
    {{LABEL_WEAK, STATISTIC_COUNT}, "n"},
    {{LABEL_WEAK, STATISTIC_DEVIATION}, "sd sigma \u03C3"},
    {{LABEL_WEAK, STATISTIC_OTHER}, "se var cv ci mad rms range mode med unique top freq"},
    /* These only go with another. */
    {{LABEL_NONE, 0},
     "of the over across value values site sites row rows sample samples column columns grand "
     "weighted arithmetic geometric trimmed population lower upper first third st nd rd th wert"},
};

LabelSet label_set_make(Pool *pool) {
    LabelSet known = {0};
    for (size_t i = 0; i < COUNT_OF(VOCABULARY); i++)
        for (const char *at = VOCABULARY[i].words; *at; at += strspn(at, " ")) {
            size_t length = strcspn(at, " ");
            if (names_add(pool, &known.words, pool_text(pool, at, length)) == known.labels.count)
                PUSH(pool, known.labels, VOCABULARY[i].label);
            at += length;
        }
    return known;
}

static const Label *look_up(const LabelSet *known, const char *word) {
    uint32_t found = names_find(&known->words, word);
    return found == UINT32_MAX ? NULL : &known->labels.items[found];
}

static bool is_word_byte(char byte) {
    return (unsigned char)byte >= 0x80 || (byte != '_' && is_letter(byte));
}

/* Q1, P95, 2.5%. */
static bool is_quantile(const char *cell) {
    bool has_letter = cell[0] && strchr("pPqQ", cell[0]);
    size_t digits = strspn(cell + has_letter, "0123456789.,");
    return digits > 0 && strcmp(cell + has_letter + digits, has_letter ? "" : "%") == 0;
}

/* A label of several words is as strong as its strongest, unless one is unknown. What stands in
 * brackets or after a colon or an equals sign does not count. */
Label label_set_find(const LabelSet *known, const char *cell) {
    if (is_quantile(cell))
        return (Label){LABEL_WEAK, STATISTIC_QUANTILE};
    cell += strspn(cell, "([");
    size_t length = strcspn(cell, "([:="), used = 0, words = 0;
    char joined[LONGEST_LABEL + 1];
    Label label = {0};
    bool has_unknown = false, has_digit = false;
    for (size_t i = 0; i < length && length <= LONGEST_LABEL; i++) {
        size_t start = used;
        for (; i < length && is_word_byte(cell[i]); i++)
            joined[used++] =
                (char)(cell[i] >= 'A' && cell[i] <= 'Z' ? cell[i] - 'A' + 'a' : cell[i]);
        joined[used] = '\0';
        has_digit |= is_digit(cell[i]) && !strchr(cell, '%');
        if (used == start)
            continue;
        words++;
        const Label *word = look_up(known, joined + start);
        has_unknown |= !word;
        label.statistics |= word ? word->statistics : 0;
        if (word && word->strength > label.strength)
            label.strength = word->strength;
    }
    const Label *phrase = words > 1 ? look_up(known, joined) : NULL;
    if (phrase) {
        label = *phrase;
        has_unknown = false;
    }
    if (label.strength <= LABEL_WEAK && (has_unknown || has_digit))
        return (Label){0}; /* M3, or Max Planck */
    if (has_unknown || (has_digit && label.statistics != STATISTIC_QUANTILE))
        label.strength = LABEL_WEAK;
    return label;
}

static bool is_among(const char *cell, const char *words) {
    size_t size = strlen(cell);
    for (size_t length; *words; words += length + (words[length] != '\0'))
        if ((length = strcspn(words, " ")) == size && strncasecmp(words, cell, size) == 0)
            return true;
    return false;
}

bool label_is_error(const char *text) {
    if (text[0] != '#')
        return false;
    size_t length = strspn(++text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    bool is_marked = length >= 3 && (text[length] == '!' || text[length] == '?');
    bool is_absent = strncmp(text, "N/A", 3) == 0 || strncmp(text, "N/D", 3) == 0 ||
                     strncmp(text, "NV", 2) == 0 || strncmp(text, "NA", 2) == 0;
    return (is_marked || (is_absent && length <= 3)) &&
           strchr(",;|\t\n ", text[length + is_marked]);
}

bool label_is_missing(const char *cell) {
    return label_is_error(cell) ||
           is_among(cell, "na n/a n.a. <na> nan -nan null none nil missing ? - -- . inf -inf");
}

bool label_is_unit(const char *cell) {
    size_t length = strlen(cell);
    return (length > 2 && strchr("([", cell[0]) && strchr(")]", cell[length - 1])) ||
           is_among(cell, "% \u2030 percent pct ppm unit units einheit fraction probability ratio "
                          "dimensionless ms \u00B5s us ns s sec h 1/s 1/h /s /h hz kg km mm m/s "
                          "\u00B0c db");
}
