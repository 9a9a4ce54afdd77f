/* The two interpreters of field tables. The tables have no cycle, so the input does not decide the
 * depth of the recursion. */
#include "report/formats/record.h"

#include "report/encoding.h"

#include <inttypes.h>
#include <stdio.h>

#define MEMBER(type, record, offset) (*(type *)((char *)(record) + (offset)))

static uint64_t load_unsigned(const field *field, const void *record)
{
    if (field->size == 1)
        return MEMBER(uint8_t, record, field->offset);
    if (field->size == 4)
        return MEMBER(uint32_t, record, field->offset);
    return MEMBER(uint64_t, record, field->offset);
}

static bool store_unsigned(const field *field, void *record, uint64_t value)
{
    if (field->size == 1)
        MEMBER(uint8_t, record, field->offset) = (uint8_t)value;
    else if (field->size == 4)
        MEMBER(uint32_t, record, field->offset) = (uint32_t)value;
    else
        MEMBER(uint64_t, record, field->offset) = value;
    return load_unsigned(field, record) == value;
}

static bool is_empty(const field *field, const void *record)
{
    if (field->type == FIELD_ARRAY || field->type == FIELD_STRINGS)
        return MEMBER(uint32_t, record, field->partner) == 0;
    if (field->type == FIELD_POINTER || field->type == FIELD_NULLABLE_STRING)
        return MEMBER(void *, record, field->offset) == NULL;
    return load_unsigned(field, record) == 0;
}

static json_t *integer_to_json(uint64_t value, bool is_signed)
{
    if (is_signed || value <= INT64_MAX)
        return json_integer((json_int_t)value);
    return json_sprintf("%" PRIu64, value);
}

static json_t *array_to_json(const field *field, const void *record)
{
    json_t *array = json_array();
    const char *item = MEMBER(const char *, record, field->offset);
    for (uint32_t i = 0; i < MEMBER(uint32_t, record, field->partner); i++, item += field->size)
        json_array_append_new(array, field->type == FIELD_STRINGS
                                         ? json_text(MEMBER(const char *, item, 0))
                                         : record_to_json(field->fields, item));
    return array;
}

static json_t *field_to_json(const field *field, const void *record)
{
    const void *member = (const char *)record + field->offset;
    switch (field->type) {
    case FIELD_STRING:
        return json_text(MEMBER(const char *, member, 0) ? MEMBER(const char *, member, 0) : "");
    case FIELD_NULLABLE_STRING:
        return json_text(MEMBER(const char *, member, 0));
    case FIELD_BOOL:
    case FIELD_NEGATED:
        return json_boolean(MEMBER(bool, member, 0) == (field->type == FIELD_BOOL));
    case FIELD_UNSIGNED:
    case FIELD_OFFSET:
        return integer_to_json(load_unsigned(field, record), field->type == FIELD_OFFSET);
    case FIELD_INTEGER:
        return integer_to_json(load_unsigned(field, record), MEMBER(bool, record, field->partner));
    case FIELD_REAL:
        return json_real(MEMBER(double, member, 0));
    case FIELD_ENUM:
        return json_text(field->name_of((unsigned)load_unsigned(field, record)));
    case FIELD_STRUCT:
        return record_to_json(field->fields, member);
    case FIELD_POINTER:
        return record_to_json(field->fields, MEMBER(const void *, member, 0));
    default:
        return array_to_json(field, record);
    }
}

json_t *record_to_json(const field *fields, const void *record)
{
    json_t *object = json_object();
    for (const field *field = fields; field->type != FIELD_END; field++) {
        if (field->is_optional && is_empty(field, record))
            continue;
        if (field->key)
            json_object_set_new(object, field->key, field_to_json(field, record));
        else
            json_object_update_new(object, field_to_json(field, record));
    }
    return object;
}

static bool read_integer(const field *field, const json_t *value, void *record)
{
    if (json_is_integer(value))
        return store_unsigned(field, record, (uint64_t)json_integer_value(value));
    if (!json_is_string(value))
        return false;
    char *end;
    uint64_t number = strtoull(json_string_value(value), &end, 10);
    return number > INT64_MAX && !*end && store_unsigned(field, record, number);
}

static bool read_enum(const field *field, const json_t *value, void *record)
{
    for (unsigned i = 0; json_is_string(value) && field->name_of(i); i++)
        if (strcmp(field->name_of(i), json_string_value(value)) == 0)
            return store_unsigned(field, record, i);
    return false;
}

static bool read_string(const json_t *value, void *member, arena *arena)
{
    if (json_is_string(value))
        MEMBER(const char *, member, 0) = arena_string(arena, json_string_value(value));
    return json_is_string(value);
}

static const char *read_array(const field *field, const json_t *array, void *record, arena *arena)
{
    if (!json_is_array(array))
        return field->key;
    char *item = arena_allocate(arena, json_array_size(array) * field->size);
    MEMBER(void *, record, field->offset) = item;
    MEMBER(uint32_t, record, field->partner) = (uint32_t)json_array_size(array);
    const char *bad_key = NULL;
    for (size_t i = 0; !bad_key && i < json_array_size(array); i++, item += field->size) {
        const json_t *value = json_array_get(array, i);
        if (field->type == FIELD_ARRAY)
            bad_key = record_from_json(field->fields, value, item, arena);
        else if (!read_string(value, item, arena))
            bad_key = field->key;
    }
    return bad_key;
}

static const char *read_field(const field *field, const json_t *value, void *record, arena *arena)
{
    void *member = (char *)record + field->offset;
    switch (field->type) {
    case FIELD_STRING:
        return read_string(value, member, arena) ? NULL : field->key;
    case FIELD_NULLABLE_STRING:
        return json_is_null(value) || read_string(value, member, arena) ? NULL : field->key;
    case FIELD_BOOL:
    case FIELD_NEGATED:
        MEMBER(bool, member, 0) = json_is_true(value) == (field->type == FIELD_BOOL);
        return json_is_boolean(value) ? NULL : field->key;
    case FIELD_UNSIGNED:
    case FIELD_OFFSET:
    case FIELD_INTEGER:
        return read_integer(field, value, record) ? NULL : field->key;
    case FIELD_REAL:
        MEMBER(double, member, 0) = json_number_value(value);
        return json_is_number(value) ? NULL : field->key;
    case FIELD_ENUM:
        return read_enum(field, value, record) ? NULL : field->key;
    case FIELD_STRUCT:
        return record_from_json(field->fields, value, member, arena);
    case FIELD_POINTER:
        MEMBER(void *, member, 0) = arena_allocate(arena, field->size);
        return record_from_json(field->fields, value, MEMBER(void *, member, 0), arena);
    default:
        return read_array(field, value, record, arena);
    }
}

const char *record_from_json(const field *fields, const json_t *object, void *record, arena *arena)
{
    const char *bad_key = NULL;
    for (const field *field = fields; !bad_key && field->type != FIELD_END; field++) {
        const json_t *value = field->key ? json_object_get(object, field->key) : object;
        if (value || !(field->is_optional || field->is_recent))
            bad_key = read_field(field, value, record, arena);
    }
    return bad_key;
}
