/* Numbers come first, then strings, then the arrays whose sizes they give, and last the pointers
 * into those. Where the contract does not tell, the value is a guess: nothing that depends on it is
 * proved, and nothing is confirmed. */
#include "env/library/client/values.h"

#include "env/library/client/blocks.h"
#include "env/library/client/callbacks.h"
#include "env/library/client/numbers.h"
#include "env/library/contract/infer.h"
#include "env/library/contract/single.h"
#include "env/library/evidence/names.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"

enum { DEEPEST_POINTER = 3, ELASTIC_SIZE = 4096, OBSERVED_STRINGS = 3 };

/* The values of the clauses of one contract. */
typedef struct group {
    writer *w;
    const contract *among;
    ir_operand *values, *lengths; /* a length is a word: a count, or that of a string or range */
    unsigned depth;               /* of the pointers that lead here */
    ir_operand self, parent;      /* of a struct: its address, and that of the node before it */
} group;

static void fill_record(group g, const ir_type *record, uint64_t members);

static const observed_argument *observed_for(const group *g, const clause *c)
{
    const ir_observed *seen = g->among->function ? g->among->function->observed : NULL;
    return seen && !c->is_indirect ? &seen->arguments[c - g->among->clauses] : NULL;
}

/* The strings of the project's own tests lead deep into a parser at no cost. */
static void emit_string(const group *g, const clause *c, ir_operand *value, ir_operand *length)
{
    writer *w = g->w;
    const observed_argument *seen =
        is_for_proof(w) || element_size(c) > 1 ? NULL : observed_for(g, c);
    if (c->extent.count != IR_NONE) {
        *length = g->lengths[c->extent.count];
        *value = emit_terminated(w, c, *length);
        return;
    }
    uint32_t done = ir_add_block(w->b);
    uint32_t count = seen ? MIN(seen->string_count, OBSERVED_STRINGS) : 0;
    uint32_t any = count ? emit_maybe(w->b, CLIENT_CHOICE) : 0;
    *value = ir_add_temporary(w->b, w->width);
    *length = ir_add_temporary(w->b, w->width);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t next = i + 1 < count ? emit_maybe(w->b, CLIENT_CHOICE) : any;
        ir_emit_move(w->b, *length, word(w, strlen(seen->strings[i].bytes)));
        ir_emit_move(w->b, *value, emit_literal(w, c, seen->strings[i].bytes));
        emit_jump_and_resume(w->b, done, next);
    }
    const char *name = arena_format(&w->library->arena, "strlen(%s)", c->name);
    ir_emit_move(w->b, *length, emit_count(w, name, element_size(c), w->width));
    ir_emit_move(w->b, *value, emit_terminated(w, c, *length));
    emit_end_if(w->b, done);
}

/* One element of an array of structs or of pointers. */
static void fill_element(group g, const clause *array, const ir_type *type, ir_operand address)
{
    g.depth++;
    g.self = address;
    g.parent = word(g.w, 0);
    if (is_record_type(type)) {
        fill_record(g, type, UINT64_MAX);
        return;
    }
    clause element = {.name = array->name, .type = type, .extent = FIXED_EXTENT(0)};
    ir_operand value = {0}, length;
    g.among = &(contract){.clauses = &element, .count = 1};
    if (ir_is_pointer(type) && type->target && strcmp(type->target->name, "char") == 0)
        emit_string(&g, &element, &value, &length);
    emit_store_as(g.w, address, value.kind ? value : emit_guess(g.w->b, g.w->width), &element);
}

static void fill_elements(const group *g, const clause *c, const ir_type *type, ir_operand start,
                          ir_operand size)
{
    ir_builder *b = g->w->b;
    if (size.kind == IR_CONSTANT && size.value == type->size) {
        fill_element(*g, c, type, start);
        return;
    }
    ir_operand index = ir_add_variable(b, "index", NULL, g->w->width);
    ir_operand count = ir_emit_binary(b, IR_UNSIGNED_DIVIDE, size, word(g->w, type->size));
    ir_emit_move(b, index, word(g->w, 0));
    uint32_t head = emit_loop_head(b);
    uint32_t done = emit_if(b, ir_emit_binary(b, IR_UNSIGNED_LESS, index, count));
    fill_element(*g, c, type, ir_emit_element(b, start, index, type->size, 0));
    ir_emit_move(b, index, ir_emit_binary(b, IR_ADD, index, word(g->w, 1)));
    emit_jump_and_resume(b, head, done);
}

static void terminate(writer *w, ir_operand bytes, ir_operand size)
{
    emit_assume(w->b, ir_emit_binary(w->b, IR_NOT_EQUAL, size, word(w, 0)));
    ir_operand last = ir_emit_binary(w->b, IR_SUBTRACT, size, word(w, 1));
    ir_emit_store(w->b, ir_emit_element(w->b, bytes, last, 1, 0), ir_constant(8, 0));
}

/* What the library stores in the caller's memory is the caller's to keep. */
static ir_operand emit_array(const group *g, const clause *c, ir_operand size, unsigned flags)
{
    const ir_type *type = c->type->target;
    bool has_pointers = holds_pointers(type);
    bool is_built =
        type && c->is_read && (has_pointers || (is_record_type(type) && c->kind == CLAUSE_ONE));
    if (is_built && (g->depth == DEEPEST_POINTER || type->kind == IR_TYPE_ARRAY))
        return emit_guess(g->w->b, g->w->width);
    flags |= flags_for(g->w, c) | (has_pointers || is_built ? IR_BLOCK_ZEROED : 0);
    ir_operand array = emit_block(g->w, c->name, type, size,
                                  flags | (flags & IR_BLOCK_ZEROED ? 0 : IR_BLOCK_ARBITRARY));
    if (is_built)
        fill_elements(g, c, type, array, size);
    if (c->may_be_text && !is_for_proof(g->w))
        terminate(g->w, array, size);
    if (!c->type->target_is_const && (has_pointers || !type))
        emit_escape(g->w->b, array);
    return array;
}

static ir_operand emit_extent(const group *g, extent size)
{
    ir_builder *b = g->w->b;
    if (size.count == IR_NONE)
        return word(g->w, size.plus);
    ir_operand count = g->lengths[size.count];
    if (size.times != IR_NONE) {
        ir_operand room = word(g->w, largest_buffer(g->w) / size.scale);
        uint32_t is_empty = emit_if_set(b, count);
        emit_assume(b, ir_emit_binary(b, IR_UNSIGNED_LESS_EQUAL, g->lengths[size.times],
                                      ir_emit_binary(b, IR_UNSIGNED_DIVIDE, room, count)));
        emit_end_if(b, is_empty);
        count = ir_emit_binary(b, IR_MULTIPLY, count, g->lengths[size.times]);
    }
    return ir_emit_element(b, word(g->w, size.plus), count, size.scale, 0);
}

/* The search for errors gives it plenty, and drops the paths that need still more. */
static ir_operand emit_needed(const group *g, const clause *c)
{
    writer *w = g->w;
    if (g->among == w->plan->subject && w->plan->needed)
        return emit_array(g, c, emit_extent(g, w->plan->needed[c - g->among->clauses]), 0);
    if (is_for_proof(w))
        return emit_guess(w->b, w->width);
    bool is_built = holds_pointers(c->type->target);
    bool is_text_to_extend = c->type->target && !c->type->target_is_const && element_size(c) == 1;
    uint64_t count = is_built ? 2 : MAX(ELASTIC_SIZE / element_size(c), 1);
    return emit_array(g, c, word(w, count * element_size(c)),
                      IR_BLOCK_ELASTIC | (is_text_to_extend ? IR_BLOCK_ZEROED : 0));
}

/* `node *build(node *parent)` gives NULL, or a node whose links lead to further ones. */
static ir_operand emit_linked_node(group g, const clause *link)
{
    writer *w = g.w;
    const ir_type *record = link->type->target;
    ir_builder b, *outer = w->b;
    ir_operand parent = g.self;
    if (!map_get(&w->generated, (uintptr_t)record)) {
        map_put_pointer(&w->generated, (uintptr_t)record,
                        begin_harness(&b, outer->program, "__memprove_client_node"));
        w->b = &b;
        b.location = outer->location;
        g.parent = ir_add_parameter(&b, NULL, NULL, w->width);
        uint32_t none = emit_maybe(&b, CLIENT_CHOICE);
        g.self = emit_block(w, link->name, record, word(w, record->size), IR_BLOCK_ZEROED);
        fill_record(g, record, UINT64_MAX);
        ir_emit_return(&b, &g.self, 1);
        b.block = none;
        ir_emit_return(&b, (ir_operand[]){word(w, 0)}, 1);
        ir_end_body(&b);
        w->b = outer;
    }
    const ir_function *build = map_get_pointer(&w->generated, (uintptr_t)record);
    return ir_emit_call(outer, ir_function_address(outer->program, build), &parent, 1, w->width);
}

/* A number that leads to no object. Should the library use it after all, that confirms nothing. */
static ir_operand emit_opaque(writer *w)
{
    if (is_for_proof(w))
        return emit_guess(w->b, w->width);
    return ir_emit_resize(w->b, ir_emit_input(w->b, CLIENT_OPAQUE, CLIENT_OPAQUE_BITS, false),
                          w->width, false);
}

static bool is_unsized(const writer *w, const clause *c)
{
    return is_for_proof(w) && ir_is_pointer(c->type) &&
           (c->kind == CLAUSE_FORMAT ||
            (w->plan->options->unsized_arguments && may_be_buffer(c) && c->kind != CLAUSE_OPAQUE));
}

static ir_operand emit_pointer(const group *g, const clause *c)
{
    writer *w = g->w;
    uint32_t other = c->extent.count;
    if (g->among->record && c->type->target == g->among->record && c->kind == CLAUSE_ONE)
        return name_has(c->name, "prev* back parent up") ? g->parent : emit_linked_node(*g, c);
    switch (c->kind) {
    case CLAUSE_ARRAY:
        return emit_array(g, c, emit_extent(g, c->extent), 0);
    case CLAUSE_ONE:
    case CLAUSE_RESULT:
        return emit_array(g, c, word(w, element_size(c)), 0);
    case CLAUSE_NEEDED:
        return emit_needed(g, c);
    case CLAUSE_END:
    case CLAUSE_INSIDE: {
        ir_operand length = g->lengths[g->among->clauses[other].extent.count];
        length = c->kind == CLAUSE_END ? length : emit_up_to(w, c->name, length);
        return ir_emit_element(w->b, g->values[other], length, element_size(c), 0);
    }
    case CLAUSE_OPAQUE:
        return emit_opaque(w);
    case CLAUSE_CALLBACK:
        return callback_for(w, c);
    case CLAUSE_STREAM:
        return emit_client_model(w, "stream", NULL, 0);
    case CLAUSE_FORMAT:
        return is_record_type(c->type->target)
                   ? emit_block(w, c->name, NULL, word(w, 0), IR_BLOCK_ELASTIC)
                   : emit_literal(w, c, "text");
    default:
        /* Even a test of such a pointer may go a way that it never does for a real caller. */
        if (g->among->function)
            ir_emit_note(w->b, IR_PRIMITIVE_DOUBT, "no contract tells what an argument points to");
        return emit_guess(w->b, w->width);
    }
}

static uint64_t scale_of_count(const contract *among, uint32_t count)
{
    uint64_t scale = 1;
    for (const clause *c = among->clauses; c < among->clauses + among->count; c++)
        scale = c->extent.count == count ? MAX(scale, c->extent.scale) : scale;
    return scale;
}

static bool sizes_needed_extent(const group *g, uint32_t index)
{
    const extent *needed = g->among == g->w->plan->subject ? g->w->plan->needed : NULL;
    for (uint32_t i = 0; needed && i < g->among->count; i++)
        if (g->among->clauses[i].kind == CLAUSE_NEEDED && needed[i].count == index)
            return true;
    return false;
}

static unsigned stage_of(const clause *c)
{
    if (c->kind == CLAUSE_END || c->kind == CLAUSE_INSIDE)
        return 3;
    return c->kind == CLAUSE_STRING || c->kind == CLAUSE_WITHIN ? 1 : is_number_clause(c) ? 0 : 2;
}

static void emit_value(const group *g, uint32_t index)
{
    writer *w = g->w;
    const clause *c = &g->among->clauses[index];
    ir_operand *value = &g->values[index], *length = &g->lengths[index];
    unsigned bits = (unsigned)MIN(c->type->size, 8) * 8;
    if (c->kind == CLAUSE_COUNT || (is_number_clause(c) && sizes_needed_extent(g, index)))
        *value = *length =
            emit_count(w, c->name, scale_of_count(g->among, index), bits - c->type->is_signed);
    else if (c->kind == CLAUSE_WITHIN)
        *value = emit_up_to(w, c->name, g->lengths[c->extent.count]);
    else if (c->kind == CLAUSE_STATE && w->plan->zeroed && g->among->record == w->plan->zeroed)
        *value = ir_constant(bits, 0);
    else if (is_number_clause(c))
        *value = emit_number(w, c, observed_for(g, c));
    else if (is_unsized(w, c))
        *value = ir_emit_primitive(w->b, IR_PRIMITIVE_ON_DEMAND, NULL, w->width);
    else if (c->kind == CLAUSE_STRING)
        emit_string(g, c, value, length);
    else
        *value = emit_pointer(g, c);
    if (c->kind == CLAUSE_COUNT && c->has_range)
        keep_count_in_range(w, c, *value);
}

static void emit_values(group *g, uint64_t members)
{
    const contract *among = g->among;
    g->lengths = arena_array(&g->w->library->arena, ir_operand, among->count + 1);
    for (uint32_t i = 0; i < among->count; i++)
        if (among->clauses[i].kind == CLAUSE_END && members & member_bit(i))
            g->lengths[i] =
                emit_count(g->w,
                           arena_format(&g->w->library->arena, "%s - %s", among->clauses[i].name,
                                        among->clauses[among->clauses[i].extent.count].name),
                           element_size(&among->clauses[i]), g->w->width);
    for (unsigned stage = 0; stage <= 3; stage++)
        for (uint32_t i = 0; i < among->count; i++) {
            const clause *c = &among->clauses[i];
            if (stage_of(c) == stage && members & member_bit(i) && c->kind != CLAUSE_RECORD &&
                !(c->kind == CLAUSE_OBJECT && among->function))
                emit_value(g, i);
        }
}

/* Nothing says which member of a union is meant, or what an array of pointers holds. */
static void fill_inner(group g, const ir_type *type)
{
    if (type->kind == IR_TYPE_STRUCT) {
        fill_record(g, type, UINT64_MAX);
        return;
    }
    ir_operand range[] = {g.self, word(g.w, type->size), ir_constant(32, 1), ir_constant(32, 0)};
    if (is_for_proof(g.w))
        ir_emit_primitive(g.w->b, IR_PRIMITIVE_FILL_APPROXIMATE, range, 0);
}

/* A buffer is missing only if it is empty, since not every function need test it. */
static ir_operand emit_optional_member(const group *g, const clause *c, ir_operand value)
{
    ir_builder *b = g->w->b;
    if (c->kind != CLAUSE_ARRAY || c->extent.count == IR_NONE)
        return emit_or_null(g->w, c->name, value);
    if (!is_for_proof(g->w) || g->among->clauses[c->extent.count].kind != CLAUSE_COUNT)
        return value;
    ir_operand optional = ir_add_temporary(b, value.width);
    ir_emit_move(b, optional, value);
    uint32_t has_room =
        emit_if(b, ir_emit_binary(b, IR_EQUAL, g->lengths[c->extent.count], word(g->w, 0)));
    ir_emit_move(b, optional, emit_or_null(g->w, c->name, value));
    emit_end_if(b, has_room);
    return optional;
}

static void fill_record(group g, const ir_type *record, uint64_t members)
{
    writer *w = g.w;
    if (record->kind != IR_TYPE_STRUCT) {
        fill_inner(g, record);
        return;
    }
    g.among = contract_of_record(w->library, record);
    g.values = arena_array(&w->library->arena, ir_operand, g.among->count + 1);
    emit_values(&g, members);
    for (uint32_t i = 0; i < g.among->count; i++) {
        const clause *c = &g.among->clauses[i];
        if (!(members & member_bit(i)) || !c->type->size ||
            c->offset + c->type->size > record->size)
            continue;
        group inner = g;
        ir_operand value = g.values[i];
        if (c->may_be_null && c->type->target != record)
            value = emit_optional_member(&g, c, value);
        inner.self = ir_emit_field(w->b, g.self, c->offset, record);
        if (c->kind == CLAUSE_RECORD)
            fill_inner(inner, c->type);
        else if (!record->members[i].is_bit_field || is_for_proof(w))
            emit_store_as(w, inner.self, value, c);
    }
}

void emit_members(writer *w, const ir_type *record, ir_operand address, uint64_t members)
{
    fill_record((group){w, .self = address, .parent = word(w, 0)}, record, members);
}

void emit_arguments(writer *w, const contract *call, ir_operand *values)
{
    group g = {w, call, .values = values};
    emit_values(&g, UINT64_MAX);
    for (uint32_t i = 0; i < call->count; i++) {
        const clause *c = &call->clauses[i];
        if (c->kind != CLAUSE_RECORD)
            continue;
        values[i] = emit_block(w, c->name, c->type, word(w, (c->type->size + 7) / 8 * 8),
                               IR_BLOCK_ZEROED | IR_BLOCK_NOT_FREEABLE);
        emit_members(w, c->type, values[i], UINT64_MAX);
    }
}
