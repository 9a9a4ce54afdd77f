/* A library copies its elements if some function takes one through a `void *` of no known size. */
#include "env/library/contract/releasers.h"

static bool has_clause(const contract *among, bool (*is_wanted)(const clause *))
{
    for (uint32_t i = 0; i < among->count; i++)
        if (is_wanted(&among->clauses[i]))
            return true;
    return false;
}

static bool is_allocator(const clause *c)
{
    return c->kind == CLAUSE_CALLBACK && c->callback != CALLBACK_PLAIN &&
           c->callback != CALLBACK_RELEASES;
}

static bool stands_by_allocator(const contract *among, const clause *c)
{
    return (c > among->clauses && is_allocator(c - 1)) ||
           (c + 1 < among->clauses + among->count && is_allocator(c + 1));
}

static bool is_element_by_value(const clause *c)
{
    return c->kind == CLAUSE_NEEDED && !c->type->target;
}

static bool copies_elements(const interface *library)
{
    vec_each (call, &library->functions)
        if (has_clause(*call, is_element_by_value))
            return true;
    return false;
}

void settle_releasers(const interface *library, contract *among)
{
    for (clause *c = among->clauses; c < among->clauses + among->count; c++)
        if (c->callback == CALLBACK_RELEASES && !c->given && !stands_by_allocator(among, c) &&
            copies_elements(library))
            c->callback = CALLBACK_PLAIN;
}
