/* Such a buffer has thousands of bytes, of which a hash table reads one key. Only loads, stores and
 * plain copies tell how far a native run goes. The real memcmp may read more than its model, so a
 * buffer that any other part of the C library sees stays as it is. */
#include "explain/client/elastic.h"

#include "explain/literal.h"

enum { LARGEST_SHRUNK = 64 };

static uint64_t reach_of(watcher *w, const ir_instruction *at)
{
    const state *now = w->run.state;
    if (at->opcode != IR_PRIMITIVE && at->function->is_model)
        return UINT32_MAX;
    if (at->opcode != IR_PRIMITIVE)
        return (at->opcode == IR_LOAD ? at->results->width : at->operands[1].width) / 8;
    if (at->primitive == IR_PRIMITIVE_TARGET || at->primitive == IR_PRIMITIVE_INSPECT ||
        at->primitive == IR_PRIMITIVE_CHECK_DISJOINT)
        return 0;
    bool is_copy = at->primitive == IR_PRIMITIVE_COPY || at->primitive == IR_PRIMITIVE_MOVE;
    bool is_check =
        at->primitive == IR_PRIMITIVE_CHECK_READ || at->primitive == IR_PRIMITIVE_CHECK_WRITE;
    term size = is_copy || is_check ? operand_term(now, at->operands + 1 + is_copy) : 0;
    return size ? MIN(model_evaluate(now->terms, &w->run.values, size), UINT32_MAX) : UINT32_MAX;
}

void watch_elastic_blocks(watcher *w, const ir_instruction *at)
{
    const state *now = w->run.state;
    uint32_t count = at->opcode == IR_PRIMITIVE ? at->operand_count
                                                : at->opcode == IR_LOAD || at->opcode == IR_STORE;
    for (uint32_t i = 0; w->elastic.count && i < count; i++) {
        concrete_pointer to;
        if (!concrete_address(now, &w->run.values, operand_term(now, at->operands + i), &to) ||
            !map_get(&w->elastic, to.object))
            continue;
        uint64_t *reach = &w->variables.items[map_get(&w->elastic, to.object) - 1].reach;
        uint64_t end = (uint32_t)to.offset + reach_of(w, at);
        *reach = MAX(*reach, end);
    }
}

/* The block's actions give way to its bytes, which start as zeros. */
static void shrink(watcher *w, uint32_t index, uint64_t size)
{
    script_variable *v = variable_at(w, index);
    uint8_t *bytes = arena_array(w->arena, uint8_t, size + 1);
    uint32_t kept = 0;
    vec_each (action, &w->script->actions) {
        uint64_t start = (uint64_t)action->target.number;
        if (!action->bytes || action->target.index != index)
            w->script->actions.items[kept++] = *action;
        else
            for (uint64_t at = start; at < MIN(start + action->count, size); at++)
                bytes[at] = action->bytes[action->kind == ACTION_FILL ? 0 : at - start];
    }
    w->script->actions.count = kept;
    v->size = size;
    v->bytes = bytes;
    v->preview = short_literal(bytes, size, w->arena);
}

void shrink_elastic_blocks(watcher *w)
{
    for (uint32_t i = 0; i < w->variables.count; i++) {
        const script_variable *v = variable_at(w, i);
        uint64_t reach = w->variables.items[i].reach;
        if (map_get(&w->elastic, v->object) == i + 1 && v->preview && v->size > LARGEST_SHRUNK &&
            reach <= LARGEST_SHRUNK)
            shrink(w, i, MAX(reach, 1));
    }
}
