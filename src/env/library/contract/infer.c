/* The evidence is applied from the strongest down, and each step leaves alone what is settled:
 * memprove.yml, objects, declarations, pairs, and then each clause by itself. */
#include "env/library/contract/infer.h"

#include "env/library/contract/given.h"
#include "env/library/contract/objects.h"
#include "env/library/contract/parameters.h"
#include "env/library/contract/releasers.h"
#include "env/library/contract/single.h"
#include "env/library/evidence/names.h"
#include "env/library/evidence/scan.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"

/* A pointer to one number or pointer that the function reads stands for that value. */
static bool is_variable(const clause *c, flow_uses uses, parameter_usage usage)
{
    const ir_type *target = c->type->target;
    return ir_is_pointer(c->type) && target && usage.reads_first &&
           (ir_is_pointer(target) || (target->kind == IR_TYPE_INTEGER && target->size > 1)) &&
           !(uses.flags & FLOW_INDEXED) && uses.extent <= target->size;
}

static sibling read_parameter(interface *library, const contract *call, clause *c)
{
    const ir_function *function = call->function;
    uint32_t index = (uint32_t)(c - call->clauses);
    flow *graph = &library->flow;
    sibling found = {flow_parameter(graph, function, c->reg),
                     .observed = function->observed ? &function->observed->arguments[index] : NULL};
    found.uses = flow_uses_of(graph, found.node);
    if (ir_is_pointer(c->type) && c->kind == CLAUSE_UNKNOWN) {
        parameter_usage usage = usage_of_parameter(library->program, function, c->reg, NULL);
        c->may_be_null = usage.tests_first;
        found.is_used_untested = usage.reads_first && !usage.tests_first;
        found.is_read_first = usage.reads_first || !usage.writes;
        c->is_indirect = c->given ? c->given->is_indirect : is_variable(c, found.uses, usage);
    }
    c->may_be_null &= index >= 64 || !(function->promises.nonnull_parameters >> index & 1);
    if (c->is_indirect && c->kind == CLAUSE_UNKNOWN) {
        c->type = c->type->target;
        found.node = flow_cell(graph, function, c->reg);
        found.uses = flow_uses_of(graph, found.node);
        found.observed = NULL;
    }
    return found;
}

static void take_declared_extents(contract *call)
{
    const ir_extent *extents = call->function->promises.extents;
    for (uint32_t i = 0; extents && i < call->count; i++) {
        clause *c = &call->clauses[i];
        if (c->kind != CLAUSE_UNKNOWN || c->is_indirect || !may_be_buffer(c))
            continue;
        if (extents[i].count_parameter) {
            pair_with_count(call, i, extents[i].count_parameter - 1, element_size(c),
                            EVIDENCE_DECLARATION);
        } else if (extents[i].count > 1) {
            c->kind = CLAUSE_ARRAY;
            c->extent = FIXED_EXTENT(extents[i].count * element_size(c));
            c->evidence = EVIDENCE_DECLARATION;
        }
    }
}

static void take_declared_counts(contract *among, const ir_member *members)
{
    for (uint32_t i = 0; i < among->count; i++) {
        const clause *c = &among->clauses[i];
        for (uint32_t count = 0; members[i].counted_by && count < among->count; count++)
            if (!strcmp(among->clauses[count].name, members[i].counted_by) && may_be_buffer(c))
                pair_with_count(among, i, count,
                                members[i].is_counted_in_bytes ? 1 : element_size(c),
                                EVIDENCE_DECLARATION);
    }
}

/* A writable array may hold a string that is shorter than it is. */
static bool may_be_text(const contract *among, const clause *c, const sibling *evidence)
{
    unsigned uses = evidence->uses.flags;
    if (c->kind != CLAUSE_ARRAY || element_size(c) != 1 || c->type->target_is_const)
        return false;
    return among->record ? uses & FLOW_TERMINATED && uses & FLOW_WRITTEN
                         : uses & FLOW_MEASURED && evidence->is_read_first;
}

static void settle_rest(interface *library, contract *among, const sibling *siblings)
{
    pair_buffers(library, among, siblings);
    for (uint32_t i = 0; i < among->count; i++) {
        clause *c = &among->clauses[i];
        if (c->kind == CLAUSE_UNKNOWN)
            settle_single(library, among, c, &siblings[i]);
        c->is_assigned = among->record && siblings[i].uses.flags & FLOW_ASSIGNED;
        if (c->kind == CLAUSE_OBJECT)
            continue;
        if (c->kind == CLAUSE_CALLBACK ||
            (among->record &&
             (c->kind == CLAUSE_STRING || c->kind == CLAUSE_ONE || c->kind == CLAUSE_ARRAY)))
            c->may_be_null |= siblings[i].uses.flags & FLOW_TESTED && !siblings[i].is_used_untested;
        c->is_kept = siblings[i].uses.flags & FLOW_STORED;
        c->is_freed = siblings[i].uses.flags & FLOW_FREED;
        c->may_be_text = may_be_text(among, c, &siblings[i]);
        c->sizes_block = siblings[i].uses.flags & FLOW_SIZES_BLOCK;
        c->is_read = siblings[i].is_read_first && siblings[i].uses.flags & FLOW_READ;
    }
}

static void find_format(contract *call, const sibling *siblings)
{
    bool has_list = call->function->variadic_register != IR_NONE;
    for (uint32_t i = 0; i < call->count; i++)
        has_list |= call->clauses[i].kind == CLAUSE_FORMAT;
    for (uint32_t i = 0; has_list && i < call->count; i++) {
        clause *c = &call->clauses[i];
        if (c->kind == CLAUSE_STRING &&
            (siblings[i].uses.flags & FLOW_IS_FORMAT || name_has(c->name, "fmt format") ||
             call->function->promises.format_parameter == i + 1))
            c->kind = CLAUSE_FORMAT;
    }
}

static void infer_call(interface *library, contract *call)
{
    if (call->why_unfit || !call->function->type)
        return;
    sibling *siblings = allocate_zeroed(call->count + 1, sizeof *siblings);
    find_object_clauses(library, call);
    for (uint32_t i = 0; i < call->count; i++)
        siblings[i] = read_parameter(library, call, &call->clauses[i]);
    take_given_kinds(call);
    take_declared_extents(call);
    take_declared_counts(call, call->function->type->members);
    settle_rest(library, call, siblings);
    find_format(call, siblings);
    restate_given(library, call);
    free(siblings);
}

static contract *add_blank(interface *library, const ir_function *function)
{
    contract *blank = blank_contract(library->program, function, &library->arena);
    map_put_pointer(&library->contracts, (uintptr_t)function, blank);
    return blank;
}

contract *contract_of_function(interface *library, const ir_function *function)
{
    contract *call = map_get_pointer(&library->contracts, (uintptr_t)function);
    if (!call) {
        call = add_blank(library, function);
        attach_given(library, call);
        infer_call(library, call);
        settle_releasers(library, call);
    }
    return call;
}

static clause blank_member(interface *library, const ir_member *member)
{
    clause c = {.name = member->name ? member->name : "",
                .type = member->type,
                .offset = member->offset,
                .kind = member->is_bit_field ? CLAUSE_STATE : CLAUSE_UNKNOWN,
                .evidence = EVIDENCE_TYPE,
                .extent = FIXED_EXTENT(0)};
    const ir_type *target = ir_is_pointer(member->type) ? member->type->target : NULL;
    if (is_record_type(target) && find_object_type(library, target)) {
        c.kind = CLAUSE_OBJECT;
        c.object = target;
    }
    return c;
}

contract *contract_of_record(interface *library, const ir_type *record)
{
    contract *members = map_get_pointer(&library->contracts, (uintptr_t)record);
    if (members)
        return members;
    members = arena_new(&library->arena, contract);
    *members = (contract){.name = record->name, .record = record, .count = record->member_count};
    members->clauses = arena_array(&library->arena, clause, members->count + 1);
    map_put_pointer(&library->contracts, (uintptr_t)record, members);
    sibling *siblings = allocate_zeroed(members->count + 1, sizeof *siblings);
    for (uint32_t i = 0; i < members->count; i++) {
        flow_node node = flow_member(&library->flow, record, record->members[i].offset);
        members->clauses[i] = blank_member(library, &record->members[i]);
        siblings[i] = (sibling){node, flow_uses_of(&library->flow, node), .is_read_first = true};
    }
    attach_given(library, members);
    take_given_kinds(members);
    take_declared_counts(members, record->members);
    settle_rest(library, members, siblings);
    restate_given(library, members);
    settle_releasers(library, members);
    free(siblings);
    return members;
}

static const ir_type *first_object_type(const contract *call)
{
    return call->count ? call->clauses->object : NULL;
}

/* Where many functions of an object have such checks, the others have them in their helpers. */
static const contract *find_rule_for(const interface *library, const contract *call)
{
    enum { ONE_IN = 5, FEWEST = 3 };
    const contract *checked = NULL;
    uint32_t count = 0, checked_count = 0;
    if (call->function->left_out_check)
        return call;
    vec_each (other, &library->functions) {
        if (!first_object_type(call) || first_object_type(*other) != first_object_type(call))
            continue;
        count++;
        checked_count += (*other)->function->left_out_check != NULL;
        checked = !checked && (*other)->function->left_out_check ? *other : checked;
    }
    return checked_count >= FEWEST && checked_count * ONE_IN >= count ? checked : NULL;
}

static void note_hidden_rules(interface *library, contract *call)
{
    const contract *checked = find_rule_for(library, call);
    if (checked)
        call->hidden_rules = arena_format(&library->arena,
                                          "`%s` states a rule for its callers with `%s`, which "
                                          "this build leaves out; turn that on",
                                          checked->name, checked->function->left_out_check);
}

interface *interface_of(ir_program *program, const stated_contracts *stated)
{
    interface *library = allocate_zeroed(1, sizeof *library);
    library->program = program;
    library->stated = stated;
    library->flow = scan_flows(program);
    library->effects = find_effects(program, &library->arena);
    vec_each (function, &program->functions)
        if ((*function)->is_public && (*function)->block_count && !(*function)->makes_inputs)
            vec_push(&library->functions, add_blank(library, *function));
    find_object_types(library);
    vec_each (call, &library->functions)
        attach_given(library, *call);
    vec_each (call, &library->functions)
        infer_call(library, *call);
    vec_each (call, &library->functions)
        settle_releasers(library, *call);
    vec_each (call, &library->functions)
        note_hidden_rules(library, *call);
    /* So that a mistake shows now, and not while a client is written. */
    vec_each (record, &program->records)
        if (is_stated(library, *record))
            contract_of_record(library, *record);
    return library;
}

void interface_free(interface *library)
{
    if (!library)
        return;
    flow_free(&library->flow);
    vec_free(&library->objects);
    vec_free(&library->functions);
    map_free(&library->contracts);
    arena_free(&library->arena);
    free(library);
}
