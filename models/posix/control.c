/* Calls that steer an open file. What fcntl and ioctl do with their last argument depends on the
 * request, so one that is not listed here makes the verdict unknown. */
#include "posix.h"

/* clang-format off */
ON_NUMBERS(fchdir, (int descriptor), descriptor)
ON_NUMBERS(fchmod, (int descriptor, int mode), descriptor | mode)
ON_NUMBERS(fchown, (int descriptor, int user, int group), descriptor | user | group)
ON_NUMBERS(fdatasync, (int descriptor), descriptor)
ON_NUMBERS(flock, (int descriptor, int operation), descriptor | operation)
ON_NUMBERS(fsync, (int descriptor), descriptor)
ON_NUMBERS(lockf, (int descriptor, int operation), descriptor | operation)
ON_NUMBERS(syncfs, (int descriptor), descriptor)
/* clang-format on */
ALSO_NAMED(lockf, lockf64);

int ftruncate(int descriptor, long size)
{
    memprove_check_initialised(descriptor | size);
    __memprove_note_write(descriptor);
    return OUTCOME("ftruncate");
}

ALSO_NAMED(ftruncate, ftruncate64);
ALSO_NAMED(ftruncate, fallocate);
ALSO_NAMED(ftruncate, fallocate64);

int posix_fadvise(int descriptor)
{
    memprove_check_initialised(descriptor);
    return (int)GUESSED_IN(0, LAST_ERRNO);
}

ALSO_NAMED(posix_fadvise, posix_fadvise64);
ALSO_NAMED(posix_fadvise, posix_fallocate);
ALSO_NAMED(posix_fadvise, posix_fallocate64);

void sync(void)
{
}

/* clang-format off */
enum {
    F_DUPFD, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_GETLK, F_SETLK, F_SETLKW, F_SETOWN, F_GETOWN,
    F_SETSIG, F_GETSIG, F_GETLK64, F_SETLK64, F_SETLKW64,
    F_OFD_GETLK = 36, F_OFD_SETLK, F_OFD_SETLKW,
    F_SETLEASE = 1024, F_GETLEASE, F_NOTIFY,
    F_DUPFD_CLOEXEC = 1030, F_SETPIPE_SZ, F_GETPIPE_SZ, F_ADD_SEALS, F_GET_SEALS
};
/* clang-format on */

static int fill_with_guesses(void *to, size_t size)
{
    if (FAILS("the request"))
        return -1;
    if (size % sizeof(long) == 0)
        __memprove_guess_longs(to, size / sizeof(long));
    else if (size == sizeof(int))
        *(int *)to = (int)memprove_guess(31);
    else
        memprove_fill_approximate(to, size, NARROW, 0);
    return 0;
}

static int take_in(const void *from, size_t size)
{
    memprove_check_read(from, size);
    return OUTCOME("the request");
}

static int control_file(int descriptor, int request, va_list *arguments)
{
    enum { LOCK_SIZE = 4 * sizeof(long), LARGE_LOCK_SIZE = LONG_BITS == 64 ? 32 : 24 };
    switch (request) {
    case F_DUPFD:
    case F_DUPFD_CLOEXEC:
        return __memprove_copy_descriptor(descriptor, __builtin_va_arg(*arguments, int));
    case F_SETFD:
    case F_SETFL:
    case F_SETOWN:
    case F_SETSIG:
    case F_SETLEASE:
    case F_NOTIFY:
    case F_ADD_SEALS:
        return OUTCOME("fcntl");
    case F_GETFD:
    case F_GETFL:
    case F_GETSIG:
    case F_GETLEASE:
    case F_SETPIPE_SZ:
    case F_GETPIPE_SZ:
    case F_GET_SEALS:
        return FAILS("fcntl") ? -1 : (int)memprove_guess(31);
    case F_GETOWN:
        return FAILS("fcntl") ? -1 : (int)memprove_guess(32);
    case F_GETLK:
        return fill_with_guesses(__builtin_va_arg(*arguments, void *), LOCK_SIZE);
    case F_GETLK64:
    case F_OFD_GETLK:
        return fill_with_guesses(__builtin_va_arg(*arguments, void *), LARGE_LOCK_SIZE);
    case F_SETLK:
    case F_SETLKW:
        return take_in(__builtin_va_arg(*arguments, void *), LOCK_SIZE);
    case F_SETLK64:
    case F_SETLKW64:
    case F_OFD_SETLK:
    case F_OFD_SETLKW:
        return take_in(__builtin_va_arg(*arguments, void *), LARGE_LOCK_SIZE);
    default:
        memprove_unsupported("fcntl is called with a request that is not modelled");
    }
}

int fcntl(int descriptor, int request, ...)
{
    memprove_check_initialised(descriptor | request);
    FORWARD_ARGUMENTS(request, control_file(descriptor, request, &arguments));
}

ALSO_NAMED(fcntl, fcntl64);

/* clang-format off */
enum {
    TCGETS = 0x5401, TCSETS, TCSETSW, TCSETSF, TCSBRK = 0x5409, TCXONC, TCFLSH, TIOCEXCL, TIOCNXCL,
    TIOCSCTTY, TIOCGPGRP, TIOCSPGRP, TIOCOUTQ, TIOCSTI, TIOCGWINSZ, TIOCSWINSZ, TIOCMGET, TIOCMBIS,
    TIOCMBIC, TIOCMSET, FIONREAD = 0x541b, FIONBIO = 0x5421, TIOCNOTTY,
    FIONCLEX = 0x5450, FIOCLEX, FIOASYNC, BLKSSZGET = 0x1268, FICLONE = 0x40049409

};
/* clang-format on */

#define BLKGETSIZE64 (0x80001272 | sizeof(size_t) << 16)

/* A user can give a terminal any size, 0 too. */
static int get_window_size(void *to)
{
    if (FAILS("ioctl"))
        return -1;
    unsigned short *size = to;
    size[0] = (unsigned short)memprove_input("rows of the terminal", 16, 0);
    size[1] = (unsigned short)memprove_input("columns of the terminal", 16, 0);
    size[2] = (unsigned short)memprove_guess(16);
    size[3] = (unsigned short)memprove_guess(16);
    return 0;
}

static int control_device(unsigned request, va_list *arguments)
{
    enum { KERNEL_TERMIOS_SIZE = 36 };
    switch (request) {
    case TCSBRK:
    case TCXONC:
    case TCFLSH:
    case TIOCEXCL:
    case TIOCNXCL:
    case TIOCSCTTY:
    case TIOCNOTTY:
    case FIONCLEX:
    case FIOCLEX:
    case FICLONE:
        return OUTCOME("ioctl");
    case TIOCGWINSZ:
        return get_window_size(__builtin_va_arg(*arguments, void *));
    case TCGETS:
        return fill_with_guesses(__builtin_va_arg(*arguments, void *), KERNEL_TERMIOS_SIZE);
    case TIOCGPGRP:
    case TIOCOUTQ:
    case TIOCMGET:
    case FIONREAD:
    case BLKSSZGET:
        return fill_with_guesses(__builtin_va_arg(*arguments, void *), sizeof(int));
    case BLKGETSIZE64:
        return fill_with_guesses(__builtin_va_arg(*arguments, void *), sizeof(long long));
    case TCSETS:
    case TCSETSW:
    case TCSETSF:
        return take_in(__builtin_va_arg(*arguments, void *), KERNEL_TERMIOS_SIZE);
    case TIOCSWINSZ:
        return take_in(__builtin_va_arg(*arguments, void *), 4 * sizeof(short));
    case TIOCSTI:
        return take_in(__builtin_va_arg(*arguments, void *), 1);
    case TIOCSPGRP:
    case TIOCMBIS:
    case TIOCMBIC:
    case TIOCMSET:
    case FIONBIO:
    case FIOASYNC:
        return take_in(__builtin_va_arg(*arguments, void *), sizeof(int));
    default:
        memprove_unsupported("ioctl is called with a request that is not modelled");
    }
}

int ioctl(int descriptor, unsigned long request, ...)
{
    memprove_check_initialised(descriptor | request);
    FORWARD_ARGUMENTS(request, control_device((unsigned)request, &arguments));
}
