#include "app/programs.h"

#include "app/viewer/canvas.h"
#include "app/viewer/window.h"
#include "kinds/kinds.h"

void programs_list_all(ProgramList *list) {
    kinds_list_programs(list);
    program_list_add(list, window_programs);
    program_list_add(list, canvas_programs);
}
