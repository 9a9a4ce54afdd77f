/* Follows the references of one method, to see what it puts in the place of a claim. Each variable
 * and operand has the set of its sources, which are further claims. Unlike a proof, it does not
 * ask whether the method faults, and so gets through nearly any code.
 *
 * A constructor also has to set the field before it returns, and before other code can read it. */
#include "front/cil/types/claims.h"

#include "base/words.h"
#include "front/cil/types/stack_effect.h"

typedef uint64_t source_set;

/* The bits above these stand for the survey's claims. FROM_CALLER and FROM_FRAMEWORK come first. */
enum { MAY_BE_NULL = 4, IS_THIS = 8, IS_OTHER = 16, FIRST_CLAIM_BIT = 5 };
enum { MOST_SOURCES = 64 - FIRST_CLAIM_BIT, MOST_SLOTS = 128, NO_SLOT = MOST_SLOTS };

typedef struct state {
    source_set slots[MOST_SLOTS]; /* the arguments, the locals and the stack */
    uint32_t count;
    bool is_unset, is_pending;
} state;

typedef struct survey {
    claims *claims;
    cil_world *world;
    cil_method *method;
    claim goal;
    cil_body body;
    state **states;           /* by offset, where a jump has led */
    bool is_wild[MOST_SLOTS]; /* a variable that may change unseen */
    uint32_t variable_count, source_count;
    claim sources[MOST_SOURCES];
    source_set needed, tested;
    bool has_failed;
} survey;

static bool is_same_claim(claim a, claim b)
{
    return a.kind == b.kind && a.index == b.index && a.element == b.element &&
           cil_is_same_field(a.field, b.field) && cil_is_same_method(a.method, b.method);
}

static source_set source_for(survey *v, claim wanted)
{
    uint32_t i = 0;
    while (i < v->source_count && !is_same_claim(v->sources[i], wanted))
        i++;
    if (i == MOST_SOURCES)
        return MAY_BE_NULL;
    v->sources[i] = wanted;
    v->source_count = MAX(v->source_count, i + 1);
    return IS_OTHER | (source_set)1 << (FIRST_CLAIM_BIT + i);
}

static void arrive(survey *v, const state *s, uint64_t offset)
{
    v->has_failed |= offset >= v->body.code.left;
    if (v->has_failed)
        return;
    state *known = v->states[offset];
    if (!known) {
        known = v->states[offset] = allocate_zeroed(1, sizeof *known);
        *known = (state){.count = s->count, .is_pending = true};
    }
    v->has_failed |= known->count != s->count;
    known->is_pending |= s->is_unset && !known->is_unset;
    known->is_unset |= s->is_unset;
    for (uint32_t i = 0; i < s->count; i++) {
        known->is_pending |= (s->slots[i] & ~known->slots[i]) != 0;
        known->slots[i] |= s->slots[i];
    }
}

static void enter_handlers(survey *v, const state *s, uint32_t offset)
{
    for (const cil_clause *c = v->body.clauses; c < v->body.clauses + v->body.clause_count; c++) {
        if (offset < c->try_start || offset >= c->try_end)
            continue;
        state caught = *s;
        caught.slots[v->variable_count] = IS_OTHER;
        caught.count = v->variable_count + (c->kind == CLAUSE_CATCH);
        v->has_failed |= c->kind == CLAUSE_FILTER;
        arrive(v, &caught, c->handler_start);
    }
}

static uint64_t slot_of(const survey *v, const cil_instruction *at)
{
    return at->operand + (at->operation > OP_STARG ? cil_argument_count(v->method) : 0);
}

static bool builds_class(const survey *v)
{
    return v->goal.field && v->goal.field->flags & MEMBER_STATIC;
}

static source_set use_field(survey *v, state *s, const cil_instruction *at, const source_set *taken)
{
    const cil_field *field = cil_resolve_field(v->world, &v->method->scope, (uint32_t)at->operand);
    bool is_static = at->operation >= OP_LDSFLD, is_goal = cil_is_same_field(field, v->goal.field);
    if (is_goal && (at->operation == OP_STFLD || at->operation == OP_STSFLD)) {
        v->needed |= taken[!is_static];
        s->is_unset &= !is_static && taken[0] != IS_THIS;
    } else if (s->is_unset) {
        bool starts_class = is_static && cil_is_own_type(field->owner) &&
                            field->owner->class != v->method->owner->class &&
                            cil_class_method(field->owner->class, ".cctor");
        v->has_failed |= is_goal || (builds_class(v) && starts_class);
    }
    if (!cil_is_reference(field->type) || field->problem)
        return MAY_BE_NULL;
    if (is_static && cil_caches_delegate(v->world, field))
        return IS_OTHER;
    if (!cil_is_own_type(field->owner))
        return is_static ? IS_OTHER | FROM_FRAMEWORK : MAY_BE_NULL;
    return source_for(v, (claim){CLAIM_FIELD, .field = field});
}

/* The field, if the method is `this.field = value` and no more. */
static const cil_field *field_set_by(survey *v, const cil_method *method)
{
    static const cil_operation setter[] = {OP_LDARG, OP_LDARG, OP_STFLD, OP_RET};
    const cil_image *image = &method->scope.assembly->image;
    if (method->flags & (METHOD_VIRTUAL | MEMBER_STATIC) || !cil_has_body(image, method->token))
        return NULL;
    cil_body body;
    cil_read_body(image, method->token, &body, v->world->arena);
    const cil_field *field = NULL;
    cil_instruction at = cil_decode(body.code, 0);
    for (size_t i = 0; i < COUNT_OF(setter); i++, at = cil_decode(body.code, at.next)) {
        if (at.operation != setter[i] || (at.operation == OP_LDARG && at.operand != i))
            return NULL;
        if (at.operation == OP_STFLD)
            field = cil_resolve_field(v->world, &method->scope, (uint32_t)at.operand);
    }
    return field;
}

/* A method is called on the object that is being built. */
static void call_on_blank(survey *v, state *s, const cil_method *callee)
{
    if (!cil_is_own_method(callee)) {
        v->has_failed |= callee->name[0] != '.' || !(callee->owner->element == ELEMENT_OBJECT ||
                                                     strstr(callee->owner->name, "Comparer<"));
    } else if (callee->name[0] != '.') {
        const cil_field *field = field_set_by(v, callee);
        v->has_failed |= !field;
        s->is_unset &= !field || !cil_is_same_field(field, v->goal.field);
    } else if (v->goal.field && callee->owner->class == v->goal.field->owner->class) {
        s->is_unset = false;
    } else {
        v->needed |= source_for(v, (claim){CLAIM_DISCRETION, .method = callee});
    }
}

/* Of the framework's results, only text, arrays and its standard objects, such as
 * Comparer<T>.Default, are taken to be there, on a condition. */
static source_set result_of(survey *v, const cil_method *callee)
{
    cil_type *type = callee->signature.result;
    if (!cil_is_reference(type) ||
        (callee->flags & METHOD_VIRTUAL && !(callee->flags & METHOD_FINAL)))
        return MAY_BE_NULL;
    if (cil_is_own_method(callee))
        return source_for(v, (claim){CLAIM_RESULT, .method = callee});
    const cil_type *declared = cil_open_signature(v->world, callee, (type_list){0}).result;
    if (cil_is_plain_collection(callee->owner) &&
        is_listed(callee->name, "get_Item Pop Peek Dequeue"))
        return source_for(v, (claim){CLAIM_ELEMENT, .element = type});
    bool is_standard =
        !callee->signature.has_this &&
        has_listed_prefix(callee->name,
                          "get_Default get_Invariant get_Ordinal get_UTF8 get_Shared ToList",
                          strncmp);
    return declared->element == ELEMENT_STRING || cil_is_array(declared) || is_standard
               ? IS_OTHER | FROM_FRAMEWORK
               : MAY_BE_NULL;
}

static bool may_hold_null(const survey *v, cil_type *type)
{
    return cil_is_reference(type) || cil_measure(v->world, type) || type->has_references ||
           cil_is_nullable(type);
}

static source_set call_method(survey *v, state *s, const cil_instruction *at,
                              const cil_method *callee, const source_set *taken)
{
    bool is_new = at->operation == OP_NEWOBJ;
    if (v->goal.kind == CLAIM_PARAMETER && cil_is_same_method(callee, v->goal.method) &&
        may_hold_null(v, cil_argument_type(v->world, callee, v->goal.index)))
        v->needed |= taken[v->goal.index - is_new];
    if (!cil_is_own_method(callee) &&
        (has_prefix(callee->name, "op_") || strstr(callee->name, "Null") ||
         strstr(callee->name, "Equals")))
        for (uint32_t i = 0;
             !strstr(callee->name, "Throw") && i + is_new < cil_argument_count(callee); i++)
            v->tested |= taken[i];
    if (s->is_unset && builds_class(v))
        v->has_failed |= cil_is_own_method(callee);
    else if (s->is_unset && !is_new && callee->signature.has_this && taken[0] == IS_THIS)
        call_on_blank(v, s, callee);
    return is_new ? IS_OTHER : result_of(v, callee);
}

static source_set boxed(survey *v, const cil_instruction *at, source_set content)
{
    cil_type *type = cil_resolve_type(v->world, &v->method->scope, (uint32_t)at->operand);
    if (cil_is_reference(type))
        return content;
    /* One choice of type arguments stands for all, and another may be a Nullable<T>. */
    const cil_scope open = {.assembly = v->method->scope.assembly};
    bool may_vary = cil_is_type_variable(cil_resolve_type(v->world, &open, (uint32_t)at->operand));
    return cil_is_nullable(type) || may_vary ? MAY_BE_NULL : IS_OTHER;
}

/* Returns the sources of what the instruction yields. */
static source_set evaluate(survey *v, state *s, const cil_instruction *at, const source_set *taken)
{
    switch (at->operation) {
    case OP_LDARG:
    case OP_LDLOC:
        return s->slots[slot_of(v, at)] | (v->is_wild[slot_of(v, at)] ? MAY_BE_NULL : 0);
    case OP_STARG:
    case OP_STLOC:
        return s->slots[slot_of(v, at)] = taken[0];
    case OP_LDSTR:
    case OP_NEWARR:
        return IS_OTHER;
    case OP_DUP:
    case OP_CASTCLASS:
        return taken[0];
    case OP_BOX:
        return boxed(v, at, taken[0]);
    case OP_LDFLD:
    case OP_LDSFLD:
    case OP_STFLD:
    case OP_STSFLD:
        return use_field(v, s, at, taken);
    case OP_COMPARE:
    case OP_BRANCH_COMPARE:
        v->tested |= taken[0] | taken[1];
        return MAY_BE_NULL;
    case OP_LDFTN:
        v->has_failed |= s->is_unset && builds_class(v);
        return MAY_BE_NULL;
    case OP_UNSUPPORTED:
    case OP_INVALID:
        v->has_failed = true;
        return MAY_BE_NULL;
    default:
        return MAY_BE_NULL;
    }
}

static void check_for_escape(survey *v, const cil_instruction *at, const cil_method *callee,
                             const source_set *taken, uint32_t count)
{
    bool has_receiver = callee ? callee->signature.has_this && at->operation != OP_NEWOBJ
                               : at->operation == OP_DUP ||
                                     (at->operation >= OP_LDFLD && at->operation <= OP_STFLD);
    for (uint32_t i = has_receiver && taken[0] == IS_THIS; i < count; i++)
        v->has_failed |= (taken[i] & IS_THIS) != 0;
}

/* `subject` is the slot of which the tested operand is a copy. */
static void branch_on_null(survey *v, state *s, const cil_instruction *at, uint32_t subject)
{
    state other = *s, *if_set = at->operation == OP_BRTRUE ? &other : s;
    v->tested |= s->slots[s->count];
    if (subject < s->count)
        if_set->slots[subject] = (if_set->slots[subject] & IS_THIS) | IS_OTHER;
    arrive(v, &other, at->operand);
}

/* Returns whether the next instruction follows. */
static bool step(survey *v, state *s, const cil_instruction *at, uint32_t subject)
{
    cil_operation operation = at->operation;
    if (operation == OP_RET) {
        v->has_failed |= s->is_unset && v->goal.kind == CLAIM_FIELD;
        if (v->goal.kind == CLAIM_RESULT)
            v->needed |= s->count > v->variable_count ? s->slots[s->count - 1] : MAY_BE_NULL;
    }
    if (operation == OP_LEAVE) {
        s->count = v->variable_count;
        arrive(v, s, at->operand);
    }
    if (operation >= OP_RET && operation <= OP_ENDFILTER && operation != OP_THROW)
        return false;
    const cil_method *callee =
        cil_is_call(operation)
            ? cil_resolve_method(v->world, &v->method->scope, (uint32_t)at->operand)
            : NULL;
    stack_effect effect = cil_stack_effect(operation, callee);
    v->has_failed |= effect.taken > s->count - v->variable_count || s->count + 2 > MOST_SLOTS;
    if (v->has_failed)
        return false;
    s->count -= effect.taken;
    const source_set *taken = &s->slots[s->count];
    if (s->is_unset)
        check_for_escape(v, at, callee, taken, effect.taken);
    source_set result = callee ? call_method(v, s, at, callee, taken) : evaluate(v, s, at, taken);
    for (uint32_t i = 0; i < effect.given; i++)
        s->slots[s->count++] = result;
    if (operation == OP_BRTRUE || operation == OP_BRFALSE)
        branch_on_null(v, s, at, subject);
    else if (at->has_target)
        arrive(v, s, at->operand);
    for (uint32_t i = 0; operation == OP_SWITCH && i < at->operand; i++)
        arrive(v, s, cil_case_target(at, i));
    return operation != OP_BR && operation != OP_THROW;
}

static void run_from(survey *v, uint32_t offset)
{
    v->states[offset]->is_pending = false;
    state s = *v->states[offset];
    uint32_t subject = NO_SLOT;
    for (cil_instruction at = cil_decode(v->body.code, offset);;
         at = cil_decode(v->body.code, at.next)) {
        enter_handlers(v, &s, at.offset);
        if (!step(v, &s, &at, subject) || v->has_failed)
            return;
        if (at.operation == OP_LDARG || at.operation == OP_LDLOC)
            subject = (uint32_t)slot_of(v, &at);
        else
            subject = at.operation == OP_DUP ? s.count - 2 : NO_SLOT;
        if (at.next < v->body.code.left && v->states[at.next]) {
            arrive(v, &s, at.next);
            return;
        }
    }
}

/* A jump out of a try block passes its finally block by, so what that assigns is wild. */
static void find_variables(survey *v)
{
    v->variable_count = cil_argument_count(v->method);
    for (cil_instruction at = cil_decode(v->body.code, 0); at.operation != OP_INVALID;
         at = cil_decode(v->body.code, at.next)) {
        if (at.operation < OP_LDARG || at.operation > OP_STLOC)
            continue;
        uint32_t slot = (uint32_t)MIN(slot_of(v, &at), MOST_SLOTS - 1);
        v->variable_count = MAX(v->variable_count, slot + 1);
        v->is_wild[slot] |= (at.operation == OP_LDARGA || at.operation == OP_LDLOCA) &&
                            !cil_goes_to_resize(v->world, v->method, at.next);
        for (uint32_t i = 0; i < v->body.clause_count; i++) {
            const cil_clause *c = &v->body.clauses[i];
            v->is_wild[slot] |= (at.operation == OP_STARG || at.operation == OP_STLOC) &&
                                c->kind == CLAUSE_FINALLY && c->handler_start <= at.offset &&
                                at.offset < c->handler_end;
        }
    }
    v->has_failed |= v->variable_count >= MOST_SLOTS;
}

static void start(survey *v)
{
    const cil_method *method = v->method;
    state s = {.count = v->variable_count, .is_unset = v->goal.kind == CLAIM_DISCRETION};
    if (v->goal.field && method->owner->class == v->goal.field->owner->class)
        s.is_unset = strcmp(method->name, builds_class(v) ? ".cctor" : ".ctor") == 0;
    for (uint32_t i = 0; i < s.count; i++) {
        bool is_given = i < cil_argument_count(method) &&
                        cil_is_reference(cil_argument_type(v->world, method, i));
        if (!i && method->signature.has_this)
            s.slots[i] = IS_THIS;
        else
            s.slots[i] = is_given
                             ? source_for(v, (claim){CLAIM_PARAMETER, .method = method, .index = i})
                             : MAY_BE_NULL;
    }
    v->has_failed |= s.is_unset && method->signature.has_this && v->is_wild[0];
    arrive(v, &s, 0);
}

/* A caller may pass null for a parameter that is tested. */
static void add_needed_claims(survey *v)
{
    v->has_failed |= (v->needed & MAY_BE_NULL) != 0;
    v->claims->sources |= v->needed & FROM_FRAMEWORK;
    for (uint32_t i = 0; i < v->source_count; i++) {
        bool is_new = v->needed >> (FIRST_CLAIM_BIT + i) & 1;
        v->has_failed |= is_new && v->sources[i].kind == CLAIM_PARAMETER &&
                         v->tested >> (FIRST_CLAIM_BIT + i) & 1;
        vec_each (known, &v->claims->all)
            is_new &= !is_same_claim(*known, v->sources[i]);
        if (is_new)
            vec_push(&v->claims->all, v->sources[i]);
    }
}

bool cil_survey_method(claims *c, cil_method *method, claim goal)
{
    const cil_image *image = &method->scope.assembly->image;
    if (!cil_has_body(image, method->token))
        return false;
    survey v = {c, c->world, method, .goal = goal};
    cil_read_body(image, method->token, &v.body, c->world->arena);
    v.states = allocate_zeroed(v.body.code.left + 1, sizeof(state *));
    find_variables(&v);
    if (!v.has_failed)
        start(&v);
    for (bool has_run = true; has_run && !v.has_failed;) {
        has_run = false;
        for (uint32_t offset = 0; offset < v.body.code.left; offset++) {
            if (v.states[offset] && v.states[offset]->is_pending) {
                run_from(&v, offset);
                has_run = true;
            }
        }
    }
    add_needed_claims(&v);
    for (uint32_t offset = 0; offset < v.body.code.left; offset++)
        free(v.states[offset]);
    free((void *)v.states);
    return !v.has_failed;
}
