/* The program is a console program, since only for those do terminals wait and take a status. When
 * the desktop starts it, it gives up the console that it gets. */
#include "platform/desktop.h"

#include "platform/file.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <shlobj.h>

const bool DESKTOP_HAS_ENTRIES = false;

/* On a laptop with two GPUs, NVIDIA's and AMD's drivers look for these before they choose one. */
__declspec(dllexport) DWORD NvOptimusEnablement = 1;
__declspec(dllexport) DWORD AmdPowerXpressRequestHighPerformance = 1;

static bool detached;
static UINT old_code_page;

static void console_restore(void) {
    fflush(NULL);
    SetConsoleOutputCP(old_code_page);
}

/* Windows 11 may give it no console at all, as its manifest asks. */
static bool console_is_for_us_alone(void) {
    DWORD sharers[2], count = GetConsoleProcessList(sharers, 2);
    return count == 0 ? GetFileType(GetStdHandle(STD_ERROR_HANDLE)) == FILE_TYPE_UNKNOWN
                      : count == 1 && stream_is_terminal(stderr);
}

static void console_prepare(void) {
    DWORD mode;
    if ((detached = console_is_for_us_alone())) {
        bool shown = stream_is_terminal(stdout) || _fileno(stdout) < 0;
        FreeConsole(); /* first, since it may close whatever handles are then the standard ones */
        if (shown)
            freopen("NUL", "wb", stdout);
        freopen("NUL", "wb", stderr);
    } else if (stream_is_terminal(stdout) || stream_is_terminal(stderr)) {
        old_code_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
        atexit(console_restore);
        if (GetConsoleMode(stream_handle(stderr), &mode))
            SetConsoleMode(stream_handle(stderr), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
}

/* Both outputs are buffered, or a console would get the bytes of a character one at a time. */
char **desktop_start(int *count, char **arguments) {
    console_prepare();
    FILE *streams[] = {stdin, stdout, stderr};
    for (int i = 0; i < COUNT_OF(streams); i++) {
        if (_fileno(streams[i]) >= 0 && !stream_is_terminal(streams[i]))
            _setmode(_fileno(streams[i]), _O_BINARY);
        if (i > 0)
            setvbuf(streams[i], NULL, _IOFBF, 1 << 14);
    }
    int wide_count;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &wide_count);
    if (!wide)
        return arguments;
    arguments = NEW(char *, wide_count + 1);
    for (int i = 0; i < wide_count; i++) {
        Text argument = {0};
        text_add_wide(&argument, wide[i]);
        arguments[i] = argument.bytes;
    }
    *count = wide_count;
    LocalFree(wide);
    return arguments;
}

void desktop_alert(const char *message) {
    if (!detached)
        return;
    wchar_t *wide = wide_from(message);
    CharUpperBuffW(wide, 1);
    MessageBoxW(NULL, wide, L"Frond cannot go on", MB_ICONERROR | MB_SETFOREGROUND);
    free(wide);
}

void desktop_choose_folder(const char *beside) {
    wchar_t documents[MAX_PATH];
    if (detached && beside && *beside && (beside[1] == ':' || beside[1] == '\\')) {
        char *folder = path_beside(beside, ".");
        wchar_t *wide = wide_from(folder);
        SetCurrentDirectoryW(wide);
        free(wide);
        free(folder);
    } else if (detached && !beside &&
               SHGetFolderPathW(NULL, CSIDL_PERSONAL, NULL, 0, documents) == S_OK) {
        SetCurrentDirectoryW(documents);
    }
}

void desktop_keep_awake(void) {
    SetThreadExecutionState(ES_CONTINUOUS | ES_DISPLAY_REQUIRED | ES_SYSTEM_REQUIRED);
}

/* GLFW unloads them when it ends, but Wine's have threads that may still be running their code. */
void desktop_pin_gamepad_libraries(void) {
    static const wchar_t *const names[] = {L"xinput1_4.dll", L"dinput8.dll"};
    HMODULE module;
    for (int i = 0; i < COUNT_OF(names); i++)
        GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, names[i], &module);
}
