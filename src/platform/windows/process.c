#include "platform/process.h"

#include "platform/file.h"
#include "platform/path.h"
#include "platform/windows/win32.h"

#include <errno.h>
#include <string.h>

/* As Microsoft's C library reads it back: backslashes are doubled only before a quote. */
static void argument_quote(Text *line, const char *argument) {
    text_printf(line, "%s\"", line->length ? " " : "");
    for (;; argument++) {
        size_t slashes = strspn(argument, "\\");
        argument += slashes;
        for (size_t i = 0; i < (*argument == '"' ? 2 * slashes + 1
                                : *argument      ? slashes
                                                 : 2 * slashes);
             i++)
            text_add(line, "\\", 1);
        if (!*argument)
            break;
        text_add(line, argument, 1);
    }
    text_add(line, "\"", 1);
}

/* Beside this program, and then on the PATH. Windows itself would also look in the current folder,
 * where anybody's download may lie. Only an .exe will do, since a script would need a shell. */
static bool program_find(const char *name, Text *path) {
    Text own = {0}, folders = {0};
    module_path(false, &own);
    text_add(&folders, own.bytes, (size_t)(path_name(own.bytes) - own.bytes));
    text_add(&folders, ";", 1);
    const wchar_t *search = _wgetenv(L"PATH");
    text_add_wide(&folders, search ? search : L"");
    bool found = false;
    for (const char *at = folders.bytes; !found && *(at += strspn(at, ";\""));
         at += strcspn(at, ";\"")) {
        path->length = 0;
        text_printf(path, "%.*s\\%s.exe", (int)strcspn(at, ";\""), at, name);
        found = file_type(path->bytes) == FILE_REGULAR;
    }
    text_free(&own);
    text_free(&folders);
    return found;
}

/* A copy for a child. With no such stream, it gets the null device. */
static HANDLE handle_share(HANDLE handle, DWORD access) {
    HANDLE self = GetCurrentProcess(), shared = NULL;
    HANDLE null = handle && GetFileType(handle) != FILE_TYPE_UNKNOWN
                      ? NULL
                      : handle_open("NUL", GENERIC_WRITE, SHARE_ALL, OPEN_EXISTING, 0);
    DuplicateHandle(self, null ? null : handle, self, &shared, access, TRUE,
                    access ? 0 : DUPLICATE_SAME_ACCESS);
    if (null)
        CloseHandle(null);
    return shared;
}

/* Takes over both handles. The child has a console of its own, which is not shown, so Ctrl-C in
 * ours leaves it to finish what it has. */
static int child_spawn(Process *process, const char *program, char *const *arguments, HANDLE input,
                       HANDLE messages) {
    Text line = {0};
    for (; *arguments; arguments++)
        argument_quote(&line, process->stand_in && strcmp(*arguments, PROCESS_OUTPUT) == 0
                                  ? process->stand_in
                                  : *arguments);
    wchar_t *wide_program = wide_from(program), *wide_line = wide_from(text_string(&line));
    STARTUPINFOEXW startup = {{sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = input,
                               .hStdOutput = messages, .hStdError = messages}};
    HANDLE inherited[] = {input, messages};
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    startup.lpAttributeList = memory_new(size, 1);
    PROCESS_INFORMATION child;
    bool listed = InitializeProcThreadAttributeList(startup.lpAttributeList, 1, 0, &size);
    bool started =
        listed &&
        UpdateProcThreadAttribute(startup.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                  inherited, sizeof inherited, NULL, NULL) &&
        CreateProcessW(wide_program, wide_line, NULL, NULL, TRUE,
                       CREATE_NO_WINDOW | EXTENDED_STARTUPINFO_PRESENT, NULL, NULL,
                       &startup.StartupInfo, &child);
    int failure = started ? 0 : errno_from_windows();
    if (started) {
        CloseHandle(child.hThread);
        process->id = (intptr_t)child.hProcess;
    }
    if (listed)
        DeleteProcThreadAttributeList(startup.lpAttributeList);
    CloseHandle(input);
    CloseHandle(messages);
    free(startup.lpAttributeList);
    free(wide_program);
    free(wide_line);
    text_free(&line);
    return failure;
}

static HANDLE process_handle(const Process *process) {
    return (HANDLE)process->id; /* NOLINT(performance-no-int-to-ptr) */
}

static void process_forget(Process *process) {
    if (process->input)
        fclose(process->input);
    if (process->id)
        CloseHandle(process_handle(process));
    if (process->stand_in)
        file_remove(process->stand_in);
    free(process->stand_in);
    *process = (Process){.name = process->name};
}

int process_start(Process *process, char *const *arguments, FILE *output) {
    enum { PIPE_BYTES = 1 << 20 };
    Text program = {0}, stand_in = {0};
    HANDLE ends[2];
    int failure = !program_find(arguments[0], &program) ? ENOENT
                  : !temporary_make(&stand_in) || !CreatePipe(&ends[0], &ends[1], NULL, PIPE_BYTES)
                      ? EIO
                      : 0;
    *process = (Process){.name = arguments[0], .output = output, .stand_in = stand_in.bytes};
    if (!failure) {
        process->input = stream_from(ends[1], "wb");
        failure = process->input
                      ? child_spawn(process, program.bytes, arguments, handle_share(ends[0], 0),
                                    handle_share(GetStdHandle(STD_ERROR_HANDLE), 0))
                      : EMFILE;
        CloseHandle(ends[0]);
    }
    if (failure)
        process_forget(process);
    text_free(&program);
    return failure;
}

/* The child may only append to the log, so our reading does not move its place. */
int process_start_self(Process *process, char *const *arguments, FILE *input, FILE *log) {
    Text program = {0};
    module_path(false, &program);
    *process = (Process){.name = arguments[0]};
    int failure = child_spawn(
        process, program.bytes, arguments, handle_share(stream_handle(input), 0),
        handle_share(stream_handle(log), FILE_APPEND_DATA | FILE_READ_ATTRIBUTES | SYNCHRONIZE));
    text_free(&program);
    return failure;
}

bool process_has_ended(const Process *process) {
    return WaitForSingleObject(process_handle(process), 0) != WAIT_TIMEOUT;
}

/* A failed write is the output's to report. */
static bool stand_in_copy(const Process *process) {
    FILE *file = file_open(process->stand_in);
    if (!file)
        return false;
    char block[1 << 16];
    for (size_t length; (length = fread(block, 1, sizeof block, file));)
        fwrite(block, 1, length, process->output);
    fflush(process->output);
    bool read = !ferror(file);
    fclose(file);
    return read;
}

bool process_finish(Process *process, Error *error) {
    if (process->input)
        fclose(process->input);
    process->input = NULL;
    DWORD status = 1;
    WaitForSingleObject(process_handle(process), INFINITE);
    GetExitCodeProcess(process_handle(process), &status);
    bool copied = status != 0 || !process->stand_in || stand_in_copy(process);
    process_forget(process);
    if (status != 0)
        return error_set(error, "%s failed with status %lu", process->name, status);
    return copied || error_set(error, "cannot read what %s wrote", process->name);
}

void process_kill(Process *process) {
    if (!process->id)
        return;
    TerminateProcess(process_handle(process), 1);
    process_finish(process, &(Error){0});
}
