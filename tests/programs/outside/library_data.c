/* Outside code may overwrite what the library handed to the program, unless it gets it as const. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

void look(const char *text, FILE *stream);
void edit(void *data);
void edit_all(char **texts);

int main(int argc, char **argv)
{
    int *nothing = NULL;
#ifdef OPTIONS
    getopt(argc, argv, "a");
#endif
#ifdef VARIABLE
    char *text = getenv("MODE");
#else
    char *text = argv[0];
#endif
    if (!text || text[0] != 1)
        return 1;
    look(text, stdout);
#ifdef STRING
    edit(text);
    return text[0] == 1 ? 0 : *nothing; /* expect(STRING): null-deref */
#elif defined OPTIONS
    edit(text);
    return text[0] == 1 ? 0 : *nothing; /* expect(OPTIONS): null-deref */
#elif defined VARIABLE
    edit(text);
    return text[0] == 1 ? 0 : *nothing; /* expect(VARIABLE): null-deref */
#elif defined VECTOR
    edit_all(argv);
    return argv[0] ? 0 : *nothing; /* expect(VECTOR): null-deref */
#elif defined DATE
    struct tm *date = gmtime(&(time_t){0});
    date->tm_mon = 1;
    edit(date);
    return date->tm_mon == 1 ? 0 : *nothing; /* expect(DATE): null-deref */
#endif
    return text[0] == 1 ? 0 : *nothing;
}
