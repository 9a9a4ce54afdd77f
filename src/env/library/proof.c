/* The exact search runs beside the abstract one here too, so a proof that fails may bring findings.
 * Those stand only if a real caller could make them happen. */
#include "env/library/proof.h"

#include "base/words.h"
#include "env/arguments.h"
#include "env/client/runs.h"
#include "env/library/client/client.h"
#include "env/library/contract/words.h"
#include "env/outside/turn.h"
#include "exec/executor.h"

enum { PROBE_WORK = 3000000, LARGEST_FIXED_NEED = 4096, REAL_BLOCK_BITS = 34 };

static const char advice[] = "say so under `contracts` in memprove.yml";

const char *why_unprovable(interface *library, const contract *call, const search_options *options)
{
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++) {
        if (c->kind == CLAUSE_INDEX && !options->unsized_arguments)
            return arena_format(&library->arena,
                                "`%s` uses `%s` as an index without a test; if it has a range, %s",
                                call->name, c->name, advice);
        if ((c->kind == CLAUSE_NEEDED || c->kind == CLAUSE_UNKNOWN) && !options->unsized_arguments)
            return arena_format(&library->arena,
                                "nothing tells how much `%s` of `%s` points to; %s", c->name,
                                call->name, advice);
    }
    return NULL;
}

static const char *why_unreal(const finding *found)
{
    if (found->rests_on_outside)
        return "memory from the caller whose contents no contract describes";
    return found->largest_block >> REAL_BLOCK_BITS
               ? "a block that is larger than any machine's memory"
               : NULL;
}

static void doubt_unreal_findings(entry_result *result)
{
    const finding *doubted = NULL;
    bool has_confirmed = false;
    vec_each (found, &result->findings) {
        if (found->confirmed && why_unreal(found)) {
            found->confirmed = false;
            doubted = doubted ? doubted : found;
        }
        has_confirmed |= found->confirmed;
    }
    if (doubted && !has_confirmed)
        make_unknown(result, arena_format(&result->arena, "%s:%u: a possible %s needs %s",
                                          doubted->place.file, doubted->place.line,
                                          finding_kinds[doubted->kind].name, why_unreal(doubted)));
}

static void tell_real_findings(void *context, const entry_result *so_far)
{
    const interim *early = context;
    entry_result real = *so_far;
    vec_unshare(&real.findings);
    doubt_unreal_findings(&real);
    if (real.verdict == VERDICT_UNSAFE)
        early->tell(early->context, &real);
    vec_free(&real.findings);
    arena_free(&real.arena);
}

static entry_result verify_for_real_callers(const verify_request *request,
                                            const search_options *options, const interim *early)
{
    interim filter = {tell_real_findings, (void *)early};
    entry_result result = verify_and_tell(request, options, early ? &filter : NULL);
    doubt_unreal_findings(&result);
    return result;
}

static void add_size_condition(entry_result *result, const contract *call, const clause *c,
                               extent size)
{
    vec_push(&result->conditions,
             arena_format(&result->arena, "`%s` gets %s in `%s`", call->name,
                          extent_in_words(call, c, size, &result->arena), c->name));
}

/* A size that only the function's own accesses tell is what it needs, not what callers promise. */
static void add_sizes_from_use(entry_result *result, const contract *call)
{
    for (const clause *c = call->clauses; c < call->clauses + call->count; c++)
        if (c->kind == CLAUSE_ARRAY && c->extent.count == IR_NONE && c->evidence == EVIDENCE_USE)
            add_size_condition(result, call, c, c->extent);
}

bool depends_on_locale(const ir_program *program)
{
    static const char names[] =
        "__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __ctype_get_mb_cur_max isalpha "
        "isalnum islower isupper isprint isgraph ispunct isspace iscntrl tolower toupper towlower "
        "towupper wcwidth strcasecmp strncasecmp strcoll strxfrm strtod strtof strtold atof "
        "localeconv nl_langinfo strftime regcomp fnmatch";
    vec_each (item, &program->functions) {
        const char *name = (*item)->name;
        if ((*item)->is_model && (is_listed(name, names) || has_prefix(name, "mb") ||
                                  has_prefix(name, "isw") || strstr(name, "tomb")))
            return true;
    }
    return false;
}

entry_result try_proof(interface *library, client_plan plan, uint64_t work)
{
    instruction_marks examined = {0}, *all = plan.options->examined;
    search_options options = *plan.options;
    options.examined = &examined;
    verify_request request = {.program = library->program,
                              .harness = write_client(library, &plan),
                              .name = plan.entries.items[0]->name,
                              .work_limit = work,
                              .only_proves = work != 0,
                              .has_preconditions = true};
    entry_result result = verify_for_real_callers(&request, &options, plan.early);
    vec_each (entry, &plan.entries)
        if (result.verdict == VERDICT_SAFE && !has_run(&examined, (*entry)->function))
            make_unknown(&result, arena_format(&result.arena,
                                               "no public calls make the objects that `%s` takes; "
                                               "add the file that does, or write a harness",
                                               (*entry)->name));
    for (uint32_t i = 0; result.verdict == VERDICT_SAFE && i < plan.entries.count; i++)
        add_sizes_from_use(&result, plan.entries.items[i]);
    if (all)
        vec_resize(all, MAX(all->count, examined.count));
    for (uint32_t i = 0; all && i < examined.count; i++)
        all->items[i] |= examined.items[i];
    vec_free(&examined);
    add_sentence(&result.assumptions, "pointer arguments are as their contracts say, and lead to "
                                      "objects that do not overlap");
    if (depends_on_locale(library->program))
        add_sentence(&result.assumptions, "the library is called in the locale \"C\"");
    return result;
}

typedef struct prober {
    interface *library;
    client_plan plan;
    extent *sizes, *best; /* by clause */
    entry_result proof;
} prober;

/* The size is in elements, and the same for all that are needed. */
static bool proves(prober *p, extent size)
{
    const contract *call = p->plan.subject;
    if (limits_reached(&p->plan.options->limits))
        return false;
    for (uint32_t i = 0; i < call->count; i++) {
        uint64_t unit =
            call->clauses[i].kind == CLAUSE_NEEDED ? element_size(&call->clauses[i]) : 0;
        p->sizes[i] = (extent){size.count, IR_NONE, size.scale * unit, size.plus * unit};
    }
    entry_result result = try_proof(p->library, p->plan, PROBE_WORK);
    bool is_proved = result.verdict == VERDICT_SAFE;
    entry_result_free(is_proved ? &p->proof : &result);
    if (is_proved) {
        p->proof = result;
        memcpy(p->best, p->sizes, call->count * sizeof *p->sizes);
    }
    return is_proved;
}

static bool find_fixed_size(prober *p)
{
    uint64_t too_small = 0, enough = LARGEST_FIXED_NEED;
    if (!proves(p, FIXED_EXTENT(enough)))
        return false;
    while (too_small + 1 < enough) {
        uint64_t middle = MIN(2 * too_small + 8, (too_small + enough) / 2);
        *(proves(p, FIXED_EXTENT(middle)) ? &enough : &too_small) = middle;
    }
    return true;
}

static bool find_size_from(prober *p, uint32_t base)
{
    enum { LARGEST_FACTOR = 8, LARGEST_SUMMAND = 4 };
    const clause *c = &p->plan.subject->clauses[base];
    extent size = {base, IR_NONE, LARGEST_FACTOR, LARGEST_SUMMAND};
    bool is_count = c->type->kind == IR_TYPE_INTEGER && !c->has_range && c->kind != CLAUSE_WITHIN;
    if (!(is_count || c->kind == CLAUSE_STRING) || !proves(p, size))
        return false;
    for (size.scale = 1; size.scale < LARGEST_FACTOR && !proves(p, size);)
        size.scale++;
    for (size.plus = 0; size.plus < LARGEST_SUMMAND && !proves(p, size);)
        size.plus++;
    return true;
}

entry_result prove_with_needed_sizes(interface *library, client_plan plan)
{
    const contract *call = plan.subject;
    prober p = {library, plan, arena_array(&library->arena, extent, call->count),
                .best = arena_array(&library->arena, extent, call->count)};
    p.plan.needed = p.sizes;
    bool is_found = find_fixed_size(&p);
    for (uint32_t base = 0; !is_found && base < call->count; base++)
        is_found = find_size_from(&p, base);
    if (!is_found)
        make_unknown(&p.proof, why_unprovable(library, call, plan.options));
    for (uint32_t i = 0; is_found && i < call->count; i++)
        if (call->clauses[i].kind == CLAUSE_NEEDED)
            add_size_condition(&p.proof, call, &call->clauses[i], p.best[i]);
    return p.proof;
}

entry_result try_open_call(interface *library, const contract *entry, const search_options *options,
                           const interim *early)
{
    ir_builder b;
    verify_request request = {.program = library->program,
                              .harness = begin_harness(&b, library->program, "__memprove_start"),
                              .name = entry->name,
                              .is_open = true,
                              .doubts_outside = true,
                              .has_preconditions = true};
    b.location = entry->function->location;
    if (entry->hidden_rules)
        ir_emit_note(&b, IR_PRIMITIVE_DOUBT, entry->hidden_rules);
    emit_open_call(&b, entry->function, options->null_arguments, options->aliased_arguments);
    emit_last_outside_turn(&b);
    end_harness(&b);
    ir_finish(library->program);
    entry_result result = verify_for_real_callers(&request, options, early);
    vec_each (condition, &result.conditions)
        if (result.verdict == VERDICT_SAFE && !options->unsized_arguments &&
            strcmp(*condition, UNSIZED_CONDITION) == 0)
            make_unknown(&result, arena_format(&result.arena,
                                               "the sizes of the arguments of `%s` are not known, "
                                               "since %s; see --unsized-arguments",
                                               entry->name, entry->why_unfit));
    return result;
}
