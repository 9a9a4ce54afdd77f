/* All the project's files are taken for one archive: a file joins when it defines a name that the
 * image needs. That misses the files which nothing asks for, such as a constructor, a table of
 * vectors or a handler that overrides a weak one. If the project has one program, every file
 * without a known place belongs to it. If it has several, the program is tried with and without
 * each such file. */
#include "project/link/infer.h"

static bool can_be_linked(const image *image, const project_file *file)
{
    const char *layout = image->files.count ? image->files.items[0]->summary.layout : NULL;
    if (file->has_main || has_file(&image->files, file) ||
        (layout && file->summary.layout && strcmp(layout, file->summary.layout) != 0))
        return false;
    /* A library does not take its hooks from one of the programs that use it. */
    bool is_library_target =
        image->step->kind != LINK_EXECUTABLE && image->step->evidence != FROM_NOTHING;
    if ((is_library_target || image->step->evidence == FROM_COMMAND) && file->is_placed &&
        !file->is_in_library)
        return false;
    vec_each (other, &image->files)
        if ((file->has_rivals || file->has_twins) && are_rivals(file, *other))
            return false;
    return true;
}

/* Strong definitions come first. Tentative ones are all alike, so one of them is enough. */
static file_list suppliers_of(const attempt *attempt, const image *image, const char *name)
{
    file_list all = definers_of(attempt->graph, name), strong = {0}, weak = {0};
    vec_each (file, &all) {
        unsigned traits = find_symbol(*file, name)->traits;
        if (can_be_linked(image, *file) && !(traits & SYMBOL_TENTATIVE && weak.count))
            arena_push(attempt->arena, traits & SYMBOL_WEAK ? &weak : &strong, *file);
    }
    return strong.count ? strong : weak;
}

static bool comes_from_the_system(const image *image, const char *name)
{
    const file_symbol *symbol = find_symbol(&image->step->binary, name);
    return symbol && !(symbol->traits & SYMBOL_DEFINED);
}

/* A file that alone can meet one need may meet others too, so choices wait until none is left. */
static void meet_needs(attempt *attempt, image *image)
{
    for (bool may_choose = false, has_grown = true; has_grown || !may_choose;) {
        may_choose = !has_grown;
        has_grown = false;
        for (uint32_t i = 0; i < image->needs.count && !(has_grown && may_choose); i++) {
            const char *name = image->needs.items[i];
            if (!is_unmet(image, name) || comes_from_the_system(image, name))
                continue;
            file_list files = suppliers_of(attempt, image, name);
            has_grown |=
                (may_choose || files.count == 1) && take_one_of(attempt, image, &files, false);
        }
    }
}

static bool overrides_a_weak_name(const image *image, const project_file *file)
{
    vec_each (symbol, &file->summary.symbols) {
        if (!is_strong_definition(symbol->traits))
            continue;
        const file_symbol *linked = find_symbol(&image->step->binary, symbol->name);
        if (image->step->evidence == FROM_BINARY &&
            (!linked || !is_strong_definition(linked->traits)))
            continue;
        if (string_map_get(&image->definitions, symbol->name) & SYMBOL_WEAK)
            return true;
        vec_each (member, &image->files) {
            const file_symbol *reference = find_symbol(*member, symbol->name);
            if (reference && reference->traits & SYMBOL_WEAK &&
                !string_map_get(&image->definitions, symbol->name))
                return true;
        }
    }
    return false;
}

static bool may_join_unasked(const attempt *attempt, const image *image, const project_file *file)
{
    if (file->is_placed || !can_be_linked(image, file))
        return false;
    if (image->step->evidence == FROM_BINARY)
        return overrides_a_weak_name(image, file);
    return attempt->graph->main_count == 1 || file->summary.acts_unasked ||
           overrides_a_weak_name(image, file);
}

static void add_unasked_files(attempt *attempt, image *image)
{
    const file_list *files = &attempt->graph->files;
    file_list offered = {0};
    vec_each (file, files) {
        if (has_file(&offered, *file) || !may_join_unasked(attempt, image, *file))
            continue;
        file_list rivals = {0};
        arena_push(attempt->arena, &rivals, *file);
        vec_each (other, files)
            if (((*file)->has_rivals || (*file)->has_twins) && are_rivals(*file, *other) &&
                may_join_unasked(attempt, image, *other))
                arena_push(attempt->arena, &rivals, *other);
        vec_each (rival, &rivals)
            arena_push(attempt->arena, &offered, *rival);
        /* A file that is only stated as a condition can do no harm by being one too many. */
        bool is_sure = attempt->graph->main_count == 1 || image->step->evidence == FROM_BINARY ||
                       (*file)->status != FILE_ANALYSED;
        if (take_one_of(attempt, image, &rivals, !is_sure))
            meet_needs(attempt, image);
    }
}

static void note_unread_files(attempt *attempt, image *image)
{
    vec_each (file, &attempt->graph->files)
        if (!(*file)->has_symbols && (*file)->status != FILE_NOT_NAMED &&
            can_be_linked(image, *file) &&
            ((*file)->status == FILE_ASSEMBLY || !file_mentions(*file, "main", attempt->arena)))
            arena_push(attempt->arena, &image->unread, *file);
}

void infer_missing_files(attempt *attempt, image *image)
{
    uint32_t known = image->files.count;
    meet_needs(attempt, image);
    if (image->step->kind == LINK_EXECUTABLE && image->step->evidence != FROM_COMMAND)
        add_unasked_files(attempt, image);
    if (image->step->evidence != FROM_BINARY)
        note_unread_files(attempt, image);
    attempt->has_inferred |= image->files.count > known;
}
