/* Many callbacks belong to a transfer that another callback starts, and the hardware or the
 * subsystem calls them only then. Such a function is known by reading a pointer that neither init
 * nor probe sets, but other code does. Its loads of such pointers become calls of a model, which
 * confirms nothing once it finds that one is not set. */
#include "env/linux/readiness.h"

#include "env/linux/member_uses.h"
#include "env/linux/operations/handover.h"

typedef struct reach {
    const ir_program *program;
    bool *has;
    function_list functions;
} reach;

static void add_function(reach *r, const ir_function *function)
{
    if (!function || r->has[function->index])
        return;
    r->has[function->index] = true;
    vec_push(&r->functions, function);
}

/* Adds all that the functions call directly. */
static void close_reach(reach *r)
{
    for (uint32_t done = 0; done < r->functions.count; done++) {
        const ir_function *function = r->functions.items[done];
        for (uint32_t b = 0; b < function->block_count; b++)
            for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
                const ir_instruction *call = &function->blocks[b].instructions[i];
                if (call->opcode == IR_CALL && call->operands[0].kind == IR_FUNCTION)
                    add_function(r, r->program->functions.items[call->operands[0].index]);
            }
    }
}

static bool takes_address(const ir_function *function, const ir_function *target)
{
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *at = &function->blocks[b].instructions[i];
            for (uint32_t k = at->opcode == IR_CALL; k < at->operand_count; k++)
                if (at->operands[k].kind == IR_FUNCTION && at->operands[k].index == target->index)
                    return true;
        }
    return false;
}

typedef struct member_load {
    uint64_t key;
    ir_instruction *at;
} member_load;

typedef VEC(member_load) load_list;

typedef struct pointer_members {
    load_list read;
    map set; /* to something that is not a constant number */
} pointer_members;

static void scan_function(const ir_function *function, pointer_members *members)
{
    uint64_t *held = allocate_zeroed(function->register_count + 1, sizeof *held);
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            ir_instruction *at = &function->blocks[b].instructions[i];
            bool is_access = (at->opcode == IR_LOAD || at->opcode == IR_STORE) && at->type &&
                             at->type->kind == IR_TYPE_POINTER;
            uint64_t key =
                is_access && at->operands[0].kind == IR_REGISTER ? held[at->operands[0].index] : 0;
            if (key && at->opcode == IR_LOAD)
                vec_push(&members->read, (member_load){key, at});
            else if (key && at->operands[1].kind != IR_CONSTANT)
                map_put(&members->set, key, true);
            if (at->result_count)
                held[at->results[0].index] = at->opcode == IR_FIELD && at->type
                                                 ? member_key(at->type, at->operands[1].value)
                                                 : 0;
        }
    free(held);
}

static pointer_members scan_reach(reach *r)
{
    pointer_members members = {0};
    close_reach(r);
    vec_each (function, &r->functions)
        if (!(*function)->is_model)
            scan_function(*function, &members);
    vec_free(&r->functions);
    free(r->has);
    return members;
}

static reach new_reach(const ir_program *program)
{
    return (reach){.program = program,
                   .has = allocate_zeroed(program->functions.count, sizeof(bool))};
}

static void free_members(pointer_members *members)
{
    vec_free(&members->read);
    map_free(&members->set);
}

/* What has run before the function does: init, probe, and whatever registers it. */
static pointer_members scan_before(const ir_program *program, const ir_function *function,
                                   const ir_function *init, const driver_list *drivers)
{
    reach before = new_reach(program);
    add_function(&before, init);
    vec_each (driver, drivers)
        add_function(&before, driver->probe);
    vec_each (other, &program->functions)
        if (takes_address(*other, function))
            add_function(&before, *other);
    return scan_reach(&before);
}

static void find_pending_loads(const ir_program *program, const ir_function *function,
                               const ir_function *init, const driver_list *drivers,
                               load_list *pending)
{
    reach own = new_reach(program), others = new_reach(program);
    add_function(&own, function);
    close_reach(&own);
    vec_each (other, &program->functions)
        if (!own.has[(*other)->index] && !(*other)->is_model)
            add_function(&others, *other);
    pointer_members needed = scan_reach(&own), elsewhere = scan_reach(&others);
    pointer_members before = scan_before(program, function, init, drivers);
    vec_each (load, &needed.read)
        if (!map_get(&before.set, load->key) && map_get(&elsewhere.set, load->key))
            vec_push(pending, *load);
    free_members(&needed);
    free_members(&elsewhere);
    free_members(&before);
}

static void redirect_loads(kernel_module *module, const load_list *loads)
{
    vec_each (load, loads) {
        ir_instruction *at = load->at;
        if (at->opcode != IR_LOAD)
            continue;
        ir_operand operands[] = {model_address(module, "__memprove_load_pending"), at->operands[0]};
        at->opcode = IR_CALL;
        at->operands = arena_copy(&module->program->arena, operands, sizeof operands);
        at->operand_count = COUNT_OF(operands);
    }
}

void add_readiness(kernel_module *module, const driver_list *drivers)
{
    load_list pending = {0};
    vec_each (function, &module->handover->functions)
        find_pending_loads(module->program, *function, module->init, drivers, &pending);
    redirect_loads(module, &pending);
    vec_free(&pending);
}
