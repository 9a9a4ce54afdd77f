/* A YAML document whose reader is strict: it remembers the first mistake, with its line, and after
 * one its functions still return something harmless, so that callers need not check each step. */
#ifndef PROJECT_CONFIG_DOCUMENT_H
#define PROJECT_CONFIG_DOCUMENT_H

#include "report/report.h"

#include <yaml.h>

typedef struct document {
    const char *path;
    arena *arena;
    const char *mistake; /* "FILE:LINE: what is wrong", or NULL */
    yaml_document_t yaml;
    bool is_loaded;
} document;

typedef VEC(const yaml_node_t *) node_list;

/* The document must have its path and arena. Returns the root, which is NULL in an empty file. */
const yaml_node_t *document_open(document *document);
void document_close(document *document);
/* The words with the file and the node's line before them. */
const char *at_node(document *document, const yaml_node_t *node, const char *words);
void note_mistake(document *document, const yaml_node_t *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Notes a key that is repeated, or is not among the words of `keys`. */
void check_keys(document *document, const yaml_node_t *mapping, const char *keys);
/* NULL if the node is no mapping or lacks the key. */
const yaml_node_t *value_at(document *document, const yaml_node_t *mapping, const char *key);
/* What is not a list counts as a list of itself, and an empty value as an empty list. */
node_list items_of(document *document, const yaml_node_t *node);
/* The text of a scalar. Anything else is a mistake, which names what was `expected`, and gives "".
 */
const char *word_of(document *document, const yaml_node_t *node, const char *expected);

#define each_pair(pair, node)                                                                      \
    for (const yaml_node_pair_t *pair = (node)->data.mapping.pairs.start;                          \
         (pair) < (node)->data.mapping.pairs.top; (pair)++)

static inline bool is_mapping(const yaml_node_t *node)
{
    return node && node->type == YAML_MAPPING_NODE;
}

#endif
