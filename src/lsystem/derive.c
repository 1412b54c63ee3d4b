#include "lsystem/derive.h"

#include "lsystem/built_word.h"
#include "lsystem/rules.h"

#include <string.h>

Phrase axiom_choose(const Lsystem *system, uint64_t seed, uint64_t *rewriting) {
    *rewriting = hash_combine(hash_mix(seed), 0);
    double unit = hash_to_unit(*rewriting);
    int chosen = 0;
    for (; chosen + 1 < system->axiom_count && unit >= system->axioms[chosen].probability; chosen++)
        unit -= system->axioms[chosen].probability;
    return system->axioms[chosen].word;
}

static uint64_t module_rewriting(const Derivation *derivation, const Module *module) {
    return rewriting_hash(module->hash, module->steps > 0
                                            ? derivation->request.steps - module->steps
                                            : STEPS_INTERPRETED);
}

/* Finds the next rule that will apply to a module. If none does in a round of the tables, none
 * ever will. */
static const Production *rule_find(const Derivation *derivation, Module *module) {
    const Lsystem *system = derivation->system;
    const Symbol *symbol = &system->symbols[module->symbol];
    int tables = system->table_count;
    for (int tries = 0; symbol->rewritten && module->steps > 0 && tries < tables;
         tries++, module->steps--) {
        int table = tables == 1 ? 0 : (derivation->request.steps - module->steps) % tables;
        const Production *rule =
            rule_choose(&system->tables[table], module->symbol,
                        module_rewriting(derivation, module), module_fits, module);
        if (rule)
            return rule;
    }
    module->steps = int_min(module->steps, 0);
    if (!symbol->interpreted || !derivation->request.interpret ||
        module->steps <= -system->interpretation_depth)
        return NULL;
    return rule_choose(&system->interpretation, module->symbol,
                       module_rewriting(derivation, module), module_fits, module);
}

static inline void module_resolve_rule(const Derivation *derivation, Module *module, int steps) {
    const Symbol *symbol = &derivation->system->symbols[module->symbol];
    bool has_rules = (symbol->rewritten && steps > 0) || symbol->interpreted;
    module->steps = has_rules ? steps : int_min(steps, 0);
    module->rule = has_rules ? rule_find(derivation, module) : NULL;
    module->leaf = !module->rule;
}

/* Makes the frame's next item its module. */
static inline void frame_advance(const Derivation *derivation, DeriveFrame *frame,
                                 const double *variables) {
    Module *module = &frame->module;
    module->hash = item_hash(frame->hash, frame->end - frame->next);
    const Item *item = frame->next++;
    module->symbol = item->symbol;
    module->argument_count = item->argument_count;
    item_evaluate(item, variables, module->arguments);
    module_resolve_rule(derivation, module, frame->steps);
}

static inline void frame_start(const Derivation *derivation, DeriveFrame *frame,
                               const Module *parent) {
    frame->next = parent->rule->successor.items;
    frame->end = frame->next + parent->rule->successor.count;
    frame->hash = module_rewriting(derivation, parent);
    frame->steps = parent->steps - 1;
}

bool derivation_open(Derivation *derivation, const Lsystem *system, DeriveRequest request,
                     Error *error) {
    *derivation = (Derivation){system, request};
    if (request.steps < 0 || request.steps > DERIVE_MAX_STEPS)
        return error_set(error, "a derivation takes from 0 to the limit of %d steps, not %d",
                         DERIVE_MAX_STEPS, request.steps);
    if (system->contextual) {
        derivation->built = NEW(BuiltWord, 1);
        built_word_open(derivation->built, system, request.seed);
        while (derivation->built->step < request.steps) {
            if (!built_word_rewrite(derivation->built, error)) {
                derivation_close(derivation);
                return false;
            }
        }
    }
    derivation->frames = NEW(DeriveFrame, (system->contextual ? 0 : request.steps) +
                                              system->interpretation_depth + 1);
    derivation_rewind(derivation);
    return true;
}

void derivation_close(Derivation *derivation) {
    if (derivation->built)
        built_word_close(derivation->built);
    free(derivation->built);
    free(derivation->frames);
    *derivation = (Derivation){0};
}

void derivation_rewind(Derivation *derivation) {
    DeriveFrame *root = derivation->top = derivation->frames;
    Phrase axiom = axiom_choose(derivation->system, derivation->request.seed, &root->hash);
    root->end = axiom.items + axiom.count;
    root->next = derivation->built ? root->end : axiom.items;
    root->steps = derivation->request.steps;
    derivation->position = 0;
}

static const Module *built_next(Derivation *derivation) {
    if (!derivation->built || derivation->position == (size_t)derivation->built->cells.count)
        return NULL;
    Module *module = &derivation->frames->module;
    built_word_module(derivation->built, (int)derivation->position++, module);
    module_resolve_rule(derivation, module, 0);
    return module;
}

const Module *derivation_next(Derivation *derivation) {
    DeriveFrame *frame = derivation->top;
    while (frame->next == frame->end) {
        if (frame == derivation->frames)
            return built_next(derivation);
        derivation->top = --frame;
    }
    frame_advance(derivation, frame,
                  frame == derivation->frames ? NULL : frame[-1].module.arguments);
    return &frame->module;
}

void derivation_enter(Derivation *derivation) {
    DeriveFrame *parent = derivation->top++;
    frame_start(derivation, derivation->top, &parent->module);
}

const Module *derivation_next_leaf(Derivation *derivation) {
    const Module *module;
    while ((module = derivation_next(derivation)) && !module->leaf)
        derivation_enter(derivation);
    return module;
}

void derivation_expand(const Derivation *derivation, const Module *module, Modules *successor) {
    DeriveFrame frame = {0};
    for (frame_start(derivation, &frame, module); frame.next < frame.end;) {
        frame_advance(derivation, &frame, module->arguments);
        ARRAY_PUSH(*successor, frame.module);
    }
}

void module_format(const Lsystem *system, const Module *module, Text *text) {
    const Symbol *symbol = &system->symbols[module->symbol];
    text_add(text, symbol->spelling, strlen(symbol->spelling));
    if (symbol->attached || module->argument_count == 0)
        return;
    for (int i = 0; i < module->argument_count; i++) {
        text_add(text, i ? "," : "(", 1);
        text_add_number(text, module->arguments[i] + 0.0); /* never -0 */
    }
    text_add(text, ")", 1);
}
