#include "env/interrupts/footprint.h"

#include "base/map.h"
#include "base/words.h"
#include "ir/build.h"

static bool is_step(const ir_instruction *at)
{
    return at->opcode == IR_FIELD || at->opcode == IR_ELEMENT;
}

const ir_instruction *definition_of(const ir_instruction *user, ir_operand operand)
{
    const ir_instruction *first = user->function->blocks[user->block].instructions;
    for (const ir_instruction *at = user; operand.kind == IR_REGISTER && at-- > first;)
        if (at->result_count && at->results->index == operand.index)
            return at;
    return NULL;
}

ir_operand origin_of(const ir_instruction *user, ir_operand operand)
{
    const ir_instruction *first = user->function->blocks[user->block].instructions;
    for (const ir_instruction *at = user; operand.kind == IR_REGISTER && at-- > first;) {
        if (!at->result_count || at->results->index != operand.index)
            continue;
        if (!is_step(at))
            break;
        operand = at->operands[0];
    }
    return operand;
}

static bool outlives_block(const ir_instruction *step)
{
    const ir_function *function = step->function;
    const ir_instruction *last = ir_terminator(&function->blocks[step->block]);
    bool is_live = false;
    for (uint32_t i = 0; i < ir_target_count(last); i++)
        is_live |= ir_is_live(&function->blocks[last->targets[i]], step->results->index);
    return is_live;
}

static void find_exposed_globals(footprint *handlers)
{
    vec_each (global, &handlers->program->globals)
        for (uint32_t i = 0; i < (*global)->initialiser_count; i++)
            if ((*global)->initialisers[i].value.kind == IR_GLOBAL)
                handlers->is_exposed[(*global)->initialisers[i].value.index] = true;
    vec_each (function, &handlers->program->functions)
        ir_each_instruction (at, *function)
            for (uint32_t i = 0; i < at->operand_count && !(*function)->is_model; i++) {
                ir_operand origin = origin_of(at, at->operands[i]);
                bool is_place = i == 0 && (at->opcode == IR_LOAD || at->opcode == IR_STORE ||
                                           (is_step(at) && !outlives_block(at)));
                if (origin.kind == IR_GLOBAL && !is_place)
                    handlers->is_exposed[origin.index] = true;
            }
}

static bool is_named(const ir_function *function, const char *part)
{
    return function && function->is_model && strstr(function->name, part);
}

/* Whether the call of a model may run the program's own code, as exit and qsort do. */
static bool may_call_back(const footprint *handlers, const ir_instruction *call,
                          const ir_function *callee)
{
    for (uint32_t i = 1; i < call->operand_count; i++)
        if (call->operands[i].kind == IR_FUNCTION && !is_named(callee, "signal"))
            return true;
    const ir_program *program = handlers->program;
    bool has_exit_work = program->destructors.count || ir_find_function(program, "atexit") ||
                         ir_find_function(program, "on_exit") ||
                         ir_find_function(program, "at_quick_exit");
    return has_exit_work && callee->name[0] != '_' &&
           (is_named(callee, "exit") || is_named(callee, "err"));
}

bool is_model_stream(const ir_type *type)
{
    return type && (strcmp(type->name, "FILE") == 0 || strcmp(type->name, "struct stream") == 0 ||
                    strcmp(type->name, "struct stream_state") == 0);
}

/* A stream's insides are the library's own. */
static unsigned access_by_model(const ir_instruction *call, const ir_function *model,
                                uint32_t parameter)
{
    if (call->is_variadic && parameter + 2 == call->operand_count)
        return is_listed(model->name,
                         "printf fprintf dprintf sprintf snprintf asprintf syslog warn "
                         "warnx err errx error")
                   ? READS
                   : READS | WRITES;
    const ir_type *type = ir_parameter_type(model, parameter);
    if (type && !ir_is_pointer(type))
        return 0;
    return (type && is_model_stream(type->target) && !is_named(model, "close")) ||
                   (type && type->target_is_const && !holds_pointers(type->target))
               ? READS
               : READS | WRITES;
}

unsigned access_by(const ir_program *program, const ir_instruction *at, uint32_t operand)
{
    if (at->opcode == IR_LOAD || at->opcode == IR_STORE)
        return operand ? 0 : at->opcode == IR_LOAD ? READS : WRITES;
    const ir_function *callee = ir_direct_callee(program, at);
    bool is_library =
        at->opcode == IR_PRIMITIVE ||
        (at->opcode == IR_CALL && operand && (!callee || callee->is_model || !callee->block_count));
    if (!is_library || at->operands[operand].width != program->pointer_width)
        return 0;
    return callee && callee->is_model ? access_by_model(at, callee, operand - 1) : READS | WRITES;
}

const ir_instruction *new_object_of(const ir_instruction *store)
{
    const ir_instruction *at = store;
    do
        at = definition_of(at, at->operands[0]);
    while (at && is_step(at));
    return at && at->opcode == IR_ALLOCATE ? at : NULL;
}

static void add_instruction(footprint *handlers, const ir_instruction *at, function_list *pending)
{
    const ir_function *callee = ir_direct_callee(handlers->program, at);
    if (callee && callee->block_count && !callee->is_model)
        vec_push(pending, callee);
    else if (at->opcode == IR_CALL)
        handlers->is_everything |=
            !callee || !callee->block_count || may_call_back(handlers, at, callee);
    handlers->may_jump |= is_named(callee, "longjmp");
    handlers->may_unmask |= is_named(callee, "__memprove_mask_interrupts");
    for (uint32_t i = 0; i < at->operand_count; i++) {
        ir_operand origin = origin_of(at, at->operands[i]);
        unsigned access = access_by(handlers->program, at, i);
        if (origin.kind == IR_REGISTER && !(at->opcode == IR_STORE && new_object_of(at)))
            handlers->pointers |= access;
        if (origin.kind != IR_GLOBAL || handlers->program->globals.items[origin.index]->is_constant)
            continue;
        handlers->globals[origin.index] |= access;
        handlers->exposed |= handlers->is_exposed[origin.index] ? access : 0;
    }
}

footprint find_footprint(const ir_program *program, const function_list *handlers)
{
    footprint found = {.program = program,
                       .globals = allocate_zeroed(program->globals.count + 1, 1),
                       .is_exposed = allocate_zeroed(program->globals.count + 1, sizeof(bool))};
    find_exposed_globals(&found);
    function_list pending = *handlers;
    vec_unshare(&pending);
    map seen = {0};
    while (pending.count) {
        const ir_function *function = vec_pop(&pending);
        if ((*map_slot(&seen, function->index))++)
            continue;
        vec_push(&found.functions, function);
        ir_each_instruction (at, function)
            add_instruction(&found, at, &pending);
    }
    found.may_jump |= found.is_everything && ir_find_function(program, "longjmp");
    vec_free(&pending);
    map_free(&seen);
    return found;
}

bool is_called_by(const footprint *handlers, const ir_function *function)
{
    vec_each (known, &handlers->functions)
        if (*known == function)
            return true;
    return false;
}

bool may_run_in(const footprint *handlers, const ir_function *function)
{
    return handlers->is_everything || is_called_by(handlers, function);
}

static bool clash(unsigned first, unsigned second)
{
    return first && second && (first | second) & WRITES;
}

bool may_clash(const footprint *handlers, ir_operand origin, unsigned access)
{
    unsigned anywhere = handlers->is_everything ? READS | WRITES : 0;
    if (origin.kind == IR_REGISTER)
        return clash(access, anywhere | handlers->pointers | handlers->exposed);
    return origin.kind == IR_GLOBAL &&
           !handlers->program->globals.items[origin.index]->is_constant &&
           clash(access, anywhere | handlers->globals[origin.index] |
                             (handlers->is_exposed[origin.index] ? handlers->pointers : 0));
}

bool conflicts(const footprint *handlers, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(handlers->program, at);
    unsigned anywhere = handlers->is_everything ? READS | WRITES : 0;
    /* The end of a variable is a write to it, and outside code may touch what it holds. */
    if (at->opcode == IR_RELEASE || (at->opcode == IR_CALL && callee && !callee->block_count))
        return handlers->pointers || anywhere || (at->opcode == IR_CALL && handlers->exposed);
    if (at->opcode == IR_CALL && (handlers->pointers || anywhere))
        return true;
    for (uint32_t i = 0; i < at->operand_count; i++)
        if (may_clash(handlers, origin_of(at, at->operands[i]),
                      access_by(handlers->program, at, i)))
            return true;
    return false;
}

void footprint_free(footprint *handlers)
{
    vec_free(&handlers->functions);
    free(handlers->globals);
    free(handlers->is_exposed);
}
