/* L-systems in the spellings of books, encyclopedias and other programs draw what the same systems
 * do in a block. */
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "support/parsing.h"
#include "support/warnings.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define KOCH "axiom F\nangle 60\nF -> F+F--F+F"
#define PLANT "axiom X\nangle 25\nX -> F+[[X]-X]-F[-FX]+X\nF -> FF"
#define DRAGON "axiom FX\nX -> X+YF+\nY -> -FX-Y"
#define RANDOM "axiom F\nangle 25\nF -> F[+F]F : 0.25\nF -> F[-F] : 0.75"
#define ARROWHEAD "axiom A\nangle 60\ndraw A B\nA -> B-A-B\nB -> A+B+A"

typedef struct {
    const char *text, *block; /* the latter is what stands between the braces */
    const char *warning;      /* NULL for none */
} Spelling;

static const Spelling SPELLINGS[] = {
    {KOCH, KOCH},
    {"axiom = F\nF = F+F--F+F\nangle = 60", KOCH},
    {"Koch curve\nAxiom: F\nRule 1: F=F+F--F+F\nAngle: 60 degrees", KOCH},
    {"start: F; rules: F => F+F−−F+F; θ = π/3", KOCH},
    {"V = {F}\nω = F\nP = {F → F+F--F+F}\nδ = 60◦", KOCH},
    {"Angle 6\nAxiom F\nF=F+F--F+F", KOCH, "number of turns in a circle"},
    {"Axiom: F\nRules: F=F+F--F+F\nLeft angle: 60\nRight angle: 60\nStep length: 25", KOCH},
    {"• Initiator: F\n• F ::= F+F--F+F\n• Turning angle = 1.0471975511965976 rad", KOCH},
    {"lsystem {\naxiom: F\nangle = 60°\np1: F -> F+F--F+F // four sides\n// and no more\n}", KOCH},
    {"lsystem {\naxiom = F /* one side */\nangle 60 // a sixth\nF -> F+F--F+F\n}", KOCH},
    {"variables : X F\nconstants : + − [ ]\nstart : X\n"
     "rules : (X → F+[[X]-X]-F[-FX]+X), (F → FF)\nangle : 25°",
     PLANT},
    {"n=5,δ=25◦\nω : X\np1 : X →F+[[X]-X]-\n      F[-FX]+X\np2 : F →FF", PLANT},
    {"var axiom = \"X\";\nvar angle = radians(25);\n"
     "var rules = {\n  \"X\": \"F+[[X]-X]-F[-FX]+X\",\n  \"F\": \"FF\"\n};",
     PLANT},
    {"axiom = 'X'\nrules = {'X': 'F+[[X]-X]-F[-FX]+X', 'F': 'FF'}  # a weed\nangle = 25", PLANT},
    {"{\n \"axiom\": \"X\",\n \"angle\": 25,\n \"rules\": {\"X\": \"F+[[X]-X]-F[-FX]+X\", \"F\": "
     "\"FF\"}\n}",
     PLANT},
    {"Lsystem: 1\nderivation length: 3\nangle increment: 25\nAxiom: X\n/* the apex,\n and the stem "
     "*/\n"
     "X --> F+[[X]-X]-F[-FX]+X\nF --> FF\nendlsystem",
     PLANT},
    {"axiom: FX\n1. X -> X+YF+\n2. Y -> -FX-Y\nangle: 90", DRAGON},
    {"Axiom FX   X -> X+YF+   Y -> -FX-Y", DRAGON, "no angle is given"},
    {"Premise: FX\nRules: X=X+YF+; Y=-FX-Y\nAngle: 90\nColour it as you like", DRAGON,
     "m:4:1: warning: passing over"},
    {"ω: F\nδ=25\np1: F (0.25) → F[+F]F\np2: F (0.75) → F[-F]", RANDOM},
    {"ω: F\nδ=25\nF -(.25)-> F[+F]F\nF -(.75)-> F[-F]", RANDOM},
    {"ω: F\nδ=25\nF .25→ F[+F]F\nF .75→ F[-F]", RANDOM},
    {"ω: F\nδ=25\nF → (1/4) F[+F]F\nF → (3/4) F[-F]", RANDOM},
    {"ω: F\nδ=25\nF → F[+F]F (25%)\nF → F[-F] (75%)", RANDOM},
    {"ω: F\nδ=25\nF → F[+F]F, p = 0.25\nF → F[-F], p = 0.75", RANDOM},
    {"Premise: F\nAngle: 25\nF=F[+F]F:0.25\nF=F[-F]:0.75", RANDOM},
    {"lsystem {\naxiom F\nangle 25\nF (0.25) → F[+F]F\nF(0.75) -> F[-F]\n}", RANDOM},
    {"variables : A B\nstart : A\nrules : (A → B−A−B), (B → A+B+A)\nangle : 60°", ARROWHEAD,
     "drawing A B as lines"},
    {"axiom F-G-G\nangle 120\nF -> F-G+F+G-F\nG -> GG",
     "axiom F-G-G\nangle 120\ndraw F G\nF -> F-G+F+G-F\nG -> GG", "drawing F G as lines"},
    {"start : A\nrules : (A → ABA), (B → BBB)\nLet A mean \"draw forward\" and B mean \"move "
     "forward\".",
     "axiom A\ndraw A\nmove B\nA -> ABA\nB -> BBB"},
    {"axiom: 0\nrules: (1 → 11), (0 → 1[+0]-0)\nangle: 45\n0: draw a line that ends in a leaf\n1: "
     "draw a line",
     "axiom 0\nangle 45\ndraw 0 1\n1 -> 11\n0 -> 1[+0]-0"},
    {"axiom x\nangle 60\nx -> f+x-f\nf -> ff", "axiom x\nangle 60\ndraw f\nx -> f+x-f\nf -> ff",
     "drawing f as"},
    {"n=10, δ=90°\nω: Fl\nFl → Fl+Fr+\nFr → -Fl-Fr", "axiom L\ndraw L R\nL -> L+R+\nR -> -L-R"},
    {"δ=18°\nω: plant\np1: plant → internode+[plant]--[leaf]plant\np2: internode → "
     "FinternodeF\np3: leaf → [+F][-F]",
     "axiom P\nangle 18\nP -> I+[P]--[L]P\nI -> FIF\nL -> [+F][-F]"},
    {"Leaf\naxiom = a\nF -> >F<\na -> F[+x]Fb\nb -> F[-y]Fa\nx -> a\ny -> b\nangle = 45\nlength "
     "factor = 1.36",
     "axiom a\nangle 45\nF -> \"(1.36)F\"(1/1.36)\na -> F[+x]Fb\nb -> F[-y]Fa\nx -> a\ny -> b"},
    {"#define R 1.456 /* the ratio */\n#define SIDES [+A(s/R)][-A(s/R)]\nδ = 85\nω : A(1)\n"
     "p1 : A(s) : s > 0.1 & s < 2\n   → F(s)SIDES",
     "axiom A(1)\nangle 85\nA(s) : s > 0.1 and s < 2 -> F(s)[+A(s/1.456)][-A(s/1.456)]"},
    {"α = 30\nc = 0.5\nω: A(1)\nA(x) : * → F(x)[+(α)A(x∗c)]-(α)A(x×c)",
     "axiom A(1)\nA(x) -> F(x)[+(30)A(x/2)]-(30)A(x/2)"},
    {"δ=22.5°\n#ignore: +−F\nω: F1F1F1\n0 < 1 > 1 → 1[+F1]\n1 < 1 > 1 → 0F\n* < + > * → −",
     "axiom F1F1F1\nangle 22.5\nignore + - F\n0 < 1 > 1 -> 1[+F1]\n1 < 1 > 1 -> 0F\n+ -> -"},
    {"lsystem {\n#ignore: +-F\naxiom BF+AF+AF\nB < A -> BF\n}",
     "ignore + - F\naxiom BF+AF+AF\nB < A -> BF"},
    {"Premise: FFA\nRule 1: A=!\"[B]////[B]\nRule 2: B=&FFA\nAngle: 28\nStep Size Scale: 0.8",
     "axiom FFA\nangle 28\nA -> !\"(0.8)[B]////[B]\nB -> &FFA"},
    {"δ=30\nT = (0, -1, 0)\ne = 0.2\nω: A\nA → F[&FA]/[+FA]",
     "axiom A\nangle 30\ntropism 0, -0.2, 0\nA -> F[&FA]/[+FA]"},
    {"Axiom: A\nangle: 40\nproduction:\nA --> F[+A]B\nhomomorphism\nmaximum depth: 2\nB --> "
     "[-C]\nC --> #(0.1)F",
     "axiom A\nangle 40\nA -> F[+A]B\ninterpret B -> [-!(0.1)F]"},
    {"δ=22.5\nω: A\nA → [&FA] ///// [&FA]\nF → S // F\nS → F",
     "axiom A\nangle 22.5\nA -> [&FA]/////[&FA]\nF -> S//F\nS -> F"},
};

typedef ARRAY(Stroke) Strokes;

static void stroke_keep(void *context, const Stroke *stroke) {
    ARRAY_PUSH(*(Strokes *)context, *stroke);
}

static Strokes strokes_of(const Model *model) {
    Strokes strokes = {0};
    Drawing drawing;
    Error error;
    assert_true(drawing_open(&drawing, model_lsystem(model), 4, 1, &error));
    drawing_walk_all(&drawing, &(Sink){&strokes, stroke_keep});
    drawing_close(&drawing);
    return strokes;
}

/* The first difference, or NULL. */
static const char *drawings_compare(const Model *model, const Model *wanted) {
    Strokes got = strokes_of(model), right = strokes_of(wanted);
    const char *fault = right.count < 3            ? "the reference is trivial"
                        : got.count != right.count ? "their number"
                                                   : NULL;
    for (int i = 0; i < got.count && !fault; i++)
        if (vec_distance(got.items[i].to, right.items[i].to) > 1e-9 ||
            got.items[i].width != right.items[i].width)
            fault = "a stroke";
    ARRAY_FREE(got);
    ARRAY_FREE(right);
    return fault;
}

static void spelling_draws_right(void **state) {
    const Spelling *spelling = *state;
    Text block = {0}, written = {0};
    text_printf(&block, "lsystem {\n%s\n}\n", spelling->block);
    ModelRequest quiet = {.quiet = true};
    Model model = model_from(spelling->text, &quiet), wanted = model_from(block.bytes, &quiet);
    model_write(&model, &(ModelEdits){0}, &written);
    Model again = model_from(written.bytes, &quiet);
    const char *fault = drawings_compare(&model, &wanted);
    if (fault || (fault = drawings_compare(&again, &wanted)))
        fail_msg("the strokes differ in %s:\n%s", fault, written.bytes);
    assert_warned(spelling->text, spelling->warning);
    model_free(&model);
    model_free(&wanted);
    model_free(&again);
    text_free(&block);
    text_free(&written);
}

static void test_the_translation_shows_what_was_understood(void **state) {
    (void)state;
    Model model = model_from(
        "Arrowhead\nn = 3, δ = 60°\nstart: A\nrules: (A → B−A−B), (B → A+B+A)\npalette ember",
        &(ModelRequest){.quiet = true});
    assert_string_equal(
        model.statements.text,
        "title \"Arrowhead\"\npalette ember\nlsystem {\n  steps 3\n  angle 60\n  axiom A\n"
        "  A -> B-A-B\n  B -> A+B+A\n  draw A B\n}\n");
    model_free(&model);
}

static void test_widths_in_other_units_are_scaled(void **state) {
    (void)state;
    Text warnings = {0};
    Model model = model_with_warnings(
        "n = 6\nω: A(1, 10)\nA(l, w) → !(w)F(l)[+(30)A(l*0.8, w*0.7)][-(30)A(l*0.8, w*0.7)]",
        &warnings);
    assert_near(model.settings.stroke, 0.02);
    assert_non_null(strstr(text_string(&warnings), "multiplied by 0.02"));
    model_free(&model);
    text_free(&warnings);
}

static void test_errors_have_their_places_in_the_original(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"start: F\nrules: (X → F), (F → F[+F)", "m:2:25: this '[' is never closed"},
        {"ω: A(1)\np1: A(x) → F(y)", "m:2:15: unknown name 'y'"},
        {"F -> F+F", "m:1:1: these look like the rules of an L-system, but it has no axiom"},
        {"ω: F\nF (0.5) → FF\nF (0.2) → F",
         "m:3:4: the probabilities of the rules for 'F' add up to 0.7"},
        {"ω: F\nF → F\nangle 60\nangle 30", "m:4:1: an L-system has only one 'angle'"},
        {"#define A FAAAAAAAAAAAAAAAA\nω: A\nF → F",
         "m:2:1: with its macros expanded, the text is past the limit"},
        {"lsystem {\naxiom F\nF (0.5) -> F : 0.5\n}", "m:3:14: a rule with a probability before"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
    Text text = {0};
    while (text.length <= 1 << 20)
        text_printf(&text, "%s\n", text.length ? "                    " : KOCH);
    assert_refused(text.bytes, NULL, "m: the file is larger than the limit of 1 MiB");
    text_free(&text);
}

int main(void) {
    struct CMUnitTest tests[3 + COUNT_OF(SPELLINGS)] = {
        cmocka_unit_test(test_the_translation_shows_what_was_understood),
        cmocka_unit_test(test_widths_in_other_units_are_scaled),
        cmocka_unit_test(test_errors_have_their_places_in_the_original),
    };
    for (int i = 0; i < COUNT_OF(SPELLINGS); i++)
        tests[3 + i] = (struct CMUnitTest){SPELLINGS[i].text, spelling_draws_right,
                                           .initial_state = (void *)&SPELLINGS[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
