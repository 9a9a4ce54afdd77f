/* The paths that wait to be followed. They are kept in classes, by the place where they forked
 * and the way they went, and the classes are served in turn. So one loop that forks without end
 * cannot starve a branch elsewhere. When too many wait, a large class loses one, and the search
 * can then no longer prove. */
#include "search/exact/exact.h"

enum { WAITING_LIMIT = 60000 };

static state *take(exact_search *search, path_class *class, uint32_t index)
{
    state *s = class->states.items[index];
    class->states.items[index] =
        index + 1 == class->states.count ? NULL : class->states.items[class->first];
    if (index + 1 == class->states.count)
        class->states.count--;
    else
        class->first++;
    if (2 * class->first >= class->states.count) {
        vec_remove(&class->states, 0, class->first);
        class->first = 0;
    }
    search->waiting--;
    return s;
}

void exact_wait(exact_search *search, state *s, uint64_t site)
{
    if (search->forks < BREADTH_FIRST_FORKS)
        site = 0;
    uint64_t *index = map_slot(&search->class_by_site, site);
    if (!*index) {
        vec_push(&search->classes, (path_class){0});
        *index = search->classes.count;
    }
    path_class *class = &search->classes.items[*index - 1];
    vec_push(&class->states, s);
    uint32_t count = class->states.count - class->first;
    search->waiting++;
    if (search->waiting > WAITING_LIMIT &&
        (uint64_t)count * search->classes.count >= search->waiting) {
        state_free(take(search, class, class->first + (uint32_t)(exact_random(search) % count)));
        if (!search->why_incomplete)
            search->why_incomplete =
                analysis_keep(search->analysis, (cause){.kind = CAUSE_DROPPED_PATHS});
    }
}

state *exact_next_path(exact_search *search)
{
    path_class *class = NULL;
    do
        class = &search->classes.items[search->next_class++ % search->classes.count];
    while (class->first == class->states.count);
    uint64_t choice = search->forks < BREADTH_FIRST_FORKS ? 0 : exact_random(search);
    uint32_t count = class->states.count - class->first;
    uint32_t offsets[] = {0, 0, count - 1, (uint32_t)((choice >> 8) % count)};
    return take(search, class, class->first + offsets[choice % 4]);
}
