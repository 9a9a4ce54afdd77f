/* A member is the user's if the struct is public, and the library leaves that member unset. */
#include "env/library/contract/members.h"

#include "env/library/contract/infer.h"
#include "env/library/evidence/usage.h"

/* Such as options, which a function fills with defaults and no other changes. */
static bool holds_settings(const interface *library, const object_type *of)
{
    bool holds = of->has_initialiser && !of->has_constructor;
    vec_each (call, &library->functions)
        for (const clause *c = (*call)->clauses; c < (*call)->clauses + (*call)->count; c++)
            if (c->object == of->type)
                holds &= c->verb == VERB_INITIALISES ? (*call)->count == 1
                                                     : c->verb == VERB_USES && !c->members_set;
    return holds;
}

users_members find_users_members(interface *library, const object_type *of)
{
    users_members found = {0};
    if (of->type->kind != IR_TYPE_STRUCT || !of->type->is_public)
        return found;
    const contract *members = contract_of_record(library, of->type);
    uint64_t unset = of->has_constructor || of->starts_as_null ? 0 : ~of->initialised;
    for (uint32_t i = 0; i < members->count; i++) {
        const clause *c = &members->clauses[i];
        uint32_t count = c->extent.count;
        if (c->kind == CLAUSE_ARRAY && count != IR_NONE && c->extent.times == IR_NONE &&
            unset & member_bit(i) && unset & member_bit(count) && !c->is_freed)
            found.fed |= member_bit(i) | member_bit(count);
        else if (!c->is_assigned && (c->kind == CLAUSE_CALLBACK || c->kind == CLAUSE_OPAQUE ||
                                     (unset & member_bit(i) && count == IR_NONE &&
                                      c->kind != CLAUSE_RECORD && c->kind != CLAUSE_COUNT)))
            found.fixed |= member_bit(i);
    }
    for (uint32_t i = 0; i < members->count; i++)
        if (members->clauses[i].kind == CLAUSE_STATE && holds_settings(library, of))
            found.settings |= member_bit(i);
    found.fixed &= ~found.fed;
    return found;
}
