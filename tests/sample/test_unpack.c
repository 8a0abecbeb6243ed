/* Workbooks, gzip and zip archives, and formats that are not read. */
#include "support/check.h"

#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "sample/data/load.h"
#include "sample/data/table.h"
#include "support/draws.h"
#include "support/workbook.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define NUMBER(digits) "<c><v>" digits "</v></c>"
#define HEADER "<row>" TEXT("pK") TEXT("pL") "</row>"

static const char TABLE[] = "pK,pL\n0.07,0.5\n1.234,0.125\n";

/* Returns the table, which must hold the rows of TABLE. */
static umdp_data *assert_read(Packed packed, const char *sheet) {
    umdp_error error;
    DataOptions options = {.model = two_parameters(), .sheet = sheet};
    umdp_data *data = data_decode("file", packed.bytes, packed.size, &options, NULL, &error);
    assert_ok(data, &error);
    assert_int_equal(data->info.rows, 2);
    double rows[4];
    assert_ok(
        draw_samples(two_parameters(), &(umdp_distribution_options){.data = data}, 2, rows, &error),
        &error);
    assert_memory_equal(rows, ((double[]){0.07, 0.5, 1.234, 0.125}), sizeof rows);
    free(packed.bytes);
    return data;
}

static umdp_error refusal(const void *bytes, size_t size, DataOptions options, const char *cause) {
    umdp_error error;
    double row[2];
    umdp_data *data = data_decode("file", bytes, size, &options, NULL, &error);
    assert_false(data && draw_samples(two_parameters(), &(umdp_distribution_options){.data = data},
                                      1, row, &error));
    assert_contains(error.message, cause);
    assert_string_equal(error.file, "file");
    umdp_data_free(data);
    return error;
}

static umdp_error assert_refused(Packed packed, DataOptions options, const char *cause) {
    umdp_error error = refusal(packed.bytes, packed.size, options, cause);
    free(packed.bytes);
    return error;
}

/* Adds one more member. */
static Packed gzip(Packed before, const void *bytes, size_t size) {
    size_t room = size + 100;
    char *all = realloc(before.bytes, before.size + room);
    z_stream stream = {bytes, (unsigned)size, .next_out = (Bytef *)all + before.size,
                       .avail_out = (unsigned)room};
    assert_int_equal(deflateInit2(&stream, 1, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    deflateEnd(&stream);
    return (Packed){all, before.size + stream.total_out};
}

static void a_sheet_is_read_as_its_csv_would_be(void **state) {
    (void)state;
    static const char STRINGS[] = "<si><t>Links, \"old\"&#10;and new</t></si>"
                                  "<si><r><t>p</t></r><r><t>K</t></r><rPh><t>x</t></rPh></si>"
                                  "<si><t>pL (%)</t></si><si><t>Mean</t></si>";
    static const char ROWS[] =
        "<row r='2'><c r='A2' t='s'><v>0</v></c></row>"
        "<row r='4'><c r='B4' t='s'><v>1</v></c><c r='AA4' t='s'><v>2</v></c></row>"
        "<row r='5'><c r='A5' t='b'><v>1</v></c><c r='B5' s='1'><v>7.0000000000000007E-2</v></c>"
        "<c r='C5' s='3'><v>45413</v></c><c r='AA5' s='2'><f>1/2</f><v>0.5</v></c></row>"
        "<row r='6' hidden='1'><c r='B6' s='4'><v>1.234</v></c><c r='C6' t='str'><v>0,5</v></c>"
        "<c r='AA6'><v>12.5</v></c><c r='XFD6' s='1'/></row>"
        "<row r='8'><c r='A8' t='s'><v>3</v></c><c r='B8'><f>AVERAGE(B5:B6)</f></c></row>";
    umdp_data *data = assert_read(pack_workbook(ROWS, "", STRINGS), NULL);
    assert_string_equal(data->sheet, "First");
    assert_string_equal(table_text(data, 0, 2), "2024-05-01");
    assert_true(data->header.line == 4 && table_line(data, 1) == 6 && data->hidden_rows == 1);
    assert_int_equal(data->left_out[LEFT_OUT_SUMMARY].lines[0], 8);
    umdp_data_free(data);
}

static void a_sheet_is_chosen_by_name_or_number(void **state) {
    (void)state;
    static const char ROWS[] = HEADER "<row>" NUMBER("0.07")
        TEXT("0.5") "</row><x:row>" NUMBER("1.234") "<x:c><x:v>0.125</x:v></x:c></x:row>";
    umdp_data_free(assert_read(pack_workbook(ROWS, "", ""), "first"));
    umdp_data_free(assert_read(pack_workbook("", ROWS, ""), "2024"));
    umdp_data_free(assert_read(pack_workbook("", ROWS, ""), "3"));
    assert_refused(pack_workbook(ROWS, "", ""), (DataOptions){.sheet = "Last"},
                   "no sheet 'Last'; --sheet chooses one of 'Hidden', 'First', '2024'");
    assert_refused(pack_workbook("", ROWS, ""), (DataOptions){0}, "'First' is empty; --sheet");
    assert_refused(pack_workbook("<row>" TEXT("About") "</row>", ROWS, ""), (DataOptions){0},
                   "in the sheet 'First'; --sheet chooses another of 'Hidden', 'First', '2024'");
    refusal(TABLE, strlen(TABLE), (DataOptions){.sheet = "First"}, "this is no workbook");
}

static void a_summary_of_formulas_without_values_is_left_out(void **state) {
    (void)state;
#define FORMULA "<c><f>AVERAGE(B2:B3)</f><v/></c>"
#define SITES                                                                                      \
    "<row>" TEXT("site") TEXT("pK") TEXT("pL") "</row><row>" TEXT("Ash") NUMBER("0.07")            \
        NUMBER("0.5") "</row><row>" TEXT("Elm") NUMBER("1.234") NUMBER("0.125") "</row>"
    umdp_data_free(assert_read(
        pack_workbook(SITES "<row>" TEXT("Average") FORMULA FORMULA "</row>", "", ""), NULL));
    assert_refused(pack_workbook(SITES "<row>" TEXT("Yew") FORMULA FORMULA "</row>", "", ""),
                   (DataOptions){0}, "no value for this formula");
}

static void a_cell_that_is_no_number_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {HEADER "<row r='7'>" NUMBER("1") "<c s='3'><v>45413</v></c></row>",
         "row 7, column 2 ('pL'): '2024-05-01' is not a number"},
        {HEADER "<row>" NUMBER("1") "<c><f>A2</f><v/></c></row>", "no value for this formula"},
        {HEADER "<row><c t='e'><v>#DIV/0!</v></c>" NUMBER("1") "</row>", "'#DIV/0!' is not"},
        {HEADER "<row>" NUMBER("0.5") TEXT("1,234") "</row>", "ambiguous"},
        {HEADER "<row><c t='s'><v>9</v></c></row>", "damaged"},
        {HEADER "<row r='1'/>", "out of order"},
        {HEADER "<row><c r='ZZZZ2'/></row>", "past the last"},
        {HEADER "<row>", "damaged: mismatched tag"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(pack_workbook(cases[i][0], "", ""), (DataOptions){0}, cases[i][1]);
}

static void gzip_and_zip_hold_a_table(void **state) {
    (void)state;
    size_t size = strlen(TABLE);
    umdp_data_free(assert_read(gzip((Packed){0}, TABLE, size), NULL));
    umdp_data_free(assert_read(gzip(gzip((Packed){0}, TABLE, 9), TABLE + 9, size - 9), NULL));
    umdp_data_free(assert_read(
        pack_zip((const char *[]){"__MACOSX/._a.csv", "x", "d/a.csv", TABLE, NULL}), NULL));
    assert_refused(pack_zip((const char *[]){"a.csv", TABLE, "b.csv", TABLE, NULL}),
                   (DataOptions){0}, "holds 2 files");
    Packed packed = gzip((Packed){0}, TABLE, size);
    refusal(packed.bytes, packed.size - 4, (DataOptions){0}, "the gzip file is cut short");
    packed.bytes[packed.size - 6] ^= 1;
    assert_refused(packed, (DataOptions){0}, "the gzip file is damaged");
    packed = pack_workbook(HEADER, "", "");
    packed.size /= 2;
    assert_refused(packed, (DataOptions){0}, "damaged or cut short");
}

static void what_unpacks_past_the_limit_is_refused(void **state) {
    (void)state;
    enum {
        LIMIT = 20000
    };
    static char text[LIMIT + 2];
    memset(text, ' ', LIMIT + 1);
    Packed layered = gzip((Packed){0}, TABLE, strlen(TABLE));
    for (int i = 0; i < 3; i++) {
        Packed inner = layered;
        layered = gzip((Packed){0}, inner.bytes, inner.size);
        free(inner.bytes);
    }
    const Packed files[] = {
        gzip((Packed){0}, text, LIMIT + 1),
        pack_zip((const char *[]){"a.csv", text, NULL}),
        pack_workbook(text + LIMIT / 2, "", text + LIMIT / 2),
        pack_workbook("<row><c r='XFD1'><v>1</v></c></row><row><c r='XFD2'><v>1</v></c></row>", "",
                      ""),
        layered,
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_int_equal(
            assert_refused(files[i], (DataOptions){.max_bytes = LIMIT}, "limit").status,
            UMDP_PAST_LIMIT);
    assert_refused(
        pack_zip((const char *[]){"_rels/.rels", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>", NULL}),
        (DataOptions){0}, "a document type");
}

static void other_formats_are_called_by_name(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"PAR1\x15\x04", "a Parquet file"},
        {"\x93NUMPY\x01", "a NumPy array"},
        {"\xD0\xCF\x11\xE0", "(.xls)"},
        {"BZh91AY&SY", "a bzip2 file"},
        {"[{\"pK\": 1, \"pL\": 2}]", "JSON"},
        {"{\n \"pK\": [1]}", "JSON"},
        {"[0.1, 0.2]\n", "JSON"},
        {"<?xml version='1.0'?>", "XML"},
        {"<!DOCTYPE html>", "a web page"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(
            refusal(cases[i][0], strlen(cases[i][0]), (DataOptions){0}, cases[i][1]).message,
            "which umdp does not read");
    assert_refused(pack_zip((const char *[]){"mimetype", "", "content.xml", "", NULL}),
                   (DataOptions){0}, "OpenDocument");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sheet_is_read_as_its_csv_would_be),
        cmocka_unit_test(a_sheet_is_chosen_by_name_or_number),
        cmocka_unit_test(a_summary_of_formulas_without_values_is_left_out),
        cmocka_unit_test(a_cell_that_is_no_number_is_named),
        cmocka_unit_test(gzip_and_zip_hold_a_table),
        cmocka_unit_test(what_unpacks_past_the_limit_is_refused),
        cmocka_unit_test(other_formats_are_called_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
