#include "platform/thread.h"

#include "platform/windows/win32.h"

int processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors > 1 ? (int)system.dwNumberOfProcessors : 1;
}
