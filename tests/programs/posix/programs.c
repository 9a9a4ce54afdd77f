/* exec reads its vector up to a NULL, and waitpid writes a whole int. */
#include <sys/wait.h>
#include <unistd.h>

int main(void)
{
#ifdef OPEN_END
    char *words[] = {"ls", "-l"};
#else
    char *words[] = {"ls", "-l", NULL};
#endif
#ifdef NARROW
    char status;
#else
    int status;
#endif
    pid_t child = fork();
    if (child == 0) {
        execvp(words[0], words); /* expect(OPEN_END): out-of-bounds */
        execl("/bin/ls", "ls", (char *)NULL);
        _exit(127);
    }
    return child < 0 || waitpid(child, (int *)&status, 0) < 0; /* expect(NARROW): out-of-bounds */
}
