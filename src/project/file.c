/* A file's symbols are kept sorted by name, because linking asks about them very often. */
#include "project/file.h"

#include "base/bisect.h"
#include "project/words.h"
#include "report/source.h"

bool has_file(const file_list *files, const project_file *file)
{
    vec_each (item, files)
        if (*item == file)
            return true;
    return false;
}

static uint32_t count_symbols_before(const project_file *file, const char *name)
{
    return FIRST_INDEX(i, file->summary.symbols.count,
                       strcmp(file->summary.symbols.items[i].name, name) >= 0);
}

const file_symbol *find_symbol(const project_file *file, const char *name)
{
    uint32_t at = count_symbols_before(file, name);
    if (at == file->summary.symbols.count)
        return NULL;
    const file_symbol *symbol = &file->summary.symbols.items[at];
    return strcmp(symbol->name, name) == 0 ? symbol : NULL;
}

void add_symbol_to_file(project_file *file, const char *name, unsigned traits, arena *arena)
{
    uint32_t at = count_symbols_before(file, name), later = file->summary.symbols.count - at;
    file_symbol symbol = {arena_string(arena, name), traits};
    arena_push(arena, &file->summary.symbols, symbol);
    file_symbol *place = &file->summary.symbols.items[at];
    memmove(place + 1, place, later * sizeof symbol);
    *place = symbol;
    file->summary.acts_unasked |= traits & SYMBOL_DEFINED && after_prefix(name, "__wrap_");
    if (strcmp(name, "main") == 0) {
        file->has_main = traits & SYMBOL_DEFINED;
        /* Start-up code: it calls main, and nothing calls it. */
        file->summary.acts_unasked |= !file->has_main;
    }
}

static int compare_symbols(const void *first, const void *second)
{
    const file_symbol *a = first, *b = second;
    int order = strcmp(a->name, b->name);
    return order ? order : (int)a->traits - (int)b->traits;
}

void sort_symbols(project_file *file)
{
    if (file->summary.symbols.count)
        qsort(file->summary.symbols.items, file->summary.symbols.count, sizeof(file_symbol),
              compare_symbols);
}

bool file_mentions(project_file *file, const char *name, arena *arena)
{
    if (!file->source) {
        text contents = {0};
        read_text_file(file->unit.path, &contents);
        file->source = text_finish(&contents, arena);
    }
    return mentions(file->source, name);
}

bool are_twins(const project_file *a, const project_file *b)
{
    return a != b && strcmp(a->unit.path, b->unit.path) == 0;
}

bool have_same_settings(const project_file *a, const project_file *b)
{
    const string_list *first = &a->flags.settings, *second = &b->flags.settings;
    for (uint32_t i = 0; i < MIN(first->count, second->count); i++)
        if (strcmp(first->items[i], second->items[i]) != 0)
            return false;
    return first->count == second->count && strcmp(a->compiler, b->compiler) == 0;
}

bool are_rivals(const project_file *a, const project_file *b)
{
    vec_each (symbol, &a->summary.symbols) {
        if (a == b || !is_strong_definition(symbol->traits))
            continue;
        const file_symbol *other = find_symbol(b, symbol->name);
        if (other && is_strong_definition(other->traits))
            return true;
    }
    return are_twins(a, b);
}

bool is_kernel_file(const project_file *file)
{
    return !file->has_main && list_has(&file->functions, "main");
}
