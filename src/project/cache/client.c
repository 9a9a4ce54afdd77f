/* There are three circles. The functions that the client calls are noted with their code and their
 * contracts. The types that those contracts lead to are noted with what is known of their objects
 * and their members. Any other public function that takes such an object is noted by its contract
 * alone, which may say that the object counts references, for instance. */
#include "project/cache/client.h"

#include "base/words.h"
#include "env/library/contract/infer.h"
#include "env/library/proof.h"
#include "env/types.h"
#include "ir/observed.h"

typedef struct client_notes {
    slice *slice;
    interface *library;
    VEC(const ir_type *) types;
    map has_type;
} client_notes;

static void meet_type(client_notes *n, const ir_type *type)
{
    if (type && !(*map_slot(&n->has_type, (uintptr_t)type))++)
        vec_push(&n->types, type);
}

static void note_clause(slice *s, clause c)
{
    note_string(&s->notes, c.name);
    slice_add_type(s, c.type);
    slice_add_type(s, c.object);
    note_number(&s->notes, c.given != NULL);
    c.name = NULL;
    c.type = c.object = NULL;
    c.given = NULL;
    note_struct(&s->notes, &c);
}

static void note_contract(slice *s, const contract *call)
{
    contract copy = *call;
    note_strings(&s->notes, (const char *[]){copy.name, copy.why_unfit, copy.hidden_rules}, 3);
    slice_add_type(s, copy.record);
    slice_add_type(s, copy.result);
    copy.name = copy.why_unfit = copy.hidden_rules = NULL;
    copy.record = copy.result = NULL;
    copy.function = NULL;
    copy.clauses = NULL;
    note_struct(&s->notes, &copy);
    for (uint32_t i = 0; i < call->count; i++)
        note_clause(s, call->clauses[i]);
}

static void follow_contract(client_notes *n, const contract *call)
{
    note_contract(n->slice, call);
    meet_type(n, call->result);
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        meet_type(n, c->type);
        meet_type(n, c->object);
    }
}

/* A client that looks for errors takes its samples from these. The rest of what was observed went
 * into the contract. */
static void note_observed(text *notes, const ir_function *function)
{
    uint32_t count = function->observed ? function->type->member_count : 0;
    for (uint32_t i = 0; i < count; i++) {
        const observed_argument *seen = &function->observed->arguments[i];
        if (!seen->constant_count && !seen->string_count)
            continue;
        note_number(notes, i);
        note_block(notes, seen->constants, seen->constant_count * sizeof *seen->constants);
        note_number(notes, seen->string_count);
        for (uint32_t j = 0; j < seen->string_count; j++)
            note_block(notes, seen->strings[j].bytes, seen->strings[j].length);
    }
    note_string(notes, NULL);
}

static void note_effects(text *notes, const interface *library, const contract *call)
{
    effects copy = library->effects[call->function->index];
    uint64_t reads = 0;
    for (uint32_t i = 0; i < global_set_words(library->program); i++)
        reads |= copy.read_globals[i];
    note_number(notes, reads != 0);
    note_number(notes, writes_global(library, call, NULL));
    copy.read_globals = copy.written_globals = NULL;
    note_struct(notes, &copy);
}

static void add_calls(client_notes *n, const contract *const *calls, uint32_t count)
{
    note_number(&n->slice->notes, count);
    for (uint32_t i = 0; i < count; i++) {
        slice_add_function(n->slice, calls[i]->function);
        follow_contract(n, calls[i]);
        note_observed(&n->slice->hints, calls[i]->function);
        note_effects(&n->slice->notes, n->library, calls[i]);
    }
}

/* No client looks into an object that is private to the library. */
static void follow_type(client_notes *n, const ir_type *type)
{
    const object_type *object = find_object_type(n->library, type);
    if (object) {
        object_type copy = *object;
        copy.type = NULL;
        slice_add_type(n->slice, type);
        note_struct(&n->slice->notes, &copy);
    }
    meet_type(n, type->target);
    if (is_record_type(type) && (!object || type->is_public || object->is_built_by_caller))
        follow_contract(n, contract_of_record(n->library, type));
    else if (type->kind == IR_TYPE_FUNCTION)
        for (uint32_t i = 0; i < type->member_count; i++)
            meet_type(n, type->members[i].type);
}

static void follow_types(client_notes *n)
{
    for (uint32_t i = 0; i < n->types.count; i++)
        follow_type(n, n->types.items[i]);
}

static bool shares_object(const client_notes *n, const contract *call)
{
    bool shares = call->result && map_get(&n->has_type, (uintptr_t)call->result);
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        shares |= c->object && map_get(&n->has_type, (uintptr_t)c->object);
    return shares;
}

void prepare_client_keys(interface *library)
{
    slice unused = {.program = library->program};
    client_notes n = {.slice = &unused, .library = library};
    vec_each (call, &library->functions)
        follow_contract(&n, *call);
    follow_types(&n);
    vec_free(&n.types);
    map_free(&n.has_type);
    slice_free(&unused);
}

void slice_add_client(slice *s, interface *library, const call_list *entries, const cast *others)
{
    client_notes n = {.slice = s, .library = library};
    add_calls(&n, entries->items, entries->count);
    add_calls(&n, others->calls.items, others->calls.count);
    add_calls(&n, &others->set_up, others->set_up != NULL);
    note_string(&s->notes, others->why_partial);
    follow_types(&n);
    vec_each (call, &library->functions)
        if (shares_object(&n, *call))
            note_contract(s, *call);
    vec_each (function, &s->program->functions)
        if ((*function)->is_model && has_prefix((*function)->name, "__memprove_client_"))
            slice_add_function(s, *function);
    note_number(&s->notes, depends_on_locale(s->program));
    vec_free(&n.types);
    map_free(&n.has_type);
}
