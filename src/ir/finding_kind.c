#include "ir/finding_kind.h"

#include <string.h>

const finding_kind_info finding_kinds[FINDING_KIND_COUNT] = {
    {"null-deref", CHECK_DEREF, 476, "A null pointer is dereferenced."},
    {"use-after-free", CHECK_DEREF, 416, "A heap block is used after it was freed."},
    {"use-after-scope", CHECK_DEREF, 825, "A local variable is used after its scope ended."},
    {"out-of-bounds", CHECK_DEREF, 119, "An access lies outside its object."},
    {"invalid-deref", CHECK_DEREF, 824, "A wild pointer is used, or a constant is written."},
    {"double-free", CHECK_FREE, 415, "A heap block is freed twice."},
    {"invalid-free", CHECK_FREE, 590, "What is freed is not the start of a heap block."},
    {"leak", CHECK_LEAK, 401, "The last pointer to a heap block is lost."},
    {"overlap", CHECK_OVERLAP, 475, "The source and the destination of a copy overlap."},
    {"assertion", CHECK_ASSERTION, 617, "An assertion fails."},
    {"not-freed", CHECK_CLEANUP, 772, "A heap block is still allocated when the program ends."},
    {"uninit", CHECK_UNINIT, 457, "An uninitialised value is used."},
    {"invalid-cast", CHECK_DEREF, 704, "An object is cast to a type that it does not have."},
};

finding_kind finding_kind_named(const char *name)
{
    finding_kind kind = 0;
    while (kind < FINDING_KIND_COUNT && strcmp(finding_kinds[kind].name, name) != 0)
        kind++;
    return kind;
}
