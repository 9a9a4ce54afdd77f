/* Paths in a task file are patterns that start at its folder. Its expected verdicts are never read.
 */
#include "report/svcomp/task_file.h"

#include "report/source.h"

#include <glob.h>
#include <libgen.h>
#include <yaml.h>

enum { LARGEST_TASK_BYTES = 1 << 16 };

typedef struct task_reader {
    yaml_document_t document;
    const char *folder;
    arena *arena;
} task_reader;

static const char *scalar_of(const yaml_node_t *node)
{
    return node && node->type == YAML_SCALAR_NODE ? (const char *)node->data.scalar.value : NULL;
}

static yaml_node_t *member(task_reader *reader, const yaml_node_t *node, const char *key)
{
    if (!node || node->type != YAML_MAPPING_NODE)
        return NULL;
    for (const yaml_node_pair_t *pair = node->data.mapping.pairs.start;
         pair < node->data.mapping.pairs.top; pair++) {
        const char *name = scalar_of(yaml_document_get_node(&reader->document, pair->key));
        if (name && strcmp(name, key) == 0)
            return yaml_document_get_node(&reader->document, pair->value);
    }
    return NULL;
}

/* NULL past the end. What is not a list counts as a list of itself. */
static yaml_node_t *item(task_reader *reader, yaml_node_t *node, long index)
{
    if (!node || node->type != YAML_SEQUENCE_NODE)
        return index ? NULL : node;
    if (index >= node->data.sequence.items.top - node->data.sequence.items.start)
        return NULL;
    return yaml_document_get_node(&reader->document, node->data.sequence.items.start[index]);
}

static const char *add_paths(task_reader *reader, const yaml_node_t *node, string_list *paths)
{
    const char *pattern = scalar_of(node);
    if (!pattern)
        return "an input or property file is not given by its name";
    if (pattern[0] != '/' && strcmp(reader->folder, ".") != 0)
        pattern = arena_format(reader->arena, "%s/%s", reader->folder, pattern);
    glob_t matches = {0};
    glob(pattern, GLOB_NOCHECK | GLOB_NOESCAPE, NULL, &matches);
    for (size_t i = 0; i < matches.gl_pathc; i++)
        arena_push(reader->arena, paths, arena_string(reader->arena, matches.gl_pathv[i]));
    globfree(&matches);
    return NULL;
}

static const char *read_options(task_reader *reader, const yaml_node_t *node, task_definition *task)
{
    const char *language = scalar_of(member(reader, node, "language"));
    const char *model = scalar_of(member(reader, node, "data_model"));
    if (language && strcmp(language, "C") != 0)
        return arena_format(reader->arena, "its language is %s, not C", language);
    if (!model)
        return NULL;
    task->data_model = strcmp(model, "ILP32") == 0  ? MODEL_ILP32
                       : strcmp(model, "LP64") == 0 ? MODEL_LP64
                                                    : MODEL_UNSET;
    return task->data_model
               ? NULL
               : arena_format(reader->arena, "its data_model is %s, not ILP32 or LP64", model);
}

static const char *read_document(task_reader *reader, task_definition *task)
{
    yaml_node_t *root = yaml_document_get_root_node(&reader->document), *node;
    const char *version = scalar_of(member(reader, root, "format_version")), *failure = NULL;
    if (!version || (version[0] != '1' && version[0] != '2'))
        return "not a task definition with a format_version of 1 or 2";
    yaml_node_t *inputs = member(reader, root, "input_files");
    for (long i = 0; !failure && (node = item(reader, inputs, i)); i++)
        failure = add_paths(reader, node, &task->files);
    yaml_node_t *properties = member(reader, root, "properties");
    for (long i = 0; !failure && (node = item(reader, properties, i)); i++)
        failure = add_paths(reader, member(reader, node, "property_file"), &task->property_files);
    if (!failure && !task->files.count)
        return "it has no input_files";
    return failure ? failure : read_options(reader, member(reader, root, "options"), task);
}

static const char *parse_task(const text *contents, task_reader *reader, task_definition *task)
{
    if (contents->count > LARGEST_TASK_BYTES)
        return "larger than the limit of 64 KB for a task file";
    yaml_parser_t parser;
    yaml_parser_initialize(&parser);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text_string(contents),
                                 contents->count);
    const char *failure;
    if (yaml_parser_load(&parser, &reader->document)) {
        failure = read_document(reader, task);
        yaml_document_delete(&reader->document);
    } else {
        failure = arena_format(reader->arena, "line %zu: %s", parser.problem_mark.line + 1,
                               parser.problem ? parser.problem : "not YAML");
    }
    yaml_parser_delete(&parser);
    return failure;
}

const char *read_task_file(const char *path, task_definition *task, arena *arena)
{
    text contents = {0};
    task_reader reader = {.folder = dirname(arena_string(arena, path)), .arena = arena};
    const char *failure = read_text_file(path, &contents);
    failure = failure ? failure : parse_task(&contents, &reader, task);
    vec_free(&contents);
    return failure;
}
