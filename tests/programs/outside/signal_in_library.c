/* A handler may run in the middle of a library call, which matters if both use the same memory.
 * options: --search abstract
 * verdict(STRING): unknown
 * reason(STRING): interrupt a library call
 * verdict(PRINTED): unknown
 * verdict(POINTER): unknown
 * verdict(NESTED): unknown
 * verdict(KEPT): unknown
 * verdict(LOGGED): unknown
 * verdict(HEAP): unknown
 * reason(HEAP): allocate or free
 * condition(STREAM): use of a stream
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

static char name[4] = "a", other[4];

static void on_signal(int number)
{
    char copy[4];
    strcpy(copy, name);
#if defined PRINTED || defined NESTED || defined KEPT || defined LOGGED
    name[0] = 'b';
#elif defined HEAP
    free(malloc(1));
#elif defined STREAM
    puts(copy);
#endif
}

int main(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
#ifdef KEPT
    putenv(name);
#elif defined LOGGED
    openlog(name, 0, LOG_USER);
#endif
    signal(SIGINT, on_signal);
    strcpy(other, "abc");
    free(malloc(1));
    puts(other);
#ifdef STRING
    strcpy(name, other);
#elif defined PRINTED
    printf("%s", name);
#elif defined POINTER
    char *place = other[0] ? name : other;
    memcpy(place, "abc", sizeof other);
#elif defined NESTED
    getopt(2, (char *[]){other, name, NULL}, "a");
#elif defined KEPT
    getenv("a");
#elif defined LOGGED
    syslog(LOG_INFO, "a");
#endif
    sigprocmask(SIG_BLOCK, &set, NULL);
    strcpy(name, other);
}
