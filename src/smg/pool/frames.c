/* A frame's node has a slot for the frame before it, one for the place of its call, and one for
 * each register that is set. Its ghost's value is the depth of the frame that it waits for, as a
 * term that no join changes. */
#include "smg/pool/frames.h"

#include "smg/access.h"

enum { SLOT_BYTES = 8, SLOT_BEFORE = 0, SLOT_CALL = 1, FIRST_REGISTER_SLOT = 2 };

bool is_at_head_of_recursion(const state *s, const ir_instruction *done)
{
    const ir_instruction *at = vec_last(&s->frames).at;
    const ir_block *block = &at->function->blocks[at->block];
    if (!at->function->is_recursive)
        return false;
    if (done->opcode == IR_CALL)
        return at == at->function->blocks->instructions;
    bool enters_block = done->opcode == IR_JUMP || done->opcode == IR_BRANCH ||
                        (done->opcode == IR_RETURN && done->function == at->function);
    return enters_block && block->instructions[block->instruction_count - 1].opcode == IR_RETURN;
}

static uint32_t find_ghost(const state *s, uint32_t depth)
{
    uint32_t index = 0;
    while (index < ghost_count(s) &&
           (ghost_topic(s, index) != TOPIC_FRAME ||
            label_term_number(s->terms, ghost_at(s, index).value) != depth))
        index++;
    return index;
}

object_id spilled_caller(const state *s)
{
    uint32_t index = find_ghost(s, s->frames.count);
    return index < ghost_count(s) ? ghost_object(s, index) : 0;
}

/* One for each call, so that their frames have different forms. */
static const ir_type *type_for(pool *p, const ir_instruction *call)
{
    ir_type *type = map_get_pointer(&p->frame_types, call->id);
    if (type)
        return type;
    arena *lasting = &p->references.world->arena;
    type = arena_new(lasting, ir_type);
    type->kind = IR_TYPE_STRUCT;
    type->name = arena_format(lasting, "frame %u", call->id);
    type->size = SLOT_BYTES * ((uint64_t)FIRST_REGISTER_SLOT + call->function->register_count);
    map_put_pointer(&p->frame_types, call->id, type);
    return type;
}

static void set_slot(state *s, object_id node, uint32_t slot, term value)
{
    unsigned width = (term_width(s->terms, value) + 7) / 8 * 8;
    memory_write(s, (place){node, state_number(s, SLOT_BYTES * (int64_t)slot)},
                 term_resize(s->terms, value, width, false));
}

static object_id add_frame_node(pool *p, state *s, const frame *waiting)
{
    object *o = object_new();
    o->storage = STORAGE_HEAP;
    o->type = type_for(p, waiting->at);
    o->size = state_number(s, (int64_t)o->type->size);
    o->allocated = world_path(s->world, waiting->caller, waiting->at);
    vec_push(&o->spans, (span){.start = s->world->zero, .kind = SPAN_UNKNOWN});
    object_id node = state_add(s, o);
    set_slot(s, node, SLOT_CALL, term_constant(s->terms, waiting->at->id, 32));
    for (uint32_t i = 0; i < waiting->at->function->register_count; i++)
        if (s->values.items[waiting->first_value + i])
            set_slot(s, node, FIRST_REGISTER_SLOT + i, s->values.items[waiting->first_value + i]);
    return node;
}

void spill_frame(pool *p, state *s)
{
    if (s->frames.count < 3)
        return;
    uint32_t depth = s->frames.count - 1;
    frame waiting = s->frames.items[depth - 1], top = s->frames.items[depth];
    if (waiting.at->function != top.at->function)
        return;
    if (waiting.first_local != top.first_local) {
        s->abandoned = "a recursive function has variables in memory";
        return;
    }
    object_id node = add_frame_node(p, s, &waiting);
    uint32_t register_count = top.first_value - waiting.first_value;
    vec_remove(&s->values, waiting.first_value, register_count);
    s->frames.count--;
    vec_last(&s->frames).at = top.at;
    uint32_t index = find_ghost(s, depth);
    set_slot(s, node, SLOT_BEFORE,
             index < ghost_count(s) ? ghost_at(s, index).base : s->world->zero);
    if (index < ghost_count(s))
        ghost_remove(s, index);
    ghost_add(s, (ghost){state_base(s, node, TARGET_FIRST), pool_topic(p, TOPIC_FRAME),
                         label_term(&p->references, depth)});
}

/* 0 if it is not set. */
static term slot_value(const state *s, const object *node, uint32_t slot)
{
    vec_each (part, &node->spans)
        if (part->kind == SPAN_VALUE && part->start == state_number(s, SLOT_BYTES * (int64_t)slot))
            return part->value;
    return 0;
}

static const ir_instruction *call_of(const state *s, const object *node)
{
    const ir_function *function = vec_last(&s->frames).at->function;
    term id = slot_value(s, node, SLOT_CALL);
    for (uint32_t i = 0; id && i < function->block_count; i++)
        for (uint32_t k = 0; k < function->blocks[i].instruction_count; k++)
            if (term_is_constant(s->terms, id) &&
                function->blocks[i].instructions[k].id == term_at(s->terms, id)->value)
                return &function->blocks[i].instructions[k];
    return NULL;
}

void restore_frame(pool *p, state *s)
{
    uint32_t depth = s->frames.count;
    object_id id = spilled_caller(s);
    const object *node = state_object(s, id);
    const ir_instruction *call = call_of(s, node);
    term before = slot_value(s, node, SLOT_BEFORE);
    if (!call || !before ||
        (before != s->world->zero && term_at(s->terms, before)->op != TERM_BASE)) {
        s->abandoned = "the caller of a recursive function is not known";
        return;
    }
    ghost_remove(s, find_ghost(s, depth));
    if (before != s->world->zero)
        ghost_add(s,
                  (ghost){before, pool_topic(p, TOPIC_FRAME), label_term(&p->references, depth)});
    frame top = vec_last(&s->frames);
    uint32_t register_count = call->function->register_count;
    for (uint32_t i = 0; i < register_count; i++)
        vec_insert(&s->values, top.first_value + i, slot_value(s, node, FIRST_REGISTER_SLOT + i));
    vec_last(&s->frames).at = call;
    top.first_value += register_count;
    top.caller = world_path(s->world, top.caller, call);
    vec_push(&s->frames, top);
    memory_kill(s, id);
}
