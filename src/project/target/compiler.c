/* Links are followed before anything is judged: the real file must lie outside the project and be
 * called like a compiler, and that file is the one which runs. */
#include "project/target/compiler.h"

#include "base/limits.h"
#include "front/llvm/process.h"
#include "project/paths.h"
#include "project/words.h"

#include <fcntl.h>
#include <unistd.h>

enum { ANSWER_SECONDS = 60 };

static const char launchers[] = "ccache sccache buildcache distcc icecc icerun gomacc env time";
static const char drivers[] = "cc gcc clang c++ g++ clang++ c89 c99";

const char *named_compiler(const string_list *words)
{
    vec_each (word, words) {
        if (**word == '-')
            return word == words->items ? "" : "cc";
        if (!matches_any(base_name(*word), launchers) && !matches_any(*word, "[A-Z_]*=*"))
            return *word;
    }
    return "";
}

/* Where "gcc" starts in "arm-none-eabi-gcc-12.exe", or NULL. */
static const char *find_driver(const char *name)
{
    for (const char *part = name; *part; part += *part == '-') {
        char word[sizeof "clang++"] = "";
        size_t length = strcspn(part, "-.0123456789");
        length = after_prefix(part, "c89") || after_prefix(part, "c99") ? strlen("c99") : length;
        memcpy(word, part, length < sizeof word ? length : 0);
        const char *rest = part + length + strspn(part + length, "-.0123456789");
        if (matches_any(word, drivers) && (!*rest || matches_any(rest, "exe posix win32")))
            return part;
        part += strcspn(part, "-");
    }
    return NULL;
}

bool is_compiler_name(const char *path)
{
    return find_driver(base_name(path));
}

const char *triple_in_name(const char *path, arena *arena)
{
    const char *name = base_name(path), *driver = find_driver(name);
    if (!driver || driver == name)
        return NULL;
    const char *prefix = arena_format(arena, "%.*s", (int)(driver - name) - 1, name);
    return strchr(prefix, '-') ? prefix : NULL;
}

/* ccache also stands on the PATH under the names of compilers. */
static const char *accept_program(const char *path, const string_list *trees, arena *arena)
{
    const char *real = settled_path(NULL, path, arena);
    vec_each (tree, trees)
        if (is_within(real, *tree))
            return NULL;
    return access(real, X_OK) == 0 && !matches_any(base_name(real), launchers) ? real : NULL;
}

const char *find_outside_program(const char *name, const string_list *trees, arena *arena)
{
    const char *folders = getenv("PATH"), *found = NULL;
    for (char *rest = arena_string(arena, folders ? folders : ""); rest && !found;) {
        const char *folder = strsep(&rest, ":");
        if (*folder == '/')
            found = accept_program(arena_format(arena, "%s/%s", folder, name), trees, arena);
    }
    return found;
}

const char *find_outside_compiler(const char *named, const char *directory,
                                  const string_list *trees, arena *arena)
{
    if (!is_compiler_name(named))
        return NULL;
    const char *path = strchr(named, '/') ? settled_path(directory, named, arena) : NULL;
    const char *found = path ? accept_program(path, trees, arena) : NULL;
    /* Another "gcc" may be for another machine, but another "arm-none-eabi-gcc" is not. */
    if (!found &&
        (!path || matches_any(base_name(path), launchers) || triple_in_name(named, arena)))
        found = find_outside_program(base_name(named), trees, arena);
    return found && is_compiler_name(found) ? found : NULL;
}

static int become_program(const void *context)
{
    const string_list *command = context;
    const char **words = allocate_zeroed(command->count + 1, sizeof *words);
    memcpy(words, command->items, command->count * sizeof *words);
    char *program = strchr(words[0], '/') ? realpath(words[0], NULL) : NULL;
    int nothing = open("/dev/null", O_RDONLY);
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && chdir("/") == 0 &&
        setenv("LC_ALL", "C", 1) == 0)
        execvp(program ? program : words[0], (char *const *)words);
    free(program);
    free(words);
    return EXIT_FAILURE;
}

bool ask_program(const string_list *command, text *output, text *messages)
{
    child child;
    return child_start(&child, become_program, command) &&
           child_finish(&child, clock_seconds() + ANSWER_SECONDS, output, messages) ==
               CHILD_SUCCEEDED;
}
