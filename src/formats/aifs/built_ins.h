/* The functions and constants of IFStile. */
#pragma once

#include "formats/aifs/syntax.h"
#include "formats/aifs/values.h"

/* Fails if the name stands for an unknown that IFStile's search fills in. */
bool template_check(AifsMachine *machine, const AifsNode *call);

bool built_in_exists(const char *name);
void built_ins_offer(Suggestion *suggestion);

/* The call's name must exist. `arguments` is a list. */
bool built_in_apply(AifsMachine *machine, const AifsNode *call, AifsValue arguments,
                    AifsValue *value);
