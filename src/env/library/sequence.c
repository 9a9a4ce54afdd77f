/* Writes call sequences as IR. Every handle lives in a slot on the harness's stack, so that it can
 * be passed as a T * or as a T **. A handle that a constructor needs, such as the container of an
 * iterator, is shared with the entry. */
#include "env/library/sequence.h"

#include "env/arguments.h"
#include "env/library/sequence_roles.h"

enum { CONSTRUCTOR_LIMIT = 8, CONSTRUCTORS_BEFORE_MUTATOR = 2, NESTING_LIMIT = 3 };
/* Enough to fill and then grow most containers. */
enum { MUTATION_LIMIT = 33 };

typedef VEC(const handle *) handle_list;

typedef struct built_handle {
    const handle *handle;
    ir_operand slot;
} built_handle;

typedef struct sequence_writer {
    ir_builder builder;
    library_roles *roles;
    unsigned width;
    const role *mutator;      /* or NULL */
    const handle *mutated;    /* its handle, until the loop has been written */
    VEC(built_handle) shared; /* the first of each type, on every path to here */
    handle_list building;     /* the constructors being written, outermost first */
    handle_list *needed;      /* collects the types that get built */
} sequence_writer;

static ir_operand build_handle(sequence_writer *writer, const handle *wanted);

static const handle *handle_of_parameter(sequence_writer *writer, const ir_function *function,
                                         uint32_t parameter)
{
    const handle *found =
        handle_of_type(writer->roles, type_handed_in(writer->roles->program, function, parameter));
    vec_each (unfinished, &writer->building)
        if (*unfinished == found)
            return NULL;
    return writer->building.count < NESTING_LIMIT ? found : NULL;
}

static ir_operand shared_slot(sequence_writer *writer, const handle *wanted)
{
    vec_each (built, &writer->shared)
        if (built->handle == wanted)
            return built->slot;
    ir_operand slot = build_handle(writer, wanted);
    vec_push(&writer->shared, (built_handle){wanted, slot});
    return slot;
}

/* A signed number right after a buffer is taken for its length, which no caller makes negative. */
static ir_operand emit_plausible_argument(ir_builder *b, const ir_function *callee,
                                          uint32_t parameter, bool follows_handle)
{
    ir_operand value = emit_any_argument(b, callee, parameter);
    const ir_member *own = &callee->type->members[parameter];
    if (parameter > 0 && !follows_handle && own[-1].type->kind == IR_TYPE_POINTER &&
        own->type->kind == IR_TYPE_INTEGER && own->type->is_signed) {
        emit_assume(b, ir_emit_binary(b, IR_SIGNED_LESS_EQUAL, ir_constant(value.width, 0), value));
    }
    return value;
}

/* `subject` is the slot for the role's own parameter. No handle is passed twice. */
static ir_operand emit_call(sequence_writer *writer, const role *call, const handle *subject_handle,
                            ir_operand subject)
{
    ir_builder *b = &writer->builder;
    const ir_function *callee = call->function;
    uint32_t count = callee->parameter_count;
    ir_operand *arguments = allocate_zeroed(count + 1, sizeof *arguments);
    const handle **handles = allocate_zeroed(count + 1, sizeof *handles);
    for (uint32_t i = 0; i < count; i++) {
        handles[i] = i == call->parameter ? subject_handle : handle_of_parameter(writer, callee, i);
        bool is_taken = handles[i] == subject_handle;
        for (uint32_t earlier = 0; earlier < i; earlier++)
            is_taken |= handles[earlier] == handles[i];
        if (i == call->parameter)
            arguments[i] = subject;
        else if (handles[i])
            arguments[i] =
                is_taken ? build_handle(writer, handles[i]) : shared_slot(writer, handles[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!handles[i])
            arguments[i] = emit_plausible_argument(b, callee, i, i > 0 && handles[i - 1]);
        else if (is_pointer_to(callee->type->members[i].type, handles[i]->type))
            arguments[i] = ir_emit_load(b, arguments[i], writer->width);
    }
    b->location = callee->location;
    emit_step(b, arena_format(&b->program->arena, SEQUENCE_STEP "%s", callee->name));
    ir_operand result = emit_call_from_outside(b, callee, arguments);
    free(handles);
    free(arguments);
    return result;
}

/* The caller goes on only with an object, and keeps a pointer to it. */
static void emit_keep(sequence_writer *writer, ir_operand slot)
{
    ir_builder *b = &writer->builder;
    ir_operand object = ir_emit_load(b, slot, writer->width);
    emit_assume(b, ir_emit_binary(b, IR_NOT_EQUAL, object, ir_constant(writer->width, 0)));
    emit_escape(b, object);
}

static void emit_constructor(sequence_writer *writer, const handle *wanted, const role *constructor,
                             ir_operand slot)
{
    ir_builder *b = &writer->builder;
    ir_operand before = ir_constant(writer->width, 0);
    if (constructor->kind == ROLE_INITIALISES) {
        ir_operand operands[] = {ir_constant(writer->width, wanted->type->size),
                                 ir_constant(writer->width, 16), ir_constant(32, 0)};
        before = ir_emit_primitive(b, IR_PRIMITIVE_ALLOCATE, operands, writer->width);
    }
    ir_emit_store(b, slot, before);
    ir_operand result = emit_call(writer, constructor, wanted, slot);
    if (constructor->kind == ROLE_RETURNS)
        ir_emit_store(b, slot, result);
    /* If it makes a plain buffer, reading a header ends the path. */
    if (wanted->type->kind != IR_TYPE_STRUCT)
        ir_emit_load(b, ir_emit_binary(b, IR_SUBTRACT, result, ir_constant(writer->width, 1)), 8);
}

/* What one alternative builds does not exist in the others. So the handles that the first one needs
 * are built before the choice, and those of the others are not shared. */
static void emit_any_constructor(sequence_writer *writer, const handle *wanted, ir_operand slot)
{
    ir_builder *b = &writer->builder;
    uint32_t limit = writer->mutator ? CONSTRUCTORS_BEFORE_MUTATOR : CONSTRUCTOR_LIMIT;
    uint32_t count = MIN(wanted->constructors.count, writer->building.count > 1 ? 1 : limit);
    const ir_function *first = wanted->constructors.items[0].function;
    for (uint32_t i = 0; i < first->parameter_count; i++) {
        const handle *needed = handle_of_parameter(writer, first, i);
        if (needed)
            shared_slot(writer, needed);
    }
    uint32_t shared_count = writer->shared.count, done = ir_add_block(b);
    for (uint32_t i = 0; i < count; i++) {
        const role *constructor = &wanted->constructors.items[i];
        uint32_t other = done;
        if (i + 1 < count)
            other = emit_maybe(b, arena_format(&b->program->arena, "the caller uses %s",
                                               constructor->function->name));
        emit_constructor(writer, wanted, constructor, slot);
        emit_jump_and_resume(b, done, other);
        writer->shared.count = shared_count;
    }
}

static void emit_mutations(sequence_writer *writer, const handle *subject, ir_operand slot)
{
    ir_builder *b = &writer->builder;
    uint32_t again = ir_add_block(b), may_repeat = ir_add_block(b), done = ir_add_block(b);
    uint32_t shared_count = writer->shared.count;
    ir_operand calls = ir_add_temporary(b, 32);
    ir_emit_move(b, calls, ir_constant(32, 0));
    emit_jump_and_resume(b, again, again);
    ir_operand result = emit_call(writer, writer->mutator, subject, slot);
    if (writer->mutator->kind == ROLE_REPLACES)
        ir_emit_store(b, slot, result);
    emit_keep(writer, slot);
    writer->shared.count = shared_count;
    ir_emit_move(b, calls, ir_emit_binary(b, IR_ADD, calls, ir_constant(32, 1)));
    ir_emit_branch(b, ir_emit_binary(b, IR_EQUAL, calls, ir_constant(32, MUTATION_LIMIT)), done,
                   may_repeat);
    b->block = may_repeat;
    ir_emit_branch(b, emit_choice(b, "the caller repeats the call"), again, done);
    b->block = done;
}

static void note_needed(sequence_writer *writer, const handle *wanted)
{
    vec_each (known, writer->needed)
        if (*known == wanted)
            return;
    vec_push(writer->needed, wanted);
}

static ir_operand build_handle(sequence_writer *writer, const handle *wanted)
{
    ir_builder *b = &writer->builder;
    unsigned size = writer->width / 8;
    ir_operand slot = ir_emit_allocate(b, ir_constant(writer->width, size), size);
    note_needed(writer, wanted);
    vec_push(&writer->building, wanted);
    emit_any_constructor(writer, wanted, slot);
    writer->building.count--;
    emit_keep(writer, slot);
    if (writer->mutated == wanted) {
        writer->mutated = NULL;
        emit_mutations(writer, wanted, slot);
    }
    return slot;
}

/* `writer` has its roles and its mutator set. */
static const ir_function *add_sequence(ir_program *program, const ir_function *entry,
                                       sequence_writer writer)
{
    ir_builder *b = &writer.builder;
    const ir_function *harness = begin_harness(b, program, "__memprove_sequence");
    writer.width = program->pointer_width;
    b->location = entry->location;
    emit_call(&writer, &(role){.function = entry, .parameter = IR_NONE}, NULL, (ir_operand){0});
    vec_each (built, &writer.shared)
        emit_escape(b, ir_emit_load(b, built->slot, writer.width));
    end_harness(b);
    vec_free(&writer.shared);
    vec_free(&writer.building);
    return harness;
}

static bool takes_a_handle(library_roles *roles, const ir_function *entry)
{
    for (uint32_t i = 0; i < entry->parameter_count; i++)
        if (handle_of_type(roles, type_handed_in(roles->program, entry, i)))
            return true;
    return false;
}

harness_list add_sequences(ir_program *program, const ir_function *entry, uint32_t limit)
{
    harness_list harnesses = {0};
    library_roles roles = {.program = program};
    handle_list needed = {0};
    sequence_writer writer = {.roles = &roles, .needed = &needed};
    if (limit > 0 && has_plain_signature(entry) && takes_a_handle(&roles, entry))
        vec_push(&harnesses, add_sequence(program, entry, writer));

    /* The cheapest mutator of each type, then the second cheapest, and so on. */
    uint32_t type_count = needed.count;
    for (uint32_t rank = 0; rank < limit; rank++)
        for (uint32_t i = 0; i < type_count && harnesses.count < limit; i++) {
            writer.mutated = needed.items[i];
            if (rank >= writer.mutated->mutators.count)
                continue;
            writer.mutator = &writer.mutated->mutators.items[rank];
            vec_push(&harnesses, add_sequence(program, entry, writer));
        }
    vec_free(&needed);
    library_roles_free(&roles);
    return harnesses;
}
