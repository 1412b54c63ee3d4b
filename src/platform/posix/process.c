#include "platform/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* `output` is -1 if the child has no such file. */
static int child_spawn(pid_t *id, const char *program, char *const *arguments, int input,
                       int output, int messages) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    if (output >= 0)
        posix_spawn_file_actions_adddup2(&actions, output, 3);
    /* A signal to the whole job must leave the child to finish what it has. */
    posix_spawnattr_t attributes;
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGTTOU);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &stops);
    posix_spawnattr_setflags(
        &attributes, (short)((output >= 0 ? POSIX_SPAWN_SETSIGMASK : 0) | POSIX_SPAWN_SETPGROUP));
    signal(SIGCHLD, SIG_DFL); /* were it ignored, the exit status would be lost */
    int failure = posix_spawnp(id, program, &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

int process_start(Process *process, char *const *arguments, FILE *output) {
    *process = (Process){.name = arguments[0]};
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    FILE *input = fdopen(ends[1], "wb");
    pid_t id = 0;
    int failure =
        input ? child_spawn(&id, arguments[0], arguments, ends[0], fileno(output), STDERR_FILENO)
              : errno;
    close(ends[0]);
    if (!input)
        close(ends[1]);
    else if (failure)
        fclose(input);
    else
        *process = (Process){input, arguments[0], id};
    return failure;
}

int process_start_self(Process *process, char *const *arguments, FILE *input, FILE *log) {
    pid_t id = 0;
    int failure = child_spawn(&id, "/proc/self/exe", arguments, fileno(input), -1, fileno(log));
    *process = (Process){NULL, arguments[0], failure ? 0 : id};
    return failure;
}

bool process_has_ended(const Process *process) {
    siginfo_t ending = {0};
    return waitid(P_PID, (id_t)process->id, &ending, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           ending.si_pid;
}

bool process_finish(Process *process, Error *error) {
    pid_t id = (pid_t)process->id;
    if (process->input)
        fclose(process->input);
    *process = (Process){.name = process->name};
    int status;
    while (waitpid(id, &status, 0) < 0)
        if (errno != EINTR)
            return error_set(error, "cannot wait for %s: %s", process->name, strerror(errno));
    if (WIFSIGNALED(status))
        return error_set(error, "%s failed: it was ended by signal %d", process->name,
                         WTERMSIG(status));
    return WEXITSTATUS(status) == 0 ||
           error_set(error, "%s failed with status %d", process->name, WEXITSTATUS(status));
}

void process_kill(Process *process) {
    if (!process->id)
        return;
    kill((pid_t)process->id, SIGKILL);
    process_finish(process, &(Error){0});
}
