/* Reruns the execution and watches the border between the program and the C library. A call is
 * recorded if its outcome is up to the world: it takes an input, an allocation in it fails, or it
 * works on a stream that such a call has made. So `fopen` and `feof` are recorded, while `strlen`
 * and `qsort` are not, and a reproducer leaves those to the real library. */
#include "explain/transcribe.h"

#include "base/words.h"
#include "explain/rerun.h"
#include "explain/transcript/concrete.h"
#include "explain/transcript/effects.h"
#include "explain/transcript/words.h"
#include "ir/build.h"
#include "ir/client.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>

enum { MOST_CALLS = 20000, OBJECTS_FOR_ONE_STEP = 16 };

typedef struct open_call {
    const ir_function *callee;
    state *before;
    recorded_call record;
    bool fails_allocation, takes_guess, calls_back;
} open_call;

/* A call that is left to the real library, although its model has guessed these symbols. */
typedef struct guessing_call {
    recorded_call record;
    uint32_t first_symbol, end_symbol;
} guessing_call;

typedef struct scribe {
    rerun run;
    VEC(open_call) open; /* innermost last */
    VEC(recorded_call) calls;
    library_objects library;
    map ordinals;   /* by the hash of a name */
    map asks_world; /* by function */
    VEC(guessing_call) guessing;
    transcript *transcript;
    arena *arena;
} scribe;

/* A search in libm goes on in libc, but not in the other libraries that memprove itself uses. */
bool is_in_c_library(const char *name)
{
    void *library = dlopen(LIBM_SO, RTLD_LAZY);
    bool is_there = dlsym(library, name) != NULL;
    if (library)
        dlclose(library);
    return is_there;
}

static void note_gap(scribe *s, const recorded_call *call, const char *what)
{
    if (!s->transcript->gap)
        s->transcript->gap =
            arena_format(s->arena, "%s %s at %s:%u", what, call->function, call->file, call->line);
}

static bool reaches_input(const ir_program *program, const ir_function *function, map *seen)
{
    if (!function->is_model || ++*map_slot(seen, function->index + 1) > 1)
        return false;
    ir_each_instruction (at, function) {
        if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_INPUT)
            return true;
        for (uint32_t o = 0; o < at->operand_count; o++)
            if (at->operands[o].kind == IR_FUNCTION &&
                reaches_input(program, program->functions.items[at->operands[o].index], seen))
                return true;
    }
    return false;
}

/* Such a function may answer from what an earlier call learnt, as getenv does. */
static bool may_ask_world(scribe *s, const ir_function *function)
{
    enum { NO = 1, YES };
    if (!map_get(&s->asks_world, function->index + 1)) {
        map seen = {0};
        bool reaches = reaches_input(s->run.state->world->program, function, &seen);
        map_put(&s->asks_world, function->index + 1, reaches ? YES : NO);
        map_free(&seen);
    }
    return map_get(&s->asks_world, function->index + 1) == YES;
}

typedef enum handle_use { USES_NO_HANDLE, USES_RECORDED_HANDLE, USES_REAL_STREAM } handle_use;

static bool is_callers_stream(const object *o)
{
    for (const call_path *path = o->allocated; path; path = path->caller)
        if (strcmp(path->instruction->function->name, CLIENT_STREAM) == 0)
            return true;
    return false;
}

/* A standard stream counts as recorded, since its reads are. So does that of a library's caller. */
static handle_use find_handle_use(scribe *s, open_call *call)
{
    for (uint32_t i = 0; i < call->callee->parameter_count; i++) {
        const ir_type *type = call->callee->registers[i].type;
        concrete_pointer to;
        if (!type || !type->target || type->target->kind != IR_TYPE_STRUCT ||
            !concrete_address(call->before, &s->run.values, argument_of(call->before, i), &to))
            continue;
        if (is_callers_stream(state_object(call->before, to.object)))
            call->record.callers_stream = to.object;
        bool is_recorded = map_get(&s->library.numbers, to.object) || call->record.callers_stream;
        if (is_stream_pointer(type))
            return is_recorded || is_static(to.object) ? USES_RECORDED_HANDLE : USES_REAL_STREAM;
        if (is_recorded)
            return USES_RECORDED_HANDLE;
    }
    return USES_NO_HANDLE;
}

static const char *name_argument(scribe *s, const open_call *call)
{
    const ir_type *type = call->callee->parameter_count ? call->callee->registers->type : NULL;
    concrete_pointer to;
    if (!type || !type->target_is_const || !type->target || type->target->size != 1 ||
        !concrete_address(call->before, &s->run.values, argument_of(call->before, 0), &to))
        return NULL;
    return concrete_string(call->before, &s->run.values, to, s->arena);
}

static void record_call(scribe *s, open_call *call, term result, const fault *fault)
{
    recorded_call *record = &call->record;
    handle_use handle = find_handle_use(s, call);
    bool is_needed = record->takes_input || call->fails_allocation ||
                     handle == USES_RECORDED_HANDLE ||
                     (call->takes_guess && !call->callee->parameter_count);
    if (call->calls_back || handle == USES_REAL_STREAM || s->calls.count == MOST_CALLS) {
        if (call->fails_allocation || !record->is_routine)
            note_gap(s, record, "it does not control");
        return;
    }
    if (is_needed || may_ask_world(s, call->callee)) {
        observed_call observed = {call->callee,   call->before, s->run.state,
                                  &s->run.values, result,       fault};
        effect_quality quality = record_effects(&observed, &s->library, record, s->arena);
        if (is_needed && quality == EFFECTS_PARTIAL)
            note_gap(s, record, "it repeats only a part of");
        is_needed |= quality == EFFECTS_EXACT && !call->takes_guess;
    }
    record->last_moment = s->run.moment;
    if (is_needed) {
        record->argument = record->takes_input ? name_argument(s, call) : NULL;
        vec_push(&s->calls, *record);
    } else if (call->takes_guess) {
        vec_push(&s->guessing,
                 (guessing_call){*record, call->before->symbol_count, s->run.state->symbol_count});
    }
}

static void drop_call(scribe *s)
{
    state_free(vec_pop(&s->open).before);
}

static void open_library_call(scribe *s, const ir_function *callee, const char *name)
{
    const state *now = s->run.state;
    source_place place = place_of(s->arena, vec_last(&now->frames).caller->instruction);
    recorded_call record = {.function = arena_string(s->arena, name),
                            .ordinal = (uint32_t)++*map_slot(&s->ordinals, hash_string(name)),
                            .file = place.file,
                            .line = place.line,
                            .first_moment = s->run.moment,
                            .is_routine = true};
    vec_push(&s->open, (open_call){callee, state_clone(now), .record = record});
    now->world->work += now->objects.count / OBJECTS_FOR_ONE_STEP;
}

static string_vector read_vector(scribe *s, term address)
{
    const state *now = s->run.state;
    concrete_pointer start;
    concrete_object vector;
    if (!concrete_address(now, &s->run.values, address, &start) ||
        !make_concrete(now, &s->run.values, start.object, &vector))
        return (string_vector){0};
    string_vector strings = {arena_array(s->arena, const char *, vector.pointers.count + 1),
                             .is_known = true};
    vec_each (pointer, &vector.pointers) {
        if (pointer->at != start.offset + (int64_t)strings.count * (now->world->width / 8))
            continue;
        const char *string = concrete_string(now, &s->run.values, *pointer, s->arena);
        strings.items[strings.count++] = string ? string : "";
    }
    concrete_free(&vector);
    return strings;
}

static term environ_value(const state *now)
{
    const ir_program *program = now->world->program;
    for (uint32_t i = 0; i < program->globals.count; i++) {
        const ir_global *global = program->globals.items[i];
        if (!global->is_defined && global->name &&
            is_listed(global->name, "environ _environ __environ"))
            return object_peek(now->terms, state_object(now, FIRST_GLOBAL + i), 0,
                               now->world->width / 8);
    }
    return 0;
}

static void record_start(scribe *s, const ir_function *main)
{
    const state *now = s->run.state;
    transcript *t = s->transcript;
    term parameters[3] = {0};
    for (uint32_t i = 0; i < MIN(main->parameter_count, COUNT_OF(parameters)); i++)
        parameters[i] = argument_of(now, i);
    t->has_started = true;
    t->start_moment = s->run.moment;
    t->has_argument_count = parameters[0];
    if (parameters[0])
        t->argument_count = (uint32_t)model_evaluate(now->terms, &s->run.values, parameters[0]);
    t->arguments = read_vector(s, parameters[1]);
    t->environment = read_vector(s, parameters[2]);
    if (!t->environment.is_known)
        t->environment = read_vector(s, environ_value(now));
}

static void observe_entry(scribe *s, const ir_instruction *call, const ir_function *callee)
{
    const ir_function *caller = call->function;
    const char *name = ir_called_name(call, callee);
    if (callee->is_model && !caller->is_model && is_in_c_library(name))
        open_library_call(s, callee, name);
    else if (!callee->is_model && caller->is_model && s->open.count)
        vec_last(&s->open).calls_back = true;
    else if (!callee->is_model && !s->transcript->has_started && strcmp(callee->name, "main") == 0)
        record_start(s, callee);
}

static void observe_events(scribe *s, open_call *call, uint32_t old_count)
{
    const state *now = s->run.state;
    for (const event *e = now->events; history_count(e) > old_count; e = e->earlier) {
        call->fails_allocation |= e->kind == EVENT_ALLOCATION_OUTCOME && e->number;
        if (e->kind != EVENT_INPUT && e->kind != EVENT_BYTES)
            continue;
        call->record.takes_input = true;
        if (e->kind == EVENT_INPUT && strcmp(e->text, "errno") == 0)
            continue;
        call->record.is_routine &= term_width(now->terms, e->terms[0]) == 1 &&
                                   !model_evaluate(now->terms, &s->run.values, e->terms[0]);
    }
}

static bool is_branch_on_guess(const terms *table, const event *e)
{
    return e && e->kind == EVENT_BRANCH && !e->instruction->function->is_model &&
           term_has(table, e->terms[0], TERM_GUESS);
}

/* The real function need not give the result that takes this branch. */
static void observe_branch(scribe *s)
{
    const state *now = s->run.state;
    term_list guesses = {0};
    if (!s->transcript->gap && is_branch_on_guess(now->terms, now->events))
        term_collect(now->terms, now->events->terms[0], TERM_GUESS, NULL, &guesses);
    vec_each (guess, &guesses) {
        uint64_t symbol = term_at(now->terms, *guess)->value;
        vec_each (call, &s->guessing)
            if (symbol >= call->first_symbol && symbol < call->end_symbol)
                note_gap(s, &call->record, "it does not control the result of");
    }
    vec_free(&guesses);
}

static bool observe_step(scribe *s)
{
    const state *now = s->run.state;
    const ir_instruction *at = vec_last(&now->frames).at;
    uint32_t depth = now->frames.count, events = history_count(now->events);
    term result =
        at->opcode == IR_RETURN && at->operand_count ? operand_term(now, at->operands) : 0;
    bool goes_on = rerun_advance(&s->run);
    if (s->open.count && at->function->is_model) {
        open_call *call = &vec_last(&s->open);
        observe_events(s, call, events);
        call->takes_guess |= at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_GUESS;
        if (!goes_on && s->run.has_fault)
            record_call(s, call, 0, &s->run.fault);
        else if (at->opcode == IR_RETURN && depth == call->before->frames.count)
            record_call(s, call, result, NULL);
    }
    if (at->opcode == IR_BRANCH)
        observe_branch(s);
    while (s->open.count && now->frames.count < vec_last(&s->open).before->frames.count)
        drop_call(s);
    if (goes_on && at->opcode == IR_CALL && now->frames.count > depth)
        observe_entry(s, at, vec_last(&now->frames).at->function);
    return goes_on;
}

static bool meets_outside(const state *path, model *witness)
{
    bool has_main = ir_find_function(path->world->program, "main"), meets = false;
    event_list events = path_events(path, witness);
    for (uint32_t i = 0; !meets && i < events.count; i++) {
        const event *e = events.items[i];
        meets = is_branch_on_guess(path->terms, e);
        if (e->kind != EVENT_INPUT && e->kind != EVENT_BYTES &&
            !(e->kind == EVENT_ALLOCATION_OUTCOME && e->number))
            continue;
        if (e->caller && e->instruction->function->is_model)
            meets = own_instruction(e->instruction, e->caller) ? is_in_c_library(library_name(e))
                                                               : has_main;
    }
    vec_free(&events);
    return meets;
}

/* The path goes on after a leak until the leak is noticed. An allocation that fails by then is no
 * cause of it, and would end the native run before its check. */
static bool is_past_leak(const scribe *s, const finding *finding)
{
    const rerun *run = &s->run;
    if (finding->kind != FINDING_LEAK ||
        run->moment < finding->trace[finding->trace_count - 1].moment)
        return false;
    if (run->moment == run->guide.count)
        return !s->open.count;
    const event *next = run->guide.items[run->moment].event;
    return next->kind == EVENT_ALLOCATION_OUTCOME && next->number;
}

void transcribe(arena *arena, const executor *settings, const state *path, model *witness,
                finding *finding)
{
    scribe s = {.transcript = &finding->transcript, .arena = arena};
    const frame *top = &vec_last(&path->frames);
    const char *last = library_name(&(event){.instruction = top->at, .caller = top->caller});
    if (top->at->function->is_model && is_in_c_library(last))
        finding->transcript.last_function = arena_string(arena, last);
    if (!meets_outside(path, witness))
        return;
    rerun_start(&s.run, settings, path, witness);
    while (!is_past_leak(&s, finding) && observe_step(&s))
        continue;
    while (s.open.count)
        drop_call(&s);
    rerun_finish(&s.run);
    finding->transcript.calls = vec_to_arena(&s.calls, arena);
    finding->transcript.call_count = s.calls.count;
    describe_outside(arena, finding);
    vec_free(&s.open);
    vec_free(&s.calls);
    vec_free(&s.guessing);
    map_free(&s.library.numbers);
    map_free(&s.library.streams);
    map_free(&s.ordinals);
    map_free(&s.asks_world);
}
