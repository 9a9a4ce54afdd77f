/* The on-demand memory that an execution met, as inputs: its blocks, numbered in the order of their
 * first use, and what each held before the program wrote to it. */
#include "explain/describe.h"
#include "explain/values.h"

typedef struct surveyor {
    arena *arena;
    const state *state;
    model *witness;
    map bindings; /* a foreign symbol's event */
    map names;    /* the address at which named foreign bytes start */
    map blocks;   /* by object */
} surveyor;

static void survey(surveyor *v, const event_list *events)
{
    vec_each (item, events) {
        const event *e = *item;
        address to;
        if (e->kind == EVENT_NAMED)
            map_put(&v->names, e->terms[0], e->terms[1]);
        if (e->kind == EVENT_FOREIGN_CALL)
            map_put(&v->blocks, term_at(v->state->terms, e->terms[0])->object, TARGET_IS_FUNCTION);
        if (e->kind != EVENT_BOUND)
            continue;
        map_put_pointer(&v->bindings, e->terms[0], e);
        if (e->number && term_address(v->state->terms, e->terms[1], &to) &&
            !map_get(&v->blocks, to.object))
            map_put(&v->blocks, to.object, v->blocks.count + 1);
    }
}

static uint64_t offset_value(surveyor *v, term offset)
{
    return (uint64_t)signed_in(v->state, v->witness, offset);
}

static void set_value(surveyor *v, term symbol, finding_input *input)
{
    const event *bound = map_get_pointer(&v->bindings, symbol);
    address to;
    input->bits = (uint8_t)term_width(v->state->terms, symbol);
    input->value = model_evaluate(v->state->terms, v->witness, symbol);
    if (bound && term_address(v->state->terms, bound->terms[1], &to)) {
        input->target = (uint32_t)map_get(&v->blocks, to.object);
        input->value = input->target ? offset_value(v, to.offset) : input->value;
    }
}

/* `where` is an address, or the first of some named bytes. */
static void set_place(surveyor *v, term where, uint64_t distance, finding_input *input)
{
    const term_node *node = term_at(v->state->terms, where);
    if (node->op == TERM_BYTE) {
        distance += offset_value(v, node->args[1]);
        where = (term)map_get(&v->names, node->args[0]);
    }
    address at;
    if (!where || !term_address(v->state->terms, where, &at))
        return;
    input->offset = offset_value(v, at.offset) + distance;
    input->block = (uint32_t)map_get(&v->blocks, at.object);
    const char *name = is_static(at.object) ? state_object(v->state, at.object)->name : NULL;
    input->global = name ? arena_string(v->arena, name) : NULL;
}

static finding_input blank_input(surveyor *v, const event *e, input_kind kind)
{
    const ir_instruction *at = own_instruction(e->instruction, e->caller);
    bool is_named = at && at->opcode == IR_LOAD && at->text;
    const char *name = is_named ? at->text : kind == INPUT_CELL ? "memory" : "pointer";
    return (finding_input){
        .kind = kind, .name = arena_string(v->arena, name), .place = place_of(v->arena, at)};
}

static void add_named_bytes(surveyor *v, const event *e, input_list *inputs)
{
    vec_each (byte, &v->witness->bytes) {
        if (byte->memory != e->terms[0] || !byte->value)
            continue;
        finding_input input = blank_input(v, e, INPUT_CELL);
        input.bits = 8;
        input.value = byte->value;
        set_place(v, e->terms[1], (uint64_t)signed_value(byte->offset, v->state->world->width),
                  &input);
        vec_push(inputs, input);
    }
}

void describe_inputs(arena *arena, const state *s, model *witness, const event_list *events,
                     void (*tell)(void *context, const event *e), void *context, input_list *inputs)
{
    surveyor v = {.arena = arena, .state = s, .witness = witness};
    survey(&v, events);
    vec_each (item, events) {
        const event *e = *item;
        uint32_t count = inputs->count;
        if (e->kind == EVENT_FOREIGN) {
            finding_input input = blank_input(&v, e, e->terms[1] ? INPUT_CELL : INPUT_POINTER);
            set_value(&v, e->terms[0], &input);
            if (e->terms[1])
                set_place(&v, e->terms[1], 0, &input);
            vec_push(inputs, input);
        } else if (e->kind == EVENT_NAMED) {
            add_named_bytes(&v, e, inputs);
        } else {
            tell(context, e);
        }
        if (e->kind == EVENT_INPUT && inputs->count > count && map_get(&v.bindings, e->terms[0]))
            set_value(&v, e->terms[0], &vec_last(inputs));
    }
    map_free(&v.bindings);
    map_free(&v.names);
    map_free(&v.blocks);
}
