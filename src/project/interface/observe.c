/* Each client costs a run of clang, so only a few are read: each time the one that names most
 * public functions which no earlier one did. One that does not compile is passed over. */
#include "project/interface/observe.h"

#include "ir/build.h"
#include "project/describe.h"
#include "project/interface/calls.h"
#include "project/interface/table.h"
#include "project/paths.h"
#include "project/words.h"

enum { MOST_TRIED_CLIENTS = 5, MOST_CLIENT_TOKENS = 40000, MOST_CLIENT_SECONDS = 10 };
enum { MOST_SAMPLES = 300, SHORTEST_SAMPLE = 4, LONGEST_SAMPLE = 600 };

typedef struct client {
    const source_unit *unit;
    VEC(uint64_t) named; /* public functions, as the table numbers them; each once */
    uint32_t token_count;
} client;

typedef VEC(client) client_list;

static client glance_at(library *library, const call_table *table, const source_unit *unit)
{
    token_list tokens = tokens_of(&library->tokens, unit->path);
    client glanced = {.unit = unit, .token_count = tokens.count};
    map is_named = {0};
    for (const token *at = tokens.items; at < tokens.items + tokens.count; at++) {
        if (!token_is_word(at) || *at[1].text != '(')
            continue;
        uint64_t index = string_map_get(
            &table->indices, arena_format(library->arena, "%.*s", (int)at->length, at->text));
        if (index && !(*map_slot(&is_named, index))++)
            arena_push(library->arena, &glanced.named, index);
    }
    map_free(&is_named);
    return glanced;
}

/* A macro may hide the names, so a client that shows none is still better than no client. */
static client *best_client(const client_list *clients, const map *is_seen, uint32_t tokens_left)
{
    client *best = NULL;
    uint32_t most = 0;
    vec_each (other, clients) {
        uint32_t news = !is_seen->count;
        vec_each (index, &other->named)
            news += !map_get(is_seen, *index);
        if (other->unit && other->token_count <= tokens_left && news > most) {
            most = news;
            best = other;
        }
    }
    return best;
}

/* A test may include the library's own source. */
static bool belongs_to_client(const library *library, const ir_function *function)
{
    if (!function->block_count || function->is_model)
        return false;
    const char *file = settled_path(NULL, function->location.file, library->arena);
    return !list_has(&library->files, file) && !list_has(&library->headers, file);
}

/* What goes to a function of neither the client nor the library is a message, a format or a path,
 * unless it is only measured or copied. */
static bool takes_other_text(const call_table *table, const ir_program *client,
                             const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(client, at);
    if (!callee)
        return at->opcode == IR_PRIMITIVE && at->primitive != IR_PRIMITIVE_COPY;
    return (callee->is_model || !callee->block_count) &&
           !string_map_get(&table->indices, callee->name) &&
           !matches_any(callee->name, "str* mem*");
}

static void gather_samples(ir_program *into, const call_table *table, const ir_program *client)
{
    bool *is_sample = allocate_zeroed(client->globals.count + 1, sizeof(bool));
    for (uint32_t i = 0; i < client->globals.count; i++) {
        const ir_global *global = client->globals.items[i];
        is_sample[i] = !global->is_model && global->size > SHORTEST_SAMPLE &&
                       global->size <= LONGEST_SAMPLE && is_string(global);
    }
    vec_each (function, &client->functions)
        ir_each_instruction (at, *function)
            for (uint32_t i = 0; i < at->operand_count; i++)
                if (at->operands[i].kind == IR_GLOBAL && takes_other_text(table, client, at))
                    is_sample[at->operands[i].index] = false;
    for (uint32_t i = 0; i < client->globals.count && into->samples.count < MOST_SAMPLES; i++)
        if (is_sample[i])
            vec_push(&into->samples, text_of(client->globals.items[i], &into->arena));
    free(is_sample);
}

static load_status read_client(library *library, call_table *table, const source_unit *unit,
                               double deadline)
{
    load_request request = {.units = unit,
                            .unit_count = 1,
                            .clang = library->request->clang,
                            .cache = library->request->cache,
                            .limits = {.deadline = deadline},
                            .is_only_read = true};
    ir_program program = {0};
    text error = {0};
    load_status status = load_llvm_program(&request, &program, &error);
    vec_each (function, &program.functions)
        if (status == LOAD_OK && belongs_to_client(library, *function))
            enter_calls(table, &program, *function, true);
    if (status == LOAD_OK) {
        vec_push(&library->program->observed_files,
                 arena_string(&library->program->arena, shown_path(unit->path, library->arena)));
        gather_samples(library->program, table, &program);
    }
    vec_free(&error);
    ir_free(&program);
    return status;
}

/* They may take half of the time that is left for loading. */
static void read_clients(library *library, call_table *table)
{
    double now = clock_seconds(), limit = library->request->limits.deadline;
    double deadline =
        now + (limit > 0 ? MIN((limit - now) / 2, MOST_CLIENT_SECONDS) : MOST_CLIENT_SECONDS);
    client_list clients = {0};
    vec_each (unit, &library->clients)
        arena_push(library->arena, &clients, glance_at(library, table, unit));
    map is_seen = {0};
    uint32_t tokens_left = MOST_CLIENT_TOKENS;
    load_status status = LOAD_OK;
    for (int i = 0; i < MOST_TRIED_CLIENTS && status != LOAD_TIMEOUT; i++) {
        client *best = best_client(&clients, &is_seen, tokens_left);
        if (!best)
            break;
        status = read_client(library, table, best->unit, deadline);
        best->unit = NULL;
        tokens_left -= status == LOAD_OK ? best->token_count : 0;
        for (uint32_t j = 0; status == LOAD_OK && j < best->named.count; j++)
            map_put(&is_seen, best->named.items[j], 1);
    }
    map_free(&is_seen);
}

/* If one of the files has a main, that file is a client too. */
void observe_calls(library *library)
{
    ir_program *program = library->program;
    call_table table = open_table(program);
    read_clients(library, &table);
    const ir_function *start = ir_find_function(program, "main");
    vec_each (function, &program->functions)
        if ((*function)->block_count && !(*function)->is_model)
            enter_calls(&table, program, *function,
                        start && start->block_count && (*function)->unit == start->unit);
    close_table(&table);
}
