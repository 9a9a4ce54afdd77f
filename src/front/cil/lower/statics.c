/* Static fields, and the initialisers of their classes. Unless the entry is Main, other code may
 * have run before it, so a field that such code can assign may hold any value. */
#include "front/cil/assembly/library.h"
#include "front/cil/lower/outside.h"
#include "front/cil/types/classes.h"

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
static bool may_have_changed(const cil_translation *t, const cil_field *field)
{
    const cil_assembly *assembly = field->owner->class->assembly;
    if (t->starts_at_main || assembly->is_model || !(field->flags & MEMBER_STATIC) ||
        field->flags & FIELD_LITERAL || facts_of(field)->data_address ||
        strncmp(field->name, "<>", 2) == 0 || strchr(field->owner->class->name, '<'))
        return false;
    if (field->flags & FIELD_INIT_ONLY)
        return false;
    bool is_written = facts_of(field)->is_reassigned || !cil_is_private_state(field);
    vec_each (input, &t->world.library->inputs)
        is_written |= string_map_get(&(*input)->reassigned_names, field->name) != 0;
    return is_written || string_map_get(&assembly->reassigned_names, field->name);
}

static bool has_changing_fields(const cil_translation *t, const cil_type *type)
{
    for (uint32_t i = 0; i < type->field_count; i++)
        if (may_have_changed(t, &type->fields[i]))
            return true;
    return false;
}

static void build_starter(cil_routine *r)
{
    cil_type *type = r->type;
    cil_method *initialiser = cil_method_named(r->world, type, ".cctor", (type_list){0});
    cil_write(r, type->started, 0, int8(1));
    if (initialiser && !cil_argument_count(initialiser)) {
        /* Its exceptions reach the program wrapped, so no handler there catches its faults. */
        ir_operand callee = cil_routine_address(cil_method_routine(r->t, initialiser));
        ir_operand exception = ir_emit_call(&r->b, callee, (ir_operand[]){int8(0)}, 1, 64);
        uint32_t after = cil_if(r, cil_differs(r, exception, 0));
        cil_refuse(r, "the initialiser of %s may throw an exception", type->name);
        r->b.block = after;
        if (!r->t->starts_at_main && !type->class->assembly->is_model)
            cil_note_assumption(r, "objects that static initialisers create are still as they "
                                   "left them, and so are structs in readonly static fields");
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
    if (!type->started.kind) {
        uint32_t index;
        const char *name = arena_format(r->t->arena, "%s has started", type->name);
        ir_add_global(r->t->program, name, 1, &index)->is_model = true;
        type->started = ir_global_address(r->t->program, index, 0);
    }
    uint32_t after = cil_if(r, cil_equals(r, cil_read(r, type->started, 0, 8), 0));
    cil_call(r, cil_routine_for(r->t, &starter, type, NULL, 0, type->name), (operand_list){0},
             NULL);
    cil_continue_in(r, after);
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
