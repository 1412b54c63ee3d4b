#include "app/programs.h"

#include "app/show/canvas.h"
#include "app/viewer/overlay.h"
#include "kinds/kinds.h"

void programs_list_all(ProgramList *list) {
    kinds_list_programs(list);
    program_list_add(list, window_programs);
    program_list_add(list, overlay_programs);
    program_list_add(list, canvas_programs);
}
