/* The abstraction of one state. Variables that will not be read again are cleared, since their
 * stale values would keep states apart. Then garbage is collected, and each kind of folding gets
 * its turn. */
#include "search/abstract/precision.h"

#include "smg/choice.h"
#include "smg/garbage.h"

/* Whether a register may be read after the frame's instruction, a call or the start of a block. */
static bool is_live(const ir_instruction *at, bool is_call, uint32_t index)
{
    const ir_block *block = &at->function->blocks[at->block];
    if (!is_call)
        return ir_is_live(block, index);
    const ir_instruction *last = &block->instructions[block->instruction_count - 1];
    for (const ir_instruction *next = at; next <= last; next++) {
        for (uint32_t i = 0; next != at && i < next->operand_count; i++)
            if (next->operands[i].kind == IR_REGISTER && next->operands[i].index == index)
                return true;
        for (uint32_t i = 0; i < next->result_count; i++)
            if (next->results[i].index == index)
                return false;
    }
    uint32_t target_count = last->opcode == IR_BRANCH ? 2 : last->opcode == IR_JUMP;
    for (uint32_t i = 0; i < target_count; i++)
        if (ir_is_live(&at->function->blocks[last->targets[i]], index))
            return true;
    return false;
}

typedef struct dead_pointer {
    uint32_t index;
    term value;
} dead_pointer;

typedef VEC(dead_pointer) dead_pointers;

/* A dead variable becomes 0 rather than uninitialised, so that it joins with one that must stay. */
static void clear_frame(state *s, uint32_t depth, dead_pointers *cleared)
{
    const frame *f = &s->frames.items[depth];
    const ir_function *function = f->at->function;
    bool is_top = depth + 1 == s->frames.count;
    if (f->first_value + function->register_count > s->values.count ||
        (is_top && f->at != function->blocks[f->at->block].instructions))
        return;
    for (uint32_t i = 0; i < function->register_count; i++) {
        term *value = &s->values.items[f->first_value + i];
        const ir_register *r = &function->registers[i];
        term blank = r->name && r->width == s->world->width ? s->world->zero : 0;
        if (*value == blank || is_live(f->at, !is_top, i))
            continue;
        if (r->name && term_has(s->terms, *value, TERM_HAS_BASE))
            vec_push(cleared, (dead_pointer){f->first_value + i, *value});
        *value = blank;
    }
}

/* Whether the value is the address of something that is not marked and that may hold a block. */
static bool holds_unmarked(const state *s, term value, const uint8_t *marks)
{
    address a;
    if (!term_address(s->terms, value, &a))
        return true;
    const object *o = state_object(s, a.object);
    return !is_static(a.object) && !marks[a.object] && object_is_live_block(o);
}

/* A block that only a dead variable holds has not leaked yet, so that variable stays. */
static void clear_dead(const precision *precision, state *s, bool has_returned)
{
    dead_pointers cleared = {0};
    for (uint32_t depth = 0; depth < s->frames.count && !has_returned; depth++)
        clear_frame(s, depth, &cleared);
    if (!cleared.count)
        return;
    uint8_t *marks = allocate_zeroed(s->objects.count, 1);
    if (!precision->keeps_dead_pointers)
        mark_from_variables(s, marks);
    /* Of several dead pointers into one structure, the one that reaches the others stays. */
    for (uint32_t i = 0; i < cleared.count; i++) {
        dead_pointer dead = cleared.items[i];
        if (!holds_unmarked(s, dead.value, marks))
            continue;
        s->values.items[dead.index] = dead.value;
        if (precision->keeps_dead_pointers)
            continue;
        uint8_t *own = allocate_zeroed(s->objects.count, 1);
        mark_reachable(s, dead.value, own);
        mark_reachable(s, dead.value, marks);
        for (uint32_t k = 0; k < i; k++)
            if (!holds_unmarked(s, cleared.items[k].value, own))
                s->values.items[cleared.items[k].index] = s->world->zero;
        free(own);
    }
    free(marks);
    vec_free(&cleared);
}

/* A flag that holds the outcome of a comparison becomes a constant, by a fork. A join then keeps
 * the two cases apart, and with them what the comparison said. */
static void settle_flags(state *s)
{
    const frame *top = &vec_last(&s->frames);
    for (uint32_t i = top->first_value; i < s->values.count && !state_is_over(s); i++) {
        term value = s->values.items[i];
        const term_node *node = term_at(s->terms, value);
        term condition = node->op == TERM_ZERO_EXTEND ? node->args[0] : value;
        bool is_flag =
            s->has_returned || top->at->function->registers[i - top->first_value].is_flag;
        if (is_flag && term_width(s->terms, condition) == 1 && !node->uninitialised &&
            !term_only_byte(s->terms, condition))
            s->values.items[i] = term_constant(s->terms, state_choose(s, condition), node->width);
    }
}

void tidy_state(analysis *analysis, const precision *precision, state *s)
{
    clear_dead(precision, s, s->has_returned);
    if (precision->fold.join.keeps_flags)
        settle_flags(s);
    analysis_check(analysis, s);
    exec_collect(&analysis->executor, s);
    if (!precision->fold.folds_words || state_is_over(s))
        return;
    fold_words(s);
    if (s->drops.count)
        exec_collect(&analysis->executor, s);
}

void tidy_for_join(analysis *analysis, const precision *precision, state *s)
{
    fold_policy policy = precision->fold;
    policy.spares_owners = true;
    if (follows_cursors(precision) && !state_is_over(s))
        fold_arrays(s, &policy);
    tidy_state(analysis, precision, s);
}

void abstract_state(analysis *analysis, const precision *precision, state *s, bool is_crowded)
{
    forget_dangling(s);
    tidy_state(analysis, precision, s);
    if (state_is_over(s))
        return;
    fold_policy policy = precision->fold;
    policy.join.reach = is_crowded ? JOIN_FORGET : JOIN_OPTIONAL;
    fold_lazy(s, &policy);
    if (policy.trees)
        fold_trees(s, &policy);
    fold_lists(s, &policy);
    fold_arrays(s, &policy);
    analysis_check(analysis, s);
    /* A pointer that folding forgets may have been the last one. */
    if (is_crowded || s->drops.count)
        exec_collect(&analysis->executor, s);
}
