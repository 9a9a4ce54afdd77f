/* A witness opens with metadata that tie it to one task: a fresh identifier, the time, the data
 * model and a hash of each file. Unlike the rest of a report, these come from the system. */
#include "report/svcomp/metadata.h"

#include "base/tool.h"

#include <sys/random.h>
#include <time.h>

enum { HASH_DIGITS = 64, HASH_SECONDS = 30 };

static const char *new_uuid(arena *arena)
{
    uint16_t words[8] = {0};
    if (getrandom(words, sizeof words, 0) != sizeof words)
        words[0] = (uint16_t)time(NULL);
    return arena_format(arena, "%04x%04x-%04x-4%03x-%04x-%04x%04x%04x", words[0], words[1],
                        words[2], words[3] & 0xfffU, 0x8000U | (words[4] & 0x3fffU), words[5],
                        words[6], words[7]);
}

static const char *current_time(arena *arena)
{
    time_t now = time(NULL);
    struct tm parts;
    char stamp[32];
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
    return arena_string(arena, stamp);
}

static const char *hash_files(witness_task *task, arena *arena)
{
    vec_each (file, &task->files) {
        text digest = {0};
        bool is_hashed =
            run_tool((const char *[]){"sha256sum", NULL}, *file, NULL, &digest, HASH_SECONDS);
        arena_push(arena, &task->hashes,
                   arena_format(arena, "%.*s", HASH_DIGITS, text_string(&digest)));
        vec_free(&digest);
        if (!is_hashed)
            return arena_format(arena, "sha256sum failed on %s", *file);
    }
    return NULL;
}

static const char *name_data_model(const string_list *flags)
{
    const char *name = "LP64";
    vec_each (flag, flags)
        name = strcmp(*flag, "-m32") == 0 ? "ILP32" : strcmp(*flag, "-m64") == 0 ? "LP64" : name;
    return name;
}

const char *add_witness_metadata(witness_task *task, const string_list *compiler_flags,
                                 arena *arena)
{
    task->data_model = name_data_model(compiler_flags);
    task->uuid = new_uuid(arena);
    task->creation_time = current_time(arena);
    return hash_files(task, arena);
}
