/* The function that calls an entry: it picks type arguments, builds the arguments, and reports the
 * faults that come out.
 *
 * An object with private fields comes in two ways. With arbitrary fields it covers every state, for
 * the proof, but confirms nothing. Fresh from a public constructor it is real, for the findings. */
#include "front/cil/runtime.h"

enum { MAX_CONSTRUCTORS = 3, MAX_CONSTRUCTOR_DEPTH = 3 };

/* Returns the first constraint of this row of GenericParam that the type does not meet, or NULL. */
static cil_type *unmet_constraint(cil_world *world, const cil_scope *scope, uint32_t parameter,
                                  cil_type *type)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    cil_each_row (row, metadata, TABLE_CONSTRAINT) {
        if (cil_cell(metadata, row, CONSTRAINT_PARAM) != parameter)
            continue;
        cil_type *bound = cil_resolve_type(world, scope, cil_cell(metadata, row, CONSTRAINT_TYPE));
        if (cil_is_instance(world, type, bound) != RELATION_YES)
            return bound;
    }
    return NULL;
}

static void choose_type_argument(cil_world *world, const cil_scope *scope, uint32_t parameter,
                                 cil_type **slot)
{
    static const cil_element choices[] = {ELEMENT_OBJECT, ELEMENT_I4, ELEMENT_STRING};
    uint32_t flags = cil_cell(&scope->assembly->image.metadata, parameter, GENERIC_PARAM_FLAGS);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        *slot = cil_primitive(world, choices[i]);
        if (!(flags & (cil_is_reference(*slot) ? GENERIC_STRUCT : GENERIC_CLASS)) &&
            !unmet_constraint(world, scope, parameter, *slot))
            return;
    }
    *slot = cil_primitive(world, flags & GENERIC_STRUCT ? ELEMENT_I4 : ELEMENT_OBJECT);
    if (!(flags & GENERIC_STRUCT))
        *slot = unmet_constraint(world, scope, parameter, *slot);
}

static void choose_type_arguments(cil_world *world, cil_scope *scope, uint32_t owner,
                                  type_list *list)
{
    const cil_metadata *metadata = &scope->assembly->image.metadata;
    token_list rows = {0};
    cil_each_row (row, metadata, TABLE_GENERIC_PARAM)
        if (cil_cell(metadata, row, GENERIC_PARAM_OWNER) == owner)
            vec_push(&rows, row);
    *list = (type_list){arena_array(world->arena, cil_type *, rows.count), rows.count};
    for (uint32_t i = 0; i < rows.count; i++)
        list->items[i] = cil_primitive(world, ELEMENT_OBJECT);
    for (uint32_t i = 0; i < rows.count; i++)
        choose_type_argument(world, scope, rows.items[i], &list->items[i]);
    vec_free(&rows);
}

static cil_method *entry_method(cil_world *world, const cil_entry *entry)
{
    cil_scope scope = {.assembly = entry->owner->assembly};
    choose_type_arguments(world, &scope, entry->owner->token, &scope.type_arguments);
    choose_type_arguments(world, &scope, entry->method, &scope.method_arguments);
    cil_type *owner = cil_class_type(world, entry->owner, scope.type_arguments);
    if (!owner->class)
        owner = cil_class_type(world, entry->owner, (type_list){0});
    return cil_method_of(world, owner, scope.assembly, entry->method, scope.method_arguments);
}

static void note_type_arguments(cil_routine *r, type_list arguments, const char *whose)
{
    text sentence = {0};
    for (uint32_t i = 0; i < arguments.count; i++)
        text_format(&sentence, "%s%s", i ? ", " : "", arguments.items[i]->name);
    if (arguments.count)
        cil_note_assumption(r, arena_format(r->t->arena, "the type arguments of %s are <%s>", whose,
                                            text_string(&sentence)));
    vec_free(&sentence);
}

/* Without loops or calls, a constructor cannot spoil the proof that it is no part of. */
static bool is_simple(cil_world *world, const cil_method *constructor, unsigned depth)
{
    const cil_assembly *assembly = constructor->scope.assembly;
    cil_body body;
    if (!constructor->token || strcmp(constructor->name, ".ctor") != 0 ||
        !cil_has_body(&assembly->image, constructor->token))
        return false;
    if (assembly->is_model)
        return true;
    if (depth > MAX_CONSTRUCTOR_DEPTH)
        return false;
    cil_read_body(&assembly->image, constructor->token, &body, world->arena);
    for (uint32_t offset = 0; offset < body.code.left;) {
        cil_instruction at = cil_decode(body.code, offset);
        bool calls = at.operation >= OP_CALL && at.operation <= OP_LDVIRTFTN;
        cil_method *callee =
            calls ? cil_resolve_method(world, &constructor->scope, (uint32_t)at.operand) : NULL;
        if ((at.has_target && at.operand <= offset) || at.operation == OP_UNSUPPORTED ||
            (callee && !cil_derives_from(world, callee->owner, "System.Exception") &&
             !is_simple(world, callee, depth + 1)))
            return false;
        offset = at.next;
    }
    return true;
}

static bool has_private_state(cil_world *world, cil_type *type)
{
    if (!type->class || type->class->assembly->is_model || cil_has_flag(type, TYPE_ABSTRACT) ||
        cil_lay_out(world, type) || type->element == ELEMENT_STRING ||
        (cil_is_value_type(type) && type->storage != ELEMENT_STRUCT))
        return false;
    cil_find_supertypes(world, type);
    for (; type; type = type->base)
        for (uint32_t i = 0; i < type->field_count; i++)
            if (!(type->fields[i].flags & MEMBER_STATIC) && cil_is_private_state(&type->fields[i]))
                return true;
    return false;
}

static cil_value blank_receiver(cil_routine *r, cil_type *type)
{
    if (cil_is_value_type(type))
        return cil_byref(r, cil_new_slot(r, type, "this"), type);
    if (cil_has_flag(type, TYPE_ABSTRACT))
        type = cil_outside_type(r->world, type);
    return cil_object(cil_new_object(r, type, MEMPROVE_ZEROED), type, true);
}

static ir_operand construct(cil_routine *r, cil_method *constructor)
{
    uint32_t count = cil_argument_count(constructor), escape = r->escape;
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    arguments[0] = blank_receiver(r, constructor->owner);
    for (uint32_t i = 1; i < count; i++)
        arguments[i] = cil_input_value(r, cil_argument_type(r->world, constructor, i),
                                       cil_argument_name(r, constructor, i), false);
    r->guard = int8(GUARD_SETUP);
    r->escape = r->ending;
    cil_call_method(r, constructor, arguments);
    r->guard = int8(0);
    r->escape = escape;
    return arguments[0].operand;
}

/* Each constructor puts its object, or the address of its struct, in `result`, and goes to `after`.
 */
static void offer_constructed(cil_routine *r, cil_type *type, const char *name, ir_operand result,
                              uint32_t after)
{
    if (!has_private_state(r->world, type))
        return;
    const cil_class *class = type->class;
    unsigned count = 0;
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        if (strcmp(cil_string_cell(cil_metadata_of(class), token, METHOD_NAME), ".ctor") != 0)
            continue;
        cil_method *method = cil_method_of(r->world, type, class->assembly, token, (type_list){0});
        if ((method->flags & MEMBER_ACCESS) != MEMBER_PUBLIC || !method->signature.has_this ||
            !is_simple(r->world, method, 0) || count++ >= MAX_CONSTRUCTORS)
            continue;
        const char *question =
            arena_format(r->t->arena, "%s is new from constructor %u", name, count);
        uint32_t next = cil_if(r, cil_input(r, question, 1, false));
        ir_emit_move(&r->b, result, construct(r, method));
        ir_emit_jump(&r->b, after);
        r->b.block = next;
    }
}

static void offer(cil_routine *r, const char *question, ir_operand result, ir_operand value,
                  uint32_t after)
{
    uint32_t next = cil_if(r, cil_input(r, question, 1, false));
    ir_emit_move(&r->b, result, value);
    ir_emit_jump(&r->b, after);
    r->b.block = next;
}

static void offer_aliases(cil_routine *r, const cil_value *arguments, uint32_t index,
                          ir_operand result, uint32_t after)
{
    cil_type *type = cil_argument_type(r->world, r->method, index);
    for (uint32_t i = 0; i < index; i++) {
        cil_type *earlier = cil_argument_type(r->world, r->method, i);
        const char *question =
            arena_format(r->t->arena, "%s is %s", cil_argument_name(r, r->method, index),
                         cil_argument_name(r, r->method, i));
        if (earlier == type) {
            offer(r, question, result, arguments[i].operand, after);
        } else if (cil_is_reference(type) && cil_is_reference(earlier) &&
                   (cil_is_instance(r->world, earlier, type) == RELATION_YES ||
                    cil_is_instance(r->world, type, earlier) == RELATION_YES)) {
            uint32_t next = cil_if(r, cil_input(r, question, 1, false));
            ir_operand object = cil_cast(r, arguments[i], type, false).operand;
            cil_assume(r, cil_differs(r, object, 0));
            ir_emit_move(&r->b, result, object);
            ir_emit_jump(&r->b, after);
            r->b.block = next;
        }
    }
}

static cil_value build_argument(cil_routine *r, const cil_value *arguments, uint32_t index)
{
    const cil_method *method = r->method;
    cil_type *type = cil_argument_type(r->world, method, index);
    const char *name = cil_argument_name(r, method, index);
    bool is_this = !index && method->signature.has_this;
    if (is_this && strcmp(method->name, ".ctor") == 0)
        return blank_receiver(r, method->owner);
    if (!cil_is_reference(type) && type->element != ELEMENT_BYREF &&
        type->element != ELEMENT_POINTER)
        return cil_input_value(r, type, name, false);

    ir_operand result = ir_add_temporary(&r->b, 64);
    uint32_t after = ir_add_block(&r->b);
    if (r->t->options.null_arguments && !is_this && type->element != ELEMENT_BYREF &&
        !r->t->starts_at_main)
        offer(r, arena_format(r->t->arena, "%s is null", name), result, int64(0), after);
    if (r->t->options.aliased_arguments)
        offer_aliases(r, arguments, index, result, after);
    if (cil_is_reference(type) || (is_this && type->target))
        offer_constructed(r, cil_is_reference(type) ? type : type->target, name, result, after);
    cil_value value = (is_this || r->t->starts_at_main) && cil_is_reference(type)
                          ? cil_object(cil_input_object(r, type), type, true)
                          : cil_input_value(r, type, name, false);
    ir_emit_move(&r->b, result, value.operand);
    cil_continue_in(r, after);
    value.operand = result;
    return value;
}

/* The caller keeps its arguments and the result, and so the native memory that they hold. Where
 * there is none, letting go of them spares the proof whatever the code has walked past. */
static void keep(cil_routine *r, cil_value value, cil_type *type)
{
    if (!cil_part_count(r, type))
        return;
    uint32_t after = cil_optional(r, &r->t->allocates_native);
    const ir_operand *parts = cil_to_parts(r, value, type);
    for (uint32_t i = 0; i < cil_part_count(r, type); i++)
        if (parts[i].width == 64)
            ir_emit_primitive(&r->b, IR_PRIMITIVE_ESCAPE, &parts[i], 0);
    cil_continue_in(r, after);
}

/* An iterator only creates an object of the compiler's, which has the code that the user wrote. */
static bool is_iterator(cil_world *world, const cil_method *method)
{
    cil_body body;
    cil_read_body(&method->scope.assembly->image, method->token, &body, world->arena);
    for (uint32_t offset = 0; offset < body.code.left;) {
        cil_instruction at = cil_decode(body.code, offset);
        offset = at.next;
        if (at.operation != OP_NEWOBJ)
            continue;
        cil_type *type = cil_resolve_method(world, &method->scope, (uint32_t)at.operand)->owner;
        cil_type *enumerator = cil_named_type(world, "System.Collections.IEnumerator");
        return type->class && strchr(type->class->name, '<') &&
               cil_is_instance(world, type, enumerator) == RELATION_YES;
    }
    return false;
}

/* r->escape takes the entry's exceptions, and r->ending those of constructors. */
static void build_harness(cil_routine *r)
{
    cil_method *method = r->method;
    r->escape = ir_add_block(&r->b);
    r->b.block = r->ending = ir_add_block(&r->b);
    cil_drop_path(r);
    r->b.block = 0;

    note_type_arguments(r, method->owner->arguments, method->owner->class->name);
    note_type_arguments(r, method->scope.method_arguments, method->full_name);
    uint32_t count = cil_argument_count(method);
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    for (uint32_t i = 0; i < count; i++) {
        arguments[i] = build_argument(r, arguments, i);
        keep(r, arguments[i], cil_argument_type(r->world, method, i));
    }
    /* The entry is its own body, even where its callers get a model. */
    cil_routine *callee =
        cil_routine_for(r->t, &cil_lowered_method, NULL, method, 0, r->b.function->name);
    cil_type *result = method->signature.result;
    cil_value value = cil_call(r, callee, cil_flatten(r, method, arguments), result);
    keep(r, value, result);
    if (is_iterator(r->world, method))
        cil_call_model(r, "Iterate", NULL, &value);
    ir_emit_return(&r->b, NULL, 0);
}

static void finish_harness(cil_routine *r)
{
    r->b.block = r->escape;
    cil_report_escaped(r, cil_exception_register(r));
    ir_emit_return(&r->b, NULL, 0);
}

static void begin(cil_translation *t, const cil_library *library, ir_program *program)
{
    program->is_closed = true;
    program->why_approximate = "it depends on a private field, on code without a model or on a "
                               "float; an entry that builds the objects itself may help";
    program->pointer_width = 8 * POINTER_SIZE;
    *t = (cil_translation){.world = {.library = library, .arena = &program->arena},
                           .program = program,
                           .arena = &program->arena};
}

const ir_function *cil_lower_entry(cil_library *library, uint32_t entry, const cil_options *options,
                                   ir_program *program)
{
    static const routine_kind harness = {.build = build_harness, .finish = finish_harness};
    const cil_entry *chosen = &library->entries.items[entry];
    cil_translation t;
    begin(&t, library, program);
    t.options = *options;
    t.starts_at_main = chosen->method == chosen->owner->assembly->image.entry_point;
    const cil_routine *r = cil_routine_for(&t, &harness, NULL, entry_method(&t.world, chosen), 0,
                                           cil_entry_name(library, entry));
    const ir_function *function = r->b.function;
    cil_complete(&t);
    cil_translation_free(&t);
    ir_finish(program);
    return function;
}

bool cil_survey_entry(cil_library *library, uint32_t entry, text *refusal)
{
    ir_program program = {0};
    cil_translation t;
    begin(&t, library, &program);
    cil_method *method = entry_method(&t.world, &library->entries.items[entry]);
    cil_routine *r = cil_routine_for(&t, &cil_lowered_method, NULL, method, 0, method->full_name);
    cil_build_routine(r);
    bool is_lowered = !r->refusal;
    if (r->refusal)
        text_add(refusal, r->refusal);
    cil_translation_free(&t);
    ir_free(&program);
    return is_lowered;
}
