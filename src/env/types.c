/* Members are looked up in the debug types of the program at hand, so no layout is built in. */
#include "env/types.h"

const ir_type *parameter_target(const ir_function *function, uint32_t index)
{
    const ir_type *signature = function->type;
    return signature && index < signature->member_count ? signature->members[index].type->target
                                                        : NULL;
}

/* Looks for a member's name, or else for a type's. */
static const ir_member *search(const ir_type *record, const char *name, bool is_of_type,
                               uint64_t *offset, unsigned depth)
{
    for (uint32_t i = 0;
         is_record_type(record) && depth < DEEPEST_RECORD && i < record->member_count; i++) {
        const ir_member *member = &record->members[i], *found = NULL;
        const char *own_name = is_of_type ? member->type->name : member->name;
        if (own_name && strcmp(own_name, name) == 0)
            found = member;
        else if (is_of_type || !member->name)
            found = search(member->type, name, is_of_type, offset, depth + 1);
        if (found) {
            *offset += member->offset;
            return found;
        }
    }
    return NULL;
}

const ir_member *find_member(const ir_type *record, const char *name, uint64_t *offset)
{
    return search(record, name, false, offset, 0);
}

const ir_type *find_embedded(const ir_type *record, const char *name, uint64_t *offset)
{
    if (record && strcmp(record->name, name) == 0)
        return record;
    const ir_member *member = search(record, name, true, offset, 0);
    return member ? member->type : NULL;
}

bool holds_pointers(const ir_type *type)
{
    while (type && type->kind == IR_TYPE_ARRAY)
        type = type->target;
    bool holds = ir_is_pointer(type);
    for (uint32_t i = 0; type && is_record_type(type) && !holds && i < type->member_count; i++)
        holds = holds_pointers(type->members[i].type);
    return holds;
}

bool is_stream_type(const ir_type *type)
{
    return type &&
           (!strcmp(type->name, "struct _IO_FILE") || !strcmp(type->name, "struct __sFILE"));
}
