/* What a verdict rests on. The executor collects each sentence once, as paths come to need it. */
#include "exec/machine.h"

void executor_free(executor *e)
{
    vec_free(&e->assumptions);
    vec_free(&e->conditions);
    map_free(&e->noted);
    map_free(&e->visited);
}

void note_assumption(executor *e, const char *sentence)
{
    if (!(*map_slot(&e->noted, hash_string(sentence)))++)
        vec_push(&e->assumptions, arena_string(&e->world->arena, sentence));
}

void note_condition(executor *e, const char *sentence)
{
    if (!(*map_slot(&e->noted, ~hash_string(sentence)))++)
        vec_push(&e->conditions, arena_string(&e->world->arena, sentence));
}

void give_up_copies(state *s)
{
    s->world->tells_copies_apart = true;
    s->abandoned = "main's arguments are changed or compared, and several pointers lead into them";
}
