#include "platform/clock.h"

#include "platform/windows/win32.h"

enum { TICKS_A_SECOND = 10000000, HIGH_RESOLUTION_TIMER = 2 };

double clock_seconds(void) {
    LARGE_INTEGER count, rate;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return (double)count.QuadPart / (double)rate.QuadPart;
}

static double time_seconds(FILETIME time) {
    return (0x1p32 * time.dwHighDateTime + time.dwLowDateTime) / TICKS_A_SECOND;
}

double clock_processor_seconds(void) {
    FILETIME unused, kernel = {0}, user = {0};
    GetProcessTimes(GetCurrentProcess(), &unused, &unused, &kernel, &user);
    return time_seconds(kernel) + time_seconds(user);
}

/* A plain sleep is rounded up to a 64th of a second, which is a whole frame. */
void clock_sleep_until(double end) {
    double left = end - clock_seconds();
    if (left <= 0)
        return;
    LARGE_INTEGER due = {.QuadPart = -(LONGLONG)(left * TICKS_A_SECOND)};
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, HIGH_RESOLUTION_TIMER, TIMER_ALL_ACCESS);
    if (timer && SetWaitableTimer(timer, &due, 0, NULL, NULL, FALSE))
        WaitForSingleObject(timer, INFINITE);
    else
        Sleep((DWORD)(1e3 * left));
    if (timer)
        CloseHandle(timer);
}
