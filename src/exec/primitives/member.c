/* The check that an access stays within the member of a struct that its pointer was taken from.
 * ir/members.c puts it before the access. An access that also leaves its object, or is wrong in
 * some other way, is reported as it would be without this check. */
#include "exec/primitives/primitives.h"

static bool is_inside(state *s, term offset, term size, term member_size)
{
    terms *table = s->terms;
    return state_choose(s, term_less_equal(table, s->world->zero, offset, true)) &&
           state_choose(
               s, term_less_equal(table, offset, term_subtract(table, member_size, size), true));
}

void check_member(machine *m)
{
    state *s = m->state;
    term member_size = operand_word(m, 1), size = operand_word(m, 3);
    access_kind access = m->at->count ? ACCESS_WRITE : ACCESS_READ;
    place at;
    if (state_choose(s, term_equals_constant(m->terms, member_size, 0)) ||
        !term_has(m->terms, operand_value(m, 2), TERM_HAS_BASE | TERM_FOREIGN) ||
        !resolve_bytes(m, 2, size, access, &at))
        return;
    term offset = term_subtract(m->terms, choose_guards(m, operand_value(m, 2)),
                                choose_guards(m, operand_value(m, 0)));
    if (is_inside(s, offset, size, member_size))
        return;
    if (s->world->program->doubts_outside_indices &&
        (term_has(m->terms, offset, TERM_FOREIGN) || term_has(m->terms, size, TERM_FOREIGN)))
        s->inexact = "its index is read from the kernel's data, which may keep it in range";
    if (term_has(m->terms, offset, TERM_APPROXIMATE) || term_has(m->terms, size, TERM_APPROXIMATE))
        s->inexact = "it depends on a value that is not computed exactly";
    fault f = fault_about(s, FINDING_OUT_OF_BOUNDS, at.object);
    f.access = access;
    f.offset = offset;
    f.size = size;
    f.member_size = member_size;
    raise_fault(m, f);
}
