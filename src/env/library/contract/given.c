/* A phrase becomes a clause when its names are looked up and its elements turned into bytes. A
 * sibling that it names, and that has no phrase of its own, gets the clause that follows from that:
 * with `data: length elements`, `length` is a count. */
#include "env/library/contract/given.h"

#include "base/nearest.h"
#include "env/library/contract/fit.h"
#include "env/types.h"

typedef struct binding {
    interface *library;
    contract *among;
    const stated_contract *stated;
    arena *arena;
} binding;

const char *record_key(const ir_type *record, arena *arena)
{
    return strchr(record->name, ' ') ? record->name
                                     : arena_format(arena, "struct %s", record->name);
}

const char *contract_key(const contract *among, arena *arena)
{
    return among->record ? record_key(among->record, arena) : among->name;
}

static bool has_all_members(const ir_type *record, const stated_contract *stated)
{
    uint32_t found = 0;
    vec_each (said, &stated->clauses)
        for (uint32_t i = 0; i < record->member_count; i++)
            found += record->members[i].name && !strcmp(record->members[i].name, said->name);
    return found == stated->clauses.count;
}

/* Two files may each have a struct of one name, and the members tell which is meant. */
static bool means_namesake(const ir_program *program, const ir_type *record,
                           const stated_contract *stated)
{
    vec_each (other, &program->records)
        if (!strcmp((*other)->name, record->name) && has_all_members(*other, stated))
            return !has_all_members(record, stated);
    return false;
}

static binding binding_for(interface *library, contract *among)
{
    binding b = {library, among, NULL, &library->arena};
    if (among->record && among->record->kind != IR_TYPE_STRUCT)
        return b;
    const char *key = contract_key(among, b.arena);
    vec_each (stated, library->stated)
        if (!strcmp(stated->name, key) &&
            !(among->record && means_namesake(library->program, among->record, stated)))
            b.stated = stated;
    return b;
}

bool is_stated(interface *library, const ir_type *record)
{
    return library->stated->count && binding_for(library, &(contract){.record = record}).stated;
}

static void refuse(const binding *b, const char *place, const char *words)
{
    if (!b->library->mistake)
        b->library->mistake = arena_format(b->arena, "%s%s", place, words);
}

static const stated_clause *stated_for(const binding *b, const char *name)
{
    vec_each (said, &b->stated->clauses)
        if (name && !strcmp(said->name, name))
            return said;
    return NULL;
}

/* A mistake if there is none. */
static clause *clause_named(const binding *b, const char *name, const char *place)
{
    string_list names = {0};
    for (clause *c = b->among->clauses; c < b->among->clauses + b->among->count; c++)
        if (!strcmp(c->name, name))
            return c;
    for (uint32_t i = 0; i < b->among->count; i++)
        arena_push(b->arena, &names, b->among->clauses[i].name);
    if (b->among->function)
        arena_push(b->arena, &names, RESULT_KEY);
    const char *nearest = nearest_word(name, &names);
    refuse(b, place,
           arena_format(b->arena, "'%s' has no %s '%s'%s", b->stated->name,
                        b->among->record ? "member" : "parameter", name,
                        nearest ? arena_format(b->arena, "; did you mean '%s'?", nearest) : ""));
    return NULL;
}

/* Only the two ends of a range may name each other. */
static bool leads_back(const binding *b, const stated_clause *from, const stated_clause *start,
                       unsigned depth)
{
    enum { LONGEST_CIRCLE = 8 };
    for (const mention *m = from->phrase.mentions; m < from->phrase.mentions + 2; m++) {
        const stated_clause *next = stated_for(b, m->name);
        if (!next || (m->kind == MENTION_END && next->phrase.says.kind == CLAUSE_END))
            continue;
        if (next == start || (depth < LONGEST_CIRCLE && leads_back(b, next, start, depth + 1)))
            return true;
    }
    return false;
}

static const ir_type *object_meant(const binding *b, const clause *c)
{
    const ir_type *type = c->type;
    flow *graph = &b->library->flow;
    if (ir_is_pointer(type) && !type->target && b->among->function)
        type = flow_uses_of(graph, flow_parameter(graph, b->among->function, c->reg)).used_as;
    else if (ir_is_pointer(type))
        type = type->target && ir_is_pointer(type->target) ? type->target->target : type->target;
    bool is_text = type && type != c->type && type->kind == IR_TYPE_INTEGER && type->size == 1;
    return is_record_type(type) || is_text ? type : NULL;
}

/* Until a function turns out to make such objects, its users do. */
static object_type *configure_object_type(interface *library, const ir_type *type)
{
    if (!find_object_type(library, type))
        vec_push(&library->objects,
                 (object_type){.type = type,
                               .is_configured = true,
                               .is_built_by_caller = type->is_public && type->size});
    return find_object_type(library, type);
}

static bool is_scalar(const ir_type *type)
{
    return type && type->size <= 8 && (type->kind == IR_TYPE_INTEGER || ir_is_pointer(type));
}

/* Returns what the clause needs, if the type does not fit. */
static const char *give(const binding *b, clause *c, const phrase *said)
{
    clause *given = arena_new(b->arena, clause);
    *given = said->says;
    given->name = c->name;
    bool is_followed = given->is_indirect && ir_is_pointer(c->type) && is_scalar(c->type->target);
    given->type = is_followed ? c->type->target : c->type;
    given->object = given->kind == CLAUSE_OBJECT ? object_meant(b, c) : NULL;
    uint64_t unit = said->is_in_bytes ? 1 : element_size(given);
    given->extent =
        (extent){IR_NONE, IR_NONE, said->says.extent.scale * unit, said->says.extent.plus * unit};
    c->given = given;
    const char *need = why_type_misfits(b->among, given, c->type);
    if (!need && MAX(given->extent.scale, given->extent.plus) >= INT32_MAX)
        need = "a constant below 2 GB";
    if (!need && given->object)
        configure_object_type(b->library, given->object);
    return need;
}

static const char *imply(const binding *b, clause *c, mention_kind kind, const clause *by)
{
    static const clause_kind kinds[] = {[MENTION_COUNT] = CLAUSE_COUNT,
                                        [MENTION_STRING] = CLAUSE_STRING,
                                        [MENTION_END] = CLAUSE_END,
                                        [MENTION_ARRAY] = CLAUSE_ARRAY};
    phrase implied = {.says = {.kind = kinds[kind], .extent.scale = kind == MENTION_ARRAY}};
    implied.says.is_indirect =
        b->among->function && ir_is_pointer(c->type) &&
        (kind == MENTION_COUNT || (ir_is_pointer(c->type->target) && c->type != by->given->type));
    const char *need = give(b, c, &implied);
    if (kind == MENTION_END || kind == MENTION_ARRAY)
        c->given->extent.count = (uint32_t)(by - b->among->clauses);
    return need;
}

static bool may_be_count(const clause *given)
{
    return given->kind == CLAUSE_COUNT ||
           (given->kind == CLAUSE_NUMBER && given->has_range && given->low >= 0);
}

static const char *why_not_as_mentioned(const clause *given, mention_kind kind)
{
    if (kind == MENTION_COUNT && !may_be_count(given))
        return "a count, or a range that is not negative";
    if (kind == MENTION_STRING && given->kind != CLAUSE_STRING)
        return "a string";
    return kind == MENTION_END && given->kind != CLAUSE_END ? "an end" : NULL;
}

static void look_up(const binding *b, const stated_clause *said, const clause *by, mention named,
                    uint32_t *index)
{
    clause *c = named.name ? clause_named(b, named.name, said->place) : NULL;
    if (!c)
        return;
    *index = (uint32_t)(c - b->among->clauses);
    /* An array that something lies inside is left to the inference. */
    if (by->given->kind == CLAUSE_INSIDE)
        return;
    const char *need =
        c->given ? why_not_as_mentioned(c->given, named.kind) : imply(b, c, named.kind, by);
    if (need)
        refuse(b, said->place,
               arena_format(b->arena, "'%s' names '%s', which must then be %s", by->name, c->name,
                            need));
    else if (named.kind == MENTION_COUNT)
        c->given->kind = CLAUSE_COUNT;
}

static void refuse_type(const binding *b, const char *place, const char *name, const ir_type *type,
                        const char *need)
{
    if (need)
        refuse(b, place,
               arena_format(b->arena, "'%s' has the type `%s`, but this clause needs %s", name,
                            type ? type->name : "void", need));
}

static const ir_type *result_object(const contract *call)
{
    const ir_type *result = call->function->type->target;
    return ir_is_pointer(result) ? result->target : result;
}

static void attach_result(const binding *b)
{
    const ir_type *result = b->among->function->type->target;
    result_meaning meaning = b->stated->result;
    const char *need = why_result_misfits(result, meaning);
    refuse_type(b, b->stated->result_place, RESULT_KEY, result, need);
    if (need || (meaning != RESULT_OBJECT && meaning != RESULT_OWNED))
        return;
    object_type *made = configure_object_type(b->library, result_object(b->among));
    made->has_constructor |= made->is_configured;
    made->is_built_by_caller &= !made->is_configured;
}

static void attach_clauses(const binding *b)
{
    vec_each (said, &b->stated->clauses) {
        clause *c = clause_named(b, said->name, said->place);
        if (!c)
            return;
        if (leads_back(b, said, said, 0))
            refuse(b, said->place,
                   arena_format(b->arena, "the clause of '%s' leads back to it, in a circle",
                                c->name));
        refuse_type(b, said->place, c->name, c->type, give(b, c, &said->phrase));
    }
    vec_each (said, &b->stated->clauses) {
        const clause *c = clause_named(b, said->name, said->place);
        look_up(b, said, c, said->phrase.mentions[0], &c->given->extent.count);
        look_up(b, said, c, said->phrase.mentions[1], &c->given->extent.times);
    }
}

void attach_given(interface *library, contract *among)
{
    binding b = binding_for(library, among);
    if (!b.stated || (!b.stated->clauses.count && !b.stated->result_place))
        return;
    if (among->function && (among->why_unfit || !among->function->type)) {
        refuse(&b, b.stated->place,
               arena_format(b.arena, "'%s' can have no contract, since %s", among->name,
                            among->why_unfit ? among->why_unfit : "it has no debug information"));
        return;
    }
    attach_clauses(&b);
    if (among->function && b.stated->result_place)
        attach_result(&b);
    for (uint32_t i = 0; library->mistake && i < among->count; i++)
        among->clauses[i].given = NULL;
}

/* A clause that only repeats the inference must change nothing about the type. */
void take_given_verb(interface *library, clause *c)
{
    if (!c->given)
        return;
    object_type *object = find_object_type(library, c->object);
    bool is_news = c->verb != c->given->verb;
    c->verb = c->given->verb;
    c->is_changed |= is_news && c->verb != VERB_USES;
    if (c->verb == VERB_INITIALISES)
        object->initialised |= c->members_set;
    if ((is_news || object->is_configured) &&
        (c->verb == VERB_INITIALISES || c->verb == VERB_RETURNS))
        object->is_built_by_caller = object->starts_as_null = false;
}

static bool is_named_by_given(const contract *among, uint32_t index)
{
    for (const clause *c = among->clauses; c < among->clauses + among->count; c++)
        if (c->given && (c->given->extent.count == index || c->given->extent.times == index))
            return true;
    return false;
}

/* A count that no given clause names stays open, so that a buffer can still be paired with it. */
void take_given_kinds(contract *among)
{
    for (uint32_t i = 0; i < among->count; i++) {
        clause *c = &among->clauses[i];
        if (!c->given || (may_be_count(c->given) && !is_named_by_given(among, i)))
            continue;
        c->kind = c->given->kind;
        c->extent = c->given->extent;
        c->object = c->given->object;
        c->callback = c->given->callback;
    }
}

static void restate_clause(clause *c, bool is_implied)
{
    const clause *given = c->given;
    c->kind = c->kind == CLAUSE_COUNT && may_be_count(given) ? CLAUSE_COUNT : given->kind;
    c->evidence = EVIDENCE_CONFIGURATION;
    c->extent = given->extent;
    c->may_be_null = is_implied ? c->may_be_null : given->may_be_null;
    c->has_range = given->has_range;
    c->low = given->low;
    c->high = given->high;
}

static void restate_result(contract *call, result_meaning meaning)
{
    call->is_result_given = true;
    if (meaning < RESULT_OBJECT) {
        call->success = (success)meaning;
        return;
    }
    call->result = meaning == RESULT_OPAQUE ? NULL : result_object(call);
    call->gives_result = meaning == RESULT_OWNED;
}

/* An inferred clause gives way if it named a sibling for what that is now said not to be. */
static bool drop_misfit(const binding *b, clause *c)
{
    const char *reason = why_siblings_misfit(b->among, c, b->arena);
    const stated_clause *said = stated_for(b, c->name);
    if (!reason)
        return false;
    if (c->given)
        refuse(b, said ? said->place : b->stated->place,
               arena_format(b->arena, "the clause of '%s' cannot hold: %s", c->name, reason));
    if (c->object)
        c->verb = VERB_USES;
    else
        c->kind = is_number_clause(c) ? CLAUSE_NUMBER : CLAUSE_NEEDED;
    c->extent = FIXED_EXTENT(0);
    return true;
}

void restate_given(interface *library, contract *among)
{
    binding b = binding_for(library, among);
    if (!b.stated || library->mistake)
        return;
    clause *end = among->clauses + among->count;
    for (clause *c = among->clauses; c < end; c++)
        if (c->given)
            restate_clause(c, !stated_for(&b, c->name));
    for (clause *c = among->clauses; c < end;)
        c = drop_misfit(&b, c) ? among->clauses : c + 1;
    if (b.stated->result_place)
        restate_result(among, b.stated->result);
}
