/* Reruns the execution and watches the border between the client and the library. The client is a
 * loop full of choices and questions about the heap (see ir/client.h). The library sees only its
 * calls, its stores to objects that both know, and its frees, so only those enter the script. */
#include "explain/follow_client.h"

#include "base/words.h"
#include "explain/client/callbacks.h"
#include "explain/client/elastic.h"
#include "explain/client/memory.h"
#include "explain/client/names.h"
#include "explain/client/spelling.h"
#include "explain/client/words.h"
#include "explain/transcribe.h"
#include "explain/transcript/effects.h"
#include "explain/values.h"
#include "ir/client.h"

/* What an elastic block of no size gets, which may stand for a va_list. */
enum { SMALLEST_ELASTIC = 32 };

typedef struct follower {
    watcher w;
    running_callback callback;
    const fault *fault;
    const finding *finding;
    uint32_t open_call;          /* the action of the call that is running, from 1 */
    uint32_t unbound_result;     /* a struct that came in registers, and has no block yet; from 1 */
    VEC(concrete_pointer) loads; /* of the client's, since its last call */
    map unread;                  /* the variables of the last call that it has not looked into */
} follower;

static bool is_clients(const ir_function *function)
{
    return has_prefix(function->name, CLIENT_HARNESS) ||
           has_prefix(function->name, CLIENT_CALLBACK);
}

static bool address_of(follower *f, term value, concrete_pointer *to)
{
    return concrete_address(f->w.run.state, &f->w.run.values, value, to);
}

static void watch_allocation(follower *f, const ir_instruction *at)
{
    const state *now = f->w.run.state;
    object_id id = now->objects.count - 1;
    const object *o = state_object(now, id);
    if (f->unbound_result && variable_at(&f->w, f->unbound_result - 1)->type == at->type) {
        bind_variable(&f->w, f->unbound_result - 1, id);
        f->unbound_result = 0;
        return;
    }
    script_variable v = {at->text, FORM_HEAP, at->type, id,
                         .size = (uint64_t)signed_in(now, &f->w.run.values, o->size)};
    const call_path *faulted = f->fault->has_object ? f->fault->object.allocated : NULL;
    v.is_freeable = !(o->flags & OBJECT_NOT_FREEABLE);
    v.is_faulted = faulted && faulted->instruction == at;
    if (is_record(v.type) && v.size > v.type->size && v.size < v.type->size + 8 && !v.is_freeable)
        v.size = v.type->size;
    if (!v.size && o->flags & OBJECT_ELASTIC && !v.type)
        v.size = SMALLEST_ELASTIC;
    uint32_t index = add_variable(&f->w, v, 0);
    if (o->flags & OBJECT_ELASTIC)
        map_put(&f->w.elastic, id, index + 1);
}

static bool is_declared(const follower *f, object_id object)
{
    uint32_t latest = (uint32_t)map_get(&f->w.latest, object);
    return !latest || f->w.variables.items[latest - 1].is_declared;
}

static void watch_store(follower *f, const ir_instruction *at, term address, term stored)
{
    concrete_pointer place;
    if (!at->text || !at->type || !address_of(f, address, &place) || !is_declared(f, place.object))
        return;
    script_value target = content_at(&f->w, place, at->type);
    if (!target.kind)
        return;
    add_assignment(&f->w, target, value_of_term(&f->w, stored, at->type, at->text));
    vec_last(&f->w.script->actions).is_in_place = true;
}

static script_value receive(follower *f, concrete_pointer to, const ir_type *type, const char *name)
{
    script_variable v = {name, FORM_RECEIVED, type, .object = to.object};
    return (script_value){SCRIPT_POINTER, type, .index = add_variable(&f->w, v, to.offset)};
}

/* This is how the client gets what a call has left in an out-parameter. */
static void watch_load(follower *f, const ir_instruction *at, term address)
{
    const state *now = f->w.run.state;
    concrete_pointer place, to;
    if (!address_of(f, address, &place))
        return;
    vec_push(&f->loads, place);
    if (at->results->width != now->world->width || !is_declared(f, place.object) ||
        !map_get(&f->w.latest, place.object))
        return;
    script_value content = content_at(&f->w, place, NULL);
    map_put(&f->unread, content.index + 1, 0);
    if (!address_of(f, operand_term(now, at->results), &to))
        return;
    const script_variable *holder = variable_at(&f->w, content.index);
    if (holder->form != FORM_RECEIVED && holder->type && holder->type->kind == IR_TYPE_POINTER)
        content.type = holder->type;
    add_assignment(&f->w, receive(f, to, content.type, holder->name), content);
}

static void add_free(follower *f, term pointer)
{
    script_value target = value_of_term(&f->w, pointer, NULL, NULL);
    if (target.kind == SCRIPT_POINTER)
        add_action(&f->w, (script_action){ACTION_FREE, .target = target});
}

/* A small struct comes in the registers that the client has loaded last. */
static uint32_t count_pieces(const state *now, const ir_type *type)
{
    return is_record(type) && now->world->width == 64 && type->size <= 16
               ? (uint32_t)(type->size + 7) / 8
               : 0;
}

static void read_arguments(follower *f, const ir_type *signature, uint32_t reg,
                           script_value *values)
{
    const state *now = f->w.run.state;
    uint32_t load = f->loads.count;
    for (uint32_t i = 0; i < signature->member_count; i++)
        load -= count_pieces(now, signature->members[i].type);
    for (uint32_t i = 0; i < signature->member_count; i++) {
        const ir_member *parameter = &signature->members[i];
        uint32_t pieces = count_pieces(now, parameter->type);
        concrete_pointer place = {0};
        if (pieces && load < f->loads.count)
            place = f->loads.items[load];
        else if (is_record(parameter->type))
            address_of(f, argument_of(now, reg), &place);
        values[i] = is_record(parameter->type) ? content_at(&f->w, place, parameter->type)
                                               : value_of_term(&f->w, argument_of(now, reg),
                                                               parameter->type, parameter->name);
        if (values[i].kind == SCRIPT_POINTER)
            map_put(&f->unread, values[i].index + 1, 1);
        load += pieces;
        reg += is_record(parameter->type) ? MAX(pieces, 1) : (parameter->type->size + 7) / 8;
    }
}

static script_value room_for_result(follower *f, const ir_type *type)
{
    concrete_pointer area = {0};
    if (!count_pieces(f->w.run.state, type)) {
        address_of(f, argument_of(f->w.run.state, 0), &area);
        return content_at(&f->w, area, type);
    }
    uint32_t index =
        add_variable(&f->w, (script_variable){"result", FORM_HEAP, type, .size = type->size}, 0);
    f->unbound_result = index + 1;
    f->w.variables.items[index].is_declared = true;
    add_action(&f->w, (script_action){ACTION_DECLARE, .target = {SCRIPT_POINTER, .index = index}});
    return (script_value){SCRIPT_CONTENT, type, .index = index};
}

static void watch_call(follower *f, const ir_function *callee)
{
    const ir_type *type = callee->type;
    script_action call = {ACTION_CALL, .function = callee, .count = type ? type->member_count : 0};
    bool returns_record = type && is_record(type->target);
    call.values = arena_array(f->w.arena, script_value, call.count + 1);
    map_clear(&f->unread);
    if (type)
        read_arguments(f, type, returns_record && !count_pieces(f->w.run.state, type->target),
                       call.values);
    if (returns_record && (call.target = room_for_result(f, type->target)).kind) {
        variable_at(&f->w, call.target.index)->is_set_whole = true;
        f->w.variables.items[call.target.index].is_named = false;
    }
    add_action(&f->w, call);
    f->w.script->has_header |= callee->header != NULL;
    f->open_call = f->w.script->actions.count;
    f->loads.count = 0;
}

static void end_call(follower *f, concrete_pointer result)
{
    script_action *call = &f->w.script->actions.items[f->open_call - 1];
    const ir_type *type = call->function->type ? call->function->type->target : NULL;
    if (!call->target.kind && type)
        call->target = receive(f, result, type, "result");
    f->open_call = 0;
}

static bool is_constructor(const ir_program *program, const ir_function *function)
{
    vec_each (index, &program->constructors)
        if (*index == function->index)
            return true;
    return false;
}

static void watch_entry(follower *f, const ir_function *callee)
{
    const state *now = f->w.run.state;
    watch_entry_of_callback(&f->w, &f->callback);
    if (f->open_call)
        return;
    if (strcmp(callee->name, CLIENT_RELEASE) == 0)
        add_free(f, argument_of(now, 0));
    else if (!callee->is_model && now->frames.count == 2 &&
             !is_constructor(now->world->program, callee))
        watch_call(f, callee);
    else if (!callee->is_model &&
             !is_constructor(now->world->program, now->frames.items[1].at->function))
        note_gap(&f->w, "it does not make the calls that code outside the library makes");
}

static void watch_return(follower *f, const ir_function *callee, term result)
{
    concrete_pointer to = {0};
    bool is_pointer = address_of(f, result, &to);
    watch_return_of_callback(&f->w, &f->callback, result);
    if (f->open_call && f->w.run.state->frames.count == 1)
        end_call(f, to);
    else if (is_pointer && strcmp(callee->name, CLIENT_STREAM) == 0)
        add_variable(&f->w, (script_variable){"stream", FORM_STREAM, .object = to.object}, 0);
}

/* Whether it can fail is the search's business. A native run counts each one. */
static void watch_request(follower *f, uint32_t old_events)
{
    const state *now = f->w.run.state;
    const frame *model = &vec_last(&now->frames);
    while (model > now->frames.items && model[-1].at->function->is_model &&
           !is_clients(model[-1].at->function))
        model--;
    if (model == now->frames.items || !model->at->function->is_model)
        return;
    bool fails = history_count(now->events) > old_events && now->events->number;
    const char *name = ir_called_name(model[-1].at, model->at->function);
    arena_push(f->w.arena, &f->w.script->allocations, (script_allocation){name, fails});
    if (f->open_call)
        f->w.script->actions.items[f->open_call - 1].meets_failure |= fails;
}

static void watch_own_step(follower *f, const ir_instruction *at, term first, term second)
{
    if (at->opcode == IR_STORE)
        watch_store(f, at, first, second);
    else if (at->opcode == IR_LOAD)
        watch_load(f, at, first);
    else if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ALLOCATE)
        watch_allocation(f, at);
    else if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_RESTRICT)
        add_free(f, first);
    else if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ON_DEMAND)
        vec_push(&f->w.given, operand_term(f->w.run.state, at->results));
}

static bool calls_undefined(const state *now, const ir_instruction *at)
{
    if (at->opcode != IR_CALL || at->function->is_model || at->operands->kind != IR_FUNCTION)
        return false;
    const ir_function *callee = now->world->program->functions.items[at->operands->index];
    return (callee->is_model || !callee->block_count) && !has_prefix(callee->name, "__memprove_") &&
           !is_in_c_library(ir_called_name(at, callee));
}

static bool watch_step(follower *f)
{
    const state *now = f->w.run.state;
    const ir_instruction *at = vec_last(&now->frames).at;
    uint32_t depth = now->frames.count, events = history_count(now->events);
    bool is_own = !f->open_call && is_clients(at->function);
    bool reads_operands = is_own || at->opcode == IR_RETURN;
    term first = reads_operands && at->operand_count ? operand_term(now, at->operands) : 0;
    term second = is_own && at->operand_count > 1 ? operand_term(now, at->operands + 1) : 0;
    f->w.script->calls_undefined |= calls_undefined(now, at);
    if (f->open_call)
        watch_elastic_blocks(&f->w, at);
    if (!rerun_advance(&f->w.run))
        return false;
    if (now->frames.count > depth)
        watch_entry(f, vec_last(&now->frames).at->function);
    else if (at->opcode == IR_RETURN)
        watch_return(f, at->function, first);
    else if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_ALLOCATION_FAILS)
        watch_request(f, events);
    else if (is_own && vec_last(&now->frames).at != at)
        watch_own_step(f, at, first, second);
    return true;
}

/* The path goes on after a leak until the leak is noticed. A call that begins or an allocation that
 * fails by then is no cause of it. */
static bool is_past_leak(const follower *f)
{
    const rerun *run = &f->w.run;
    if (!is_leak(f->finding) || run->moment == run->guide.count ||
        run->moment < f->finding->trace[f->finding->trace_count - 1].moment)
        return false;
    const event *next = run->guide.items[run->moment].event;
    return next->instruction == vec_last(&run->state->frames).at &&
           (next->kind == EVENT_NOTE ? has_prefix(next->text, CLIENT_STEP)
                                     : next->kind == EVENT_ALLOCATION_OUTCOME && next->number);
}

static bool is_in_register(follower *f, object_id object)
{
    const state *now = f->w.run.state;
    uint32_t end = now->frames.count > 1 ? now->frames.items[1].first_value : now->values.count;
    concrete_pointer to;
    for (uint32_t i = 0; i < end; i++)
        if (address_of(f, now->values.items[i], &to) && to.object == object)
            return true;
    return false;
}

/* A variable for an out-parameter holds nothing once the client has read it. Nor does a buffer of
 * a few bytes, which a reproducer keeps out of the leak check anyway. */
static bool is_still_held(follower *f, uint32_t index, const object *o)
{
    const script_variable *v = variable_at(&f->w, index);
    if (o->flags & OBJECT_DEAD || v->form == FORM_STREAM || v->bytes)
        return false;
    if (v->form != FORM_RECEIVED)
        return v->is_freeable || !v->type || v->type->kind != IR_TYPE_POINTER ||
               o->flags & OBJECT_KEPT || map_get(&f->unread, index + 1);
    return o->storage == STORAGE_HEAP && !(o->flags & OBJECT_NEVER_LEAKS) &&
           f->finding->kind == FINDING_LEAK && map_get(&f->w.latest, v->object) == index + 1 &&
           (o->flags & OBJECT_KEPT || is_in_register(f, v->object));
}

static bool has_changed(follower *f, const script_variable *v)
{
    concrete_object o;
    bool is_same = make_concrete(f->w.run.state, &f->w.run.values, v->object, &o) &&
                   memcmp(o.bytes, v->bytes, v->size) == 0;
    concrete_free(&o);
    return !is_same;
}

/* After a leak, the native call runs on to its end: it may free more, and has a result to keep. */
static void note_fates(follower *f)
{
    bool runs_on = f->open_call && is_leak(f->finding);
    const ir_function *last =
        runs_on ? f->w.script->actions.items[f->open_call - 1].function : NULL;
    f->w.script->may_crash_after_leak =
        runs_on && (f->w.run.has_fault || vec_last(&f->w.script->actions).meets_failure);
    if (last && last->type && last->type->target && last->type->target->kind == IR_TYPE_POINTER)
        end_call(f, (concrete_pointer){0});
    if (!runs_on)
        shrink_elastic_blocks(&f->w);
    for (uint32_t i = 0; i < f->w.variables.count; i++) {
        script_variable *v = variable_at(&f->w, i);
        const object *o = v->object ? object_in(f->w.run.state, v->object) : NULL;
        if (!f->w.variables.items[i].is_declared)
            continue;
        v->is_freed = (o && o->flags & OBJECT_DEAD) || (runs_on && v->is_freeable);
        v->is_changed = v->bytes && has_changed(f, v);
        if (is_leak(f->finding))
            v->is_kept = o ? is_still_held(f, i, o) : runs_on && i + 1 == f->w.variables.count;
    }
}

static void note_fault(follower *f, const state *path, model *witness)
{
    const fault *fault = f->fault;
    int64_t size = 0, offset = 0, block_size = 0;
    find_number(path, witness, fault->size, &size);
    bool is_access = fault->access == ACCESS_READ || fault->access == ACCESS_WRITE;
    finish_callback(&f->w, &f->callback, is_access ? (uint64_t)MAX(size, 1) : 0,
                    fault->access == ACCESS_WRITE);
    f->w.script->overruns_empty_block =
        fault->kind == FINDING_OUT_OF_BOUNDS && fault->has_object &&
        find_number(path, witness, fault->offset, &offset) && offset >= 0 &&
        find_number(path, witness, fault->object.size, &block_size) && !block_size;
    if (f->w.run.moment < f->finding->trace[f->finding->trace_count - 1].moment)
        note_gap(&f->w, "it has only the first calls of a very long execution");
}

void follow_client(arena *arena, const executor *settings, const state *path, const fault *fault,
                   model *witness, finding *finding)
{
    const ir_program *program = path->world->program;
    if (strcmp(program->functions.items[finding->harness]->name, CLIENT_HARNESS) != 0)
        return;
    follower f = {{.arena = arena, .script = &finding->client}, .fault = fault, .finding = finding};
    rerun_start(&f.w.run, settings, path, witness);
    while (!is_past_leak(&f) && watch_step(&f))
        continue;
    note_fault(&f, path, witness);
    note_fates(&f);
    rerun_finish(&f.w.run);
    name_variables(&finding->client, program, finding->kind, arena);
    describe_client(arena, fault, finding);
    vec_free(&f.loads);
    map_free(&f.unread);
    vec_free(&f.w.variables);
    vec_free(&f.w.given);
    map_free(&f.w.latest);
    map_free(&f.w.elastic);
    map_free(&f.w.callbacks);
}
