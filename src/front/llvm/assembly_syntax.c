/* In LLVM's templates, $1 and ${1:b} name an operand, and $$ is the assembler's own dollar sign. */
#include "front/llvm/assembly_syntax.h"

#include "front/llvm/link.h"

#include <ctype.h>

#define BLANKS " \t\r"

static void blank_comments(char *template, char sign)
{
    for (char *at = template; *at; at++) {
        const char *end = NULL;
        if (*at == sign && (sign != '/' || at[1] == '/'))
            end = at + strcspn(at, "\n");
        else if (at[0] == '/' && at[1] == '*' && (end = strstr(at + 2, "*/")))
            end += 2;
        if (end)
            memset(at, ' ', (size_t)(end - at));
    }
}

static assembly_argument parse_argument(const char *text)
{
    assembly_argument argument = {ARGUMENT_OPERAND, 0};
    char *end = NULL;
    text += strspn(text, BLANKS);
    /* One processor runs, so its own copy of a per-CPU variable is the variable. */
    if (has_prefix(text, "%gs:"))
        text += strlen("%gs:");
    char closing = *text == '[' ? ']' : ')';
    if (has_prefix(text, "($") || has_prefix(text, "[$")) {
        argument.kind = ARGUMENT_INDIRECT;
        text++;
    }
    if (has_prefix(text, "$$") && argument.kind == ARGUMENT_OPERAND) {
        argument = (assembly_argument){ARGUMENT_IMMEDIATE, strtoull(text + 2, &end, 0)};
    } else if (has_prefix(text, "${") && isdigit((unsigned char)text[2])) {
        argument.number = strtoull(text + 2, &end, 10);
        end = has_prefix(end, ":h") || !strchr(end, '}') ? NULL : strchr(end, '}') + 1;
    } else if (text[0] == '$' && isdigit((unsigned char)text[1])) {
        argument.number = strtoull(text + 1, &end, 10);
    }
    if (end && argument.kind == ARGUMENT_INDIRECT)
        end = *end == closing ? end + 1 : NULL;
    return end && !end[strspn(end, BLANKS)] ? argument : (assembly_argument){ARGUMENT_OTHER, 0};
}

static char *next_word(char **line)
{
    *line += strspn(*line, BLANKS);
    char *word = *line;
    size_t length = strcspn(word, BLANKS);
    *line += length + (word[length] != '\0');
    word[length] = '\0';
    return word;
}

static char *skip_labels(char *line)
{
    for (;;) {
        line += strspn(line, BLANKS);
        size_t length = strcspn(line, BLANKS ":$%");
        if (!length || line[length] != ':')
            return line;
        line += length + 1;
    }
}

assembly_listing parse_assembly(const char *template, char comment_sign, arena *arena)
{
    assembly_listing listing = {0};
    char *rest = arena_string(arena, template);
    unsigned other_sections = 0;
    bool is_repeated = false;
    blank_comments(rest, comment_sign);
    while (rest) {
        char *line = skip_labels(strsep(&rest, "\n;"));
        const char *mnemonic = next_word(&line);
        is_repeated |= is_listed(mnemonic, "rep");
        if (is_listed(mnemonic, "lock rep"))
            mnemonic = next_word(&line);
        other_sections += is_listed(mnemonic, ".pushsection .section .subsection .macro");
        bool is_code = *mnemonic && !other_sections &&
                       (mnemonic[0] != '.' || is_listed(mnemonic, ".byte .word .long .quad .inst"));
        other_sections -= other_sections && is_listed(mnemonic, ".popsection .previous .endm");
        if (!is_code)
            continue;
        line += strspn(line, BLANKS);
        assembly_instruction instruction = {
            .mnemonic = mnemonic, .is_repeated = is_repeated, .rest = arena_string(arena, line)};
        for (line = *line ? line : NULL; line; instruction.argument_count++) {
            assembly_argument argument = parse_argument(strsep(&line, ","));
            if (instruction.argument_count < MOST_ARGUMENTS)
                instruction.arguments[instruction.argument_count] = argument;
        }
        vec_push(&listing, instruction);
        is_repeated = false;
    }
    return listing;
}
