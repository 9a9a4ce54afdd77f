/* Each rule is a row of the table in docs/libraries.md. */
#include "env/library/contract/single.h"

#include "env/library/contract/status.h"
#include "env/library/evidence/names.h"
#include "env/types.h"

enum { ACCESSES = FLOW_READ | FLOW_WRITTEN | FLOW_INDEXED };

static bool is_void_pointer(const ir_type *type)
{
    return ir_is_pointer(type) && !type->target;
}

callback_kind kind_of_callback(const ir_type *signature, const char *name)
{
    uint32_t blocks = 0, numbers = 0;
    for (uint32_t i = 0; i < signature->member_count; i++) {
        const ir_type *type = signature->members[i].type;
        blocks += is_void_pointer(type) && !type->target_is_const;
        numbers += type && type->kind == IR_TYPE_INTEGER;
    }
    if (!signature->target)
        return blocks && name_has(name,
                                  "*free free* release* dealloc* destroy* destruct* del* dispose")
                   ? CALLBACK_RELEASES
                   : CALLBACK_PLAIN;
    if (!is_void_pointer(signature->target) || !numbers)
        return CALLBACK_PLAIN;
    if (blocks == 2 || name_has(name, "*realloc realloc* resize"))
        return CALLBACK_REALLOCATES;
    return name_has(name, "calloc* *calloc zeroed") ? CALLBACK_ALLOCATES_ZEROED
                                                    : CALLBACK_ALLOCATES;
}

static clause_kind kind_of_number(const interface *library, const contract *among, unsigned uses)
{
    if (among->record && uses & FLOW_ASSIGNED)
        return CLAUSE_STATE;
    bool is_trusted =
        uses & FLOW_OFFSETS && !(uses & (FLOW_COMPARED | FLOW_SIZES_BLOCK | FLOW_STORED));
    bool has_pointer = false;
    for (uint32_t i = 0; i < among->count; i++)
        has_pointer |= ir_is_pointer(among->clauses[i].type);
    /* Only the size of something that the caller holds can be the caller's to know. */
    return is_trusted && has_pointer &&
                   (among->record || !returns_status(library->program, among->function))
               ? CLAUSE_INDEX
               : CLAUSE_NUMBER;
}

/* Flags are combined, so any number up to all of them may come. */
static void take_range_of_type(clause *c)
{
    const ir_type *type = c->type;
    bool are_flags = type->enumerator_count > 2;
    int64_t all = 0;
    c->has_range = type->enumerator_count || strcmp(type->name, "_Bool") == 0;
    c->low = type->enumerator_count ? INT64_MAX : 0;
    c->high = type->enumerator_count ? INT64_MIN : 1;
    for (uint32_t i = 0; i < type->enumerator_count; i++) {
        int64_t value = type->enumerators[i].value;
        are_flags &= value >= 0 && !(value & (value - 1));
        all |= value;
        /* An enumerator such as COLOUR_COUNT only counts the others. */
        if (i && i + 1 == type->enumerator_count &&
            name_has(type->enumerators[i].name, "count max num last end"))
            continue;
        c->low = MIN(c->low, value);
        c->high = MAX(c->high, value);
    }
    c->high = are_flags && c->high > 2 ? all : c->high;
}

static bool has_other_text(const contract *among, const clause *c)
{
    for (const clause *other = among->clauses; other < among->clauses + among->count; other++)
        if (other != c && may_be_buffer(other) && other->type->target_is_const)
            return true;
    return false;
}

static bool is_string(const contract *among, const clause *c, const sibling *evidence)
{
    const ir_type *target = c->type->target;
    unsigned uses = evidence->uses.flags;
    bool is_text = uses & (FLOW_SCANNED | FLOW_MEASURED);
    if (target && (target->kind != IR_TYPE_INTEGER || target->size != 1))
        return target->kind == IR_TYPE_INTEGER && uses & FLOW_MEASURED && c->type->target_is_const;
    if (!target || strcmp(target->name, "char") != 0)
        return evidence->is_read_first &&
               (uses & FLOW_MEASURED ||
                (is_text && uses & FLOW_INDEXED && name_has(c->name, "str* text name path")));
    if (c->type->target_is_const)
        return uses & FLOW_TERMINATED ||
               !(uses & FLOW_COPIED || (!is_text && evidence->uses.extent > 1));
    /* Text is appended to a destination, so that has more room than its string. */
    if (uses & FLOW_WRITTEN && has_other_text(among, c) &&
        name_has(c->name, "dst dest* out* to buf*"))
        return false;
    return is_text ? evidence->is_read_first : !(uses & ACCESSES);
}

static bool is_observed_array(const sibling *evidence)
{
    const observed_argument *seen = evidence->observed;
    return seen && seen->smallest_array && seen->smallest_array == seen->largest_array &&
           seen->smallest_array == evidence->uses.extent;
}

/* Such as `set_free_function(parser, f)`, whose own name says what `f` is. */
static bool is_setter_of(const contract *among, const clause *c)
{
    return among->function && name_has(among->name, "set") &&
           (among->count == 1 || (among->count == 2 && among->clauses->object)) &&
           !name_has(c->name, "*alloc *free");
}

static clause_kind kind_of_pointer(const contract *among, clause *c, const sibling *evidence)
{
    const ir_type *target = c->type->target;
    flow_uses uses = evidence->uses;
    if (is_stream_type(target))
        return CLAUSE_STREAM;
    if (target && target->kind == IR_TYPE_FUNCTION) {
        c->callback = kind_of_callback(target, is_setter_of(among, c) ? among->name : c->name);
        return CLAUSE_CALLBACK;
    }
    if (target && strstr(target->name, "va_list"))
        return CLAUSE_FORMAT;
    if (is_string(among, c, evidence))
        return CLAUSE_STRING;
    c->evidence = EVIDENCE_USE;
    if (!(uses.flags & ACCESSES) && (!target || !target->size))
        return uses.flags & FLOW_FREED ? CLAUSE_ONE : CLAUSE_OPAQUE;
    if (uses.used_as && uses.used_as != target && (!target || uses.extent > target->size) &&
        !(uses.flags & FLOW_INDEXED))
        return CLAUSE_UNKNOWN;
    if (uses.flags & FLOW_INDEXED)
        return CLAUSE_NEEDED;
    if (uses.extent > element_size(c)) {
        c->extent = FIXED_EXTENT(uses.extent);
        c->evidence = is_observed_array(evidence) ? EVIDENCE_CALLS : EVIDENCE_USE;
        return CLAUSE_ARRAY;
    }
    c->evidence = EVIDENCE_TYPE;
    return ir_is_pointer(target) && !evidence->is_read_first ? CLAUSE_RESULT : CLAUSE_ONE;
}

void settle_single(const interface *library, const contract *among, clause *c,
                   const sibling *evidence)
{
    if (ir_is_pointer(c->type)) {
        c->kind = kind_of_pointer(among, c, evidence);
    } else if (c->type->kind == IR_TYPE_INTEGER) {
        take_range_of_type(c);
        c->kind = c->has_range && !among->record
                      ? CLAUSE_NUMBER
                      : kind_of_number(library, among, evidence->uses.flags);
    } else {
        c->kind = c->type->kind == IR_TYPE_FLOAT ? CLAUSE_NUMBER : CLAUSE_RECORD;
    }
}
