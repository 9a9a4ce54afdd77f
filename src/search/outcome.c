/* Adds up the outcomes of a program's parts. */
#include "search/outcome.h"

void add_sentence(sentence_list *list, const char *sentence)
{
    vec_each (known, list)
        if (strcmp(*known, sentence) == 0)
            return;
    vec_push(list, sentence);
}

static void add_stats(entry_stats *sum, const entry_stats *more)
{
    sum->abstract_steps += more->abstract_steps;
    sum->exact_steps += more->exact_steps;
    sum->joins += more->joins;
    sum->refinements += more->refinements;
    sum->solver_queries += more->solver_queries;
}

void outcome_absorb(search_outcome *outcome, search_outcome *more)
{
    vec_each (sentence, &more->assumptions)
        add_sentence(&outcome->assumptions, *sentence);
    vec_each (sentence, &more->conditions)
        add_sentence(&outcome->conditions, *sentence);
    add_stats(&outcome->stats, &more->stats);
    arena_adopt(&outcome->arena, &more->arena);
    vec_free(&more->assumptions);
    vec_free(&more->conditions);
}
