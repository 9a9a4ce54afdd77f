/* Finds the invariant of a class (invariants.h). It starts as what the constructors establish. Then
 * each method that stores to one of the fields is run from any objects that have it, and it is
 * widened until all of them keep it.
 *
 * These runs do not ask whether a method faults: that is an exception like any other. They follow
 * only the calls within the class. A private method is run where it is called, since it may rely on
 * its callers, as `Grow(capacity)` does. */
#include "front/cil/modular/invariants.h"

#include "front/cil/types/classes.h"
#include "front/cil/types/stack_effect.h"

enum { MOST_WRITERS = 80, MOST_PASSES = 12, MOST_INDUCTION_STEPS = 1000000 };

typedef struct writer {
    const cil_class *class;
    uint32_t token;
    uint32_t places; /* a bit for each field that it or its private callees store to */
    bool is_run_by_callers;
} writer;
typedef VEC(writer) writer_list;

static bool may_be_bounded(prover *p, const cil_field *field)
{
    const cil_type *type = field->type;
    if (field->flags & MEMBER_STATIC || field->problem ||
        (!(field->flags & FIELD_INIT_ONLY) && cil_is_visible(p->world, field->owner, field->flags)))
        return false;
    return type->element == ELEMENT_VECTOR || type->element == ELEMENT_STRING ||
           (!cil_is_reference(type) && !cil_measure(p->world, field->type) &&
            type->storage == ELEMENT_I4);
}

static void add_writer(writer_list *all, const cil_class *class, uint32_t token, uint32_t places)
{
    vec_each (known, all) {
        if (known->class == class && known->token == token) {
            known->places |= places;
            return;
        }
    }
    vec_push(all, (writer){class, token, .places = places});
}

static bool is_constructor(const writer *of)
{
    return strcmp(cil_string_cell(cil_metadata_of(of->class), of->token, METHOD_NAME), ".ctor") ==
           0;
}

/* Returns false if the method may also be called in another way. */
static bool add_callers(cil_world *world, writer_list *all, writer callee)
{
    const cil_metadata *metadata = cil_metadata_of(callee.class);
    if ((cil_cell(metadata, callee.token, METHOD_FLAGS) & (MEMBER_ACCESS | METHOD_VIRTUAL)) !=
            MEMBER_PRIVATE ||
        is_constructor(&callee))
        return false;
    bool is_only_called = true;
    for (const cil_mention *at =
             cil_own_mentions(world, cil_string_cell(metadata, callee.token, METHOD_NAME));
         at; at = at->next) {
        const cil_method *named = at->operation < OP_LDFLD ? cil_mentioned_method(world, at) : NULL;
        if (!named || named->token != callee.token || named->owner->class != callee.class)
            continue;
        is_only_called &= cil_is_call(at->operation);
        add_writer(all, at->user, at->method, callee.places);
    }
    return is_only_called;
}

static writer_list find_writers(cil_world *world, const invariant *of)
{
    writer_list all = {0};
    const cil_class *class = of->class;
    for (uint32_t token = class->first_method; token < class->method_end; token++)
        if (is_constructor(&(writer){class, .token = token}))
            add_writer(&all, class, token, UINT32_MAX);
    for (uint32_t i = 1; i < of->count; i++) {
        const char *name = cil_string_cell(cil_metadata_of(class), of->tokens[i], FIELD_NAME);
        for (const cil_mention *at = cil_own_mentions(world, name); at; at = at->next)
            if ((at->operation == OP_STFLD || at->operation == OP_LDFLDA) &&
                cil_mentioned_field(world, at)->owner->class == class)
                add_writer(&all, at->user, at->method, 1U << i);
    }
    for (uint64_t before = 1, sum = 0; sum != before && all.count <= MOST_WRITERS;) {
        before = sum;
        sum = 0;
        for (uint32_t i = 0; i < all.count; i++) {
            bool is_helper = all.items[i].class == class && add_callers(world, &all, all.items[i]);
            all.items[i].is_run_by_callers = is_helper;
            sum += all.items[i].places;
        }
    }
    return all;
}

static void drop_bounds(invariant *of, uint32_t places)
{
    for (uint32_t i = 0; i < of->count; i++) {
        for (uint32_t k = 0; k < of->count; k++) {
            if (i == k || !((i && places >> i & 1) || (k && places >> k & 1)))
                continue;
            of->has_grown |= of->most[i][k] != NO_BOUND;
            of->most[i][k] = NO_BOUND;
        }
    }
}

static void run_writer(const prover *outer, invariant *sought, const writer *which)
{
    modular_proof proof = {0};
    prover p = {outer->program, outer->world, &proof, outer->run, .sought = sought};
    cil_method *method =
        cil_general_method(p.world, cil_general_type(p.world, which->class), which->token);
    scene start = scene_new();
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        bool is_this = !i && method->signature.has_this;
        symbol argument = any_value(&p, &start, cil_argument_type(p.world, method, i),
                                    is_this ? NEVER_NULL : MADE_NULL);
        vec_push(&start.slots, argument);
    }
    if (which->class == sought->class && is_constructor(which) && method->signature.has_this &&
        !cil_lay_out(p.world, method->owner))
        make_unseen(&p, &start, start.slots.items[0]);
    prove_from(&p, method, &start);
    if (proof.obstacle) {
        drop_bounds(sought, which->places);
        sought->has_instance = true;
    }
    scene_free(&start);
    modular_proof_free(&proof);
}

static void establish(prover *p, invariant *sought)
{
    writer_list writers = find_writers(p->world, sought);
    uint64_t steps = p->program->steps;
    uint32_t passes = 0;
    p->program->steps = p->program->induction_steps;
    do {
        sought->has_grown = false;
        vec_each (next, &writers)
            if (!next->is_run_by_callers && writers.count <= MOST_WRITERS &&
                (sought->has_instance || is_constructor(next)))
                run_writer(p, sought, next);
    } while (sought->has_grown && ++passes < MOST_PASSES &&
             p->program->steps < MOST_INDUCTION_STEPS);
    if (sought->has_grown || !sought->has_instance)
        drop_bounds(sought, UINT32_MAX);
    p->program->induction_steps = p->program->steps;
    p->program->steps = steps;
    vec_free(&writers);
}

/* A finaliser may pass on an object whose constructor has thrown. */
static bool may_be_finalised(cil_world *world, const cil_class *class)
{
    cil_each_own_class (other, world)
        if (cil_class_method(other, "Finalize") &&
            (cil_lies_below(world, other, class) || cil_lies_below(world, class, other)))
            return true;
    return false;
}

/* A pointer that leaves its array may overwrite the fields. */
static bool pins_memory(cil_world *world, const cil_class *class)
{
    const cil_image *image = &class->assembly->image;
    const cil_scope open = {.assembly = class->assembly};
    for (uint32_t token = class->first_method; token < class->method_end; token++) {
        cil_body body = {0};
        if (cil_has_body(image, token))
            cil_read_body(image, token, &body, world->arena);
        bytes locals = cil_blob_cell(&image->metadata, body.locals, 0);
        bytes_u8(&locals);
        for (uint32_t left = bytes_compressed(&locals); left && !locals.failed; left--)
            if (cil_read_is_pinned(world, &open, &locals))
                return true;
    }
    return false;
}

const invariant *find_invariant(prover *p, const cil_field *field)
{
    cil_type *owner = field->owner;
    if (!cil_is_own_type(owner) || !map_get(&p->program->suspects, (uintptr_t)owner->class) ||
        cil_is_value_type(owner) || strchr(owner->class->name, '<') || !may_be_bounded(p, field))
        return NULL;
    invariant *found = map_get_pointer(&p->program->invariants, (uintptr_t)owner->class);
    if (found)
        return found;
    found = arena_new(p->world->arena, invariant);
    map_put_pointer(&p->program->invariants, (uintptr_t)owner->class, found);
    *found = (invariant){owner->class, .count = 1};
    cil_type *general = cil_general_type(p->world, owner->class);
    if (cil_lay_out(p->world, general) || may_be_finalised(p->world, owner->class) ||
        pins_memory(p->world, owner->class))
        return found;
    for (uint32_t i = 0; i < general->field_count && found->count < MOST_INVARIANT_FIELDS; i++)
        if (may_be_bounded(p, &general->fields[i]))
            found->tokens[found->count++] = general->fields[i].token;
    establish(p, found);
    return found;
}
