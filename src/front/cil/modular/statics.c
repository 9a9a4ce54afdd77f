/* Static fields, and the initialisers of their classes.
 *
 * An initialiser has a proof of its own, which tells the class and the length of what it leaves in
 * readonly fields. One that is not proved may have stored anything. Its faults reach other methods
 * only as a TypeInitializationException, and count for its own entry. */
#include "front/cil/modular/prover.h"

#include "front/cil/assembly/attributes.h"

typedef struct initialiser {
    bool is_running, is_proved;
    field_set writes;
    const char **conditions;
    uint32_t condition_count;
    value *values; /* by field; of no sort if nothing is known */
} initialiser;

static void prove_initialiser(const prover *outer, cil_method *method, initialiser *found)
{
    modular_proof proof = {0};
    cil_type *type = method->owner;
    arena *arena = outer->world->arena;
    prover p = {outer->program,        outer->world,        &proof,           outer->run,
                outer->find_invariant, .initialised = type, .is_nested = true};
    scene start = scene_new();
    found->is_running = true;
    prove_from(&p, method, &start);
    found->is_running = false;
    scene_free(&start);
    found->is_proved = !proof.obstacle;
    found->values = arena_array(arena, value, type->field_count + 1);
    for (uint32_t i = 0; found->is_proved && i < type->field_count; i++) {
        const value *stored = map_get_pointer(&p.initial_values, (uintptr_t)&type->fields[i]);
        found->values[i] = stored ? *stored : (value){0};
    }
    if (found->is_proved) {
        found->writes = p.callback_writes;
        vec_each (condition, &proof.conditions)
            *condition = arena_string(arena, *condition);
        found->conditions = vec_to_arena(&proof.conditions, arena);
        found->condition_count = proof.conditions.count;
    }
    map_free(&p.initial_values);
    modular_proof_free(&proof);
}

/* NULL if there is none, it is the one that is running, or this is no proof. */
static const initialiser *initialiser_of(prover *p, cil_type *type)
{
    if (p->sought || !cil_is_own_type(type) || type == p->initialised ||
        !cil_class_method(type->class, ".cctor"))
        return NULL;
    initialiser *found = map_get_pointer(&p->program->initialisers, type->id);
    if (!found) {
        found = arena_new(p->world->arena, initialiser);
        map_put_pointer(&p->program->initialisers, type->id, found);
        cil_lay_out(p->world, type);
        prove_initialiser(p, cil_method_named(p->world, type, ".cctor", (type_list){0}), found);
    }
    return found;
}

static bool has_own_verdict(const prover *p, const cil_class *class)
{
    const cil_library *library = p->world->library;
    vec_each (input, &library->inputs)
        if (*input == class->assembly)
            return !library->has_main && !strchr(class->name, '<');
    return false;
}

static void start_class(activation *a, cil_type *type, bool may_run)
{
    prover *p = a->p;
    if (p->sought && may_run && cil_is_own_type(type) && cil_class_method(type->class, ".cctor"))
        forget_all_writes(a);
    const initialiser *found = initialiser_of(p, type);
    if (!found)
        return;
    if (found->is_running)
        give_up(p, "%s is used while its static initialiser runs", type->name);
    else if (!found->is_proved && !has_own_verdict(p, type->class))
        give_up(p, "the static initialiser of %s is not proved", type->name);
    else if (!found->is_proved)
        mention(p, &p->proof->conditions,
                "the static initialiser %s..cctor, which has a verdict of its own, does not fault",
                type->class->name);
    for (uint32_t i = 0; i < found->condition_count; i++)
        mention(p, &p->proof->conditions, "%s", found->conditions[i]);
    if (may_run && found->is_proved)
        forget_writes(a, &found->writes);
    else if (may_run)
        forget_all_writes(a);
    may_throw(a);
}

/* ECMA-335 II.10.5.3. An object's constructor has started its class. */
void start_class_of_method(activation *a)
{
    const cil_method *method = a->method;
    if (!cil_has_flag(method->owner, TYPE_BEFORE_FIELD_INIT))
        start_class(a, method->owner,
                    !method->signature.has_this || method->name[0] == '.' ||
                        cil_is_value_type(method->owner));
}

/* Only a store that no jump can pass is sure to happen, and a second one spoils the first. */
static void note_initial_value(activation *a, const cil_field *field, symbol content)
{
    bool is_sure = !a->body.clause_count && strcmp(a->method->name, ".cctor") == 0;
    for (cil_instruction at = cil_decode(a->body.code, 0); at.operation != OP_INVALID && is_sure;
         at = cil_decode(a->body.code, at.next)) {
        bool is_before = at.offset < a->at.offset;
        bool names_it = (at.operation == OP_STSFLD || at.operation == OP_LDSFLDA) &&
                        at.operand == a->at.operand && at.offset != a->at.offset;
        is_sure =
            !names_it && !(is_before && (at.operation == OP_RET || at.operation == OP_SWITCH ||
                                         (at.has_target && at.operand > a->at.offset)));
    }
    const value *v = value_at(a, content);
    value *known = map_get_pointer(&a->p->initial_values, (uintptr_t)field);
    value kept = {v->sort,
                  v->type,
                  v->low,
                  v->high,
                  .method = v->method,
                  .is_exact = v->is_exact,
                  .origin = v->origin ? MADE_NULL : NEVER_NULL};
    if (!is_sure || v->origin > MADE_NULL || (v->sort != SORT_OBJECT && !is_integer(v)))
        kept = (value){0};
    if (!known) {
        map_put_pointer(&a->p->initial_values, (uintptr_t)field,
                        arena_copy(a->world->arena, &kept, sizeof kept));
    } else if (known->sort != kept.sort || known->type != kept.type ||
               known->method != kept.method || known->is_exact != kept.is_exact) {
        *known = (value){0};
    } else {
        known->low = MIN(known->low, kept.low);
        known->high = MAX(known->high, kept.high);
        known->origin |= kept.origin;
    }
}

static symbol load_static(activation *a, const cil_field *field)
{
    prover *p = a->p;
    symbol content = scene_linked(&a->s, 0, field);
    if (content)
        return content;
    /* The compiler makes an equal one if the field is null, so it may be taken to be. */
    if (cil_caches_delegate(a->world, field))
        return scene_add(&a->s, (value){SORT_OBJECT, .origin = MADE_NULL, .is_null = true});
    bool is_fixed = field->flags & FIELD_INIT_ONLY &&
                    !(cil_is_own_type(field->owner) &&
                      cil_is_thread_static(field->owner->class->assembly, field->token));
    const initialiser *found = is_fixed ? initialiser_of(p, field->owner) : NULL;
    const value *initial =
        found && found->values ? &found->values[field - field->owner->fields] : NULL;
    note_older_field(p, field);
    if (initial && initial->sort)
        content = scene_add(&a->s, *initial);
    else
        content = any_value(p, &a->s, field->type, origin_of_older_field(p, field));
    if (is_fixed && field->owner != p->initialised)
        scene_link(&a->s, 0, field, content);
    return content;
}

void step_static_field(activation *a, const cil_field *field)
{
    cil_operation operation = a->at.operation;
    if (field->problem && (operation != OP_LDSFLD || cil_is_own_type(field->owner))) {
        give_up(a->p, "%s", field->problem);
        return;
    }
    if (operation == OP_LDSFLDA && !cil_measure(a->world, field->type) &&
        field->owner->class->assembly->fields[cil_token_row(field->token)].data_address) {
        push(a, scene_add(&a->s,
                          (value){SORT_BLOCK, NULL, field->type->size, .high = field->type->size}));
        return;
    }
    start_class(a, field->owner,
                field->owner != a->method->owner ||
                    cil_has_flag(field->owner, TYPE_BEFORE_FIELD_INIT));
    if (operation == OP_LDSFLD) {
        push(a, load_static(a, field));
        return;
    }
    symbol cell = element_cell(a, field->type, origin_of_field(a->p, field), 0);
    if (operation == OP_LDSFLDA) {
        note_older_field(a->p, field);
        push(a, cell);
        return;
    }
    symbol content = coerce(a, pop(a), field->type);
    if (field->owner == a->p->initialised && field->flags & FIELD_INIT_ONLY)
        note_initial_value(a, field, content);
    store(a, cell, content);
    if (cil_caches_delegate(a->world, field))
        scene_link(&a->s, 0, field, content);
}
