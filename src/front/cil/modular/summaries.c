/* Calls of the program's own methods. The callee starts from what the arguments lead to, and its
 * exits serve every call with the same start. Once a method has many starts, further ones are
 * joined. A recursive call takes the exits that are known so far, and all runs again in rounds
 * until nothing has changed. */
#include "front/cil/modular/prover.h"

enum { MOST_EXACT_STARTS = 12, DEEPEST_CALL = 120, MOST_ROUNDS = 30 };

static uint64_t shape_of(const scene *start, bool is_guarded)
{
    uint64_t shape = is_guarded;
    vec_each (argument, &start->slots) {
        const value *v = value_of(start, *argument);
        shape = hash_mix(shape, v->is_local ? *argument : 0);
    }
    return shape;
}

static summary *add_summary(prover *p, cil_method *method, scene start, bool is_guarded)
{
    summary *added = arena_new(p->world->arena, summary);
    *added = (summary){method, start, is_guarded, shape_of(&start, is_guarded),
                       .earlier = map_get_pointer(&p->summaries_by_method, method->id)};
    p->proof->method_count += !added->earlier;
    map_put_pointer(&p->summaries_by_method, method->id, added);
    vec_push(&p->summaries, added);
    return added;
}

static void bring_up_to_date(prover *p, summary *of)
{
    of->was_used_early |= of->is_running;
    if (of->round == p->round)
        return;
    if (p->program->depth == DEEPEST_CALL) {
        give_up(p, "calls are nested too deeply");
        return;
    }
    field_set writes = of->writes, reads = of->reads, nulled = of->nulled;
    of->round = p->round;
    of->is_running = true;
    p->program->depth++;
    p->run(p, of);
    p->program->depth--;
    of->is_running = false;
    bool has_grown = field_set_unite(&writes, &of->writes);
    has_grown |= field_set_unite(&reads, &of->reads);
    has_grown |= field_set_unite(&nulled, &of->nulled);
    p->has_changed |= has_grown && of->was_used_early;
}

/* The arguments are the slots of `given`. */
static summary *find_summary(prover *p, cil_method *method, const scene *given, bool is_guarded,
                             symbol_list *symbols)
{
    scene start = join_scenes(p, given, given, false, symbols);
    uint64_t shape = shape_of(&start, is_guarded);
    summary *latest = NULL;
    uint32_t count = 0;
    for (summary *known = map_get_pointer(&p->summaries_by_method, method->id); known;
         known = known->earlier) {
        if (known->shape != shape)
            continue;
        if (scene_equals(&known->start, &start)) {
            scene_free(&start);
            return known;
        }
        latest = count++ ? latest : known;
    }
    if (count >= MOST_EXACT_STARTS) {
        scene_free(&start);
        symbols->count = 0;
        start = join_scenes(p, &latest->start, given, count > MOST_EXACT_STARTS + 1, symbols);
        if (scene_equals(&latest->start, &start)) {
            scene_free(&start);
            return latest;
        }
    }
    return add_summary(p, method, start, is_guarded);
}

summary *summary_for(activation *a, const call *c, bool is_guarded, symbol_list *symbols)
{
    scene given = scene_copy(&a->s);
    given.slots.count = 0;
    given.nulled = (field_set){0};
    for (uint32_t i = 0; i < c->count; i++)
        vec_push(&given.slots, c->arguments[i]);
    vec_each (v, &given.values) {
        v->scope = v->scope ? CALLERS_MEMORY : 0;
        v->is_written = v->is_rented = false;
    }
    for (uint32_t i = given.links.count; i--;)
        if (!given.links.items[i].owner)
            vec_remove(&given.links, i, 1);
    summary *found = find_summary(a->p, c->method, &given, is_guarded, symbols);
    scene_free(&given);
    if (!has_given_up(a->p))
        bring_up_to_date(a->p, found);
    return has_given_up(a->p) ? NULL : found;
}

void finish_call(activation *a, const call *c, symbol result)
{
    if (c->made && value_at(a, c->made)->sort == SORT_REF) {
        result = load(a, c->made);
    } else if (c->made) {
        publish_fields(a, c->made);
        value_at(a, c->made)->is_fresh = false;
        result = c->made;
    }
    if (result)
        push(a, result);
    go_to(a, &a->s, a->at.next);
}

/* What the callee has learnt about a value that it was given. */
static bool narrow(activation *a, symbol own, const value *learnt)
{
    value *v = value_at(a, own);
    if (v->sort == SORT_OBJECT && (learnt->is_null || learnt->origin == NEVER_NULL) &&
        !assume_null(a->p, &a->s, own, learnt->is_null))
        return false;
    if (is_cell(v) && learnt->is_written)
        scene_link(&a->s, own, NULL, 0);
    return scene_assume_range(&a->s, own, learnt->low, learnt->high);
}

/* `own` gets the caller's symbol for each of the exit's. */
static bool import_values(activation *a, const scene *exit, const symbol_list *given, symbol *own)
{
    unsigned scope = 0;
    for (uint32_t i = 1; i < given->count; i++) {
        symbol learnt = exit->slots.items[i - 1];
        own[learnt] = given->items[i];
        scope |= value_at(a, own[learnt])->scope;
        if (!narrow(a, own[learnt], value_of(exit, learnt)))
            return false;
    }
    for (symbol i = 1; i < exit->values.count; i++) {
        value v = *value_of(exit, i);
        v.base = own[v.base];
        v.scope = v.scope ? scope : 0;
        if (!own[i])
            own[i] = scene_add(&a->s, v);
    }
    vec_each (link, &exit->links)
        if (link->owner)
            scene_link(&a->s, own[link->owner], link->field, own[link->content]);
    vec_each (known, &exit->bounds)
        if (!scene_assume(&a->s, own[known->left], own[known->right], known->most))
            return false;
    return true;
}

static bool has_no_other_name(const activation *a, symbol root)
{
    return value_at(a, root)->is_local || value_at(a, root)->is_unseen;
}

static bool shares_root(const activation *a, const call *c, uint32_t index)
{
    symbol root = root_of(&a->s, c->arguments[index]);
    for (uint32_t i = 0; has_no_other_name(a, root) && i < c->count; i++)
        if (c->arguments[i] != c->arguments[index] || (i != index && c->arguments[i] != root))
            if (root_of(&a->s, c->arguments[i]) == root)
                return true;
    return false;
}

/* The store is repeated here, for what it does to the caller's other links. */
static void copy_back(activation *a, const call *c, const call *passed, uint32_t index,
                      unsigned scope)
{
    if (shares_root(a, c, index))
        give_up(a->p, "a variable is changed through one of two refs to it");
    symbol cell = passed->arguments[index];
    if (value_at(a, cell)->is_local)
        value_at(a, cell)->scope |= scope;
    store(a, c->arguments[index], load(a, cell));
}

static void take_exit(activation *a, const call *c, const call *passed, const summary *callee,
                      const variant *exit, const symbol_list *given)
{
    const scene *end = &exit->scene;
    symbol *own = allocate_zeroed(end->values.count, sizeof *own);
    forget_writes(a, &callee->writes);
    field_set_unite(&a->s.nulled, &end->nulled);
    if (import_values(a, end, given, own)) {
        unsigned scope = 0;
        vec_each (argument, given)
            scope |= value_at(a, *argument)->scope;
        symbol result = own[vec_last(&end->slots)];
        for (uint32_t i = 0; i < c->count; i++) {
            const value *cell = value_of(end, end->slots.items[callee->start.slots.items[i] - 1]);
            if (cell->is_written)
                copy_back(a, c, passed, i, cell->scope ? scope : 0);
            if (passed->arguments[i] != c->arguments[i] &&
                root_of(&a->s, result) == passed->arguments[i])
                give_up(a->p, "a ref into a field is returned");
        }
        if (exit->key == EXIT_THROWN)
            may_throw(a);
        else
            finish_call(a, c, result);
    }
    free(own);
}

/* A callee sees only cells, so one stands for a ref to a field. */
static symbol as_cell(activation *a, symbol ref)
{
    value place = *value_at(a, ref);
    if (!place.field)
        return ref;
    symbol cell = new_cell(&a->s, place.type, load(a, ref));
    if (!has_no_other_name(a, root_of(&a->s, ref))) {
        /* The callee may read the field through it. */
        field_set_add(&a->p->untimed, place.field);
        value_at(a, cell)->is_local = false;
        value_at(a, cell)->origin = origin_of_field(a->p, place.field);
    }
    return cell;
}

void call_own_method(activation *a, const call *c)
{
    scene before = scene_copy(&a->s);
    symbol_list arguments = {0}, given = {0};
    for (uint32_t i = 0; i < c->count; i++) {
        symbol argument = as_cell(a, c->arguments[i]);
        vec_push(&arguments, argument);
    }
    call passed = {c->method, arguments.items, .count = c->count};
    const summary *callee = summary_for(a, &passed, is_guarded(a), &given);
    if (callee) {
        note_reads(a, &callee->reads);
        field_set_unite(&a->summary->nulled, &callee->nulled);
    }
    scene prepared = a->s;
    for (uint32_t i = 0; callee && i < callee->exits.count; i++) {
        /* A recursive call may add to the exits. */
        variant exit = callee->exits.items[i];
        exit.scene = scene_copy(&exit.scene);
        a->s = scene_copy(&prepared);
        take_exit(a, c, &passed, callee, &exit, &given);
        scene_free(&a->s);
        scene_free(&exit.scene);
    }
    a->s = before;
    scene_free(&prepared);
    vec_free(&arguments);
    vec_free(&given);
}

void prove_from(prover *p, cil_method *method, const scene *start)
{
    summary *first = add_summary(p, method, join_scenes(p, start, start, false, NULL), false);
    do {
        p->has_changed = false;
        if (++p->round > MOST_ROUNDS)
            give_up(p, "the summaries do not settle");
        bring_up_to_date(p, first);
    } while (p->has_changed && !has_given_up(p));
    if (!p->sought)
        settle_origins(p);
    field_set_unite(&p->callback_writes, &first->writes);

    vec_each (known, &p->summaries) {
        scene_free(&(*known)->start);
        variants_free(&(*known)->exits);
    }
    vec_free(&p->summaries);
    vec_free(&p->origins);
    vec_free(&p->null_elements);
    vec_free(&p->loose);
    vec_free(&p->nulled_fields);
    vec_free(&p->delegates);
    vec_free(&p->older_fields);
    vec_free(&p->older_items);
    vec_free(&p->older_elements);
    vec_free(&p->older_delegates);
    vec_free(&p->keepers);
    map_free(&p->summaries_by_method);
    map_free(&p->origins_by_key);
    map_free(&p->called_back);
}
