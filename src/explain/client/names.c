/* A recorded script sets each variable once. A person writes `s = append(s, "x")` and
 * `push(&head, 1)` instead, so a variable takes over the name of one that has had its last use.
 * That also makes repeated calls read alike. */
#include "explain/client/names.h"

#include "base/map.h"
#include "base/words.h"
#include "explain/client/spelling.h"

#include <ctype.h>

enum { LARGEST_LOCAL = 1 << 16 };

typedef struct namer {
    client_script *script;
    const ir_program *program;
    arena *arena;
    uint32_t *last_use;       /* by variable: an action, or UINT32_MAX if its name is passed on */
    const char **wished;      /* by variable */
    VEC(uint32_t) named;      /* the variables that have a name so far */
    string_map taken, counts; /* the second by the name that was wished for */
} namer;

static bool has_variable(script_value value)
{
    return value.kind == SCRIPT_POINTER || value.kind == SCRIPT_CONTENT;
}

static uint64_t count_values(const script_action *action)
{
    return action->values ? action->count : 0;
}

static bool sets_variable(const script_action *action)
{
    return action->target.kind == SCRIPT_POINTER &&
           (action->kind == ACTION_ASSIGN || action->kind == ACTION_CALL);
}

static void note_use(namer *n, script_value value, uint32_t action)
{
    if (has_variable(value) && !n->script->variables.items[value.index].use_count++)
        n->last_use[value.index] = action;
}

static bool is_needed(const script_variable *v)
{
    return v->use_count || v->is_kept;
}

/* From the end, so that what only feeds an unused variable is unused too. */
static void count_uses(namer *n)
{
    for (uint32_t i = n->script->actions.count; i-- > 0;) {
        script_action *action = &n->script->actions.items[i];
        bool sets = sets_variable(action);
        if (sets && !is_needed(&n->script->variables.items[action->target.index]))
            action->target.kind = SCRIPT_NONE;
        if (action->kind == ACTION_ASSIGN && !action->target.kind)
            continue;
        if (!sets && action->kind != ACTION_DECLARE)
            note_use(n, action->target, i);
        for (uint64_t v = 0; v < count_values(action); v++)
            note_use(n, action->values[v], i);
    }
}

/* The heap has the sanitizer's widest guard zones, so the block of the fault is there. */
static variable_form form_for(const script_variable *v, finding_kind kind)
{
    bool refuses_free = v->is_faulted && kind == FINDING_INVALID_FREE && !v->is_freeable;
    bool needs_heap = !refuses_free && (v->is_faulted || v->is_freed);
    bool is_used_once = v->bytes && v->use_count == 1;
    if (is_used_once && !v->is_faulted && !v->is_freed && !v->is_freeable && !v->is_changed)
        return FORM_LITERAL;
    if (!needs_heap && !v->bytes && v->type && v->size == v->type->size && v->size <= LARGEST_LOCAL)
        return FORM_LOCAL;
    if (refuses_free)
        return FORM_STACK;
    return is_used_once && (v->size || !v->is_faulted) ? FORM_COPY : FORM_HEAP;
}

static void choose_forms(client_script *script, finding_kind kind)
{
    vec_each (v, &script->variables) {
        if (v->form != FORM_HEAP)
            continue;
        if (v->type && (!is_complete_in(script, v->type) || v->type->kind == IR_TYPE_ARRAY))
            v->type = NULL;
        v->form = form_for(v, kind);
    }
}

/* A struct that a call returns needs no variable if nothing else mentions it. */
static void drop_unused_structs(client_script *script)
{
    vec_each (action, &script->actions) {
        if (action->kind != ACTION_CALL || action->target.kind != SCRIPT_CONTENT)
            continue;
        const script_variable *v = &script->variables.items[action->target.index];
        if (v->form == FORM_LOCAL && v->use_count == 1 && !v->is_kept)
            action->target.kind = SCRIPT_NONE;
    }
}

static bool is_plain_name(const char *name)
{
    for (const char *at = name; at && *at; at++)
        if (!isalnum((unsigned char)*at) && *at != '_')
            return false;
    return name && *name && !isdigit((unsigned char)*name);
}

/* A variable may hide what the client does not use, but a callback is declared beside all of it. */
static bool is_free(const namer *n, const char *name)
{
    if (string_map_get(&n->taken, name) || ir_find_function(n->program, name) ||
        is_listed(name, "i main malloc calloc realloc free memcpy memset alloca errno stdin stdout "
                        "stderr heap_copy file_with tmpfile given"))
        return false;
    vec_each (record, &n->program->records)
        if (strcmp((*record)->name, name) == 0)
            return false;
    return true;
}

static const char *free_name(namer *n, const char *wished)
{
    const char *name = NULL;
    do {
        uint32_t count = (uint32_t)string_map_get(&n->counts, wished) + 1;
        string_map_put(&n->counts, wished, count);
        name = count == 1 ? wished : arena_format(n->arena, "%s%u", wished, count);
    } while (!is_free(n, name));
    string_map_put(&n->taken, name, 1);
    return name;
}

static void pass_name_on(namer *n, uint32_t from, uint32_t to)
{
    n->script->variables.items[to].name = n->script->variables.items[from].name;
    n->script->variables.items[to].shares_name = true;
    n->last_use[from] = UINT32_MAX;
}

static bool is_done_with(const namer *n, uint32_t index, const script_variable *heir,
                         uint32_t action)
{
    const script_variable *v = &n->script->variables.items[index];
    return n->last_use[index] <= action && !v->is_kept && v->type == heir->type;
}

/* For `heir = v`, where both are variables that hold a pointer. */
static bool takes_over_from_source(namer *n, uint32_t index, uint32_t action)
{
    const script_variable *heir = &n->script->variables.items[index];
    action += heir->form == FORM_LOCAL;
    if (action == n->script->actions.count)
        return false;
    const script_action *set = &n->script->actions.items[action];
    if (set->kind != ACTION_ASSIGN || set->target.index != index || !has_variable(*set->values) ||
        !heir->type || heir->type->kind != IR_TYPE_POINTER || set->values->number)
        return false;
    variable_form form = n->script->variables.items[set->values->index].form;
    if (form != (set->values->kind == SCRIPT_POINTER ? FORM_RECEIVED : FORM_LOCAL) ||
        !is_done_with(n, set->values->index, heir, action))
        return false;
    pass_name_on(n, set->values->index, index);
    return true;
}

/* The library may have kept the address of a local, but not that of a pointer variable. */
static bool takes_over_from_namesake(namer *n, uint32_t index, uint32_t action)
{
    const script_variable *heir = &n->script->variables.items[index];
    for (uint32_t i = n->named.count; heir->form != FORM_LOCAL && i-- > 0;) {
        uint32_t other = n->named.items[i];
        if (n->script->variables.items[other].form == heir->form &&
            strcmp(n->wished[other], n->wished[index]) == 0 &&
            is_done_with(n, other, heir, action)) {
            pass_name_on(n, other, index);
            vec_remove(&n->named, i, 1);
            return true;
        }
    }
    return false;
}

static void name_variable(namer *n, uint32_t index, uint32_t action)
{
    script_variable *v = &n->script->variables.items[index];
    n->wished[index] = v->name = is_plain_name(v->name) ? v->name : "block";
    if (v->form >= FORM_LITERAL)
        return;
    bool may_be_copy = v->form == FORM_LOCAL || v->form == FORM_RECEIVED;
    if (!(may_be_copy && takes_over_from_source(n, index, action)) &&
        !takes_over_from_namesake(n, index, action))
        v->name = free_name(n, v->name);
    vec_push(&n->named, index);
}

/* The C library's own function serves where it has the very type. */
static void name_callback(namer *n, script_callback *callback)
{
    const ir_type *type = callback->type;
    if (type->member_count == 1 && !callback->number_parameters &&
        (strcmp(callback->kind, "free") == 0
             ? !type->target
             : strcmp(callback->kind, "malloc") == 0 &&
                   type->members->type->size * 8 == n->program->pointer_width))
        callback->name = callback->kind;
    else
        callback->name = free_name(
            n, arena_format(n->arena, "my_%s",
                            is_plain_name(callback->name) ? callback->name : callback->kind));
}

void name_variables(client_script *script, const ir_program *program, finding_kind kind,
                    arena *arena)
{
    namer n = {script, program, arena, arena_array(arena, uint32_t, script->variables.count + 1),
               .wished = arena_array(arena, const char *, script->variables.count + 1)};
    count_uses(&n);
    choose_forms(script, kind);
    drop_unused_structs(script);
    vec_each (callback, &script->callbacks)
        name_callback(&n, callback);
    for (uint32_t i = 0; i < script->actions.count; i++) {
        const script_action *action = &script->actions.items[i];
        if (action->kind == ACTION_DECLARE || sets_variable(action))
            name_variable(&n, action->target.index, i);
    }
    vec_free(&n.named);
    string_map_free(&n.taken);
    string_map_free(&n.counts);
}
