/* The shaders of the whole program. */
#pragma once

#include "gpu/programs.h"

/* Those of every method, and the window's. */
void programs_list_all(ProgramList *list);
