/* Some words, such as `free`, always mean a release. Others, such as `close`, do so only where the
 * function takes one pointer. */
#include "exec/outside/release.h"

#include "ir/outside.h"

#include <ctype.h>

/* The words of a name end at an underscore or before a capital. With `may_have_prefix`, `xfree`
 * counts as `free`. */
static bool has_word(const char *name, const char *const *words, bool may_have_prefix)
{
    for (const char *start = name, *end = NULL; *start; start = end + (*end == '_')) {
        for (end = start;
             *end && *end != '_' &&
             !(end > start && isupper((unsigned char)*end) && islower((unsigned char)end[-1]));)
            end++;
        size_t length = (size_t)(end - start);
        for (const char *const *word = words; *word; word++)
            if ((length == strlen(*word) || (may_have_prefix && length > strlen(*word))) &&
                strncasecmp(end - strlen(*word), *word, strlen(*word)) == 0)
                return true;
    }
    return false;
}

static bool is_released_by_name(const outside_call *call, const argument *given)
{
    static const char *const clear[] = {"free",       "destroy", "unref",  "dispose", "dealloc",
                                        "deallocate", "realloc", "decref", NULL};
    /* With two pointers, as in `map_delete(map, key)`, these mean something else. */
    static const char *const vague[] = {"delete", "del",     "release",  "close", "put",
                                        "drop",   "cleanup", "finalize", NULL};
    uint32_t pointers = 0, untyped = 0;
    vec_each (other, &call->arguments) {
        pointers += other->type ? ir_is_pointer(other->type) : other->target.object != 0;
        untyped += is_untyped_pointer(other->type);
    }
    /* In `pool_free(struct pool *, void *)`, the pool stays. */
    if (!call->callee || given->is_pack || (given->type && !ir_is_pointer(given->type)) ||
        (untyped && !is_untyped_pointer(given->type)))
        return false;
    return has_word(call->callee->name, clear, true) ||
           (pointers == 1 && has_word(call->callee->name, vague, false));
}

static bool could_be_released(const state *s, const argument *given)
{
    if (!given->target.object)
        return term_at(s->terms, given->value)->op == TERM_SYMBOL &&
               term_has(s->terms, given->value, TERM_FOREIGN) &&
               state_decide(s, term_equals_constant(s->terms, given->value, 0)) != ANSWER_YES;
    const object *o = state_object(s, given->target.object);
    return !(o->flags & (OBJECT_DEAD | OBJECT_NOT_FREEABLE)) &&
           (o->storage == STORAGE_HEAP || o->storage == STORAGE_ON_DEMAND) &&
           term_is_zero(s->terms, given->target.offset);
}

bool may_release(const state *s, const outside_call *call, const argument *given)
{
    return is_released_by_name(call, given) && could_be_released(s, given);
}

void release_argument(const machine *m, state *s, const outside_call *call, uint32_t index)
{
    machine released = {m->executor, s, s->terms, m->at, false, false};
    address a = call->arguments.items[index].target;
    if (!a.object && (!bind_foreign(&released, call->arguments.items[index].value) ||
                      !term_address(s->terms, operand_value(&released, index + 1), &a)))
        return;
    memory_kill(s, a.object);
    state_writable(s, a.object)->flags = OBJECT_DEAD;
    if (s->is_exact && !s->inexact)
        s->inexact = arena_format(&s->world->arena, "only its name says that %s frees its argument",
                                  call->name);
}
