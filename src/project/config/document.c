/* libyaml builds the tree. Nothing here walks it recursively, so aliases that refer to themselves
 * do no harm. */
#include "project/config/document.h"

#include "base/nearest.h"
#include "project/words.h"
#include "report/encoding.h"
#include "report/source.h"

#include <stdarg.h>

enum { LARGEST_BYTES = 1 << 19, DEEPEST_BRACKETS = 1000, LONGEST_MESSAGE = 600 };

const char *at_node(document *document, const yaml_node_t *node, const char *words)
{
    text line = {0};
    text_format(&line, "%s:%zu: ", document->path, node->start_mark.line + 1);
    text_add_printable(&line, words);
    return text_finish(&line, document->arena);
}

void note_mistake(document *document, const yaml_node_t *node, const char *format, ...)
{
    char words[LONGEST_MESSAGE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (!document->mistake)
        document->mistake = at_node(document, node, words);
}

static void note_syntax_error(document *document, const yaml_parser_t *parser, const text *source)
{
    size_t line = parser->problem_mark.line + 1;
    const char *start = text_string(source), *hint = "";
    for (size_t i = 0; parser->error == YAML_READER_ERROR && i < parser->problem_offset; i++)
        line += start[i] == '\n';
    for (size_t i = 1; i < line && strchr(start, '\n'); i++)
        start = strchr(start, '\n') + 1;
    if (start[strspn(start, " ")] == '\t')
        hint = "; indent with spaces, not tabs";
    else if (memchr(start, '*', strcspn(start, "\n")))
        hint = "; a pattern that starts with * needs quotes";
    document->mistake =
        arena_format(document->arena, "%s:%zu: not YAML: %s%s", document->path, line,
                     parser->problem ? parser->problem : "it cannot be read", hint);
}

static bool is_empty(const yaml_node_t *node)
{
    if (!node || node->type != YAML_SCALAR_NODE)
        return !node;
    const char *word = (const char *)node->data.scalar.value;
    return node->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (!*word || matches_any(word, "~ null"));
}

static void parse(document *document, const text *source)
{
    yaml_parser_t parser;
    yaml_document_t second;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text_string(source),
                                 source->count);
    document->is_loaded = yaml_parser_load(&parser, &document->yaml);
    if (document->is_loaded && yaml_parser_load(&parser, &second)) {
        if (!is_empty(yaml_document_get_root_node(&second)))
            note_mistake(document, yaml_document_get_root_node(&second),
                         "a second document starts here; remove the --- before it");
        yaml_document_delete(&second);
    } else {
        note_syntax_error(document, &parser, source);
    }
    yaml_parser_delete(&parser);
}

/* They come with text that is pasted from a web page, and YAML would take them for letters. */
static void replace_hard_spaces(text *source)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < source->count; i++) {
        bool is_hard_space = after_prefix(source->items + i, "\xc2\xa0");
        source->items[kept++] = (char)(is_hard_space ? ' ' : source->items[i]);
        i += is_hard_space;
    }
    source->count = kept;
    text_append(source, "", 0);
}

/* libyaml takes time by the square of the depth. */
static bool nests_too_deeply(const text *source)
{
    yaml_parser_t parser;
    yaml_token_t token;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text_string(source),
                                 source->count);
    bool goes_on = true;
    while (goes_on && parser.flow_level <= DEEPEST_BRACKETS && yaml_parser_scan(&parser, &token)) {
        goes_on = token.type != YAML_STREAM_END_TOKEN;
        yaml_token_delete(&token);
    }
    bool is_too_deep = parser.flow_level > DEEPEST_BRACKETS;
    yaml_parser_delete(&parser);
    return is_too_deep;
}

const yaml_node_t *document_open(document *document)
{
    text contents = {0}, source = {0};
    const char *failure = read_text_file(document->path, &contents);
    if (!failure && contents.count > LARGEST_BYTES)
        failure = "larger than the limit of 512 KB";
    if (!failure && strlen(text_string(&contents)) < contents.count)
        failure = "it is not text; save it as UTF-8";
    if (!failure && nests_too_deeply(&contents))
        failure = "its brackets nest too deeply";
    if (failure) {
        document->mistake = arena_format(document->arena, "%s: %s", document->path, failure);
    } else {
        text_add_utf8(&source, text_string(&contents));
        replace_hard_spaces(&source);
        parse(document, &source);
    }
    vec_free(&contents);
    vec_free(&source);
    const yaml_node_t *root =
        document->mistake ? NULL : yaml_document_get_root_node(&document->yaml);
    return is_empty(root) ? NULL : root;
}

void document_close(document *document)
{
    if (document->is_loaded)
        yaml_document_delete(&document->yaml);
}

const char *word_of(document *document, const yaml_node_t *node, const char *expected)
{
    if (node->type == YAML_SCALAR_NODE && !is_empty(node) && node->data.scalar.length)
        return arena_string(document->arena, (const char *)node->data.scalar.value);
    note_mistake(document, node, "expected %s", expected);
    return "";
}

void check_keys(document *document, const yaml_node_t *mapping, const char *keys)
{
    string_list valid = {0}, seen = {0};
    split_words(keys, &valid, document->arena);
    if (!is_mapping(mapping)) {
        note_mistake(document, mapping, "expected lines of the form 'key: value'; the keys are: %s",
                     keys);
        return;
    }
    for (const yaml_node_pair_t *pair = mapping->data.mapping.pairs.start;
         pair < mapping->data.mapping.pairs.top && !document->mistake; pair++) {
        const yaml_node_t *node = yaml_document_get_node(&document->yaml, pair->key);
        const char *key = word_of(document, node, "a key");
        if (!list_has(&valid, key))
            note_mistake(document, node, "unknown key '%.80s'; did you mean '%s'?", key,
                         nearest_word(key, &valid));
        else if (list_has(&seen, key))
            note_mistake(document, node, "'%s' is given twice", key);
        arena_push(document->arena, &seen, key);
    }
}

const yaml_node_t *value_at(document *document, const yaml_node_t *mapping, const char *key)
{
    if (!is_mapping(mapping))
        return NULL;
    each_pair (pair, mapping)
        if (strcmp(word_of(document, yaml_document_get_node(&document->yaml, pair->key), "a key"),
                   key) == 0)
            return yaml_document_get_node(&document->yaml, pair->value);
    return NULL;
}

node_list items_of(document *document, const yaml_node_t *node)
{
    node_list items = {0};
    if (is_empty(node))
        return items;
    if (node->type != YAML_SEQUENCE_NODE) {
        arena_push(document->arena, &items, node);
        return items;
    }
    for (const yaml_node_item_t *item = node->data.sequence.items.start;
         item < node->data.sequence.items.top; item++)
        arena_push(document->arena, &items, yaml_document_get_node(&document->yaml, *item));
    return items;
}
