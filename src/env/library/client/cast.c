/* Adds calls until no further one has a part. */
#include "env/library/client/cast.h"

#include "env/library/contract/infer.h"
#include "env/library/contract/objects.h"
#include "env/library/evidence/names.h"
#include "env/types.h"

typedef struct casting {
    interface *library;
    const contract *entry;
    call_list calls;
    map types;
    uint64_t *read_globals;
} casting;

bool needs_object(const clause *c)
{
    return c->kind == CLAUSE_OBJECT && c->verb != VERB_INITIALISES && c->verb != VERB_RETURNS;
}

bool makes_object(const contract *call, const ir_type *type)
{
    bool makes = call->result == type;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        makes |= c->object == type && (!needs_object(c) || c->verb == VERB_UPDATES);
    return makes;
}

bool is_iterator(const ir_type *type)
{
    return name_has(type->name, "iter* *iter *iterator cursor");
}

uint32_t count_needs(const contract *call, const ir_type *type)
{
    uint32_t count = 0;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        count += needs_object(c) && (!type || c->object == type);
    return count;
}

bool takes_object(const contract *call)
{
    return count_needs(call, NULL) > 0;
}

static uint32_t count_objects(const contract *call)
{
    uint32_t count = 0;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        count += c->kind == CLAUSE_OBJECT;
    return count;
}

static const ir_type *type_of_objects(const contract *call)
{
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        if (c->object)
            return c->object;
    return call->result;
}

bool feeds_object_of(const contract *call, const contract *entry)
{
    bool has_input = false;
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        has_input |= c->is_kept &&
                     (c->kind == CLAUSE_ARRAY || c->kind == CLAUSE_STRING || c->kind == CLAUSE_ONE);
    return has_input && count_objects(call) == 1 && takes_object(call) &&
           type_of_objects(call) == type_of_objects(entry);
}

bool makes_view(const contract *call)
{
    return name_has(call->name, "reference view alias");
}

bool ends_library(const contract *call)
{
    return !call->count && name_has(call->name, "cleanup fini deinit uninit terminate shutdown");
}

static bool sets_up_library(const contract *call)
{
    return !count_objects(call) && !call->result && name_has(call->name, "init* setup") &&
           !name_has(call->name, "hook* alloc*");
}

bool has_call(const call_list *calls, const contract *call)
{
    vec_each (known, calls)
        if (*known == call)
            return true;
    return false;
}

bool is_same_cast(const cast *first, const cast *second)
{
    bool is_same = first->calls.count == second->calls.count && first->set_up == second->set_up;
    for (uint32_t i = 0; is_same && i < first->calls.count; i++)
        is_same = first->calls.items[i] == second->calls.items[i];
    return is_same;
}

/* One struct may serve several machines, each with an end of its own, as in `pack_end` and
 * `unpack_end`. A function belongs to the one whose name it continues the longest. */
static const contract *machine_of(const interface *library, const contract *call)
{
    const contract *best = NULL;
    ptrdiff_t longest = 0;
    vec_each (item, &library->functions) {
        const contract *end = *item;
        if (end->count != 1 || end->clauses->verb != VERB_ENDS || end->clauses->frees_object ||
            end->clauses->object != type_of_objects(call))
            continue;
        ptrdiff_t stem = name_find(end->name, ENDING_WORDS);
        stem -= stem > 0 && end->name[stem - 1] == '_';
        if (stem > longest && strncmp(end->name, call->name, (size_t)stem) == 0) {
            longest = stem;
            best = end;
        }
    }
    return best;
}

static bool is_of_other_machine(const casting *c, const contract *call)
{
    if (type_of_objects(call) != type_of_objects(c->entry))
        return false;
    const contract *own = machine_of(c->library, c->entry), *other = machine_of(c->library, call);
    return own && other && own != other;
}

bool writes_global(const interface *library, const contract *call, const uint64_t *among)
{
    const uint64_t *written = library->effects[call->function->index].written_globals;
    bool writes = false;
    for (uint32_t i = 0; i < global_set_words(library->program); i++)
        writes |= (written[i] & (among ? among[i] : UINT64_MAX)) != 0;
    return writes;
}

static bool has_part(const casting *c, const contract *call)
{
    bool is_involved = call->result && map_get(&c->types, (uintptr_t)call->result);
    bool has_effect = call->result;
    for (const clause *given = call->clauses; given < call->clauses + call->count; given++) {
        is_involved |= given->object && map_get(&c->types, (uintptr_t)given->object);
        has_effect |= given->object && (given->is_changed || given->verb != VERB_USES);
    }
    return (writes_global(c->library, call, c->read_globals) || (is_involved && has_effect)) &&
           !is_of_other_machine(c, call);
}

static void add_needs(casting *c, const contract *call, bool is_entry)
{
    const effects *does = &c->library->effects[call->function->index];
    for (uint32_t i = 0; i < global_set_words(c->library->program); i++)
        c->read_globals[i] |= does->read_globals[i];
    bool keeps_object = false;
    for (const clause *given = call->clauses; given < call->clauses + call->count; given++)
        keeps_object |= needs_object(given) && given->is_kept;
    /* What a call makes of an object may be a way to change that, as an iterator is. */
    for (const clause *given = call->clauses; given < call->clauses + call->count; given++)
        if (needs_object(given) ||
            (!is_entry && given->object &&
             (keeps_object || given->is_indirect || is_iterator(given->object))))
            map_put(&c->types, (uintptr_t)given->object, 1);
    if (!is_entry && call->result && takes_object(call))
        map_put(&c->types, (uintptr_t)call->result, 1);
}

static bool comes_before(const interface *library, const contract *a, const contract *b)
{
    uint64_t first = library->effects[a->function->index].size;
    uint64_t second = library->effects[b->function->index].size;
    return first != second ? first < second : a->function->index < b->function->index;
}

static bool add_if_it_has_part(casting *c, const contract *call)
{
    if (has_call(&c->calls, call) || !has_part(c, call))
        return false;
    uint32_t at = c->calls.count;
    while (at > 0 && comes_before(c->library, call, c->calls.items[at - 1]))
        at--;
    vec_insert(&c->calls, at, call);
    add_needs(c, call, false);
    return true;
}

static const char *find_method(interface *library, const ir_type *type)
{
    const contract *members =
        is_record_type(type) && type->is_public ? contract_of_record(library, type) : NULL;
    for (uint32_t i = 0; members && i < members->count; i++)
        if (members->clauses[i].kind == CLAUSE_CALLBACK && members->clauses[i].is_assigned &&
            !(flow_uses_of(&library->flow,
                           flow_member(&library->flow, type, members->clauses[i].offset))
                  .flags &
              FLOW_CALLED))
            return members->clauses[i].name;
    return NULL;
}

/* A client holds a few objects. That is as good as any number only while no call links two. */
static const char *why_call_is_partial(interface *library, const contract *call)
{
    arena *words = &library->arena;
    if (call->why_unfit)
        return arena_format(words, "`%s` cannot be called: %s", call->name, call->why_unfit);
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        if (needs_object(c) && c->is_changed && count_needs(call, NULL) > 1)
            return arena_format(words, "`%s` may link or mix two objects", call->name);
        if (c->object && c->verb == VERB_SHARES)
            return arena_format(words, "`%s` counts references", call->name);
    }
    if (call->result && count_needs(call, NULL) > 1)
        return arena_format(words, "`%s` makes one object of two", call->name);
    const char *method = find_method(library, type_of_objects(call));
    return method ? arena_format(words, "users also call the member `%s`", method) : NULL;
}

static bool is_changed_by_some(const call_list *calls, const ir_type *type)
{
    vec_each (call, calls)
        for (const clause *c = (*call)->clauses; c < (*call)->clauses + (*call)->count; c++)
            if (c->object == type && needs_object(c) && c->is_changed)
                return true;
    return false;
}

/* Such as a session, which its server keeps in a list. What takes an object's place is none. */
static bool makes_dependant(const casting *c, const contract *call)
{
    const ir_type *made = call->result;
    const clause *parent = NULL;
    for (const clause *given = call->clauses; given < call->clauses + call->count; given++) {
        made = given->object && !needs_object(given) ? given->object : made;
        parent =
            needs_object(given) && given->verb == VERB_USES && given->is_changed ? given : parent;
    }
    return made && parent && !is_iterator(made) &&
           !find_object_type(c->library, made)->starts_as_null &&
           is_changed_by_some(&c->calls, made);
}

/* Objects are also linked through a global or a parent that they have in common. */
static const char *why_objects_interact(const casting *c, const contract *call)
{
    arena *words = &c->library->arena;
    if (c->types.count && type_of_objects(call) && writes_global(c->library, call, c->read_globals))
        return arena_format(words, "`%s` changes a global that all objects share", call->name);
    return makes_dependant(c, call)
               ? arena_format(words, "`%s` makes objects that share a parent", call->name)
               : why_call_is_partial(c->library, call);
}

cast cast_for(interface *library, const contract *entry)
{
    casting c = {.library = library, .entry = entry};
    c.read_globals = allocate_zeroed(global_set_words(library->program), sizeof *c.read_globals);
    add_needs(&c, entry, true);
    for (bool has_grown = true; has_grown;) {
        has_grown = add_if_it_has_part(&c, entry);
        vec_each (call, &library->functions)
            has_grown |= add_if_it_has_part(&c, *call);
    }
    cast found = {0};
    found.calls.items = arena_array(&library->arena, const contract *, c.calls.count + 1);
    vec_each (call, &c.calls) {
        if (!found.set_up && sets_up_library(*call))
            found.set_up = *call;
        else
            found.calls.items[found.calls.count++] = *call;
        found.why_partial = found.why_partial ? found.why_partial : why_objects_interact(&c, *call);
    }
    vec_each (call, &library->functions)
        if (c.types.count && (*call)->why_unfit &&
            library->effects[(*call)->function->index].writes)
            found.why_partial = why_call_is_partial(library, *call);
    vec_free(&c.calls);
    map_free(&c.types);
    free(c.read_globals);
    return found;
}
