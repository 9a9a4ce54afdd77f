/* Whether a read may get bytes that the program has met before: those of a file that it knows by
 * another path, or those before the place that its reads have come to. */
#include "posix.h"

typedef struct name_hash {
    const char *path;
    size_t *hash;
} name_hash;

static int mix_character(const void *context, size_t index)
{
    const name_hash *name = context;
    unsigned char character = (unsigned char)name->path[index];
    if (!memprove_is_constant(character))
        return 1;
    *name->hash = character == '/' ? 1 : *name->hash * 131 + character;
    return 0;
}

file_name __memprove_name_of(const char *path, size_t length)
{
    size_t hash = 1;
    int is_known = !memprove_is_proof() && memprove_is_constant(length) &&
                   __memprove_first(length, mix_character, &(name_hash){path, &hash}) == length;
    int last = memprove_is_proof() || !length ? 0 : path[length - 1];
    return (file_name){length, is_known ? hash : 0, last, 0};
}

int __memprove_is_same_file(file_name first, file_name second)
{
    if (first.hash && second.hash)
        return first.hash == second.hash;
    if (IS_KNOWN_TO(first.path_length == second.path_length))
        return 1;
    if (first.is_made_up || second.is_made_up)
        return IS_KNOWN_TO(first.last_character == second.last_character);
    return first.last_character == second.last_character;
}

/* A file may be so long that its end lies beyond all that was read from its start. */
int __memprove_goes_back(passage *reads, long long offset, int origin)
{
    enum { FROM_START, FROM_HERE };
    if (origin == FROM_HERE) {
        reads->passed += offset;
        return reads->has_read && offset < 0;
    }
    reads->is_adrift = (char)(origin != FROM_START);
    if (reads->has_read && (reads->is_unmeasured || (!reads->is_adrift && offset < reads->passed)))
        return 1;
    if (!reads->is_adrift)
        reads->passed = offset;
    return 0;
}
