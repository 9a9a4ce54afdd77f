/* A line for each struct and each public function, and below it one for each member or parameter:
 * first what is declared, and after a bar what the calls show. */
#include "ir/print_interface.h"

#include "ir/observed.h"

#include <ctype.h>
#include <inttypes.h>

static const char *name_of(const ir_member *member)
{
    return member->name ? member->name : "_";
}

static void print_member(const ir_member *member, text *out)
{
    text_format(out, "    %s <%s>", name_of(member), member->type->name);
    for (uint32_t i = 0; i < member->type->enumerator_count; i++)
        text_format(out, " %s=%" PRId64, member->type->enumerators[i].name,
                    member->type->enumerators[i].value);
    if (member->counted_by)
        text_format(out, " %s_by(%s)", member->is_counted_in_bytes ? "sized" : "counted",
                    member->counted_by);
}

static void print_promises(const ir_function *function, uint32_t index, text *out)
{
    const ir_promises *promises = &function->promises;
    ir_extent extent = promises->extents ? promises->extents[index] : (ir_extent){0};
    const char *prefix = extent.is_static ? "static " : "";
    if (extent.count)
        text_format(out, " [%s%" PRIu64 "]", prefix, extent.count);
    else if (extent.count_parameter - 1 < function->type->member_count)
        text_format(out, " [%s%s]", prefix,
                    name_of(&function->type->members[extent.count_parameter - 1]));
    uint64_t bit = index < 64 ? UINT64_C(1) << index : 0;
    text_add(out, promises->nonnull_parameters & bit ? " nonnull" : "");
    text_add(out, promises->restrict_parameters & bit ? " restrict" : "");
    text_add(out, promises->format_parameter == index + 1 ? " format" : "");
}

static void print_string(observed_string string, text *out)
{
    text_add(out, " \"");
    for (uint32_t i = 0; i < string.length; i++) {
        unsigned char byte = (unsigned char)string.bytes[i];
        text_format(out, isprint(byte) && !strchr("\"\\", byte) ? "%c" : "\\%03o", byte);
    }
    text_add(out, "\"");
}

static void print_observed(const ir_type *signature, const observed_argument *seen, text *out)
{
    static const char *const units[] = {"bytes", "elements", "length"};
    text_add(out, seen->is_always_constant ? " | only" : " |");
    for (uint32_t i = 0; i < seen->constant_count; i++)
        text_format(out, " %" PRId64, seen->constants[i]);
    for (uint32_t i = 0; i < seen->string_count; i++)
        print_string(seen->strings[i], out);
    text_add(out, seen->gets_null ? " NULL" : "");
    text_add(out, seen->gets_local ? " local" : "");
    if (seen->largest_array)
        text_format(out, " array(%" PRIu64 "..%" PRIu64 ")", seen->smallest_array,
                    seen->largest_array);
    if (seen->size_parameter)
        text_format(out, " %s(%s)", units[seen->size_unit],
                    name_of(&signature->members[seen->size_parameter - 1]));
    if (seen->first_call)
        text_format(out, " first(%s)", seen->first_call->name);
    for (uint32_t i = 0; i < seen->assigned_count; i++)
        text_format(out, " .%s", name_of(seen->assigned[i]));
}

static void print_function(const ir_function *function, text *out)
{
    const ir_observed *seen = function->observed;
    text_format(out, "public @%s%s%s", function->name, function->header ? " in " : "",
                function->header ? function->header : "");
    if (seen)
        text_format(out, " | calls(%u) from_clients(%u)%s", seen->call_count,
                    seen->client_call_count, seen->result_is_freed ? " released(free)" : "");
    if (seen && seen->releaser)
        text_format(out, " released(%s)", seen->releaser->name);
    text_add(out, "\n");
    for (uint32_t i = 0; function->type && i < function->type->member_count; i++) {
        print_member(&function->type->members[i], out);
        print_promises(function, i, out);
        if (seen)
            print_observed(function->type, &seen->arguments[i], out);
        text_add(out, "\n");
    }
}

void ir_print_interface(const ir_program *program, text *out)
{
    text_add(out, "\n");
    vec_each (item, &program->records) {
        const ir_type *record = *item;
        text_format(out, "%s <%s>\n", record->is_public ? "public" : "opaque", record->name);
        for (uint32_t i = 0; i < record->member_count; i++) {
            print_member(&record->members[i], out);
            text_add(out, "\n");
        }
    }
    vec_each (function, &program->functions)
        if ((*function)->is_public)
            print_function(*function, out);
    vec_each (sample, &program->samples) {
        text_add(out, "sample");
        print_string(*sample, out);
        text_add(out, "\n");
    }
}
