/* What a process can ask about the machine: its limits, its names and its load. An answer that
 * cannot change while the program runs is chosen once. */
#include "posix.h"

int getpagesize(void)
{
    return BYTES_IN_PAGE;
}

/* clang-format off */
enum {
    ARGUMENT_BYTES = 0, CLOCK_TICKS = 2, MOST_GROUPS, OPEN_FILES, PAGE_BYTES = 30, LINE_BYTES = 43,
    IO_PARTS = 60, GROUP_BUFFER = 69, USER_BUFFER, LOGIN_NAME, TERMINAL_NAME, PROCESSORS = 83,
    PROCESSORS_ONLINE, PHYSICAL_PAGES, HOST_NAME = 180
};
/* clang-format on */

enum { LONGEST_HOST_NAME = 64, MOST_PROCESSORS = 8192 };

static long argument_bytes, open_files, processors, processors_online;

#define ONCE(place, choice) ((place) ? (place) : ((place) = (long)(choice)))

int get_nprocs(void)
{
    return (int)ONCE(processors_online, INPUT_BETWEEN("processors", 1, MOST_PROCESSORS));
}

int get_nprocs_conf(void)
{
    return (int)ONCE(processors, GUESSED_IN((size_t)get_nprocs(), MOST_PROCESSORS));
}

int getdtablesize(void)
{
    return (int)ONCE(open_files, GUESSED_IN(1, __INT_MAX__));
}

long sysconf(int name)
{
    switch (name) {
    case ARGUMENT_BYTES:
        return ONCE(argument_bytes, GUESSED_IN(131072, LARGEST_OBJECT));
    case CLOCK_TICKS:
        return 100;
    case MOST_GROUPS:
        return 65536;
    case OPEN_FILES:
        return getdtablesize();
    case PAGE_BYTES:
        return BYTES_IN_PAGE;
    case LINE_BYTES:
        return 2048;
    case IO_PARTS:
    case GROUP_BUFFER:
    case USER_BUFFER:
        return 1024;
    case LOGIN_NAME:
        return LONGEST_NAME + 1;
    case TERMINAL_NAME:
        return 32;
    case PROCESSORS:
        return get_nprocs_conf();
    case PROCESSORS_ONLINE:
        return get_nprocs();
    case PHYSICAL_PAGES:
        return (long)GUESSED_IN(1, LARGEST_OBJECT);
    case HOST_NAME:
        return LONGEST_HOST_NAME;
    default:
        __memprove_outcome((int)memprove_approximate(1));
        return (long)memprove_approximate(LONG_BITS);
    }
}

ALSO_NAMED(sysconf, __sysconf);

long fpathconf(int descriptor, int name)
{
    enum { NAME_BYTES = 3, PATH_BYTES, PIPE_BYTES };
    memprove_check_initialised(descriptor);
    if ((name == PATH_BYTES || name == PIPE_BYTES) && descriptor >= 0)
        return LONGEST_PATH + 1;
    if (FAILS("pathconf"))
        return -1;
    return name == NAME_BYTES ? (long)GUESSED_IN(0, LARGEST_OBJECT)
                              : (long)GUESSED_IN(0, LARGEST_OBJECT) - 1;
}

long pathconf(const char *path, int name)
{
    CHECK_STRING(path);
    return path[0] ? fpathconf(0, name) : __memprove_refuse(NO_SUCH_FILE);
}

/* It returns the size that the whole value needs. Only the search path is known. */
size_t confstr(int name, char *to, size_t size)
{
    static const char path[] = "/bin:/usr/bin";
    if (name != 0 && memprove_approximate(1))
        return (size_t)__memprove_refuse(EINVAL) + 1;
    size_t length = name == 0 ? sizeof path - 1 : __memprove_approximate_between(0, LONGEST_PATH);
    if (to && size > 0) {
        __memprove_put_some_text(to, SMALLER(length, size - 1));
        if (name == 0)
            memprove_copy(to, path, SMALLER(length, size - 1));
    }
    return length + 1;
}

ALSO_NAMED(confstr, __confstr_chk);

enum { KINDS_OF_LIMITS = 16 };

#define LIMIT_FUNCTIONS(suffix, type)                                                              \
    int getrlimit##suffix(int kind, type *limits)                                                  \
    {                                                                                              \
        if ((unsigned)kind >= KINDS_OF_LIMITS)                                                     \
            return __memprove_refuse(EINVAL);                                                      \
        limits[0] = (type)memprove_guess(8 * sizeof(type));                                        \
        limits[1] = (type)memprove_guess(8 * sizeof(type));                                        \
        memprove_assume(limits[0] <= limits[1]);                                                   \
        return 0;                                                                                  \
    }                                                                                              \
    int setrlimit##suffix(int kind, const type *limits)                                            \
    {                                                                                              \
        memprove_check_initialised(kind | limits[0] | limits[1]);                                  \
        argument_bytes = open_files = 0;                                                           \
        return OUTCOME("setrlimit");                                                               \
    }                                                                                              \
    int prlimit##suffix(int whose NOT_USED, int kind, const type *wanted, type *before)            \
    {                                                                                              \
        if (FAILS("prlimit") || (wanted && setrlimit##suffix(kind, wanted)))                       \
            return -1;                                                                             \
        return before ? getrlimit##suffix(kind, before) : 0;                                       \
    }

LIMIT_FUNCTIONS(, unsigned long)
LIMIT_FUNCTIONS(64, unsigned long long)

typedef char system_name[LONGEST_HOST_NAME + 1];

static system_name host_name;
static char has_host_name;

static size_t choose_host_name(void)
{
    if (!has_host_name)
        __memprove_put_any_text(host_name,
                                INPUT_BETWEEN("length of the host name", 0, LONGEST_HOST_NAME));
    has_host_name = 1;
    return __memprove_length(host_name, SIZE_MAX, NARROW);
}

/* A name that does not fit is cut, and then has no terminator. */
int gethostname(char *to, size_t size)
{
    size_t length = choose_host_name();
    memprove_copy(to, host_name, SMALLER(length + 1, size));
    return length < size ? 0 : __memprove_refuse(NAME_TOO_LONG);
}

ALSO_NAMED(gethostname, __gethostname_chk);

int sethostname(const char *name, size_t length)
{
    if (length > LONGEST_HOST_NAME)
        return __memprove_refuse(EINVAL);
    memprove_check_read(name, length);
    if (FAILS("sethostname"))
        return -1;
    memprove_copy(host_name, name, length);
    host_name[length] = 0;
    has_host_name = 1;
    return 0;
}

static void put_system_name(char *to)
{
    __memprove_put_some_text(to, GUESSED_IN(0, LONGEST_HOST_NAME));
}

/* The system, host, release, version, machine and domain. */
int uname(system_name *names)
{
    memprove_fill(names, 0, 6 * sizeof *names, NARROW);
    memprove_copy(names[0], "Linux", sizeof "Linux");
    memprove_copy(names[1], host_name, choose_host_name());
    put_system_name(names[2]);
    put_system_name(names[3]);
    put_system_name(names[4]);
    put_system_name(names[5]);
    return 0;
}

long gethostid(void)
{
    return (int)memprove_guess(32);
}

int sysinfo(void *figures)
{
    __memprove_guess_longs(figures, LONG_BITS == 64 ? 14 : 16);
    return 0;
}

int getloadavg(double *loads, int wanted)
{
    if (FAILS("getloadavg"))
        return -1;
    int count = wanted < 0 ? 0 : SMALLER(wanted, 3);
    memprove_fill_approximate(loads, (size_t)count, sizeof *loads, 0);
    return count;
}
