/* The numbers of a join. The walk only collects them, each as a dimension with the place that
 * waits for its result. They go to the logic all at once, which is how it can find that two of
 * them are related. */
#include "smg/join/joiner.h"

term joiner_scratch(joiner *j, unsigned width, unsigned flags)
{
    return term_symbol(j->terms, UINT32_MAX - 1 - j->scratch_count++, 0, width, flags);
}

/* Writes known low bits as a stride, which a join keeps: a bit-field beside unknown ones. */
static term with_stride(terms *table, term t)
{
    const term_node *node = term_at(table, t);
    const term_node *core =
        node->op == TERM_SUM && node->count == 1 ? term_at(table, node->args[0]) : node;
    if (core->op != TERM_AND && core->op != TERM_OR && core->op != TERM_CONCAT)
        return t;
    unsigned known = (unsigned)__builtin_ctzll(~(node->zeros | node->ones) | UINT64_C(1) << 63);
    if (!known || known >= node->width)
        return t;
    term rest =
        term_resize(table, term_slice(table, t, known, node->width - known), node->width, false);
    return term_add_constant(table, term_scale(table, rest, UINT64_C(1) << known),
                             (int64_t)(node->ones & bit_mask(known)));
}

/* A stored outcome of a comparison, as a constant if the path has decided it since. */
static term with_known_truth(const state *s, term t)
{
    const term_node *node = term_at(s->terms, t);
    if (node->op != TERM_ZERO_EXTEND || term_width(s->terms, node->args[0]) != 1)
        return t;
    answer truth = facts_decide(s->facts, node->args[0]);
    return truth == ANSWER_MAYBE ? t : term_constant(s->terms, truth == ANSWER_YES, node->width);
}

void joiner_add_number(joiner *j, task t, term base)
{
    for (int side = 0; side < 2; side++)
        t.sides[side] = with_known_truth(j->sides[side], t.sides[side]);
    term first = t.sides[!t.sides[0]];
    bool is_same = !t.sides[0] || !t.sides[1] || t.sides[0] == t.sides[1];
    if (is_same && term_is_constant(j->terms, first)) {
        *t.destination = base ? term_add(j->terms, base, first) : first;
        if ((base || j->policy.relates) && j->policy.widening && !term_is_zero(j->terms, first))
            vec_push(&j->thresholds, term_signed(j->terms, first));
        return;
    }
    /* Of the program's own numbers, only NULL may hide in a value that is taken for a pointer. */
    for (int side = 0; side < 2; side++)
        if (t.sides[side] && term_has(j->terms, t.sides[1 - side], TERM_FOREIGN) &&
            term_is_constant(j->terms, t.sides[side]) && term_signed(j->terms, t.sides[side]) < 0 &&
            term_width(j->terms, first) == j->sides[0]->world->width)
            t.sides[side] = joiner_scratch(j, term_width(j->terms, first), 0);
    /* A counter follows from a length also when it has wrapped, but not the other way round. */
    bool is_late =
        j->policy.tracks_lengths && term_width(j->terms, first) < j->sides[0]->world->width;
    uint32_t rank = 2 * (t.scope ? joiner_pair(j, t.scope)->depth : 0) + is_late;
    vec_push(&j->dimensions,
             (dimension){{with_stride(j->terms, t.sides[0]), with_stride(j->terms, t.sides[1])},
                         t.scope,
                         rank,
                         0});
    vec_push(&j->destinations, (destination){t.destination, base});
}

bool joiner_covers(const joiner *j)
{
    if (j->widens_graph[0] || j->widens_data[0])
        return false;
    const facts *special = j->sides[1]->facts;
    j->sides[0]->world->work += 4 * (j->dimensions.count + 1) * (1 + special->relations.count);
    /* The old state's symbols are owned by its own objects. */
    dimension_list dimensions = j->dimensions;
    vec_unshare(&dimensions);
    vec_each (s, &dimensions)
        s->scope = s->scope ? joiner_pair(j, s->scope)->sides[0] : 0;
    bool covers = generalisation_covers(&(generalisation){.sides = {j->sides[0]->facts, special},
                                                          .dimensions = &dimensions,
                                                          .matches = j->policy.matches});
    vec_free(&dimensions);
    return covers;
}

static term_list array_sizes(const state *s)
{
    term_list sizes = {0};
    each_object (o, s) {
        if (o->owner || o->kind != OBJECT_REGION || !o->array_count ||
            term_is_constant(s->terms, o->size))
            continue;
        bool is_new = true;
        vec_each (size, &sizes)
            is_new = is_new && *size != o->size;
        if (is_new)
            vec_push(&sizes, o->size);
    }
    return sizes;
}

/* A block that is taken out of a summary keeps the bound on the sizes of those within. */
static void add_size_thresholds(joiner *j)
{
    vec_each (to, &j->destinations) {
        const term_node *base = term_at(j->terms, to->base);
        if (base->op == TERM_BASE && is_static(base->object))
            vec_push(&j->thresholds,
                     term_at(j->terms, state_object(j->sides[0], base->object)->size)->high);
    }
    vec_each (p, &j->pairs) {
        if (p->result->size && term_is_constant(j->terms, p->result->size)) {
            if (p->result->array_count)
                vec_push(&j->thresholds, term_signed(j->terms, p->result->size));
        } else if (p->result->owner && p->sides[0] && j->policy.follows_cursors) {
            term size = state_object(j->sides[0], p->sides[0])->size;
            vec_push(&j->thresholds,
                     (int64_t)facts_term_bounds(j->sides[0]->facts, size, true).high);
        }
    }
}

/* Whether the place holds the object's size, or the start of a span of zeros. */
static bool is_end_of(const joiner *j, const object *o, const term *place)
{
    vec_each (part, &o->spans)
        if (place == &part->start)
            return part->kind == SPAN_FILL && term_is_zero(j->terms, part->value);
    return place == &o->size;
}

/* What keeps a pointer in bounds is its distance from the end of its object or of its text. */
static gap_list gaps_to_ends(const joiner *j)
{
    gap_list gaps = {0};
    for (uint32_t from = 0; from < j->destinations.count && j->policy.relates; from++) {
        const term_node *base = term_at(j->terms, j->destinations.items[from].base);
        if (base->op != TERM_BASE || is_static(base->object) || base->object < j->first_id)
            continue;
        for (uint32_t to = 0; to < j->destinations.count; to++)
            if (is_end_of(j, joiner_pair(j, base->object)->result, j->destinations.items[to].place))
                vec_push(&gaps, (gap){from, to});
    }
    return gaps;
}

uint32_t joiner_finish(joiner *j, facts **result)
{
    object_id *outer = allocate_zeroed(j->first_id + j->pairs.count, sizeof *outer);
    for (uint32_t i = 0; i < j->pairs.count; i++)
        outer[j->first_id + i] = j->pairs.items[i].result->owner;
    add_size_thresholds(j);
    uint32_t size_count = j->thresholds.count;
    for (uint32_t i = 0; i < j->policy.threshold_count; i++)
        vec_push(&j->thresholds, j->policy.thresholds[i]);
    term_list sizes =
        j->is_within_state && j->policy.relates ? array_sizes(j->sides[0]) : (term_list){0};
    generalisation request = {.sides = {facts_share(j->sides[0]->facts), j->sides[1]->facts},
                              .dimensions = &j->dimensions,
                              .outer_scopes = outer,
                              .is_within_state = j->is_within_state,
                              .sizes = &sizes,
                              .relates = j->policy.relates,
                              .gaps = gaps_to_ends(j),
                              .finds_products = j->policy.relates && !j->is_within_state &&
                                                j->sides[0]->world->has_products,
                              .widening = j->policy.widening,
                              .old_symbol_count = j->sides[0]->symbol_count,
                              .thresholds = j->thresholds.items,
                              .threshold_count = j->thresholds.count,
                              .follows_cursors = j->policy.follows_cursors,
                              .size_count = size_count,
                              .keeps_margins = j->policy.keeps_margins,
                              .matches = j->policy.matches};
    uint32_t count = generalise(&request, result);
    j->sides[0]->world->work +=
        8 * j->dimensions.count + (j->policy.relates ? 8 * count * MIN(count, 14) : count) *
                                      (1 + request.sides[1]->relations.count);
    facts_release((facts *)request.sides[0]);
    free(outer);
    vec_free(&sizes);
    vec_free(&request.gaps);
    for (uint32_t i = 0; i < j->dimensions.count; i++) {
        const destination *to = &j->destinations.items[i];
        term value = j->dimensions.items[i].result;
        *to->place = to->base ? term_add(j->terms, to->base, value) : value;
    }
    vec_each (p, &j->pairs)
        object_tidy(j->terms, p->result);
    return count;
}
