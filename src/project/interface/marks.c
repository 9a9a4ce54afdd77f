/* Every rule here goes by words that many projects share, such as API, internal and include. */
#include "project/interface/marks.h"

#include "ir/build.h"
#include "project/words.h"

enum { LONGEST_WORD = 80, OPENING_LINES = 40 };

typedef struct word {
    char text[LONGEST_WORD];
} word;

static word word_of(const token *token)
{
    word copy = {0};
    memcpy(copy.text, token->text, MIN(token->length, LONGEST_WORD - 1));
    return copy;
}

static bool spells(const token *token, const char *name)
{
    return name && strlen(name) == token->length && memcmp(name, token->text, token->length) == 0;
}

/* The name on that line. If a macro writes it, the line's first token. */
static const token *find_token(token_list tokens, uint32_t line, const char *name)
{
    uint32_t low = 0, high = tokens.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (tokens.items[middle].line < line)
            low = middle + 1;
        else
            high = middle;
    }
    for (const token *at = &tokens.items[low]; at->length && at->line == line; at++)
        if (spells(at, name))
            return at;
    return &tokens.items[low];
}

static bool ends_declaration(const token *token)
{
    return !token->length || token_is(token, "; { }");
}

static const token *start_of_declaration(const token *at)
{
    while (!ends_declaration(at - 1))
        at--;
    return at;
}

static export_mark mark_of_token(const token *token)
{
    word word = word_of(token);
    if (token_is(token, "\"default\" dllexport"))
        return MARK_EXPORTED;
    if (token_is(token, "\"hidden\" \"internal\""))
        return MARK_INTERNAL;
    if (matches_any(word.text, "*[a-z]*"))
        return MARK_NONE;
    if (matches_any(word.text, "*INTERNAL *PRIVATE *HIDDEN *_LOCAL *NO_EXPORT *NOEXPORT "
                               "*INTERNAL_API *PRIVATE_API *API_INTERNAL_*"))
        return MARK_INTERNAL;
    return matches_any(word.text, "*API *_API_* *EXPORT *EXPORTED *_EXPORT_* *EXTERN *PUBLIC "
                                  "*_PUBLIC_* *DECLSPEC *_DLL *_DECLARE")
               ? MARK_EXPORTED
               : MARK_NONE;
}

export_mark read_export_mark(token_list tokens, uint32_t line, const char *name)
{
    export_mark mark = MARK_NONE;
    for (const token *at = start_of_declaration(find_token(tokens, line, name));
         !ends_declaration(at); at++)
        if (spells(at, name) && token_is(at + 1, "(") && at[1].partner)
            at = at[1].partner; /* a parameter's type may look like a mark */
        else if (!spells(at, name) && !token_is(at + 1, "*"))
            mark = MAX(mark, mark_of_token(at));
    return mark;
}

bool may_promise_more(token_list tokens, uint32_t line, const char *name)
{
    for (const token *at = start_of_declaration(find_token(tokens, line, name));
         !ends_declaration(at); at++)
        if (token_is(at, "...") || (token_is(at, "[") && at->partner != at + 1) ||
            strcasestr(word_of(at).text, "nonnull"))
            return true;
    return false;
}

bool warns_users_off(source_file text)
{
    static const char *const phrases[] = {
        "internal header",        "private header",         "internal use only",
        "not part of the public", "not part of the api",    "not a public",
        "not installed",          "be used by application", "internal interface"};
    for (uint32_t i = 0; i < MIN(text.line_count, OPENING_LINES); i++) {
        if (has_suffix(text.lines[i], ");") || strstr(text.lines[i], "#include"))
            break;
        for (size_t j = 0; j < COUNT_OF(phrases); j++)
            if (strcasestr(text.lines[i], phrases[j]))
                return true;
    }
    return false;
}

bool is_called_private(const char *path)
{
    return matches_any(path,
                       "*/private/* */priv/* */internal/* */impl/* */detail/* */internal[-_]* "
                       "*[Pp]rivate.h *[-_./]priv.h *Priv.h *[Ii]nternal.h *[Ii]nternals.h "
                       "*[-_]impl.h *Impl.h *_p.h");
}

bool lies_in_public_folder(const char *path)
{
    return matches_any(path, "*/include/* */includes/* */inc/* */api/* */public/* *[Pp]ublic.h");
}

bool names_header(source_file text, const char *header)
{
    for (uint32_t i = 0; i < text.line_count; i++) {
        const char *at = text.lines[i] + strspn(text.lines[i], " \t");
        at = *at == '#' ? after_prefix(at + 1 + strspn(at + 1, " \t"), "include") : NULL;
        at = at ? strpbrk(at, "\"<") : NULL;
        if (!at)
            continue;
        at += 1 + strspn(at + 1, "./");
        size_t length = strcspn(at, "\">"), whole = strlen(header);
        if (length < whole && header[whole - length - 1] == '/' &&
            memcmp(header + whole - length, at, length) == 0)
            return true;
    }
    return false;
}

/* The record is the front end's own, and only its readers take it for constant. */
static ir_member *member_named(const ir_type *type, const token *name)
{
    for (uint32_t i = 0; i < type->member_count; i++)
        if (spells(name, type->members[i].name))
            return (ir_member *)&type->members[i];
    return NULL;
}

/* Whether `counted_by(name)` or `sized_by(name)` starts here, in any spelling of a macro. */
static bool is_count(const token *at, bool *is_in_bytes)
{
    if (!token_is(at + 1, "(") || !token_is_word(at + 2) || !token_is(at + 3, ")"))
        return false;
    word word = word_of(at);
    *is_in_bytes = strcasestr(word.text, "sized_by");
    return *is_in_bytes || strcasestr(word.text, "counted_by");
}

static void set_count(ir_member *counted, const ir_member *count, bool is_in_bytes)
{
    if (counted && count && counted != count && count->type->kind == IR_TYPE_INTEGER) {
        counted->counted_by = count->name;
        counted->is_counted_in_bytes = is_in_bytes;
    }
}

void read_member_counts(token_list tokens, ir_type *record)
{
    const token *open = find_token(tokens, record->location.line, NULL);
    while (open->length && !token_is(open, "{"))
        open++;
    ir_member *declared = NULL, *count = NULL;
    bool is_in_bytes = false, is_size = false;
    for (const token *at = open + 1; open->partner && at < open->partner; at++) {
        if (token_is(at, "{ [") && at->partner) {
            at = at->partner;
        } else if (is_count(at, &is_size)) {
            count = member_named(record, at += 2);
            is_in_bytes = is_size;
        } else if (token_is(at, ";")) {
            set_count(declared, count, is_in_bytes);
            declared = count = NULL;
        } else if (member_named(record, at)) {
            declared = member_named(record, at);
        }
    }
}

/* The function's own type names them as its definition does, and a prototype may differ. */
static ir_member *parameter_at(const ir_type *type, const token *open, const token *wanted)
{
    uint32_t index = 0;
    for (const token *at = open + 1; at < wanted; at++) {
        if (token_is(at, "( [") && at->partner && at->partner < wanted)
            at = at->partner;
        index += token_is(at, ",");
    }
    return index < type->member_count ? (ir_member *)&type->members[index] : NULL;
}

static const ir_member *parameter_named(const ir_type *type, const token *open, const token *name)
{
    for (const token *at = open + 1; at < open->partner; at++) {
        if (token_is(at, "( [") && at->partner)
            at = at->partner;
        else if (at->length == name->length && memcmp(at->text, name->text, at->length) == 0)
            return parameter_at(type, open, at);
    }
    return NULL;
}

static ir_member *parameter_numbered(const ir_type *type, const token *number)
{
    unsigned long index = strtoul(number->text, NULL, 10) - 1;
    return index < type->member_count ? (ir_member *)&type->members[index] : NULL;
}

/* GCC's `access(read_only, 1, 2)` says that the second parameter counts the first's elements. */
static void read_access(const token *at, const ir_type *type)
{
    if (token_is(at, "access __access__") && token_is(at + 1, "(") && at[1].partner == at + 7)
        set_count(parameter_numbered(type, at + 4), parameter_numbered(type, at + 6), false);
}

void read_parameter_counts(token_list tokens, uint32_t line, ir_function *function)
{
    const token *name = find_token(tokens, line, function->name);
    if (!function->type || !spells(name, function->name))
        return;
    const token *open = name + 1 + token_is(name + 1, ")");
    bool is_in_bytes = false;
    for (const token *at = start_of_declaration(name); !ends_declaration(at); at++) {
        read_access(at, function->type);
        if (open->partner && at > open && at < open->partner && is_count(at, &is_in_bytes))
            set_count(parameter_at(function->type, open, at),
                      parameter_named(function->type, open, at + 2), is_in_bytes);
    }
}

static bool is_parameter(const token *token, const ir_function *function)
{
    for (uint32_t i = 0; function->type && i < function->type->member_count; i++)
        if (spells(token, function->type->members[i].name))
            return true;
    return false;
}

/* That pointers are not NULL is a precondition anyway. */
static bool says_more_of_parameters(const token *open, const ir_function *function)
{
    bool names_one = false, says_more = false;
    for (const token *at = open + 1; at < open->partner; at++) {
        names_one |= is_parameter(at, function);
        says_more |= !is_parameter(at, function) && !token_is(at, "( ) ! = != & && NULL");
    }
    return names_one && says_more;
}

static bool is_check_statement(const token *name)
{
    const token *open = name + 1;
    return token_is(name - 1, "; { } ) else") && token_is(open, "(") && open->partner &&
           token_is(open->partner + 1, ";") &&
           matches_any(word_of(name).text, "*[aA]ssert* *ASSERT* *[cC]heck* *CHECK* *REQUIRE*") &&
           !matches_any(word_of(name).text, "*[sS]tatic* *STATIC*");
}

static bool has_code_on_lines(const ir_function *function, uint32_t first, uint32_t last)
{
    ir_each_instruction (at, function)
        if ((at->opcode == IR_BRANCH || at->opcode == IR_CALL) && at->location.line >= first &&
            at->location.line <= last)
            return true;
    return false;
}

static uint32_t line_of_first_store(const ir_function *function)
{
    uint32_t line = UINT32_MAX;
    ir_each_instruction (at, function)
        if (ir_stores_to_member(at) && at->location.line)
            line = MIN(line, at->location.line);
    return line;
}

const char *find_left_out_check(token_list tokens, const ir_function *function, arena *arena)
{
    const token *body = find_token(tokens, function->location.line, function->name);
    while (!ends_declaration(body))
        body++;
    uint32_t last_line = line_of_first_store(function);
    for (const token *at = body; at < body->partner && at->line <= last_line; at++)
        if (is_check_statement(at) && says_more_of_parameters(at + 1, function) &&
            !has_code_on_lines(function, at->line, at[1].partner->line))
            return arena_string(arena, word_of(at).text);
    return NULL;
}
