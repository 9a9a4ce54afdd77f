/* An entry has a name of up to 255 characters that fits its record, and dies with its directory. */
#include <dirent.h>
#include <string.h>

int main(void)
{
#ifdef SHORT
    char name[255];
#else
    char name[256];
#endif
    char types[DT_SOCK + 1];
    struct dirent *entry, *last = NULL, copy;
    DIR *directory = opendir(".");
    if (!directory)
        return 1;
    while ((entry = readdir(directory))) {
        strcpy(name, entry->d_name); /* expect(SHORT): out-of-bounds */
        memcpy(&copy, entry, entry->d_reclen);
        types[entry->d_type] = 1;
        last = entry;
    }
    closedir(directory);
#ifdef STALE
    return last && last->d_name[0]; /* expect(STALE): use-after-free */
#endif
}
