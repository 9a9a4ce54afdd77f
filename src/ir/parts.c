/* The nodes of a graph are functions, globals, instructions and the registers that are live at a
 * block's start. An edge says that data flows, or that something is named. Whatever touches memory
 * is owned, and so is all that it flows to; the parts are the components of the owned nodes. Plain
 * numbers, such as counters and inputs, are not owned, and every part computes them.
 *
 * A callee can touch only what its arguments and the globals that it names reach, so a call is one
 * node. The exception is an open function: one with a single caller, whose instructions are nodes.
 */
#include "ir/parts.h"

#include "base/map.h"
#include "ir/build.h"

enum { PART_LIMIT = 255, SMALL_PART = 3, HARMLESS_DEPTH = 3, MIXED = PART_LIMIT + 1 };
/* A shortcut may skip an assumption that another part needs, so a few parts do without. */
enum { PARTS_FOR_SHORTCUTS = 9 };
/* In a function with more registers, a variable is one node for all blocks. */
enum { MANY_REGISTERS = 64 };

typedef struct node {
    uint32_t parent;
    uint32_t first_edge; /* from 1 */
    bool is_owned;
    uint32_t mentions; /* of a function, or of a global other than by a store of a small number */
    uint32_t weight, part; /* of a component */
} node;

typedef struct edge {
    uint32_t to, next;
} edge;

typedef struct graph {
    const ir_program *program;
    VEC(node) nodes;
    VEC(edge) edges;
    map named; /* nodes by what they stand for */
    VEC(ir_operand) reached;
    VEC(const ir_instruction *) open_calls; /* callers come first */
    map open_functions;
    map inner; /* by the id of an open call: what `number` says of its callee */
} graph;

typedef enum node_kind { NODE_FUNCTION, NODE_GLOBAL, NODE_INSTRUCTION, NODE_LIVE } node_kind;

static uint32_t node_for(graph *g, node_kind kind, uint32_t index, uint32_t reg)
{
    uint64_t *known = map_slot(&g->named, (uint64_t)index << 32 | (uint64_t)reg << 2 | kind);
    if (!*known) {
        vec_push(&g->nodes, (node){.parent = g->nodes.count});
        *known = g->nodes.count;
    }
    return (uint32_t)*known - 1;
}

static uint32_t instruction_node(graph *g, const ir_instruction *at)
{
    return node_for(g, NODE_INSTRUCTION, at->id, 0);
}

static bool is_one_node(const ir_function *function, uint32_t reg)
{
    return function->register_count > MANY_REGISTERS && function->registers[reg].name;
}

static uint32_t live_node(graph *g, const ir_block *block, uint32_t reg)
{
    const ir_function *function = block->instructions->function;
    if (is_one_node(function, reg))
        block = function->blocks;
    return node_for(g, NODE_LIVE, block->instructions->id, reg);
}

static bool is_address(ir_operand operand)
{
    return operand.kind == IR_GLOBAL || operand.kind == IR_FUNCTION;
}

static uint32_t address_node(graph *g, ir_operand address)
{
    uint32_t count = g->nodes.count;
    uint32_t id =
        node_for(g, address.kind == IR_GLOBAL ? NODE_GLOBAL : NODE_FUNCTION, address.index, 0);
    if (g->nodes.count > count)
        vec_push(&g->reached, address);
    return id;
}

static void add_edge(graph *g, uint32_t from, uint32_t to)
{
    vec_push(&g->edges, (edge){to, g->nodes.items[from].first_edge});
    g->nodes.items[from].first_edge = g->edges.count;
}

static void mention(graph *g, ir_operand address, bool counts)
{
    uint32_t id = address_node(g, address);
    g->nodes.items[id].mentions += counts;
}

/* A global that is only ever given small numbers, as errno mostly is, carries no data. */
static void scan_function(graph *g, const ir_function *function)
{
    ir_each_instruction (at, function) {
        bool is_flag = at->opcode == IR_STORE && at->operands[1].width < g->program->pointer_width;
        for (uint32_t i = 0; i < at->operand_count; i++)
            if (is_address(at->operands[i]))
                mention(g, at->operands[i], at->operands[i].kind == IR_FUNCTION || !is_flag || i);
    }
}

static void scan_global(graph *g, ir_operand address)
{
    const ir_global *global = g->program->globals.items[address.index];
    for (uint32_t i = 0; i <= global->initialiser_count; i++) {
        ir_operand held =
            i < global->initialiser_count ? global->initialisers[i].value : global->weak_stand_in;
        if (!is_address(held))
            continue;
        mention(g, held, true);
        add_edge(g, address_node(g, held), address_node(g, address));
    }
}

static void scan_reachable(graph *g, const ir_function *harness)
{
    address_node(g, ir_function_address(g->program, harness));
    for (uint32_t i = 0; i < g->reached.count; i++) {
        ir_operand address = g->reached.items[i];
        if (address.kind == IR_GLOBAL)
            scan_global(g, address);
        else
            scan_function(g, g->program->functions.items[address.index]);
    }
}

/* Whether all parts may run it, if its operands are plain numbers. `depth` counts the calls around
 * it, within which a dead end is no concern of the caller's. */
static bool is_harmless(const graph *g, const ir_instruction *at, unsigned depth)
{
    const ir_function *callee = ir_direct_callee(g->program, at);
    if (at->opcode == IR_PRIMITIVE)
        return at->primitive == IR_PRIMITIVE_INPUT || at->primitive == IR_PRIMITIVE_ASSUME ||
               at->primitive == IR_PRIMITIVE_ABORT;
    if (!callee)
        return at->opcode <= IR_APPROXIMATE || at->opcode == IR_FORGET ||
               at->opcode == IR_STACK_SAVE || at->opcode == IR_STACK_RESTORE ||
               (ir_is_terminator(at->opcode) && (depth || at->opcode <= IR_RETURN));
    if (!callee->block_count || callee->reaches_loop || depth == HARMLESS_DEPTH)
        return false;
    ir_each_instruction (inner, callee)
        if (!is_harmless(g, inner, depth + 1))
            return false;
    return true;
}

static bool opens(graph *g, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(g->program, at);
    uint32_t id = callee ? address_node(g, *at->operands) : 0;
    return callee && callee->block_count && !callee->is_model && !callee->is_recursive &&
           callee->variadic_register == IR_NONE && g->nodes.items[id].mentions == 1;
}

/* `written` holds, by register, the node that last wrote it in this block, plus 1. */
static uint32_t register_node(graph *g, const ir_block *block, const map *written, uint32_t reg)
{
    uint64_t writer = map_get(written, reg);
    return writer ? (uint32_t)writer - 1 : live_node(g, block, reg);
}

static void link_operands(graph *g, const ir_block *block, const map *written,
                          const ir_instruction *at, const ir_instruction *call)
{
    const ir_function *opened = opens(g, at) ? ir_direct_callee(g->program, at) : NULL;
    uint32_t own = instruction_node(g, at->opcode == IR_RETURN && call ? call : at);
    for (uint32_t i = opened != NULL; i < at->operand_count; i++) {
        ir_operand operand = at->operands[i];
        uint32_t to =
            opened && i <= opened->parameter_count ? live_node(g, opened->blocks, i - 1) : own;
        if (operand.kind == IR_REGISTER)
            add_edge(g, register_node(g, block, written, operand.index), to);
        else if (is_address(operand))
            add_edge(g, address_node(g, operand), to);
    }
    if (opened)
        vec_push(&g->open_calls, at);
    else
        g->nodes.items[own].is_owned |= !is_harmless(g, at, 0);
}

/* A failed assertion is a dead end, which only the part that tests for it can rule out. */
static void link_dead_end(graph *g, const ir_instruction *branch, const ir_block *end)
{
    const ir_instruction *last = ir_terminator(end);
    if (last->opcode != IR_UNREACHABLE)
        return;
    add_edge(g, instruction_node(g, branch), instruction_node(g, last));
    for (const ir_instruction *at = end->instructions; at < last; at++)
        add_edge(g, instruction_node(g, at), instruction_node(g, last));
}

static void link_open_function(graph *g, const ir_function *function, const ir_instruction *call)
{
    map written = {0};
    for (const ir_block *block = function->blocks; block < function->blocks + function->block_count;
         block++) {
        const ir_instruction *last = ir_terminator(block);
        map_clear(&written);
        for (const ir_instruction *at = block->instructions; at <= last; at++) {
            link_operands(g, block, &written, at, call);
            for (uint32_t i = 0; i < at->result_count; i++)
                map_put(&written, at->results[i].index, instruction_node(g, at) + 1);
        }
        for (uint32_t i = 0; i < ir_target_count(last); i++) {
            const ir_block *next = &function->blocks[last->targets[i]];
            for (uint32_t reg = 0; reg < function->register_count; reg++)
                if (ir_is_live(next, reg) &&
                    (!is_one_node(function, reg) || map_get(&written, reg)))
                    add_edge(g, register_node(g, block, &written, reg), live_node(g, next, reg));
            link_dead_end(g, last, next);
        }
    }
    map_free(&written);
}

/* A function holds state if it names something that does. The first is the harness. */
static void link_addresses(graph *g)
{
    for (uint32_t i = 0; i < g->reached.count; i++) {
        ir_operand address = g->reached.items[i];
        uint32_t id = address_node(g, address);
        if (address.kind == IR_GLOBAL) {
            const ir_global *global = g->program->globals.items[address.index];
            g->nodes.items[id].is_owned =
                g->nodes.items[id].mentions && (global->may_be_written || !global->is_defined);
        } else if (i && !map_get(&g->open_functions, address.index)) {
            ir_each_instruction (at, g->program->functions.items[address.index]) {
                for (uint32_t k = 0; k < at->operand_count; k++)
                    if (is_address(at->operands[k]))
                        add_edge(g, address_node(g, at->operands[k]), id);
            }
        }
    }
}

static uint32_t root_of(graph *g, uint32_t id)
{
    node *nodes = g->nodes.items;
    while (nodes[id].parent != id)
        id = nodes[id].parent = nodes[nodes[id].parent].parent;
    return id;
}

static void unite_owned(graph *g)
{
    VEC(uint32_t) pending = {0};
    node *nodes = g->nodes.items;
    for (uint32_t id = 0; id < g->nodes.count; id++)
        if (nodes[id].is_owned)
            vec_push(&pending, id);
    while (pending.count) {
        uint32_t from = vec_pop(&pending);
        for (uint32_t e = nodes[from].first_edge; e; e = g->edges.items[e - 1].next) {
            uint32_t to = g->edges.items[e - 1].to;
            uint32_t root = root_of(g, from);
            nodes[root_of(g, to)].parent = root;
            if (!nodes[to].is_owned)
                vec_push(&pending, to);
            nodes[to].is_owned = true;
        }
    }
    vec_free(&pending);
}

/* NULL for an instruction that all parts run. */
static node *component_of(graph *g, const ir_instruction *at)
{
    uint32_t id = instruction_node(g, at);
    return g->nodes.items[id].is_owned && at->opcode != IR_RETURN && at->opcode != IR_STACK_RESTORE
               ? &g->nodes.items[root_of(g, id)]
               : NULL;
}

static void weigh(graph *g, const ir_function *function)
{
    ir_each_instruction (at, function) {
        node *component = component_of(g, at);
        const ir_function *callee = ir_direct_callee(g->program, at);
        if (component)
            component->weight +=
                callee && callee->reaches_loop && !callee->is_model ? SMALL_PART : 1;
    }
}

/* Small components go with the first part. Returns the one part of the function's instructions, 0
 * if there is none, or MIXED. Its open callees have been numbered. */
static uint32_t number(graph *g, const ir_function *function, ir_parts *parts)
{
    uint32_t only = 0;
    ir_each_instruction (at, function) {
        bool is_open = opens(g, at);
        node *component = component_of(g, at);
        if (component && !component->part)
            component->part = component->weight < SMALL_PART ? 1 : parts->count++ % PART_LIMIT + 1;
        uint32_t part = component ? component->part : 0;
        uint32_t within = is_open ? (uint32_t)map_get(&g->inner, at->id) : part;
        /* A call can be left out whole if its results belong to the one part that is in it. */
        bool is_whole = within != MIXED && (part == within || (!part && !at->result_count));
        parts->of[at->id] = is_whole ? (uint8_t)within : 0;
        if (within)
            only = only && only != within ? MIXED : within;
    }
    return only;
}

static bool is_skippable(void *context, const ir_instruction *at)
{
    const graph *g = context;
    return is_harmless(g, at, 0) && at->opcode != IR_STACK_RESTORE && !map_get(&g->inner, at->id);
}

static void find_shortcuts(graph *g, ir_parts *parts)
{
    parts->shortcuts = allocate_zeroed(g->program->instruction_count, sizeof(ir_shortcut));
    vec_each (call, &g->open_calls)
        ir_find_shortcuts(ir_direct_callee(g->program, *call), parts, is_skippable, g);
}

void ir_free_parts(ir_parts *parts)
{
    free(parts->of);
    free(parts->shortcuts);
}

ir_parts ir_find_parts(const ir_program *program, const ir_function *harness)
{
    /* What code outside the program touches has no edges in the graph. */
    if (program->outside_turn || program->outside_globals.count)
        return (ir_parts){.of = allocate_zeroed(program->instruction_count, 1)};
    graph g = {.program = program};
    scan_reachable(&g, harness);
    link_open_function(&g, harness, NULL);
    for (uint32_t i = 0; i < g.open_calls.count; i++) {
        const ir_instruction *call = g.open_calls.items[i];
        map_put(&g.open_functions, call->operands->index, 1);
        link_open_function(&g, ir_direct_callee(g.program, call), call);
    }
    link_addresses(&g);
    unite_owned(&g);

    ir_parts parts = {.of = allocate_zeroed(program->instruction_count, 1)};
    weigh(&g, harness);
    vec_each (call, &g.open_calls)
        weigh(&g, ir_direct_callee(g.program, *call));
    for (uint32_t i = g.open_calls.count; i-- > 0;) {
        const ir_instruction *call = g.open_calls.items[i];
        uint32_t within = number(&g, ir_direct_callee(g.program, call), &parts);
        map_put(&g.inner, call->id, within);
    }
    number(&g, harness, &parts);
    parts.count = parts.count < 2 ? 0 : MIN(parts.count, PART_LIMIT);
    if (parts.count >= PARTS_FOR_SHORTCUTS)
        find_shortcuts(&g, &parts);
    map_free(&g.inner);
    map_free(&g.named);
    map_free(&g.open_functions);
    vec_free(&g.nodes);
    vec_free(&g.edges);
    vec_free(&g.reached);
    vec_free(&g.open_calls);
    return parts;
}
