/* Dates, internet addresses, device numbers and terminal settings; and the layouts of the structs
 * that the models fill. */
#include "compare.h"
#include "posix.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/sysinfo.h>
#include <pthread.h>
#include <semaphore.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <sys/sysinfo.h>
#include <sys/sysmacros.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static void expect_same_date(const struct tm *ours, const struct tm *theirs)
{
    expect_equal(memcmp(ours, theirs, 9 * sizeof(int)), 0, "the fields of the date");
    expect_equal(ours->tm_gmtoff, theirs->tm_gmtoff, "the offset");
}

/* A stand-in character is a question mark here. */
static void compare_printed_date(const struct tm *date)
{
    static const char *const pieces[] = {"%Y", "%m", "%d", "%e", "%H", "%M", "%S", "%j", "%F", "%T",
                                         "%R", "%D", "%c", "%a", "%b", "%y", "%%", "%w", "-",  " "};
    char format[16] = "", ours[100], theirs[100];
    for (unsigned count = below(4); count > 0; count--)
        strcat(format, PICK(pieces));
    size_t size = below(2) ? below(16) : sizeof ours;
    DESCRIBE("\"%s\" in %zu bytes", format, size);
    memset(ours, '#', sizeof ours);
    memset(theirs, '#', sizeof theirs);
    size_t length = strftime(theirs, size, format, date);
    expect_equal((long)MODEL(strftime)(ours, size, format, date), (long)length, "strftime");
    for (size_t i = 0; length > 0 && i <= length; i++)
        expect_equal(ours[i] == '?' ? theirs[i] : ours[i], theirs[i], "a character of the date");
    if (length > 0 || !memchr(ours, '?', sizeof ours))
        expect_equal(!memchr(ours, 0, sizeof ours), !memchr(theirs, 0, sizeof theirs),
                     "the terminator");
}

void compare_dates(void)
{
    struct tm ours, theirs;
    time_t seconds = (time_t)random_bits() >> (6 + below(32));
    DESCRIBE("%ld", seconds);
    int fails = !gmtime_r(&seconds, &theirs);
    expect_equal(!MODEL(gmtime_r)(&seconds, &ours), fails, "gmtime_r");
    if (!fails)
        expect_same_date(&ours, &theirs);
    ours = theirs = (struct tm){.tm_sec = (int)below(200) - 100,
                                .tm_min = (int)below(60),
                                .tm_hour = (int)below(100) - 30,
                                .tm_mday = (int)below(100) - 30,
                                .tm_mon = (int)below(60) - 20,
                                .tm_year = (int)below(1000) - 500};
    expect_equal(MODEL(timegm)(&ours), timegm(&theirs), "timegm");
    expect_same_date(&ours, &theirs);
    expect_equal((long)strlen(MODEL(asctime)(&ours)), (long)strlen(asctime(&ours)), "asctime");
    compare_printed_date(&theirs);
}

static void compare_terminal_settings(void)
{
    struct termios ours, theirs;
    speed_t speed = below(2) ? below(20) : B57600 + below(4);
    for (size_t i = 0; i < sizeof ours; i++)
        ((char *)&ours)[i] = (char)below(256);
    memcpy(&theirs, &ours, sizeof ours);
    SAME(cfgetispeed, &ours);
    SAME(cfgetospeed, &ours);
    MODEL(cfmakeraw)(&ours);
    cfmakeraw(&theirs);
    expect_equal(MODEL(cfsetospeed)(&ours, speed), cfsetospeed(&theirs, speed), "cfsetospeed");
    expect_equal(MODEL(cfsetispeed)(&ours, speed), cfsetispeed(&theirs, speed), "cfsetispeed");
    expect_equal(memcmp((char *)&ours, (char *)&theirs, sizeof ours), 0, "the settings");
}

void compare_addresses(void)
{
    struct in_addr address = {(unsigned)random_bits() & (unsigned)random_bits()}, ours = {0},
                   theirs = {0};
    char text[24], other[24];
    DESCRIBE("%s", strcpy(text, inet_ntoa(address)));
    expect_equal(strcmp(MODEL(inet_ntoa)(address), text), 0, "inet_ntoa");
    socklen_t size = below(18);
    SAME(inet_ntop, AF_INET, &address, other, size);
    SAME(inet_addr, text);
    SAME(htonl, address.s_addr);
    text[below(strlen(text))] = PICK("0129.x");
    DESCRIBE("%s", text);
    expect_equal(MODEL(inet_pton)(AF_INET, text, &ours), inet_pton(AF_INET, text, &theirs),
                 "inet_pton");
    expect_equal(ours.s_addr, theirs.s_addr, "the address");
    dev_t device = random_bits();
    SAME(gnu_dev_major, device);
    SAME(gnu_dev_minor, device);
    SAME(gnu_dev_makedev, (unsigned)(device >> 32), (unsigned)device);
    compare_terminal_settings();
}

/* The call fills `object`, and the end of what it changed must be the end of glibc's type. */
#define FILLS(type, name, ...)                                                                     \
    do {                                                                                           \
        _Alignas(16) char bytes[512];                                                              \
        type *object = memset(bytes, 0xee, sizeof bytes);                                          \
        size_t size = sizeof bytes;                                                                \
        MODEL(name)(__VA_ARGS__);                                                                  \
        while (size > 0 && bytes[size - 1] == (char)0xee)                                          \
            size--;                                                                                \
        expect_equal((long)size, sizeof(type), "the size of " #type);                              \
    } while (0)

static void compare_sizes(void)
{
    FILLS(struct statx, statx, 0, "name", 0, 0, object);
    FILLS(struct statvfs, statvfs, "name", object);
    FILLS(struct statfs, fstatfs, 0, object);
    FILLS(struct rusage, getrusage, RUSAGE_SELF, object);
    FILLS(struct rlimit, getrlimit, RLIMIT_NOFILE, object);
    FILLS(struct utsname, uname, object);
    FILLS(struct sysinfo, sysinfo, object);
    FILLS(struct tms, times, object);
    FILLS(struct flock, fcntl, 0, F_GETLK, object);
    FILLS(struct winsize, ioctl, 0, TIOCGWINSZ, object);
    FILLS(int, ioctl, 0, FIONREAD, object);
    FILLS(siginfo_t, waitid, P_ALL, 0, object, WEXITED);
    FILLS(pthread_mutex_t, pthread_mutex_init, object, NULL);
    FILLS(pthread_rwlock_t, pthread_rwlock_init, object, NULL);
    FILLS(pthread_cond_t, pthread_cond_init, object, NULL);
    FILLS(pthread_attr_t, pthread_attr_init, object);
    FILLS(pthread_mutexattr_t, pthread_mutexattr_init, object);
    FILLS(pthread_rwlockattr_t, pthread_rwlockattr_init, object);
    FILLS(sem_t, sem_init, object, 0, 0);
    FILLS(posix_spawnattr_t, posix_spawnattr_init, object);
    FILLS(posix_spawn_file_actions_t, posix_spawn_file_actions_init, object);
}

void compare_structs(void)
{
    static const int fixed[] = {_SC_CLK_TCK,      _SC_PAGESIZE,         _SC_LINE_MAX,
                                _SC_IOV_MAX,      _SC_GETPW_R_SIZE_MAX, _SC_GETGR_R_SIZE_MAX,
                                _SC_TTY_NAME_MAX, _SC_LOGIN_NAME_MAX,   _SC_HOST_NAME_MAX};
    char ours[32], theirs[32];
    int name = PICK(fixed);
    DESCRIBE("%d", name);
    SAME(sysconf, name);
    expect_equal((long)MODEL(confstr)(_CS_PATH, ours, sizeof ours),
                 (long)confstr(_CS_PATH, theirs, sizeof theirs), "confstr");
    expect_equal(strcmp(ours, theirs), 0, "the search path");
    if (below(100) == 0)
        compare_sizes();
}
