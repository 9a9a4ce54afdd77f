/* A clause must fit its own type, and the siblings that it names must be what it takes them for.
 * The second also rules out circles, since a count names nobody. */
#include "env/library/contract/fit.h"

#include "env/types.h"

static const char *unless(bool fits, const char *need)
{
    return fits ? NULL : need;
}

static bool is_integer(const ir_type *type)
{
    return type && type->kind == IR_TYPE_INTEGER && type->size <= 8;
}

/* An enumeration's constants may be negative although its integer has no sign. */
static bool holds_range(const clause *c)
{
    unsigned bits = (unsigned)c->type->size * 8;
    bool is_either = c->type->enumerator_count;
    int64_t most =
        bits == 64 ? INT64_MAX : ((int64_t)1 << (bits - (c->type->is_signed && !is_either))) - 1;
    int64_t least = !c->type->is_signed && !is_either ? 0
                    : bits == 64                      ? INT64_MIN
                                                      : -((int64_t)1 << (bits - 1));
    return least <= c->low && c->high <= (strcmp(c->type->name, "_Bool") ? most : 1);
}

static bool is_bit_field(const contract *among, const clause *c)
{
    for (uint32_t i = 0; among->record && i < among->count; i++)
        if (among->clauses[i].name == c->name)
            return among->record->members[i].is_bit_field;
    return false;
}

static const char *why_number_misfits(const contract *among, const clause *c)
{
    if (c->kind == CLAUSE_STATE)
        return unless(among->record && c->type->kind <= IR_TYPE_FLOAT, "a number in a struct");
    if (is_bit_field(among, c))
        return "a whole member, not a bit-field";
    if ((c->kind == CLAUSE_NUMBER && !c->has_range) || c->kind == CLAUSE_INDEX)
        return unless(c->type->kind <= IR_TYPE_FLOAT, "a number");
    if (!is_integer(c->type))
        return "an integer";
    return unless(!c->has_range || holds_range(c), "a type that holds the whole range");
}

static const char *why_callback_misfits(const clause *c)
{
    const ir_type *signature = c->type->target;
    if (!signature || signature->kind != IR_TYPE_FUNCTION)
        return "a pointer to a function";
    bool takes_block = false, takes_size = false;
    for (uint32_t i = 0; i < signature->member_count; i++) {
        const ir_type *type = signature->members[i].type;
        takes_block |= ir_is_pointer(type) && !type->target;
        takes_size |= type && type->kind == IR_TYPE_INTEGER;
    }
    if (c->callback == CALLBACK_RELEASES)
        return unless(takes_block && !signature->target,
                      "a function that takes a `void *` and returns nothing");
    return unless(c->callback == CALLBACK_PLAIN || (takes_size && ir_is_pointer(signature->target)),
                  "a function that takes a size and returns a pointer");
}

static const char *why_pointer_misfits(const clause *c)
{
    const ir_type *target = c->type->target;
    switch (c->kind) {
    case CLAUSE_CALLBACK:
        return why_callback_misfits(c);
    case CLAUSE_STRING:
        return unless(!target || is_integer(target), "a pointer to characters");
    case CLAUSE_FORMAT:
        return unless(!target || is_integer(target) || strstr(target->name, "va_list"),
                      "a pointer to characters, or a `va_list`");
    case CLAUSE_STREAM:
        return unless(!target || is_stream_type(target), "a `FILE *`");
    case CLAUSE_RESULT:
        return unless(ir_is_pointer(target), "a pointer to a pointer");
    case CLAUSE_OPAQUE:
    case CLAUSE_UNKNOWN:
        return NULL;
    default:
        return unless(!target || target->kind != IR_TYPE_FUNCTION, "a pointer to data");
    }
}

static const char *why_object_misfits(const contract *among, const clause *c,
                                      const ir_type *declared)
{
    if (c->is_indirect)
        return "no 'pointer to', since the type tells that";
    if (!c->object)
        return "a struct, or a pointer that the function uses as one";
    if (among->record)
        return unless(c->verb == VERB_USES && ir_is_pointer(declared),
                      "a parameter; a pointer in a struct can be a plain 'object'");
    const ir_type *result = among->function->type->target;
    bool is_in_variable = ir_is_pointer(declared) && ir_is_pointer(declared->target);
    switch (c->verb) {
    case VERB_RETURNS:
    case VERB_UPDATES:
        return unless(is_in_variable, "a pointer to a pointer");
    case VERB_INITIALISES:
        return unless(ir_is_pointer(declared) && !is_in_variable && is_record_type(c->object) &&
                          c->object->size,
                      "a pointer to a complete struct");
    case VERB_REPLACES:
        return unless(ir_is_pointer(result) || result == c->object,
                      "a function that returns the new object");
    default:
        return NULL;
    }
}

const char *why_type_misfits(const contract *among, const clause *c, const ir_type *declared)
{
    if (c->may_be_null && !ir_is_pointer(declared))
        return "a pointer";
    if (c->kind == CLAUSE_OBJECT)
        return why_object_misfits(among, c, declared);
    if (c->is_indirect && (among->record || c->type == declared))
        return "a parameter that points to a number or a pointer";
    if (is_number_clause(c))
        return why_number_misfits(among, c);
    if (c->kind == CLAUSE_RECORD)
        return unless(c->type->kind > IR_TYPE_POINTER, "a struct by value");
    return ir_is_pointer(c->type) ? why_pointer_misfits(c) : "a pointer";
}

const char *why_result_misfits(const ir_type *result, result_meaning meaning)
{
    if (!result)
        return "a function that returns something";
    const ir_type *target = ir_is_pointer(result) ? result->target : NULL;
    if (meaning == RESULT_OBJECT || meaning == RESULT_OWNED)
        return unless(is_record_type(result) || is_record_type(target) ||
                          (is_integer(target) && target->size == 1),
                      "a struct, or a pointer to one");
    return unless(meaning == RESULT_OPAQUE || (success)meaning == SUCCESS_ALWAYS ||
                      is_integer(result) || ir_is_pointer(result),
                  "an integer or a pointer");
}

static bool is_factor(const contract *among, uint32_t index)
{
    const clause *c = index == IR_NONE ? NULL : &among->clauses[index];
    return !c || c->kind == CLAUSE_COUNT ||
           (c->kind == CLAUSE_STRING && c->extent.count == IR_NONE);
}

/* Whether its count is that of the elements that `pointer` points to. */
static bool is_counted_array(const contract *among, const clause *array, const clause *pointer)
{
    extent size = array->extent;
    return array->kind == CLAUSE_ARRAY && size.count != IR_NONE && size.times == IR_NONE &&
           !size.plus && size.scale == element_size(pointer) &&
           among->clauses[size.count].kind != CLAUSE_STRING;
}

static bool follows_object(const contract *among, const clause *c)
{
    for (const clause *earlier = among->clauses; earlier < c; earlier++)
        if (earlier->object)
            return true;
    return false;
}

const char *why_siblings_misfit(const contract *among, const clause *c, arena *arena)
{
    if (c->kind == CLAUSE_OBJECT)
        return unless((c->verb != VERB_ADOPTS && c->verb != VERB_IS_MEMBER) ||
                          follows_object(among, c),
                      "no parameter before it is an object that could hold it");
    if (c->extent.count == IR_NONE)
        return NULL;
    const clause *other = &among->clauses[c->extent.count];
    if (c->kind == CLAUSE_END || c->kind == CLAUSE_INSIDE)
        return is_counted_array(among, other, c)
                   ? NULL
                   : arena_format(arena,
                                  "'%s' must have elements of the same size, and be "
                                  "'NAME elements' or 'up to NAME'",
                                  other->name);
    if (c->kind != CLAUSE_ARRAY)
        return other->kind == CLAUSE_COUNT
                   ? NULL
                   : arena_format(arena, "'%s' must be a count", other->name);
    if (other->kind == CLAUSE_END)
        return &among->clauses[other->extent.count] == c
                   ? NULL
                   : arena_format(arena, "'%s' is the end of another array", other->name);
    return unless(is_factor(among, c->extent.count) && is_factor(among, c->extent.times),
                  "a size can name only a count, or a string that has no count of its own");
}
