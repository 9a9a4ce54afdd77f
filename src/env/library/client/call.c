/* What a call does with each object is its clause's verb. Whatever else comes back, in the result
 * or through a pointer, is the caller's to keep, unless one of its objects still leads there. */
#include "env/library/client/call.h"

#include "env/arguments.h"
#include "env/library/client/blocks.h"
#include "env/library/client/callbacks.h"
#include "env/library/client/slots.h"
#include "env/library/client/values.h"
#include "env/library/contract/members.h"
#include "env/library/contract/parameters.h"
#include "env/library/evidence/names.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"

/* A function of this size may reach the caller's struct through a pointer that it kept. */
enum { LARGE_FUNCTION = 400 };

typedef struct step {
    writer *w;
    const contract *call;
    ir_operand *values; /* by clause */
    ir_operand *cells;  /* of those that are indirect */
    ir_operand container, result_area;
    ir_operand results[MOST_RESULTS];
} step;

static ir_operand emit_struct(writer *w, const char *name, const ir_type *type, unsigned flags)
{
    return emit_block(w, name, type, word(w, type->size), flags | IR_BLOCK_NOT_FREEABLE);
}

/* A new object's callbacks are in public members, so its user may set them, or leave them. */
static void emit_settings(writer *w, const ir_type *type, ir_operand object)
{
    const object_type *of = find_object_type(w->library, type);
    users_members own = find_users_members(w->library, of);
    uint64_t members = own.fixed | (is_for_proof(w) ? own.settings : 0);
    if (!members || !slots_of(w, type))
        return;
    uint32_t done = emit_if(w->b, emit_is(w, object, IR_IS_WRITABLE));
    if (of->has_constructor || !(members & ~of->initialised)) {
        uint32_t sets = ir_add_block(w->b);
        ir_emit_branch(w->b, emit_choice(w->b, CLIENT_CHOICE), sets, done);
        w->b->block = sets;
    }
    emit_members(w, type, object, members);
    emit_end_if(w->b, done);
}

static ir_operand emit_any_object(writer *w, const clause *c)
{
    ir_operand object = emit_struct(w, c->name, c->object, 0);
    ir_operand range[] = {object, word(w, c->object->size), ir_constant(32, 1), ir_constant(32, 0)};
    ir_emit_primitive(w->b, IR_PRIMITIVE_FILL_APPROXIMATE, range, 0);
    return c->may_be_null ? emit_or_null(w, c->name, object) : object;
}

static ir_operand gather_object(step *s, uint32_t index)
{
    writer *w = s->w;
    const clause *c = &s->call->clauses[index];
    if (needs_object(c))
        return w->plan->takes_any_object ? emit_any_object(w, c)
                                         : emit_take(w, s->call, index, s->values);
    if (c->verb == VERB_RETURNS)
        return word(w, 0);
    bool is_zeroed = c->members_read ||
                     find_users_members(w->library, find_object_type(w->library, c->object)).fed;
    return emit_struct(w, c->name, c->object, is_zeroed ? IR_BLOCK_ZEROED : 0);
}

static void prepare_object(step *s, uint32_t index)
{
    writer *w = s->w;
    const clause *c = &s->call->clauses[index];
    if (!needs_object(c) || w->plan->takes_any_object)
        return;
    if (c->is_changed)
        emit_give_up_holders(w, s->call, index, s->values);
    uint64_t fed = find_users_members(w->library, slots_of(w, c->object)->of).fed;
    bool is_large = w->library->effects[s->call->function->index].size > LARGE_FUNCTION;
    if (c->verb != VERB_USES || !fed || !(is_large || fed & c->members_read || is_for_proof(w)))
        return;
    uint32_t is_null = emit_if(w->b, emit_is(w, s->values[index], IR_IS_WRITABLE));
    emit_members(w, c->object, s->values[index], fed);
    emit_end_if(w->b, is_null);
}

static void pass_record(step *s, const clause *c, ir_operand address, ir_operand *registers)
{
    ir_builder *b = s->w->b;
    uint32_t count = registers_of_record(b->program, c->type);
    registers[c->reg] = address;
    for (uint32_t i = 0; i < count; i++) {
        unsigned bits = (unsigned)MIN(c->type->size - 8 * (uint64_t)i, 8) * 8;
        registers[c->reg + i] =
            ir_emit_load(b, ir_emit_field(b, address, 8 * (uint64_t)i, NULL), bits);
    }
}

static void pass_argument(step *s, uint32_t index, ir_operand *registers)
{
    writer *w = s->w;
    const clause *c = &s->call->clauses[index];
    ir_operand value = s->values[index];
    if (is_record_type(c->type)) {
        pass_record(s, c, value, registers);
        return;
    }
    if (c->is_indirect)
        value = s->cells[index] = emit_variable(w, c, value);
    /* A set-up call leaves out only what the library calls, and a value that it files under a key.
     */
    bool is_value =
        (c->kind == CLAUSE_STRING || c->kind == CLAUSE_ONE) && index > 1 && takes_object(s->call);
    bool is_optional = is_under_test(w) || c->kind == CLAUSE_CALLBACK || is_value;
    if (c->may_be_null && is_optional && c->kind != CLAUSE_OPAQUE && !needs_object(c))
        value = emit_or_null(w, c->name, value);
    unsigned width = s->call->function->registers[c->reg].width;
    registers[c->reg] = ir_add_temporary(w->b, width);
    ir_emit_move(w->b, registers[c->reg], ir_emit_resize(w->b, value, width, false));
}

static void make_call(step *s)
{
    writer *w = s->w;
    const ir_function *callee = s->call->function;
    const search_options *options = w->plan->options;
    ir_operand *registers =
        arena_array(&w->library->arena, ir_operand, callee->parameter_count + 1);
    for (uint32_t i = 0; i < callee->parameter_count; i++)
        registers[i] = ir_constant(callee->registers[i].width, 0);
    if (s->call->has_result_area)
        registers[0] = s->result_area = emit_struct(w, "result", callee->type->target, 0);
    for (uint32_t i = 0; i < s->call->count; i++)
        pass_argument(s, i, registers);
    if (is_under_test(w))
        emit_unusual_arguments(w->b, callee, registers, options->null_arguments,
                               options->aliased_arguments);
    ir_operand more = {0};
    if (callee->variadic_register != IR_NONE)
        more = is_for_proof(w) ? ir_emit_primitive(w->b, IR_PRIMITIVE_ON_DEMAND, NULL, w->width)
                               : emit_block(w, "...", NULL, word(w, 0), IR_BLOCK_ELASTIC);
    if (s->call->hidden_rules)
        ir_emit_note(w->b, IR_PRIMITIVE_DOUBT, s->call->hidden_rules);
    emit_step(w->b, arena_format(&w->library->arena, CLIENT_STEP "%s", callee->name));
    emit_whole_call(w->b, callee, registers, more, s->results);
}

static ir_operand emit_has_succeeded(const step *s)
{
    static const ir_opcode tests[] = {[SUCCESS_ZERO] = IR_EQUAL,
                                      [SUCCESS_NONZERO] = IR_NOT_EQUAL,
                                      [SUCCESS_NOT_NEGATIVE] = IR_SIGNED_LESS_EQUAL};
    if (s->call->success == SUCCESS_ALWAYS || !s->results->kind)
        return ir_constant(1, 1);
    return ir_emit_binary(s->w->b, tests[s->call->success], ir_constant(s->results->width, 0),
                          s->results[0]);
}

static void keep_unless_held(writer *w, ir_operand pointer)
{
    uint32_t done = ir_add_block(w->b), is_loose = emit_if(w->b, emit_is_held(w, pointer));
    emit_jump_and_resume(w->b, done, is_loose);
    emit_escape(w->b, pointer);
    emit_end_if(w->b, done);
}

/* It is not if there are references to count, or if another function frees what this one empties.
 */
static bool is_sure_to_free(const writer *w, const contract *call, const clause *c)
{
    vec_each (other, &w->library->functions)
        for (const clause *o = (*other)->clauses; o < (*other)->clauses + (*other)->count; o++)
            if (o->object == c->object &&
                (o->verb == VERB_SHARES ||
                 (o->verb == VERB_ENDS && o->frees_object && !c->frees_object)))
                return false;
    return !name_has(call->name, "unref put release close");
}

/* The caller's struct goes, so that a member which the finaliser forgot is lost. An object that a
 * destructor did not free is lost too, unless the destructor could refuse. */
static void settle_ended(step *s, const clause *c, ir_operand object)
{
    writer *w = s->w;
    ir_builder *b = w->b;
    uint32_t done = emit_if(b, emit_is(w, object, IR_IS_LIVE));
    uint32_t is_callers = emit_if(b, emit_is(w, object, IR_IS_FREEABLE));
    if (s->results->kind || !is_sure_to_free(w, s->call, c))
        emit_escape(b, object);
    emit_jump_and_resume(b, done, is_callers);
    uint32_t has_failed = emit_if(b, emit_has_succeeded(s));
    ir_emit_primitive(b, IR_PRIMITIVE_RESTRICT, (ir_operand[]){object, ir_constant(32, 0)}, 0);
    emit_jump_and_resume(b, done, has_failed);
    emit_escape(b, object);
    emit_end_if(b, done);
}

static void settle_made(step *s, const clause *c, ir_operand object)
{
    writer *w = s->w;
    uint32_t done = ir_add_block(w->b), has_failed = emit_if(w->b, emit_has_succeeded(s));
    bool is_new = c->verb == VERB_INITIALISES || !s->container.kind;
    if (is_new)
        emit_settings(w, c->object, object);
    emit_receive(w, c->object, object, s->container.kind ? s->container : word(w, 0), is_new);
    emit_jump_and_resume(w->b, done, has_failed);
    emit_assume(w->b, ir_constant(1, is_under_test(w)));
    keep_unless_held(w, object);
    emit_end_if(w->b, done);
}

static void settle_moved(step *s, const clause *c, ir_operand object)
{
    writer *w = s->w;
    uint32_t done = emit_if(w->b, emit_is(w, object, IR_IS_LIVE));
    uint32_t is_outside = emit_if(w->b, emit_reaches(w, s->container, object, IR_LINK_PATH));
    if (c->verb == VERB_ADOPTS && !c->is_freed)
        emit_escape(w->b, object);
    if (c->verb == VERB_ADOPTS)
        emit_borrow(w, c->object, object, s->container);
    emit_jump_and_resume(w->b, done, is_outside);
    if (c->verb == VERB_IS_MEMBER)
        emit_receive(w, c->object, object, s->container, false);
    emit_end_if(w->b, done);
}

/* Whether its user could know is in the manual, so neither answer is given. */
static void doubt_if_freed(step *s, const clause *c, ir_operand object)
{
    writer *w = s->w;
    uint32_t done = emit_if_set(w->b, object),
             is_freed = emit_if(w->b, emit_is(w, object, IR_IS_LIVE));
    emit_jump_and_resume(w->b, done, is_freed);
    if (is_for_proof(w))
        ir_emit_note(w->b, IR_PRIMITIVE_UNSUPPORTED,
                     arena_format(&w->library->arena,
                                  "`%s` may free `%s`, although its contract does not say so",
                                  s->call->name, c->name));
    emit_end_if(w->b, done);
}

static void settle_object(step *s, uint32_t index)
{
    writer *w = s->w;
    const clause *c = &s->call->clauses[index];
    ir_operand object = s->values[index];
    ir_operand now = c->is_indirect ? ir_emit_load(w->b, s->cells[index], w->width) : object;
    switch (c->verb) {
    case VERB_INITIALISES:
    case VERB_RETURNS:
        settle_made(s, c, now);
        break;
    case VERB_UPDATES:
        emit_receive(w, c->object, now, word(w, 0), true);
        break;
    case VERB_REPLACES: {
        uint32_t has_failed =
            emit_if(w->b, ir_emit_binary(w->b, IR_EQUAL, s->results[0], word(w, 0)));
        emit_escape(w->b, object);
        emit_end_if(w->b, has_failed);
        break;
    }
    case VERB_ENDS:
        settle_ended(s, c, object);
        break;
    case VERB_ADOPTS:
    case VERB_IS_MEMBER:
        settle_moved(s, c, object);
        break;
    default:
        if (c->is_changed)
            doubt_if_freed(s, c, object);
    }
}

static ir_operand emit_result_in_memory(step *s, const ir_type *type)
{
    ir_builder *b = s->w->b;
    if (s->result_area.kind)
        return s->result_area;
    ir_operand area = emit_block(s->w, "result", type, word(s->w, 16), IR_BLOCK_NOT_FREEABLE);
    for (uint32_t i = 0; i < 2 && s->results[i].kind; i++)
        ir_emit_store(b, ir_emit_field(b, area, 8 * (uint64_t)i, NULL), s->results[i]);
    return area;
}

/* The fault would come in the caller's own code, so there is none to confirm. */
static void refuse_dangling_result(step *s, ir_operand result)
{
    writer *w = s->w;
    ir_operand is_gone = ir_emit_binary(w->b, IR_UNSIGNED_LESS, emit_is(w, result, IR_IS_LIVE),
                                        emit_is(w, result, IR_IS_OBJECT));
    uint32_t otherwise = emit_if(w->b, is_gone);
    ir_emit_note(w->b, IR_PRIMITIVE_UNSUPPORTED,
                 arena_format(&w->library->arena,
                              "`%s` may return a pointer to memory that is gone", s->call->name));
    emit_end_if(w->b, otherwise);
}

static void settle_result(step *s)
{
    writer *w = s->w;
    const contract *call = s->call;
    const ir_type *type = call->function->type ? call->function->type->target : NULL;
    ir_operand result = is_record_type(type) ? emit_result_in_memory(s, type) : s->results[0];
    bool is_new = !s->container.kind && w->library->effects[call->function->index].allocates;
    if (result.width != w->width || (type && type->kind <= IR_TYPE_FLOAT && type->is_signed))
        return;
    if (is_for_proof(w) && ir_is_pointer(type))
        refuse_dangling_result(s, result);
    if (!call->result || !slots_of(w, call->result) || (makes_view(call) && !is_for_proof(w))) {
        keep_unless_held(w, result);
        return;
    }
    if (is_new && !is_under_test(w))
        emit_assume(w->b, emit_is(w, result, IR_IS_LIVE));
    if (is_new)
        emit_settings(w, call->result, result);
    emit_receive(w, call->result, result, s->container.kind ? s->container : word(w, 0),
                 is_new || call->gives_result);
}

static step write_step(writer *w, const contract *call)
{
    step s = {w, call, arena_array(&w->library->arena, ir_operand, call->count + 1),
              .cells = arena_array(&w->library->arena, ir_operand, call->count + 1)};
    bool changes = false, may_end = false;
    w->call = call;
    for (uint32_t i = 0; i < call->count; i++) {
        const clause *c = &call->clauses[i];
        if (c->kind != CLAUSE_OBJECT)
            continue;
        s.values[i] = gather_object(&s, i);
        s.container = s.container.kind || !needs_object(c) ? s.container : s.values[i];
        changes |= c->is_changed;
        may_end |= c->verb == VERB_MAY_END;
    }
    for (uint32_t i = 0; i < call->count; i++)
        prepare_object(&s, i);
    emit_arguments(w, call, s.values);
    make_call(&s);
    for (uint32_t i = 0; i < call->count; i++)
        if (call->clauses[i].kind == CLAUSE_OBJECT)
            settle_object(&s, i);
    settle_result(&s);
    for (uint32_t i = 0; i < call->count; i++)
        if (s.cells[i].kind && ir_is_pointer(call->clauses[i].type) && !call->clauses[i].object)
            emit_escape(w->b, s.cells[i]);
    if (changes)
        emit_review(w);
    if (may_end && !is_for_proof(w))
        emit_assume(w->b, ir_constant(1, 0));
    return s;
}

void emit_step_of_client(writer *w, const contract *call)
{
    write_step(w, call);
}

void emit_set_up_step(writer *w, const contract *call)
{
    step s = write_step(w, call);
    emit_assume(w->b, emit_has_succeeded(&s));
}

void emit_build_object(writer *w, const slots *held)
{
    const char *name = w->b->registers.items[held->owned->index].name;
    ir_operand object = emit_struct(w, name, held->of->type, IR_BLOCK_ZEROED);
    w->call = NULL;
    emit_members(w, held->of->type, object, UINT64_MAX);
    emit_own(w, held->of->type, object);
}

void emit_free_object(writer *w, const slots *held)
{
    const ir_type *type = held->of->type;
    clause any = {.kind = CLAUSE_OBJECT, .object = type, .verb = VERB_ENDS, .frees_object = true};
    contract call = {.clauses = &any, .count = 1};
    ir_operand object = emit_take(w, &call, 0, NULL);
    emit_give_up_holders(w, &call, 0, &object);
    for (uint32_t i = 0; i < type->member_count; i++)
        if (ir_is_pointer(type->members[i].type))
            keep_unless_held(
                w, ir_emit_load(w->b, ir_emit_field(w->b, object, type->members[i].offset, type),
                                w->width));
    emit_step(w->b, CLIENT_STEP "free");
    emit_client_model(w, "release", &object, 1);
    emit_review(w);
}
