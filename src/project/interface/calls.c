/* Value numbering. Each value gets a hash of how it was computed, so the `n` in `malloc(n)` is
 * known again in `fill(block, n)`, and `sizeof buffer` is the same number as the size of `buffer`.
 */
#include "project/interface/calls.h"

#include "base/map.h"
#include "base/words.h"
#include "ir/build.h"
#include "report/report.h"

enum { OF_NUMBER = IR_UNSUPPORTED + 1, OF_GLOBAL, OF_UNKNOWN, OF_STRLEN };

typedef struct reader {
    const ir_program *program;
    seen_value *registers;
    uint32_t *assignments; /* how many each register has */
    map stored, copied;    /* by address: a seen_value, and the literal that was copied there */
    uint64_t unknown_count;
    seen_function seen;
    arena *arena;
} reader;

static uint64_t identity_of(uint64_t operation, uint64_t a, uint64_t b)
{
    return hash_mix(hash_mix(hash_mix(1, operation), a), b);
}

static uint64_t identity_of_number(uint64_t number)
{
    return identity_of(OF_NUMBER, number, 0);
}

static uint64_t whole_identity(const seen_value *value)
{
    return value->offset ? identity_of(IR_FIELD, value->identity, value->offset) : value->identity;
}

uint64_t identity_of_content(const seen_value *address)
{
    return identity_of(IR_LOAD, address->identity, address->offset);
}

static seen_value unknown(reader *reader)
{
    return (seen_value){.identity = identity_of(OF_UNKNOWN, reader->unknown_count++, 0)};
}

static seen_value number(uint64_t value, uint8_t width)
{
    return (seen_value){.identity = identity_of_number((uint64_t)ir_signed(value, width)),
                        .is_constant = true,
                        .width = width,
                        .number = value};
}

/* A size of 0 or 1 would match too many arguments by chance. */
static uint64_t identity_of_size(uint64_t size)
{
    return size > 1 ? identity_of_number(size) : 0;
}

static void describe_array(seen_value *address, const ir_type *type)
{
    if (!type || type->kind != IR_TYPE_ARRAY || !type->size)
        return;
    address->array_bytes = type->size;
    address->sizes[OBSERVED_BYTES][0] = identity_of_size(type->size);
    if (type->target->size == 1)
        address->sizes[OBSERVED_LENGTH][0] = identity_of_size(type->size - 1);
    else
        address->sizes[OBSERVED_ELEMENTS][0] = identity_of_size(type->size / type->target->size);
}

bool is_string(const ir_global *global)
{
    const ir_type *type = global->type;
    if (!global->is_constant || !global->is_defined || !global->size ||
        (type && (type->kind != IR_TYPE_ARRAY || type->target->size != 1)))
        return false;
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        const ir_initialiser *byte = &global->initialisers[i];
        if (byte->value.width != 8 || (byte->offset + 1 == global->size && byte->value.value))
            return false;
    }
    return true;
}

observed_string text_of(const ir_global *string, arena *arena)
{
    char *bytes = arena_array(arena, char, string->size);
    for (uint32_t i = 0; i < string->initialiser_count; i++)
        bytes[string->initialisers[i].offset] = (char)string->initialisers[i].value.value;
    return (observed_string){bytes, (uint32_t)string->size - 1};
}

static seen_value value_of(reader *reader, ir_operand operand)
{
    if (operand.kind == IR_REGISTER)
        return reader->registers[operand.index];
    if (operand.kind == IR_CONSTANT)
        return number(operand.value, operand.width);
    if (operand.kind != IR_GLOBAL)
        return unknown(reader);
    const ir_global *global = reader->program->globals.items[operand.index];
    seen_value address = {.identity = identity_of(OF_GLOBAL, operand.index, 0),
                          .offset = operand.value};
    if (operand.value)
        return address;
    describe_array(&address, global->type);
    address.is_constant = is_string(global);
    address.literal = address.is_constant ? global : NULL;
    return address;
}

static seen_value read_field(const ir_instruction *at, const seen_value *record)
{
    uint64_t offset = at->operands[1].value;
    seen_value address = {.identity = record->identity, .offset = record->offset + offset};
    for (uint32_t i = 0; at->type && i < at->type->member_count; i++)
        if (at->type->members[i].offset == offset)
            describe_array(&address, at->type->members[i].type);
    return address;
}

static seen_value read_load(const reader *reader, const seen_value *address)
{
    const seen_value *stored = map_get_pointer(&reader->stored, whole_identity(address));
    seen_value loaded = stored ? *stored : (seen_value){.identity = identity_of_content(address)};
    loaded.is_constant &= loaded.literal != NULL;
    return loaded;
}

static void read_allocation(const ir_function *callee, const seen_value *arguments, uint32_t count,
                            seen_value *block)
{
    const seen_value *size = NULL;
    if (count && is_listed(callee->name, "malloc realloc aligned_alloc"))
        size = &arguments[count - 1];
    if (count == 2 && strcmp(callee->name, "calloc") == 0) {
        bool is_one[] = {arguments[0].number == 1, arguments[1].number == 1};
        size = is_one[0] ? &arguments[1] : is_one[1] ? &arguments[0] : NULL;
        block->sizes[OBSERVED_ELEMENTS][0] = size ? 0 : arguments[0].identity;
    }
    if (!size)
        return;
    block->sizes[OBSERVED_BYTES][0] = size->identity;
    block->sizes[OBSERVED_ELEMENTS][0] = size->factor;
    block->array_bytes = size->is_constant ? size->number : 0;
}

/* The callee may write through the argument, so what was stored there is forgotten. */
static seen_value read_argument(reader *reader, ir_operand operand)
{
    seen_value argument = value_of(reader, operand);
    uint64_t address = whole_identity(&argument), length = identity_of(OF_STRLEN, address, 0);
    argument.sizes[OBSERVED_LENGTH][1] = length;
    argument.sizes[OBSERVED_BYTES][1] = identity_of(IR_ADD, length, identity_of_number(1));
    if (!argument.literal && argument.array_bytes)
        argument.literal = map_get_pointer(&reader->copied, address);
    const seen_value *stored = map_get_pointer(&reader->stored, address);
    if (stored) {
        argument.content = stored->identity;
        map_put(&reader->stored, address, 0);
    }
    return argument;
}

static seen_value read_call(reader *reader, const ir_instruction *at)
{
    uint32_t count = at->operand_count - 1 - at->is_variadic;
    seen_value *arguments = arena_array(reader->arena, seen_value, count + 1);
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = read_argument(reader, at->operands[i + 1]);
    seen_value result = unknown(reader);
    if (at->operands[0].kind != IR_FUNCTION)
        return result;
    const ir_function *callee = reader->program->functions.items[at->operands[0].index];
    if (count == 1 && strcmp(callee->name, "strlen") == 0)
        return (seen_value){.identity = arguments->sizes[OBSERVED_LENGTH][1]};
    read_allocation(callee, arguments, count, &result);
    result.is_fresh = is_listed(callee->name, "malloc calloc");
    arena_push(reader->arena, &reader->seen.calls,
               (seen_call){callee, arguments, count, result.identity, reader->seen.stores.count});
    return result;
}

static seen_value read_variable(reader *reader, const ir_instruction *at, const seen_value *size)
{
    seen_value address = unknown(reader);
    address.is_fresh = true;
    address.is_local = at->type && at->type->kind != IR_TYPE_ARRAY;
    describe_array(&address, at->type);
    if (!size->is_constant) {
        address.sizes[OBSERVED_BYTES][0] = size->identity;
        address.sizes[OBSERVED_ELEMENTS][0] = size->factor;
    }
    return address;
}

static seen_value read_arithmetic(const ir_instruction *at, const seen_value *a,
                                  const seen_value *b)
{
    seen_value result = {.identity = identity_of(at->opcode, whole_identity(a), whole_identity(b))};
    if (at->opcode == IR_MULTIPLY && a->is_constant != b->is_constant)
        result.factor = a->is_constant ? b->identity : a->identity;
    return result;
}

static seen_value read_instruction(reader *reader, const ir_instruction *at)
{
    seen_value a = at->operand_count ? value_of(reader, at->operands[0]) : unknown(reader);
    seen_value b = at->operand_count > 1 ? value_of(reader, at->operands[1]) : a;
    switch (at->opcode) {
    case IR_SIGN_EXTEND:
        return a.width && a.is_constant
                   ? number((uint64_t)ir_signed(a.number, a.width), at->results->width)
                   : a;
    case IR_MOVE:
    case IR_ZERO_EXTEND:
    case IR_TRUNCATE:
        a.width = a.width ? at->results->width : 0;
        return a;
    case IR_FIELD:
        return read_field(at, &a);
    case IR_ELEMENT:
        return b.is_constant && !b.number ? a : read_arithmetic(at, &a, &b);
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_MULTIPLY:
        return read_arithmetic(at, &a, &b);
    case IR_LOAD:
        return read_load(reader, &a);
    case IR_STORE:
        map_put_pointer(&reader->stored, whole_identity(&a),
                        arena_copy(reader->arena, &b, sizeof b));
        arena_push(reader->arena, &reader->seen.stores, (seen_store){a.identity, a.offset});
        return a;
    case IR_ALLOCATE:
        return read_variable(reader, at, &a);
    case IR_CALL:
        return read_call(reader, at);
    default:
        if (at->opcode == IR_PRIMITIVE && at->primitive == IR_PRIMITIVE_COPY && b.literal)
            map_put_pointer(&reader->copied, whole_identity(&a), b.literal);
        return unknown(reader);
    }
}

/* A variable that is assigned in several places may hold any of those values when a block begins.
 */
static void read_block(reader *reader, const ir_function *function, const ir_block *block)
{
    for (uint32_t i = 0; block->predecessor_count && i < function->register_count; i++)
        reader->registers[i].is_constant &= reader->assignments[i] < 2;
    for (uint32_t i = 0; i < block->instruction_count; i++) {
        const ir_instruction *at = &block->instructions[i];
        if (at->opcode == IR_FORGET)
            continue;
        seen_value result = read_instruction(reader, at);
        for (uint32_t j = 0; j < at->result_count; j++)
            reader->registers[at->results[j].index] = j ? unknown(reader) : result;
    }
}

seen_function read_calls(const ir_program *program, const ir_function *function, arena *arena)
{
    reader reader = {.program = program,
                     .registers = arena_array(arena, seen_value, function->register_count + 1),
                     .assignments = arena_array(arena, uint32_t, function->register_count + 1),
                     .arena = arena};
    for (uint32_t i = 0; i < function->register_count; i++) {
        reader.registers[i] = unknown(&reader);
        reader.assignments[i] = i < function->parameter_count;
    }
    ir_each_instruction (at, function)
        for (uint32_t i = 0; at->opcode != IR_FORGET && i < at->result_count; i++)
            reader.assignments[at->results[i].index]++;
    for (uint32_t i = 0; i < function->block_count; i++)
        read_block(&reader, function, &function->blocks[i]);
    map_free(&reader.stored);
    map_free(&reader.copied);
    return reader.seen;
}
