/* A source file as tokens with their brackets paired. Debug information gives a place as one point,
 * and this is enough to tell where the code at that point starts and ends. It needs no flags and no
 * headers, so it also works on a report that was merged on another machine. */
#ifndef REPORT_SYNTAX_TOKENS_H
#define REPORT_SYNTAX_TOKENS_H

#include "report/source.h"

/* Lines and columns count from 1, and columns count bytes, as clang's do. */
typedef struct token {
    const char *text; /* not terminated */
    uint32_t length, line, column;
    const struct token *partner; /* of a bracket, if it has one */
    /* Where the last #line directive says that it stands. The file is NULL if none names one. */
    const char *stated_file;
    uint32_t stated_line;
} token;

/* An empty token stands before the first and after the last, so that neighbours always exist. */
typedef struct token_list {
    const token *items;
    uint32_t count;
} token_list;

/* The tokens of files, made on first need. Zeroed but for `sources`, it is empty. */
typedef struct token_cache {
    sources *sources;
    string_map numbers;
    VEC(token_list) lists;
} token_cache;

/* Without comments and directives. None if the file cannot be read. */
token_list tokens_of(token_cache *cache, const char *path);
void token_cache_free(token_cache *cache);

/* The token that holds this byte, or NULL. */
const token *token_at(token_list tokens, uint32_t line, uint32_t column);
/* Whether it is one of the words, which spaces separate. */
bool token_is(const token *token, const char *words);
bool token_is_word(const token *token);
/* The column in characters, which formats count, of a column in bytes. */
uint32_t character_column(sources *sources, const char *path, uint32_t line, uint32_t column);

#endif
