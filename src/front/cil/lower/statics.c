/* Static fields, and the initialisers of their classes. Unless the entry is Main, other code may
 * have run before it, so a field that such code can assign may hold any value. The same goes
 * for one whose object it changes, but an array of numbers keeps its length. */
#include "base/words.h"
#include "front/cil/assembly/library.h"
#include "front/cil/lower/outside.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/purity.h"
#include "front/cil/types/static_uses.h"

enum { MAX_STATIC_DATA = 1 << 20 };

static const cil_field_facts *facts_of(const cil_field *field)
{
    return &field->owner->class->assembly->fields[cil_token_row(field->token)];
}

static ir_operand storage_of(cil_routine *r, cil_field *field)
{
    cil_translation *t = r->t;
    if (!cil_require_size(r, field->type))
        return int64(0);
    if (field->address.kind)
        return field->address;
    uint32_t size = field->type->size, index;
    bytes data = {0};
    if (facts_of(field)->data_address) {
        data = cil_image_at(&field->owner->class->assembly->image, facts_of(field)->data_address);
        data = bytes_take(&data, size);
        if (data.failed || size > MAX_STATIC_DATA) {
            cil_refuse(r, "the data of the field %s are missing or too large", field->name);
            return int64(0);
        }
    }
    const char *name = arena_format(t->arena, "%s.%s", field->owner->name, field->name);
    ir_global *global = ir_add_global(t->program, name, size, &index);
    global->alignment = POINTER_SIZE;
    global->is_constant = data.left && field->flags & FIELD_INIT_ONLY;
    field->address = ir_global_address(t->program, index, 0);
    cil_initialise_from(t, field->address, data, size % 4 ? 1 : 4);
    /* The runtime sets String.Empty, and no initialiser does. */
    if (field->owner->element == ELEMENT_STRING && field->type == field->owner &&
        strcmp(field->name, "Empty") == 0) {
        ir_initialiser empty = {0, cil_string_literal(r, (bytes){0}).operand};
        global->initialisers = arena_copy(t->arena, &empty, sizeof empty);
        global->initialiser_count = 1;
    }
    t->growth++;
    return field->address;
}

/* The compiler's own fields only cache delegates and tables. */
static bool is_state(const cil_translation *t, const cil_field *field)
{
    return !t->starts_at_main && !field->owner->class->assembly->is_model &&
           field->flags & MEMBER_STATIC && !(field->flags & FIELD_LITERAL) &&
           !facts_of(field)->data_address && !has_prefix(field->name, "<>") &&
           !strchr(field->owner->class->name, '<');
}

static bool may_be_assigned(const cil_translation *t, const cil_field *field)
{
    const cil_assembly *assembly = field->owner->class->assembly;
    if (field->flags & FIELD_INIT_ONLY)
        return false;
    bool is_written = facts_of(field)->is_reassigned || !cil_is_private_state(field);
    vec_each (input, &t->world.library->inputs)
        is_written |= string_map_get(&(*input)->reassigned_names, field->name) != 0;
    return is_written || string_map_get(&assembly->reassigned_names, field->name);
}

static bool may_have_changed(cil_translation *t, const cil_field *field)
{
    return is_state(t, field) &&
           (may_be_assigned(t, field) || cil_uses_of_static(&t->world, field) & STATIC_IS_CHANGED);
}

static bool is_array_of_numbers(cil_world *world, const cil_type *type)
{
    return cil_is_array(type) && cil_is_inert(world, type->target) &&
           !type->target->has_references && !cil_is_reference(type->target);
}

static void forget_numbers(cil_routine *r, const cil_field *field)
{
    ir_operand array = cil_read(r, field->address, 0, 64);
    uint32_t after = ir_add_block(&r->b);
    cil_jump_if_null(r, cil_object(array, field->type, false), NULL_COMPARED, after);
    ir_operand operands[] = {cil_read(r, array, SEQUENCE_DATA, 64),
                             cil_binary(r, IR_MULTIPLY,
                                        cil_widen(r, cil_read(r, array, SEQUENCE_LENGTH, 32)),
                                        int64(field->type->target->size)),
                             int32(1), int32(0)};
    ir_emit_primitive(&r->b, IR_PRIMITIVE_FILL_APPROXIMATE, operands, 0);
    cil_continue_in(r, after);
}

static bool has_changing_fields(cil_translation *t, const cil_type *type)
{
    for (uint32_t i = 0; i < type->field_count; i++)
        if (may_have_changed(t, &type->fields[i]))
            return true;
    return false;
}

static ir_operand flag_of_start(cil_routine *r, cil_type *type)
{
    if (!type->started.kind) {
        uint32_t index;
        const char *name = arena_format(r->t->arena, "%s has started", type->name);
        ir_add_global(r->t->program, name, 1, &index)->is_model = true;
        type->started = ir_global_address(r->t->program, index, 0);
    }
    return type->started;
}

void cil_note_start(cil_routine *r, cil_type *type)
{
    cil_write(r, flag_of_start(r, type), 0, int8(1));
}

static void build_starter(cil_routine *r)
{
    cil_type *type = r->type;
    cil_method *initialiser = cil_method_named(r->world, type, ".cctor", (type_list){0});
    cil_note_start(r, type);
    if (initialiser && !cil_argument_count(initialiser)) {
        /* Its exceptions reach the program wrapped, so no handler there catches its faults. */
        ir_operand callee = cil_routine_address(cil_method_routine(r->t, initialiser));
        ir_operand exception = ir_emit_call(&r->b, callee, (ir_operand[]){int8(0)}, 1, 64);
        uint32_t after = cil_if(r, cil_differs(r, exception, 0));
        cil_refuse(r, "the initialiser of %s may throw an exception", type->name);
        r->b.block = after;
    }
    if (has_changing_fields(r->t, type)) {
        const char *name = arena_format(r->t->arena, "%s was used before", type->name);
        uint32_t first_use = cil_if(r, ir_emit_input(&r->b, name, 1, false)), again = r->b.block;
        r->b.block = first_use;
        cil_return_operand(r, (ir_operand){0});
        r->b.block = again;
    }
    r->parameters = arena_array(r->t->arena, ir_operand, type->field_count);
}

/* Only the fields that the program uses get a value. r->parameters marks those that have one. */
static void extend_starter(cil_routine *r)
{
    for (uint32_t i = 0; i < r->type->field_count; i++) {
        cil_field *field = &r->type->fields[i];
        if (!field->address.kind || r->parameters[i].kind || !may_have_changed(r->t, field))
            continue;
        r->parameters[i] = field->address;
        if (!may_be_assigned(r->t, field) && is_array_of_numbers(r->world, field->type))
            forget_numbers(r, field);
        else
            r->t->caller->fill_with_input(&r->b, field->address, cil_view(field->type), field->name,
                                          cil_is_private_state(field));
    }
}

static void finish_starter(cil_routine *r)
{
    cil_return_operand(r, (ir_operand){0});
}

void cil_start_class(cil_routine *r, cil_type *type)
{
    static const routine_kind starter = {build_starter, extend_starter, finish_starter};
    if (!type->class || cil_is_black_box(r->world, type))
        return;
    cil_lay_out(r->world, type);
    if (!cil_class_method(type->class, ".cctor") && !has_changing_fields(r->t, type))
        return;
    uint32_t after = cil_if(r, cil_equals(r, cil_read(r, flag_of_start(r, type), 0, 8), 0));
    cil_call(r, cil_routine_for(r->t, &starter, type, NULL, 0, type->name), (operand_list){0},
             NULL);
    cil_continue_in(r, after);
}

/* The client changes an instance only by calls on it, so no part of one may be within the reach of
 * code that changes a static field's object. */
void cil_watch_static(cil_routine *r, const cil_field *field, bool stores)
{
    if (r->is_stopped || !is_state(r->t, field) || cil_is_inert(r->world, field->type) ||
        (r->method->owner == field->owner && strcmp(r->method->name, ".cctor") == 0))
        return;
    unsigned uses = cil_uses_of_static(r->world, field);
    if (uses == STATIC_IS_SHARED && !may_be_assigned(r->t, field))
        ir_emit_note(&r->b, IR_PRIMITIVE_NOTE_CONDITION,
                     arena_format(r->t->arena,
                                  "the object in `%s.%s` is as its initialiser left it",
                                  field->owner->name, field->name));
    bool may_share =
        stores ? uses != 0
               : uses & STATIC_IS_CHANGED &&
                     (uses & STATIC_IS_SHARED || !is_array_of_numbers(r->world, field->type));
    if (!may_share || r->t->caller->only_looks_for_errors)
        return;
    uint32_t after = cil_if(r, cil_has_bits(r, r->guard, GUARD_SETUP));
    ir_emit_unsupported(&r->b,
                        arena_format(r->t->arena,
                                     "an instance may be changed through the static field %s.%s",
                                     field->owner->name, field->name));
    r->b.block = after;
}

ir_operand cil_static_address(cil_routine *r, cil_field *field)
{
    if (field->problem || !(field->flags & MEMBER_STATIC)) {
        cil_refuse(r, "%s",
                   field->problem ? field->problem : "an instance field is used as static");
        return int64(0);
    }
    bool is_initialiser =
        r->method && r->method->owner == field->owner && strcmp(r->method->name, ".cctor") == 0;
    if (!is_initialiser && !facts_of(field)->data_address)
        cil_start_class(r, field->owner);
    return storage_of(r, field);
}
