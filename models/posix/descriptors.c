/* Opening, copying and closing file descriptors. A descriptor's number is a guess: a process may
 * inherit any number of open files, but no finding should need a thousand of them.
 *
 * The exact search also keeps a table of descriptors, for two facts that findings must respect:
 * open descriptors differ, and what a program reads back from its own pipe or file, or
 * reads twice, is no input. A proof covers all numbers and all bytes anyway, so it leaves the table
 * alone. */
#include "posix.h"

enum { REMEMBERED = 12, FIRST_FREE = 3, LAST_DESCRIPTOR = __INT_MAX__ - 64 };
enum { CREATES = 0100, IS_EXCLUSIVE = 0200, TRUNCATES = 01000, HAS_NO_NAME = 020000000 };

typedef struct open_file {
    int descriptor;
    char is_closed, contents;
    file_name name;
    passage reads;
} open_file;

unsigned __memprove_file_changes;

static open_file files[REMEMBERED];
static int file_count;
static char has_own_contents, has_lost_track, has_closed_standard;

static open_file *find(int descriptor)
{
    for (int i = file_count - 1; i >= 0; i--)
        if (!files[i].is_closed && IS_KNOWN_TO(files[i].descriptor == descriptor))
            return &files[i];
    return NULL;
}

static void remember(open_file file)
{
    has_own_contents |= file.contents == FROM_PROGRAM;
    __memprove_file_changes++;
    if (file_count < REMEMBERED)
        files[file_count++] = file;
    else
        has_lost_track = 1;
}

static int unused_number(int least)
{
    int descriptor = (int)GUESSED_IN((size_t)least, LAST_DESCRIPTOR);
    if (memprove_is_proof())
        return descriptor;
    if (!has_closed_standard) {
        memprove_note_assumption("descriptors 0, 1 and 2 are open when the program starts");
        memprove_assume(descriptor >= FIRST_FREE);
    }
    for (int i = 0; i < file_count; i++)
        if (!files[i].is_closed)
            memprove_assume(descriptor != files[i].descriptor);
    return descriptor;
}

int __memprove_open_path(file_name name, data_source contents)
{
    int descriptor = unused_number(0);
    if (!memprove_is_proof())
        remember((open_file){descriptor, .contents = (char)contents, .name = name});
    return descriptor;
}

int __memprove_new_descriptor(data_source contents)
{
    return __memprove_open_path((file_name){0}, contents);
}

data_source __memprove_source_at(file_name name)
{
    if (memprove_is_proof() || !has_own_contents)
        return FROM_WORLD;
    for (const open_file *file = files; file < files + file_count; file++)
        if (file->contents == FROM_PROGRAM && __memprove_is_same_file(file->name, name))
            return FROM_PROGRAM;
    return has_lost_track ? FROM_PROGRAM : FROM_WORLD;
}

void __memprove_note_own_file(file_name name)
{
    if (!memprove_is_proof() && __memprove_source_at(name) == FROM_WORLD)
        remember((open_file){.is_closed = 1, .contents = FROM_PROGRAM, .name = name});
}

/* What is written later under either name shows under the other. */
void __memprove_note_alias(const char *first, const char *second, int keeps_first)
{
    if (memprove_is_proof())
        return;
    file_name old = __memprove_name_of(first, __memprove_length(first, SIZE_MAX, NARROW));
    int is_open = 0;
    for (const open_file *file = files; file < files + file_count; file++)
        is_open |= !file->is_closed && __memprove_is_same_file(file->name, old);
    if (keeps_first)
        __memprove_note_own_file(old);
    if (is_open || __memprove_source_at(old) == FROM_PROGRAM)
        __memprove_note_own_file(
            __memprove_name_of(second, __memprove_length(second, SIZE_MAX, NARROW)));
}

/* The standard descriptors get their entries here. */
static open_file *find_or_add(int descriptor)
{
    if (!find(descriptor) && memprove_is_constant(descriptor) && !has_lost_track)
        remember((open_file){.descriptor = descriptor});
    return find(descriptor);
}

void __memprove_note_read(int descriptor, size_t count)
{
    open_file *file = memprove_is_proof() ? NULL : find_or_add(descriptor);
    if (!file)
        return;
    file->reads.has_read = 1;
    file->reads.is_unmeasured |= file->reads.is_adrift;
    file->reads.passed += (long long)count;
}

static void make_own(open_file *file)
{
    file->contents = FROM_PROGRAM;
    has_own_contents = 1;
    __memprove_file_changes++;
}

void __memprove_note_seek(int descriptor, long long offset, int origin)
{
    open_file *file = memprove_is_proof() ? NULL : find_or_add(descriptor);
    if (file && file->contents == FROM_WORLD && __memprove_goes_back(&file->reads, offset, origin))
        make_own(file);
    else if (!file && has_lost_track)
        has_own_contents = 1;
}

data_source __memprove_source_of(int descriptor)
{
    if (memprove_is_proof() || !has_own_contents)
        return FROM_WORLD;
    const open_file *file = find(descriptor);
    if (!file)
        return memprove_is_constant(descriptor) && !has_lost_track ? FROM_WORLD : FROM_PROGRAM;
    if (file->contents == FROM_PROGRAM || IS_KNOWN_TO(file->name.path_length == 0))
        return (data_source)file->contents;
    return __memprove_source_at(file->name);
}

/* What is written to a socket or a terminal does not come back. */
void __memprove_note_write(int descriptor)
{
    if (memprove_is_proof())
        return;
    open_file *file = find(descriptor);
    if (file && !IS_KNOWN_TO(file->name.path_length == 0))
        make_own(file);
    else if (!file && has_lost_track && !memprove_is_constant(descriptor))
        has_own_contents = 1;
}

/* If it is not known which descriptor this is, any may be free again. */
void __memprove_note_close(int descriptor)
{
    if (memprove_is_proof())
        return;
    open_file *file = find(descriptor);
    has_closed_standard |= !IS_KNOWN_TO((unsigned)descriptor >= FIRST_FREE);
    if (file && file->reads.has_read && !IS_KNOWN_TO(file->name.path_length == 0))
        make_own(file);
    if (file)
        file->is_closed = 1;
    else if (!IS_KNOWN_TO(descriptor < FIRST_FREE))
        for (int i = 0; i < file_count; i++)
            files[i].is_closed = 1;
}

static int remember_copy(int descriptor, int copy)
{
    if (memprove_is_proof())
        return copy;
    const open_file *original = find(descriptor);
    remember((open_file){copy, .contents = (char)__memprove_source_of(descriptor),
                         .name = original ? original->name : (file_name){0}});
    return copy;
}

int __memprove_copy_descriptor(int descriptor, int least)
{
    memprove_check_initialised(descriptor | least);
    if (descriptor < 0)
        return __memprove_refuse(EBADF);
    return FAILS("dup") ? -1 : remember_copy(descriptor, unused_number(least));
}

static int open_file_at(const char *path, int flags)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    memprove_check_initialised(flags);
    if (FAILS("open"))
        return -1;
    memprove_assume(length > 0);
    memprove_assume(length <= LONGEST_PATH);
    int may_be_empty = !IS_KNOWN_TO((flags & (IS_EXCLUSIVE | TRUNCATES | HAS_NO_NAME)) == 0);
    return __memprove_open_path(__memprove_name_of(path, length),
                                may_be_empty ? FROM_PROGRAM : FROM_WORLD);
}

int open(const char *path, int flags, ...)
{
    return open_file_at(path, flags);
}

int openat(int directory, const char *path, int flags, ...)
{
    memprove_check_initialised(directory);
    return open_file_at(path, flags);
}

int creat(const char *path)
{
    return open_file_at(path, CREATES | TRUNCATES);
}

ALSO_NAMED(open, open64);
ALSO_NAMED(open, __open_2);
ALSO_NAMED(open, __open64_2);
ALSO_NAMED(open, shm_open);
ALSO_NAMED(openat, openat64);
ALSO_NAMED(openat, __openat_2);
ALSO_NAMED(openat, __openat64_2);
ALSO_NAMED(creat, creat64);

int memfd_create(const char *name)
{
    CHECK_STRING(name);
    return FAILS("memfd_create") ? -1 : __memprove_new_descriptor(FROM_PROGRAM);
}

int dup(int descriptor)
{
    return __memprove_copy_descriptor(descriptor, 0);
}

int dup2(int descriptor, int copy)
{
    memprove_check_initialised(descriptor | copy);
    return remember_copy(descriptor, copy) | OUTCOME("dup2");
}

ALSO_NAMED(dup2, dup3);

static int connect_ends(int *ends)
{
    if (FAILS("making a pipe"))
        return -1;
    ends[0] = __memprove_new_descriptor(FROM_PROGRAM);
    ends[1] = __memprove_new_descriptor(FROM_PROGRAM);
    return 0;
}

ALSO_NAMED(connect_ends, pipe);
ALSO_NAMED(connect_ends, pipe2);

int socketpair(int family, int type, int protocol, int *ends)
{
    memprove_check_initialised(family | type | protocol);
    return connect_ends(ends);
}

int close(int descriptor)
{
    memprove_check_initialised(descriptor);
    __memprove_note_close(descriptor);
    return OUTCOME("close");
}

void closefrom(int first)
{
    __memprove_note_close((int)GUESSED_IN((size_t)first, __INT_MAX__));
}

int close_range(int first)
{
    closefrom(first);
    return OUTCOME("close_range");
}
