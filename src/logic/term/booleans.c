/* The two operations on conditions that need no other constructor. Sums of one bit are made of
 * them. */
#include "logic/term/constructors.h"

term term_not(terms *table, term condition)
{
    const term_node *node = term_at(table, condition);
    if (node->op == TERM_CONSTANT)
        return table->truth[!node->value];
    if (node->op == TERM_NOT)
        return node->args[0];
    return term_intern(table,
                       (term_node){.op = TERM_NOT, .width = 1, .count = 1, .args = &condition});
}

term term_differ(terms *table, term a, term b)
{
    if (a == b)
        return table->truth[0];
    if (operands_are_swapped(table, a, b))
        return term_differ(table, b, a);
    if (term_is_constant(table, b))
        return term_is_zero(table, b) ? a : term_not(table, a);
    return term_not(table, term_plain(table, TERM_EQUAL, a, b, 1));
}
