/* The end of a child's standard error tells that it is done, so one poll serves for both reading
 * its messages and waiting with a deadline. */
#include "front/llvm/process.h"

#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CHUNK_SIZE = 1 << 16, MOST_MESSAGE_BYTES = 1 << 16, LONGEST_POLL_MILLISECONDS = 60000 };

int memory_file(const char *bytes, size_t size)
{
    int descriptor = memfd_create("memprove", 0);
    for (size_t done = 0; descriptor >= 0 && done < size;) {
        ssize_t count = pwrite(descriptor, bytes + done, size - done, (off_t)done);
        if (count <= 0) {
            close(descriptor);
            return -1;
        }
        done += (size_t)count;
    }
    return descriptor;
}

static ssize_t read_chunk(int descriptor, text *contents)
{
    char chunk[CHUNK_SIZE];
    ssize_t count;
    do
        count = read(descriptor, chunk, sizeof chunk);
    while (count < 0 && errno == EINTR);
    if (count > 0 && contents)
        text_append(contents, chunk, (size_t)count);
    return count;
}

bool read_descriptor(int descriptor, text *contents)
{
    for (;;) {
        ssize_t count = read_chunk(descriptor, contents);
        if (count <= 0)
            return count == 0;
        if (contents->count > INT32_MAX / 2) {
            errno = EFBIG;
            return false;
        }
    }
}

bool child_start(child *child, int (*work)(const void *context), const void *context)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    int output = memfd_create("output", MFD_CLOEXEC);
    pid_t parent = getpid();
    pid_t id = output < 0 ? -1 : fork();
    if (id == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent || dup2(output, STDOUT_FILENO) < 0 ||
            dup2(ends[1], STDERR_FILENO) < 0)
            _exit(EXIT_FAILURE);
        _exit(work(context));
    }
    int cause = errno;
    close(ends[1]);
    if (id < 0) {
        close(ends[0]);
        if (output >= 0)
            close(output);
        errno = cause;
        return false;
    }
    *child = (struct child){id, output, ends[0]};
    return true;
}

static int reap(child *child)
{
    int status = 0;
    while (waitpid(child->id, &status, 0) < 0 && errno == EINTR)
        continue;
    close(child->output);
    close(child->messages);
    child->id = 0;
    return status;
}

void child_kill(child *child)
{
    if (!child->id)
        return;
    kill(child->id, SIGKILL);
    reap(child);
}

child_status child_finish(child *child, double deadline, text *output, text *messages)
{
    for (;;) {
        double left =
            deadline > 0 ? (deadline - clock_seconds()) * 1000 : LONGEST_POLL_MILLISECONDS;
        if (left <= 0) {
            child_kill(child);
            return CHILD_LATE;
        }
        struct pollfd waiting = {.fd = child->messages, .events = POLLIN};
        if (poll(&waiting, 1, (int)MIN(left, LONGEST_POLL_MILLISECONDS) + 1) > 0 &&
            read_chunk(child->messages, messages->count < MOST_MESSAGE_BYTES ? messages : NULL) <=
                0)
            break;
    }
    bool is_read = lseek(child->output, 0, SEEK_SET) == 0 && read_descriptor(child->output, output);
    int status = reap(child);
    if (!WIFEXITED(status))
        return CHILD_CRASHED;
    return is_read && WEXITSTATUS(status) == 0 ? CHILD_SUCCEEDED : CHILD_FAILED;
}
