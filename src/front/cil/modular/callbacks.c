/* The program's methods that the framework may call, at once or in a later call. It calls
 * delegates, and the methods of the types by which it is given objects. Of an `object` or a type
 * argument it knows only how to compare, format and convert. Each such method is run with any
 * arguments, and what it writes may change in every call of the framework. */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/gifts.h"

static void hand_over(activation *a, value given, cil_gift how);

static symbol any_argument(activation *a, cil_method *method, uint32_t index)
{
    cil_type *type = cil_argument_type(a->world, method, index);
    bool is_this = !index && method->signature.has_this;
    if (type->element == ELEMENT_BYREF)
        return element_cell(a, type->target, origin_of_elements(a->p, type->target), 0);
    /* A format and its provider are optional, and so is the state that a delegate is given. */
    bool may_be_null = method->flags & METHOD_VIRTUAL
                           ? cil_is_reference(type) && (strstr(method->name, "ToString") ||
                                                        strstr(method->name, "Format"))
                           : type->element == ELEMENT_OBJECT;
    return any_value(a->p, &a->s, type,
                     is_this       ? NEVER_NULL
                     : may_be_null ? MADE_NULL
                                   : origin_of_elements(a->p, type));
}

static void take_result(activation *a, const summary *callee, uint32_t exit)
{
    const scene *end = &callee->exits.items[exit].scene;
    value result = *value_of(end, vec_last(&end->slots));
    cil_type *type = callee->method->signature.result;
    if (result.is_fresh)
        note_null_fields(a->p, result.type);
    if (result.sort != SORT_OBJECT)
        return;
    flow_into(a->p, result.origin, origin_of_elements(a->p, type));
    widen_class(a->p, bound_of(&result), type);
    if ((cil_has_flag(type, TYPE_INTERFACE) && !cil_is_own_type(type)) ||
        strcmp(cil_plain_name(callee->method->name), "GetFormat") == 0)
        hand_over(a, result, (cil_gift){.as = type});
}

static void run_callback(activation *a, cil_method *method)
{
    prover *p = a->p;
    if (!cil_is_own_method(method)) {
        if (!is_harmless(a->world, method))
            give_up(p, "%s is handed to the framework", method->full_name);
        return;
    }
    if (method->flags & METHOD_ABSTRACT || map_get(&p->called_back, method->id) == p->round)
        return;
    map_put(&p->called_back, method->id, p->round);
    symbol_list arguments = {0}, given = {0};
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        symbol argument = any_argument(a, method, i);
        vec_push(&arguments, argument);
    }
    const summary *callee =
        summary_for(a, &(call){method, arguments.items, .count = arguments.count}, false, &given);
    if (callee)
        note_callback(p, callee);
    for (uint32_t i = 0; callee && i < callee->exits.count; i++)
        take_result(a, callee, i);
    vec_free(&arguments);
    vec_free(&given);
}

static void run_overrides(activation *a, cil_type *type, cil_gift how)
{
    cil_find_supertypes(a->world, type);
    for (cil_type *level = type; cil_is_own_type(level); level = level->base) {
        const cil_class *class = level->class;
        const cil_metadata *metadata = cil_metadata_of(class);
        for (uint32_t token = class->first_method; token < class->method_end; token++)
            if (cil_cell(metadata, token, METHOD_FLAGS) & METHOD_VIRTUAL &&
                cil_may_be_called(a->world, cil_string_cell(metadata, token, METHOD_NAME), how))
                run_callback(a, cil_general_method(a->world, level, token));
    }
}

static void run_delegates_method(activation *a, cil_method *method)
{
    run_callback(a, method);
    if (!(method->flags & METHOD_VIRTUAL))
        return;
    type_vector classes = {0};
    find_classes(a->p, (class_bound){method->owner, false}, &classes);
    vec_each (class, &classes) {
        cil_method *target =
            cil_find_override(a->world, *class, declaration_for(a->p, *class, method));
        if (target)
            run_callback(a, target);
    }
    vec_free(&classes);
}

static void hand_over_delegate(activation *a, const value *given)
{
    if (given->method) {
        run_delegates_method(a, given->method);
        return;
    }
    note_unknown_delegate(a->p, given->type);
    for (uint32_t i = 0; i < a->p->delegates.count; i++)
        if (is_perhaps(a->p, a->p->delegates.items[i].type, given->type))
            run_delegates_method(a, a->p->delegates.items[i].method);
}

/* A tuple compares and formats its parts, and so may a struct and an array. */
static void hand_over_parts(activation *a, cil_type *type, cil_gift how)
{
    prover *p = a->p;
    if (how.as && how.as->element != ELEMENT_OBJECT &&
        !strstr(class_name_of(how.as), "IStructural"))
        return;
    how.as = NULL;
    uint64_t key = hash_mix((uintptr_t)type, how.is_only_compared + 2 * how.is_converted);
    if (map_get(&p->called_back, key) == p->round)
        return;
    map_put(&p->called_back, key, p->round);
    if (cil_is_array(type))
        hand_over(a, (value){.type = type->target}, how);
    bool is_struct = type->element == ELEMENT_STRUCT;
    for (uint32_t i = 0; !cil_is_own_type(type) && i < type->arguments.count; i++)
        if (is_struct || how.is_converted || has_prefix(class_name_of(type), "System.Tuple"))
            hand_over(a, (value){.type = type->arguments.items[i]}, how);
    if (!is_struct || !cil_is_own_type(type) || cil_lay_out(a->world, type) ||
        (cil_class_method(type->class, "Equals") && cil_class_method(type->class, "GetHashCode")))
        return;
    for (const cil_field *field = type->fields; field < type->fields + type->field_count; field++) {
        if (field->flags & MEMBER_STATIC)
            continue;
        note_older_field(p, field);
        hand_over(a, (value){.type = field->type}, (cil_gift){.is_only_compared = true});
    }
}

static void hand_over(activation *a, value given, cil_gift how)
{
    cil_type *type = given.type;
    if (!type || given.is_null || has_given_up(a->p))
        return;
    if (cil_derives_from(a->world, type, "System.Delegate")) {
        if (how.as)
            hand_over_delegate(a, &given);
        return;
    }
    hand_over_parts(a, type, how);
    if (!cil_is_own_type(type) && !given.is_exact && (type->class || type->is_parameter) &&
        !cil_has_flag(type, TYPE_SEALED))
        note_unknown_object(a->p);
    type_vector classes = {0};
    find_classes(a->p, bound_of(&given), &classes);
    vec_each (class, &classes)
        run_overrides(a, *class, how);
    vec_free(&classes);
}

/* Whether the method stores and fetches values of its type arguments without looking at them. */
static bool only_moves_values(const cil_method *method)
{
    return has_prefix(method->name, "get_") ||
           is_listed(
               method->name,
               ".ctor set_Item Add AddRange Insert RemoveAt RemoveRange Clear Push Pop Peek "
               "Enqueue Dequeue GetEnumerator MoveNext Dispose CopyTo ToArray ToList Empty "
               "Resize Reverse Fill GetValueOrDefault TryGetValue ContainsKey TryAdd GetOrAdd "
               "FromResult FromCanceled FromException GetResult SetResult GetAwaiter Create "
               "ConfigureAwait SetException Select SelectMany Where Any First FirstOrDefault "
               "OfType Exchange CompareExchange Read Write");
}

static void hand_over_type_arguments(activation *a, const cil_method *method)
{
    const char *owner = class_name_of(method->owner);
    bool is_collection = has_prefix(owner, "System.Collections.");
    bool is_keyed = cil_compares_keys(method->owner);
    type_list lists[] = {method->owner->arguments, method->scope.method_arguments};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        for (uint32_t i = 0; i < lists[k].count; i++)
            if (!only_moves_values(method) || (is_keyed && !i) || strstr(owner, "PriorityQueue"))
                hand_over(a, (value){.type = lists[k].items[i]},
                          (cil_gift){.is_only_compared = is_collection});
}

static void hand_over_argument(activation *a, symbol argument, cil_type *type, bool is_converted)
{
    value given = *value_at(a, argument);
    if (given.sort == SORT_OBJECT) {
        widen_class(a->p, bound_of(&given), type);
        hand_over(a, given, (cil_gift){type, .is_converted = is_converted});
    }
    cil_type *element = cil_is_array(type) ? type->target : NULL;
    if (is_view(type) || cil_is_named(type, "System.Collections.Generic.IEnumerable`1"))
        element = type->arguments.items[0];
    if (cil_is_named(type, "System.Array") && given.type && cil_is_array(given.type))
        hand_over(a, (value){.type = given.type->target}, (cil_gift){.is_only_compared = true});
    /* One of the program's own types can only have come in as a type argument. */
    if (element && cil_is_reference(element) && !cil_is_own_type(element))
        hand_over(a, (value){.type = element}, (cil_gift){.as = element});
}

/* Asking for attributes constructs them, and sets their properties. */
static void make_attributes(activation *a, const cil_method *method)
{
    type_list asked = method->scope.method_arguments;
    cil_type *root = asked.count ? asked.items[0] : cil_named_type(a->world, "System.Attribute");
    type_vector classes = {0};
    note_unknown_object(a->p);
    add_own_classes(a->p, (class_bound){root, false}, &classes);
    vec_each (type, &classes) {
        widen_class(a->p, (class_bound){*type, true}, root);
        for (cil_type *level = *type; cil_is_own_type(level); level = level->base) {
            const cil_class *class = level->class;
            for (uint32_t token = class->first_method; token < class->method_end; token++) {
                const char *name = cil_string_cell(cil_metadata_of(class), token, METHOD_NAME);
                if (strcmp(name, ".ctor") == 0 || has_prefix(name, "set_"))
                    run_callback(a, cil_general_method(a->world, level, token));
            }
        }
    }
    vec_free(&classes);
}

void hand_to_caller(activation *a, symbol result)
{
    cil_type *type = a->method->signature.result;
    if (!type->class)
        give_up(a->p, "the type %s is not known", type->name);
    hand_over(a, *value_at(a, result), (cil_gift){.as = type});
}

static void call_what_is_kept(activation *a, const cil_method *method)
{
    prover *p = a->p;
    for (const cil_keeper *keeper = cil_keepers(a->world); keeper; keeper = keeper->next)
        if (keeper->is_static && cil_may_lead_to_keeper(a->world, method->owner, keeper))
            note_keeper(p, keeper);
    for (uint32_t i = 0; i < p->keepers.count; i++) {
        const cil_keeper *keeper = p->keepers.items[i];
        if (map_get(&p->called_back, (uintptr_t)keeper) == p->round)
            continue;
        map_put(&p->called_back, (uintptr_t)keeper, p->round);
        cil_type *kept = cil_general_type(a->world, keeper->kept->class);
        hand_over(a, (value){.type = kept}, (cil_gift){.as = kept});
    }
}

void hand_to_framework(activation *a, const call *c)
{
    call_what_is_kept(a, c->method);
    if (has_prefix(c->method->name, "GetCustomAttribute"))
        make_attributes(a, c->method);
    const cil_method *method = c->method;
    uint32_t first = method->signature.has_this;
    type_list declared = cil_open_signature(a->world, method, (type_list){0}).parameters;
    hand_over_type_arguments(a, method);
    if (first && method->name[0] != '.' && value_at(a, c->arguments[0])->sort == SORT_OBJECT)
        hand_over(a, *value_at(a, c->arguments[0]), (cil_gift){.as = method->owner});
    for (uint32_t i = first; i < c->count && i - first < declared.count; i++) {
        cil_type *type = cil_argument_type(a->world, method, i);
        if (cil_is_type_variable(declared.items[i - first]))
            widen_class(a->p, bound_of(value_at(a, c->arguments[i])), type);
        else
            hand_over_argument(a, c->arguments[i], type,
                               strstr(class_name_of(method->owner), "Convert") ||
                                   has_prefix(class_name_of(method->owner), "System.Xml."));
    }
}
