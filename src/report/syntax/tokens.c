/* Reads a line at a time. Only a block comment and a continued directive carry over to the next. */
#include "report/syntax/tokens.h"

#include "base/bisect.h"
#include "base/words.h"
#include "report/encoding.h"

#include <ctype.h>

typedef struct lexer {
    VEC(token) tokens;
    bool is_in_comment, is_in_directive;
    const char *stated_file;
    uint32_t stated_line;
    arena *arena;
} lexer;

static bool is_word_byte(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_' || byte == '$' || byte & 0x80;
}

static size_t literal_length(const char *start)
{
    const char *at = start + 1;
    while (*at && *at != *start)
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return (size_t)(at - start) + (*at != '\0');
}

static size_t token_length(const char *at)
{
    static const char *const signs[] = {"<<=", ">>=", "...", "->", "++", "--", "<<", ">>",
                                        "<=",  ">=",  "==",  "!=", "&&", "||", "+=", "-=",
                                        "*=",  "/=",  "%=",  "&=", "|=", "^="};
    size_t length = 0;
    if (*at == '"' || *at == '\'')
        return literal_length(at);
    while (is_word_byte(at[length]) || (at[length] == '.' && isdigit((unsigned char)*at)))
        length++;
    for (size_t i = 0; !length && i < COUNT_OF(signs); i++)
        if (has_prefix(at, signs[i]))
            length = strlen(signs[i]);
    return MAX(length, 1);
}

/* `#line 7 "a.c"`, or a preprocessor's `# 7 "a.c"`, from after the `#`. */
static void read_line_marker(lexer *l, const char *at)
{
    at += strspn(at, " \t");
    if (has_prefix(at, "line"))
        at += strlen("line");
    char *end;
    unsigned long line = strtoul(at, &end, 10);
    if (end == at)
        return;
    l->stated_line = (uint32_t)line - 1;
    const char *name = end + strspn(end, " \t");
    if (*name == '"' && literal_length(name) > 1)
        l->stated_file = arena_format(l->arena, "%.*s", (int)literal_length(name) - 2, name + 1);
}

static const char *skip_blanks_and_comments(lexer *l, const char *at)
{
    for (;;) {
        const char *end = l->is_in_comment ? strstr(at, "*/") : NULL;
        if (l->is_in_comment && !end)
            return "";
        at = end ? end + 2 : at;
        at += strspn(at, " \t\f\v\\");
        l->is_in_comment = strncmp(at, "/*", 2) == 0;
        if (!l->is_in_comment)
            return strncmp(at, "//", 2) == 0 ? "" : at;
        at += 2;
    }
}

static void read_line(lexer *l, const char *line, uint32_t number)
{
    l->stated_line++;
    const char *at = skip_blanks_and_comments(l, line);
    if (*at == '#' && !l->is_in_directive) {
        l->is_in_directive = true;
        read_line_marker(l, at + 1);
    }
    while (*at) {
        size_t length = token_length(at);
        if (!l->is_in_directive)
            vec_push(&l->tokens, (token){at, (uint32_t)length, number, (uint32_t)(at - line) + 1,
                                         NULL, l->stated_file, l->stated_line});
        at = skip_blanks_and_comments(l, at + length);
    }
    l->is_in_directive &= l->is_in_comment || (*line && line[strlen(line) - 1] == '\\');
}

/* Both arms of an #if may open a bracket, so one that does not fit is left without a partner. */
static void pair_brackets(token *tokens, uint32_t count)
{
    static const char openers[] = "([{", closers[] = ")]}";
    VEC(token *) open = {0};
    for (token *at = tokens; at < tokens + count; at++) {
        const char *closer = strchr(closers, *at->text);
        if (strchr(openers, *at->text))
            vec_push(&open, at);
        if (!closer || !open.count)
            continue;
        while (*closer == '}' && open.count > 1 && *vec_last(&open)->text != '{')
            open.count--;
        if (*vec_last(&open)->text == openers[closer - closers]) {
            vec_last(&open)->partner = at;
            at->partner = vec_pop(&open);
        }
    }
    vec_free(&open);
}

token_list tokens_of(token_cache *cache, const char *path)
{
    arena *arena = &cache->sources->arena;
    uint64_t known = string_map_get(&cache->numbers, path);
    if (known)
        return cache->lists.items[known - 1];
    source_file file = source_of(cache->sources, path);
    lexer l = {.arena = arena};
    vec_push(&l.tokens, (token){.text = ""});
    for (uint32_t i = 0; i < file.line_count; i++)
        read_line(&l, file.lines[i], i + 1);
    vec_push(&l.tokens, (token){.text = ""});
    token *items = (token *)vec_to_arena(&l.tokens, arena) + 1;
    pair_brackets(items, l.tokens.count - 2);
    vec_push(&cache->lists, (token_list){items, l.tokens.count - 2});
    string_map_put(&cache->numbers, arena_string(arena, path), cache->lists.count);
    vec_free(&l.tokens);
    return vec_last(&cache->lists);
}

void token_cache_free(token_cache *cache)
{
    string_map_free(&cache->numbers);
    vec_free(&cache->lists);
}

static bool ends_by(const token *at, uint32_t line, uint32_t column)
{
    return at->line < line || (at->line == line && at->column + at->length <= column);
}

const token *token_at(token_list tokens, uint32_t line, uint32_t column)
{
    const token *found =
        tokens.items + FIRST_INDEX(i, tokens.count, !ends_by(&tokens.items[i], line, column));
    return found->length && found->line == line && found->column <= column ? found : NULL;
}

bool token_is(const token *token, const char *words)
{
    for (size_t length; *words; words += length + (words[length] != '\0')) {
        length = strcspn(words, " ");
        if (length == token->length && strncmp(words, token->text, length) == 0)
            return true;
    }
    return false;
}

bool token_is_word(const token *token)
{
    return is_word_byte(*token->text);
}

uint32_t character_column(sources *sources, const char *path, uint32_t line, uint32_t column)
{
    const char *bytes = source_line(sources, path, line);
    if (!bytes || column > strlen(bytes) + 1)
        return column;
    uint32_t characters = 1;
    for (size_t at = 0; at + 1 < column; at += MAX(utf8_length(bytes + at), 1))
        characters++;
    return characters;
}
