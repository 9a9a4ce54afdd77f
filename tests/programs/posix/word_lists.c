/* scandir and glob hand out blocks, which the program must release. */
#include <dirent.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>

static size_t measure_directory(void)
{
    struct dirent **entries;
    size_t total = 0;
    int count = scandir(".", &entries, NULL, NULL);
    if (count < 0)
        return 0;
    for (int i = 0; i < count; i++) {
        total += strlen(entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
#ifdef FREED
    if (count > 0)
        total += entries[0]->d_type; /* expect(FREED): use-after-free */
#endif
    return total;
}

int main(void)
{
    glob_t found;
    if (glob("*.txt", 0, NULL, &found) != 0)
        return (int)measure_directory();
    const char *path = found.gl_pathv[0];
    char last = path[strlen(path) - 4];
    globfree(&found);
#ifdef STALE
    last = path[0]; /* expect(STALE): use-after-free */
#endif
    return last;
}
