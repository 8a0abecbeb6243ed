#include "tui/session/setup.h"

#include <dirent.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/pool.h"
#include "lang/jani/read.h"
#include "run/problem.h"
#include "study/paths.h"
#include "study/selection.h"
#include "tui/terminal/paths.h"

enum {
    PROPERTY_FILES_MOST = 32
};

static int is_property_file(const struct dirent *entry) {
    return path_is_property_file(entry->d_name);
}

static bool has_own_model(const char *properties) {
    static const char *const endings[] = {"prism", "pm", "nm", "sm", "jani", "drn"};
    int stem = (int)(strrchr(properties, '.') - properties);
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        found |= access(path_format("%.*s.%s", stem, properties, endings[i]).text, F_OK) == 0;
    return found;
}

/* Those named like the model come first, and those named like another model not at all. */
static void find_property_files(const char *model_path, StudyTexts *files) {
    Path model = path_real(model_path), stem = path_stem(path_base(model_path));
    int folder = (int)(path_base(model.text) - model.text);
    struct dirent **entries = NULL;
    int count = scandir(path_format("%.*s.", folder, model.text).text, &entries, is_property_file,
                        alphasort);
    umdp_error error;
    for (int namesakes = 1; namesakes >= 0; namesakes--) {
        for (int i = 0; i < count && files->count < PROPERTY_FILES_MOST; i++) {
            const char *name = entries[i]->d_name;
            Path path = path_format("%.*s%s", folder, model.text, name);
            if ((strcmp(path_stem(name).text, stem.text) == 0) == namesakes &&
                (namesakes || !has_own_model(path.text)))
                study_texts_add(files, NULL, path.text, NULL, &error);
        }
    }
    for (int i = 0; i < count; i++)
        free(entries[i]);
    free((void *)entries);
}

void setup_read(Setup *setup, const Study *study, umdp_progress *progress) {
    umdp_error error;
    setup->program = study_parse_program(study, progress, &error);
    if (setup->program && study->spec.properties.count == 0)
        find_property_files(study->spec.model.path, &setup->property_files);
    const char *own = setup->program ? umdp_program_properties(setup->program) : NULL;
    setup->properties = own ? umdp_properties_parse("property", own, &error) : NULL;
}

void setup_free(Setup *setup) {
    umdp_program_free(setup->program);
    umdp_properties_free(setup->properties);
    study_texts_clear(&setup->property_files);
}

static bool selects_a_query(const Study *study) {
    Selection selection;
    umdp_error unused;
    bool is_query =
        selection_make(&selection, study, &unused) && selection.count > 0 &&
        strstr(umdp_properties_text(selection.items->file, selection.items->index), "=?");
    selection_free(&selection);
    return is_query;
}

bool setup_asks_for_values(const Study *study) {
    if (study->spec.model.text && is_jani(study->spec.model.text))
        return isnan(study->criteria.threshold) && selects_a_query(study);
    const StudyText *first = study->spec.properties.count ? study->spec.properties.items : NULL;
    return first && !first->path && strstr(first->text, "=?") && isnan(study->criteria.threshold);
}
