/* No macro can give clang CBMC's implications and quantifiers, so the text is rewritten first:
 *
 *     a ==> b                          a ? !!(b) : 1
 *     __CPROVER_forall { int i; ... }  __CPROVER_forall()
 *
 * The call has no model, so reaching a quantifier makes the verdict unknown. A pragma that turns
 * CBMC's pointer checks off marks an access that is wrong on purpose. Between two statements it
 * becomes a doubt, so that nothing after it is confirmed. */
#include "front/llvm/harness/syntax.h"

#include "base/vec.h"
#include "base/words.h"

#include <ctype.h>

/* The end of the comment, literal, word, line splice or single character that starts here. */
static const char *skip_token(const char *at)
{
    const char *end = at + 1;
    if (has_prefix(at, "/*")) {
        end = strstr(at + 2, "*/");
        return end ? end + 2 : at + strlen(at);
    }
    if (has_prefix(at, "//"))
        return at + strcspn(at, "\n");
    if (has_prefix(at, "\\\n"))
        return at + 2;
    if (*at == '"' || *at == '\'') {
        while (*end && *end != *at && *end != '\n')
            end += 1 + (*end == '\\' && end[1]);
        return end + (*end == *at);
    }
    while ((isalpha((unsigned char)*at) || *at == '_') &&
           (isalnum((unsigned char)*end) || *end == '_'))
        end++;
    return end;
}

/* Leaves out the braces that follow, but for their line ends, which a macro may need spliced. */
static const char *skip_quantified(const char *at, text *plain)
{
    int depth = 0;
    for (const char *end; *at; at = end) {
        end = skip_token(at);
        for (const char *inner = at; inner < end; inner++)
            if (*inner == '\n')
                text_add(plain, "\\\n");
        depth += (*at == '{') - (*at == '}');
        if (*at == '}' && depth <= 0)
            return end;
    }
    return at;
}

static bool is_quantifier(const char *at, const char *end)
{
    return (has_prefix(at, "__CPROVER_forall") || has_prefix(at, "__CPROVER_exists")) &&
           end == at + strlen("__CPROVER_forall") && end[strspn(end, " \t\r\n\\")] == '{';
}

static bool disables_pointer_checks(const char *at)
{
    return has_prefix(at, "#pragma CPROVER check disable \"pointer\"") ||
           has_prefix(at, "#pragma CPROVER check disable \"bounds\"");
}

static bool is_blank(const char *at)
{
    return isspace((unsigned char)*at) || has_prefix(at, "/*") || has_prefix(at, "//");
}

bool rewrite_cbmc_syntax(const char *source, text *plain)
{
    if (!strstr(source, "CPROVER"))
        return false;
    VEC(int) open_implications = {0}; /* the depth of brackets at each */
    int depth = 0;
    char last = 0; /* of the code outside directives */
    bool has_changed = false, is_clear = true, is_in_directive = false;
    for (const char *at = source, *end; *at; at = end) {
        end = skip_token(at);
        bool ends_operand = strchr(")]},;:?", *at) || (*at == '\n' && is_in_directive);
        for (; ends_operand && open_implications.count && vec_last(&open_implications) == depth;
             open_implications.count--) {
            is_clear &= *at != '?';
            text_add(plain, ") : 1");
        }
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
        is_in_directive = *at == '#' || (is_in_directive && *at != '\n');
        if (!is_in_directive && !is_blank(at))
            last = *at;
        if (depth > 0 && strchr(";{}", last) && disables_pointer_checks(at)) {
            text_add(plain, "memprove_doubt(\"the harness turns CBMC's pointer checks off\");");
            end = at + strcspn(at, "\n");
            has_changed = true;
            continue;
        }
        if (has_prefix(at, "==>")) {
            text_add(plain, " ? !!(");
            vec_push(&open_implications, depth);
            end = at + strlen("==>");
            has_changed = true;
            continue;
        }
        text_append(plain, at, (size_t)(end - at));
        if (is_quantifier(at, end)) {
            text_add(plain, "()");
            end = skip_quantified(end, plain);
            has_changed = true;
        }
    }
    vec_free(&open_implications);
    return has_changed && is_clear;
}
