/* Arithmetic on the destination drops its member's bound, and keeps that of its block. */
#include "env/linux/unsafe_copies.h"

#include "base/files.h"
#include "base/words.h"

typedef struct reader {
    kernel_module *module;
    map sources; /* by the hash of a path: the text, which is empty if the file cannot be read */
} reader;

static const char *line_at(reader *r, ir_location place)
{
    const char *line = map_get_pointer(&r->sources, hash_string(place.file));
    if (!line) {
        text contents = {0};
        read_file_bytes(place.file, &contents);
        line = text_finish(&contents, &r->module->arena);
        map_put_pointer(&r->sources, hash_string(place.file), line);
    }
    for (uint32_t number = 1; *line && number < place.line; number++) {
        line += strcspn(line, "\n");
        line += *line != '\0';
    }
    return line;
}

/* The operand that is the destination of an unsafe_memcpy, or IR_NONE. */
static uint32_t unsafe_destination(reader *r, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(r->module->program, at);
    bool copies = callee ? is_listed(callee->name, "memcpy") && at->operand_count > 1
                         : at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_COPY;
    if (!copies || !at->location.file || !at->location.column)
        return IR_NONE;
    const char *line = line_at(r, at->location);
    return at->location.column <= strcspn(line, "\n") &&
                   has_prefix(line + at->location.column - 1, "unsafe_memcpy")
               ? callee != NULL
               : IR_NONE;
}

static void copy_instruction(reader *r, ir_builder *b, const ir_instruction *at)
{
    uint32_t index = unsafe_destination(r, at);
    b->location = at->location;
    ir_operand to = {0};
    if (index != IR_NONE) {
        to = at->operands[index];
        to = ir_emit_binary(b, IR_ADD, to, ir_constant(to.width, 0));
    }
    ir_emit_copy(b, at);
    if (index != IR_NONE)
        ir_last_instruction(b)->operands[index] = to;
}

static void rewrite(reader *r, ir_function *function)
{
    ir_builder b;
    const ir_block *blocks = function->blocks;
    uint32_t count = function->block_count;
    ir_reopen_body(&b, r->module->program, function);
    for (uint32_t block = 0; block < count; block++) {
        b.block = block;
        for (uint32_t i = 0; i < blocks[block].instruction_count; i++)
            copy_instruction(r, &b, &blocks[block].instructions[i]);
    }
    ir_end_body(&b);
}

static bool has_unsafe_copy(reader *r, const ir_function *function)
{
    ir_each_instruction (at, function)
        if (unsafe_destination(r, at) != IR_NONE)
            return true;
    return false;
}

void unbind_unsafe_copies(kernel_module *module)
{
    reader r = {.module = module};
    vec_each (function, &module->program->functions)
        if (has_unsafe_copy(&r, *function))
            rewrite(&r, *function);
    map_free(&r.sources);
}
