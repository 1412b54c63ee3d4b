#include "platform/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static int child_spawn(pid_t *id, char *const *arguments, int input, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, 3);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    /* A signal to the whole job must leave the child to finish what it has. */
    posix_spawnattr_t attributes;
    sigset_t stops;
    sigemptyset(&stops);
    sigaddset(&stops, SIGINT);
    sigaddset(&stops, SIGTERM);
    sigaddset(&stops, SIGTTOU);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &stops);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    int failure = posix_spawnp(id, arguments[0], &actions, &attributes, arguments, environ);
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
    signal(SIGCHLD, SIG_DFL); /* were it ignored, the exit status would be lost */
    FILE *input = fdopen(ends[1], "wb");
    pid_t id = 0;
    int failure = input ? child_spawn(&id, arguments, ends[0], fileno(output)) : errno;
    close(ends[0]);
    if (!input)
        close(ends[1]);
    else if (failure)
        fclose(input);
    else
        *process = (Process){input, arguments[0], id};
    return failure;
}

bool process_finish(Process *process, Error *error) {
    fclose(process->input);
    process->input = NULL;
    int status;
    while (waitpid((pid_t)process->id, &status, 0) < 0)
        if (errno != EINTR)
            return error_set(error, "cannot wait for %s: %s", process->name, strerror(errno));
    if (WIFSIGNALED(status))
        return error_set(error, "%s failed: it was ended by signal %d", process->name,
                         WTERMSIG(status));
    return WEXITSTATUS(status) == 0 ||
           error_set(error, "%s failed with status %d", process->name, WEXITSTATUS(status));
}

void process_kill(Process *process) {
    if (!process->input)
        return;
    kill((pid_t)process->id, SIGKILL);
    process_finish(process, &(Error){0});
}
