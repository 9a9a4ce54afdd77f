/* Joins the contents of two paired objects. Once their spans are lined up, the size and each
 * span's start become numbers of the join, and each span's value becomes a task. */
#include "smg/join/joiner.h"

static bool have_same_layout(const joiner *j, const object *const sides[2], const object *result)
{
    if (!sides[0] || !sides[1] || sides[0]->spans.count != sides[1]->spans.count ||
        sides[0]->size != sides[1]->size || !term_is_constant(j->terms, sides[0]->size) ||
        j->policy.tracks_steps)
        return false;
    for (int side = 0; side < 2; side++)
        if (sides[side]->linkage != result->linkage || sides[side]->has_symbolic_start ||
            sides[side]->array_heat)
            return false;
    for (uint32_t i = 0; i < sides[0]->spans.count; i++) {
        const span *x = &sides[0]->spans.items[i];
        const span *y = &sides[1]->spans.items[i];
        if (x->start != y->start || x->kind != y->kind || x->flags != y->flags ||
            x->nonzero != y->nonzero ||
            (x->kind != SPAN_VALUE &&
             (x->value != y->value || x->origin || x->kind == SPAN_ELEMENTS)))
            return false;
    }
    return true;
}

/* The common case, which needs no alignment. */
static void join_same_layout(joiner *j, const object *const sides[2], object *result,
                             object_id scope)
{
    result->size = sides[0]->size;
    result->spans = sides[0]->spans;
    vec_unshare(&result->spans);
    for (uint32_t i = 0; i < result->spans.count; i++) {
        span *part = &result->spans.items[i];
        task values = {{part->value, sides[1]->spans.items[i].value}, scope, &part->value};
        if (part->kind != SPAN_UNKNOWN)
            joiner_add_task(j, values);
    }
}

void join_contents(joiner *j, const object *const sides[2], object *result, object_id scope)
{
    if (have_same_layout(j, sides, result)) {
        join_same_layout(j, sides, result, scope);
        return;
    }
    piece_list pieces = align_contents(j, sides, result);
    joiner_add_number(j,
                      (task){{sides[0] ? sides[0]->size : 0, sides[1] ? sides[1]->size : 0},
                             scope,
                             &result->size},
                      0);
    vec_resize(&result->spans, j->has_failed ? 0 : pieces.count);
    bool may_step = j->policy.tracks_steps && result->linkage && result->linkage->count == 1;
    for (uint32_t i = 0; i < result->spans.count; i++) {
        const piece *p = &pieces.items[i];
        span *part = &result->spans.items[i];
        *part =
            (span){.kind = p->result.kind, .flags = p->result.flags, .nonzero = p->result.nonzero};
        joiner_add_number(j, (task){{p->sides[0].start, p->sides[1].start}, scope, &part->start},
                          0);
        task values = {{p->sides[0].value, p->sides[1].value}, scope, &part->value};
        if (part->kind != SPAN_UNKNOWN && !(may_step && try_step(j, sides, result, values)))
            joiner_add_task(j, values);
    }
    vec_free(&pieces);
}
