/* Starts a command line as the desktop would, in a new console, and exits with its status. With
 * "hold", it instead keeps a file open as a picture viewer might, until its input ends.
 *
 *   launch COMMAND_LINE
 *   launch hold FILE */
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t **arguments) {
    if (count == 3) {
        HANDLE file =
            CreateFileW(arguments[2], GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
        puts(GetFileType(file) == FILE_TYPE_DISK ? "held" : "missing");
        fflush(stdout);
        return getchar() != EOF;
    }
    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    DWORD status = 99;
    if (count == 2 && CreateProcessW(NULL, arguments[1], NULL, NULL, FALSE, CREATE_NEW_CONSOLE,
                                     NULL, NULL, &startup, &child)) {
        WaitForSingleObject(child.hProcess, INFINITE);
        GetExitCodeProcess(child.hProcess, &status);
    }
    return (int)status;
}
