/* Goes once over the initialisers of the module's globals, and once over its code. */
#include "env/linux/operations/handover.h"

#include "env/linux/member_uses.h"
#include "env/linux/operations/places.h"

static uint64_t placing_key(uint64_t member, uint32_t function)
{
    return hash_mix(member, function);
}

static void note_link(handover *h, const ir_type *record, const ir_member *member)
{
    if (ir_is_pointer(member->type) && member->name)
        vec_push(&h->links, (set_pointer){member->type->target, record, member});
}

/* Notes an address at this offset of an object. False if no pointer of the type lies there. */
static bool place(handover *h, const ir_type *type, uint64_t offset, ir_operand value)
{
    while (type && type->kind == IR_TYPE_ARRAY && type->target->size) {
        type = type->target;
        offset %= type->size;
    }
    bool has_place = false;
    for (uint32_t i = 0; is_record_type(type) && i < type->member_count; i++) {
        const ir_member *member = &type->members[i];
        if (offset < member->offset || offset - member->offset >= member->type->size)
            continue;
        uint64_t key = member_key(type, member->offset);
        if (ir_is_pointer(member->type) && value.kind == IR_FUNCTION)
            map_put(&h->placed, placing_key(key, value.index), true);
        map_put(&h->linked, key, true);
        note_link(h, type, member);
        has_place |=
            ir_is_pointer(member->type) || place(h, member->type, offset - member->offset, value);
    }
    return has_place;
}

static void survey_global(handover *h, const ir_global *global)
{
    const ir_type *element = global->type;
    while (element && element->kind == IR_TYPE_ARRAY)
        element = element->target;
    if (element && element->size) {
        uint64_t *longest = map_slot(&h->longest, (uintptr_t)element);
        *longest = MAX(*longest, global->size / element->size);
    }
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        ir_initialiser at = global->initialisers[i];
        bool is_address = at.value.kind == IR_FUNCTION || at.value.kind == IR_GLOBAL;
        if (is_address && !place(h, global->type, at.offset, at.value) &&
            at.value.kind == IR_FUNCTION)
            map_put(&h->loose, at.value.index + 1, true);
    }
}

static uint64_t key_of(const ir_instruction *field)
{
    return member_key(field->type, field->operands[1].value);
}

/* `field` makes the address of the member that is stored to, or is NULL. False if the survey cannot
 * tell where the value goes. */
static bool place_stored(handover *h, const ir_program *program, const ir_instruction *store,
                         const ir_instruction *field)
{
    ir_operand to = store->operands[0], value = store->operands[1];
    if (value.kind == IR_CONSTANT)
        return true;
    if (to.kind == IR_GLOBAL)
        return place(h, program->globals.items[to.index]->type, to.value, value);
    if (!field && value.kind == IR_GLOBAL)
        vec_push(&h->links, (set_pointer){.target = program->globals.items[value.index]->type});
    if (!field)
        return false;
    if (value.kind == IR_FUNCTION)
        map_put(&h->placed, placing_key(key_of(field), value.index), true);
    else if (value.kind == IR_REGISTER)
        map_put(&h->open, key_of(field), true);
    for (uint32_t i = 0; i < field->type->member_count; i++)
        if (field->type->members[i].offset == field->operands[1].value)
            note_link(h, field->type, &field->type->members[i]);
    return true;
}

static void survey_function(handover *h, const ir_program *program, const ir_function *function)
{
    /* By register: the instruction that has put a member's address there. */
    const ir_instruction **fields =
        (const ir_instruction **)allocate_zeroed(function->register_count + 1, sizeof *fields);
    ir_each_instruction (at, function) {
        bool has_place =
            at->opcode == IR_STORE &&
            place_stored(h, program, at,
                         at->operands->kind == IR_REGISTER ? fields[at->operands->index] : NULL);
        for (uint32_t i = at->opcode == IR_CALL; !has_place && i < at->operand_count; i++)
            if (at->operands[i].kind == IR_FUNCTION)
                map_put(&h->loose, at->operands[i].index + 1, true);
        if (at->result_count)
            fields[at->results[0].index] = at->opcode == IR_FIELD && at->type ? at : NULL;
    }
    free((void *)fields);
}

static bool is_stray(const kernel_module *module, const ir_function *function)
{
    if (!function->is_exported || function->is_address_taken || function == module->init ||
        function == module->exit)
        return false;
    vec_each (caller, &module->program->functions)
        ir_each_instruction (at, *caller)
            if (*caller != function && ir_direct_callee(module->program, at) == function)
                return false;
    return true;
}

void survey_handover(kernel_module *module)
{
    ir_program *program = module->program;
    handover *h = module->handover = arena_new(&module->arena, handover);
    ir_find_taken_addresses(program);
    vec_each (global, &program->globals)
        if (!(*global)->is_model)
            survey_global(h, *global);
    vec_each (item, &program->functions) {
        const ir_function *function = *item;
        survey_function(h, program, function);
        if ((function->is_model && !place_of_forwarder(module, function)) || !function->block_count)
            continue;
        if (function->is_address_taken)
            vec_push(&h->functions, function);
        bool is_export = is_exported_to_modules(module, function);
        if (is_export || is_stray(module, function)) {
            vec_push(&h->exports, function);
            h->has_strays |= !is_export;
        }
    }
}

void free_handover(kernel_module *module)
{
    handover *h = module->handover;
    if (!h)
        return;
    vec_free(&h->functions);
    vec_free(&h->exports);
    vec_free(&h->links);
    map_free(&h->placed);
    map_free(&h->loose);
    map_free(&h->open);
    map_free(&h->linked);
    map_free(&h->longest);
}

bool is_placed(const kernel_module *module, const ir_type *record, const ir_member *member,
               const ir_function *function)
{
    return map_get(&module->handover->placed,
                   placing_key(member_key(record, member->offset), function->index));
}

bool may_hold(const kernel_module *module, const ir_type *record, const ir_member *member,
              const ir_function *function)
{
    const handover *h = module->handover;
    if (record && is_placed(module, record, member, function))
        return true;
    bool is_open = record && map_get(&h->open, member_key(record, member->offset));
    return (is_open || map_get(&h->loose, function->index + 1)) && function->type &&
           strcmp(function->type->name, member->type->target->name) == 0;
}

bool may_link(const kernel_module *module, const ir_type *record, const ir_member *member)
{
    return member_uses(module, record, member->offset) & MEMBER_IS_WRITTEN ||
           map_get(&module->handover->linked, member_key(record, member->offset)) ||
           (member->type->target_is_const && longest_array(module, member->type->target));
}

uint64_t longest_array(const kernel_module *module, const ir_type *element)
{
    return element ? map_get(&module->handover->longest, (uintptr_t)element) : 0;
}
