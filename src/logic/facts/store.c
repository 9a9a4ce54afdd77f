/* The storage of facts. A fork gives both states the same facts, with a count of references, and
 * the first to change them takes a copy. */
#include "base/bisect.h"
#include "logic/facts.h"

facts *facts_new(terms *table)
{
    facts *f = allocate_zeroed(1, sizeof *f);
    f->references = 1;
    f->terms = table;
    return f;
}

facts *facts_share(facts *f)
{
    f->references++;
    return f;
}

void facts_release(facts *f)
{
    if (!f || --f->references)
        return;
    vec_free(&f->ranges);
    vec_free(&f->relations);
    vec_free(&f->node_relations);
    free(f);
}

facts *facts_writable(facts **f)
{
    if ((*f)->references > 1) {
        (*f)->references--;
        *f = duplicate(*f, sizeof **f);
        (*f)->references = 1;
        vec_unshare(&(*f)->ranges);
        vec_unshare(&(*f)->relations);
        vec_unshare(&(*f)->node_relations);
    }
    return *f;
}

uint32_t facts_range_position(const facts *f, atom a)
{
    return FIRST_INDEX(i, f->ranges.count, f->ranges.items[i].atom >= a);
}
