/* The choices of an attempt form a counter whose last digit turns fastest. */
#include "project/link/image.h"

#include "project/words.h"

image *add_image(attempt *attempt, const link_step *step)
{
    image *image = arena_new(attempt->arena, struct image);
    image->step = step;
    arena_push(attempt->arena, &attempt->images, image);
    return image;
}

/* If the flags are not known, a function __wrap_NAME shows that --wrap was among them. */
const char *bound_name(const image *image, const char *name, arena *arena)
{
    if (after_prefix(name, "__real_"))
        return name + strlen("__real_");
    vec_each (redirection, &image->step->redirections)
        if (strcmp(redirection->from, name) == 0)
            return redirection->to;
    if (image->step->evidence == FROM_COMMAND || !image->has_wrappers)
        return name;
    const char *wrapper = arena_format(arena, "__wrap_%s", name);
    return string_map_get(&image->definitions, wrapper) ? wrapper : name;
}

void add_need(attempt *attempt, image *image, const char *name)
{
    if (!string_map_get(&image->is_needed, name))
        arena_push(attempt->arena, &image->needs, name);
    string_map_put(&image->is_needed, name, 1);
}

bool is_unmet(const image *image, const char *name)
{
    return string_map_get(&image->is_needed, name) && !string_map_get(&image->definitions, name);
}

/* A weak reference asks for no file. */
static void add_file(attempt *attempt, image *image, project_file *file)
{
    arena_push(attempt->arena, &image->files, file);
    vec_each (symbol, &file->summary.symbols) {
        if (!(symbol->traits & (SYMBOL_DEFINED | SYMBOL_WEAK)))
            add_need(attempt, image, bound_name(image, symbol->name, attempt->arena));
        if (!(symbol->traits & SYMBOL_DEFINED))
            continue;
        if (!is_strong_definition((unsigned)string_map_get(&image->definitions, symbol->name)))
            string_map_put(&image->definitions, symbol->name, symbol->traits);
        image->has_wrappers |= after_prefix(symbol->name, "__wrap_") != NULL;
    }
}

static uint32_t choose(attempt *attempt, uint32_t count)
{
    if (attempt->next_choice == attempt->choices.count)
        arena_push(attempt->arena, &attempt->choices, (choice){0, count});
    return attempt->choices.items[attempt->next_choice++].taken;
}

static bool suits_the_others(const attempt *attempt, const project_file *file)
{
    vec_each (other, &attempt->images.items[0]->files)
        if ((*other)->has_twins && have_same_settings(*other, file))
            return true;
    return false;
}

/* A build that makes a debug and a release variant does not mix their objects. */
static file_list drop_unsuitable_twins(attempt *attempt, const file_list *files)
{
    file_list kept = {0};
    vec_each (file, files) {
        bool is_outdone = false;
        vec_each (twin, files)
            is_outdone |= are_twins(*file, *twin) && suits_the_others(attempt, *twin) &&
                          !suits_the_others(attempt, *file);
        if (!is_outdone)
            arena_push(attempt->arena, &kept, *file);
    }
    attempt->has_inferred |= kept.count < files->count;
    return kept;
}

/* A build compiles no configuration in vain. So if there is one program to put them in, or they are
 * programs themselves, each twin is part of something real, and choosing one is no guess. */
static bool is_each_real(const attempt *attempt, const file_list *files)
{
    vec_each (file, files)
        if (file != files->items && !are_twins(*file, files->items[0]))
            return false;
    return files->items[0]->has_main || attempt->graph->main_count <= 1;
}

bool take_one_of(attempt *attempt, image *image, const file_list *files, bool may_omit)
{
    vec_each (file, files)
        if (has_file(&image->files, *file))
            return false;
    file_list options = drop_unsuitable_twins(attempt, files);
    if (!options.count)
        return false;
    uint32_t count = options.count + may_omit, taken = count > 1 ? choose(attempt, count) : 0;
    if (count > 1) {
        attempt->disputed = attempt->disputed ? attempt->disputed : options.items[0];
        if (may_omit || !is_each_real(attempt, &options)) {
            attempt->is_guessed = true;
            if (taken < options.count)
                arena_push(attempt->arena, &attempt->guesses, options.items[taken]);
        }
    }
    if (taken < options.count)
        add_file(attempt, image, options.items[taken]);
    return taken < options.count;
}

bool finish_attempt(attempt *attempt)
{
    vec_each (image, &attempt->images) {
        string_map_free(&(*image)->definitions);
        string_map_free(&(*image)->is_needed);
    }
    *attempt = (struct attempt){
        .graph = attempt->graph, .arena = attempt->arena, .choices = attempt->choices};
    while (attempt->choices.count &&
           ++vec_last(&attempt->choices).taken == vec_last(&attempt->choices).count)
        attempt->choices.count--;
    return attempt->choices.count;
}
