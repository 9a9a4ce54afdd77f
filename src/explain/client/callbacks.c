/* A callback is told by its effects, like a call of the C library in a transcript: its result, and
 * the bytes behind its parameters that differ afterwards. */
#include "explain/client/callbacks.h"

#include "explain/transcript/effects.h"

static void note_parameters(watcher *w, script_callback *callback)
{
    const state *now = w->run.state;
    for (uint32_t i = 0; i < callback->type->member_count; i++) {
        const ir_type *type = callback->type->members[i].type;
        term value = argument_of(now, i);
        concrete_pointer to;
        if (type->kind != IR_TYPE_POINTER || type->target || type->target_is_const || !value)
            continue;
        if (concrete_address(now, &w->run.values, value, &to))
            callback->block_parameter = MAX(callback->block_parameter, i + 1);
        else if (model_evaluate(now->terms, &w->run.values, value))
            callback->number_parameters |= UINT64_C(1) << i;
    }
}

static uint32_t parameter_with(const watcher *w, const running_callback *running, term value)
{
    const ir_type *type = w->script->callbacks.items[running->index].type;
    for (uint32_t i = 0; value && i < type->member_count; i++)
        if (type->members[i].type->kind == IR_TYPE_POINTER &&
            argument_of(running->before, i) == value)
            return i + 1;
    return 0;
}

void watch_entry_of_callback(watcher *w, running_callback *running)
{
    const state *now = w->run.state;
    const ir_function *function = vec_last(&now->frames).at->function;
    uint32_t index = (uint32_t)map_get(&w->callbacks, function->index + 1);
    if (running->before && now->frames.count == running->before->frames.count + 1 &&
        function->parameter_count)
        running->handled_parameter = parameter_with(w, running, argument_of(now, 0));
    if (!index || running->before)
        return;
    script_callback *callback = &w->script->callbacks.items[index - 1];
    arena_push(w->arena, &callback->runs, (callback_run){0});
    note_parameters(w, callback);
    *running = (running_callback){state_clone(now), .index = index - 1};
}

static void note_write(watcher *w, const state *before, uint32_t parameter, callback_run *run)
{
    const state *now = w->run.state;
    concrete_pointer to;
    concrete_object old, new;
    if (!concrete_address(before, &w->run.values, argument_of(before, parameter - 1), &to) ||
        state_object(before, to.object) == state_object(now, to.object))
        return;
    make_concrete(before, &w->run.values, to.object, &old);
    make_concrete(now, &w->run.values, to.object, &new);
    uint64_t start = (uint64_t)to.offset, end = MIN(old.size, new.size);
    while (end > start && old.kinds[end - 1] == new.kinds[end - 1] &&
           old.bytes[end - 1] == new.bytes[end - 1])
        end--;
    if (end > start && !memchr(new.kinds + start, BYTE_OF_POINTER, end - start))
        arena_push(w->arena, &run->writes,
                   (callback_write){parameter, arena_copy(w->arena, new.bytes + start, end - start),
                                    end - start});
    concrete_free(&old);
    concrete_free(&new);
}

void watch_return_of_callback(watcher *w, running_callback *running, term result)
{
    const state *now = w->run.state;
    if (!running->before || now->frames.count >= running->before->frames.count)
        return;
    const script_callback *callback = &w->script->callbacks.items[running->index];
    callback_run *run = &vec_last(&callback->runs);
    concrete_pointer to;
    if (concrete_address(now, &w->run.values, result, &to))
        run->returned_parameter = parameter_with(w, running, result);
    else if (result)
        run->result = model_evaluate(now->terms, &w->run.values, result);
    for (uint32_t i = 0; i < callback->type->member_count; i++)
        if (!callback->type->members[i].type->target_is_const)
            note_write(w, running->before, i + 1, run);
    finish_callback(w, running, 0, false);
}

void finish_callback(watcher *w, running_callback *running, uint64_t fault_size, bool is_write)
{
    if (!running->before)
        return;
    script_callback *callback = &w->script->callbacks.items[running->index];
    callback->faulty_parameter = fault_size ? running->handled_parameter : 0;
    callback->fault_size = fault_size;
    callback->fault_is_write = is_write;
    state_free(running->before);
    running->before = NULL;
}
