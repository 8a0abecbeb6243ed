/* Tables as other programs write them: what counts as a sample, and what is left out. */
#include "support/check.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "sample/data/load.h"
#include "sample/data/table.h"
#include "support/draws.h"

static const double LINKS[] = {0.31, 0.45, 0.86, 0.12, 0.57, 0.98, 0.64, 0.23};

/* The rows of LINKS, each after its own label and with `between` around the cells. */
#define ROWS(a, b, c, d, between)                                                                  \
    a "0.31" between "0.45\n" b "0.86" between "0.12\n" c "0.57" between "0.98\n" d "0.64" between \
      "0.23\n"
#define PLAIN(between) ROWS("", "", "", "", between)
#define NAMED(between) ROWS("Ash" between, "Elm" between, "Fir" between, "Oak" between, between)
#define SITES "site,pK,pL\n" NAMED(",")

static umdp_data *decode(const char *text, const char *columns, umdp_error *error) {
    DataOptions options = {.model = two_parameters(), .columns = columns};
    return data_decode("data.csv", text, strlen(text), &options, NULL, error);
}

/* Returns how many lines were left out for the reason. */
static uint64_t assert_links(const char *text, const char *columns, const char *snippet,
                             LeftOutReason reason) {
    umdp_error error;
    double rows[COUNT_OF(LINKS)];
    umdp_data *data = decode(text, columns, &error);
    if (data && data->info.rows != 4)
        fail_test("%d rows in:\n%s", (int)data->info.rows, text);
    umdp_distribution_options options = {.snippet = snippet, .data = data};
    if (!data || !draw_samples(two_parameters(), &options, 4, rows, &error))
        fail_test("%s, in:\n%s", error.message, text);
    for (size_t i = 0; i < COUNT_OF(LINKS); i++)
        if (rows[i] != LINKS[i])
            fail_test("%.17g for %g in:\n%s", rows[i], LINKS[i], text);
    uint64_t count = data->left_out[reason].count;
    umdp_data_free(data);
    return count;
}

static void assert_fault(const char *text, const char *columns, const char *cause) {
    umdp_error error;
    double rows[2];
    umdp_data *data = decode(text, columns, &error);
    if (data &&
        draw_samples(two_parameters(), &(umdp_distribution_options){.data = data}, 1, rows, &error))
        fail_test("accepted:\n%s", text);
    if (!strstr(error.message, cause))
        fail_test("'%s' lacks '%s', for:\n%s", error.message, cause, text);
    umdp_data_free(data);
}

static uint64_t count_rows(const char *text) {
    umdp_error error;
    umdp_data *data = decode(text, NULL, &error);
    if (!data)
        fail_test("%s, in:\n%s", error.message, text);
    uint64_t rows = data->info.rows;
    umdp_data_free(data);
    return rows;
}

static void blanks_part_cells(void **state) {
    (void)state;
    static const char *const files[] = {
        "pK pL\n" PLAIN(" "),
        "  pK \t   pL  \n" ROWS("  ", " ", "\t", "", "   "),
        "pK pL\n0,31 0,45\n0,86 0,12\n0,57 0,98\n0,64 0,23\n",
        "Both pK and pL, as measured on 3 May\n\nsite pK pL\n" NAMED(" "),
        "site pK pL\n" ROWS("\"Ash \\\"old\\\" lane\" ", "\"Elm 2\" ", "Fir (north) ", "Oak ", " "),
        "site name   pK    pL\n" ROWS("Ash lane    ", "Elm 2  ", "Fir   ", "Old oak 3  ", "  "),
        "pK pL remark\n0.31 0.45 fine\n0.86 0.12\n0.57 0.98 damp\n0.64 0.23\n",
        "pK    pL\n----  ----\n" PLAIN("  ") "----------\n(4 rows)\n",
        "| pK | pL |\n|:---|---:|\n| 0.31 | 0.45 |\n|0.86|0.12|\n|0.57|0.98|\n|0.64|0.23|\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_links(files[i], NULL, NULL, 0);
    assert_links("```csv\npK,pL\n" PLAIN(",") "```\n", NULL, NULL, 0);
    assert_fault("id pK pL t\n1 0.1 0.2 7\n2 0.2 7\n3 0.1 0.2 7\n", NULL, "row 3 has 3 cells");
    assert_fault("s pK pL\na 0.1 0.2\nb 2 0.1 0.2\nc 0.1 0.2\n", NULL, "quote cells");
}

static void comments_are_skipped_and_may_hold_the_header(void **state) {
    (void)state;
    static const struct {
        const char *text;
        uint64_t comments;
    } files[] = {
        {"site,pK,pL\n" ROWS("Ash,", "#Yew,0.9,0.9\nElm,", " # it's \"odd\nFir,", "Oak,", ","), 2},
        {"pK,pL\n#0.9,0.9\n" PLAIN(",") "\"# a, b\",\n// done\n", 3},
        {"# pK pL\n" PLAIN(" "), 0},
        {"# pK,pL\n" PLAIN(" "), 0},
        {"# pK pL\n" PLAIN(","), 0},
        {"#\tpK\tpL\n" PLAIN("\t"), 0},
        {"#,pK,pL\n" ROWS("1,", "2,", "3,", "4,", ","), 0},
        {"# pL and pK were measured twice\n## Columns: pK pL\n# by hand\n" PLAIN(" ") "# end\n", 3},
        {"% made in May\n% pK pL\n" PLAIN(" "), 1},
        {"% pK,pL\n" PLAIN(","), 0},
        {"# pL,pK\npK,pL\n" PLAIN(","), 1},
        {"pK pL\n0.31 0.45 # wet, cold\n0.86 0.12\n0.57 0.98 #3\n0.64 0.23\n", 0},
        {"pK,pL\n0.31,0.45 # wet, cold\n0.86,0.12,# dry\n0.57,0.98\n0.64,0.23\n", 0},
        {"unit,pK,pL\n" ROWS("#1,", "#2,", "#3,", "#4,", ","), 0},
        {"unit,pK,pL\n" ROWS("Lot 3 #1,", "a,", "b,", "c,", ","), 0},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (assert_links(files[i].text, NULL, NULL, LEFT_OUT_COMMENT) != files[i].comments)
            fail_test("another number of comments in:\n%s", files[i].text);
    assert_links("# sent lost\n" PLAIN(" "), NULL, "pK, pL = row.sent, row.lost", 0);
    assert_fault("# pK pL\n0.1 0.2\n# pL pK\n0.3 0.4\n", NULL, "in another order");
    assert_fault("pK,pL\n0.1,0.2\npL,pK\n0.3,0.4\n", NULL, "the header is repeated");
    assert_fault("pK,pL\n#0.1,0.2\n#0.3,0.4\n", NULL, "no rows");
    assert_fault("pK,pL\n0.1,0.2\n#DIV/0!,0.4\n", NULL, "'#DIV/0!' is not a number");
}

static void a_sampler_has_chains_and_a_warm_up(void **state) {
    (void)state;
    char text[8192] = "", *end = text;
    for (int i = 0; i < 300; i++)
        end += sprintf(end, "#  option_%d = 1\n", i);
    stpcpy(end, "lp__,pK,pL\n-9,0.5,0.5\n# Adaptation terminated\n# 0.4, 0.3\n-1,0.31,0.45\n"
                "-2,0.86,0.12\n# \n# id = 2\nlp__,pK,pL\n-8,0.5,0.5\n-7,0.5,0.5\n"
                "# Adaptation terminated\n-3,0.57,0.98\n-4,0.64,0.23\n#  Elapsed Time: 1, 2\n");
    assert_int_equal(assert_links(text, NULL, NULL, LEFT_OUT_WARM_UP), 3);
}

static void rows_may_have_names_that_the_header_lacks(void **state) {
    (void)state;
    static const char *const files[] = {
        "\"pK\" \"pL\"\n" ROWS("\"7\" ", "\"2\" ", "\"9\" ", "\"4\" ", " "),
        "\"pK\",\"pL\"\n" ROWS("\"7\",", "\"2\",", "\"9\",", "\"4\",", ","),
        "\"\",\"pK\",\"pL\"\n" ROWS("\"1\",", "\"2\",", "\"3\",", "\"4\",", ","),
        "pK\tpL\n" NAMED("\t"),
        "pK,pL\n" NAMED(","),
        "     pK    pL\n" ROWS("0  ", "1  ", "2  ", "3  ", "  "),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_links(files[i], NULL, NULL, 0);
        assert_links(files[i], "_,pK,pL", NULL, 0);
    }
    assert_links("\"a\" \"b\"\n" ROWS("\"1\" ", "\"2\" ", "\"3\" ", "\"4\" ", " "), "pK,pL", NULL,
                 0);
    assert_fault("pK,pL\n0.1,0.2,0.3\n0.4,0.5,0.6\n", NULL, "row 2 has 3 cells");
    assert_fault("site,pK,pL\na,0.1,0.2,0.3\nb,0.4,0.5,0.6\n", NULL, "row 2 has 4 cells");
}

#define PERCENT(between)                                                                           \
    "0.31" between "45\n0.86" between "12\n0.57" between "98\n0.64" between "23\n"

static void a_percent_unit_scales(void **state) {
    (void)state;
    static const char *const files[] = {
        "pK [-],pL [%]\n" PERCENT(","),
        "pK(1);pL in %\n" PERCENT(";"),
        "pK [1] pL (%)\n" PERCENT(" "),
        "# pK (per try) pL (in %)\n" PERCENT(" "),
        "pK pL %\n" PERCENT(" "),
        "pK,pL\n[1],[%]\n" PERCENT(","),
        "pK;pL\n-;%\n" PERCENT(";"),
        "pK,pL\n1,percent\n" PERCENT(","),
        "# pK pL\n# [1] [%]\n" PERCENT(" "),
        "pK (95 % CI),pL (mean) (%)\n" PERCENT(","),
        "pK (%RH);pL (mean, %)\n" PERCENT(";"),
        "pK,pL [% of all]\n" PERCENT(","),
        "pK,pL (％)\n0.31,45％\n0.86,12\n0.57,９８％\n0.64,23\n",
        "pK,pL (%)\n0.31,45%\n0.86,12\n0.57,98 %\n0.64,23\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_links(files[i], NULL, NULL, 0);
    assert_links("up,down (%)\n" PERCENT(","), "pK,pL", NULL, 0);
    assert_links("up,down\nratio,%\n" PERCENT(","), "pK,pL", NULL, 0);
    assert_links(PERCENT(","), "pK,pL (%)", NULL, 0);
    assert_links("pK,pL\n%,%\n31,45\n86,12\n57,98\n64,23\n", NULL, NULL, 0);

    umdp_error error;
    double row[2];
    umdp_data *array =
        data_from_array((const char *[]){"pK", "pL (%)"}, 2, (double[]){0.31, 45}, 1, &error);
    assert_ok(array && draw_samples(two_parameters(), &(umdp_distribution_options){.data = array},
                                    1, row, &error),
              &error);
    assert_true(row[0] == LINKS[0] && row[1] == LINKS[1]);
    umdp_data_free(array);
    assert_links("site,pK,pL\n,-,-\n" NAMED(","), NULL, NULL, 0);
    assert_fault("pK,pL\nn/a,n/a\n0.1,0.2\n", NULL, "'n/a' is not a number");
}

static void a_file_without_a_header_loses_no_row(void **state) {
    (void)state;
    static const struct {
        const char *text, *columns;
    } files[] = {
        {PLAIN(","), "pK,pL"},
        {PLAIN(" "), " pK , pL "},
        {NAMED(","), "_,pK,pL"},
        {NAMED(" "), "_,pK,pL"},
        {ROWS("Site 1\t", "Site 2\t", "Site 3\t", "Site 4\t", "\t"), "_,pK,pL"},
        {ROWS("Ash,NA,", "Elm,1,", "Fir,2,", "Oak,3,", ","), "_,_,pK,pL"},
        {"0,31;0,45\n0,86;0,12\n0,57;0,98\n0,64;0,23\n", "pK,pL"},
        {"0,31 0,45\n0,86 0,12\n0,57 0,98\n0,64 0,23\n", "pK,pL"},
        {"Trial 3 of 5 in May\n" PLAIN(" "), "pK,pL"},
        {ROWS("7b,", "8,", "9,", "10,", ","), "_,pK,pL"},
        {"# two links\n" PLAIN(" "), "pK,pL"},
        {"0.31,0.45,x\n0.86,0.12,y\n0.57,0.98,z\n0.64,0.23,x\n", "pK,pL"},
        {"up,down\n" PLAIN(","), "pK,pL"},
        {"pL,pK\n" PLAIN(","), "pK,pL"},
        {"0,1\n" PLAIN(","), "pK,pL"},
        {",0,1\n" ROWS("0,", "1,", "2,", "3,", ","), "_,pK,pL"},
        {"site,2023,2024\n" NAMED(","), "_,pK,pL"},
        {NAMED(",") "Mean,0.595,0.445\n", "_,pK,pL"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_links(files[i].text, files[i].columns, NULL, 0);
    assert_links(NAMED(";"), NULL, "pK, pL = row[2], row[3]", 0);
    assert_int_equal(count_rows("a,0.1,0.2\nb,NA,NA\nc,0.3,0.4\n"), 3);
    assert_fault(NAMED(","), NULL, "no header, so no column is named 'pK'; name its 3 columns");
    assert_fault("0,5\n0,25\n", NULL, "one number or several; name the columns with --columns");
    assert_fault(PLAIN(","), "pK,pL,pM", "--columns has 3 names, but the file has 2 columns");
    assert_fault(PLAIN(","), "pK,pK", "names 'pK' twice");
    assert_fault(PLAIN(","), "pK,,pL", "empty name in place 2");
    assert_fault(PLAIN(","), "pK,pM", "no column is named 'pL'; --columns has 'pK', 'pM'");
    assert_fault(ROWS("1,", "2,", "3,", "4,", ","), "pK,pL", "only numbers the rows");
    assert_fault("0.1\n0.2,0.3\n0.4,0.5\n", "pK,pL", "row 1, column 2 ('pL'): the cell is empty");
}

static void summaries_are_left_out(void **state) {
    (void)state;
    static const struct {
        const char *text;
        uint64_t summaries;
    } files[] = {
        {SITES "mean,0.595,0.445\nmin,0.31,0.12\nmax,0.86,0.98\n", 3},
        {SITES "Max,0.86,0.98\n", 1},
        {SITES "min,0.3,0.1\nmax,0.9,1\n", 2},
        {SITES "All,0.61,0.4\n", 1},
        {SITES "\nTOTAL (n=4):,2.38,1.78\n", 1},
        {SITES "Average,0.6,0.45\nStd. Dev.,0.2,0.4\nSE,0.1,0.2\n95% CI,0.3,0.5\n", 4},
        {SITES "count,4,4\nmean,0.6,0.4\nstd,0.2,0.4\nmin,0.31,0.12\n25%,0.5,0.2\nmax,0.86,0.98\n",
         6},
        {SITES "Q1,0.5,0.2\nMedian,0.6,0.3\nQ3,0.7,0.6\n", 3},
        {SITES "Mittelwert,0.595,0.445\nÉcart type,0.2,0.4\n平均,0.595,0.445\n", 3},
        {SITES "Mean of the trees,0.595,0.445\n", 1},
        {SITES ",0.595,0.445\n", 1},
        {"pK,pL,site\n0.31,0.45,a\n0.86,0.12,b\n0.57,0.98,c\n0.64,0.23,d\n2.38,1.78,Sum\n", 1},
        {"pK,pL\n" PLAIN(",") "0.595,0.445,mean\n", 1},
        {"pK,pL\n" PLAIN(",") "max,0.98\n", 1},
        {"pK,pL\n" PLAIN(",") "\n0.595,0.445\n0.31,0.12\n", 2},
        {"n,pK,pL\n" ROWS("1,", "2,", "3,", "4,", ",") "SD,0.2,0.4\n", 1},
        {"site pK pL\n" NAMED(" ") "Grand total 2.38 1.78\n", 1},
        {"site,pK,pL\nOverall,0.6,0.4\n" NAMED(","), 1},
        {"site,pK,pL\n" ROWS("a,", "b,", "Subtotal,1.17,0.57\nc,", "d,",
                             ",") "Subtotal,1.21,1.21\n",
         2},
        {"site,pK,pL\n" ROWS("a,", "b,", "East Total,1.17,0.57\nc,", "d,", ","), 1},
        {"site,pK,pL\n" ROWS("a,", "b,", "median,0.6,0.34\nn,", "o,", ","), 1},

        {"site,pK,pL\n" ROWS("Allee,", "All Saints,", "Mean Street,", "Summit,", ","), 0},
        {"who,pK,pL\n" ROWS("Min,", "Eva,", "Tom,", "Max,", ","), 0},
        {"who,pK,pL\n" ROWS("Ida,", "Eva,", "Tom,", "Max,", ",") "Mean,0.595,0.445\n", 1},
        {"state,pK,pL\n" ROWS("NC,", "ND,", "SC,", "SD,", ",") "Total,2.38,1.78\n", 1},
        {"part,pK,pL\n" ROWS("Q1,", "Q2,", "Q3,", "Q4,", ",") "Total,2.38,1.78\n", 1},
        {"grade,pK,pL\n" ROWS("good,", "average,", "poor,", "average,", ","), 0},
        {"pooling,pK,pL\n" ROWS("mean,", "max,", "max,", "mean,", ","), 0},
        {"note,pK,pL\n" ROWS(",", ",", ",", "total loss,", ","), 0},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (assert_links(files[i].text, NULL, NULL, LEFT_OUT_SUMMARY) != files[i].summaries)
            fail_test("another number of summaries in:\n%s", files[i].text);
    assert_int_equal(count_rows("pK,pL\n0.11,0.2\n0.52,0.3\n0.93,0.9\n0.52,0.47\n"), 4);
    assert_int_equal(count_rows("pK,pL\n0.11,0.2\n0.52,0.3\n0.94,0.9\n0.523333,0.466667\n"), 3);
    assert_fault(SITES "average,0.1,0.9\n", NULL, "row 6 ('average') looks like a summary");
    assert_fault(",pK,pL\ncount,4,4\nmean,0.6,0.4\nstd,0.2,0.4\n", NULL, "only summary rows");
}

static void notes_below_the_table_are_left_out(void **state) {
    (void)state;
    assert_int_equal(assert_links(SITES "Source: the lab, May\n", NULL, NULL, LEFT_OUT_FOOTNOTE),
                     1);
    assert_int_equal(assert_links(SITES ",,\nDraft,,\nEnd\n", NULL, NULL, LEFT_OUT_FOOTNOTE), 2);
    assert_int_equal(
        assert_links("pK pL\n" PLAIN(" ") "Measured on 3 May\n", NULL, NULL, LEFT_OUT_FOOTNOTE), 1);
    assert_fault(SITES "Yew,,\n", NULL, "row 6, column 2 ('pK'): the cell is empty");
    assert_fault("pK,pL\n0.1,0.2\n0.3,NA\n0.4,0.1\n0.5,\n0.2,0.6\n", NULL,
                 "and 2 rows in all have no number there; put in a cautious value");
    assert_fault(SITES "\nYew,NA,NA\n", NULL, "'NA' is not a number");
}

static void no_sample_passes_for_a_summary_by_chance(void **state) {
    (void)state;
    Random random = random_stream(7, 0);
    for (int trial = 0; trial < 400; trial++) {
        char text[1024] = "pK,pL\n", *end = text + strlen(text);
        uint64_t rows = 2 + random_below(&random, 20);
        for (uint64_t r = 0; r < rows; r++)
            end += sprintf(end, "%.*f,%.*f\n", 1 + trial % 4, random_uniform(&random),
                           1 + trial % 2, random_uniform(&random));
        if (count_rows(text) != rows)
            fail_test("a row is lost from:\n%s", text);
    }
}

static void a_second_byte_is_no_bar(void **state) {
    (void)state;
    static const char *const files[][3] = {
        {"CP932", "ポート", "掛け表"},    {"GBK", "测量地点", "屋顶東"},
        {"BIG5", "四號機房", "測試會議"}, {"WINDOWS-1252", "Café", "Größe"},
        {"WINDOWS-1251", "дом", "лес"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char text[256], encoded[256] = "", *in = text, *out = encoded;
        snprintf(text, sizeof text, "site|pK|pL\n" ROWS("%s|", "%s|", "c|", "d|", "|"), files[i][1],
                 files[i][2]);
        size_t left = strlen(text), room = sizeof encoded - 1;
        iconv_t converter = iconv_open(files[i][0], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        assert_links(encoded, NULL, NULL, 0);
        umdp_error error;
        umdp_data *data = decode(encoded, NULL, &error);
        if (i + 1 < COUNT_OF(files))
            assert_string_equal(data->text, text);
        umdp_data_free(data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blanks_part_cells),
        cmocka_unit_test(comments_are_skipped_and_may_hold_the_header),
        cmocka_unit_test(a_sampler_has_chains_and_a_warm_up),
        cmocka_unit_test(rows_may_have_names_that_the_header_lacks),
        cmocka_unit_test(a_percent_unit_scales),
        cmocka_unit_test(a_file_without_a_header_loses_no_row),
        cmocka_unit_test(summaries_are_left_out),
        cmocka_unit_test(notes_below_the_table_are_left_out),
        cmocka_unit_test(no_sample_passes_for_a_summary_by_chance),
        cmocka_unit_test(a_second_byte_is_no_bar),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
