/* Each word is in one table here, from which it is both printed and read. */
#include "env/library/contract/words.h"

#include "base/text.h"

#include <inttypes.h>

static const char *const plain_words[] = {
    [CLAUSE_NUMBER] = "any number", [CLAUSE_COUNT] = "count",   [CLAUSE_INDEX] = "valid index",
    [CLAUSE_STATE] = "state",       [CLAUSE_STRING] = "string", [CLAUSE_ONE] = "one",
    [CLAUSE_NEEDED] = "as needed",  [CLAUSE_RESULT] = "result", [CLAUSE_OPAQUE] = "opaque",
    [CLAUSE_STREAM] = "stream",     [CLAUSE_FORMAT] = "format", [CLAUSE_RECORD] = "struct",
    [CLAUSE_UNKNOWN] = "unknown",
};

static const char *const verb_words[] = {
    [VERB_USES] = "object",
    [VERB_INITIALISES] = "object to initialise",
    [VERB_RETURNS] = "object to return",
    [VERB_UPDATES] = "object to update",
    [VERB_REPLACES] = "object to replace",
    [VERB_ENDS] = "object to end",
    [VERB_MAY_END] = "object that may end",
    [VERB_SHARES] = "object to share",
    [VERB_ADOPTS] = "object to adopt",
    [VERB_IS_MEMBER] = "member",
};

static const char *const callback_words[] = {
    [CALLBACK_PLAIN] = "callback",          [CALLBACK_ALLOCATES] = "malloc",
    [CALLBACK_ALLOCATES_ZEROED] = "calloc", [CALLBACK_REALLOCATES] = "realloc",
    [CALLBACK_RELEASES] = "free",
};

static const char *const result_words[] = {
    [SUCCESS_ALWAYS] = "success always",
    [SUCCESS_ZERO] = "success if 0",
    [SUCCESS_NONZERO] = "success if not 0",
    [SUCCESS_NOT_NEGATIVE] = "success if not negative",
    [RESULT_OBJECT] = "object",
    [RESULT_OWNED] = "object to own",
    [RESULT_OPAQUE] = "opaque",
};

static const char *const evidence_words[] = {
    [EVIDENCE_CONFIGURATION] = "the configuration",
    [EVIDENCE_DECLARATION] = "the declaration",
    [EVIDENCE_CALLS] = "the project's calls",
    [EVIDENCE_NAMES_AND_USE] = "names and use",
    [EVIDENCE_USE] = "use",
    [EVIDENCE_TYPE] = "the type",
};

const char *evidence_in_words(evidence evidence)
{
    return evidence_words[evidence];
}

const char *result_word(result_meaning meaning)
{
    return result_words[meaning];
}

const char *result_in_words(const contract *call)
{
    if (call->result)
        return result_words[call->gives_result ? RESULT_OWNED : RESULT_OBJECT];
    bool has_status = call->function && call->function->type && call->function->type->target;
    for (const clause *c = call->clauses; has_status && c < call->clauses + call->count; c++)
        if (c->object &&
            (c->verb == VERB_INITIALISES || c->verb == VERB_RETURNS || c->verb == VERB_ENDS))
            return result_words[call->success];
    return NULL;
}

bool nth_fixed_clause(uint32_t index, clause *meaning, const char **words)
{
    uint32_t seen = 0;
    for (uint32_t kind = 0; kind < COUNT_OF(plain_words); kind++) {
        if (plain_words[kind] && seen++ == index) {
            *meaning = (clause){.kind = kind};
            *words = plain_words[kind];
            return true;
        }
    }
    index -= seen;
    if (index < COUNT_OF(verb_words)) {
        *meaning = (clause){.kind = CLAUSE_OBJECT, .verb = index};
        *words = verb_words[index];
        return true;
    }
    index -= COUNT_OF(verb_words);
    *meaning = (clause){.kind = CLAUSE_CALLBACK, .callback = index};
    *words = index < COUNT_OF(callback_words) ? callback_words[index] : NULL;
    return *words;
}

const char *callback_word(callback_kind kind)
{
    return callback_words[kind];
}

static void add_factor(text *out, const clause *factor)
{
    text_format(out, factor->kind == CLAUSE_STRING ? "strlen(%s)" : "%s", factor->name);
}

const char *extent_in_words(const contract *among, const clause *c, extent size, arena *arena)
{
    uint64_t unit = element_size(c);
    bool is_in_elements = c->type->target && size.scale % unit == 0 && size.plus % unit == 0;
    text out = {0};
    unit = is_in_elements ? unit : 1;
    if (size.count != IR_NONE) {
        if (size.scale != unit)
            text_format(&out, "%" PRIu64 " * ", size.scale / unit);
        add_factor(&out, &among->clauses[size.count]);
    }
    if (size.times != IR_NONE) {
        text_add(&out, " * ");
        add_factor(&out, &among->clauses[size.times]);
    }
    if (size.plus || size.count == IR_NONE)
        text_format(&out, "%s%" PRIu64, size.count == IR_NONE ? "" : " + ", size.plus / unit);
    text_add(&out, is_in_elements ? " elements" : " bytes");
    return text_finish(&out, arena);
}

static const char *value_in_words(const contract *among, const clause *c, arena *arena)
{
    bool has_other = c->extent.count != IR_NONE;
    const clause *other = &among->clauses[has_other ? c->extent.count : 0];
    if ((c->kind == CLAUSE_NUMBER || c->kind == CLAUSE_COUNT) && c->has_range)
        return arena_format(arena, "%" PRId64 " to %" PRId64, c->low, c->high);
    if (c->kind == CLAUSE_STRING && has_other)
        return arena_format(arena, "string of %s characters", other->name);
    if (c->kind == CLAUSE_WITHIN && has_other)
        return arena_format(arena, "0 to %s", other->name);
    if (c->kind == CLAUSE_END && has_other)
        return arena_format(arena, "end of %s", other->name);
    if (c->kind == CLAUSE_INSIDE && has_other)
        return arena_format(arena, "inside %s", other->name);
    if (c->kind == CLAUSE_ARRAY && has_other && other->kind == CLAUSE_END)
        return arena_format(arena, "up to %s", other->name);
    if (c->kind == CLAUSE_ARRAY)
        return extent_in_words(among, c, c->extent, arena);
    if (c->kind == CLAUSE_CALLBACK)
        return callback_words[c->callback];
    return c->kind == CLAUSE_OBJECT ? verb_words[c->verb] : plain_words[c->kind];
}

const char *clause_in_words(const contract *among, const clause *c, arena *arena)
{
    return arena_format(arena, "%s%s%s", c->is_indirect && !c->object ? "pointer to " : "",
                        value_in_words(among, c, arena), c->may_be_null ? ", or null" : "");
}
