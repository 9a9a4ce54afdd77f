/* The loop of a sprint. Arithmetic on numbers, and loads and stores of them, take the short way
 * through it, and all else the long way. The meaning of each is that in exec/arithmetic.c and
 * exec/compare.c, and tests/unit/sprint.c holds the two together. */
#include "exec/float/compute.h"
#include "exec/sprint/runner.h"
#include "ir/build.h"

static ALWAYS_INLINE bool compare_bits(unsigned opcode, uint64_t a, uint64_t b, unsigned width)
{
    switch (opcode) {
    case IR_EQUAL:
        return a == b;
    case IR_NOT_EQUAL:
        return a != b;
    case IR_UNSIGNED_LESS:
        return a < b;
    case IR_UNSIGNED_LESS_EQUAL:
        return a <= b;
    case IR_SIGNED_LESS:
        return signed_value(a, width) < signed_value(b, width);
    default:
        return signed_value(a, width) <= signed_value(b, width);
    }
}

static inline uint64_t shift_count(uint64_t count, unsigned width)
{
    return count & (width <= 32 ? 31 : 63);
}

/* For the opcodes up to IR_TRUNCATE. The result's bits above its width do not matter. */
static ALWAYS_INLINE bool compute_bits(const op *o, uint64_t a, uint64_t b, uint64_t *result)
{
    static const term_op divisions[] = {TERM_UNSIGNED_DIVIDE, TERM_SIGNED_DIVIDE,
                                        TERM_UNSIGNED_REMAINDER, TERM_SIGNED_REMAINDER};
    unsigned width = o->a.width;
    switch (o->opcode) {
    case IR_MOVE:
    case IR_ZERO_EXTEND:
    case IR_TRUNCATE:
        *result = a;
        return true;
    case IR_SIGN_EXTEND:
        *result = (uint64_t)signed_value(a, width);
        return true;
    case IR_ADD:
        *result = a + b;
        return true;
    case IR_SUBTRACT:
        *result = a - b;
        return true;
    case IR_MULTIPLY:
        *result = a * b;
        return true;
    case IR_UNSIGNED_DIVIDE:
    case IR_SIGNED_DIVIDE:
    case IR_UNSIGNED_REMAINDER:
    case IR_SIGNED_REMAINDER:
        *result = term_compute(divisions[o->opcode - IR_UNSIGNED_DIVIDE], a, b, width);
        return b;
    case IR_AND:
        *result = a & b;
        return true;
    case IR_OR:
        *result = a | b;
        return true;
    case IR_XOR:
        *result = a ^ b;
        return true;
    case IR_SHIFT_LEFT:
        *result = a << shift_count(b, width);
        return true;
    case IR_LOGICAL_SHIFT_RIGHT:
        *result = a >> shift_count(b, width);
        return true;
    case IR_ARITHMETIC_SHIFT_RIGHT:
        *result = (uint64_t)(signed_value(a, width) >> shift_count(b, width));
        return true;
    default:
        *result = compare_bits(o->opcode, a, b, width);
        return true;
    }
}

/* Addresses in one block compare as their signed offsets do, and differ from all else. */
static bool compare_addresses(const op *o, cell a, cell b, cell *result)
{
    unsigned opcode = o->opcode;
    if (opcode == IR_UNSIGNED_LESS || opcode == IR_UNSIGNED_LESS_EQUAL)
        opcode += IR_SIGNED_LESS - IR_UNSIGNED_LESS;
    bool holds =
        a.tag == b.tag ? compare_bits(opcode, a.bits, b.bits, o->a.width) : opcode == IR_NOT_EQUAL;
    *result = number_cell(holds, o->result_width);
    return a.tag == b.tag || opcode == IR_EQUAL || opcode == IR_NOT_EQUAL;
}

static inline bool is_word_of_pointer(const sprint *run, cell value)
{
    return is_address(value) || value.tag == run->width;
}

/* An operand is no number, or the result takes the place of an address. */
static bool compute_slowly(const sprint *run, const op *o, cell a, cell b, cell *result)
{
    if (a.tag == o->a.width && b.tag == o->a.width) {
        uint64_t bits = 0;
        bool has_result = compute_bits(o, a.bits, b.bits, &bits);
        *result = number_cell(bits, o->result_width);
        return has_result;
    }
    if (o->opcode == IR_MOVE) {
        *result = a;
        return has_width(run, a, o->a.width);
    }
    if (o->a.width != run->width || !is_word_of_pointer(run, a) || !is_word_of_pointer(run, b))
        return false;
    if (o->opcode == IR_ADD) {
        *result = (cell){(a.bits + b.bits) & o->mask, {MAX(a.tag, b.tag)}};
        return !is_address(a) || !is_address(b);
    }
    if (o->opcode == IR_SUBTRACT) {
        *result = (cell){(a.bits - b.bits) & o->mask, {a.tag == b.tag ? run->width : a.tag}};
        return !is_address(b) || a.tag == b.tag;
    }
    return ir_is_comparison(o->opcode) && compare_addresses(o, a, b, result);
}

static bool select_arm(const sprint *run, const op *o, cell condition, cell *result)
{
    unsigned width = o->result_width;
    for (int i = 1; i <= 2; i++)
        if (o->operands[i].width != width ||
            !has_width(run, operand_cell(run->registers, &o->operands[i]), width))
            return false;
    *result = operand_cell(run->registers, &o->operands[condition.bits ? 1 : 2]);
    return condition.tag == 1;
}

static bool fold_float(const sprint *run, const op *o, cell *result)
{
    uint64_t bits[3] = {0}, folded = 0;
    uint32_t count = o->at->operand_count;
    for (uint32_t i = 0; i < COUNT_OF(bits); i++) {
        const operand *from = &o->operands[i < count ? i : 0];
        cell value = operand_cell(run->registers, from);
        if (value.tag != from->width)
            return false;
        bits[i] = value.bits;
    }
    if (count > COUNT_OF(bits) || !float_fold(o->at, bits, &folded))
        return false;
    *result = number_cell(folded, o->result_width);
    return true;
}

/* All that stays within its basic block, and is more than arithmetic on numbers. */
static inline bool compute_cell(sprint *run, const op *o, cell a, cell b, cell *result)
{
    switch (o->opcode) {
    case IR_FIELD:
    case IR_ELEMENT:
        if (!is_word_of_pointer(run, a) || b.tag != run->width)
            return false;
        if (o->opcode == IR_FIELD && o->at->type)
            learn_struct(run, a, o->at->type);
        *result = (cell){(a.bits + b.bits * o->scale) & o->mask, {a.tag}};
        return true;
    case IR_LOAD:
        return load_cell(run, a, o->result_width / 8, result);
    case IR_STORE:
        return store_cell(run, a, o->b.width / 8, b);
    case IR_SELECT:
        return select_arm(run, o, a, result);
    case IR_TRAILING_ZEROS:
        *result = number_cell(a.bits ? __builtin_ctzll(a.bits) : o->a.width, o->a.width);
        return a.tag == o->a.width;
    case IR_FLOAT:
        return fold_float(run, o, result);
    case IR_ALLOCATE:
        return a.tag == o->a.width && make_local(run, a, result);
    case IR_RELEASE:
        return end_local(run, a);
    case IR_FORGET:
        return true;
    case IR_PRIMITIVE:
        return compute_primitive(run, o, result);
    default:
        return o->opcode <= IR_TRUNCATE && compute_slowly(run, o, a, b, result);
    }
}

__attribute__((noinline)) static bool run_plain(sprint *run, const op *o, cell a, cell b)
{
    cell result = {0};
    if (!compute_cell(run, o, a, b, &result))
        return false;
    if (o->result_struct)
        learn_struct(run, result, o->result_struct);
    if (o->result_width)
        assign(run, &run->registers[o->result], result);
    clear_dying_cells(run, o->at);
    run->next++;
    return true;
}

/* A temporary that only the other arm of a branch reads ends here. */
static void clear_other_arm(sprint *run, const ir_instruction *at, uint32_t target)
{
    const ir_function *function = at->function;
    for (uint32_t i = function->register_count; i && !function->registers[i - 1].name; i--)
        if (run->registers[i - 1].tag >= TAG_TERM && !ir_is_live(&function->blocks[target], i - 1))
            assign(run, &run->registers[i - 1], (cell){0});
}

static inline bool take_way(sprint *run, op *o, cell condition)
{
    const ir_instruction *at = o->at;
    bool is_branch = o->opcode == IR_BRANCH, way = is_branch && !condition.bits;
    if (is_branch && condition.tag != 1)
        return false;
    if (is_branch) {
        journal_add(run, (journal_entry){at, NULL, EVENT_BRANCH, !way, true});
        clear_other_arm(run, at, at->targets[way]);
    }
    if (!o->targets[way]) {
        o->targets[way] = decode_from(run, at->function->blocks[at->targets[way]].instructions);
        if (is_branch && run->rules.branched)
            run->rules.branched(run->rules.context, at, o->targets[way]->at);
    }
    run->next = o->targets[way];
    return true;
}

/* The place of a number that lies within one page, which is open already. Else NULL. */
static ALWAYS_INLINE page *page_of_number(cell pointer, uint64_t limit, unsigned size)
{
    uint32_t at = pointer.bits % PAGE_BYTES;
    if (pointer.bits >= limit || !pointer.block->pages)
        return NULL;
    page *p = pointer.block->pages[pointer.bits / PAGE_BYTES];
    return p && at + size <= p->size && !get_word(p->kinds + at, size) ? p : NULL;
}

/* The common cases of the instructions that take an address first, and a number or nothing next. */
static ALWAYS_INLINE bool access_quickly(const op *o, cell a, cell b, cell *result)
{
    uint32_t at = a.bits % PAGE_BYTES;
    if (o->opcode == IR_LOAD) {
        const page *p = page_of_number(a, a.block->readable, o->result_width / 8);
        if (p)
            *result = (cell){get_word(p->bytes + at, o->result_width / 8), {o->result_width}};
        return p;
    }
    if (b.tag != o->b.width)
        return false;
    if (o->opcode == IR_STORE) {
        page *p = page_of_number(a, a.block->writable, o->b.width / 8);
        if (p)
            put_number(p, at, b.bits, o->b.width / 8);
        return p;
    }
    *result = (cell){(a.bits + b.bits * o->scale) & o->mask, {a.tag}};
    return !o->at->type || a.bits || !a.block->can_leak || a.block->learnt == o->at->type;
}

/* Runs the common instructions that come next in the block, and returns the first other one. */
static ALWAYS_INLINE op *run_quickly(sprint *run, op *o)
{
    cell *registers = run->registers;
    for (; o->is_quick; o++) {
        cell a = operand_cell(registers, &o->a), b = operand_cell(registers, &o->b), result = {0};
        cell *to = &registers[o->result];
        if (o->opcode <= IR_TRUNCATE) {
            if (a.tag != o->a.width || b.tag != a.tag || to->tag > TAG_TERM ||
                !compute_bits(o, a.bits, b.bits, &result.bits))
                break;
            *to = (cell){result.bits & o->mask, {o->result_width}};
        } else if (is_address(a) && access_quickly(o, a, b, &result)) {
            run->next = o;
            if (o->result_width)
                assign(run, to, result);
            if (o->ends_first_operand)
                assign(run, &registers[o->a.index], (cell){0});
        } else {
            break;
        }
        o->has_run = true;
    }
    return o;
}

bool sprint_run(sprint *run, uint64_t instructions)
{
    uint64_t start = run->length;
    uint64_t most_events = run->rules.most_events ? run->rules.most_events : UINT64_MAX;
    bool goes_on = true;
    while (goes_on && run->length - start < instructions) {
        op *first = run->next, *o = run_quickly(run, first);
        run->length += (uint64_t)(o - first);
        run->next = o;
        cell a = operand_cell(run->registers, &o->a), b = operand_cell(run->registers, &o->b);
        if (o->opcode < IR_CALL || o->opcode == IR_PRIMITIVE)
            goes_on = run_plain(run, o, a, b);
        else if (run->event_count == most_events || o->opcode > IR_RETURN)
            goes_on = false;
        else if (o->opcode == IR_CALL)
            goes_on = enter_call(run, o);
        else
            goes_on = o->opcode == IR_RETURN ? leave_call(run, o) : take_way(run, o, a);
        o->has_run |= goes_on;
        run->length += goes_on;
    }
    run->state->world->work += (run->length - start) / INSTRUCTIONS_FOR_ONE_STEP;
    return goes_on;
}
