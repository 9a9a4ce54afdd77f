/* Where scenes wait within a method: at the targets of jumps, after calls, and in handlers.
 *
 * Scenes that differ in a truth value or in a null are kept apart, so that `ok = p != null` still
 * says something at `if (ok)`. A finally block runs once for each way into it, which a detour
 * records. Every handler may catch every exception, and may let it pass. */
#include "front/cil/modular/prover.h"

enum { THROWING = UINT32_MAX };

/* After the finally block of this clause, what began at `from` goes on toward `target`. */
typedef struct detour {
    uint32_t outer, clause, from, target;
} detour;

typedef struct point {
    uint32_t offset, detour;
    variant_list variants;
} point;

typedef struct span {
    uint32_t start, end;
} span;

typedef struct flow {
    VEC(point) points;
    VEC(detour) detours; /* from 1 */
    uint32_t detour;
    bool *is_target;
    VEC(span) loops;
    uint32_t *last_uses; /* by variable */
} flow;

static void note_jump(activation *a, uint32_t from, uint64_t to)
{
    if (to >= a->body.code.left)
        return;
    a->flow->is_target[to] = true;
    /* A finally block may run on the way. */
    uint32_t end = a->body.clause_count ? (uint32_t)a->body.code.left : from;
    if (to <= from)
        vec_push(&a->flow->loops, (span){(uint32_t)to, end});
}

static void scan_instruction(activation *a, const cil_instruction *at)
{
    if (at->has_target)
        note_jump(a, at->offset, at->operand);
    for (uint32_t i = 0; at->operation == OP_SWITCH && i < at->operand; i++)
        note_jump(a, at->offset, cil_case_target(at, i));
    if (at->operation < OP_LDARG || at->operation > OP_STLOC)
        return;
    uint64_t index = at->operand + (at->operation > OP_STARG ? cil_argument_count(a->method) : 0);
    if (index >= a->variables.count) {
        give_up(a->p, "%s names a variable that does not exist", at->name);
        return;
    }
    a->flow->last_uses[index] = at->offset;
    a->is_addressed[index] |= at->operation == OP_LDARGA || at->operation == OP_LDLOCA;
}

void begin_flow(activation *a)
{
    flow *f = a->flow = allocate_zeroed(1, sizeof *f);
    f->is_target = allocate_zeroed(a->body.code.left + 1, sizeof *f->is_target);
    f->last_uses = allocate_zeroed(a->variables.count + 1, sizeof *f->last_uses);
    vec_push(&f->detours, (detour){0});
    for (cil_instruction at = cil_decode(a->body.code, 0); at.operation != OP_INVALID;
         at = cil_decode(a->body.code, at.next))
        scan_instruction(a, &at);
    for (uint32_t i = 0; i < a->body.clause_count; i++) {
        const cil_clause *clause = &a->body.clauses[i];
        note_jump(a, clause->try_end - 1, clause->handler_start);
        if (clause->kind == CLAUSE_FILTER)
            give_up(a->p, "an exception filter runs out of order");
    }
}

void end_flow(activation *a)
{
    flow *f = a->flow;
    vec_each (known, &f->points)
        variants_free(&known->variants);
    vec_free(&f->points);
    vec_free(&f->detours);
    vec_free(&f->loops);
    free(f->is_target);
    free(f->last_uses);
    free(f);
}

bool is_join_point(const activation *a, uint32_t offset)
{
    return a->flow->is_target[offset];
}

/* The earliest, so that the paths into a place have met before it runs. */
bool resume_flow(activation *a, uint32_t *offset)
{
    variant *next = NULL;
    vec_each (known, &a->flow->points) {
        vec_each (waiting, &known->variants) {
            if (!waiting->is_pending || (next && known->offset >= *offset))
                continue;
            next = waiting;
            *offset = known->offset;
            a->flow->detour = known->detour;
        }
    }
    if (!next)
        return false;
    next->is_pending = false;
    scene_free(&a->s);
    a->s = scene_copy(&next->scene);
    return true;
}

static uint32_t lowest_reachable(const flow *f, uint32_t offset)
{
    for (uint32_t before = THROWING; before != offset;) {
        before = offset;
        vec_each (loop, &f->loops)
            if (loop->start < offset && offset <= loop->end)
                offset = loop->start;
    }
    return offset;
}

static uint64_t key_of(const activation *a, const scene *s)
{
    uint64_t key =
        s->is_unsettled + 2 * (a->first_variable && value_of(s, s->slots.items[0])->is_unseen);
    for (uint32_t i = a->first_variable; i < s->slots.count; i++) {
        const value *v = value_of(s, s->slots.items[i]);
        bool is_truth = i >= a->first_operand ||
                        a->variables.items[i - a->first_variable]->element == ELEMENT_BOOLEAN;
        if (v->is_null || (is_truth && v->sort == SORT_INT32 && !v->low && !v->high))
            key = hash_mix(key, i + 1);
        else if (v->sort == SORT_INT32 && v->high < 0 && v->low < v->high)
            key = hash_mix(key, ~i);
        else if (v->is_exact && cil_is_own_type(v->type))
            key = hash_mix(hash_mix(key, i + 1), v->type->id);
    }
    return key;
}

static bool is_within(uint32_t offset, uint32_t start, uint32_t end)
{
    return start <= offset && offset < end;
}

static uint32_t detour_at(const activation *a, uint32_t index, uint32_t offset)
{
    for (; index; index = a->flow->detours.items[index].outer) {
        const cil_clause *clause = &a->body.clauses[a->flow->detours.items[index].clause];
        if (is_within(offset, clause->handler_start, clause->handler_end))
            break;
    }
    return index;
}

static void wait_at(activation *a, const scene *s, uint32_t offset, uint32_t detour)
{
    flow *f = a->flow;
    point *found = NULL;
    vec_each (known, &f->points)
        if (known->offset == offset && known->detour == detour)
            found = known;
    if (!found) {
        vec_push(&f->points, (point){offset, .detour = detour});
        found = &vec_last(&f->points);
    }
    scene live = *s;
    vec_unshare(&live.slots);
    uint32_t lowest = lowest_reachable(f, offset);
    for (uint32_t i = 0; i < a->variables.count; i++)
        if (f->last_uses[i] < lowest)
            live.slots.items[a->first_variable + i] = 0;
    bool is_head = false;
    vec_each (loop, &f->loops)
        is_head |= loop->start == offset;
    add_variant(a->p, &found->variants, &live, key_of(a, &live), is_head);
    vec_free(&live.slots);
}

void go_to(activation *a, const scene *s, uint32_t offset)
{
    wait_at(a, s, offset, a->flow->detour);
}

void yield_truth(activation *a, scene *s, bool is_possible, bool truth)
{
    symbol result = scene_add_number(s, SORT_INT32, truth, truth);
    vec_push(&s->slots, result);
    if (is_possible)
        go_to(a, s, a->at.next);
    scene_free(s);
}

static void add_exit(activation *a, symbol result, uint64_t key)
{
    scene exit = a->s;
    vec_unshare(&exit.slots);
    exit.slots.count = a->first_variable;
    vec_push(&exit.slots, result);
    if (add_variant(a->p, &a->summary->exits, &exit, key, a->summary->was_used_early))
        a->p->has_changed |= a->summary->was_used_early;
    vec_free(&exit.slots);
}

void return_from(activation *a, symbol result)
{
    const value *v = value_at(a, result);
    bool is_zero = v->is_null || (is_integer(v) && v->high <= 0);
    uint32_t class = v->is_exact && cil_is_own_type(v->type) ? v->type->id : 0;
    add_exit(a, result, is_zero ? EXIT_ZERO : EXIT_OTHER + class);
}

static uint32_t find_detour(flow *f, detour wanted)
{
    for (uint32_t i = 1; i < f->detours.count; i++)
        if (memcmp(&f->detours.items[i], &wanted, sizeof wanted) == 0)
            return i;
    vec_push(&f->detours, wanted);
    return f->detours.count - 1;
}

/* Passes the clauses from way.clause on, until one has a finally block to run. */
static void unwind(activation *a, detour way)
{
    scene s = scene_copy(&a->s);
    bool is_throwing = way.target == THROWING;
    for (; way.clause < a->body.clause_count; way.clause++) {
        const cil_clause *clause = &a->body.clauses[way.clause];
        if (!is_within(way.from, clause->try_start, clause->try_end) ||
            is_within(way.target, clause->try_start, clause->try_end) ||
            (!is_throwing && clause->kind != CLAUSE_FINALLY))
            continue;
        s.slots.count = a->first_operand;
        way.outer = detour_at(a, way.outer, clause->handler_start);
        if (clause->kind != CLAUSE_CATCH) {
            wait_at(a, &s, clause->handler_start, find_detour(a->flow, way));
            break;
        }
        cil_type *caught = cil_resolve_type(a->world, &a->method->scope, clause->caught_type);
        symbol exception = any_value(a->p, &s, caught, NEVER_NULL);
        vec_push(&s.slots, exception);
        wait_at(a, &s, clause->handler_start, way.outer);
    }
    s.slots.count = a->first_operand;
    if (way.clause == a->body.clause_count && !is_throwing)
        wait_at(a, &s, way.target, detour_at(a, way.outer, way.target));
    else if (way.clause == a->body.clause_count && a->summary->is_guarded)
        add_exit(a, 0, EXIT_THROWN);
    scene_free(&s);
}

bool is_guarded(const activation *a)
{
    bool is = a->summary->is_guarded;
    for (uint32_t i = 0; i < a->body.clause_count; i++)
        is |= is_within(a->at.offset, a->body.clauses[i].try_start, a->body.clauses[i].try_end);
    return is;
}

void may_throw(activation *a)
{
    if (is_guarded(a))
        unwind(a, (detour){a->flow->detour, 0, a->at.offset, THROWING});
}

void leave_to(activation *a, uint32_t offset)
{
    unwind(a, (detour){a->flow->detour, 0, a->at.offset, offset});
}

void end_finally(activation *a)
{
    detour way = a->flow->detours.items[a->flow->detour];
    way.clause++;
    if (a->flow->detour)
        unwind(a, way);
    else
        give_up(a->p, "endfinally stands outside of a finally block");
}
