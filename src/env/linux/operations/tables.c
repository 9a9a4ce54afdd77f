/* Copies differ in their addresses, so a table gets none if its address may matter: it is writable,
 * compared, looked up, or goes anywhere but straight to a member or to the kernel. */
#include "env/linux/operations/tables.h"

#include "env/linux/names.h"
#include "env/types.h"

typedef struct table_use {
    ir_operand *operand;
    const char *place; /* NULL if the address may matter there */
} table_use;

typedef VEC(table_use) table_uses;

bool is_table_type(const ir_type *record)
{
    bool has_function = false;
    if (!record || record->kind != IR_TYPE_STRUCT ||
        find_embedded(record, "struct device_driver", &(uint64_t){0}))
        return false;
    for (uint32_t i = 0; i < record->member_count; i++) {
        const ir_type *type = record->members[i].type;
        if (!ir_is_pointer(type) || !type->target || type->target->kind != IR_TYPE_FUNCTION)
            continue;
        has_function = true;
        for (uint32_t k = 0; k < type->target->member_count; k++) {
            const ir_type *given = type->target->members[k].type->target;
            if (given && !strcmp(given->name, record->name))
                return false;
        }
    }
    return has_function;
}

static bool is_constant_table(const ir_global *global)
{
    if (!global->is_constant || !global->name || !global->type ||
        global->type->kind != IR_TYPE_STRUCT)
        return false;
    for (uint32_t i = 0; i < global->initialiser_count; i++)
        if (global->initialisers[i].value.kind == IR_FUNCTION)
            return true;
    return false;
}

static const char *place_of(const ir_program *program, const ir_instruction *at, ir_operand table)
{
    const ir_function *callee = ir_direct_callee(program, at);
    if (table.value)
        return NULL;
    if (callee && (callee->is_model || !callee->block_count))
        return looks_up(callee->name) ? NULL : callee->name;
    return at->opcode == IR_STORE && at->text ? member_name(at->text) : NULL;
}

static table_uses find_uses(const ir_program *program, uint32_t table)
{
    table_uses uses = {0};
    vec_each (function, &program->functions)
        ir_each_instruction (at, *function)
            for (uint32_t i = at->opcode == IR_LOAD; i < at->operand_count; i++)
                if (at->operands[i].kind == IR_GLOBAL && at->operands[i].index == table)
                    vec_push(&uses,
                             (table_use){&at->operands[i], place_of(program, at, at->operands[i])});
    vec_each (global, &program->globals)
        for (uint32_t i = 0; i < (*global)->initialiser_count; i++) {
            ir_operand *value = &(*global)->initialisers[i].value;
            if (value->kind == IR_GLOBAL && value->index == table)
                vec_push(&uses, (table_use){value, NULL});
        }
    return uses;
}

static uint32_t add_copy(ir_program *program, const ir_global *table, const char *place)
{
    uint32_t index = 0;
    ir_global *copy = ir_add_global(program, NULL, 0, &index);
    *copy = *table;
    copy->name = arena_format(&program->arena, "%s (for %s)", table->name, place);
    copy->is_exported = false;
    copy->initialisers = arena_copy(&program->arena, table->initialisers,
                                    table->initialiser_count * sizeof *table->initialisers);
    return index;
}

/* The first place keeps the table itself. False if there can be no copies. */
static bool give_out_copies(ir_program *program, const ir_global *table, const table_uses *uses)
{
    vec_each (use, uses)
        if (!use->place)
            return false;
    vec_each (use, uses) {
        const table_use *first = uses->items;
        while (strcmp(first->place, use->place) != 0)
            first++;
        use->operand->index = first == use && use != uses->items
                                  ? add_copy(program, table, use->place)
                                  : first->operand->index;
    }
    return true;
}

void separate_tables(kernel_module *module, const map *compared_types)
{
    ir_program *program = module->program;
    for (uint32_t i = 0, count = program->globals.count; i < count; i++) {
        const ir_global *table = program->globals.items[i];
        const ir_type *type = table->type;
        while (type && type->kind == IR_TYPE_ARRAY)
            type = type->target;
        if (table->is_model || !table->is_defined || !is_record_type(type))
            continue;
        bool is_separate = false;
        if (is_constant_table(table) && !map_get(compared_types, hash_string(type->name))) {
            table_uses uses = find_uses(program, i);
            is_separate = give_out_copies(program, table, &uses);
            vec_free(&uses);
        }
        if (!is_separate && is_table_type(type))
            map_put(&module->shared_tables, hash_string(type->name), true);
    }
}
