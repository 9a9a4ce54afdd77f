/* The evaluation stack, and how it crosses from one block to the next. Blocks are lowered in the
 * order of their offsets, so a label has seen all forward jumps before its types are relied on. */
#include "front/cil/lower/body.h"

void cil_push(cil_routine *r, cil_value value)
{
    vec_push(&r->body->stack, value);
}

cil_value cil_pop(cil_routine *r)
{
    if (r->body->stack.count)
        return vec_pop(&r->body->stack);
    if (!r->is_stopped)
        cil_refuse(r, "%s finds the evaluation stack empty", r->body->at.name);
    return cil_integer(int32(0));
}

cil_value *cil_pop_many(cil_routine *r, uint32_t count)
{
    cil_value *values = arena_array(r->t->arena, cil_value, count + 1);
    while (count)
        values[--count] = cil_pop(r);
    return values;
}

static cil_label *new_label(cil_routine *r)
{
    const method_body *body = r->body;
    cil_label *label = arena_new(r->t->arena, cil_label);
    *label =
        (cil_label){ir_add_block(&r->b), arena_array(r->t->arena, cil_value, body->stack.count),
                    .depth = body->stack.count};
    for (uint32_t i = 0; i < label->depth; i++) {
        const cil_value *value = &body->stack.items[i];
        cil_value *slot = &label->stack[i];
        *slot = (cil_value){value->kind, value->type, .text = value->text,
                            .is_never_null = value->is_never_null};
        if (value->kind == VALUE_STRUCT)
            slot->parts = cil_new_parts(r, value->type, NULL, false);
        slot->operand =
            slot->parts ? slot->parts[0] : ir_add_temporary(&r->b, value->operand.width);
    }
    return label;
}

static cil_type *common_type(cil_world *world, cil_value slot, cil_value value)
{
    if (slot.type == value.type)
        return slot.type;
    if (slot.kind != VALUE_OBJECT)
        return NULL;
    if (!slot.type || !value.type)
        return slot.type ? slot.type : value.type;
    if (cil_is_instance(world, value.type, slot.type) == RELATION_YES)
        return slot.type;
    return cil_is_instance(world, slot.type, value.type) == RELATION_YES
               ? value.type
               : cil_primitive(world, ELEMENT_OBJECT);
}

/* Returns false if the label cannot take the value. */
static bool merge(cil_routine *r, const cil_label *label, cil_value *slot, cil_value value)
{
    if (slot->kind != value.kind || (slot->kind == VALUE_STRUCT && slot->type != value.type) ||
        (slot->kind == VALUE_INTEGER && slot->operand.width < value.operand.width))
        return false;
    cil_type *type = common_type(r->world, *slot, value);
    bool is_never_null = slot->is_never_null && value.is_never_null;
    if (label->is_lowered && (type != slot->type || is_never_null != slot->is_never_null))
        return false;
    slot->type = type;
    slot->is_never_null = is_never_null;
    slot->text = slot->text == value.text ? slot->text : NULL;
    return true;
}

static void hand_over(cil_routine *r, const cil_label *label)
{
    VEC(ir_operand) moves = {0};
    for (uint32_t i = 0; i < label->depth; i++) {
        cil_value slot = label->stack[i], value = r->body->stack.items[i];
        uint32_t count = slot.kind == VALUE_STRUCT ? cil_part_count(r, slot.type) : 1;
        unsigned width = slot.operand.width;
        for (uint32_t j = 0; j < count; j++) {
            ir_operand from = slot.kind == VALUE_STRUCT ? value.parts[j] : value.operand;
            if (slot.kind == VALUE_FLOAT)
                from = cil_float_operation(r, IR_FLOAT_RESIZE, width, from, (ir_operand){0});
            if (slot.kind == VALUE_INTEGER)
                from = ir_emit_resize(&r->b, from, width, true);
            vec_push(&moves, slot.kind == VALUE_STRUCT ? slot.parts[j] : slot.operand);
            vec_push(&moves, cil_copy(r, from));
        }
    }
    for (uint32_t i = 0; i < moves.count; i += 2)
        ir_emit_move(&r->b, moves.items[i], moves.items[i + 1]);
    vec_free(&moves);
}

uint32_t cil_label_block(cil_routine *r, uint32_t offset)
{
    method_body *body = r->body;
    if (offset >= body->code.code.left) {
        cil_refuse(r, "control leaves the method's code");
        return ir_add_block(&r->b);
    }
    if (!body->labels[offset]) {
        body->labels[offset] = new_label(r);
        body->first_pending = MIN(body->first_pending, offset);
    }
    cil_label *label = body->labels[offset];
    bool agrees = label->depth == body->stack.count;
    for (uint32_t i = 0; agrees && i < label->depth; i++)
        agrees = merge(r, label, &label->stack[i], body->stack.items[i]);
    if (agrees)
        hand_over(r, label);
    else
        cil_refuse(r, "the evaluation stack differs between the ways to IL_%04x", offset);
    return label->block;
}

uint32_t cil_enter_next_label(cil_routine *r)
{
    method_body *body = r->body;
    for (; body->first_pending < body->code.code.left; body->first_pending++) {
        cil_label *label = body->labels[body->first_pending];
        if (!label || label->is_lowered)
            continue;
        label->is_lowered = true;
        r->b.block = label->block;
        r->is_stopped = false;
        body->stack.count = 0;
        for (uint32_t i = 0; i < label->depth; i++)
            cil_push(r, label->stack[i]);
        return body->first_pending;
    }
    return IR_NONE;
}
