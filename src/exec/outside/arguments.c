/* Reads the arguments, and checks them against the declaration. What it demands, as with `nonnull`
 * or `a[static 4]`, can make a finding. What it only suggests makes a fault with a doubt. */
#include "exec/outside/arguments.h"

#include "ir/outside.h"

enum { FLAGGED_PARAMETERS = 64 };

static const ir_type *type_through_pointer(const ir_instruction *call, uint32_t index)
{
    const ir_type *type = call->type;
    if (!type || type->member_count + 1 + call->is_variadic != call->operand_count ||
        index >= type->member_count || (type->target && type->target->kind == IR_TYPE_STRUCT))
        return NULL;
    return type->members[index].type;
}

static argument read_argument(machine *m, const ir_function *callee, uint32_t index)
{
    argument given = {.value = choose_guards(m, operand_value(m, index + 1)),
                      .is_pack = m->at->is_variadic && index + 2 == m->at->operand_count};
    if (!term_address(m->terms, given.value, &given.target))
        given.target.object = 0;
    if (given.is_pack) {
        given.is_writable = !callee || !callee->promises.format_parameter;
    } else if (callee && index < MIN(callee->parameter_count, FLAGGED_PARAMETERS)) {
        given.type = callee->registers[index].type;
        given.is_writable =
            !(callee->pointer_parameters >> index & 1) || callee->writable_parameters >> index & 1;
    } else {
        given.type = callee ? NULL : type_through_pointer(m->at, index);
        given.is_writable = !ir_is_pointer(given.type) || !given.type->target_is_const;
    }
    return given;
}

bool read_arguments(machine *m, outside_call *call)
{
    for (uint32_t i = 0; i + 1 < m->at->operand_count; i++) {
        vec_push(&call->arguments, read_argument(m, call->callee, i));
        if (materialise_bases(m, vec_last(&call->arguments).value))
            return false;
    }
    return !machine_stops(m);
}

static void raise_about(machine *m, const outside_call *call, fault f, const char *what)
{
    f.access = ACCESS_READ;
    f.message = arena_format(&m->state->world->arena, "%s is given %s", call->name, what);
    raise_fault(m, f);
}

static void check_live(machine *m, const outside_call *call, object_id id, const char *doubt)
{
    const object *o = state_object(m->state, id);
    if (!(o->flags & OBJECT_DEAD))
        return;
    bool is_local = o->storage == STORAGE_STACK;
    fault f =
        fault_about(m->state, is_local ? FINDING_USE_AFTER_SCOPE : FINDING_USE_AFTER_FREE, id);
    f.doubt = doubt;
    raise_about(m, call, f,
                is_local ? "a variable that went out of scope" : "a block that was freed");
}

/* Without a format, a variable argument may be there only to be printed as a number. */
static void check_pack(machine *m, const outside_call *call, object_id pack)
{
    address a;
    for (uint32_t i = 0; i < state_object(m->state, pack)->spans.count; i++) {
        term value = state_object(m->state, pack)->spans.items[i].value;
        if (value && term_address(m->terms, value, &a))
            check_live(m, call, a.object, "the function may not use that argument as a pointer");
    }
}

/* `doubt` is NULL if the declaration demands the bytes. */
static void check_room(machine *m, const outside_call *call, address target, term size,
                       const char *doubt)
{
    state *s = m->state;
    term room = term_subtract(m->terms, state_object(s, target.object)->size, target.offset);
    if (state_choose(s, term_less_equal(m->terms, s->world->zero, target.offset, true)) &&
        state_choose(s, term_less_equal(m->terms, size, room, true)))
        return;
    fault f = fault_about(s, FINDING_OUT_OF_BOUNDS, target.object);
    f.offset = target.offset;
    f.size = size;
    f.doubt = doubt;
    raise_about(m, call, f, "an object that is smaller than its parameter declares");
}

/* The bytes that an array parameter declares, or 0. */
static term declared_size(machine *m, const outside_call *call, const ir_extent *extent,
                          uint64_t unit)
{
    if (!extent->count_parameter || extent->count_parameter > call->arguments.count)
        return extent->count ? state_number(m->state, (int64_t)(extent->count * unit)) : 0;
    const argument *count = &call->arguments.items[extent->count_parameter - 1];
    return term_scale(m->terms,
                      term_resize(m->terms, count->value, m->state->world->width,
                                  count->type && count->type->is_signed),
                      unit);
}

static void check_size(machine *m, const outside_call *call, uint32_t index)
{
    const argument *given = &call->arguments.items[index];
    const ir_type *target = ir_is_pointer(given->type) ? given->type->target : NULL;
    const object *o = state_object(m->state, given->target.object);
    if (!target || o->storage == STORAGE_ON_DEMAND || o->storage == STORAGE_FUNCTION)
        return;
    const ir_extent *extents = call->callee ? call->callee->promises.extents : NULL;
    term size = extents ? declared_size(m, call, &extents[index], target->size) : 0;
    /* A string may end before its `const char name[64]` does. */
    bool is_string = target->size == 1 && given->type->target_is_const;
    if (size && (extents[index].is_static || !is_string))
        check_room(m, call, given->target, size, NULL);
    else if (target->size > 1 &&
             !state_choose(m->state, term_equal(m->terms, given->target.offset, o->size)))
        check_room(m, call, given->target, state_number(m->state, (int64_t)target->size),
                   "the function may not use all of it");
}

/* A `void *` often carries a number, and a constant may be a marker such as SIG_IGN. */
static void check_non_address(machine *m, const outside_call *call, uint32_t index)
{
    const argument *given = &call->arguments.items[index];
    term value = facts_simplify(m->state->facts, given->value);
    bool refuses_null = call->callee && index < FLAGGED_PARAMETERS &&
                        call->callee->promises.nonnull_parameters >> index & 1;
    if (term_is_zero(m->terms, value) && refuses_null) {
        raise_about(m, call, (fault){.kind = FINDING_NULL_DEREF},
                    "NULL for a parameter that is declared not to be");
    } else if (ir_is_pointer(given->type) && given->type->target &&
               !term_is_constant(m->terms, value) &&
               !term_has(m->terms, value, TERM_FOREIGN | TERM_HAS_BASE)) {
        bool is_unset = term_at(m->terms, value)->uninitialised;
        raise_about(m, call,
                    (fault){.kind = FINDING_INVALID_DEREF,
                            .doubt = is_unset ? NULL : "the function may not follow it"},
                    is_unset ? "an uninitialised pointer" : "a pointer to no object");
    }
}

bool check_arguments(machine *m, const outside_call *call)
{
    for (uint32_t i = 0;
         i < call->arguments.count && m->executor->checks & CHECK_DEREF && !machine_stops(m); i++) {
        const argument *given = &call->arguments.items[i];
        if (!given->target.object) {
            check_non_address(m, call, i);
        } else if (given->is_pack) {
            if (!call->callee || !call->callee->promises.format_parameter)
                check_pack(m, call, given->target.object);
        } else if (!given->type || ir_is_pointer(given->type)) {
            check_live(m, call, given->target.object, NULL);
            if (!machine_stops(m))
                check_size(m, call, i);
        }
    }
    return !machine_stops(m);
}
