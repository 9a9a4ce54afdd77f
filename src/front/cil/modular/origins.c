/* Which references may be null.
 *
 * A null that the program makes must never be used. One that was there before the call is a fault
 * only if the program has tested for it, as in the searches. So a reference that may be null names
 * its origin: an argument, a field, the elements of a type or a method of the framework. Origins
 * between which references flow are united. One has a null once the program tests for one there,
 * stores one in an element, or reads a field after storing one in it, and the proof holds if none
 * of those is used without a test. A field also has one unless leavings.h shows otherwise. */
#include "front/cil/modular/prover.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/source_names.h"

uint32_t current_origin(const prover *p, uint32_t of)
{
    while (of > MADE_NULL && p->origins.items[of].parent)
        of = p->origins.items[of].parent;
    return of;
}

uint32_t origin_for(prover *p, const void *key, unsigned source)
{
    while (p->origins.count <= MADE_NULL)
        vec_push(&p->origins, (origin){0});
    uint64_t *known = map_slot(&p->origins_by_key, (uintptr_t)key);
    if (!*known) {
        *known = p->origins.count;
        vec_push(&p->origins, (origin){.sources = source});
    }
    return current_origin(p, (uint32_t)*known);
}

uint32_t origin_of_field(prover *p, const cil_field *field)
{
    /* A tuple's constructor is given its fields as values of its type arguments. */
    if (!cil_is_own_type(field->owner))
        return field->owner->arguments.count ? origin_of_elements(p, field->type)
                                             : origin_for(p, field, FROM_FRAMEWORK);
    return origin_for(p, field, cil_is_private_state(field) ? 0 : FROM_CALLER);
}

typedef struct null_claim {
    const char *flaw;
    unsigned sources;
} null_claim;

static null_claim claim_about(prover *p, const cil_field *field)
{
    if (p->program->is_finaliser && !(field->flags & MEMBER_STATIC))
        return (null_claim){.flaw = "a constructor may have thrown before it was set"};
    null_claim *known = map_get_pointer(&p->program->null_claims, (uintptr_t)field);
    if (!known) {
        known = arena_new(p->world->arena, null_claim);
        known->flaw = cil_why_field_may_be_null(p->world, field, &known->sources);
        map_put_pointer(&p->program->null_claims, (uintptr_t)field, known);
    }
    return *known;
}

uint32_t origin_of_older_field(prover *p, const cil_field *field)
{
    if (!p->sought && cil_is_own_type(field->owner) && cil_is_reference(field->type) &&
        !strchr(class_name_of(field->owner), '<')) {
        null_claim claim = claim_about(p, field);
        if (!claim.flaw && !claim.sources)
            return NEVER_NULL;
    }
    return origin_of_field(p, field);
}

/* Nothing tells whose array it is. */
uint32_t origin_of_elements(prover *p, cil_type *element)
{
    uint32_t found = origin_for(p, element, 0);
    p->origins.items[map_get(&p->origins_by_key, (uintptr_t)element)].element = element;
    return found;
}

uint32_t join_origins(prover *p, uint32_t a, uint32_t b)
{
    a = current_origin(p, a);
    b = current_origin(p, b);
    if (a == MADE_NULL || b == MADE_NULL)
        return MADE_NULL;
    if (a == b || !a || !b)
        return MAX(a, b);
    origin *kept = &p->origins.items[MIN(a, b)], *merged = &p->origins.items[MAX(a, b)];
    merged->parent = MIN(a, b);
    kept->sources |= merged->sources;
    kept->has_null |= merged->has_null;
    if (!kept->first_use)
        kept->first_use = merged->first_use;
    return merged->parent;
}

void flow_into(prover *p, uint32_t from, uint32_t place)
{
    if (place > MADE_NULL && join_origins(p, from, place) == MADE_NULL)
        p->origins.items[current_origin(p, place)].has_null = true;
}

void note_null_field(prover *p, const cil_field *field)
{
    flow_into(p, MADE_NULL, origin_of_field(p, field));
    note_null_fields(p, field->type);
}

void note_null_fields(prover *p, cil_type *type)
{
    if (type->element != ELEMENT_STRUCT || cil_measure(p->world, type) || !type->has_references ||
        cil_is_nullable(type) || is_view(type))
        return;
    for (uint32_t i = 0; i < type->field_count; i++)
        if (!(type->fields[i].flags & MEMBER_STATIC))
            note_null_field(p, &type->fields[i]);
    for (uint32_t i = 0; !cil_is_own_type(type) && i < type->arguments.count; i++)
        note_null_elements(p, type->arguments.items[i], true);
}

void note_null_elements(prover *p, cil_type *element, bool is_exact)
{
    vec_each (known, &p->null_elements)
        if (known->type == element && known->is_exact == is_exact)
            return;
    vec_push(&p->null_elements, (class_bound){element, is_exact});
    note_null_fields(p, element);
}

void leave_null(activation *a, const cil_field *field)
{
    field_set_add(&a->s.nulled, field);
    field_set_add(&a->summary->nulled, field);
    vec_each (known, &a->p->nulled_fields)
        if (*known == field)
            return;
    vec_push(&a->p->nulled_fields, field);
}

void note_reads(activation *a, const field_set *fields)
{
    field_set_unite(&a->summary->reads, fields);
    vec_each (field, &a->p->nulled_fields)
        if (field_set_has(fields, *field) && field_set_has(&a->s.nulled, *field))
            flow_into(a->p, MADE_NULL, origin_of_field(a->p, *field));
}

void note_callback(prover *p, const summary *of)
{
    p->has_changed |= field_set_unite(&p->callback_writes, &of->writes);
    field_set_unite(&p->untimed, &of->reads);
    field_set_unite(&p->untimed, &of->nulled);
}

void dereference(activation *a, symbol object)
{
    prover *p = a->p;
    value *v = value_at(a, object);
    /* The length of a null counts as 0. */
    uint32_t from = v->low > 0 ? NEVER_NULL : current_origin(p, v->origin);
    if (v->sort != SORT_OBJECT)
        give_up(p, "a value of another type is used as an object");
    else if (v->is_null || from == MADE_NULL || (from && p->origins.items[from].has_null))
        may_fault(p, "a reference may be null");
    else if (from && !p->origins.items[from].first_use)
        p->origins.items[from].first_use = current_place(p);
    v->origin = NEVER_NULL;
}

bool assume_null(prover *p, scene *s, symbol object, bool is_null)
{
    value *v = value_of(s, object);
    if (is_null ? v->origin == NEVER_NULL : v->is_null)
        return false;
    if (is_null)
        flow_into(p, MADE_NULL, v->origin);
    v->is_null = is_null;
    v->origin = is_null ? MADE_NULL : NEVER_NULL;
    return true;
}

/* Arrays and sequences are covariant. */
static bool may_have_null_elements(prover *p, cil_type *element)
{
    vec_each (made, &p->null_elements)
        if (cil_is_reference(made->type) &&
            (is_perhaps(p, made->type, element) ||
             (!made->is_exact && is_perhaps(p, element, made->type))))
            return true;
    return false;
}

static const char *first_use_of(const prover *p, uint32_t of)
{
    return of ? p->origins.items[current_origin(p, of)].first_use : NULL;
}

/* What earlier calls have left in a field is the assembly's work, and not the caller's. */
static void check_older_places(prover *p)
{
    modular_proof *proof = p->proof;
    vec_each (read, &p->older_fields) {
        const cil_field *field = *read;
        uint32_t from = current_origin(p, (uint32_t)map_get(&p->origins_by_key, (uintptr_t)field));
        if (!first_use_of(p, from) || !cil_is_reference(field->type) || has_given_up(p))
            continue;
        null_claim claim = claim_about(p, field);
        p->origins.items[from].sources |= claim.sources;
        if (claim.flaw)
            proof->obstacle =
                arena_format(&proof->arena, "%s: %s.%s may be null; %s", first_use_of(p, from),
                             field->owner->name,
                             cil_source_field_name(p->world->arena, field->name), claim.flaw);
    }
    for (uint32_t i = 0; i < p->origins.count; i++) {
        cil_type *element = p->origins.items[i].element;
        if (!element || !first_use_of(p, i) || has_given_up(p))
            continue;
        p->origins.items[current_origin(p, i)].sources |= FROM_CALLER;
        if (may_be_older_null(p, element, &p->origins.items[current_origin(p, i)].sources))
            proof->obstacle = arena_format(
                &proof->arena,
                "%s: an earlier call may have left a null among the elements of the type %s",
                first_use_of(p, i), element->name);
    }
}

void settle_origins(prover *p)
{
    vec_each (field, &p->nulled_fields)
        if (field_set_has(&p->untimed, *field))
            flow_into(p, MADE_NULL, origin_of_field(p, *field));
    for (uint32_t i = 0; i < p->origins.count; i++) {
        cil_type *element = p->origins.items[i].element;
        if (element && cil_is_reference(element) && p->origins.items[current_origin(p, i)].has_null)
            note_null_elements(p, element, true);
    }
    for (uint32_t i = 0; i < p->origins.count; i++)
        if (p->origins.items[i].element && may_have_null_elements(p, p->origins.items[i].element))
            flow_into(p, MADE_NULL, i);
    check_older_places(p);
    modular_proof *proof = p->proof;
    vec_each (used, &p->origins) {
        if (used->parent || !used->first_use)
            continue;
        if (used->has_null && !has_given_up(p))
            proof->obstacle =
                arena_format(&proof->arena, "%s: a reference may be null", used->first_use);
        if (used->sources & FROM_CALLER)
            mention(p, &proof->assumptions,
                    "a reference from outside is not null where it is used untested");
        if (used->sources & FROM_FRAMEWORK)
            mention(p, &proof->conditions,
                    "code without a model yields no null that is used without a test");
    }
}
