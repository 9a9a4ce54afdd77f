/* A check is a call of a model before the access. Each register is checked once in a block. */
#include "env/linux/operations/lost_objects.h"

#include "base/files.h"
#include "env/linux/member_uses.h"
#include "env/linux/names.h"
#include "env/types.h"

typedef struct guard {
    kernel_module *module;
    const ir_function *function;
    ir_instruction_list code;
    bool *is_checked; /* by register */
    bool *is_buffer;  /* by register: it was loaded as a pointer to numbers */
    bool *is_element; /* by register: it holds an element of an array of unknown size */
} guard;

/* Whether the module has any memory of its own in which such a struct could lie. */
static bool may_be_made(const kernel_module *module, const ir_type *record)
{
    vec_each (global, &module->program->globals) {
        const ir_type *type = (*global)->type;
        while (type && type->kind == IR_TYPE_ARRAY)
            type = type->target;
        if ((*global)->is_defined && find_embedded(type, record->name, &(uint64_t){0}))
            return true;
    }
    vec_each (function, &module->program->functions) {
        const char *name = (*function)->name;
        if (strstr(name, "alloc") || strstr(name, "dup") || has_word(name, "new create pages"))
            return true;
    }
    return false;
}

/* A struct without pointers may describe registers or a device's descriptors. One from a header may
 * belong to the module that this one plugs into. */
static bool is_private(const kernel_module *module, const ir_type *record)
{
    if (!is_record_type(record) || !record->location.file ||
        strstr(record->location.file, "include/") || !holds_pointers(record) ||
        map_get(&module->device_types, (uintptr_t)record))
        return false;
    for (uint32_t i = 0; i < record->member_count; i++)
        if (member_uses(module, record, record->members[i].offset) & MEMBER_IS_WRITTEN)
            return has_suffix(record->location.file, ".c") || may_be_made(module, record);
    return false;
}

static void add_check(guard *g, const ir_instruction *at, const char *model, ir_operand pointer,
                      const char *reason)
{
    ir_program *program = g->module->program;
    ir_operand operands[] = {model_address(g->module, model), pointer,
                             ir_share_string(program, &g->module->strings, reason)};
    vec_push(&g->code,
             (ir_instruction){.opcode = IR_CALL,
                              .operands = arena_copy(&program->arena, operands, sizeof operands),
                              .operand_count = COUNT_OF(operands),
                              .location = at->location});
}

static void guard_buffer(guard *g, const ir_instruction *at, ir_operand pointer)
{
    if (pointer.kind == IR_REGISTER)
        add_check(g, at, "__memprove_expect_sized", pointer,
                  arena_format(&g->module->arena,
                               "`%s` uses a buffer of the kernel's whose size is not known",
                               g->function->name));
}

static bool is_copy_of_any_size(const ir_instruction *at)
{
    return at->opcode == IR_PRIMITIVE &&
           (at->primitive == IR_PRIMITIVE_COPY || at->primitive == IR_PRIMITIVE_MOVE ||
            at->primitive == IR_PRIMITIVE_FILL) &&
           at->operands[2].kind != IR_CONSTANT;
}

static bool points_to_numbers(const ir_type *type)
{
    return ir_is_pointer(type) && type->target && type->target->kind == IR_TYPE_INTEGER;
}

static bool is_buffer(const guard *g, ir_operand pointer)
{
    const ir_register *variable = &g->function->registers[pointer.index];
    return g->is_buffer[pointer.index] || (variable->name && points_to_numbers(variable->type));
}

static void guard_instruction(guard *g, const ir_instruction *at)
{
    ir_operand first = at->operand_count ? at->operands[0] : (ir_operand){0};
    bool is_in_register = first.kind == IR_REGISTER;
    if (at->opcode == IR_FIELD && is_in_register && !g->is_checked[first.index] &&
        is_private(g->module, at->type)) {
        g->is_checked[first.index] = true;
        add_check(g, at, "__memprove_expect_own", first,
                  arena_format(&g->module->arena,
                               "`%s` gets its `%s` from the kernel, in a way that has no model",
                               g->function->name, at->type->name));
    } else if ((at->opcode == IR_LOAD || at->opcode == IR_STORE) && is_in_register &&
               g->is_element[first.index]) {
        guard_buffer(g, at, first);
    } else if (is_copy_of_any_size(at)) {
        guard_buffer(g, at, first);
        if (at->primitive != IR_PRIMITIVE_FILL)
            guard_buffer(g, at, at->operands[1]);
    }
    vec_push(&g->code, *at);
    bool is_element =
        (at->opcode == IR_ELEMENT && !at->count) ||
        (at->opcode == IR_FIELD && !at->type && is_in_register && is_buffer(g, first));
    for (uint32_t i = 0; i < at->result_count; i++) {
        uint32_t result = at->results[i].index;
        g->is_checked[result] = false;
        g->is_element[result] = is_element;
        g->is_buffer[result] = at->opcode == IR_LOAD && points_to_numbers(at->type);
    }
}

static void guard_function(kernel_module *module, const ir_function *function)
{
    uint32_t registers = function->register_count + 1;
    guard g = {.module = module,
               .function = function,
               .is_checked = allocate_zeroed(registers, sizeof(bool)),
               .is_buffer = allocate_zeroed(registers, sizeof(bool)),
               .is_element = allocate_zeroed(registers, sizeof(bool))};
    for (uint32_t b = 0; b < function->block_count; b++) {
        ir_block *block = &function->blocks[b];
        memset(g.is_checked, 0, registers);
        for (uint32_t i = 0; i < block->instruction_count; i++)
            guard_instruction(&g, &block->instructions[i]);
        extend_block(module, block, &g.code);
    }
    vec_free(&g.code);
    free(g.is_checked);
    free(g.is_buffer);
    free(g.is_element);
}

void guard_against_lost_objects(kernel_module *module)
{
    for (uint32_t i = 0; i < module->program->functions.count; i++)
        if (!module->program->functions.items[i]->is_model)
            guard_function(module, module->program->functions.items[i]);
}
