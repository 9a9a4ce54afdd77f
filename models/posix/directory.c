/* Reading directories. A directory holds any number of entries with any names. The entry that
 * readdir returns lies in the directory's block, so the next call overwrites it and closedir frees
 * it. */
#include "posix.h"

void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *));

/* An entry starts with two numbers, which have 64 bits in a struct dirent64. */
enum { SMALL = sizeof(long), LARGE = sizeof(long long), ENTRY_SIZE = 280 };
#define NAME_OFFSET(number_size) (2 * (number_size) + 3)

typedef struct directory {
    int descriptor;
    _Alignas(8) char entry[ENTRY_SIZE];
} directory;

static directory *open_on(int descriptor)
{
    directory *opened = malloc(sizeof *opened);
    if (opened)
        opened->descriptor = descriptor;
    return opened;
}

directory *opendir(const char *path)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    if (FAILS("opendir"))
        return NULL;
    memprove_assume(length > 0);
    memprove_assume(length <= LONGEST_PATH);
    return open_on(__memprove_new_descriptor(FROM_WORLD));
}

directory *fdopendir(int descriptor)
{
    memprove_check_initialised(descriptor);
    return FAILS("fdopendir") ? NULL : open_on(descriptor);
}

int closedir(directory *opened)
{
    if (!opened)
        return __memprove_refuse(EINVAL);
    __memprove_note_close(opened->descriptor);
    free(opened);
    return OUTCOME("closedir");
}

int dirfd(const directory *opened)
{
    return opened->descriptor;
}

void rewinddir(directory *opened)
{
    memprove_check_write(opened, sizeof *opened);
}

ALSO_NAMED(rewinddir, seekdir);

long telldir(const directory *opened)
{
    memprove_check_read(opened, sizeof *opened);
    return (long)memprove_guess(LONG_BITS - 1);
}

/* A multiple of the numbers' size. */
static size_t record_size(size_t name_length, size_t number_size)
{
    size_t least = NAME_OFFSET(number_size) + name_length + 1;
    if (memprove_is_proof())
        return __memprove_approximate_between(least, ENTRY_SIZE);
    return (least + number_size - 1) & -number_size;
}

/* 0 stands for a type that the file system does not tell. */
static unsigned char any_type(void)
{
    size_t type = INPUT_BETWEEN("type of the entry", 0, TYPE_SOCKET);
    memprove_assume(type != 3);
    memprove_assume(type != 5);
    memprove_assume(type != 7);
    memprove_assume(type != 9);
    memprove_assume(type != 11);
    return (unsigned char)type;
}

static void *fill_entry(char *entry, size_t name_length, size_t number_size)
{
    __memprove_guess_longs(entry, 2 * number_size / sizeof(long));
    *(unsigned short *)(entry + 2 * number_size) = record_size(name_length, number_size);
    entry[2 * number_size + 2] = (char)any_type();
    __memprove_put_any_text(entry + NAME_OFFSET(number_size), name_length);
    return entry;
}

static size_t any_name_length(void)
{
    return INPUT_BETWEEN("length of the name", 1, LONGEST_NAME);
}

static void *next_entry(directory *opened, size_t number_size)
{
    memprove_check_write(opened, sizeof *opened);
    if (memprove_input("the directory ends", 1, 0)) {
        OUTCOME("readdir");
        return NULL;
    }
    memprove_fill_approximate(opened->entry, ENTRY_SIZE, NARROW, 0);
    return fill_entry(opened->entry, any_name_length(), number_size);
}

static int copy_next_entry(directory *opened, char *entry, void **result, size_t number_size)
{
    memprove_check_write(opened, sizeof *opened);
    *result = NULL;
    if (memprove_input("the directory ends", 1, 0))
        return (int)GUESSED_IN(0, LAST_ERRNO);
    *result = fill_entry(entry, any_name_length(), number_size);
    return 0;
}

typedef int entry_filter(const void *entry);
typedef int entry_order(const void *first, const void *second);

static char *new_entry(size_t number_size)
{
    size_t length = any_name_length();
    size_t size = record_size(length, number_size);
    char *entry = memprove_allocate(size, 16, 0);
    memprove_fill_approximate(entry, size, NARROW, 0);
    fill_entry(entry, length, number_size);
    *(unsigned short *)(entry + 2 * number_size) = (unsigned short)size;
    return entry;
}

/* Each entry is a block of just its record's size. Without entries the vector is NULL. */
static int scan(const char *path, void ***result, entry_filter *accepts, entry_order *compare,
                size_t number_size)
{
    enum { MOST_ENTRIES = 1 << 28 };
    CHECK_STRING(path);
    if (FAILS("scandir"))
        return -1;
    size_t total = INPUT_BETWEEN("number of entries", 0, MOST_ENTRIES), count = 0;
    void **entries = memprove_allocate(total * sizeof *entries, 16, 0);
    for (size_t i = 0; i < total; i++) {
        char *entry = new_entry(number_size);
        if (!accepts || accepts(entry))
            entries[count++] = entry;
        else
            memprove_free(entry);
    }
    if (count == 0) {
        memprove_free(entries);
        entries = NULL;
    } else if (compare) {
        qsort(entries, count, sizeof *entries, compare);
    }
    *result = entries;
    return (int)count;
}

int strverscmp(const char *first, const char *second);

#define DIRECTORY_FUNCTIONS(suffix, size)                                                          \
    void *readdir##suffix(directory *opened)                                                       \
    {                                                                                              \
        return next_entry(opened, size);                                                           \
    }                                                                                              \
    int readdir##suffix##_r(directory *opened, char *entry, void **result)                         \
    {                                                                                              \
        return copy_next_entry(opened, entry, result, size);                                       \
    }                                                                                              \
    int scandir##suffix(const char *path, void ***result, entry_filter *accepts,                   \
                        entry_order *compare)                                                      \
    {                                                                                              \
        return scan(path, result, accepts, compare, size);                                         \
    }                                                                                              \
    int scandirat##suffix(int at NOT_USED, const char *path, void ***result,                       \
                          entry_filter *accepts, entry_order *compare)                             \
    {                                                                                              \
        return scan(path, result, accepts, compare, size);                                         \
    }                                                                                              \
    int alphasort##suffix(char *const *first, char *const *second)                                 \
    {                                                                                              \
        return strcmp(*first + NAME_OFFSET(size), *second + NAME_OFFSET(size));                    \
    }                                                                                              \
    int versionsort##suffix(char *const *first, char *const *second)                               \
    {                                                                                              \
        return strverscmp(*first + NAME_OFFSET(size), *second + NAME_OFFSET(size));                \
    }

DIRECTORY_FUNCTIONS(, SMALL)
DIRECTORY_FUNCTIONS(64, LARGE)
