/* Each of these only replaces known bytes by unknown ones. */
#include "search/pooled/blur.h"

#include "smg/pool/forms.h"
#include "smg/pool/links.h"

/* Those of the harness and of models are mostly still in use. */
static bool is_temporary(const state *s, const object *o)
{
    if (o->storage != STORAGE_STACK || o->name || o->flags & OBJECT_DEAD || o->array_count)
        return false;
    const ir_instruction *origin = o->allocated->instruction;
    return o->allocated->caller && !origin->function->is_model && !origin->argument_classes &&
           term_is_constant(s->terms, o->size) && !holds_references(s, o);
}

void forget_temporaries(state *s)
{
    span blank = {.start = s->world->zero, .kind = SPAN_UNKNOWN};
    each_object (o, s)
        if (is_temporary(s, o))
            state_splice(s, o_id, 0, o->spans.count, &blank, 1)->has_symbolic_start = false;
}

static bool is_text(const state *s, const object *o)
{
    vec_each (part, &o->spans)
        if (term_has(s->terms, part->value, TERM_HAS_BASE))
            return false;
    return o->storage == STORAGE_HEAP && !o->flags && o->kind == OBJECT_REGION &&
           o->array_count == 1 && o->arrays->stride == 1 && !o->arrays->start &&
           o->arrays->end == INT64_MAX;
}

static void keep_only_end(state *s, object_id id)
{
    const object *o = state_object(s, id);
    span parts[] = {{.start = s->world->zero, .kind = SPAN_UNKNOWN},
                    {.start = term_add_constant(s->terms, o->size, -1),
                     .value = term_constant(s->terms, 0, 8),
                     .kind = SPAN_FILL}};
    state_splice(s, id, 0, o->spans.count, parts, COUNT_OF(parts))->has_symbolic_start = true;
}

/* That bytes are not 0 matters only before a 0. */
static void blur_tail(state *s, object_id id)
{
    const object *o = state_object(s, id);
    bool has_blurred = false;
    for (uint32_t i = o->spans.count; i-- > 0;) {
        if (o->spans.items[i].kind != SPAN_UNKNOWN)
            break;
        if (o->spans.items[i].nonzero != 1)
            continue;
        state_writable(s, id)->spans.items[i].nonzero = 0;
        o = state_object(s, id);
        has_blurred = true;
    }
    if (has_blurred)
        object_tidy(s->terms, state_writable(s, id));
}

void blur_texts(state *s)
{
    each_object (o, s) {
        if (!term_is_constant(s->terms, o->size) && is_text(s, o) && ends_with_zero(s, o, 0))
            keep_only_end(s, o_id);
        else
            blur_tail(s, o_id);
    }
}

static bool is_key(const state *s, const span *part)
{
    enum { LEAST_TELLING = -(1 << 24) };
    return part->kind == SPAN_VALUE && term_width(s->terms, part->value) == 32 &&
           !term_has(s->terms, part->value, TERM_HAS_BASE | TERM_FOREIGN) &&
           !term_is_constant(s->terms, part->value) &&
           facts_term_bounds(s->facts, part->value, true).low < LEAST_TELLING;
}

void forget_keys(state *s)
{
    each_object (o, s) {
        if (o->storage != STORAGE_HEAP || o->kind != OBJECT_REGION || !o->type || o->array_count)
            continue;
        for (uint32_t i = 0; i < state_object(s, o_id)->spans.count; i++) {
            if (!is_key(s, &state_object(s, o_id)->spans.items[i]))
                continue;
            term any = state_symbol(s, 32, 0);
            state_writable(s, o_id)->spans.items[i].value = any;
        }
    }
}
