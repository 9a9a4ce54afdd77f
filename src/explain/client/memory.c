/* Pointers are named by value: an address belongs to the newest variable that leads into its
 * object. A block of the client's gets into the script only when the library can first reach it,
 * with what it holds by then, so the way in which the client filled it leaves no trace. */
#include "explain/client/memory.h"

#include "base/words.h"
#include "explain/literal.h"
#include "explain/values.h"
#include "ir/client.h"

enum { LINE_BYTES = 48, LONG_RUN = 24, LISTED_ELEMENTS = 16, DEEPEST_BLOCK = 500 };

void bind_variable(watcher *w, uint32_t index, object_id object)
{
    variable_at(w, index)->object = object;
    w->variables.items[index].earlier = (uint32_t)map_get(&w->latest, object);
    map_put(&w->latest, object, index + 1);
}

uint32_t add_variable(watcher *w, script_variable variable, int64_t offset)
{
    uint32_t index = w->variables.count;
    arena_push(w->arena, &w->script->variables, variable);
    vec_push(&w->variables,
             (watched_variable){offset, .is_declared = variable.form == FORM_RECEIVED,
                                .is_named = variable.form > FORM_STREAM});
    if (variable.object)
        bind_variable(w, index, variable.object);
    return index;
}

void add_assignment(watcher *w, script_value target, script_value value)
{
    add_action(w, (script_action){ACTION_ASSIGN, target, arena_copy(w->arena, &value, sizeof value),
                                  .count = 1});
}

static void add_run(watcher *w, action_kind kind, uint32_t index, uint64_t offset,
                    const uint8_t *bytes, uint64_t count)
{
    add_action(
        w, (script_action){kind,
                           {SCRIPT_POINTER, NULL, index, (int64_t)offset},
                           .bytes = arena_copy(w->arena, bytes, kind == ACTION_FILL ? 1 : count),
                           .count = count});
}

static uint64_t count_alike(const uint8_t *bytes, uint64_t count)
{
    uint64_t alike = 1;
    while (alike < count && bytes[alike] == bytes[0])
        alike++;
    return alike;
}

/* The block starts as zeros. */
static void set_bytes(watcher *w, uint32_t index, const uint8_t *all, uint64_t start, uint64_t end)
{
    for (uint64_t at = start, count; at < end; at += count) {
        count = count_alike(all + at, end - at);
        if (count >= LONG_RUN || (!all[at] && at + count == end)) {
            if (all[at])
                add_run(w, ACTION_FILL, index, at, all + at, count);
            continue;
        }
        while (at + count < end && count < LINE_BYTES &&
               count_alike(all + at + count, MIN(end - at - count, LONG_RUN)) < LONG_RUN)
            count++;
        add_run(w, ACTION_COPY, index, at, all + at, count);
    }
}

/* Numbers that the execution never reads hold the filler of strings, and are tidier as 0. */
static uint64_t number_in(const concrete_object *o, uint64_t offset, uint64_t size)
{
    uint64_t number = 0;
    memcpy(&number, o->bytes + offset, MIN(size, sizeof number));
    return size > 2 && o->bytes[offset] == 'a' && count_alike(o->bytes + offset, size) == size
               ? 0
               : number;
}

static void set_scalar(watcher *w, uint32_t index, const concrete_object *o, uint64_t offset,
                       const ir_type *type, const char *name)
{
    script_value value = {SCRIPT_NUMBER, type, .number = (int64_t)number_in(o, offset, type->size)};
    for (uint32_t i = 0; o->kinds[offset] == BYTE_OF_POINTER && i < o->pointers.count; i++)
        if (o->pointers.items[i].at == (int64_t)offset)
            value = value_of_pointer(w, o->pointers.items[i], type, name);
    bool is_whole = type == variable_at(w, index)->type && type->size == o->size;
    variable_at(w, index)->is_set_whole = is_whole;
    if (is_whole || value.kind != SCRIPT_NUMBER || value.number)
        add_assignment(w, (script_value){SCRIPT_CONTENT, type, index, (int64_t)offset}, value);
}

static void set_elements(watcher *w, uint32_t index, const concrete_object *o, uint64_t start,
                         uint64_t end, const ir_type *type, const char *name);

/* What is no plain member, such as a bit field, is set as bytes. */
static void set_members(watcher *w, uint32_t index, const concrete_object *o, uint64_t start,
                        const ir_type *record)
{
    uint64_t done = start, end = start + record->size;
    for (const ir_member *m = record->members; m < record->members + record->member_count; m++) {
        uint64_t at = start + m->offset;
        if (m->is_bit_field || at < done || at + m->type->size > end)
            continue;
        set_bytes(w, index, o->bytes, done, at);
        done = at + m->type->size;
        set_elements(w, index, o, at, done, m->type, m->name);
    }
    set_bytes(w, index, o->bytes, done, end);
}

/* The recursion is as deep as the type. */
static void set_elements(watcher *w, uint32_t index, const concrete_object *o, uint64_t start,
                         uint64_t end, const ir_type *type, const char *name)
{
    while (type && type->kind == IR_TYPE_ARRAY)
        type = type->target;
    uint64_t size = type ? type->size : 0, count = size ? (end - start) / size : 0;
    if (count > (size == 1 ? 1 : LISTED_ELEMENTS) &&
        !memchr(o->kinds + start, BYTE_OF_POINTER, end - start))
        count = 0;
    for (uint64_t at = start; at < start + count * size; at += size) {
        if (type->kind == IR_TYPE_STRUCT || type->kind == IR_TYPE_UNION)
            set_members(w, index, o, at, type);
        else
            set_scalar(w, index, o, at, type, name);
    }
    set_bytes(w, index, o->bytes, start + count * size, end);
}

/* Nothing but a string, or bytes of which the execution has read a few, is so large. */
static void set_large_block(watcher *w, uint32_t index, const object *o)
{
    const state *now = w->run.state;
    model *values = &w->run.values;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        uint64_t start = (uint64_t)signed_in(now, values, part->start);
        uint64_t end = (uint64_t)signed_in(now, values, span_end(o, i));
        if (part->kind != SPAN_UNKNOWN || !part->value || start >= end)
            continue;
        if (part->nonzero)
            add_run(w, ACTION_FILL, index, start, (const uint8_t *)"a", end - start);
        vec_each (byte, &values->bytes)
            if (byte->memory == part->value && byte->offset >= start && byte->offset < end &&
                (byte->value || part->nonzero))
                add_run(w, ACTION_COPY, index, byte->offset, &byte->value, 1);
    }
}

static bool is_uninitialised(const concrete_object *o)
{
    return o->size && o->kinds[0] == BYTE_UNINITIALISED &&
           count_alike(o->kinds, o->size) == o->size;
}

static const char *preview_of(const concrete_object *o, arena *arena)
{
    bool is_string = o->size && strlen((const char *)o->bytes) == o->size - 1;
    return short_literal(o->bytes, o->size - is_string, arena);
}

static void declare_block(watcher *w, uint32_t index)
{
    script_variable *v = variable_at(w, index);
    const object *block = state_object(w->run.state, v->object);
    bool is_bytes = !v->type || (v->type->kind == IR_TYPE_INTEGER && v->type->size == 1);
    concrete_object o;
    v->is_zeroed = v->size;
    if (!make_concrete(w->run.state, &w->run.values, v->object, &o)) {
        set_large_block(w, index, block);
    } else if (is_uninitialised(&o)) {
        v->is_zeroed = false;
    } else if (is_bytes && !o.pointers.count) {
        v->preview = preview_of(&o, w->arena);
        v->first_byte = *o.bytes;
        if (o.size <= LINE_BYTES && o.size == v->size)
            v->bytes = arena_copy(w->arena, o.bytes, o.size + 1);
        else
            set_bytes(w, index, o.bytes, 0, o.size);
    } else {
        set_elements(w, index, &o, 0, MIN(o.size, v->size), v->type, v->name);
    }
    concrete_free(&o);
}

static void declare(watcher *w, uint32_t index)
{
    w->variables.items[index].is_declared = true;
    add_action(w, (script_action){ACTION_DECLARE, .target = {SCRIPT_POINTER, .index = index}});
    if (variable_at(w, index)->form == FORM_STREAM)
        return;
    if (++w->depth < DEEPEST_BLOCK)
        declare_block(w, index);
    else
        note_gap(w, "it leaves out the end of a very long chain of the caller's blocks");
    w->depth--;
}

static script_value callback_value(watcher *w, const ir_function *function, const char *name)
{
    if (!map_get(&w->callbacks, function->index + 1)) {
        arena_push(w->arena, &w->script->callbacks,
                   (script_callback){name, function->name + strlen(CLIENT_CALLBACK),
                                     .type = function->type});
        map_put(&w->callbacks, function->index + 1, w->script->callbacks.count);
    }
    return (script_value){SCRIPT_CALLBACK,
                          .index = (uint32_t)map_get(&w->callbacks, function->index + 1) - 1};
}

/* The client's own block comes first, then a pointer of the right type to the very place. */
static uint32_t best_variable(const watcher *w, concrete_pointer to, const ir_type *type)
{
    uint32_t best = 0;
    int best_rank = -1;
    for (uint32_t at = (uint32_t)map_get(&w->latest, to.object); at;
         at = w->variables.items[at - 1].earlier) {
        const script_variable *v = variable_at(w, at - 1);
        bool has_type = v->type && type && v->type->target == type->target;
        int rank = v->form != FORM_RECEIVED                         ? 3
                   : w->variables.items[at - 1].offset == to.offset ? 1 + has_type
                                                                    : 0;
        best = rank > best_rank ? at : best;
        best_rank = MAX(rank, best_rank);
    }
    return best;
}

script_value value_of_pointer(watcher *w, concrete_pointer to, const ir_type *type,
                              const char *name)
{
    const ir_program *program = w->run.state->world->program;
    const ir_function *function =
        to.object >= FIRST_FUNCTION ? program->functions.items[to.object - FIRST_FUNCTION] : NULL;
    if (function && has_prefix(function->name, CLIENT_CALLBACK))
        return callback_value(w, function, name);
    uint32_t index = best_variable(w, to, type);
    if (!index--) {
        note_gap(w, "it passes NULL for a pointer that it has no name for");
        return (script_value){SCRIPT_NUMBER, .type = type};
    }
    if (name && !w->variables.items[index].is_named) {
        w->variables.items[index].is_named = true;
        variable_at(w, index)->name = name;
    }
    if (!w->variables.items[index].is_declared)
        declare(w, index);
    return (script_value){SCRIPT_POINTER, type, index,
                          to.offset - w->variables.items[index].offset};
}

script_value content_at(watcher *w, concrete_pointer place, const ir_type *type)
{
    script_value value = value_of_pointer(w, place, NULL, NULL);
    value.kind = value.kind == SCRIPT_POINTER ? SCRIPT_CONTENT : SCRIPT_NONE;
    value.type = type;
    return value;
}

script_value value_of_term(watcher *w, term value, const ir_type *type, const char *name)
{
    const state *now = w->run.state;
    concrete_pointer to;
    vec_each (given, &w->given)
        if (*given == value)
            return (script_value){SCRIPT_GIVEN, type, .index = (uint32_t)(given - w->given.items)};
    if (concrete_address(now, &w->run.values, value, &to))
        return value_of_pointer(w, to, type, name);
    uint64_t number = value ? model_evaluate(now->terms, &w->run.values, value) : 0;
    return (script_value){SCRIPT_NUMBER, type, .number = (int64_t)number};
}
