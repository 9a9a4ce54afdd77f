/* Escapes are octal with three digits, which no following character can lengthen. A backquote is
 * escaped too, since sentences mark code with it, and so is a question mark that would make a
 * trigraph. */
#include "explain/literal.h"

#include <inttypes.h>

enum { SHOWN_BYTES = 48 };

void text_add_literal(text *out, const void *bytes, uint64_t count)
{
    static const char special[] = "\n\t\r\"\\", letters[] = "ntr\"\\";
    text_add(out, "\"");
    for (const unsigned char *at = bytes; count; at++, count--) {
        const char *found = *at ? strchr(special, *at) : NULL;
        if (found)
            text_format(out, "\\%c", letters[found - special]);
        else if (*at == '?' && at > (const unsigned char *)bytes && at[-1] == '?')
            text_add(out, "\\?");
        else
            text_format(out, *at < ' ' || *at > '~' || *at == '`' ? "\\%03o" : "%c", *at);
    }
    text_add(out, "\"");
}

const char *short_literal(const void *bytes, uint64_t count, arena *arena)
{
    text out = {0};
    text_add_literal(&out, bytes, MIN(count, SHOWN_BYTES));
    if (count > SHOWN_BYTES)
        text_format(&out, "... (%" PRIu64 " bytes)", count);
    return text_finish(&out, arena);
}
