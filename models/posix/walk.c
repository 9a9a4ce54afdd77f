/* Walking a tree of files: ftw, nftw and fts. A walk meets its root, and any number of files at any
 * depth below it. Which file follows which is not modelled, so any may have any kind. */
#include "posix.h"

char *strrchr(const char *string, int character);

enum { DEEPEST = 1 << 14 };

typedef struct position {
    int name_offset, level;
} position;

/* What a walk knows of its root: the length without slashes at the end, and where the name starts.
 */
static position measure_root(const char *root, size_t *length)
{
    *length = __memprove_length(root, SIZE_MAX, NARROW);
    memprove_assume(*length > 0);
    memprove_assume(*length <= LONGEST_PATH);
    if (memprove_is_proof() || root[*length - 1] == '/') {
        memprove_doubt("the root of a walk ends in a slash");
        *length = __memprove_approximate_between(1, *length);
        return (position){(int)__memprove_approximate_between(0, *length), 0};
    }
    if (!__memprove_is_known_text(root))
        return (position){(int)GUESSED_IN(0, *length - 1), 0};
    const char *slash = strrchr(root, '/');
    return (position){slash ? (int)(slash + 1 - root) : 0, 0};
}

/* A path this many names below the root, in a new block. Below "/", no slash is added. */
static char *path_below(const char *root, size_t root_length, position *at)
{
    size_t level = (size_t)at->level, length = root_length;
    if (level > 0) {
        size_t least = root_length + 2 * level - 1 - (size_t)memprove_is_proof();
        at->name_offset = (int)INPUT_BETWEEN("length of the directory's path", least,
                                             root_length + 1 + (level - 1) * (LONGEST_NAME + 1));
        length = (size_t)at->name_offset + INPUT_BETWEEN("length of the name", 1, LONGEST_NAME);
    }
    char *path = __memprove_put_any_text(memprove_allocate(length + 1, 16, 0), length);
    if (!memprove_is_proof()) {
        memprove_copy(path, root, root_length);
        if (level > 0)
            path[root_length] = path[at->name_offset - 1] = '/';
    }
    return path;
}

typedef int file_action(const char *path, const void *status, int kind, position *at);

enum { IS_PHYSICAL = 1, GOES_DEEP_FIRST = 8, OBEYS_RESULTS = 16 };

/* nftw's kinds. ftw has the first four. */
enum { A_FILE, A_DIRECTORY, UNREADABLE, NO_STATUS, A_LINK, DIRECTORY_AFTER, DANGLING_LINK };

typedef struct walker {
    const char *root;
    size_t root_length;
    file_action *act;
    int (*act_simply)(const char *path, const void *status, int kind);
    int flags, is_large;
} walker;

static int any_kind(const walker *w, void *status)
{
    int kind = (int)INPUT_BETWEEN("kind of the file", A_FILE, w->act ? A_LINK : NO_STATUS);
    if (kind == NO_STATUS)
        return kind;
    unsigned type = kind == A_FILE ? 0 : kind == A_LINK ? TYPE_LINK : TYPE_DIRECTORY;
    __memprove_describe_file(status, w->is_large, type, FROM_WORLD);
    if (kind == A_LINK && !(w->flags & IS_PHYSICAL))
        return DANGLING_LINK;
    return kind == A_DIRECTORY && (w->flags & GOES_DEEP_FIRST) ? DIRECTORY_AFTER : kind;
}

/* The path lies in a buffer that the next file overwrites or moves. */
static int visit(const walker *w, position at)
{
    enum { SKIPS_SUBTREE = 2, SKIPS_SIBLINGS };
    long status[LONG_BITS == 64 ? 18 : 24];
    char *path = path_below(w->root, w->root_length, &at);
    int kind = any_kind(w, status);
    int result = w->act ? w->act(path, status, kind, &at) : w->act_simply(path, status, kind);
    memprove_free(path);
    return (w->flags & OBEYS_RESULTS) && IN_RANGE(result, SKIPS_SUBTREE, SKIPS_SIBLINGS) ? 0
                                                                                         : result;
}

static int walk_tree(walker w)
{
    CHECK_STRING(w.root);
    if (FAILS("the walk"))
        return -1;
    position root = measure_root(w.root, &w.root_length);
    int is_deep_first = w.flags & GOES_DEEP_FIRST, result = is_deep_first ? 0 : visit(&w, root);
    for (size_t level = 0; result == 0 && memprove_input("there is another file", 1, 0);) {
        level = INPUT_BETWEEN("level", 1, is_deep_first ? DEEPEST : level + 1);
        memprove_assume(level <= DEEPEST);
        result = visit(&w, (position){0, (int)level});
    }
    if (result == 0 && FAILS("the walk"))
        return -1;
    return result == 0 && is_deep_first ? visit(&w, root) : result;
}

#define WALKS(suffix, is_large)                                                                    \
    int ftw##suffix(const char *root, int (*act)(const char *, const void *, int))                 \
    {                                                                                              \
        return walk_tree((walker){root, 0, NULL, act, 0, is_large});                               \
    }                                                                                              \
    int nftw##suffix(const char *root, file_action *act, int descriptors NOT_USED, int flags)      \
    {                                                                                              \
        return walk_tree((walker){root, 0, act, NULL, flags, is_large});                           \
    }

WALKS(, 0)
WALKS(64, 1)

/* glibc's FTSENT without large files. The name goes on past the struct. */
typedef struct file_entry {
    struct file_entry *cycle, *parent, *link;
    long number;
    void *pointer;
    char *access_path, *path;
    int error, descriptor;
    unsigned short path_length, name_length;
    unsigned long inode;
    unsigned long long device;
    unsigned long links;
    short level;
    unsigned short kind, flags, instruction;
    void *status;
    char name[];
} file_entry;

typedef int entry_order(file_entry *const *first, file_entry *const *second);

/* Only the latest entry is alive. */
typedef struct traversal {
    file_entry *latest;
    int stays_in_place;
} traversal;

enum { DIRECTORY_BEFORE = 1, LAST_KIND = 14, IS_LOGICAL = 2, CHANGES_NO_DIRECTORY = 4 };

traversal *fts_open(char *const *roots, int options, entry_order *compare)
{
    __memprove_check_strings(roots);
    memprove_check_initialised(options);
    if (compare)
        memprove_unsupported("fts_open is given a comparison, whose calls are not modelled");
    traversal *t = FAILS("fts_open") ? NULL : malloc(sizeof *t);
    if (t)
        *t = (traversal){NULL, options & (IS_LOGICAL | CHANGES_NO_DIRECTORY)};
    return t;
}

/* A directory's entry really lives until it comes back, and keeps what the program stored in it. */
static void release_entry(traversal *t)
{
    file_entry *entry = t->latest;
    if (!entry)
        return;
    t->latest = NULL;
    memprove_escape(entry->pointer);
    if (!memprove_is_proof() && !IS_KNOWN_TO(entry->kind != DIRECTORY_BEFORE) &&
        !DOUBTFULLY("a directory's entry may outlive the next call")) {
        memprove_escape(entry);
        return;
    }
    memprove_free(entry->path);
    memprove_free(entry->status);
    memprove_free(entry);
}

static file_entry *new_file_entry(const traversal *t)
{
    size_t name_length = INPUT_BETWEEN("length of the name", 1, LONGEST_NAME);
    if (DOUBTFULLY("the name of a root may be empty, or a whole path"))
        name_length = __memprove_approximate_between(0, 65535);
    size_t length = INPUT_BETWEEN("length of the path", name_length, 65535);
    file_entry *entry = memprove_allocate(sizeof *entry + name_length + 1, 16, 0);
    memprove_fill_approximate(entry, sizeof *entry, NARROW, 0);
    __memprove_put_any_text(entry->name, name_length);
    entry->path = __memprove_put_some_text(memprove_allocate(length + 1, 16, 0), length);
    entry->access_path = t->stays_in_place || DOUBTFULLY("the walk cannot enter a directory")
                             ? entry->path
                             : entry->name;
    entry->path_length = (unsigned short)length;
    entry->name_length = (unsigned short)name_length;
    entry->error = (int)GUESSED_IN(0, LAST_ERRNO);
    entry->level = (short)memprove_guess(15);
    entry->kind = (unsigned short)GUESSED_IN(DIRECTORY_BEFORE, LAST_KIND);
    entry->status = memprove_allocate(LARGEST_STATUS, 16, 0);
    __memprove_describe_file(entry->status, 0, (unsigned)GUESSED_IN(1, TYPE_SOCKET), FROM_WORLD);
    return entry;
}

file_entry *fts_read(traversal *t)
{
    release_entry(t);
    if (!memprove_input("the walk ends", 1, 0))
        return t->latest = new_file_entry(t);
    errno = (int)GUESSED_IN(0, LAST_ERRNO);
    return NULL;
}

int fts_set(traversal *t NOT_USED, file_entry *entry, int instruction)
{
    if (!IN_RANGE(instruction, 0, 4))
        return 2 + __memprove_refuse(EINVAL);
    entry->instruction = (unsigned short)instruction;
    return 0;
}

int fts_close(traversal *t)
{
    release_entry(t);
    free(t);
    return OUTCOME("fts_close");
}

#if __SIZEOF_LONG__ == 8
ALSO_NAMED(fts_open, fts64_open);
ALSO_NAMED(fts_read, fts64_read);
ALSO_NAMED(fts_set, fts64_set);
ALSO_NAMED(fts_close, fts64_close);
#endif
