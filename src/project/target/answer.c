/* Both compilers print the same lines: "Target: ...", and the folders between "#include <...>
 * search starts here:" and "End of search list.". */
#include "project/target/answer.h"

#include "project/paths.h"
#include "project/target/compiler.h"
#include "project/words.h"

static void add_header_folder(compiler_answer *answer, const char *listed, arena *arena)
{
    const char *folder = settled_path("/", listed, arena);
    bool is_own = path_exists(arena_format(arena, "%s/stdarg.h", folder)) &&
                  !path_exists(arena_format(arena, "%s/stdio.h", folder));
    if (is_own)
        answer->own_headers = folder;
    else if (strcmp(base_name(folder), "include-fixed") != 0)
        add_once(&answer->headers, folder, arena);
}

static void read_messages(compiler_answer *answer, char *messages, arena *arena)
{
    bool is_in_list = false;
    for (const char *line, *value; (line = strsep(&messages, "\n"));) {
        if ((value = after_prefix(line, "Target: ")))
            answer->triple = value;
        else if ((value = after_prefix(line, "COLLECT_GCC_OPTIONS=")) && !answer->options.count)
            split_words(value, &answer->options, arena);
        else if (is_in_list && *line == ' ')
            add_header_folder(answer, line + 1, arena);
        else
            is_in_list = after_prefix(line, "#include <...>");
    }
}

compiler_answer ask_compiler(const char *program, const string_list *flags, arena *arena)
{
    string_list command = {0};
    arena_push(arena, &command, program);
    add_all(&command, flags, arena);
    split_words("-E -dM -v -w -xc /dev/null", &command, arena);
    text output = {0}, messages = {0};
    bool has_answered = ask_program(&command, &output, &messages);
    char *macros = text_finish(&output, arena), *lines = text_finish(&messages, arena);
    compiler_answer answer = {0};
    if (!has_answered)
        return answer;
    read_messages(&answer, lines, arena);
    for (const char *line; (line = strsep(&macros, "\n"));)
        if (after_prefix(line, "#define "))
            arena_push(arena, &answer.macros, line + strlen("#define "));
    return answer;
}

const char *macro_value(const compiler_answer *answer, const char *name)
{
    vec_each (macro, &answer->macros) {
        const char *rest = after_prefix(*macro, name);
        if (rest && *rest == ' ')
            return rest + 1;
    }
    return NULL;
}
