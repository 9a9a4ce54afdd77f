/* The constants of Linux and glibc that more than one model needs. */
#ifndef MODELS_POSIX_NUMBERS_H
#define MODELS_POSIX_NUMBERS_H

enum { LONGEST_PATH = 4095, LONGEST_NAME = 255, BYTES_IN_PAGE = 4096, LAST_PROCESS = 1 << 22 };

/* The top four bits of a file's mode, which are also the d_type of its directory entry. */
enum { TYPE_DIRECTORY = 4, TYPE_REGULAR = 8, TYPE_LINK = 10, TYPE_SOCKET = 12 };

enum { FAMILY_IPV4 = 2, FAMILY_IPV6 = 10 };

/* Values of errno. */
enum {
    NO_SUCH_FILE = 2,
    NO_SUCH_PROCESS = 3,
    INTERRUPTED = 4,
    TRY_AGAIN = 11,
    BUSY = 16,
    NAME_TOO_LONG = 36,
    FAMILY_NOT_SUPPORTED = 97,
    TIMED_OUT = 110
};

#endif
