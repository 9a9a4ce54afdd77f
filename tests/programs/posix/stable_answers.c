/* Identities stay the same, descriptors differ, clocks go on, and success leaves errno alone. A
 * child has another number than its parent. */
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

int main(void)
{
    pid_t self = getpid();
    uid_t user = getuid();
    assert(self > 0 && self == getpid() && user == getuid());
    umask(027);
    assert(umask(0) == 027);

    struct timespec before, after;
    clock_gettime(CLOCK_MONOTONIC, &before);
    clock_gettime(CLOCK_MONOTONIC, &after);
    assert(after.tv_sec >= before.tv_sec && after.tv_nsec < 1000000000);

    errno = 0;
    if (chdir("/") == 0)
        assert(errno == 0);
    else
        assert(errno != 0);
    int first = open("a", O_RDONLY), second = open("b", O_RDONLY);
    assert(first < 0 || first != second);
#ifdef BUG
    if (fork() == 0)
        assert(self == getpid()); /* expect(BUG): assertion */
#endif
}
