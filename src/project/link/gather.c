/* The inputs are read from left to right. An object always joins. A member of an archive joins only
 * if it defines a name that is needed so far, so of two archives the first supplies a name, and a
 * weak definition keeps a strong one in an archive out. A shared library is an image of its own. */
#include "project/link/gather.h"

#include "project/link/infer.h"

static bool meets_a_need(const image *image, const file_list *files)
{
    vec_each (file, files)
        vec_each (symbol, &(*file)->summary.symbols)
            if (symbol->traits & SYMBOL_DEFINED && is_unmet(image, symbol->name))
                return true;
    return false;
}

static bool search_archive(attempt *attempt, image *image, link_step *archive, bool is_whole)
{
    if (archive->is_being_read)
        return false;
    archive->is_being_read = true;
    uint32_t before = image->files.count;
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        vec_each (member, &archive->inputs) {
            if (member->step)
                has_grown |= search_archive(attempt, image, member->step,
                                            is_whole || member->step->kind == LINK_OBJECT);
            else if (is_whole || meets_a_need(image, &member->files))
                has_grown |= take_one_of(attempt, image, &member->files, false);
            else if (!member->files.items[0]->has_symbols &&
                     !has_file(&image->unread, member->files.items[0]))
                arena_push(attempt->arena, &image->unread, member->files.items[0]);
        }
    }
    archive->is_being_read = false;
    return image->files.count > before;
}

static void add_shared_library(attempt *attempt, image *user, const link_step *step)
{
    image *library = NULL;
    vec_each (known, &attempt->images)
        library = (*known)->step == step ? *known : library;
    library = library ? library : gather_image(attempt, step);
    arena_push(attempt->arena, &user->libraries, library);
    vec_each (file, &library->files)
        vec_each (symbol, &(*file)->summary.symbols)
            if ((symbol->traits & (SYMBOL_DEFINED | SYMBOL_HIDDEN)) == SYMBOL_DEFINED &&
                !string_map_get(&user->definitions, symbol->name))
                string_map_put(&user->definitions, symbol->name, SYMBOL_DEFINED);
    for (uint32_t i = 0; i < library->needs.count; i++)
        if (is_unmet(library, library->needs.items[i]))
            add_need(attempt, user, library->needs.items[i]);
}

/* Searches the archives of one group, or with 0 all, until they have no more to give. */
static void search_again(attempt *attempt, image *image, uint32_t group)
{
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        vec_each (input, &image->step->inputs)
            if (input->step && input->step->kind == LINK_ARCHIVE &&
                (!group || input->group == group))
                has_grown |= search_archive(attempt, image, input->step, false);
    }
}

/* Whatever defines a name must have it in its text, unless a macro makes the name. */
static void add_unread_suppliers(attempt *attempt, image *image)
{
    vec_each (file, &image->unread) {
        for (uint32_t i = 0; i < image->needs.count && !has_file(&image->files, *file); i++) {
            const char *name = image->needs.items[i];
            if (is_unmet(image, name) && file_mentions(*file, name, attempt->arena))
                take_one_of(attempt, image, &(file_list){.items = file, .count = 1}, false);
        }
    }
}

image *gather_image(attempt *attempt, const link_step *step)
{
    image *image = add_image(attempt, step);
    if (step->kind == LINK_EXECUTABLE)
        add_need(attempt, image, "main");
    vec_each (name, &step->needs)
        add_need(attempt, image, *name);
    vec_each (input, &step->inputs) {
        if (!input->step)
            take_one_of(attempt, image, &input->files, false);
        else if (input->step->kind == LINK_SHARED || input->step->kind == LINK_EXECUTABLE)
            add_shared_library(attempt, image, input->step);
        else
            search_archive(attempt, image, input->step,
                           input->is_whole || input->step->kind == LINK_OBJECT);
        if (input->group && (input == &vec_last(&step->inputs) || input[1].group != input->group))
            search_again(attempt, image, input->group);
    }
    /* lld and mold also look back. With GNU ld, such a link would have failed. */
    search_again(attempt, image, 0);
    if (step->evidence != FROM_COMMAND || step->has_unknown_library)
        infer_missing_files(attempt, image);
    add_unread_suppliers(attempt, image);
    return image;
}
