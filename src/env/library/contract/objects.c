/* A struct is an object if some public function makes one, or if users cannot see inside it. */
#include "env/library/contract/objects.h"

#include "env/library/contract/given.h"
#include "env/library/contract/status.h"
#include "env/library/evidence/names.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"

static const char surely_initialises[] = "init* *init";
static const char may_initialise[] = "setup start begin create new open construct make";
static const char copies[] = "*copy clone dup move";
static const char keeps_usable[] = "clear reset remove* erase pop* trim shrink* truncate flush";
static const char takes_member[] = "remove* delete detach unlink erase replace after before";
static const char names_part[] = "first last front top bottom head tail min max oldest";
static const char gives_away[] = "*pop detach take steal extract dequeue shift";

static const ir_type *pointee(const ir_type *type)
{
    return ir_is_pointer(type) ? type->target : NULL;
}

static const ir_type *if_own_record(const ir_type *type)
{
    return type && is_record_type(type) && !is_stream_type(type) && !strstr(type->name, "va_list")
               ? type
               : NULL;
}

static const ir_type *record_of(const clause *c)
{
    const ir_type *target = pointee(c->type);
    return if_own_record(!target ? c->type : pointee(target) ? pointee(target) : target);
}

static uint32_t count_mentions(const contract *call, const ir_type *record)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < call->count; i++)
        count += record_of(&call->clauses[i]) == record;
    return count;
}

static parameter_usage usage_of(const interface *library, const contract *call, const clause *c)
{
    return usage_of_parameter(library->program, call->function, c->reg, pointee(c->type));
}

static bool links_to_itself(const ir_type *record)
{
    for (uint32_t i = 0; i < record->member_count; i++) {
        const ir_type *type = record->members[i].type;
        if (pointee(type) == record)
            return true;
    }
    return false;
}

static bool sets_all(const ir_type *record, parameter_usage usage)
{
    return !usage.reads_first && record->member_count &&
           (uint32_t)__builtin_popcountll(usage.written) == MIN(record->member_count, 64);
}

static bool is_first_record(const contract *call, const clause *c)
{
    for (const clause *earlier = call->clauses; earlier < c; earlier++)
        if (record_of(earlier))
            return false;
    return true;
}

static bool is_named_initialiser(const contract *call, const clause *c, parameter_usage usage)
{
    const char *name = call->name;
    if (!usage.writes || usage.frees || c->type->target_is_const || name_has(name, "deinit uninit"))
        return false;
    if (name_has(name, surely_initialises) && !name_has(name, "reinit*"))
        return is_first_record(call, c) || sets_all(c->type->target, usage);
    return name_has(name, may_initialise) && !usage.reads_first && is_first_record(call, c);
}

static object_type *add_object_type(interface *library, const ir_type *type)
{
    if (!find_object_type(library, type))
        vec_push(&library->objects, (object_type){.type = type});
    return find_object_type(library, type);
}

static void learn_from_result(interface *library, const contract *call)
{
    const ir_type *result = call->function->type ? call->function->type->target : NULL;
    const ir_type *record = if_own_record(pointee(result) ? pointee(result) : result);
    bool allocates = library->effects[call->function->index].allocates;
    if (!record || (record == result && !holds_pointers(record)))
        return;
    if (!count_mentions(call, record))
        add_object_type(library, record)->has_constructor |= allocates || record == result;
    else if (allocates && links_to_itself(record) && !name_has(call->name, copies))
        add_object_type(library, record)->starts_as_null = true;
}

static bool returns_new(const interface *library, const ir_type *target)
{
    vec_each (call, &library->functions)
        if ((*call)->function->type && pointee((*call)->function->type->target) == target &&
            library->effects[(*call)->function->index].allocates)
            return true;
    return false;
}

static void learn_from_parameter(interface *library, const contract *call, const clause *c)
{
    const ir_type *record = record_of(c), *target = pointee(c->type);
    if (target && target->kind == IR_TYPE_INTEGER && target->size == 1 &&
        returns_new(library, target) && !name_has(c->name, "end last limit") &&
        flow_uses_of(&library->flow, flow_parameter(&library->flow, call->function, c->reg)).flags &
            FLOW_HAS_HEADER)
        add_object_type(library, target);
    if (!record || !target)
        return;
    parameter_usage usage = usage_of(library, call, c);
    if (!record->is_public)
        add_object_type(library, record);
    if (record != target && usage.writes && library->effects[call->function->index].allocates) {
        object_type *made = add_object_type(library, record);
        *(usage.reads_first ? &made->starts_as_null : &made->has_constructor) = true;
    }
    if (record != target || !record->is_public)
        return;
    if (is_named_initialiser(call, c, usage))
        add_object_type(library, record)->has_named_initialiser = true;
    else if (sets_all(record, usage) && holds_pointers(record) && !links_to_itself(record) &&
             !name_has(call->name, ENDING_WORDS) &&
             !(flow_uses_of(&library->flow, flow_parameter(&library->flow, call->function, c->reg))
                   .flags &
               FLOW_INDEXED))
        add_object_type(library, record);
}

/* Such as a decoder that its user fills with 0 and then feeds. */
static void learn_kept_state(interface *library, const contract *call)
{
    const ir_type *record = call->count ? if_own_record(pointee(call->clauses->type)) : NULL;
    if (!record || find_object_type(library, record) || links_to_itself(record))
        return;
    parameter_usage usage = usage_of(library, call, call->clauses);
    flow_node node = flow_parameter(&library->flow, call->function, call->clauses->reg);
    if (usage.read_first & usage.written &&
        !(flow_uses_of(&library->flow, node).flags & FLOW_INDEXED))
        add_object_type(library, record)->is_built_by_caller = true;
}

void find_object_types(interface *library)
{
    vec_each (call, &library->functions) {
        learn_from_result(library, *call);
        for (uint32_t i = 0; i < (*call)->count; i++)
            learn_from_parameter(library, *call, &(*call)->clauses[i]);
    }
    vec_each (call, &library->functions)
        learn_kept_state(library, *call);
    vec_each (object, &library->objects)
        object->starts_as_null &= !object->has_constructor && !object->has_named_initialiser;
}

static bool initialises(const contract *call, const clause *c, const object_type *object,
                        parameter_usage usage)
{
    if (!object->type->is_public || !is_record_type(object->type))
        return false;
    if (is_named_initialiser(call, c, usage))
        return !object->has_constructor || name_has(call->name, surely_initialises);
    return sets_all(object->type, usage) && !name_has(call->name, ENDING_WORDS) &&
           !object->has_constructor &&
           (!object->has_named_initialiser || !is_first_record(call, c) ||
            name_has(call->name, copies));
}

static bool reads_links(const clause *c)
{
    for (uint32_t i = 0; i < c->object->member_count; i++)
        if (pointee(c->object->members[i].type) == c->object && c->members_read & member_bit(i))
            return true;
    return false;
}

static object_verb verb_for_later_object(const contract *call, const clause *c, const clause *first,
                                         flow_uses uses)
{
    if (reads_links(c) && (c->object != first->object || name_has(call->name, takes_member)))
        return VERB_IS_MEMBER;
    if (c->frees_object)
        return name_has(call->name, takes_member) ? VERB_IS_MEMBER : VERB_ENDS;
    return uses.flags & FLOW_STORED && first->verb != VERB_INITIALISES ? VERB_ADOPTS : VERB_USES;
}

/* `map_delete` may take a key, `stack_drop` may pop, and `ring_free` may tell how much is free. */
static bool is_named_finaliser(const contract *call, const object_type *object, bool frees_part)
{
    const char *name = call->name;
    if (name_has(name, keeps_usable) || name_has(name, names_part))
        return false;
    if (name_has(name, "*free *destroy deinit uninit fini dispose"))
        return frees_part || !call->function->type->target;
    return frees_part && !object->has_constructor && name_has(name, ENDING_WORDS) &&
           !name_has(name, "drop put del");
}

static object_verb verb_for_first_object(const contract *call, const clause *c,
                                         const object_type *object, parameter_usage usage)
{
    bool has_key = false, is_alone = true;
    for (const clause *other = call->clauses; other < call->clauses + call->count; other++) {
        bool is_function = pointee(other->type) && pointee(other->type)->kind == IR_TYPE_FUNCTION;
        has_key |= other != c && (!is_function || name_has(call->name, "set"));
        is_alone &= other == c || other->kind != CLAUSE_OBJECT;
    }
    if (usage.frees && call->result == c->object)
        return VERB_REPLACES;
    if (usage.frees && is_alone && name_has(call->name, ENDING_WORDS))
        return VERB_ENDS;
    if (!has_key && !c->type->target_is_const && is_named_finaliser(call, object, usage.frees_part))
        return VERB_ENDS;
    if (name_has(call->name, "ref retain acquire incref") && usage.writes && !has_key)
        return VERB_SHARES;
    ptrdiff_t last_word = name_find(call->name, "end close final finish");
    bool is_named_so =
        last_word >= 0 && strlen(call->name + last_word) <= strlen("finish") && usage.writes;
    bool may_end = usage.frees || ((usage.frees_part || is_named_so) && !has_key &&
                                   !name_has(call->name, names_part));
    return may_end && is_alone && !name_has(call->name, keeps_usable) &&
                   !call->function->type->target
               ? VERB_MAY_END
               : VERB_USES;
}

static const ir_type *object_passed_as(interface *library, const clause *c, flow_uses uses)
{
    const ir_type *target = pointee(c->type);
    const ir_type *type = record_of(c);
    if (ir_is_pointer(c->type) && !target)
        type = uses.used_as;
    else if (target && target->kind == IR_TYPE_INTEGER && uses.flags & FLOW_HAS_HEADER)
        type = name_has(c->name, "end last limit") ? NULL : target;
    /* An array of structs is a buffer, unless users could not build one. */
    else if (type && uses.flags & FLOW_INDEXED && (type != target || type->is_public))
        type = type == target && find_object_type(library, type) &&
                       find_object_type(library, type)->has_constructor
                   ? type
                   : NULL;
    return find_object_type(library, type) ? type : NULL;
}

static void find_verb(interface *library, contract *call, clause *c, const clause *first,
                      flow_uses uses)
{
    object_type *object = find_object_type(library, c->object);
    parameter_usage usage = usage_of(library, call, c);
    uint64_t writes = library->effects[call->function->index].writes;
    c->is_indirect = pointee(pointee(c->type)) == c->object;
    c->may_be_null = !is_record_type(c->type) && usage.tests_first;

    c->is_freed = uses.flags & FLOW_FREED;
    c->is_kept = uses.flags & FLOW_STORED;
    c->frees_object = usage.frees;
    c->members_read = usage.read_first;
    c->members_set = usage.written;
    c->is_changed = writes & (WRITES_ELSEWHERE | member_bit(c->reg));
    if (c->is_indirect) {
        bool ends = usage.frees_part && call->count == 1 && name_has(call->name, ENDING_WORDS);
        c->type = c->type->target;
        c->verb = ends ? VERB_ENDS : usage.reads_first ? VERB_UPDATES : VERB_RETURNS;
    } else if (!is_record_type(c->type) && initialises(call, c, object, usage)) {
        c->verb = VERB_INITIALISES;
        object->initialised =
            (object->has_initialiser ? object->initialised : UINT64_MAX) & usage.written;
        object->has_initialiser = true;
    } else {
        c->verb = first ? verb_for_later_object(call, c, first, uses)
                        : verb_for_first_object(call, c, object, usage);
    }
}

static const ir_type *object_returned(interface *library, const contract *call)
{
    const ir_type *result = call->function->type->target;
    const ir_type *type = pointee(result) ? pointee(result) : result;
    bool is_text = type && !is_record_type(type);
    return find_object_type(library, type) &&
                   (!is_text ||
                    (type != result && library->effects[call->function->index].allocates))
               ? type
               : NULL;
}

void find_object_clauses(interface *library, contract *call)
{
    flow_uses *uses = allocate_zeroed(call->count + 1, sizeof *uses);
    const clause *first = NULL;
    call->result = object_returned(library, call);
    call->success = success_of(library->program, call->function);
    for (uint32_t i = 0; i < call->count; i++) {
        clause *c = &call->clauses[i];
        uses[i] =
            flow_uses_of(&library->flow, flow_parameter(&library->flow, call->function, c->reg));
        c->object = c->given ? c->given->object : object_passed_as(library, c, uses[i]);
        c->kind = c->object ? CLAUSE_OBJECT : c->kind;
    }
    for (uint32_t i = 0; i < call->count; i++) {
        clause *c = &call->clauses[i];
        if (!c->object)
            continue;
        c->evidence = EVIDENCE_NAMES_AND_USE;
        find_verb(library, call, c, first, uses[i]);
        take_given_verb(library, c);
        first = first || c->verb == VERB_RETURNS ? first : c;
    }
    call->gives_result = call->result && first && first->is_changed &&
                         name_has(call->name, gives_away) &&
                         (call->result != first->object || name_has(call->name, "detach"));
    free(uses);
}
