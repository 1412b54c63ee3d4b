#include "model/reading/silent_symbols.h"

#include <ctype.h>
#include <string.h>

enum { MAX_NAMED = 16 };

/* What other programs do at symbols that mean nothing to this turtle. */
static const struct {
    char symbol;
    const char *elsewhere, *remedy;
} FOREIGN[] = {
    {'>', "multiplies the step", "add a line such as 'interpret > -> \"(1.3)'"},
    {'<', "divides the step", "add a line such as 'interpret < -> \"(1 / 1.3)'"},
    {'~', "turns at random, or draws a surface",
     "add 'jitter angle 10', or give the surface's letter an 'interpret' rule"},
    {'T', "bends the branch by gravity", "add a line such as 'tropism 0, -1, 0 elasticity 0.2'"},
    {'H', "draws half a step", "add the line 'interpret H -> F(0.5)'"},
    {'h', "moves half a step", "add the line 'interpret h -> f(0.5)'"},
    {'*', "rolls half a turn, or stands for no symbol", "write /(180), or nothing"},
    {'@', "begins a command, or scales the step or the angle",
     "write \"(x) for the step, and +(x) for an angle"},
    {'_', "sets the width, or divides the step",
     "write !(x) for the width, and \"(x) for the step"},
    {';', "changes the colour or the angle", "write '(x) for the colour, and +(x) for an angle"},
    {',', "changes the colour", "write '(x)"},
    {'?', "widens the line, or asks for the position", "write !(x) for the width"},
};

typedef struct {
    const Item *first; /* in an axiom or a successor; NULL if it is in none */
    const Item *bare;  /* likewise, with no argument */
    bool in_context;
    bool in_edge;    /* it is on the axis of a successor of a symbol that draws */
    bool grows_edge; /* a successor of its own has no branch, and holds itself, a line and a turn */
} SymbolUse;

static bool action_draws(Action action) {
    return action == ACTION_DRAW || action == ACTION_SECOND_DRAW || action == ACTION_VECTOR;
}

static void word_note(SymbolUse *uses, Phrase word) {
    for (const Item *item = word.items; item < word.items + word.count; item++) {
        SymbolUse *use = &uses[item->symbol];
        use->first = use->first && use->first->offset < item->offset ? use->first : item;
        use->bare = use->bare || item->argument_count ? use->bare : item;
    }
}

static void rule_note_uses(const Lsystem *system, SymbolUse *uses, const Production *rule) {
    int own = rule->predecessor.symbol, depth = 0;
    bool recurs = false, draws = false, turns = false, branches = false;
    word_note(uses, rule->successor);
    for (int i = 0; i < rule->successor.count; i++) {
        int symbol = rule->successor.items[i].symbol;
        Action action = system->symbols[symbol].action;
        depth += (action == ACTION_PUSH) - (action == ACTION_POP);
        uses[symbol].in_edge |= depth == 0 && action_draws(system->symbols[own].action);
        recurs |= symbol == own;
        draws |= action_draws(action);
        turns |= action == ACTION_LEFT || action == ACTION_RIGHT;
        branches |= depth > 0;
    }
    uses[own].grows_edge |= recurs && draws && turns && !branches;
    for (int i = 0; i < rule->left.count; i++)
        uses[rule->left.items[i].symbol].in_context = true;
    for (int i = 0; i < rule->right.count; i++)
        uses[rule->right.items[i].symbol].in_context = true;
}

/* One for each symbol, for free(). */
static SymbolUse *uses_find(const Lsystem *system) {
    SymbolUse *uses = NEW(SymbolUse, system->symbol_count + 1);
    for (int i = 0; i < system->axiom_count; i++)
        word_note(uses, system->axioms[i].word);
    for (int t = 0; t <= system->table_count; t++) {
        const RuleTable *table =
            t < system->table_count ? &system->tables[t] : &system->interpretation;
        for (int i = 0; i < table->first[system->symbol_count]; i++)
            rule_note_uses(system, uses, &table->rules[i]);
    }
    return uses;
}

bool lsystem_can_draw(const Lsystem *system) {
    SymbolUse *uses = uses_find(system);
    bool can = false;
    for (int s = 0; s < system->symbol_count; s++)
        can |= uses[s].first && (action_draws(system->symbols[s].action) ||
                                 system->symbols[s].action == ACTION_POLYGON_OPEN);
    free(uses);
    return can;
}

/* The grounds for taking a symbol for a line, from none to the best. */
typedef enum { GROUNDS_NONE, GROUNDS_VARIABLE, GROUNDS_LETTER, GROUNDS_EDGE } Grounds;

static Grounds grounds_find(const Symbol *symbol, const SymbolUse *use, bool draws) {
    unsigned char letter = (unsigned char)*symbol->spelling;
    if (!use->first || symbol->interpreted || !(isalnum(letter) || letter >= 0x80))
        return GROUNDS_NONE;
    if (!draws && (letter == 'f' || letter == 'g'))
        return GROUNDS_EDGE;
    if (symbol->action != ACTION_NONE)
        return GROUNDS_NONE;
    if (strchr("XYxy", letter))
        return GROUNDS_VARIABLE;
    return draws && (letter == 'G' || (use->in_edge && use->grows_edge)) ? GROUNDS_EDGE
                                                                         : GROUNDS_LETTER;
}

/* Appends the symbols that are best taken for lines, and with `all` those that draw already.
 * Returns the first use of the former, or NULL if there are none. */
static const Item *lines_list(const Lsystem *system, bool all, Text *symbols) {
    SymbolUse *uses = uses_find(system);
    bool draws = lsystem_can_draw(system);
    Grounds best = draws ? GROUNDS_EDGE : GROUNDS_VARIABLE;
    for (int s = 0; s < system->symbol_count; s++)
        best = (Grounds)int_max((int)grounds_find(&system->symbols[s], &uses[s], draws), (int)best);
    const Item *first = NULL;
    for (int s = 0, named = 0; s < system->symbol_count && (all || named < MAX_NAMED); s++) {
        bool line = grounds_find(&system->symbols[s], &uses[s], draws) == best;
        first = line && !first ? uses[s].first : first;
        named += line;
        if (line || (all && system->symbols[s].action == ACTION_DRAW))
            text_printf(symbols, " %s", system->symbols[s].spelling);
    }
    free(uses);
    return first;
}

bool lsystem_suggest_drawn(const Lsystem *system, Text *symbols) {
    Text all = {0};
    bool found = !system->vectors && lines_list(system, true, &all);
    if (found)
        text_add(symbols, all.bytes, all.length);
    text_free(&all);
    return found;
}

bool lsystem_check_drawn(const Lsystem *system, const Source *source, Error *error) {
    if (lsystem_can_draw(system))
        return true;
    Text symbols = {0};
    const Item *first = lines_list(system, false, &symbols);
    size_t start = system->axioms[0].word.count ? system->axioms[0].word.items[0].offset : 0;
    if (system->dialect == DIALECT_FRACTINT)
        source_format_error(source, start, error,
                            "nothing in this system draws: Fractint's turtle draws only F and D");
    else if (first)
        source_format_error(source, first->offset, error,
                            "nothing in this system draws: the turtle passes over%s; to draw "
                            "them as lines, add the line 'draw%s'",
                            symbols.bytes, symbols.bytes);
    else
        source_format_error(source, start, error,
                            "nothing in this system draws; a line is F, or a symbol that 'draw' "
                            "names");
    text_free(&symbols);
    return false;
}

static void lines_warn(const Grammar *grammar) {
    Text silent = {0}, all = {0};
    const Item *first = lines_list(grammar->system, false, &silent);
    if (first && !grammar->draw_given && lsystem_suggest_drawn(grammar->system, &all))
        source_warn(grammar->source, first->offset,
                    "%s %s not draw; add the line 'draw%s' for that, or 'draw F' to keep it so",
                    silent.bytes + 1, strchr(silent.bytes + 1, ' ') ? "do" : "does", all.bytes);
    text_free(&silent);
    text_free(&all);
}

static void foreign_warn(const Grammar *grammar, const Symbol *symbol, const SymbolUse *use) {
    if (symbol->action != ACTION_NONE || symbol->rewritten || symbol->interpreted ||
        use->in_context || !use->first || grammar->system->dialect != DIALECT_ABOP)
        return;
    for (int i = 0; i < COUNT_OF(FOREIGN); i++)
        if (*symbol->spelling == FOREIGN[i].symbol &&
            !(*symbol->spelling == 'T' && lsystem_has_tropism(grammar->system)))
            source_warn(grammar->source, use->first->offset,
                        "'%s' does nothing here, but in other programs it %s; for that, %s",
                        symbol->spelling, FOREIGN[i].elsewhere, FOREIGN[i].remedy);
}

static void nesting_warn(const Grammar *grammar) {
    const Lsystem *system = grammar->system;
    const RuleTable *table = &system->interpretation;
    for (int r = 0; !grammar->depth_given && r < table->first[system->symbol_count]; r++) {
        Phrase word = table->rules[r].successor;
        for (const Item *item = word.items; item < word.items + word.count; item++) {
            const Symbol *symbol = &system->symbols[item->symbol];
            if (!symbol->interpreted || symbol->action != ACTION_NONE)
                continue;
            source_warn(grammar->source, item->offset,
                        "this '%s' draws nothing, since 'interpret' rules apply only once; to "
                        "apply them to their own results, add the line 'interpret depth 2'",
                        symbol->spelling);
            return;
        }
    }
}

void grammar_warn_of_silent_symbols(const Grammar *grammar) {
    const Lsystem *system = grammar->system;
    if (!lsystem_can_draw(system))
        return;
    if (system->dialect != DIALECT_FRACTINT)
        lines_warn(grammar);
    nesting_warn(grammar);
    SymbolUse *uses = uses_find(system);
    for (int s = 0; s < system->symbol_count; s++) {
        const Symbol *symbol = &system->symbols[s];
        foreign_warn(grammar, symbol, &uses[s]);
        if (symbol->action == ACTION_SCALE && uses[s].bare && !symbol->interpreted &&
            !grammar->step_scale_given)
            source_warn(grammar->source, uses[s].bare->offset,
                        "this '\"' multiplies the step by %g, but programs differ; give the factor "
                        "as in \"(0.8), or in a line such as 'scale step 0.8'",
                        system->step_scale);
    }
    free(uses);
}
