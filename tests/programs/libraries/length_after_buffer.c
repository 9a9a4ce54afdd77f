/* In a call sequence, a length is not negative, but it may be too large. */
#include "../support/common.h"

struct field {
    char *bytes;
};

struct field *field_new(void)
{
    struct field *field = allocate(sizeof *field);
    field->bytes = allocate(16);
    return field;
}

void field_set(struct field *field, const char *text, int length)
{
    if (length <= UNLESS_BUG(16, 17))
        memcpy(field->bytes, text, length); /* expect(BUG): out-of-bounds */
}
