/* Finds the calls by which the program may put a value into a plain collection of some type of
 * elements. Nothing tells which collection a call is for, so one null in any List<string> counts
 * for all of them. A value that is added by itself is surveyed. Any other way in, such as AddRange
 * or ToList, may bring a null. */
#include "front/cil/types/claims.h"

#include "base/words.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/purity.h"
#include "front/cil/types/stack_effect.h"

static bool may_stand_for(const cil_type *open, const cil_type *element)
{
    if (cil_is_named(open, "System.Collections.Generic.KeyValuePair`2") && open->arguments.count)
        return may_stand_for(open->arguments.items[0], element) ||
               may_stand_for(open->arguments.items[1], element);
    return cil_is_type_variable(open) || element->is_parameter ||
           (open->class == element->class && open->element == element->element);
}

static bool is_about(const cil_method *callee, const cil_type *element)
{
    type_list lists[] = {callee->owner->arguments, callee->scope.method_arguments};
    for (size_t k = 0; k < COUNT_OF(lists); k++)
        for (uint32_t i = 0; i < lists[k].count; i++)
            if (may_stand_for(lists[k].items[i], element))
                return true;
    return false;
}

static bool can_fill(const cil_type *type)
{
    return cil_is_plain_collection(type) ||
           (type->class && has_prefix(type->class->name, "System.Collections.Generic.") &&
            is_listed(type->class->local_name, "ICollection`1 IList`1 ISet`1 IDictionary`2"));
}

static bool only_reads(const cil_method *callee)
{
    return has_listed_prefix(
        callee->name,
        "get_ Contains IndexOf LastIndexOf Remove TryGet TryP TryDe Find Exists "
        "TrueForAll ForEach Sort BinarySearch CopyTo Is Overlaps SetEquals "
        "ExceptWith IntersectWith",
        strncmp);
}

/* The callee is the framework's. */
static bool keeps_claim(claims *c, const cil_mention *at, const cil_method *callee,
                        const cil_type *element)
{
    bool is_filler = can_fill(callee->owner);
    if (is_filler && only_reads(callee))
        return true;
    if (!callee->token || !cil_is_call(at->operation))
        return !is_filler && !cil_is_plain_collection(callee->signature.result);
    cil_signature declared = cil_open_signature(c->world, callee, (type_list){0});
    bool keeps = is_filler || !cil_is_plain_collection(declared.result);
    for (uint32_t i = 0; keeps && i < declared.parameters.count; i++) {
        cil_type *type = declared.parameters.items[i];
        claim goal = {CLAIM_PARAMETER, .method = callee, .index = i + callee->signature.has_this};
        if (!is_filler)
            keeps = !can_fill(type);
        else if (cil_is_type_variable(type))
            keeps = !may_stand_for(callee->signature.parameters.items[i], element) ||
                    cil_survey_method(c, cil_some_instance(c->world, at->user, at->method), goal);
        else
            keeps = cil_is_inert(c->world, type) || strstr(type->name, "Comparer");
    }
    return keeps;
}

const cil_method *cil_find_null_filler(claims *c, const cil_type *element)
{
    static const char *const untyped[] = {"Add", "Insert", "set_Item"};
    for (size_t i = 0; i < COUNT_OF(untyped); i++) {
        for (const cil_mention *at = cil_own_mentions(c->world, untyped[i]); at; at = at->next) {
            const cil_type *owner =
                at->operation < OP_LDFLD ? cil_mentioned_method(c->world, at)->owner : NULL;
            if (owner &&
                has_prefix(owner->class ? owner->class->name : owner->name, "System.Collections.I"))
                return cil_some_instance(c->world, at->user, at->method);
        }
    }
    for (const cil_mention *at = cil_own_mentions(c->world, CIL_GENERIC_CALL); at; at = at->next) {
        const cil_method *callee = cil_mentioned_method(c->world, at);
        if (!cil_is_own_method(callee) && (!callee->token || is_about(callee, element)) &&
            !keeps_claim(c, at, callee, element))
            return cil_some_instance(c->world, at->user, at->method);
    }
    return NULL;
}
