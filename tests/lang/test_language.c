/* The PRISM language, by the values and the errors that small models give. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/language.h"

static const char COIN[] = "dtmc\n"
                           "const int N = 3;\n"
                           "module coin\n"
                           "  x : [0..N];\n"
                           "  [toss] x<N -> 0.5 : (x'=x+1) + 0.5 : true;\n"
                           "endmodule\n"
                           "label \"done\" = x=N;\n"
                           "rewards \"tosses\" [toss] true : 1; endrewards\n"
                           "rewards \"height\" true : x; endrewards\n";

static void operators(void **state) {
    (void)state;
    static const char *const truths[] = {
        "2+3*4 = 14",
        "7-2-1 = 4",
        "8/4/2 = 1",
        "7/2 = 3.5",
        "-2^2 = 4",
        "2^3^2 = 64",
        "2*3^2 = 18",
        "2.0^-1 = 0.5",
        "pow(2,10) = 1024",
        "log(8,2) = 3",
        "!(log(2,1) > 1) & !(log(2,1) <= 1) & !(log(2,0) <= 1) & !(log(2,1/0) <= 1)",
        "log(8,0.5) = -3",
        "func(max,1,5,3) = 5",
        "min(4,2,3) = 2",
        "floor(-1.5) = -2",
        "ceil(1.2) = 2",
        "round(2.5) = 3",
        "round(-2.5) = -2",
        "mod(-7,3) = 2",
        "7%4 = 3",
        "abs(-2) = 2",
        "1e2 = 100",
        ".5 = 0.5",
        "!1=2",
        "!!true",
        "true | true & false",
        "false => false => false",
        "(false <=> false) & !(true <=> false)",
        "1<2 = true",
        "(false ? 1 : true ? 2 : 3) = 2",
        "(true ? false ? 1 : 2 : 3) = 2",
        "1 - -1 = 2",
        "1/0 > 1e300",
        "1-0.7-0.3 = 0",
        "x+1 > x & (x=0 | mod(5,x) >= 0)",
    };
    for (size_t i = 0; i < sizeof truths / sizeof *truths; i++) {
        char property[128];
        snprintf(property, sizeof property, "P=? [ G (%s) ]", truths[i]);
        if (value_of(COIN, property, NULL) != 1)
            fail_test("%s is not true", truths[i]);
    }
}

static void modules(void **state) {
    (void)state;
    /* Formulas are expanded before renaming, and may be used before they are declared. */
    const char *race = "probabilistic\n"
                       "module a x : [0..1]; [] idle -> p : (x'=1) + 1-p : true; endmodule\n"
                       "module b = a [x=y, p=q] endmodule\n"
                       "module c = b [y=z, q=r] endmodule\n"
                       "formula idle = waiting; formula waiting = x=0;\n"
                       "const double p = q/2; const double q = r/2; prob r = 1;";
    assert_close(value_of(race, "P=? [ X z=1 ]", NULL), 1.0 / 3, 1e-12);
    assert_close(value_of(race, "P=? [ X y=1 ]", NULL), 1.0 / 6, 1e-12);
    assert_close(value_of(race, "P=? [ F x+y+z=3 ]", NULL), 1, 0);

    const char *twins =
        "dtmc module a x : [0..9]; [] x=0 -> (x'=min(1,3) + floor(1.5) + 2^1); endmodule\n"
        "module b = a [x=y, min=max, floor=ceil, pow=mod] endmodule";
    assert_close(value_of(twins, "P=? [ F x=4 & y=7 ]", NULL), 1, 0);

    /* Two enabled commands on each side make four choices, and a third module can block them. */
    const char *meeting =
        "mdp const bool open; global sum : [0..9];\n"
        "module a x : [0..2]; [go] x=0 -> (x'=1) & (sum'=7); [go] x=0 -> (x'=2); endmodule\n"
        "module b y : [0..2]; [go] y=0 -> (y'=1); [go] y=0 -> .5:(y'=2) + .5:(y'=1); endmodule\n"
        "module gate only : [0..0]; [go] open -> true; endmodule";
    assert_close(value_of(meeting, "Pmax=? [ F sum=7 & y=2 ]", "open=true"), 0.5, 1e-12);
    assert_close(value_of(meeting, "Pmax=? [ F x>0 ]", "open=false"), 0, 0);

    const char *unbounded = "dtmc module m n : int init -2; [] n<1000 -> (n'=n+1); endmodule\n"
                            "rewards true : 1; endrewards";
    assert_close(value_of(unbounded, "R=? [ F n=1000 ]", NULL), 1002, 1e-12);

    /* A branch of probability zero is never taken, so its update may be out of range. */
    const char *edge = "dtmc const int K; module m x : [0..K];\n"
                       "[] true -> (K-x)/K : (x'=x+1) + x/K : (x'=x-1); endmodule";
    assert_close(value_of(edge, "P=? [ F=2 x=0 ]", "K=4"), 0.25, 1e-12);
}

static void faulty_models(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"[] x=0 -> (x'=1)\n", "model:3:17", "expected ';'"},
        {"[] (x=0 -> true;", "model:3:9", "close the '(' of line 3"},
        {"[] x=0 -> (x=1);", "model:3:13", "a prime"},
        {"[] x=0 # -> true;", "model:3:8", "'#'"},
        {"[] x==0 -> true;", "model:3:6", "equality is a single ="},
        {"[] x=0 && flag -> true;", "model:3:9", "a single &"},
        {"[] x=0 || flag -> true;", "model:3:8", "a single |"},
        {"[] x≥0 -> true;", "model:3:5", "write >="},
        {"[] true -> (x’=0);", "model:3:14", "a plain '"},
        {"x=0 -> true;", "model:3:1", "[] or [action] at the start"},
        {"[] x+1 -> true;", "model:3:4", "a guard must be true or false"},
        {"[] x & flag -> true;", "model:3:6", "'&' needs true or false"},
        {"[] true -> (x'=0.5);", "model:3:16", "must be an integer"},
        {"[] true -> (x'=x+1/2);", "model:3:13", "in state (x=0, flag=false)"},
        {"[] true -> (flag'=1);", "model:3:19", "type error"},
        {"[] falg -> true;", "model:3:4", "did you mean 'flag'?"},
        {"[] flor(x)=0 -> true;", "model:3:4", "did you mean 'floor'?"},
        {"[] true -> (x'=1) & (x'=0);", "model:3:22", "updated twice"},
        {"[up] true -> (x'=x+1);", "model:3:15", "sets 'x' to 3, outside its range [0..2]"},
        {"[up] true -> (x'=x+1);", "command [up] of module m", "(x=2, flag=false)"},
        {"[] true -> 0.5 : true + 0.4 : true;", "model:3:1", "sum to 0.9"},
        {"[] true -> -0.5 : true + 1.5 : true;", "model:3:12", "negative (-0.5)"},
        {"[] true -> x/x : true;", "model:3:12", "not a finite number"},
        {"[] mod(1,x)=0 -> true;", "model:3:4", "mod is undefined"},
        {"[] p>0.5 -> true;", "model:3:4", "a parameter in a guard is not supported: 'p'"},
        {"[] true -> [0.1,0.2] : true;", "model:3:12", "interval probabilities"},
        {"y : [3..1];", "model:3:1", "is empty"},
        {"y : [0..1] init 2;", "model:3:1", "outside its range"},
        {"x : bool;", "model:3:1", "already declared"},
        {"endmodule module n [] true -> (x'=0);", "model:3:32", "only the module 'm'"},
        {"endmodule module n = m [x=y]", "model:3:18", "'flag' is not renamed"},
        {"endmodule formula f = g; formula g = f; module n", "model:3:38", "in terms of itself"},
        {"endmodule const N; const bool B; module n", "model:3:17", "--const N=...,B=..."},
        {"endmodule pta module n", "model:3:11", "pta is not supported"},
        {"endmodule rewards \"r\" endrewards rewards \"r\" endrewards module n", "model:3:34",
         "already a reward structure"},
        {"endmodule formula f = 1; module n = m [x=y, flag=g, f=h]", "model:3:53",
         "formula 'f' cannot be renamed"},
        {"[] min(x,1)=0 -> true; endmodule module n = m [x=y, flag=g, min=floor]", "model:3:61",
         "floor takes one argument"},
        {"endmodule global g : bool; module a [s] true -> (g'=true); endmodule module b = a [p=p]",
         "model:3:37", "the same global variable"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char model[512];
        snprintf(model, sizeof model,
                 "dtmc const double p; module m\nx : [0..2]; flag : bool;\n%s endmodule",
                 cases[i][0]);
        refuses(model, "P=? [ F false ]", NULL, cases[i][1], cases[i][2]);
    }
}

static void a_fixed_double_can_be_opened(void **state) {
    (void)state;
    static const char model[] = "dtmc\n"
                                "const double p = 1/4;\n"
                                "const double q = 1 - p;\n"
                                "const int N = 2;\n"
                                "module m x : [0..N]; [] x=0 -> p : (x'=1) + q : (x'=2); endmodule";
    Solving solving;
    assert_ok(solving_open(&solving, model, "P=? [ F x=2 ]", "p=open", UMDP_ISA_BEST),
              &solving.error);
    assert_int_equal(umdp_program_count(solving.program, UMDP_FIXED_DOUBLES), 1);
    assert_string_equal(umdp_program_name(solving.program, UMDP_FIXED_DOUBLES, 0), "p");
    assert_int_equal(umdp_model_describe(solving.model)->parameter_count, 1);
    assert_true(fabs(solving_one(&solving, &(double){0.1}, 1e-9).value - 0.9) < 1e-12);
    solving_close(&solving);
    assert_true(value_of(model, "P=? [ F x=2 ]", "p=0.5") == 0.5);
    refuses(model, "P=? [ F x=2 ]", "N=open", "--const:1:1", "only the model's doubles");
    refuses(model, "P=? [ F x=2 ]", "p=open,p=0.5", "--const:1:8", "given twice");
    /* A model's own name keeps its meaning. */
    assert_true(value_of("dtmc const double open = 0.25; const double p; module m x : [0..2];"
                         "[] x=0 -> p : (x'=1) + 1-p : (x'=2); endmodule",
                         "P=? [ F x=1 ]", "p=open") == 0.25);
}

/* A snippet may build names with it, as in "p" .. K. */
static void an_untyped_whole_number_is_an_integer(void **state) {
    (void)state;
    Solving solving;
    assert_ok(solving_open(&solving,
                           "dtmc const K = 2; const half = 0.5;\n"
                           "module m x : bool; [] !x -> K/4 : (x'=true) + half : true; endmodule",
                           "P=? [ X x ]", NULL, UMDP_ISA_BEST),
              &solving.error);
    const umdp_constant *constants = umdp_model_describe(solving.model)->constants;
    assert_true(constants[0].is_int && !constants[1].is_int);
    solving_close(&solving);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators),
        cmocka_unit_test(modules),
        cmocka_unit_test(faulty_models),
        cmocka_unit_test(a_fixed_double_can_be_opened),
        cmocka_unit_test(an_untyped_whole_number_is_an_integer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
