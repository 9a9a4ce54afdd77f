/* Pictures that belong to a place in the source: the cases of a loop's invariant, and plots. */
#include "explain/draw.h"

#include "explain/describe.h"

enum {
    MOST_INVARIANT_CASES = 400,
    PLOT_ATTEMPTS = 64,
    MOST_EXACT_PLOTS = 4,
    MOST_FOLDED_PLOTS = 16
};

static uint64_t hash_picture(const picture *p)
{
    uint64_t hash = 0;
    for (const picture_object *o = p->objects; o < p->objects + p->object_count; o++) {
        hash = hash_mix(hash_mix(hash, hash_string(o->size)), o->kind << 1 | o->is_dead);
        hash = hash_mix(hash_mix(hash, hash_string(o->name)), o->minimum_length);
        for (const picture_field *f = o->fields; f < o->fields + o->field_count; f++)
            hash = hash_mix(hash_mix(hash, hash_string(f->value)), f->object << 3 | f->target);
    }
    return hash;
}

static bool is_new_picture(map *seen, const ir_instruction *at, const picture *p)
{
    return !(*map_slot(seen, hash_mix(hash_picture(p), at->id)))++;
}

static int compare_cases(const void *first, const void *second)
{
    const placed_picture *a = first, *b = second;
    int order = strcmp(a->place.file, b->place.file);
    order = order ? order : (int)a->place.line - (int)b->place.line;
    order = order ? order : (int)a->place.column - (int)b->place.column;
    order = order ? order : (int)a->picture.object_count - (int)b->picture.object_count;
    return order ? order : strcmp(a->caption, b->caption);
}

void sort_invariants(placed_pictures *invariants)
{
    if (invariants->count)
        qsort(invariants->items, invariants->count, sizeof(placed_picture), compare_cases);
}

static void draw_case(arena *arena, const state *s, map *seen, placed_pictures *cases)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    if (s->has_returned || at->function->is_model || !at->function->blocks[at->block].is_loop_head)
        return;
    placed_picture item = {.place = place_of(arena, at), .picture = draw_state(arena, s, NULL)};
    item.caption = picture_sentence(&item.picture, arena);
    if (is_new_picture(seen, at, &item.picture))
        vec_push(cases, item);
}

placed_pictures draw_invariants(arena *arena, const state *const *states, uint32_t count)
{
    placed_pictures cases = {0};
    map seen = {0};
    for (uint32_t i = 0; i < count && cases.count < MOST_INVARIANT_CASES; i++)
        draw_case(arena, states[i], &seen, &cases);
    map_free(&seen);
    sort_invariants(&cases);
    return cases;
}

void draw_plot(entry_result *result, map *seen, const state *s, const char *name)
{
    const frame *top = &vec_last(&s->frames);
    const ir_instruction *at = own_instruction(top->at, top->caller);
    /* Each call counts its attempts and its pictures, apart for the two searches. */
    uint64_t attempts = at ? (uint64_t)at->id << 2 | s->is_exact << 1 : 0, pictures = attempts + 1;
    if (!at || (*map_slot(seen, attempts))++ >= PLOT_ATTEMPTS ||
        map_get(seen, pictures) >= (s->is_exact ? MOST_EXACT_PLOTS : MOST_FOLDED_PLOTS))
        return;
    arena *arena = &result->arena;
    placed_picture plot = {place_of(arena, at), arena_string(arena, *name ? name : "plot"),
                           draw_state(arena, s, NULL)};
    if (!is_new_picture(seen, at, &plot.picture))
        return;
    vec_push(&result->plots, plot);
    ++*map_slot(seen, pictures);
}
