/* A place is a global, a member that code assigns to, or a function that is given the address.
 * Forwarders differ in their addresses, so a function that may be compared gets none. */
#include "env/linux/operations/places.h"

#include "env/linux/names.h"
#include "env/linux/operations/tables.h"
#include "env/types.h"

/* In module->places, for a function that has no forwarders. */
static const char shared[] = "";

typedef struct use {
    ir_operand *operand;
    const char *place;
} use;

typedef struct survey {
    kernel_module *module;
    VEC(use) uses;
    map lists;          /* by global: the array of pointers that names it */
    map compared;       /* by function */
    map compared_types; /* by the name of the type that the pointers lead to */
} survey;

static void add_use(survey *s, ir_operand *operand, const char *how, const char *name)
{
    if (operand->kind != IR_FUNCTION)
        return;
    const ir_function *function = s->module->program->functions.items[operand->index];
    if (!function->is_model && function->block_count)
        vec_push(&s->uses, (use){operand, arena_format(&s->module->arena, "%s `%s`", how, name)});
}

static void note_list(survey *s, const ir_global *global)
{
    bool is_list = global->name && global->type && global->type->kind == IR_TYPE_ARRAY &&
                   ir_is_pointer(global->type->target);
    for (uint32_t i = 0; is_list && i < global->initialiser_count; i++)
        if (global->initialisers[i].value.kind == IR_GLOBAL)
            map_put_pointer(&s->lists, global->initialisers[i].value.index + 1, global);
}

/* The attributes of one list are registered together. */
static void survey_global(survey *s, uint32_t index)
{
    ir_global *global = s->module->program->globals.items[index];
    const ir_global *list = map_get_pointer(&s->lists, index + 1);
    const char *name = list ? list->name : global->name;
    for (uint32_t i = 0; !global->is_model && i < global->initialiser_count; i++)
        add_use(s, &global->initialisers[i].value, "in", name ? name : "a table");
}

/* types[r] is that of the value which register r has loaded, or NULL. */
static void note_comparison(survey *s, const ir_function *function, const ir_instruction *at,
                            const ir_type **types)
{
    for (uint32_t i = 0; i < at->operand_count; i++) {
        ir_operand operand = at->operands[i];
        if (operand.kind == IR_FUNCTION)
            map_put(&s->compared, operand.index + 1, true);
        if (operand.kind != IR_REGISTER || at->operands[!i].kind != IR_REGISTER)
            continue;
        const ir_register *variable = &function->registers[operand.index];
        const ir_type *type = variable->name ? variable->type : types[operand.index];
        if (ir_is_pointer(type) && type->target)
            map_put(&s->compared_types, hash_string(type->target->name), true);
    }
}

static void survey_instruction(survey *s, const ir_function *function, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(s->module->program, at);
    for (uint32_t i = at->opcode == IR_CALL; i < at->operand_count; i++) {
        ir_operand *operand = &at->operands[i];
        if (callee && looks_up(callee->name) && operand->kind == IR_FUNCTION)
            map_put(&s->compared, operand->index + 1, true);
        else if (callee)
            add_use(s, operand, "through", callee->name);
        else if (at->opcode == IR_STORE && at->text)
            add_use(s, operand, "in", member_name(at->text));
        else
            add_use(s, operand, "from", function->name);
    }
}

static void survey_function(survey *s, const ir_function *function)
{
    const ir_type **types =
        (const ir_type **)allocate_zeroed(function->register_count + 1, sizeof *types);
    ir_each_instruction (at, function) {
        if (ir_is_comparison(at->opcode))
            note_comparison(s, function, at, types);
        else
            survey_instruction(s, function, at);
        if (at->result_count)
            types[at->results->index] = at->opcode == IR_LOAD ? at->type : NULL;
    }
    free((void *)types);
}

static bool has_other_place(const survey *s, const use *one, const ir_function *function)
{
    vec_each (other, &s->uses)
        if (other->operand->index == function->index && strcmp(other->place, one->place) != 0)
            return true;
    return is_exported_to_modules(s->module, function);
}

static bool may_be_compared(const survey *s, const ir_function *function)
{
    return map_get(&s->compared, function->index + 1) ||
           (function->type && map_get(&s->compared_types, hash_string(function->type->name)));
}

static uint32_t forwarder_for(survey *s, const use *one, map *made)
{
    kernel_module *module = s->module;
    const ir_function *function = module->program->functions.items[one->operand->index];
    if (!has_other_place(s, one, function))
        return function->index;
    if (may_be_compared(s, function)) {
        map_put_pointer(&module->places, function->index + 1, shared);
        return function->index;
    }
    uint64_t *index = map_slot(made, hash_mix(hash_string(one->place), function->index));
    if (!*index) {
        *index = add_forwarder(module, function, function->name, NULL)->index;
        map_put_pointer(&module->places, *index + 1, one->place);
    }
    return (uint32_t)*index;
}

void separate_places(kernel_module *module)
{
    ir_program *program = module->program;
    survey s = {.module = module};
    vec_each (function, &program->functions)
        survey_function(&s, *function);
    separate_tables(module, &s.compared_types);
    vec_each (global, &program->globals)
        note_list(&s, *global);
    for (uint32_t i = 0; i < program->globals.count; i++)
        survey_global(&s, i);
    map made = {0};
    uint32_t *chosen = allocate_zeroed(s.uses.count + 1, sizeof *chosen);
    for (uint32_t i = 0; i < s.uses.count; i++)
        chosen[i] = forwarder_for(&s, &s.uses.items[i], &made);
    for (uint32_t i = 0; i < s.uses.count; i++)
        s.uses.items[i].operand->index = chosen[i];
    free(chosen);
    map_free(&made);
    vec_free(&s.uses);
    map_free(&s.lists);
    map_free(&s.compared);
    map_free(&s.compared_types);
}

const char *place_of_forwarder(const kernel_module *module, const ir_function *function)
{
    const char *place = map_get_pointer(&module->places, function->index + 1);
    return place == shared ? NULL : place;
}

bool is_shared_by_places(const kernel_module *module, const ir_function *function)
{
    return map_get_pointer(&module->places, function->index + 1) == shared;
}
