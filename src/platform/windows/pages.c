/* Huge pages need a privilege that users lack, and the heap has no arenas to limit. */
#include "platform/pages.h"

#include "platform/windows/win32.h"

void pages_use_huge(void) {
}

void pages_keep_lean(void) {
}

void pages_give_back(void) {
    HeapCompact(GetProcessHeap(), 0);
}
