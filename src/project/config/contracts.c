/* Two levels of mappings: from a function or struct to its parameters or members, and from each of
 * those to a phrase. */
#include "project/config/contracts.h"

#include "base/map.h"
#include "project/words.h"

/* Aliases can make a small file hold any number. */
enum { MOST_CLAUSES = 50000, MOST_CLAUSES_IN_ONE = 1000 };

static bool has_pairs(document *document, const yaml_node_t *node, const char *example)
{
    if (!is_mapping(node) && items_of(document, node).count)
        note_mistake(document, node, "expected lines of the form '%s'", example);
    return is_mapping(node);
}

static const char *new_name(document *document, const yaml_node_t *key, string_map *seen)
{
    const char *name = word_of(document, key, "a name");
    if (string_map_get(seen, name))
        note_mistake(document, key, "'%.80s' is given twice", name);
    string_map_put(seen, name, 1);
    return name;
}

static void read_clause(document *document, const yaml_node_pair_t *pair, string_map *seen,
                        stated_contract *stated)
{
    const yaml_node_t *key = yaml_document_get_node(&document->yaml, pair->key);
    const yaml_node_t *value = yaml_document_get_node(&document->yaml, pair->value);
    stated_clause said = {.name = new_name(document, key, seen),
                          .place = at_node(document, key, "")};
    if (matches_any(said.name, "or?null"))
        note_mistake(document, key, "between { and }, a clause with a comma needs quotes");
    const char *words = word_of(document, value, "a clause, such as 'length elements'"), *mistake;
    if (strcmp(said.name, RESULT_KEY) == 0 && !after_prefix(stated->name, "struct ")) {
        stated->result_place = said.place;
        mistake = read_result_phrase(words, &stated->result, document->arena);
    } else {
        mistake = read_phrase(words, &said.phrase, document->arena);
        arena_push(document->arena, &stated->clauses, said);
    }
    if (stated->clauses.count > MOST_CLAUSES_IN_ONE)
        mistake = "this contract has too many clauses";
    if (mistake)
        note_mistake(document, value, "%s", mistake);
}

static void read_clauses(document *document, const yaml_node_t *node, stated_contract *stated)
{
    string_map seen = {0};
    if (!has_pairs(document, node, "data: length elements"))
        return;
    each_pair (pair, node)
        if (!document->mistake)
            read_clause(document, pair, &seen, stated);
    string_map_free(&seen);
}

void read_contracts(document *document, const yaml_node_t *node, config *config)
{
    string_map seen = {0};
    uint32_t count = 0;
    if (!has_pairs(document, node, "function: {data: length elements}"))
        return;
    each_pair (pair, node) {
        if (document->mistake)
            break;
        const yaml_node_t *key = yaml_document_get_node(&document->yaml, pair->key);
        stated_contract stated = {.name = new_name(document, key, &seen),
                                  .place = at_node(document, key, "")};
        read_clauses(document, yaml_document_get_node(&document->yaml, pair->value), &stated);
        arena_push(document->arena, &config->contracts, stated);
        count += stated.clauses.count;
        if (count > MOST_CLAUSES)
            note_mistake(document, key, "there are more than %d clauses", MOST_CLAUSES);
    }
    string_map_free(&seen);
}
