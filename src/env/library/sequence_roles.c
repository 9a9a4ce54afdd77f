/* Decides which functions build a handle and which change one. A wrong guess here means a sequence
 * that misuses the library, and so a false finding; a missed function only means fewer states. So
 * each rule errs toward leaving a function out. */
#include "env/library/sequence_roles.h"

#include "env/library/usage.h"

enum { PARAMETER_COST = 20, HANDLE_COST = 400, NO_GROWTH_COST = 2000 };

static const ir_type *pointee(const ir_type *type)
{
    return type && type->kind == IR_TYPE_POINTER ? type->target : NULL;
}

static const ir_type *if_struct(const ir_type *type)
{
    return type && type->kind == IR_TYPE_STRUCT && type->size > 0 ? type : NULL;
}

bool is_pointer_to(const ir_type *pointer, const ir_type *target)
{
    return target && pointee(pointer) == target;
}

static bool fits_register(const ir_type *type)
{
    return type->size <= 8 && (type->kind == IR_TYPE_INTEGER || type->kind == IR_TYPE_FLOAT ||
                               type->kind == IR_TYPE_POINTER);
}

bool has_plain_signature(const ir_function *function)
{
    const ir_type *type = function->type;
    if (!type || type->member_count != function->parameter_count ||
        (type->target && !fits_register(type->target)))
        return false;
    for (uint32_t i = 0; i < type->member_count; i++)
        if (!type->members[i].type || !fits_register(type->members[i].type))
            return false;
    return true;
}

const ir_type *type_handed_in(const ir_program *program, const ir_function *function,
                              uint32_t parameter)
{
    const ir_type *target = pointee(function->type->members[parameter].type);
    if (if_struct(target))
        return usage_of_parameter(program, function, parameter).initialises ? NULL : target;
    if (target && target->kind == IR_TYPE_INTEGER)
        return usage_of_parameter(program, function, parameter).has_header ? target : NULL;
    target = if_struct(pointee(target));
    return target && usage_of_parameter(program, function, parameter).reads ? target : NULL;
}

typedef struct signature {
    uint32_t direct, indirect; /* the first parameters that are a T * and a T **, or IR_NONE */
    uint32_t mentions;         /* how many are either */
    uint32_t struct_count;     /* how many point to any struct */
} signature;

static signature read_signature(const ir_function *function, const ir_type *type)
{
    signature found = {IR_NONE, IR_NONE, 0, 0};
    for (uint32_t i = function->parameter_count; i-- > 0;) {
        const ir_type *target = pointee(function->type->members[i].type);
        found.direct = target == type ? i : found.direct;
        found.indirect = pointee(target) == type ? i : found.indirect;
        found.mentions += target == type || pointee(target) == type;
        found.struct_count += if_struct(target) || if_struct(pointee(target));
    }
    return found;
}

/* A function that frees parts of the object and adds nothing may be its finaliser. One that takes a
 * second struct and adds nothing may expect that to be a member of the first. */
static bool is_mutator(parameter_usage usage, function_reach reach, signature found,
                       const ir_function *function)
{
    if (!usage.writes || usage.frees || usage.initialises)
        return false;
    if (reach.may_allocate)
        return true;
    return found.struct_count == 1 && !(usage.frees_part && function->parameter_count == 1);
}

static void add_role(role_list *list, role new_role)
{
    uint32_t at = list->count;
    while (at > 0 && list->items[at - 1].cost > new_role.cost)
        at--;
    vec_insert(list, at, new_role);
}

static void classify(const ir_program *program, const ir_function *function, handle *found_for,
                     role_list *initialisers)
{
    signature found = read_signature(function, found_for->type);
    bool returns_it = is_pointer_to(function->type->target, found_for->type);
    if (!returns_it && found.mentions == 0)
        return;
    function_reach reach = reach_of_function(program, function);
    role candidate = {ROLE_RETURNS, function, MIN(found.direct, found.indirect),
                      reach.instruction_count + PARAMETER_COST * function->parameter_count +
                          HANDLE_COST * (found.struct_count - MIN(found.mentions, 1))};
    if (found.mentions == 0) {
        if (reach.may_allocate)
            add_role(&found_for->constructors, candidate);
        return;
    }
    parameter_usage usage = usage_of_parameter(program, function, candidate.parameter);
    bool is_indirect = candidate.parameter == found.indirect;
    if (found.mentions == 1 && is_indirect && usage.writes && reach.may_allocate) {
        candidate.kind = ROLE_STORES;
        add_role(&found_for->constructors, candidate);
    } else if (found.mentions == 1 && usage.initialises) {
        candidate.kind = ROLE_INITIALISES;
        add_role(initialisers, candidate);
    }
    if ((!is_indirect || usage.reads) && is_mutator(usage, reach, found, function)) {
        candidate.kind = ROLE_MUTATES;
        candidate.cost += reach.may_allocate ? 0 : NO_GROWTH_COST;
        add_role(&found_for->mutators, candidate);
    }
}

/* Other pointers to the same type are plain buffers, so only their use tells the two apart. */
static void classify_for_buffer(const ir_program *program, const ir_function *function,
                                handle *found_for)
{
    function_reach reach = reach_of_function(program, function);
    bool returns_it = is_pointer_to(function->type->target, found_for->type) && reach.may_allocate;
    role candidate = {ROLE_RETURNS, function, IR_NONE,
                      reach.instruction_count + PARAMETER_COST * function->parameter_count};
    for (uint32_t i = function->parameter_count; i-- > 0;)
        if (type_handed_in(program, function, i) == found_for->type)
            candidate.parameter = i;
    if (candidate.parameter == IR_NONE) {
        if (returns_it)
            add_role(&found_for->constructors, candidate);
        return;
    }
    parameter_usage usage = usage_of_parameter(program, function, candidate.parameter);
    candidate.kind = returns_it && usage.frees ? ROLE_REPLACES : ROLE_MUTATES;
    candidate.cost += reach.may_allocate ? 0 : NO_GROWTH_COST;
    if (usage.frees ? returns_it : usage.writes)
        add_role(&found_for->mutators, candidate);
}

static handle *find_roles(const ir_program *program, const ir_type *type)
{
    handle *found = allocate_zeroed(1, sizeof *found);
    role_list initialisers = {0};
    found->type = type;
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        if (!function->is_public || function->is_model || function->block_count == 0 ||
            function->variadic_register != IR_NONE || !has_plain_signature(function))
            continue;
        if (type->kind == IR_TYPE_STRUCT)
            classify(program, function, found, &initialisers);
        else
            classify_for_buffer(program, function, found);
    }
    /* Beside a real constructor, a function that sets all members is more likely a setter. */
    if (found->constructors.count == 0)
        vec_each (initialiser, &initialisers)
            vec_push(&found->constructors, *initialiser);
    vec_free(&initialisers);
    return found;
}

const handle *handle_of_type(library_roles *roles, const ir_type *type)
{
    const handle *found = NULL;
    if (!type)
        return NULL;
    vec_each (known, &roles->handles)
        if ((*known)->type == type)
            found = *known;
    if (!found) {
        vec_push(&roles->handles, find_roles(roles->program, type));
        found = vec_last(&roles->handles);
    }
    return found->constructors.count > 0 ? found : NULL;
}

void library_roles_free(library_roles *roles)
{
    vec_each (known, &roles->handles) {
        vec_free(&(*known)->constructors);
        vec_free(&(*known)->mutators);
        free(*known);
    }
    vec_free(&roles->handles);
}
