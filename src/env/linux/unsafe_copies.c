/* Arithmetic on the destination drops its member's bound, and keeps that of its block. */
#include "env/linux/unsafe_copies.h"

#include "base/files.h"
#include "base/words.h"
#include "env/emit.h"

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

typedef enum copy_kind { BOUNDED, UNSAFE, UNCLEAR } copy_kind;

static ir_operand *destination_of(const ir_instruction *copy)
{
    return &copy->operands[copy->opcode == IR_CALL];
}

static bool is_known_to_fit(const ir_block *block, const ir_instruction *copy)
{
    ir_operand to = *destination_of(copy), size = destination_of(copy)[2];
    for (const ir_instruction *at = copy; to.kind == IR_REGISTER && at-- > block->instructions;)
        if (at->result_count && at->results->index == to.index)
            return at->opcode != IR_FIELD && at->opcode != IR_ELEMENT
                       ? at->opcode != IR_MOVE
                       : size.kind == IR_CONSTANT && size.value <= at->size;
    return false;
}

/* Where there is no source, or the copy is part of another macro, it may be of either kind. */
static copy_kind kind_of(reader *r, const ir_block *block, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(r->module->program, at);
    bool copies = callee ? is_listed(callee->name, "memcpy") && at->operand_count > 3
                         : at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_COPY;
    if (!copies)
        return BOUNDED;
    const char *line = at->location.file ? line_at(r, at->location) : "";
    uint32_t column = at->location.column;
    const char *name = column && column <= strcspn(line, "\n") ? line + column - 1 : "";
    if (has_prefix(name, "unsafe_memcpy"))
        return UNSAFE;
    bool is_assignment = *name && name[strcspn(name, "(=.-[;\n")] != '(';
    return is_assignment || has_listed_prefix(name, "memcpy __builtin_memcpy", strncmp) ||
                   is_known_to_fit(block, at)
               ? BOUNDED
               : UNCLEAR;
}

static void copy_instruction(ir_builder *b, const ir_instruction *at, copy_kind kind)
{
    b->location = at->location;
    if (kind == UNCLEAR) {
        uint32_t unbounded = emit_maybe(b, "the copy must keep to its member");
        ir_emit_note(b, IR_PRIMITIVE_DOUBT,
                     "the copy may be an `unsafe_memcpy`, which the source does not show");
        ir_emit_copy(b, at);
        emit_assume(b, ir_constant(1, 0));
        emit_end_if(b, unbounded);
    }
    if (kind == BOUNDED) {
        ir_emit_copy(b, at);
        return;
    }
    ir_operand to = *destination_of(at);
    to = ir_emit_binary(b, IR_ADD, to, ir_constant(to.width, 0));
    ir_emit_copy(b, at);
    *destination_of(ir_last_instruction(b)) = to;
}

static void rewrite(reader *r, ir_function *function)
{
    ir_builder b;
    const ir_block *blocks = function->blocks;
    uint32_t count = function->block_count;
    ir_reopen_body(&b, r->module->program, function);
    b.hides_generated_branches = true;
    for (uint32_t block = 0; block < count; block++) {
        b.block = block;
        for (uint32_t i = 0; i < blocks[block].instruction_count; i++) {
            const ir_instruction *at = &blocks[block].instructions[i];
            copy_instruction(&b, at, kind_of(r, &blocks[block], at));
        }
    }
    ir_end_body(&b);
}

static bool has_unsafe_copy(reader *r, const ir_function *function)
{
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++)
            if (kind_of(r, &function->blocks[b], &function->blocks[b].instructions[i]) != BOUNDED)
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
