/* Patience grows with the code that is reached, since paths get longer and more, and with the
 * branches that are still one-sided, since each may hide more code. */
#include "search/progress.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    BOTH_WAYS = 3,
    /* From this product of reached and one-sided branches on, patience is at its greatest. */
    LARGE_FRONTIER = 10000,
    /* The same for the reached branches alone, if the search is thorough. */
    MANY_BRANCHES = 40,
    /* That is one part in so many of the work that is allowed. */
    GREATEST_SHARE = 3,
};

void progress_init(progress *p, const ir_program *program)
{
    *p = (progress){.ways = allocate_zeroed(program->instruction_count + 1, 1)};
}

void progress_free(progress *p)
{
    free(p->ways);
}

static bool is_one_sided(uint8_t ways)
{
    return ways && ways != BOTH_WAYS;
}

void progress_add(progress *p, uint32_t id, uint8_t ways)
{
    uint8_t before = p->ways[id];
    p->ways[id] |= ways;
    p->reached += !before;
    p->one_sided += is_one_sided(p->ways[id]) - is_one_sided(before);
}

bool progress_note(progress *p, const ir_instruction *branch, const ir_instruction *next)
{
    uint8_t way = next->block == branch->targets[0] ? 1 : 2;
    if (p->ways[branch->id] & way || branch->function->is_model)
        return false;
    progress_add(p, branch->id, way);
    return true;
}

uint32_t progress_made(const progress *p)
{
    return 2 * p->reached - p->one_sided;
}

uint64_t progress_patience(const progress *p, uint64_t allowed_work, bool is_thorough)
{
    uint64_t greatest = allowed_work / GREATEST_SHARE;
    uint64_t frontier = MIN((uint64_t)p->reached * p->one_sided, LARGE_FRONTIER);
    uint64_t size = is_thorough ? MIN(p->reached, MANY_BRANCHES) : 0;
    uint64_t by_size =
        greatest * size * size * size / MANY_BRANCHES / MANY_BRANCHES / MANY_BRANCHES;
    return MAX(by_size, greatest * frontier / LARGE_FRONTIER);
}
