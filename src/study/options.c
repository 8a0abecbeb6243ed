#include "study/options.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"

#define AT(member) .offset = offsetof(Study, member)

/* Counts stay below 2^53, so that every one of them is a double and a JSON number. */
#define MOST 9e15

enum {
    SAMPLING =
        FOR_WORKBENCH | FOR_RUN | FOR_SYNTH | FOR_POLICY | FOR_SWEEP | FOR_REGIONS | FOR_PREDICT,
    BUILDING = SAMPLING | FOR_CHECK | FOR_INFO,
    COUNTING = FOR_WORKBENCH | FOR_RUN | FOR_SYNTH,
    WRITING = COUNTING | FOR_POLICY | FOR_REGIONS | FOR_SWEEP | FOR_PREDICT,
};

/* In the order of help, and in which a study's fields are read and written. */
/* clang-format off */
static const Option OPTIONS[] = {
    {.field = "title", AT(title), .kind = OPTION_STRING, .argument = "TEXT",
     .help = "The study's name in the gallery and in reports",
     .heading = "The model and its properties"},
    {.field = "description", AT(description), .kind = OPTION_STRING, .argument = "TEXT",
     .help = "One line about the study"},
    {.field = "model", AT(spec.model), .kind = OPTION_FILE, .argument = "FILE",
     .help = "The model: PRISM, JANI or DRN"},
    {.field = "scene", AT(spec.scene), .kind = OPTION_FILE, .argument = "FILE.lua",
     .help = "A UAV scene, instead of a model"},
    {"const", "constants", AT(spec.constants), .kind = OPTION_CONSTANTS, .argument = "A=1,B=2",
     .commands = BUILDING,
     .help = "Values of the model's constants; a double without one is a parameter, and p=open "
             "makes one of a double that the model sets"},
    {"prop", "property", AT(spec.properties), .kind = OPTION_TEXTS, .argument = "P",
     .commands = BUILDING,
     .help = "A property, such as 'P>=0.9 [ F \"done\" ]', or its name in a JANI file; give "
 "several to check them on the same samples"},
    {"props", "property_file", AT(spec.properties), .kind = OPTION_FILES, .argument = "FILE",
     .commands = BUILDING, .help = "A PRISM property file"},
    {"select", "select", AT(spec.select), .kind = OPTION_STRING, .argument = "NAME,2",
     .commands = BUILDING, .help = "Only the properties with these names or numbers"},
    {"threshold", "threshold", AT(criteria.threshold), .kind = OPTION_NUMBER, .argument = "T",
     .low = -INFINITY, .high = INFINITY, .commands = SAMPLING | FOR_CHECK,
     .help = "Replaces a property's threshold; =? becomes <= T"},
    {"threshold-index", "threshold_index", AT(criteria.threshold_property), .kind = OPTION_COUNT,
     .argument = "I", .initial = "0", .high = MOST, .commands = SAMPLING | FOR_CHECK,
     .help = "How many properties come before that one"},
    {"widen-ranges", "widen_ranges", AT(spec.widen_ranges), .kind = OPTION_SWITCH,
     .commands = BUILDING, .help = "Lets variables leave their declared ranges"},
    {"max-states", "max_states", AT(spec.max_states), .kind = OPTION_COUNT, .argument = "N",
     .initial = "0", .high = MOST, .commands = BUILDING,
     .help = "Refuses a larger model; 0 allows what fits in memory"},

    {.field = "distributions", AT(sampling.alternatives), .kind = OPTION_DISTRIBUTIONS,
     .argument = "{ ... }",
     .help = "Distributions to choose from, each { name = ..., snippet = ... } or "
             "{ name = ..., distribution = FILE }; the first is the default",
     .heading = "The samples"},
    {"use", "use", AT(sampling.snippet), .kind = OPTION_USE, .argument = "NAME", .commands = SAMPLING,
     .help = "Chooses one of the study's named distributions"},
    {"dist", "distribution", AT(sampling.snippet), .kind = OPTION_FILE, .argument = "FILE.lua",
     .commands = SAMPLING,
     .help = "A Lua file that draws one sample; without one, parameters are uniform on (0, 1), "
             "and flat Dirichlet where they must sum to one"},
    {"snippet", "snippet", AT(sampling.snippet), .kind = OPTION_TEXT, .argument = "LUA", .letter = 'e',
     .commands = SAMPLING, .help = "The same as text, such as 'p = beta(8, 2)'"},
    {"set", "set", AT(sampling.set), .kind = OPTION_CONSTANTS, .argument = "A=1,B=2",
     .commands = SAMPLING, .help = "Values of the snippet's knobs, which it names as knob(\"A\", 0.3)"},
    {"given", "given", AT(sampling.given), .kind = OPTION_STRING, .argument = "LUA",
     .commands = SAMPLING & ~FOR_SYNTH,
     .help = "Counts only the draws that meet a condition on parameters, tracked values and the "
             "row, such as 'rough > 1.2'"},
    {"data", "data", AT(sampling.data), .kind = OPTION_PATH, .argument = "FILE.csv", .commands = SAMPLING,
     .help = "Measurements, one sample in each row; a snippet sees it as row"},
    {"columns", "columns", AT(sampling.columns), .kind = OPTION_STRING, .argument = "p,_,q",
     .commands = SAMPLING, .help = "Names the data's columns in order; _ skips one"},
    {"sheet", "sheet", AT(sampling.sheet), .kind = OPTION_STRING, .argument = "NAME",
     .commands = SAMPLING, .help = "The sheet of a workbook, by name or number; by default the first"},
    {"samples", "samples", AT(targets.samples), .kind = OPTION_COUNT, .argument = "K", .low = 1,
     .high = MOST, .endless = true, .commands = SAMPLING | FOR_BOUND,
     .help = "How many samples; by default 10,000 (1,000 for regions and bands), or every row of the "
             "data, and no end with --until-width or in the workbench"},
    {"seed", "seed", AT(sampling.seed), .kind = OPTION_COUNT, .argument = "S", .initial = "1",
     .high = INFINITY, .commands = SAMPLING, .help = "The same seed gives the same samples"},
    {"skip", "skip", AT(sampling.first_sample), .kind = OPTION_COUNT, .argument = "N", .initial = "0",
     .high = MOST, .commands = SAMPLING, .help = 
     "Leaves out the first N samples or rows, such as those that controls or a policy were chosen on"},

    {"violations", AT(options.violations), .kind = OPTION_COUNT, .argument = "L", .high = MOST,
     .commands = FOR_BOUND, .help = "How many of the samples are not satisfied",
     .heading = "The bounds"},
    {"controls", AT(options.control_count), .kind = OPTION_COUNT, .argument = "W", .initial = "0",
     .high = MOST, .commands = FOR_BOUND, .help = "How many costs were chosen on these samples"},
    {"method", AT(options.method), .kind = OPTION_STRING, .argument = "anytime|scenario|exact|union",
     .commands = FOR_BOUND, .help = "The bound to compute"},
    {"alpha", "alpha", AT(targets.alpha), .kind = OPTION_NUMBER, .argument = "A", .initial = "0.01",
     .high = 1, .commands = SAMPLING | FOR_BOUND, .help = "Bounds hold with confidence 1 - A"},
    {"nu", "nu", AT(targets.nu), .kind = OPTION_NUMBER, .argument = "V", .high = 1, .closed = true,
     .commands = COUNTING | FOR_BOUND,
     .help = "A tolerance: reports the alpha of the claim that at most this share violates"},
    {"until-width", "until_width", AT(targets.until_width), .kind = OPTION_NUMBER, .argument = "D",
     .high = 1, .commands = COUNTING | FOR_SWEEP,
     .help = "Stops once the anytime bounds are this close"},
    {"require", "require", AT(targets.require), .kind = OPTION_NUMBER, .argument = "F", .high = 1,
     .closed = true, .commands = COUNTING,
     .help = "Exits with status 3 unless the lower bound reaches F"},
    {"until-decided", "until_decided", AT(targets.until_decided), .kind = OPTION_SWITCH,
     .commands = FOR_WORKBENCH | FOR_RUN,
     .help = "Stops once the anytime bounds show whether --require is met"},
    {"quantile", "quantiles", AT(targets.quantiles), .kind = OPTION_TEXTS, .argument = "LEVEL",
     .commands = FOR_WORKBENCH | FOR_RUN | FOR_SWEEP,
     .help = "Bounds this quantile of the property's value, such as 0.95; give several if you like"},
    {"count-invalid", "count_invalid", AT(criteria.count_invalid), .kind = OPTION_SWITCH,
     .commands = COUNTING | FOR_SWEEP | FOR_PREDICT,
     .help = "A draw that gives no valid model counts against both bounds, instead of stopping "
             "the run"},

    {"vary", "vary", AT(targets.vary), .kind = OPTION_TEXTS, .argument = "NAME=LO:STEP:HI",
     .commands = FOR_WORKBENCH | FOR_SWEEP,
     .help = "The values, also as NAME=a,b,c, of a knob, a constant, threshold or use; a second one "
             "gives a grid",
     .heading = "Sweeps"},
    {"target", "target", AT(targets.target), .kind = OPTION_NUMBER, .argument = "F", .high = 1,
     .commands = FOR_WORKBENCH | FOR_SWEEP,
     .help = "Tells which points reach this share; each stops once that is clear, or at --samples, "
             "which is then 100,000 by default"},

    {"over", "over", AT(spec.over), .kind = OPTION_STRING, .argument = "T=LO:STEP:HI",
     .commands = FOR_WORKBENCH | FOR_PREDICT,
     .help = "The times, also as T=a,b,c, for a bound T of the property; other commands take the last",
     .heading = "Curves over time"},
    {"trim", "trim", AT(targets.trim), .kind = OPTION_COUNT, .argument = "K", .initial = "0",
     .high = MOST, .commands = FOR_WORKBENCH | FOR_PREDICT,
     .help = "Leaves the K lowest and the K highest values at each time out of the band"},

    {"with-values", "with_values", AT(criteria.with_values), .kind = OPTION_SWITCH, .commands = COUNTING,
     .help = "Computes every sample's value, also where its verdict alone is cheaper",
     .heading = "Solving"},
    {"precision", "precision", AT(criteria.precision), .kind = OPTION_NUMBER, .argument = "E",
     .initial = "1e-6", .high = 1, .commands = SAMPLING | FOR_CHECK,
     .help = "The relative precision of values"},
    {"threads", AT(options.threads), .kind = OPTION_COUNT, .argument = "N", .initial = "0", .high = 1024,
     .commands = BUILDING, .help = "Threads that draw and solve; 0 is one for each core"},
    {"isa", AT(options.isa), .kind = OPTION_CHOICE, .argument = "best|scalar|avx2|avx512|neon",
     .initial = "best", .commands = BUILDING, .help = "The instructions to use; results do not depend on it"},

    {.field = "controls", AT(criteria.controls), .kind = OPTION_CONTROLS,
     .argument = "{ NAME = { LOW, HIGH } }", .help = "The costs that umdp synth may choose",
     .heading = "Controllable costs"},
    {.field = "constraints", AT(criteria.constraints), .kind = OPTION_TEXTS, .argument = "{ TEXT }",
     .help = "Linear constraints on the controls, such as \"a + 0.6*b >= 1\""},
    {"validate", "validate", AT(targets.validate), .kind = OPTION_COUNT, .argument = "M", .high = MOST,
     .commands = FOR_WORKBENCH | FOR_SYNTH | FOR_PREDICT,
     .help = "Fresh samples, or further rows, after those that the controls or the band come from"},
    {"discard", "discard", AT(targets.discard), .kind = OPTION_COUNT, .argument = "L", .high = MOST,
     .commands = FOR_WORKBENCH | FOR_SYNTH,
     .help = "How many samples the design discards; by default, as many as the threshold needs"},
    {"discard-allowed", "discard_allowed", AT(targets.discard_allowed), .kind = OPTION_SWITCH,
     .commands = FOR_WORKBENCH | FOR_SYNTH,
     .help = "Discards the most samples that the scenario bound allows at this nu and alpha"},
    {"export-lp", AT(options.lp_path), .kind = OPTION_PATH, .argument = "OUT.lp", .commands = FOR_SYNTH,
     .help = "Writes the linear program of the kept samples, in CPLEX LP format"},
    {"solve-lp", AT(options.solve_lp), .kind = OPTION_SWITCH, .commands = FOR_SYNTH,
     .help = "Also solves that program in one piece, to compare"},
    {"lp", AT(options.lp_form), .kind = OPTION_CHOICE, .argument = "paper|reduced", .initial = "paper",
     .commands = FOR_SYNTH,
     .help = "That program's columns: one for each state and sample, or the controls alone"},

    {"sample", AT(options.sample), .kind = OPTION_COUNT, .argument = "N", .low = 1, .high = MOST,
     .commands = FOR_POLICY,
     .help = "The sample whose policy is wanted; by default the mean of the first 64",
     .heading = "Policies"},
    {"search", AT(options.search), .kind = OPTION_COUNT, .argument = "N", .low = 1, .high = MOST,
     .commands = FOR_POLICY,
     .help = "Searches for one policy that meets the specification on as many of N samples as it can"},
    {"across", AT(options.across), .kind = OPTION_STRING, .argument = "NAME,NAME|all",
     .commands = FOR_POLICY,
     .help = "Searches for the best worst share over these named distributions"},
    {"policy", "policy", AT(criteria.policy), .kind = OPTION_FILE, .argument = "FILE.csv",
     .commands = FOR_WORKBENCH | FOR_RUN | FOR_POLICY | FOR_SWEEP | FOR_REGIONS,
     .help = "Pins a policy that umdp policy wrote"},
    {"certify", AT(options.certify), .kind = OPTION_SWITCH, .commands = FOR_POLICY,
     .help = "Pins the policy, and bounds on fresh samples how often it works"},
    {"against", AT(options.against), .kind = OPTION_STRING, .argument = "NAME", .commands = FOR_POLICY,
     .help = "Certifies the policy under another of the study's named distributions"},

    {"box", AT(options.box), .kind = OPTION_STRING, .argument = "p=LO:HI,q=LO:HI",
     .commands = FOR_WORKBENCH | FOR_REGIONS,
     .help = "The parameters' ranges; by default from 1e-5 to 1 - 1e-5", .heading = "Proved regions"},
    {"coverage", AT(options.coverage), .kind = OPTION_NUMBER, .argument = "C", .initial = "0.95",
     .high = 1, .closed = true, .commands = FOR_WORKBENCH | FOR_REGIONS,
     .help = "Splits until this share of the box's volume is proved"},

    {"save", AT(options.save_path), .kind = OPTION_PATH, .argument = "RUN",
     .commands = FOR_WORKBENCH | FOR_RUN, .help = "Saves the run as it goes",
     .heading = "Output"},
    {"resume", AT(options.resume_path), .kind = OPTION_PATH, .argument = "RUN",
     .commands = FOR_WORKBENCH | FOR_RUN,
     .help = "Continues a saved run, and keeps saving it; --samples is the new total"},
    {"values", AT(options.values_path), .kind = OPTION_PATH, .argument = "OUT.csv",
     .commands = COUNTING | FOR_PREDICT,
     .help = "Writes each sample's parameters, value and verdict"},
    {"curves", AT(options.curves_path), .kind = OPTION_PATH, .argument = "OUT.csv", .commands = COUNTING,
     .help = "Writes the bounds against the sample count, and alpha against nu"},
    {"result", AT(options.result_path), .kind = OPTION_PATH, .argument = "OUT.json", .commands = WRITING,
     .help = "Writes the result as JSON"},
    {"svg", AT(options.svg_path), .kind = OPTION_PATH, .argument = "FOLDER",
     .commands = WRITING,
     .help = "Writes every plot as an SVG file"},
    {"report", AT(options.report_path), .kind = OPTION_PATH, .argument = "OUT.html", .commands = WRITING,
     .help = "Writes a one-file report, with the plots and all that is needed to repeat the run"},
    {"out", AT(options.out_path), .kind = OPTION_PATH, .argument = "FILE",
     .commands = FOR_POLICY | FOR_REGIONS | FOR_SWEEP | FOR_PREDICT | FOR_SCENE,
     .help = "Where to write the policy, the boxes, the points or the band as CSV, or the model of a scene"},
    {"json", AT(options.json), .kind = OPTION_SWITCH, .commands = BUILDING | FOR_BOUND | FOR_LIST,
     .help = "Prints one JSON object instead of text"},

    {.field = "view", AT(view), .kind = OPTION_VIEW, .argument = "{ x = ..., y = ... }",
     .help = "Expressions for the Flight view: x, y, z, obstacle and goal",
     .heading = "The screen"},
    {"view", AT(options.first_view), .kind = OPTION_STRING, .commands = FOR_WORKBENCH,
     .argument = "bounds|values|parameters|flight|costs|model|sweep|curves", .help = "The view to open"},
    {"theme", AT(options.theme), .kind = OPTION_STRING, .argument = "NAME",
     .commands = FOR_WORKBENCH | FOR_LEARN, .help = "The colours: a theme's name or file"},
};
/* clang-format on */

const Option *options_all(size_t *count) {
    *count = COUNT_OF(OPTIONS);
    return OPTIONS;
}

const Option *option_by_flag(const char *flag) {
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (OPTIONS[i].flag && strcmp(OPTIONS[i].flag, flag) == 0)
            return &OPTIONS[i];
    return NULL;
}

const Option *option_by_field(const char *field) {
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (OPTIONS[i].field && strcmp(OPTIONS[i].field, field) == 0)
            return &OPTIONS[i];
    return NULL;
}

unsigned option_part(const Option *option) {
    static const size_t STARTS[] = {offsetof(Study, spec), offsetof(Study, criteria),
                                    offsetof(Study, sampling), offsetof(Study, targets),
                                    offsetof(Study, options)};
    unsigned part = 0;
    for (unsigned i = 0; i < COUNT_OF(STARTS) && STARTS[i] <= option->offset; i++)
        part = 1U << i;
    return part;
}

/* Members at their default are left out, so that a new option changes no stored hash. */
uint64_t study_hash(const Study *study, unsigned parts) {
    uint64_t hash = 0;
    for (const Option *option = OPTIONS; option < OPTIONS + COUNT_OF(OPTIONS); option++) {
        const char *name = option->field ? option->field : option->flag;
        if (option_part(option) & parts && !option_is_default(option, study))
            hash += hash_mix(hash_text(name), option_hash(option, study));
    }
    return hash;
}

void option_append_advice(const char *name, umdp_error *error) {
    if (strcmp(name, "confidence") == 0)
        error_append(error, "; give the risk instead: an alpha of 0.05 is a confidence of 95%%");
}
