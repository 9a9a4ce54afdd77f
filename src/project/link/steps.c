/* Several sources may describe one step. The strongest stands, and those of equal strength add up,
 * as two calls of `ar q` on one archive do. */
#include "project/link/steps.h"

#include "project/paths.h"
#include "project/words.h"

link_step *find_step(const link_steps *steps, const char *output)
{
    vec_each (step, steps)
        if (strcmp((*step)->output, output) == 0)
            return *step;
    return NULL;
}

link_step *open_step(link_steps *steps, const char *output, link_kind kind, link_evidence evidence,
                     arena *arena)
{
    link_step *step = find_step(steps, output);
    if (!step) {
        step = arena_new(arena, link_step);
        arena_push(arena, steps, step);
    }
    if (step->evidence < evidence)
        *step = (link_step){.output = output, .kind = kind, .evidence = evidence};
    return step->evidence == evidence ? step : NULL;
}

void add_path_input(link_step *step, const char *path, arena *arena)
{
    arena_push(arena, &step->inputs, (link_input){.path = path});
}

void add_objects_within(link_step *step, const char *folder, const file_list *files, arena *arena)
{
    vec_each (file, files)
        vec_each (output, &(*file)->outputs)
            if (is_within(*output, folder))
                add_path_input(step, *output, arena);
}

bool is_object_path(const char *path)
{
    return matches_any(path, "*.o *.obj *.lo *.os *.po *.pico *.o-* *.gch *.pch *.bc /dev/null");
}

bool is_shared_library_path(const char *path)
{
    return matches_any(base_name(path), "*.so *.so.[0-9]* *.dylib");
}

bool is_linker_input(const char *path)
{
    return matches_any(path, "*.o *.obj *.lo *.os *.a *.lib") || is_shared_library_path(path);
}
