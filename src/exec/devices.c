#include "exec/devices.h"

#include "exec/outside/overwrite.h"
#include "exec/primitives/primitives.h"

#include <inttypes.h>

/* Below the first is a null pointer with an offset. A wider range is an index that nobody checked.
 */
enum { FIRST_REGISTER = 4096, LARGEST_REGISTER_BANK = 1 << 16 };

static const ir_device *declared_device(const ir_program *program, range addresses, unsigned size)
{
    vec_each (device, &program->devices)
        if (addresses.low >= device->first && addresses.high + size - 1 <= device->last)
            return device;
    return NULL;
}

/* Without an operating system, only the chip's manual could tell that a larger range is wrong. */
static bool is_register_bank(machine *m, range addresses)
{
    if (addresses.low >= FIRST_REGISTER && addresses.high - addresses.low < LARGEST_REGISTER_BANK)
        return true;
    state *s = m->state;
    if (s->is_exact && !s->inexact && s->world->program->is_bare_metal &&
        addresses.low >= FIRST_REGISTER)
        s->inexact = "the address may be a device's; `devices` in memprove.yml can say so";
    return false;
}

/* How inputs call the register, or NULL if the address is none. */
static const char *register_name(machine *m, term address, unsigned size)
{
    const ir_program *program = m->state->world->program;
    if (!program->has_c_library || (!m->at->is_volatile && !program->devices.count) ||
        term_has(m->terms, address, TERM_HAS_BASE | TERM_FOREIGN | TERM_UNINITIALISED))
        return NULL;
    range addresses = facts_term_bounds(m->state->facts, address, false);
    const ir_device *device = declared_device(program, addresses, size);
    bool is_callers = m->executor->has_preconditions && addresses.low != addresses.high;
    if (!device && (!m->at->is_volatile || (!is_callers && !is_register_bank(m, addresses))))
        return NULL;
    uint64_t key = hash_mix((uint64_t)addresses.low, (uintptr_t)device + is_callers);
    const char *name = map_get_pointer(&m->executor->noted, key);
    if (name)
        return name;
    arena *arena = &m->state->world->arena;
    name =
        arena_format(arena, "%s at %#" PRIx64, device && device->name ? device->name : "register",
                     (uint64_t)addresses.low);
    map_put_pointer(&m->executor->noted, key, name);
    note_assumption(m->executor, "a device register may hold any value at each read");
    if (is_callers)
        note_condition(m->executor,
                       "the addresses that callers pass as numbers are device registers");
    else if (!device && !program->is_bare_metal)
        note_condition(m->executor, "the fixed addresses that it accesses are device registers");
    return name;
}

bool read_device(machine *m, term address, term *value)
{
    unsigned width = m->at->results->width;
    const char *name = register_name(m, address, width / 8);
    if (!name)
        return false;
    *value = state_symbol(m->state, width, 0);
    if (m->state->is_exact)
        state_record(m->state, (event){.kind = EVENT_INPUT, .terms = {*value}, .text = name});
    return true;
}

/* Of a struct, the device may have been given one member, so a proof rests on its condition. */
static void share_with_device(machine *m, term pointer)
{
    state *s = m->state;
    reach shared = {.state = s};
    reach_from(&shared, pointer, NULL, true);
    lend_blocks(&shared);
    vec_each (range, &shared.ranges) {
        const object *o = state_object(s, range->object);
        if (!range->is_writable)
            continue;
        note_condition(m->executor, "no device writes to the memory whose address it is given");
        if (s->is_exact || (o->type && o->type->kind != IR_TYPE_STRUCT))
            state_writable(s, range->object)->flags |= OBJECT_SHARED_WITH_DEVICE;
    }
    reach_free(&shared);
}

bool write_device(machine *m, term address, term value)
{
    if (!register_name(m, address, term_width(m->terms, value) / 8))
        return false;
    if (term_has(m->terms, value, TERM_HAS_BASE))
        share_with_device(m, value);
    return true;
}

/* Bytes that the program has not written are the device's already. A 0 is how a program makes room
 * for an answer. Anything else that it stored may well be left alone, so the new value is a guess.
 */
static term read_devices_block(machine *m, place from, term stored)
{
    state *s = m->state;
    unsigned width = term_width(m->terms, stored);
    const term_node *node = term_at(m->terms, stored);
    if (!s->is_exact)
        return state_symbol(s, width, 0);
    if (node->op == TERM_CONCAT || node->op == TERM_BYTE)
        return stored;
    if (!term_is_zero(m->terms, stored)) {
        return state_symbol(s, width, TERM_GUESS);
    }
    fill_with_inputs(s, from, state_number(s, width / 8));
    return memory_read(s, from, width / 8);
}

/* By `volatile`, the program says that it expects the device's writes. */
term after_device_writes(machine *m, place from, term stored)
{
    unsigned flags = state_object(m->state, from.object)->flags;
    if (!stored || term_has(m->terms, stored, TERM_HAS_BASE))
        return stored;
    if (flags & OBJECT_OF_DEVICE)
        return read_devices_block(m, from, stored);
    if (!m->at->is_volatile || !(flags & OBJECT_SHARED_WITH_DEVICE))
        return stored;
    return state_symbol(m->state, term_width(m->terms, stored), TERM_APPROXIMATE);
}
