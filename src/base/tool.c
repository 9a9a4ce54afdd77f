/* The input is a file in memory, so only one pipe is served and nothing can deadlock. */
#include "base/tool.h"

#include "base/files.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static int open_input(const char *path, const text *input)
{
    if (path)
        return open(path, O_RDONLY);
    int file = memfd_create("input", 0);
    bool is_ready =
        file >= 0 && write_fully(file, input->items, input->count) && lseek(file, 0, SEEK_SET) == 0;
    return is_ready ? file : -1;
}

__attribute__((noreturn)) static void become_tool(const char *const *command, int input, int output,
                                                  unsigned seconds)
{
    int nowhere = open("/dev/null", O_WRONLY);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    alarm(seconds);
    if (input >= 0 && nowhere >= 0 && dup2(input, STDIN_FILENO) >= 0 &&
        dup2(output, STDOUT_FILENO) >= 0 && dup2(nowhere, STDERR_FILENO) >= 0)
        execvp(command[0], (char *const *)command);
    _exit(EXIT_FAILURE);
}

bool run_tool(const char *const *command, const char *input_path, const text *input, text *output,
              unsigned seconds)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    pid_t process = fork();
    if (process == 0)
        become_tool(command, open_input(input_path, input), ends[1], seconds);
    close(ends[1]);
    char buffer[1 << 16];
    for (ssize_t count; (count = read(ends[0], buffer, sizeof buffer)) > 0;)
        text_append(output, buffer, (size_t)count);
    close(ends[0]);
    int status;
    return process > 0 && waitpid(process, &status, 0) == process && status == 0;
}
