/* A routine that the caller writes has a kind whose steps pass its task on to the writer's. */
#include "front/cil/lower/outside.h"

#include "front/cil/lower/gaps.h"

typedef struct written_kind {
    routine_kind steps;
    const managed_writer *writer;
} written_kind;

managed_value cil_view_value(cil_routine *r, cil_value value)
{
    if (value.kind == VALUE_STRUCT)
        return (managed_value){cil_view(value.type), value.parts, cil_part_count(r, value.type),
                               false};
    return (managed_value){cil_view(value.type),
                           arena_copy(r->t->arena, &value.operand, sizeof value.operand),
                           value.type != NULL, value.is_never_null};
}

cil_value cil_value_of(managed_value view)
{
    cil_type *type = cil_type_of(view.type);
    if (!view.part_count)
        return cil_integer(int64(0));
    value_kind kind = cil_is_reference(type) ? VALUE_OBJECT : cil_kind_of(type);
    return (cil_value){kind, type, view.parts[0], view.parts, .is_never_null = view.is_never_null};
}

cil_value cil_input_value(cil_routine *r, cil_type *type, const char *name, bool is_vague)
{
    return cil_value_of(r->t->caller->input_value(&r->b, cil_view(type), name, is_vague));
}

static const managed_writer *writer_of(const cil_routine *r)
{
    return ((const written_kind *)r->kind)->writer;
}

static const managed_value *add_parameters(cil_routine *r)
{
    cil_add_parameters(r, r->method);
    uint32_t count = cil_argument_count(r->method), part = 0;
    managed_value *arguments = arena_array(r->t->arena, managed_value, count);
    for (uint32_t i = 0; i < count; i++) {
        cil_type *type = cil_argument_type(r->world, r->method, i);
        arguments[i] = (managed_value){cil_view(type), .part_count = cil_part_count(r, type)};
        arguments[i].parts = arguments[i].part_count ? &r->parameters[part] : NULL;
        part += arguments[i].part_count;
    }
    return arguments;
}

static void watch_gifts(cil_routine *r)
{
    uint32_t count = cil_argument_count(r->method);
    cil_value *arguments = arena_array(r->t->arena, cil_value, count);
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = cil_value_of(r->task->arguments[i]);
    cil_watch_gifts(r, arguments);
}

static void build_written(cil_routine *r)
{
    r->task = arena_new(r->t->arena, managed_task);
    *r->task = (managed_task){&r->b, cil_view(r->type), .variant = r->variant};
    if (writer_of(r) == r->t->caller->foreign_method)
        r->task->arguments = add_parameters(r);
    if (r->method)
        r->task->method = cil_view_method(r->method);
    if (r->task->arguments && r->variant == MANAGED_MISSING_METHOD)
        watch_gifts(r);
    writer_of(r)->build(r->task);
}

static void extend_written(cil_routine *r)
{
    if (writer_of(r)->extend)
        writer_of(r)->extend(r->task);
}

static void finish_written(cil_routine *r)
{
    if (writer_of(r)->finish)
        writer_of(r)->finish(r->task);
}

const routine_kind *cil_written_kind(cil_translation *t, const managed_writer *writer)
{
    written_kind *kind = map_get_pointer(&t->kinds_by_writer, (uintptr_t)writer);
    if (!kind) {
        kind = arena_new(t->arena, written_kind);
        *kind = (written_kind){{build_written, extend_written, finish_written}, writer};
        map_put_pointer(&t->kinds_by_writer, (uintptr_t)writer, kind);
    }
    return &kind->steps;
}

cil_routine *cil_foreign_routine(cil_translation *t, cil_method *method, bool is_callback)
{
    return cil_routine_for(t, cil_written_kind(t, t->caller->foreign_method), NULL, method,
                           is_callback ? MANAGED_CALLBACK : MANAGED_MISSING_METHOD,
                           method->full_name);
}
