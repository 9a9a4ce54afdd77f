/* Goes once over the initialisers of the module's globals, and once over its code. */
#include "env/linux/operations/handover.h"

#include "env/linux/member_uses.h"
#include "env/linux/operations/places.h"

static uint64_t placing_key(uint64_t member, uint32_t function)
{
    return hash_mix(member, function);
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

/* held[r] is the key of the member whose address register r holds, or 0. */
static bool place_stored(handover *h, const ir_program *program, const ir_instruction *store,
                         const uint64_t *held)
{
    ir_operand to = store->operands[0], value = store->operands[1];
    if (to.kind == IR_GLOBAL)
        return place(h, program->globals.items[to.index]->type, to.value, value);
    if (to.kind != IR_REGISTER || !held[to.index])
        return false;
    map_put(&h->placed, placing_key(held[to.index], value.index), true);
    return true;
}

static void survey_function(handover *h, const ir_program *program, const ir_function *function)
{
    uint64_t *held = allocate_zeroed(function->register_count + 1, sizeof *held);
    ir_each_instruction (at, function) {
        for (uint32_t i = at->opcode == IR_CALL; i < at->operand_count; i++)
            if (at->operands[i].kind == IR_FUNCTION &&
                !(at->opcode == IR_STORE && place_stored(h, program, at, held)))
                map_put(&h->loose, at->operands[i].index + 1, true);
        if (at->opcode == IR_STORE && at->operands[0].kind == IR_REGISTER &&
            at->operands[1].kind == IR_REGISTER && held[at->operands[0].index])
            map_put(&h->open, held[at->operands[0].index], true);
        if (at->result_count)
            held[at->results[0].index] = at->opcode == IR_FIELD && at->type
                                             ? member_key(at->type, at->operands[1].value)
                                             : 0;
    }
    free(held);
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
        if (is_exported_to_modules(module, function))
            vec_push(&h->exports, function);
    }
}

void free_handover(kernel_module *module)
{
    handover *h = module->handover;
    if (!h)
        return;
    vec_free(&h->functions);
    vec_free(&h->exports);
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
