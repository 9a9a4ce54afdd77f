/* Creates objects. Doing so makes their class one that casts and virtual calls must know of. */
#include "front/cil/lower/runtime.h"

uint32_t cil_object_size(cil_routine *r, cil_type *type)
{
    if (cil_is_value_type(type))
        return cil_require_size(r, type) ? HEADER_SIZE + type->size : LEAST_OBJECT_SIZE;
    /* The least size leaves room for EXCEPTION_SITE, and keeps objects apart from bare nulls. */
    const char *problem = type->is_undefined ? NULL : cil_lay_out(r->world, type);
    if (problem)
        cil_refuse(r, "%s", problem);
    return type->object_size > HEADER_SIZE ? type->object_size : LEAST_OBJECT_SIZE;
}

ir_operand cil_new_object(cil_routine *r, cil_type *type, unsigned contents)
{
    uint32_t size = cil_object_size(r, type);
    cil_make_live(r->t, type);
    ir_operand object = cil_allocate(r, int64(size + (type->is_outside ? 8 : 0)), contents);
    if (contents != MEMPROVE_ZEROED)
        cil_write(r, object, HEADER_STATE, int32(0));
    cil_write(r, object, HEADER_TYPE, int32(type->id));
    return object;
}
