/* Variables never clash, since old code repeats their definitions and relies on -fcommon. */
#include "project/linking.h"

bool list_has(const string_list *list, const char *string)
{
    vec_each (item, list)
        if (strcmp(*item, string) == 0)
            return true;
    return false;
}

bool share_a_target(const project_file *a, const project_file *b)
{
    vec_each (target, &a->targets)
        if (list_has(&b->targets, *target))
            return true;
    return false;
}

bool linkage_has(const linkage *linkage, const project_file *file)
{
    vec_each (member, &linkage->files)
        if (*member == file)
            return true;
    return false;
}

static bool clashes(const linkage *linkage, const project_file *file)
{
    vec_each (name, &file->functions)
        if (string_map_get(&linkage->functions, *name))
            return true;
    return false;
}

bool linkage_add(linkage *linkage, const project_file *file)
{
    if (clashes(linkage, file) || linkage_has(linkage, file))
        return false;
    vec_push(&linkage->files, file);
    vec_each (name, &file->functions)
        string_map_put(&linkage->functions, *name, 1);
    vec_each (name, &file->variables)
        string_map_put(&linkage->variables, *name, 1);
    return true;
}

static size_t common_prefix(const char *a, const char *b)
{
    size_t length = 0;
    while (a[length] && a[length] == b[length])
        length++;
    return length;
}

static bool supplies_a_need(const linkage *linkage, const string_list *names,
                            const string_map *needs)
{
    vec_each (name, names)
        if (string_map_get(needs, *name) && !string_map_get(&linkage->functions, *name) &&
            !string_map_get(&linkage->variables, *name))
            return true;
    return false;
}

/* Where several files could serve, the one nearest to the file in need is the likeliest. */
static const project_file *best_supplier(const linkage *linkage, const project_file *in_need,
                                         const string_map *needs, const project_files *files)
{
    const project_file *best = NULL;
    vec_each (file, files) {
        if (file->has_main || (!supplies_a_need(linkage, &file->functions, needs) &&
                               !supplies_a_need(linkage, &file->variables, needs)))
            continue;
        const char *path = in_need->unit.path;
        if (!clashes(linkage, file) &&
            (!best || common_prefix(path, file->unit.path) > common_prefix(path, best->unit.path)))
            best = file;
    }
    return best;
}

void linkage_complete(linkage *linkage, const project_files *files)
{
    for (uint32_t i = 0; i < linkage->files.count; i++) {
        const project_file *in_need = linkage->files.items[i];
        string_map needs = {0};
        vec_each (name, &in_need->needs)
            string_map_put(&needs, *name, 1);
        for (const project_file *file; (file = best_supplier(linkage, in_need, &needs, files));)
            linkage_add(linkage, file);
        string_map_free(&needs);
    }
}

void linkage_free(linkage *linkage)
{
    vec_free(&linkage->files);
    string_map_free(&linkage->functions);
    string_map_free(&linkage->variables);
}
