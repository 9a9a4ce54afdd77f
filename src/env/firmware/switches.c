/* A handler's device is the banks of registers that the handler accesses. If it names none, any
 * device may be its own, and a register behind a pointer may belong to any. */
#include "env/firmware/switches.h"

#include "base/map.h"
#include "ir/build.h"

/* The bit after the last switch stands for all further ones, and is never on. */
enum { MOST_SWITCHES = 63, BANK_BYTES = 4096, TWIN_DISTANCE = 16, DEEPEST_VALUE = 8 };
static const uint64_t first_of_core = 0xe0000000, systick_control = 0xe000e010;

/* Of a value that is stored: the bits that are 1, and those that are as the register had them. */
typedef struct stored_bits {
    uint64_t set, kept;
    bool adds; /* it is an `or`, perhaps with bits that are not known */
} stored_bits;

static stored_bits bits_of(const ir_instruction *user, uint32_t operand, unsigned depth)
{
    if (user->operands[operand].kind == IR_CONSTANT)
        return (stored_bits){.set = user->operands[operand].value};
    const ir_instruction *at = depth ? definition_of(user, user->operands[operand]) : NULL;
    if (at && at->opcode == IR_LOAD && at->is_volatile)
        return (stored_bits){.kept = UINT64_MAX};
    if (at &&
        (at->opcode == IR_MOVE || (at->opcode >= IR_ZERO_EXTEND && at->opcode <= IR_TRUNCATE)))
        return bits_of(at, 0, depth - 1);
    if (!at || (at->opcode != IR_OR && at->opcode != IR_AND))
        return (stored_bits){0};
    stored_bits a = bits_of(at, 0, depth - 1), b = bits_of(at, 1, depth - 1);
    if (at->opcode == IR_OR)
        return (stored_bits){a.set | b.set, a.kept | b.kept, true};
    return (stored_bits){a.set & b.set, (a.kept | a.set) & (b.kept | b.set), false};
}

/* False unless the instruction may access a register. */
static bool find_register(const ir_instruction *at, uint64_t *address)
{
    ir_operand origin = at->is_volatile ? origin_of(at, at->operands[0]) : (ir_operand){0};
    *address = origin.kind == IR_CONSTANT ? origin.value : 0;
    return origin.kind == IR_CONSTANT || origin.kind == IR_REGISTER;
}

static map find_banks(const footprint *own)
{
    map banks = {0};
    uint64_t address = 0;
    vec_each (function, &own->functions)
        ir_each_instruction (at, *function)
            if (find_register(at, &address) && address && address < first_of_core)
                map_put(&banks, address / BANK_BYTES + 1, 1);
    return banks;
}

static bool is_of_device(const interrupt_handler *handler, const map *banks, uint64_t address)
{
    if (handler->vector == SYSTICK_VECTOR)
        return address == systick_control;
    return !address ||
           (address < first_of_core && (!banks->count || map_get(banks, address / BANK_BYTES + 1)));
}

/* A handler's own stores acknowledge its interrupt. A plain one through a pointer is just data. */
static bool is_switch(const interrupt_handler *handler, const footprint *own,
                      const ir_instruction *store, device_switch *found)
{
    if (store->opcode != IR_STORE || !find_register(store, &found->address) ||
        store->function == handler->function)
        return false;
    stored_bits bits = bits_of(store, 1, DEEPEST_VALUE);
    found->bits = bits.set;
    if (bits.kept)
        return bits.adds;
    return bits.set && found->address && !is_called_by(own, store->function);
}

static uint64_t add_switch(switch_list *list, device_switch wanted)
{
    uint32_t i = 0;
    while (i < list->count &&
           (list->items[i].address != wanted.address || list->items[i].bits != wanted.bits))
        i++;
    if (i == list->count && i < MOST_SWITCHES)
        vec_push(list, wanted);
    return UINT64_C(1) << i;
}

uint64_t find_switches(switch_list *list, const interrupt_handler *handler, const footprint *own)
{
    map banks = find_banks(own);
    uint64_t needed = 0;
    device_switch found;
    vec_each (function, &own->program->functions)
        ir_each_instruction (at, *function)
            if (!(*function)->is_model && is_switch(handler, own, at, &found) &&
                is_of_device(handler, &banks, found.address))
                needed |= add_switch(list, found);
    map_free(&banks);
    return needed;
}

/* Some devices set a bit through one register, and clear it through the next. */
static bool clears_twin(const device_switch *known, uint64_t address, stored_bits bits)
{
    return !bits.kept && bits.set == known->bits && address > known->address &&
           address - known->address <= TWIN_DISTANCE && known->address;
}

void switches_moved_by(const switch_list *list, const ir_instruction *at, uint64_t *on,
                       uint64_t *off)
{
    uint64_t address = 0;
    *on = *off = 0;
    if (at->opcode != IR_STORE || !find_register(at, &address))
        return;
    stored_bits bits = bits_of(at, 1, DEEPEST_VALUE);
    for (uint32_t i = 0; i < list->count; i++) {
        const device_switch *known = &list->items[i];
        bool is_here = known->address == address && (address || bits.kept);
        if (is_here && (known->bits ? !(known->bits & ~bits.set) : bits.adds))
            *on |= UINT64_C(1) << i;
        else if (is_here ? !known->bits || known->bits & ~(bits.set | bits.kept)
                         : clears_twin(known, address, bits))
            *off |= UINT64_C(1) << i;
    }
}
