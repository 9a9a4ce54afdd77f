/* Packs temporaries into few registers, by a linear scan over the span of instructions in which
 * each is live. Spans include both ends, so a result never takes the register of a different
 * temporary that the same instruction reads. */
#include "ir/analysis.h"

typedef struct exposed_read {
    uint32_t block;
    struct exposed_read *next;
} exposed_read;

/* Blocks and registers are stored plus 1, so that 0 means none. */
typedef struct temporary {
    bool is_used;
    uint32_t first, last;
    uint32_t written_in;  /* the latest block that writes it, while scanning */
    exposed_read *reads;  /* blocks that read it before they write it */
    exposed_read *writes; /* blocks that write it */
    uint32_t next_starting, next_ending;
} temporary;

typedef struct packing {
    ir_function *function;
    arena *scratch;
    temporary *temporaries;
    uint32_t *renamed;     /* by old register; IR_NONE for a temporary without a place yet */
    uint32_t *block_start; /* position of each block's first instruction, and the total */
} packing;

static void cover(temporary *span, uint32_t position)
{
    span->first = span->is_used ? MIN(span->first, position) : position;
    span->last = MAX(span->last, position);
    span->is_used = true;
}

static void note_block(packing *pack, exposed_read **list, uint32_t block)
{
    if (*list && (*list)->block == block)
        return;
    exposed_read *item = arena_new(pack->scratch, exposed_read);
    *item = (exposed_read){block, *list};
    *list = item;
}

static void scan_instruction(packing *pack, const ir_instruction *instruction, uint32_t block,
                             uint32_t position)
{
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
        const ir_operand *operand = &instruction->operands[i];
        if (operand->kind != IR_REGISTER || pack->renamed[operand->index] != IR_NONE)
            continue;
        temporary *span = &pack->temporaries[operand->index];
        cover(span, position);
        if (span->written_in != block + 1)
            note_block(pack, &span->reads, block);
    }
    for (uint32_t i = 0; i < instruction->result_count; i++) {
        if (pack->renamed[instruction->results[i].index] != IR_NONE)
            continue;
        temporary *span = &pack->temporaries[instruction->results[i].index];
        cover(span, position);
        span->written_in = block + 1;
        note_block(pack, &span->writes, block);
    }
}

/* Walks back from each read to the writes that reach it. */
static void extend_across_blocks(packing *pack)
{
    const ir_function *function = pack->function;
    ir_predecessors edges = ir_find_predecessors(function, pack->scratch);
    uint32_t *live_in = arena_array(pack->scratch, uint32_t, function->block_count);
    uint32_t *written = arena_array(pack->scratch, uint32_t, function->block_count);
    uint32_t *stack = arena_array(pack->scratch, uint32_t, function->block_count);
    for (uint32_t reg = 0; reg < function->register_count; reg++) {
        temporary *span = &pack->temporaries[reg];
        uint32_t depth = 0;
        for (const exposed_read *write = span->writes; write; write = write->next)
            written[write->block] = reg + 1;
        for (const exposed_read *read = span->reads; read; read = read->next) {
            live_in[read->block] = reg + 1;
            stack[depth++] = read->block;
        }
        while (depth) {
            uint32_t block = stack[--depth];
            cover(span, pack->block_start[block]);
            for (uint32_t i = edges.first[block]; i < edges.first[block + 1]; i++) {
                uint32_t source = edges.sources[i];
                cover(span, pack->block_start[source + 1] - 1);
                if (written[source] != reg + 1 && live_in[source] != reg + 1) {
                    live_in[source] = reg + 1;
                    stack[depth++] = source;
                }
            }
        }
    }
}

/* Returns the new number of registers. */
static uint32_t place_temporaries(packing *pack, uint32_t count)
{
    uint32_t positions = pack->block_start[pack->function->block_count];
    uint32_t *starting = arena_array(pack->scratch, uint32_t, positions);
    uint32_t *ending = arena_array(pack->scratch, uint32_t, positions);
    uint32_t *spare = arena_array(pack->scratch, uint32_t, pack->function->register_count);
    uint32_t spare_count = 0;
    for (uint32_t reg = pack->function->register_count; reg-- > 0;) {
        temporary *span = &pack->temporaries[reg];
        if (!span->is_used)
            continue;
        span->next_starting = starting[span->first];
        span->next_ending = ending[span->last];
        starting[span->first] = ending[span->last] = reg + 1;
    }
    for (uint32_t at = 0; at < positions; at++) {
        for (uint32_t t = starting[at]; t; t = pack->temporaries[t - 1].next_starting)
            pack->renamed[t - 1] = spare_count ? spare[--spare_count] : count++;
        for (uint32_t t = ending[at]; t; t = pack->temporaries[t - 1].next_ending)
            spare[spare_count++] = pack->renamed[t - 1];
    }
    return count;
}

static void rename_operands(const packing *pack, ir_operand *operands, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (operands[i].kind == IR_REGISTER)
            operands[i].index = pack->renamed[operands[i].index];
}

static void rename_registers(packing *pack, ir_program *program, uint32_t kept, uint32_t count)
{
    ir_function *function = pack->function;
    ir_register *registers = arena_array(&program->arena, ir_register, count);
    for (uint32_t reg = 0; reg < function->register_count; reg++)
        if (pack->renamed[reg] < kept)
            registers[pack->renamed[reg]] = function->registers[reg];
    function->registers = registers;
    function->register_count = count;
    if (function->variadic_register != IR_NONE)
        function->variadic_register = pack->renamed[function->variadic_register];
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            ir_instruction *instruction = &function->blocks[b].instructions[i];
            rename_operands(pack, instruction->operands, instruction->operand_count);
            rename_operands(pack, instruction->results, instruction->result_count);
        }
}

void ir_pack_temporaries(ir_program *program, ir_function *function, arena *scratch)
{
    packing pack = {
        .function = function,
        .scratch = scratch,
        .temporaries = arena_array(scratch, temporary, function->register_count),
        .renamed = arena_array(scratch, uint32_t, function->register_count),
        .block_start = arena_array(scratch, uint32_t, (size_t)function->block_count + 1),
    };
    uint32_t kept = 0;
    for (uint32_t reg = 0; reg < function->register_count; reg++) {
        bool is_kept = reg < function->parameter_count || function->registers[reg].name ||
                       reg == function->variadic_register;
        pack.renamed[reg] = is_kept ? kept++ : IR_NONE;
    }
    uint32_t position = 0;
    for (uint32_t b = 0; b < function->block_count; b++) {
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++)
            scan_instruction(&pack, &function->blocks[b].instructions[i], b, position++);
        pack.block_start[b + 1] = position;
    }
    extend_across_blocks(&pack);
    rename_registers(&pack, program, kept, place_temporaries(&pack, kept));
}
