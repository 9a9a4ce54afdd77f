/* A weak symbol that nobody defines is NULL, unless the final link finds a definition that memprove
 * has not seen. Which of the two holds is an input, drawn at the first use and kept for the run:
 *
 *     void *address_of_hook(void) { if (!state) state = 1 + input; return state == 2 ? 0 : hook; }
 */
#include "front/llvm/weak.h"

enum { UNDECIDED, PRESENT, MISSING };

bool may_be_missing(linker *linker, LLVMValueRef global)
{
    return !linker->platform->models && LLVMGetLinkage(global) == LLVMExternalWeakLinkage &&
           LLVMIsDeclaration(resolve_symbol(linker, global));
}

static ir_function *begin_model(ir_builder *b, ir_program *program, const char *name)
{
    ir_function *function = ir_add_function(program, name);
    function->is_model = true;
    ir_begin_body(b, program, function);
    return function;
}

static void write_getter(ir_builder *b, const char *name, ir_operand address)
{
    uint32_t index;
    ir_add_global(b->program, NULL, 1, &index)->is_model = true;
    ir_operand state = ir_global_address(b->program, index, 0);
    uint32_t draw = ir_add_block(b), test = ir_add_block(b);
    uint32_t outcomes[] = {ir_add_block(b), ir_add_block(b)};
    ir_emit_branch(
        b, ir_emit_binary(b, IR_EQUAL, ir_emit_load(b, state, 8), ir_constant(8, UNDECIDED)), draw,
        test);
    b->block = draw;
    const char *input = arena_format(&b->program->arena, "%s is not linked in", name);
    ir_emit_branch(b, ir_emit_input(b, input, 1, false), outcomes[1], outcomes[0]);
    b->block = test;
    ir_emit_branch(b,
                   ir_emit_binary(b, IR_EQUAL, ir_emit_load(b, state, 8), ir_constant(8, MISSING)),
                   outcomes[1], outcomes[0]);
    for (int is_missing = 0; is_missing < 2; is_missing++) {
        b->block = outcomes[is_missing];
        ir_emit_store(b, state, ir_constant(8, is_missing ? MISSING : PRESENT));
        ir_emit_return(b, is_missing ? &(ir_operand){IR_CONSTANT, address.width, 0, 0} : &address,
                       1);
    }
}

ir_operand emit_weak_address(linker *linker, ir_builder *builder, LLVMValueRef global)
{
    ir_program *program = linker->program;
    LLVMValueRef symbol = resolve_symbol(linker, global);
    ir_function *getter = map_get_pointer(&linker->weak_getters, (uintptr_t)symbol);
    if (!getter) {
        ir_operand address = symbol_address(linker, symbol);
        ir_builder b;
        getter = begin_model(&b, program, "__memprove_weak_address");
        write_getter(&b, symbol_name(symbol), address);
        ir_end_body(&b);
        map_put_pointer(&linker->weak_getters, (uintptr_t)symbol, getter);
    }
    return ir_emit_call(builder, ir_function_address(program, getter), NULL, 0,
                        program->pointer_width);
}

void initialise_with_weak_address(linker *linker, ir_operand place, LLVMValueRef global)
{
    ir_builder b;
    ir_function *constructor = begin_model(&b, linker->program, "__memprove_weak_initialiser");
    linker->program->globals.items[place.index]->is_constant = false;
    ir_emit_store(&b, place, emit_weak_address(linker, &b, global));
    ir_emit_return(&b, NULL, 0);
    ir_end_body(&b);
    vec_insert(&linker->program->constructors, 0, constructor->index);
}
