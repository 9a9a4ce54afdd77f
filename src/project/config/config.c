/* Reads the keys of memprove.yml. A key that is not understood is refused, never ignored: its
 * writer would believe that the run had obeyed it. */
#include "project/config/config.h"

#include "project/config/contracts.h"
#include "project/config/devices.h"
#include "project/config/spelling.h"
#include "project/paths.h"
#include "project/words.h"

#include <fts.h>

static const char keys[] = "version api contracts trust devices exclude";

static const char *pattern_of(document *document, const yaml_node_t *node, const char *expected)
{
    char *pattern = arena_string(document->arena, word_of(document, node, expected));
    for (char *slash = pattern; (slash = strchr(slash, '\\'));)
        *slash = '/';
    for (size_t length = strlen(pattern); length > 1 && pattern[length - 1] == '/';)
        pattern[--length] = '\0';
    return pattern;
}

static const char *describe_absence(document *document, const config *config, const char *path)
{
    const char *nearest = nearest_path(config->folder, path, document->arena);
    return nearest ? arena_format(document->arena, "there is no '%s'; did you mean '%s'?", path,
                                  nearest)
                   : arena_format(document->arena, "there is no '%s' in %s", path, config->folder);
}

/* A missing file is no error, as it may be generated, and selecting less hides nothing. */
static void add_file_pattern(document *document, const yaml_node_t *node, config *config,
                             selection *selection)
{
    const char *pattern = pattern_of(document, node, "a path");
    arena_push(document->arena, &selection->files, pattern);
    if (strchr(pattern, '/') && !strpbrk(pattern, "*?[") &&
        !path_exists(settled_path(config->folder, pattern, document->arena)))
        arena_push(document->arena, &config->warnings,
                   at_node(document, node, describe_absence(document, config, pattern)));
}

/* In a plain list, a word such as "tests" may mean a folder or a function, so it selects both. */
static void read_selection(document *document, const yaml_node_t *node, const char *names_key,
                           config *config, selection *selection)
{
    const yaml_node_t *files = node, *names = node;
    if (is_mapping(node)) {
        check_keys(document, node, arena_format(document->arena, "files %s", names_key));
        files = value_at(document, node, "files");
        names = value_at(document, node, names_key);
    }
    node_list items = items_of(document, names);
    vec_each (item, &items) {
        const char *word = word_of(document, *item, "a name or a path");
        if (matches_any(word, "*,[[:space:]]*") && !strchr(word, '('))
            note_mistake(document, *item, "write a list as [%.80s]", word);
        arena_push(document->arena, &selection->names, word);
    }
    items = items_of(document, files);
    vec_each (item, &items)
        add_file_pattern(document, *item, config, selection);
}

static void add_matching_headers(config *config, const char *pattern, arena *arena)
{
    const char *fixed = arena_format(arena, "%.*s", (int)strcspn(pattern, "*?["), pattern);
    bool is_literal = strcmp(fixed, pattern) == 0;
    char *roots[] = {
        arena_string(arena,
                     settled_path(config->folder,
                                  is_literal ? fixed
                                             : arena_format(arena, "%.*s",
                                                            (int)(base_name(fixed) - fixed), fixed),
                                  arena)),
        NULL};
    selection headers = {.files = {.items = &pattern, .count = 1}};
    FTS *walk = fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
    for (const FTSENT *entry; walk && (entry = fts_read(walk));)
        if ((entry->fts_info == FTS_F || entry->fts_info == FTS_SL) &&
            (!entry->fts_level || matches_any(entry->fts_name, "*.h")) &&
            (is_literal || selects_file(config, &headers, entry->fts_path, arena)))
            arena_push(arena, &config->api, settled_path(NULL, entry->fts_path, arena));
    if (walk)
        fts_close(walk);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void read_api(document *document, const yaml_node_t *node, config *config)
{
    node_list items = items_of(document, node);
    vec_each (item, &items) {
        const char *pattern = pattern_of(document, *item, "the path of a header");
        uint32_t known = config->api.count;
        if (document->mistake)
            return;
        add_matching_headers(config, pattern, document->arena);
        if (config->api.count > known)
            qsort(config->api.items + known, config->api.count - known, sizeof pattern,
                  compare_paths);
        else if (strpbrk(pattern, "*?[") ||
                 path_exists(settled_path(config->folder, pattern, document->arena)))
            note_mistake(document, *item, "no header matches '%.200s'", pattern);
        else
            note_mistake(document, *item, "%s", describe_absence(document, config, pattern));
    }
}

/* The version comes first, since a later one may have keys that this one does not know. */
static void read_keys(document *document, const yaml_node_t *root, config *config)
{
    const yaml_node_t *version = value_at(document, root, "version");
    const char *number = version ? word_of(document, version, "the version, which is 1") : "1";
    if (!matches_any(number, "1 1.0"))
        note_mistake(document, version, "this memprove reads version 1, not '%.80s'", number);
    check_keys(document, root, keys);
    read_selection(document, value_at(document, root, "exclude"), "entries", config,
                   &config->excluded);
    read_selection(document, value_at(document, root, "trust"), "functions", config,
                   &config->trusted);
    read_api(document, value_at(document, root, "api"), config);
    read_contracts(document, value_at(document, root, "contracts"), config);
    read_devices(document, value_at(document, root, "devices"), config);
}

const char *read_config(const char *path, config *config, arena *arena)
{
    config->path = path;
    config->folder = settled_path(
        NULL, arena_format(arena, "%.*s.", (int)(base_name(path) - path), path), arena);
    document document = {.path = path, .arena = arena};
    const yaml_node_t *root = document_open(&document);
    if (root)
        read_keys(&document, root, config);
    document_close(&document);
    return document.mistake;
}
