/* Walks from an entry's parameters to the structs that they lead to, as the client does when it
 * fills them. Each struct is visited once, by its shortest way, such as `strm->`. */
#include "env/library/listing.h"

#include "base/text.h"
#include "env/library/contract/given.h"
#include "env/library/contract/infer.h"
#include "env/library/contract/members.h"
#include "env/library/evidence/usage.h"
#include "env/types.h"

#include <ctype.h>

enum { COMMENT_COLUMN = 44, MOST_PARTS = 24 };

typedef struct part {
    const contract *among;
    const char *prefix;
    uint64_t members; /* that the caller sets, by member_bit */
} part;

typedef VEC(part) part_list;

static bool is_set_in(const part *p, uint32_t index)
{
    return p->members & member_bit(index) && *p->among->clauses[index].name;
}

static const ir_type *record_filled_for(const clause *c)
{
    if (c->kind == CLAUSE_OBJECT)
        return c->object;
    if (c->kind == CLAUSE_RECORD)
        return c->type;
    bool is_array = c->kind == CLAUSE_ARRAY || c->kind == CLAUSE_NEEDED;
    return c->is_read && (c->kind == CLAUSE_ONE || is_array) ? c->type->target : NULL;
}

static void add_part(interface *library, part_list *parts, part holder, const clause *c)
{
    const ir_type *record = record_filled_for(c);
    if (!record || record->kind != IR_TYPE_STRUCT || (c->object && holder.among->record))
        return;
    vec_each (known, parts)
        if (known->among->record == record)
            return;
    const object_type *object = c->object ? find_object_type(library, record) : NULL;
    users_members own = object ? find_users_members(library, object) : (users_members){0};
    uint64_t members =
        object && !object->is_built_by_caller ? own.fed | own.fixed | own.settings : UINT64_MAX;
    const char *way = is_record_type(c->type)              ? "."
                      : c->object || c->kind == CLAUSE_ONE ? "->"
                                                           : "[].";
    if (members && record->member_count)
        arena_push(&library->arena, parts,
                   (part){contract_of_record(library, record),
                          arena_format(&library->arena, "%s%s%s", holder.prefix, c->name, way),
                          members});
}

static part_list parts_of(interface *library, const contract *entry)
{
    part_list parts = {0};
    arena_push(&library->arena, &parts, (part){entry, "", UINT64_MAX});
    for (uint32_t at = 0; at < parts.count; at++) {
        part holder = parts.items[at];
        for (uint32_t i = 0; i < holder.among->count && parts.count < MOST_PARTS; i++)
            if (is_set_in(&holder, i))
                add_part(library, &parts, holder, &holder.among->clauses[i]);
    }
    return parts;
}

void show_contract(entry_result *result, interface *library, const contract *entry)
{
    arena *arena = &result->arena;
    part_list parts = parts_of(library, entry);
    result->contract.count = 0;
    vec_each (p, &parts) {
        const clause *clauses = p->among->clauses;
        for (uint32_t i = 0; i < p->among->count; i++)
            if (is_set_in(p, i))
                vec_push(&result->contract,
                         arena_format(arena, "%s%s: %s", p->prefix, clauses[i].name,
                                      clause_in_words(p->among, &clauses[i], arena)));
    }
    if (result_in_words(entry))
        vec_push(&result->contract, arena_format(arena, RESULT_KEY ": %s", result_in_words(entry)));
}

/* Readers of YAML take some bare words for truth values, or for nothing. */
static void add_key(text *out, const char *key)
{
    static const char *const reserved[] = {"null", "true", "false", "yes", "no", "on", "off"};
    bool is_bare = true;
    for (size_t i = 0; i < COUNT_OF(reserved); i++)
        is_bare &= strcasecmp(key, reserved[i]) != 0;
    for (const char *at = key; *at; at++)
        is_bare &= isalnum((unsigned char)*at) || strchr("_ $", *at);
    text_add(out, is_bare ? "" : "\"");
    for (const unsigned char *at = (const unsigned char *)key; *at; at++)
        text_format(out, iscntrl(*at) || strchr("\"\\:", *at) ? "\\x%02x" : "%c", *at);
    text_add(out, is_bare ? ":" : "\":");
}

static void add_line(text *out, const char *name, const char *words, evidence evidence)
{
    uint32_t start = out->count;
    text_add(out, "    ");
    add_key(out, name);
    text_format(out, " %s", words);
    text_format(out, "%*s# from %s\n", MAX(COMMENT_COLUMN - (int)(out->count - start), 2), "",
                evidence_in_words(evidence));
}

static const char *block_of(const contract *among, arena *arena)
{
    text out = {0};
    const char *result = result_in_words(among);
    text_add(&out, "  ");
    add_key(&out, contract_key(among, arena));
    if (among->why_unfit)
        text_format(&out, " {}  # it has none, since %s", among->why_unfit);
    else if (!among->count && !result)
        text_add(&out, " {}");
    text_add(&out, "\n");
    for (const clause *c = among->clauses; c < among->clauses + among->count; c++)
        if (*c->name)
            add_line(&out, c->name, clause_in_words(among, c, arena), c->evidence);
    if (result)
        add_line(&out, RESULT_KEY, result,
                 among->is_result_given ? EVIDENCE_CONFIGURATION : EVIDENCE_NAMES_AND_USE);
    return text_finish(&out, arena);
}

string_list contract_blocks(interface *library, const contract *entry)
{
    string_list blocks = {0};
    part_list parts = parts_of(library, entry);
    vec_each (p, &parts)
        if (!strchr(p->among->name, '<'))
            arena_push(&library->arena, &blocks, block_of(p->among, &library->arena));
    return blocks;
}
