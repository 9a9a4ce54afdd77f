/* Reads a model's declaration, and knows the allocators and strlen by name. */
#include "env/library/evidence/c_library.h"

#include "env/library/evidence/names.h"
#include "env/types.h"

bool is_releasing_model(const ir_function *model)
{
    return model->is_model && name_has(model->name, "free realloc reallocarray");
}

static bool is_size(const ir_type *type, unsigned pointer_size)
{
    return type && type->kind == IR_TYPE_INTEGER && !type->is_signed && type->size == pointer_size;
}

static bool is_buffer(const ir_type *type)
{
    return ir_is_pointer(type) && (!type->target || type->target->kind == IR_TYPE_INTEGER);
}

/* The sizes that follow the pointer, as one number: fread has two. */
static bool find_size(const ir_function *model, const tracked *arguments, uint32_t pointer,
                      unsigned pointer_size, tracked *size)
{
    uint32_t count = 0;
    for (uint32_t i = pointer + 1; i < model->parameter_count; i++) {
        bool is_line_size = i == 1 && name_has(model->name, "fgets");
        if (!is_size(model->type->members[i].type, pointer_size) && !is_line_size) {
            if (count)
                break;
            continue;
        }
        if (count++ && size->depends && arguments[i].depends)
            *size = (tracked){.depends = size->depends | arguments[i].depends,
                              .factors = size->same | arguments[i].same};
        else if (!size->depends)
            *size = arguments[i];
    }
    return count > 0;
}

static void track_buffer(tracker *t, const ir_function *model, const tracked *arguments,
                         uint32_t index, unsigned pointer_size)
{
    const ir_type *type = model->type->members[index].type;
    const tracked *pointer = &arguments[index];
    unsigned access = type->target_is_const ? FLOW_READ : FLOW_WRITTEN;
    uint64_t unit = type->target ? type->target->size : 1;
    bool is_text = type->target && unit == 1;
    tracked size = {0};
    bool is_sized = find_size(model, arguments, index, pointer_size, &size);
    note_access(t, pointer, unit, access | (is_sized || is_text ? FLOW_INDEXED : 0));
    if (is_sized)
        note_span(t, pointer, &size, (flow_tie){TIE_SIZE, unit});
    if (type->target_is_const || (index == 0 && name_has(model->name, "str*cat strtok strsep")))
        note_use(t, pointer->within,
                 is_text ? FLOW_SCANNED | FLOW_READ | (is_sized ? 0 : FLOW_TERMINATED)
                 : name_has(model->name, "*cmp *chr") ? FLOW_SCANNED
                                                      : FLOW_COPIED);
    if (name_has(model->name, "strlen strdup wcslen") && !pointer->offset)
        note_use(t, pointer->same, FLOW_MEASURED);
    const char *name = model->type->members[index].name;
    if (name && name_has(name, "format"))
        note_use(t, pointer->same, FLOW_IS_FORMAT);
}

tracked track_model_call(tracker *t, const ir_function *model, const tracked *arguments,
                         unsigned pointer_size)
{
    if (!model->type || model->type->member_count < model->parameter_count)
        return (tracked){0};
    bool allocates = name_has(model->name, "*alloc reallocarray *memalign");
    if (is_releasing_model(model))
        note_use(t, arguments->same, FLOW_FREED);
    for (uint32_t i = 0; i < model->parameter_count; i++) {
        const ir_type *type = model->type->members[i].type;
        if (allocates && is_size(type, pointer_size))
            note_use(t, arguments[i].depends, FLOW_SIZES_BLOCK);
        else if (is_buffer(type) && !allocates && !is_releasing_model(model))
            track_buffer(t, model, arguments, i, pointer_size);
        else if (ir_is_pointer(type) && !is_buffer(type))
            note_use(t, arguments[i].within, FLOW_READ | FLOW_CALLED);
    }
    /* A length stands for its string, so that a test against it shows. */
    bool finds_place = name_has(model->name, "*chr *str *pbrk *cpy *cat *move *set memmem strlen");
    return finds_place && model->parameter_count
               ? (tracked){.within = arguments->within, .depends = arguments->within}
               : (tracked){0};
}
