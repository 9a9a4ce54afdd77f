/* Most columns only collect what is seen. The size of an argument is put to a vote, since a number
 * may equal it by chance, and one call with a larger number overrules all votes. */
#include "project/interface/table.h"

#include "ir/build.h"
#include "project/interface/calls.h"
#include "project/words.h"

enum { LONGEST_STRING = 2048, MOST_RECENT_STORES = 256 };

/* Whether one parameter gives the size of another. */
typedef struct pairing {
    uint32_t votes[UNIT_COUNT];
    bool is_refuted;
} pairing;

/* What a caller has done so far with one pointer. */
typedef struct history {
    ir_function *first_call, *last_call;
    bool is_result; /* of the first call */
} history;

typedef struct visit {
    call_table *table;
    bool is_client;
    seen_function seen;
    map histories; /* by identity */
    VEC(history *) results;
    arena arena;
} visit;

call_table open_table(ir_program *library)
{
    call_table table = {.library = library};
    vec_each (function, &library->functions)
        if ((*function)->is_public && (*function)->type)
            string_map_put(&table.indices, (*function)->name, (*function)->index + 1);
    return table;
}

/* Only the readers of the table take it for constant. */
static ir_observed *row_of(call_table *table, ir_function *function)
{
    if (function->observed)
        return (ir_observed *)function->observed;
    arena *arena = &table->library->arena;
    ir_observed *row = arena_new(arena, ir_observed);
    row->arguments = arena_array(arena, observed_argument, function->type->member_count + 1);
    for (uint32_t i = 0; i < function->type->member_count; i++)
        row->arguments[i].is_always_constant = true;
    function->observed = row;
    return row;
}

static void add_constant(observed_argument *column, const seen_value *value, const ir_type *type)
{
    int64_t number =
        type->is_signed ? ir_signed(value->number, value->width) : (int64_t)value->number;
    for (uint32_t i = 0; i < column->constant_count; i++)
        if (column->constants[i] == number)
            return;
    if (column->constant_count < MOST_OBSERVED_CONSTANTS)
        column->constants[column->constant_count++] = number;
}

static void add_string(observed_argument *column, const ir_global *literal, arena *arena)
{
    if (literal->size > LONGEST_STRING || column->string_count == MOST_OBSERVED_STRINGS)
        return;
    observed_string text = text_of(literal, arena);
    for (uint32_t i = 0; i < column->string_count; i++)
        if (column->strings[i].length + 1 == literal->size &&
            memcmp(column->strings[i].bytes, text.bytes, literal->size) == 0)
            return;
    column->strings[column->string_count++] = text;
}

static void enter_value(observed_argument *column, const seen_value *value, const ir_type *type,
                        arena *arena)
{
    column->is_always_constant &= value->is_constant;
    if (type->kind == IR_TYPE_INTEGER && value->is_constant && value->width)
        add_constant(column, value, type);
    if (type->kind != IR_TYPE_POINTER)
        return;
    column->gets_null |= value->is_constant && value->width && !value->number;
    column->gets_local |= value->is_local;
    if (value->literal)
        add_string(column, value->literal, arena);
    if (value->array_bytes &&
        (!column->smallest_array || value->array_bytes < column->smallest_array))
        column->smallest_array = value->array_bytes;
    column->largest_array = MAX(column->largest_array, value->array_bytes);
}

static uint64_t pairing_key(const ir_function *function, uint32_t pointer, uint32_t size)
{
    return hash_mix(hash_mix(hash_string(function->name), pointer), size);
}

static void vote_on_size(call_table *table, const ir_function *function,
                         const seen_value *arguments, uint32_t pointer, uint32_t size)
{
    const ir_type *type = function->type->members[size].type;
    bool is_indirect = type->kind == IR_TYPE_POINTER;
    type = is_indirect ? type->target : type;
    uint64_t identity = is_indirect ? arguments[size].content : arguments[size].identity;
    if (!type || type->kind != IR_TYPE_INTEGER || type->enumerators || !identity)
        return;
    uint64_t key = pairing_key(function, pointer, size);
    if (!map_get(&table->pairings, key))
        map_put_pointer(&table->pairings, key, arena_new(&table->arena, pairing));
    pairing *pair = map_get_pointer(&table->pairings, key);
    const seen_value *array = &arguments[pointer], *count = &arguments[size];
    for (int unit = 0; unit < UNIT_COUNT; unit++)
        pair->votes[unit] += array->sizes[unit][0] == identity || array->sizes[unit][1] == identity;
    /* A negative number often stands for "up to the 0". */
    pair->is_refuted |= !is_indirect && array->array_bytes && count->is_constant && count->width &&
                        ir_signed(count->number, count->width) > (int64_t)array->array_bytes;
}

static void add_assigned(observed_argument *column, const ir_type *record, uint64_t offset)
{
    for (const ir_member *member = record->members; member < record->members + record->member_count;
         member++) {
        uint32_t at = 0;
        while (at < column->assigned_count && column->assigned[at] != member)
            at++;
        if (offset - member->offset < member->type->size && at == column->assigned_count &&
            at < MOST_OBSERVED_MEMBERS)
            column->assigned[column->assigned_count++] = member;
    }
}

static void enter_assignments(const visit *visit, const seen_call *call, observed_argument *column,
                              const seen_value *object, const ir_type *record)
{
    if (!visit->is_client || !record || !record->is_public || !record->member_count)
        return;
    for (uint32_t i = call->store_count - MIN(call->store_count, MOST_RECENT_STORES);
         i < call->store_count; i++) {
        seen_store store = visit->seen.stores.items[i];
        if (store.identity == object->identity && store.offset >= object->offset)
            add_assigned(column, record, store.offset - object->offset);
    }
}

static history *begin_history(visit *visit, uint64_t identity, ir_function *first_call)
{
    history *begun = arena_new(&visit->arena, history);
    begun->first_call = first_call;
    map_put_pointer(&visit->histories, identity, begun);
    return begun;
}

/* What happened to a parameter of the caller before is unknown. An object may also come back
 * through the address of a pointer. */
static void enter_history(visit *visit, ir_function *callee, observed_argument *column,
                          const seen_value *object, const ir_type *target)
{
    history *known = object->offset ? NULL : map_get_pointer(&visit->histories, object->identity);
    if (!known && object->is_fresh)
        known = begin_history(visit, object->identity, callee);
    if (known) {
        known->last_call = callee;
        column->first_call = column->first_call ? column->first_call : known->first_call;
    }
    if (object->is_local && target && target->kind == IR_TYPE_POINTER &&
        !map_get(&visit->histories, identity_of_content(object)))
        begin_history(visit, identity_of_content(object), callee);
}

/* NULL if they do not line up with the source's, as when a struct is passed in two registers. */
static const seen_value *source_arguments(const seen_call *call, const ir_type *signature)
{
    bool takes_record = false;
    for (uint32_t i = 0; i < signature->member_count; i++)
        takes_record |= signature->members[i].type->kind > IR_TYPE_POINTER;
    if (call->argument_count == signature->member_count)
        return call->arguments;
    bool has_hidden_result = signature->target && signature->target->kind > IR_TYPE_POINTER &&
                             call->argument_count == signature->member_count + 1;
    return has_hidden_result && !takes_record ? call->arguments + 1 : NULL;
}

static void enter_call(visit *visit, const seen_call *call, ir_function *callee)
{
    call_table *table = visit->table;
    const ir_type *signature = callee->type;
    const seen_value *arguments = source_arguments(call, signature);
    ir_observed *row = row_of(table, callee);
    row->call_count++;
    row->client_call_count += visit->is_client;
    for (uint32_t i = 0; i < signature->member_count; i++) {
        const ir_type *type = signature->members[i].type;
        observed_argument *column = &row->arguments[i];
        enter_value(column, arguments ? &arguments[i] : &(seen_value){0}, type,
                    &table->library->arena);
        if (!arguments || type->kind != IR_TYPE_POINTER)
            continue;
        for (uint32_t size = 0; size < signature->member_count; size++)
            if (size != i)
                vote_on_size(table, callee, arguments, i, size);
        enter_assignments(visit, call, column, &arguments[i], type->target);
        enter_history(visit, callee, column, &arguments[i], type->target);
    }
    if (signature->target && signature->target->kind == IR_TYPE_POINTER) {
        history *result = begin_history(visit, call->result, callee);
        result->is_result = true;
        arena_push(&visit->arena, &visit->results, result);
    }
}

static void enter_free(visit *visit, const seen_value *block)
{
    history *known = block->offset ? NULL : map_get_pointer(&visit->histories, block->identity);
    if (known && known->is_result) {
        row_of(visit->table, known->first_call)->result_is_freed = true;
        known->last_call = NULL;
    }
}

/* One that also takes a key or an index releases a part of the object. */
static bool is_named_like_releaser(const ir_function *function)
{
    for (uint32_t i = 0; i < function->type->member_count; i++) {
        const ir_type *type = function->type->members[i].type;
        if (type->kind != IR_TYPE_POINTER || (i && type->target_is_const))
            return false;
    }
    return matches_any(
        function->name,
        "*[Ff]ree* *[Dd]estroy* *[Dd]elete* *[Rr]elease* *[Cc]lose* *[Dd]ispose* "
        "*[Uu]nref* *[Dd]ecref* *[Cc]leanup* *[Dd]ealloc* *_del *_fini *_drop *_end");
}

void enter_calls(call_table *table, const ir_program *program, const ir_function *caller,
                 bool is_client)
{
    visit visit = {.table = table, .is_client = is_client};
    visit.seen = read_calls(program, caller, &visit.arena);
    vec_each (call, &visit.seen.calls) {
        uint64_t index = string_map_get(&table->indices, call->callee->name);
        if (index && call->callee->is_exported)
            enter_call(&visit, call, table->library->functions.items[index - 1]);
        else if (call->argument_count == 1 && strcmp(call->callee->name, "free") == 0)
            enter_free(&visit, call->arguments);
    }
    vec_each (result, &visit.results) {
        ir_observed *row = row_of(table, (*result)->first_call);
        if (!row->releaser && (*result)->last_call && is_named_like_releaser((*result)->last_call))
            row->releaser = (*result)->last_call;
    }
    map_free(&visit.histories);
    arena_free(&visit.arena);
}

/* Of equal votes the nearest parameter after the pointer wins. One call that passes the whole size
 * shows that the function counts on no 0 after it. */
static void choose_size(const call_table *table, const ir_function *function, uint32_t pointer)
{
    observed_argument *column = &function->observed->arguments[pointer];
    uint32_t count = function->type->member_count, most = 0;
    for (uint32_t step = 1; step < count; step++) {
        uint32_t size = (pointer + step) % count;
        const pairing *pair =
            map_get_pointer(&table->pairings, pairing_key(function, pointer, size));
        if (!pair || pair->is_refuted)
            continue;
        const uint32_t *votes = pair->votes;
        uint32_t all = votes[OBSERVED_BYTES] + votes[OBSERVED_ELEMENTS] + votes[OBSERVED_LENGTH];
        if (all <= most)
            continue;
        most = all;
        column->size_parameter = size + 1;
        column->size_unit = votes[OBSERVED_ELEMENTS] > votes[OBSERVED_BYTES] ? OBSERVED_ELEMENTS
                            : votes[OBSERVED_BYTES]                          ? OBSERVED_BYTES
                                                                             : OBSERVED_LENGTH;
    }
}

void close_table(call_table *table)
{
    vec_each (function, &table->library->functions)
        for (uint32_t i = 0; (*function)->observed && i < (*function)->type->member_count; i++)
            choose_size(table, *function, i);
    string_map_free(&table->indices);
    map_free(&table->pairings);
    arena_free(&table->arena);
}
