#include "support/check.h"

#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/pool.h"
#include "support/draws.h"

static bool draw(const char *snippet, size_t count, double *rows, umdp_error *error) {
    return draw_samples(two_parameters(), &(umdp_distribution_options){.snippet = snippet}, count,
                        rows, error);
}

static void assigns_parameters_by_name(void **state) {
    (void)state;
    static const char *const snippets[] = {
        "pK = rate pL = 2 * pK",
        "pK\u00A0=\u00A00.25\u00A0pL = 1 / #'\u00A0'",
        "pK, pL = 4 / N, lossy and 0.5",
        "assert(math.type(N) == 'integer') _G['pK'] = 0.25 _ENV.pL = 0.5",
        "assign({'pL', 'pK'}, {0.5, 0.25})",
        "assign(params(), 0.5) assign('pK', 0.25)",
        "assign(params('K$'), 0.25) assign(params('^pL'), {0.5}) assert(#params('x') == 0)",
        "half = 0.5 function square(x) return x * x end pK = square(half) pL = half",
        "pK = pK or 0.25 pL = 0.5 print('nothing') return 7",
        "a, b = 0.25, 0.5 local t = {a, z = b} pK, pL = t[1], t.z",
        "#!/usr/bin/env lua\npK = 0.25 pL = bernoulli(1) == 1 and 0.5 or 0",
    };
    for (size_t i = 0; i < COUNT_OF(snippets); i++) {
        double rows[4];
        umdp_error error;
        assert_ok(draw(snippets[i], 2, rows, &error), &error);
        assert_memory_equal(rows, ((double[]){0.25, 0.5, 0.25, 0.5}), sizeof rows);
    }
}

static void parameters_may_take_the_names_of_functions(void **state) {
    (void)state;
    umdp_model_info model = {.parameter_count = 3,
                             .parameters = (const char *[]){"beta", "type", "end"},
                             .constant_count = 1,
                             .constants = &(umdp_constant){"gamma", 0.9, false, false}};
    const char *snippet = "beta = beta(2, 3) type = beta + gamma _G['end'] = dist.gamma(2)";
    double row[3];
    umdp_error error;
    assert_ok(
        draw_samples(&model, &(umdp_distribution_options){.snippet = snippet}, 1, row, &error),
        &error);
    assert_true(row[0] > 0 && row[0] < 1 && row[1] == row[0] + 0.9 && row[2] > 0);
}

static void nothing_carries_over(void **state) {
    (void)state;
    static const char *const counters[] = {
        "n = (n or 0) + 1 pK = n",
        "math.n = (math.n or 0) + 1 pK = math.n",
        "pK = math.pi > 3 and 1 or 2 math.pi = 0",
        "groups[#groups + 1] = {} pK = #groups",
        "local list = params() pK = #list - 1 list[3] = 'pK'",
        "local m = getmetatable('') m.n = (m.n or 0) + 1 pK = m.n",
        "rawset(_G, 'n', (rawget(_G, 'n') or 0) + 1) pK = rawget(_G, 'n')",
        "pK = (pK or 0) + 1",
        "pK = rawget(_G, 'n') or 1 n = 2",
        "_G.n = (_G.n or 0) + 1 pK = _G.n",
        "pK = uniform(1, 1) uniform = nil",
        "pK = 1 _ENV = {}",
        "local t = {} for i = 1, 1e5 do t[i] = {i} end n = n and 2 or t pK = n == t and 1 or 2",
    };
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        char snippet[256];
        snprintf(snippet, sizeof snippet, "pL = 0 %s", counters[i]);
        double rows[6];
        umdp_error error;
        assert_ok(draw(snippet, 3, rows, &error), &error);
        assert_memory_equal(rows, ((double[]){1, 0, 1, 0, 1, 0}), sizeof rows);
    }
}

enum {
    SAMPLES = 64,
    WIDTH = 12
};

typedef struct {
    const umdp_distribution *distribution;
    double rows[SAMPLES * WIDTH];
    size_t drawn;
} Backwards;

static void *draw_backwards(void *context) {
    Backwards *job = context;
    umdp_error error;
    umdp_sampler *sampler = umdp_sampler_new(job->distribution, &error);
    for (size_t i = SAMPLES; sampler && i-- > 0;)
        job->drawn += umdp_draw(sampler, 1, i, 1, job->rows + i * WIDTH, NULL, &error);
    umdp_sampler_free(sampler);
    return NULL;
}

static void samples_depend_on_seed_and_index_alone(void **state) {
    (void)state;
    static const char *const snippets[] = {
        NULL,
        "for _, group in ipairs(groups) do assign(group, dirichlet(#group, 2.0)) end",
        ("local set = {} for _, name in ipairs(params()) do set[name] = true end "
         "for name in pairs(set) do _G[name] = normal(0, 1) end "
         "for name in next, set do _G[name] = _G[name] + uniform() + #tostring(set) end"),
    };
    umdp_model_info *model = grouped_parameters(3, WIDTH / 3);
    for (size_t s = 0; s < COUNT_OF(snippets); s++) {
        umdp_distribution_options options = {.snippet = snippets[s]};
        double expected[SAMPLES * WIDTH];
        umdp_error error;
        assert_ok(draw_samples(model, &options, SAMPLES, expected, &error), &error);
        assert_true(expected[0] != expected[WIDTH]);
        umdp_distribution *distribution = umdp_distribution_new(model, &options, &error);
        Backwards jobs[3];
        pthread_t threads[3];
        for (int i = 0; i < 3; i++) {
            jobs[i] = (Backwards){.distribution = distribution};
            assert_int_equal(pthread_create(&threads[i], NULL, draw_backwards, &jobs[i]), 0);
        }
        for (int i = 0; i < 3; i++) {
            pthread_join(threads[i], NULL);
            assert_int_equal(jobs[i].drawn, SAMPLES);
            assert_memory_equal(jobs[i].rows, expected, sizeof expected);
        }
        umdp_distribution_free(distribution);
    }
    free(model);
}

static void faults_have_place_and_cause(void **state) {
    (void)state;
    static const struct {
        const char *snippet;
        int line, column;
        const char *cause;
    } faults[] = {
        {"pK = 0.5\npL = beta(1,, 2)", 2, 13, "unexpected symbol near ','"},
        {"pK ~ beta(8, 2)", 1, 4, "assign with ="},
        {"pK <- 0.5", 1, 4, "assign with ="},
        {"pK = 0.5 # measured\npL = 1", 1, 10, "a comment starts with --"},
        {"// a guess\npK = 0.5", 1, 1, "a comment starts with --"},
        {"pK = 0.5, pL = 1", 1, 14, "not with a comma"},
        {"pK = 0.5 )", 1, 10, "near ')'"},
        {"pK = beta(1, 2\n", 1, 15, "')' expected"},
        {"pK = 'abc\npL = 1", 1, 6, "unfinished string"},
        {"pK = −0.5", 1, 6, "only ASCII"},
        {"pK = 0.5\n  pl = 0.5", 2, 3, "'pl' is not a parameter of the model; did you mean 'pL'?"},
        {"pK = 0.5 pL = 0.5 pk = 0.1", 1, 19, "did you mean 'pK'?"},
        {"pK = 1 pL = 1 pl = ({pl = 2}).pl", 1, 15, "did you mean 'pL'?"},
        {"pK = 1 pL = 1 _G['pl'] = 2", 1, 1, "did you mean 'pL'?"},
        {"speed = 3", 1, 1, "it has pK, pL"},
        {"pk = 0.5 pL = pk", 1, 1, "the snippet assigns 'pk': did you mean 'pK'?"},
        {"pK = 0.5 -- pL", 1, 9, "no value is assigned to the parameter 'pL'"},
        {"", 1, 1, "'pK', nor to 'pL'"},
        {"pK = 1\nlocal x, pL = 1, 2", 2, 10, "local variable"},
        {"pK = 1\nif pK < 0 then pL = 1 end", 2, 16, "parameter 'pL'"},
        {"pK = bta(8, 2)", 1, 6, "unknown name 'bta'; did you mean 'beta'?"},
        {"pK = sqrt(0.5)", 1, 6, "did you mean 'math.sqrt'?"},
        {"pK = row.loss", 1, 6, "only with a data file"},
        {"pL = normal(pK, 1)", 1, 6, "'pK' is read before it is assigned"},
        {"pK = 1\n\npL =  beta(0, 2)", 3, 7, "bad argument #1 to 'beta' (must be positive)"},
        {"pK = uniform(0.5)", 1, 6, "bad argument #2 to 'uniform'"},
        {"pK = uniform(0,5, 0,9)", 1, 6, "at most 2 expected"},
        {"pK = triangular(0, 1, 0.5)", 1, 6, "low, mode, high"},
        {"pK = mvnormal({0, 0}, {{1, 2}, {2, 1}})[1]", 1, 6, "not a covariance matrix"},
        {"pK = mvnormal({0, 0}, {{1, 0}, {0.5, 1}})[1]", 1, 6, "not symmetric"},
        {"pK = choice({1, 2}, {0, 0})", 1, 6, "positive sum"},
        {"pL = 1 pK = '0.5'", 1, 8, "'pK' needs a number, but got a string"},
        {"pK = 0/0", 1, 1, "finite number, but got nan"},
        {"rate = 0.5", 1, 1, "cannot be assigned; --const rate=open makes it one"},
        {"N = 3", 1, 1, "'N' is a constant"},
        {"pK = gamma(1e301)", 1, 6, "must be from 1e-300 to 1e300"},
        {"assign({'pK', 'pL'}, {1})", 1, 1, "2 names but 1 values"},
        {"assign('pKK', 1)", 1, 1, "did you mean 'pK'?"},
        {"if bernoulli(0.1) then pK = 1 end", 1, 4, "bernoulli(p) == 1"},
        {"pK = bernoulli(f(1)) and 1 or 0", 1, 6, "bernoulli(p) == 1"},
        {"math.randomseed(4)", 1, 6, "all samples the same"},
        {"pK = os.time()", 1, 6, "'os' is not available"},
        {"\nerror({})", 2, 1, "without a message"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        double row[2];
        umdp_error error;
        assert_false(draw(faults[i].snippet, 1, row, &error));
        assert_contains(error.message, faults[i].cause);
        assert_int_equal(error.status, UMDP_BAD_INPUT);
        assert_string_equal(error.file, "snippet");
        if (error.line != faults[i].line || error.column != faults[i].column)
            fail_test("%s: the error is at %d:%d", faults[i].snippet, error.line, error.column);
    }
}

static void places_are_those_of_the_enclosing_file(void **state) {
    (void)state;
    umdp_distribution_options options = {"pK = bta()", "study.lua", .line = 7, .column = 15};
    double row[2];
    umdp_error error;
    assert_false(draw_samples(two_parameters(), &options, 1, row, &error));
    assert_string_equal(error.file, "study.lua");
    assert_true(error.line == 7 && error.column == 20);
    assert_string_equal(error.excerpt + error.caret, "bta()");
    options.snippet = "\nif lossy then\npK = 1\n";
    assert_false(draw_samples(two_parameters(), &options, 1, row, &error));
    assert_contains(error.message, "to close 'if' at line 8");
}

static void a_sampler_goes_on_after_a_fault(void **state) {
    (void)state;
    umdp_distribution_options options = {.snippet = "pK = uniform() if pK < 0.1 then zz = 1 end "
                                                    "pL = pK"};
    umdp_error error;
    umdp_distribution *distribution = umdp_distribution_new(two_parameters(), &options, &error);
    umdp_sampler *sampler = umdp_sampler_new(distribution, &error);
    double rows[2000], again[2000];
    size_t drawn = umdp_draw(sampler, 1, 0, 1000, rows, NULL, &error);
    assert_true(drawn > 0 && drawn < 1000);
    assert_contains(error.message, "(in sample ");
    assert_int_equal(umdp_draw(sampler, 1, 0, drawn, again, NULL, &error), drawn);
    assert_memory_equal(rows, again, drawn * sizeof(double[2]));
    umdp_sampler_free(sampler);
    umdp_distribution_free(distribution);
}

static void controls_are_out_of_reach(void **state) {
    (void)state;
    umdp_distribution_options options = {"assign(params(), 0.5)", .fixed = &(umdp_fixed){0, 2},
                                         .fixed_count = 1};
    double row[2];
    umdp_error error;
    assert_ok(draw_samples(two_parameters(), &options, 1, row, &error), &error);
    assert_true(row[0] == 2 && row[1] == 0.5);
    static const char *const refused[] = {"pL = pK", "pL = 1 pK = 1"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        options.snippet = refused[i];
        assert_false(draw_samples(two_parameters(), &options, 1, row, &error));
        assert_contains(error.message, "'pK' is a control");
    }
}

static void every_word_for_completion_exists(void **state) {
    (void)state;
    size_t count;
    const umdp_snippet_word *words = umdp_snippet_words(&count);
    assert_true(count > 12);
    for (size_t i = 0; i < count; i++) {
        char snippet[128];
        snprintf(snippet, sizeof snippet, "assert(%s)", words[i].name);
        double row[2];
        umdp_error error;
        assert_ok(draw_rows(two_parameters(), "pK,pL\n0,0", snippet, 1, row, &error), &error);
    }
}

static void bundled_distributions_fit_any_model(void **state) {
    (void)state;
    glob_t files;
    assert_int_equal(glob(TEST_SOURCE_DIR "/scripts/*.lua", 0, NULL, &files), 0);
    umdp_model_info *model = grouped_parameters(2, 3);
    model->group_count = 1; /* the other three are on their own */
    for (size_t f = 0; f < files.gl_pathc; f++) {
        umdp_error error;
        char *text = file_read_text(files.gl_pathv[f], 1 << 20, &error);
        assert_ok(text, &error);
        double rows[100][6];
        umdp_distribution_options options = {.snippet = text, .name = files.gl_pathv[f]};
        assert_ok(draw_samples(model, &options, 100, (double *)rows, &error), &error);
        for (size_t i = 0; i < 100; i++) {
            assert_close(rows[i][0] + rows[i][1] + rows[i][2], 1, 1e-14);
            for (size_t p = 0; p < 6; p++)
                assert_true(rows[i][p] >= 0 && rows[i][p] <= 1);
        }
        free(text);
    }
    free(model);
    globfree(&files);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(assigns_parameters_by_name),
        cmocka_unit_test(parameters_may_take_the_names_of_functions),
        cmocka_unit_test(nothing_carries_over),
        cmocka_unit_test(samples_depend_on_seed_and_index_alone),
        cmocka_unit_test(faults_have_place_and_cause),
        cmocka_unit_test(places_are_those_of_the_enclosing_file),
        cmocka_unit_test(a_sampler_goes_on_after_a_fault),
        cmocka_unit_test(controls_are_out_of_reach),
        cmocka_unit_test(every_word_for_completion_exists),
        cmocka_unit_test(bundled_distributions_fit_any_model),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
