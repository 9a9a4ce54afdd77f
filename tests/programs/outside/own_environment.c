/* Look-ups and commands read the vector and the strings that the program has put in environ. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern char **environ, **__environ;

int main(void)
{
    char **inherited = environ, *own[] = {strdup("MODE=fast"), NULL};
    __environ = own;
    system("true");
    free(own[0]);
#ifdef LOOK_UP
    getenv("MODE"); // expect(LOOK_UP): use-after-free
#elif defined COMMAND
    system("true"); // expect(COMMAND): use-after-free
#elif defined PROGRAM
    execl("/", "/", NULL); // expect(PROGRAM): use-after-free
#endif
    execve("/", NULL, NULL);
    environ = inherited;
    return getenv("HOME") != NULL;
}
