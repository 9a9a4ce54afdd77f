/* The client holds as many instances as one call can take. Calls are made on the first, a new one
 * goes in front, and one move turns them round, so that each can come to any place. A struct is
 * held by the address of a cell. */
#include "env/dotnet/client.h"

#include "base/words.h"
#include "env/client/moves.h"
#include "env/dotnet/contents.h"
#include "env/dotnet/fields.h"
#include "env/dotnet/input_names.h"
#include "env/dotnet/inputs.h"
#include "env/dotnet/instances.h"
#include "env/dotnet/plan.h"
#include "ir/client.h"

enum { FRESH_ROUNDS = 2 }; /* one to make the instance, and one call */

typedef struct client {
    ir_builder *b;
    const ir_type *type;
    bool is_for_proof, only_makes;
    ir_operand held[MOST_HELD_INSTANCES];
    uint32_t held_count;
    uint32_t head, round_end;
    VEC(client_move) moves;
} client;

static bool is_struct(const client *c)
{
    return managed_is(c->type, MANAGED_VALUE);
}

static ir_operand is_set(const client *c, ir_operand instance)
{
    return ir_emit_binary(c->b, IR_NOT_EQUAL, instance, ir_constant(64, 0));
}

static void hold(const client *c, ir_operand instance)
{
    ir_operand copy = ir_add_temporary(c->b, 64);
    ir_emit_move(c->b, copy, instance);
    for (uint32_t i = c->held_count; --i;)
        ir_emit_move(c->b, c->held[i], c->held[i - 1]);
    ir_emit_move(c->b, c->held[0], copy);
}

typedef enum move_need {
    ON_INSTANCE,
    FROM_NOTHING, /* it is of use only while there is room for what it makes */
    FROM_OTHERS,  /* it makes one from instances or nulls */
} move_need;

static void begin_move(client *c, move_need need)
{
    ir_builder *b = c->b;
    b->block = c->head;
    ir_operand last = c->held[c->held_count - 1], is_possible = ir_constant(1, 1);
    if (need == ON_INSTANCE)
        is_possible = is_set(c, c->held[0]);
    else if (need == FROM_NOTHING)
        is_possible = ir_emit_binary(b, IR_EQUAL, last, ir_constant(64, 0));
    b->block = ir_add_block(b);
    vec_push(&c->moves, (client_move){b->block, is_possible});
}

/* Any that is held; of a class also null, and an object of a subclass. */
static ir_operand choose_instance(const client *c, const ir_type *parameter)
{
    ir_builder *b = c->b;
    ir_operand chosen = ir_add_temporary(b, 64);
    uint32_t after = ir_add_block(b);
    for (uint32_t i = 0; i < c->held_count; i++) {
        uint32_t next = emit_maybe(b, CLIENT_CHOICE);
        emit_assume(b, is_set(c, c->held[i]));
        ir_emit_move(b, chosen, c->held[i]);
        emit_jump_and_resume(b, after, next);
    }
    if (is_struct(c))
        managed_drop_path(b);
    else if (c->is_for_proof && (parameter != c->type || managed_subclass(parameter, 0) ||
                                 managed_is(parameter, MANAGED_MANY_SUBCLASSES)))
        ir_emit_move(b, chosen, dotnet_input_reference(b, parameter, "the argument", false));
    else
        ir_emit_move(b, chosen, managed_new_null(b, parameter));
    emit_end_if(b, after);
    return chosen;
}

static managed_value as_argument(const client *c, ir_operand instance, const ir_type *parameter)
{
    return is_struct(c) && parameter == c->type ? managed_load(c->b, instance, parameter)
                                                : managed_scalar(c->b, parameter, instance);
}

static managed_value make_argument(const client *c, const managed_operation *operation,
                                   uint32_t index)
{
    const managed_method *method = operation->method;
    ir_builder *b = c->b;
    const ir_member *parameter = &method->signature.members[index];
    if (!index && dotnet_is_constructor(method))
        return as_argument(
            c, is_struct(c) ? managed_new_cell(b, c->type) : managed_new_object(b, c->type),
            parameter->type);
    if (!index && method->has_this)
        return as_argument(c, c->held[0], parameter->type);
    if (dotnet_takes_instance(parameter->type, c->type))
        return as_argument(c, choose_instance(c, parameter->type), parameter->type);
    const char *name =
        arena_format(&b->program->arena, "%s of %s", parameter->name, dotnet_call_name(b, method));
    /* What the assembly's own code passes is as little the caller's fault as a private field. */
    if (!operation->is_public && !managed_is(parameter->type, MANAGED_PLAIN_VALUE))
        emit_assumption(b, PRIVATE_REFERENCE_NOTE);
    return dotnet_input_value(b, parameter->type, name, !operation->is_public);
}

/* A result that is an instance may take the place of the one that is held. */
static void take_result(const client *c, managed_value result, bool is_wanted)
{
    ir_builder *b = c->b;
    uint32_t after = is_wanted ? ir_add_block(b) : emit_maybe(b, CLIENT_CHOICE);
    if (is_struct(c)) {
        ir_operand cell = managed_new_cell(b, c->type);
        managed_store(b, cell, result);
        hold(c, cell);
    } else {
        managed_jump_if_null(b, result.parts[0], after);
        uint32_t is_other = emit_if(b, managed_has_exact_type(b, result.parts[0], c->type));
        hold(c, result.parts[0]);
        emit_end_if(b, is_other);
    }
    emit_end_if(b, after);
}

/* A struct of options is set up by its properties, as an object initialiser does. */
static bool is_worth_a_call(const client *c, const managed_method *method)
{
    if (is_struct(c) && has_prefix(method->name, "set_"))
        return true;
    bool is_plain = method->signature.member_count == 1 && !method->signature.target &&
                    (dotnet_plan_of(c->b)->source != INSTANCES_PLAIN ||
                     is_listed(method->name, "Dispose Close"));
    return !c->only_makes && (is_plain || !makes_one_call(dotnet_plan_of(c->b)));
}

typedef enum plainness { ANY_MAKER, TAKES_NO_INSTANCE, TAKES_NOTHING } plainness;

static plainness plainness_of(const managed_operation *operation)
{
    const ir_type *signature = &operation->method->signature;
    if (!operation->is_public || !dotnet_is_constructor(operation->method))
        return ANY_MAKER;
    for (uint32_t i = 1; i < signature->member_count; i++) {
        const ir_type *given = signature->members[i].type;
        if (managed_is(given, MANAGED_CLASS) &&
            !managed_is(given, MANAGED_MODELLED | MANAGED_IN_FRAMEWORK))
            return ANY_MAKER;
    }
    return signature->member_count == 1 ? TAKES_NOTHING : TAKES_NO_INSTANCE;
}

static bool is_factory(const client *c, const managed_operation *operation)
{
    return operation->is_public && !operation->method->has_this &&
           dotnet_is_maker(operation->method, c->type) &&
           !dotnet_count_instances(operation->method, c->type);
}

/* Plain objects come from the constructors that need the least, or from the first factory. */
static bool is_worth_making(const client *c, const managed_operation *operation)
{
    const managed_operations *all = dotnet_operations(c->b, c->type);
    /* A factory does not know the caller's class. */
    if (!c->is_for_proof && managed_is(c->type, MANAGED_OUTSIDE) &&
        !dotnet_is_constructor(operation->method))
        return false;
    for (uint32_t i = 0; dotnet_plan_of(c->b)->source == INSTANCES_PLAIN && i < all->count; i++)
        if (plainness_of(&all->items[i]) > plainness_of(operation) ||
            (&all->items[i] < operation && is_factory(c, &all->items[i]) &&
             is_factory(c, operation)))
            return false;
    return true;
}

static void add_call(client *c, const managed_operation *operation)
{
    ir_builder *b = c->b;
    const managed_method *method = operation->method;
    const ir_type *result_type = method->signature.target;
    bool returns_one = result_type && managed_is_or_extends(c->type, result_type);
    bool is_maker = dotnet_is_maker(method, c->type);
    if ((!operation->is_public && !c->is_for_proof) ||
        !(is_maker ? is_worth_making(c, operation) : is_worth_a_call(c, method)))
        return;
    uint32_t count = method->signature.member_count, thrown = ir_add_block(b);
    managed_value *arguments = arena_array(&b->program->arena, managed_value, count);
    begin_move(c, !is_maker                                 ? ON_INSTANCE
                  : dotnet_count_instances(method, c->type) ? FROM_OTHERS
                                                            : FROM_NOTHING);
    if (!operation->is_public)
        managed_doubt_path(b);
    emit_step(b, ARGUMENT_STEP);
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = make_argument(c, operation, i);
    emit_step(b, dotnet_call_step(b, method));
    managed_value result = managed_call_earlier(b, method, arguments, thrown);
    if (dotnet_is_constructor(method))
        hold(c, arguments[0].parts[0]);
    if (!returns_one && dotnet_plan_of(b)->is_for_finaliser)
        dotnet_keep(b, result);
    if (returns_one && result.part_count)
        take_result(c, result, is_maker && makes_one_call(dotnet_plan_of(b)));
    for (uint32_t i = method->has_this; c->is_for_proof && i < count; i++)
        dotnet_note_sharing(b, c->held[0], method, arguments[i], false);
    if (c->is_for_proof && result_type && !is_maker &&
        !managed_is_named(result_type, "System.ReadOnlySpan`1"))
        dotnet_note_sharing(b, c->held[0], method, result, true);
    emit_jump_and_resume(b, c->round_end, thrown);
    if (dotnet_is_constructor(method) && dotnet_plan_of(b)->is_for_finaliser && !c->only_makes &&
        !is_struct(c)) {
        emit_step(b, "the constructor throws");
        managed_return_object(b, arguments[0].parts[0]);
        return;
    }
    if (is_maker)
        managed_drop_path(b);
    emit_step(b, "the caller catches the exception");
    ir_emit_jump(b, c->round_end);
}

static void add_stores_to_public_fields(client *c)
{
    ir_builder *b = c->b;
    for (const ir_type *level = c->type; level; level = managed_base(level)) {
        for (uint32_t i = 0; !managed_is(level, MANAGED_MODELLED) && i < level->member_count; i++) {
            const ir_member *field = &level->members[i];
            if (managed_is_private_state(level, i))
                continue;
            begin_move(c, ON_INSTANCE);
            emit_step(b, arena_format(&b->program->arena, "the caller sets %s", field->name));
            dotnet_fill_with_input(b, managed_field(b, c->held[0], field->offset), field->type,
                                   field->name, false);
            ir_emit_jump(b, c->round_end);
        }
    }
}

/* Most invariants are about lengths and counts. Without the elements, the heap of a container has
 * one shape, however many objects it holds. Exact executions keep them, and so stay real, unless
 * other code may write to them. */
static void blur_arrays(const client *c, ir_operand instance)
{
    ir_builder *b = c->b;
    bool is_lent = dotnet_operations(b, c->type)->lends_arrays;
    if (is_lent)
        managed_doubt_path(b);
    uint32_t is_exact = emit_if(b, is_lent ? ir_constant(1, 1)
                                           : ir_emit_primitive(b, IR_PRIMITIVE_IS_PROOF, NULL, 1));
    uint32_t is_absent = emit_if_set(b, instance);
    for (const ir_type *level = c->type; level; level = managed_base(level)) {
        for (uint32_t i = 0; !managed_is(level, MANAGED_MODELLED) && i < level->member_count; i++) {
            const ir_member *field = &level->members[i];
            if (!managed_can_forget(field->type))
                continue;
            dotnet_forget_elements(b, managed_field(b, instance, field->offset),
                                   field->type->target);
            dotnet_plan_of(b)->has_blurred_array = true;
        }
    }
    emit_end_if(b, is_absent);
    emit_end_if(b, is_exact);
}

static void add_moves(client *c)
{
    ir_builder *b = c->b;
    const managed_operations *operations = dotnet_operations(b, c->type);
    if (dotnet_starts_as_default(b, c->type)) {
        begin_move(c, FROM_NOTHING);
        emit_step(b,
                  arena_format(&b->program->arena, "the caller takes default(%s)", c->type->name));
        hold(c, managed_new_cell(b, c->type));
        ir_emit_jump(b, c->round_end);
    }
    for (uint32_t i = 0; i < operations->count; i++)
        add_call(c, &operations->items[i]);
    if (!c->only_makes && !makes_one_call(dotnet_plan_of(b)))
        add_stores_to_public_fields(c);
    for (uint32_t i = 1; i < c->held_count; i++) {
        begin_move(c, ON_INSTANCE);
        emit_assume(b, is_set(c, c->held[i]));
        ir_operand first = ir_add_temporary(b, 64);
        ir_emit_move(b, first, c->held[0]);
        ir_emit_move(b, c->held[0], c->held[i]);
        ir_emit_move(b, c->held[i], first);
        ir_emit_jump(b, c->round_end);
    }
}

static uint32_t count_held(const client *c)
{
    const managed_operations *operations = dotnet_operations(c->b, c->type);
    uint32_t most = 1;
    for (uint32_t i = 0;
         i < operations->count && !c->only_makes && !makes_one_call(dotnet_plan_of(c->b)); i++) {
        const managed_method *method = operations->items[i].method;
        most = MAX(most, dotnet_count_instances(method, c->type));
    }
    return MIN(most, MOST_HELD_INSTANCES);
}

static void note_what_a_proof_needs(const client *c)
{
    ir_builder *b = c->b;
    emit_assumption(b, "instances come from their constructors and methods");
    if (is_struct(c) && !dotnet_starts_as_default(b, c->type))
        ir_emit_note(b, IR_PRIMITIVE_NOTE_CONDITION,
                     arena_format(&b->program->arena,
                                  COPYING_CONDITION
                                  "%s` is constructed, and is not used after a copy of it "
                                  "has been changed",
                                  c->type->name));
}

static void write_client(managed_task *task, bool only_makes)
{
    ir_builder *b = task->b;
    client c = {b, task->type, !only_looks_for_errors(dotnet_plan_of(b)), .only_makes = only_makes};
    /* Where making an argument would throw, the caller has no such argument. */
    b->block = ir_add_block(b);
    managed_catch_in(b, b->block);
    managed_drop_path(b);
    b->block = 0;

    if (c.is_for_proof)
        note_what_a_proof_needs(&c);
    c.held_count = count_held(&c);
    for (uint32_t i = 0; i < c.held_count; i++) {
        c.held[i] = ir_add_variable(b, i ? "another instance" : "the instance", NULL, 64);
        ir_emit_move(b, c.held[i], ir_constant(64, 0));
    }
    bool is_short = makes_one_call(dotnet_plan_of(b));
    ir_operand rounds = ir_add_temporary(b, 8);
    ir_emit_move(b, rounds, ir_constant(8, 0));
    c.head = emit_loop_head(b);
    b->block = c.round_end = ir_add_block(b);
    if (is_short)
        ir_emit_move(b, rounds, ir_emit_binary(b, IR_ADD, rounds, ir_constant(8, 1)));
    for (uint32_t i = 0; dotnet_plan_of(b)->source == INSTANCES_BLURRED && i < c.held_count; i++)
        blur_arrays(&c, c.held[i]);
    ir_emit_jump(b, c.head);
    add_moves(&c);
    b->block = c.head;
    uint32_t goes_on = emit_if(b, is_set(&c, c.held[0]));
    uint32_t is_done = ir_add_block(b);
    ir_emit_branch(b,
                   only_makes && !is_struct(&c) ? ir_constant(1, 0) : emit_choice(b, CLIENT_CHOICE),
                   goes_on, is_done);
    b->block = is_done;
    managed_return_object(b, c.held[0]);
    b->block = goes_on;
    if (is_short)
        emit_assume(b, ir_emit_binary(b, IR_NOT_EQUAL, rounds, ir_constant(8, FRESH_ROUNDS)));
    emit_any_move(b, c.moves.items, c.moves.count, c.moves.count / 2);
    vec_free(&c.moves);
}

static void build_new_instance(managed_task *task)
{
    write_client(task, true);
}

static void build_used_instance(managed_task *task)
{
    write_client(task, false);
}

const managed_writer dotnet_new_instance = {.build = build_new_instance};
const managed_writer dotnet_used_instance = {.build = build_used_instance};
