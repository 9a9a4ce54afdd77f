/* Turns terms into cells and back. A block stands for each object that a cell points to, and says
 * once and for all whether its accesses need more than a check of their bounds. */
#include "exec/machine.h"
#include "exec/sprint/runner.h"

enum {
    LARGEST_BLOCK = 1 << 28,
    PLAIN_FLAGS = OBJECT_CONSTANT | OBJECT_KEPT | OBJECT_NEVER_LEAKS | OBJECT_NOT_FREEABLE |
                  OBJECT_MAY_BE_KEPT,
};

static bool is_plain(const state *s, const object *o)
{
    return !(o->flags & ~PLAIN_FLAGS) && o->storage != STORAGE_ON_DEMAND &&
           !o->has_symbolic_start && term_is_constant(s->terms, o->size) &&
           term_at(s->terms, o->size)->value <= LARGEST_BLOCK &&
           !(o->allocated && o->allocated->instruction->argument_classes);
}

block *new_block(sprint *run)
{
    block *b =
        run->spare_blocks.count ? vec_pop(&run->spare_blocks) : arena_new(&run->arena, block);
    *b = (block){0};
    vec_push(&run->blocks, b);
    return b;
}

block *block_for(sprint *run, object_id id)
{
    block *b = map_get_pointer(&run->block_by_id, id);
    if (b)
        return b;
    const object *o = state_object(run->state, id);
    b = new_block(run);
    map_put_pointer(&run->block_by_id, id, b);
    b->id = id;
    b->is_dead = o->flags & OBJECT_DEAD;
    b->can_leak = !is_static(id) && o->storage != STORAGE_STACK;
    b->size = b->readable =
        is_plain(run->state, o) ? term_at(run->state->terms, o->size)->value : 0;
    b->writable = o->flags & OBJECT_CONSTANT ? 0 : b->size;
    run->cost++;
    return b;
}

cell cell_of(sprint *run, term t)
{
    const state *s = run->state;
    const term_node *node = term_at(s->terms, t);
    address a;
    if (!t)
        return (cell){0};
    if (node->op == TERM_CONSTANT)
        return number_cell(node->value, node->width);
    if (term_address(s->terms, t, &a) && term_is_constant(s->terms, a.offset) &&
        !(state_object(s, a.object)->flags & OBJECT_COPY))
        return (cell){term_at(s->terms, a.offset)->value, {.block = block_for(run, a.object)}};
    return (cell){t, {node->flags & TERM_HAS_BASE ? TAG_TERM_WITH_BASE : TAG_TERM}};
}

term term_of(const sprint *run, cell value)
{
    const state *s = run->state;
    if (is_address(value))
        return term_add_constant(s->terms, state_base(s, value.block->id, TARGET_FIRST),
                                 (int64_t)value.bits);
    if (is_number(value))
        return term_constant(s->terms, value.bits, (unsigned)value.tag);
    return value.tag ? (term)value.bits : 0;
}

bool has_width(const sprint *run, cell value, unsigned width)
{
    if (value.tag < TAG_TERM)
        return value.tag == width;
    return width == (is_address(value) ? run->width : term_width(run->state->terms, value.bits));
}

/* Paths are stored for good, and a recursion has as many as it makes calls. So only a frame that
 * needs its path gets one. */
const call_path *top_caller(sprint *run)
{
    call_frame *top = &vec_last(&run->frames), *known = top;
    while (known->call && !known->caller)
        known--;
    for (; known < top; known++)
        known[1].caller = world_path(run->state->world, known->caller, known[1].call->at);
    return top->caller;
}

static void drop_block(sprint *run, block *b)
{
    if (!b->can_leak)
        return;
    b->drop.instruction = run->next->at;
    b->drop.caller = top_caller(run);
    b->drop.order = ++run->drop_count;
    b->drop.events = run->event_count;
}

void drop_cell(sprint *run, cell value)
{
    if (is_address(value)) {
        drop_block(run, value.block);
        return;
    }
    term_list bases = {0};
    term_collect(run->state->terms, (term)value.bits, TERM_HAS_BASE, NULL, &bases);
    vec_each (base, &bases)
        drop_block(run, block_for(run, term_at(run->state->terms, *base)->object));
    vec_free(&bases);
}

void learn_struct(sprint *run, cell value, const ir_type *type)
{
    if (!is_address(value) || value.bits || !value.block->can_leak || value.block->learnt == type)
        return;
    value.block->learnt = type;
    learn_type(run->state, term_of(run, value), type);
}

const ir_type *struct_of_register(const ir_function *function, uint32_t index)
{
    const ir_type *type = function->registers[index].type;
    bool is_pointer = type && type->kind == IR_TYPE_POINTER && type->target;
    return is_pointer && type->target->kind == IR_TYPE_STRUCT ? type->target : NULL;
}
