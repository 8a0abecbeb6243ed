/* The editor's parts: undo, motion, nudging, colours, completion and signatures. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/pool.h"
#include "support/check.h"
#include "support/toy.h"
#include "tui/widgets/editor/assist.h"
#include "tui/widgets/editor/nudge.h"

/* A '|' in the text marks the cursor. */
static Buffer buffer_of(const char *marked) {
    char text[256];
    size_t at = strcspn(marked, "|");
    snprintf(text, sizeof text, "%.*s%s", (int)at, marked, marked + at + 1);
    Buffer buffer = {0};
    assert_true(buffer_reset(&buffer, text));
    buffer_move(&buffer, at, false);
    return buffer;
}

static void undo_and_redo_retrace_random_edits(void **state) {
    (void)state;
    enum {
        STEPS = 60
    };
    static const char *const pieces[] = {"a", "ν", "x = 1\n", "語"};
    for (uint64_t round = 1; round <= 50; round++) {
        uint64_t seed = round;
        Buffer buffer = buffer_of("|start");
        char *texts[STEPS + 1] = {strdup("start")};
        for (int step = 1; step <= STEPS; step++) {
            for (int i = 0; i < 3; i++)
                buffer_move(
                    &buffer,
                    buffer_reach(&buffer, buffer.cursor, (Motion)toy_random(&seed, TO_START)),
                    i == 2);
            for (unsigned i = toy_random(&seed, 3); i < 3; i++)
                assert_true(buffer_insert(&buffer, pieces[toy_random(&seed, 4)], EDIT_TYPING));
            texts[step] = strdup(buffer_text(&buffer));
            assert_int_not_equal(mbstowcs(NULL, buffer_text(&buffer), 0), (size_t)-1);
        }
        for (int step = STEPS; step-- > 0;) {
            assert_true(buffer_undo(&buffer));
            assert_string_equal(buffer_text(&buffer), texts[step]);
        }
        assert_false(buffer_undo(&buffer));
        for (int step = 1; step <= STEPS; step++) {
            assert_true(buffer_redo(&buffer));
            assert_string_equal(buffer_text(&buffer), texts[step]);
        }
        assert_false(buffer_redo(&buffer));
        for (int step = 0; step <= STEPS; step++)
            free(texts[step]);
        buffer_free(&buffer);
    }
}

static void a_mark_moves_with_its_letter(void **state) {
    (void)state;
    Buffer buffer = buffer_of("|e\xCC\x81x");
    assert_int_equal(buffer_reach(&buffer, 0, TO_RIGHT), 3);
    assert_int_equal(buffer_reach(&buffer, 3, TO_LEFT), 0);
    buffer_free(&buffer);
}

static void nudges_the_last_digit(void **state) {
    (void)state;
    static const struct {
        const char *before;
        int steps;
        const char *after; /* NULL: no number there */
    } cases[] = {
        {"beta(|8, 2)", 1, "beta(9, 2)"},
        {"f(9|)", 1, "f(10)"},
        {"0.9|9", 1, "1.00"},
        {"u(0, 1|)", -1, "u(0, 0.9)"},
        {"(.7|)", 1, "(0.8)"},
        {"x = 0.0|", -1, "x = -0.1"},
        {"n(|-0.1)", 1, "n(0.0)"},
        {"a - 2|", 1, "a - 3"},
        {"a -2|", 1, "a -3"},
        {"2e-3|", 1, "3e-3"},
        {"a-0.0|", -1, "a-0.0"},
        {"p1| = x", 1, NULL},
        {"0x1|F", 1, NULL},
        {"a |.. b", 1, NULL},
        {"|", 1, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer buffer = buffer_of(cases[i].before);
        assert_int_equal(nudge(&buffer, cases[i].steps), cases[i].after != NULL);
        if (cases[i].after)
            assert_string_equal(buffer_text(&buffer), cases[i].after);
        buffer_free(&buffer);
    }
}

static void refines_the_step_and_undoes_a_slide_at_once(void **state) {
    (void)state;
    Buffer buffer = buffer_of("f(8|)");
    assert_true(nudge_refine(&buffer, true) && nudge(&buffer, 1) && nudge_refine(&buffer, false));
    assert_string_equal(buffer_text(&buffer), "f(8.1)");
    assert_true(nudge(&buffer, 9) && nudge_refine(&buffer, false));
    assert_string_equal(buffer_text(&buffer), "f(9)");
    assert_true(buffer_undo(&buffer));
    assert_string_equal(buffer_text(&buffer), "f(8)");
    buffer_free(&buffer);
}

static const char *const PARAMETERS[] = {"pL", "pK", "beam"};
static const umdp_model_info MODEL = {.parameter_count = 3, .parameters = PARAMETERS};

/* `expected` has a letter for the role of each byte. */
static void check_roles(Language language, const char *text, const char *expected) {
    static const char letters[ROLE_COUNT] = {
        [ROLE_TEXT] = '.',    [ROLE_KEYWORD] = 'k',  [ROLE_NUMBER] = 'n',    [ROLE_STRING] = 's',
        [ROLE_COMMENT] = 'c', [ROLE_FUNCTION] = 'f', [ROLE_PARAMETER] = 'p', [ROLE_OPERATOR] = 'o'};
    Vocabulary vocabulary = {0};
    vocabulary_set(&vocabulary, &MODEL);
    uint8_t roles[128];
    char found[128] = "";
    highlight(language, &vocabulary, text, strlen(text), roles);
    for (size_t i = 0; text[i]; i++)
        found[i] = letters[roles[i]];
    vocabulary_set(&vocabulary, NULL);
    assert_string_equal(found, expected);
}

static void colours_both_languages(void **state) {
    (void)state;
    check_roles(LANGUAGE_LUA, "pK = f(1e-3) -- x\nif 'a\\'' p", "pp.o.f.nnnn..cccc.kk.sssss..");
    check_roles(LANGUAGE_LUA, "--[[a\nb]]1 [=[ ]] ", "cccccccccn.sssssss");
    check_roles(LANGUAGE_PRISM, "x:[0..2] init pL; // \"", ".o.noon..kkkk.pp..cccc");
    assert_true(assist_same_code(" -- nothing\n--[[ x = 1 ]]\n", ""));
    assert_true(assist_same_code("-- a\nx =  1\n", "x = 1"));
    assert_false(assist_same_code("x = 1 0", "x = 10"));
    assert_false(assist_same_code("x = 'a  b'", "x = 'a b'"));
}

static void completes_parameters_and_functions(void **state) {
    (void)state;
    Vocabulary vocabulary = {0};
    vocabulary_set(&vocabulary, &MODEL);
    Completion completion;
    Buffer buffer = buffer_of("x = be|");
    completion_find(&completion, &buffer, &vocabulary, NULL, false);
    assert_int_equal(completion.count, 3); /* beam, bernoulli and beta */
    assert_string_equal(completion.items[0].name, "beam");
    buffer_insert(&buffer, "t", EDIT_TYPING);
    assert_false(completion_is_open(&completion, &buffer));
    completion_find(&completion, &buffer, &vocabulary, NULL, false);
    assert_true(completion_accept(&completion, &buffer));
    assert_string_equal(buffer_text(&buffer), "x = beta(");
    buffer_insert(&buffer, "pK", EDIT_TYPING);
    completion_find(&completion, &buffer, &vocabulary, NULL, false);
    assert_int_equal(completion.count, 0);
    buffer_free(&buffer);
    vocabulary_set(&vocabulary, NULL);
}

static void finds_the_argument_being_typed(void **state) {
    (void)state;
    const char *text = "x = beta(uniform(1, 2), own(3, ',', ";
    uint8_t roles[64];
    highlight(LANGUAGE_LUA, NULL, text, strlen(text), roles);
    Span argument;
    const umdp_snippet_word *word = assist_signature(text, roles, strlen(text), &argument);
    assert_non_null(word);
    assert_string_equal(word->name, "beta");
    assert_string_equal(word->signature + argument.from, strchr(word->signature, ',') + 1);
    assert_null(assist_signature(text, roles, 4, &argument));
}

int main(void) {
    setlocale(LC_CTYPE, "C.UTF-8");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undo_and_redo_retrace_random_edits),
        cmocka_unit_test(a_mark_moves_with_its_letter),
        cmocka_unit_test(nudges_the_last_digit),
        cmocka_unit_test(refines_the_step_and_undoes_a_slide_at_once),
        cmocka_unit_test(colours_both_languages),
        cmocka_unit_test(completes_parameters_and_functions),
        cmocka_unit_test(finds_the_argument_being_typed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
