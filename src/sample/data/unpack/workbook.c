#include "sample/data/unpack/workbook.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "base/file.h"

enum {
    LISTED_SHEETS = 8,
    ID_BYTES = 128,
};

/* How well a sheet answers the request. */
typedef enum {
    MATCH_NONE,
    MATCH_PLACE,
    MATCH_NAME_IN_ANY_CASE,
    MATCH_NAME,
} Match;

typedef struct {
    const Unpacking *unpacking;
    const char *wanted;
    Sheet *sheet;
    Part main;
    SheetParts parts;
    size_t count; /* of sheets */
    Match match;
    char id[ID_BYTES];
    bool is_chart;
} Workbook;

static bool has_type(const char **attributes, const char *type) {
    return strcmp(path_base(xml_attribute(attributes, "Type")), type) == 0;
}

static void locate_part(Part *part, const char *from, const char **attributes) {
    const char *target = xml_attribute(attributes, "Target");
    int folder = target[0] == '/' ? 0 : (int)(path_base(from) - from);
    snprintf(part->name, sizeof part->name, "%.*s%s", folder, from, target + (target[0] == '/'));
}

static bool visit_package(void *context, const char *name, const char **attributes) {
    Workbook *workbook = context;
    if (strcmp(name, "Relationship") == 0 && has_type(attributes, "officeDocument"))
        locate_part(&workbook->main, "", attributes);
    return true;
}

static Match match_sheet(const Workbook *workbook, const char *name, const char *state) {
    const char *wanted = workbook->wanted;
    if (!wanted)
        return !state[0] || strcmp(state, "visible") == 0 ? MATCH_PLACE : MATCH_NONE;
    if (strcasecmp(name, wanted) == 0)
        return strcmp(name, wanted) == 0 ? MATCH_NAME : MATCH_NAME_IN_ANY_CASE;
    char *end;
    return strtoull(wanted, &end, 10) == workbook->count && !*end ? MATCH_PLACE : MATCH_NONE;
}

static bool visit_main(void *context, const char *name, const char **attributes) {
    Workbook *workbook = context;
    if (strcmp(name, "workbookPr") == 0)
        workbook->parts.counts_from_1904 |= xml_is_true(attributes, "date1904");
    if (strcmp(name, "sheet") != 0)
        return true;
    const char *title = xml_attribute(attributes, "name");
    char *names = workbook->sheet->names;
    size_t used = strlen(names);
    if (++workbook->count <= LISTED_SHEETS + 1)
        snprintf(names + used, sizeof workbook->sheet->names - used,
                 workbook->count > LISTED_SHEETS ? "%s..." : "%s'%s'", used ? ", " : "", title);
    Match match = match_sheet(workbook, title, xml_attribute(attributes, "state"));
    if (match <= workbook->match)
        return true;
    workbook->match = match;
    snprintf(workbook->id, sizeof workbook->id, "%s", xml_attribute(attributes, "id"));
    workbook->sheet->name.count = 0;
    return bytes_add_text(workbook->unpacking, &workbook->sheet->name, title);
}

static bool visit_relations(void *context, const char *name, const char **attributes) {
    Workbook *workbook = context;
    const char *from = workbook->main.name;
    if (strcmp(name, "Relationship") != 0)
        return true;
    if (strcmp(xml_attribute(attributes, "Id"), workbook->id) == 0) {
        locate_part(&workbook->parts.cells, from, attributes);
        workbook->is_chart = has_type(attributes, "chartsheet");
    } else if (has_type(attributes, "sharedStrings")) {
        locate_part(&workbook->parts.strings, from, attributes);
    } else if (has_type(attributes, "styles")) {
        locate_part(&workbook->parts.styles, from, attributes);
    }
    return true;
}

static bool list_sheets(const Workbook *workbook) {
    error_append(workbook->unpacking->error, "; --sheet chooses one of %s", workbook->sheet->names);
    return false;
}

static bool find_sheet(Zip *zip, Workbook *workbook) {
    umdp_error *error = zip->unpacking->error;
    const char *main = workbook->main.name;
    if (!zip_visit_xml(zip, "_rels/.rels", (XmlVisitor){visit_package, .context = workbook}))
        return false;
    if (strcmp(path_base(main), "workbook.bin") == 0)
        return error_set(error, UMDP_BAD_INPUT,
                         "this is a binary workbook (.xlsb), which umdp does not read; save it as "
                         ".xlsx or CSV");
    if (!zip_visit_xml(zip, main, (XmlVisitor){visit_main, .context = workbook}))
        return false;
    if (workbook->count == 0)
        return error_set(error, UMDP_BAD_INPUT,
                         "this is an Office document, but no workbook; save its table as CSV");
    if (workbook->match == MATCH_NONE) {
        if (workbook->wanted)
            error_set(error, UMDP_BAD_INPUT, "the workbook has no sheet '%.100s'",
                      workbook->wanted);
        else
            error_set(error, UMDP_BAD_INPUT, "all sheets of the workbook are hidden");
        return list_sheets(workbook);
    }
    char relations[sizeof(Part) + sizeof "_rels/.rels"];
    snprintf(relations, sizeof relations, "%.*s_rels/%s.rels", (int)(path_base(main) - main), main,
             path_base(main));
    return zip_visit_xml(zip, relations, (XmlVisitor){visit_relations, .context = workbook});
}

bool workbook_read(Zip *zip, const char *wanted, Sheet *sheet) {
    Workbook workbook = {.unpacking = zip->unpacking, .wanted = wanted, .sheet = sheet};
    if (!find_sheet(zip, &workbook) ||
        (!workbook.is_chart && !sheet_read(zip, &workbook.parts, sheet)))
        return false;
    sheet->others = workbook.count - 1;
    if (sheet->text.count > 0)
        return true;
    error_set(zip->unpacking->error, UMDP_BAD_INPUT, "the sheet '%.100s' is %s", sheet->name.items,
              workbook.is_chart ? "a chart" : "empty");
    return sheet->others > 0 && list_sheets(&workbook);
}
