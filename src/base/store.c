/* A value is one file, which is written under another name and then renamed. It ends with a digest
 * of its name and its contents, so it needs no fsync. Its time of change is that of its last use.
 *
 * Listing the folder would cost a quick run too much. So each writer appends a byte to the tally
 * for each page that it adds, and the folder is only listed once the tally says that it is full. */
#include "base/store.h"

#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096, DIGITS = 2 * DIGEST_BYTES, PERCENT_AFTER_TRIMMING = 80 };

typedef struct stored_file {
    const char *path;
    struct timespec used;
    uint64_t pages;
} stored_file;

typedef VEC(stored_file) file_list;

/* The program itself comes first, and the linker has put a hash of all its contents into a note. */
static int note_build_id(struct dl_phdr_info *program, size_t size, void *notes)
{
    (void)size;
    for (const ElfW(Phdr) *part = program->dlpi_phdr;
         part < program->dlpi_phdr + program->dlpi_phnum; part++) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives the address as a number
        const ElfW(Nhdr) *note = (const void *)(program->dlpi_addr + part->p_vaddr);
        const char *end = part->p_type == PT_NOTE ? (const char *)note + part->p_memsz : NULL;
        while (end && (const char *)(note + 1) <= end) {
            const char *contents = (const char *)(note + 1) + ((note->n_namesz + 3) & ~3U);
            if (note->n_type == NT_GNU_BUILD_ID)
                note_block(notes, contents, note->n_descsz);
            note = (const void *)(contents + ((note->n_descsz + 3) & ~3U));
        }
    }
    return 1;
}

const char *store_open(store *store, const char *folder, uint64_t limit, arena *arena)
{
    text notes = {0};
    dl_iterate_phdr(note_build_id, &notes);
    if (!notes.count)
        return "this memprove was linked without a build ID";
    store->build = digest_of_notes(&notes);
    store->folder = absolute_path(NULL, arena_format(arena, "%s/values", folder), arena);
    store->limit = limit;
    if (access(store->folder, X_OK) == 0)
        return NULL;
    const char *failure = make_folder(folder);
    /* It holds the user's code. */
    if (!failure && mkdir(store->folder, 0700) != 0 && errno != EEXIST)
        failure = strerror(errno);
    return failure ? failure : make_folder(store->folder);
}

bool store_is_writable(const store *store)
{
    return access(store->folder, W_OK) == 0;
}

static digest name_of(const store *store, digest key)
{
    text notes = {0};
    text_format(&notes, "%s%s", store->build.digits, key.digits);
    return digest_of_notes(&notes);
}

static digest seal_of(digest name, const char *bytes, size_t count)
{
    text notes = {0};
    text_format(&notes, "%s%s", name.digits, digest_of(bytes, count).digits);
    return digest_of_notes(&notes);
}

bool store_get(const store *store, digest key, text *value)
{
    digest name = name_of(store, key);
    text path = {0};
    text_format(&path, "%s/%s", store->folder, name.digits);
    bool is_sound = !read_file_bytes(path.items, value) && value->count >= DIGITS &&
                    memcmp(seal_of(name, value->items, value->count - DIGITS).digits,
                           value->items + value->count - DIGITS, DIGITS) == 0;
    if (is_sound) {
        value->count -= DIGITS;
        value->items[value->count] = '\0';
        utimensat(AT_FDCWD, path.items, NULL, 0);
    } else {
        vec_free(value);
    }
    vec_free(&path);
    return is_sound;
}

static uint64_t pages_of(uint64_t bytes)
{
    return bytes / PAGE_BYTES + 1;
}

static int open_tally(const store *store, int flags)
{
    text path = {0};
    text_format(&path, "%s/tally", store->folder);
    int tally = open(path.items, O_WRONLY | O_APPEND | O_NONBLOCK | O_CLOEXEC | flags, 0666);
    vec_free(&path);
    return tally;
}

/* Without a tally the next trimming counts afresh. */
static void add_to_tally(const store *store, uint64_t pages)
{
    int tally = open_tally(store, 0);
    if (tally < 0)
        return;
    char *marks = allocate_zeroed(pages, 1);
    write_fully(tally, marks, pages);
    free(marks);
    close(tally);
}

void store_put(const store *store, digest key, const text *value)
{
    digest name = name_of(store, key), seal = seal_of(name, text_string(value), value->count);
    arena arena = {0};
    const char *path = arena_format(&arena, "%s/%s", store->folder, name.digits);
    char *draft = arena_format(&arena, "%s.XXXXXX", path);
    int file = value->count < store->limit ? mkostemp(draft, O_CLOEXEC) : -1;
    if (file >= 0) {
        add_to_tally(store, pages_of(value->count + DIGITS));
        bool is_written = write_fully(file, value->items, value->count) &&
                          write_fully(file, seal.digits, DIGITS) && fchmod(file, 0644) == 0;
        if (close(file) != 0 || !is_written || rename(draft, path) != 0)
            unlink(draft);
    }
    arena_free(&arena);
}

/* The drafts of killed runs are among them, and grow old like the rest. */
static file_list list_values(const store *store, arena *arena)
{
    file_list files = {0};
    DIR *folder = opendir(store->folder);
    if (!folder)
        return files;
    struct stat status;
    for (const struct dirent *item; (item = readdir(folder));) {
        const char *path = arena_format(arena, "%s/%s", store->folder, item->d_name);
        if (strspn(item->d_name, "0123456789abcdef") == DIGITS && lstat(path, &status) == 0)
            arena_push(arena, &files,
                       (stored_file){path, status.st_mtim, pages_of((uint64_t)status.st_size)});
    }
    closedir(folder);
    return files;
}

static int compare_uses(const void *first, const void *second)
{
    const struct timespec *a = &((const stored_file *)first)->used;
    const struct timespec *b = &((const stored_file *)second)->used;
    return a->tv_sec != b->tv_sec ? COMPARE(a->tv_sec, b->tv_sec) : COMPARE(a->tv_nsec, b->tv_nsec);
}

/* Returns the pages that are left. */
static uint64_t remove_oldest(const store *store)
{
    arena arena = {0};
    file_list files = list_values(store, &arena);
    uint64_t pages = 0, allowed = store->limit / PAGE_BYTES * PERCENT_AFTER_TRIMMING / 100;
    vec_each (file, &files)
        pages += file->pages;
    if (files.count)
        qsort(files.items, files.count, sizeof *files.items, compare_uses);
    vec_each (file, &files)
        if (pages > allowed && unlink(file->path) == 0)
            pages -= file->pages;
    arena_free(&arena);
    return pages;
}

void store_trim(const store *store)
{
    int tally = open_tally(store, O_CREAT);
    if (tally < 0)
        return;
    struct stat status;
    bool is_due = fstat(tally, &status) == 0 &&
                  (!status.st_size || (uint64_t)status.st_size > store->limit / PAGE_BYTES);
    if (is_due && flock(tally, LOCK_EX | LOCK_NB) == 0) {
        uint64_t pages = remove_oldest(store);
        if (ftruncate(tally, 0) == 0)
            add_to_tally(store, pages);
    }
    close(tally);
}
