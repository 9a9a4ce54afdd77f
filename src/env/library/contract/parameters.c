/* The common 64-bit conventions pass a struct of up to two words in registers. Where the counts do
 * not come out, the function is left without a contract. */
#include "env/library/contract/parameters.h"

#include "env/types.h"

uint32_t registers_of_record(const ir_program *program, const ir_type *record)
{
    return program->pointer_width == 64 && record->size <= 16 ? (record->size + 7) / 8 : 0;
}

static const char *name_of(const ir_function *function, uint32_t index, arena *arena)
{
    const char *name = function->type->members[index].name;
    return name && *name ? name : arena_format(arena, "argument%u", index + 1);
}

contract *blank_contract(const ir_program *program, const ir_function *function, arena *arena)
{
    const ir_type *type = function->type;
    contract *blank = arena_new(arena, contract);
    *blank = (contract){.name = function->name, .function = function};
    if (!type) {
        blank->why_unfit = function->parameter_count ? "it has no debug information" : NULL;
        return blank;
    }
    blank->has_result_area =
        is_record_type(type->target) && !registers_of_record(program, type->target);
    blank->clauses = arena_array(arena, clause, type->member_count + 1);
    uint32_t reg = blank->has_result_area;
    for (uint32_t i = 0; i < type->member_count && type->members[i].type; i++) {
        const ir_type *given = type->members[i].type;
        blank->clauses[blank->count++] = (clause){.name = name_of(function, i, arena),
                                                  .type = given,
                                                  .reg = reg,
                                                  .kind = CLAUSE_UNKNOWN,
                                                  .evidence = EVIDENCE_TYPE,
                                                  .extent = FIXED_EXTENT(0)};
        reg += is_record_type(given) ? MAX(registers_of_record(program, given), 1)
                                     : (uint32_t)(given->size + 7) / 8;
    }
    if (reg != function->parameter_count) {
        blank->count = 0;
        blank->why_unfit = "its parameters are passed in a way that memprove does not follow";
    }
    return blank;
}
