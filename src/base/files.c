/* A file is written under another name beside its place and then renamed, with the stopping signals
 * held back in between, so neither half a report nor a temporary file can remain. */
#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_FILE_MEGABYTES = 1024 };

static const char *read_open_file(int file, text *contents)
{
    struct stat status;
    if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))
        return "not a regular file";
    if (status.st_size > (off_t)LARGEST_FILE_MEGABYTES << 20)
        return "larger than the limit of 1 GB";
    char buffer[1 << 16];
    ssize_t count = 0;
    while (contents->count < status.st_size && (count = read(file, buffer, sizeof buffer)) > 0)
        text_append(contents, buffer, (size_t)count);
    return count < 0 ? strerror(errno) : NULL;
}

const char *read_file_bytes(const char *path, text *contents)
{
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return strerror(errno);
    const char *failure = read_open_file(file, contents);
    close(file);
    return failure;
}

bool has_suffix(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) &&
           strcasecmp(path + strlen(path) - strlen(suffix), suffix) == 0;
}

const char *absolute_path(const char *directory, const char *path, arena *arena)
{
    char buffer[PATH_MAX];
    if (path[0] != '/' && directory)
        path = arena_format(arena, "%s/%s", directory, path);
    if (realpath(path, buffer))
        return arena_string(arena, buffer);
    if (path[0] != '/' && getcwd(buffer, sizeof buffer))
        return arena_format(arena, "%s/%s", buffer, path);
    return arena_string(arena, path);
}

bool write_fully(int file, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t written = write(file, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += (size_t)MAX(written, 0);
    }
    return true;
}

void block_stopping_signals(sigset_t *blocked, sigset_t *old_mask)
{
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigemptyset(blocked);
    for (size_t i = 0; i < COUNT_OF(stopping); i++) {
        struct sigaction action;
        if (sigaction(stopping[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(blocked, stopping[i]);
    }
    sigprocmask(SIG_BLOCK, blocked, old_mask);
}

static const char *write_in_place(const char *path, const text *contents)
{
    int file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (file < 0)
        return strerror(errno);
    bool is_written = write_fully(file, contents->items, contents->count);
    const char *failure = is_written ? NULL : strerror(errno);
    close(file);
    return failure;
}

static const char *replace_file(const char *path, mode_t mode, const text *contents, arena *arena)
{
    char *draft = arena_format(arena, "%s/.memprove-XXXXXX", dirname(arena_string(arena, path)));
    int file = mkostemp(draft, O_CLOEXEC);
    if (file < 0)
        return strerror(errno);
    bool is_saved = write_fully(file, contents->items, contents->count) &&
                    fchmod(file, mode) == 0 && fsync(file) == 0 && rename(draft, path) == 0;
    const char *failure = is_saved ? NULL : strerror(errno);
    close(file);
    if (!is_saved)
        unlink(draft);
    return failure;
}

const char *save_file(const char *path, const text *contents)
{
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && (!S_ISREG(status.st_mode) || strcmp(path, "/dev/stdout") == 0))
        return write_in_place(path, contents);
    mode_t mask = umask(0);
    umask(mask);
    sigset_t blocked, old_mask;
    block_stopping_signals(&blocked, &old_mask);
    arena arena = {0};
    const char *failure =
        replace_file(absolute_path(NULL, path, &arena),
                     exists ? status.st_mode & 0777 : 0666 & ~mask, contents, &arena);
    arena_free(&arena);
    sigprocmask(SIG_SETMASK, &old_mask, NULL);
    return failure;
}

const char *check_can_save(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? strerror(EISDIR) : NULL;
    char *copy = duplicate(path, strlen(path) + 1);
    const char *failure = access(dirname(copy), W_OK | X_OK) == 0 ? NULL : strerror(errno);
    free(copy);
    return failure;
}

const char *make_folder(const char *path)
{
    char *copy = duplicate(path, strlen(path) + 1);
    for (char *slash = strchr(copy + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(copy, 0777);
        *slash = '/';
    }
    free(copy);
    struct stat status;
    if ((mkdir(path, 0777) != 0 && errno != EEXIST) || stat(path, &status) != 0)
        return strerror(errno);
    return S_ISDIR(status.st_mode) ? NULL : strerror(ENOTDIR);
}
