/* A state is printed as its registers, then a line for each object, then a line for each fact. */
#include "smg/print.h"

#include <inttypes.h>

static void print_leaf(text *out, const term_node *node)
{
    static const char *const targets[] = {"", ".last", ".all", ".next"};
    if (node->op == TERM_CONSTANT)
        text_format(out, "%" PRId64, node->low);
    else if (node->op == TERM_BASE && is_static(node->object))
        text_format(out, "&g%u", node->object - FIRST_GLOBAL);
    else if (node->op == TERM_BASE)
        text_format(out, "&%u%s", node->object, targets[node->target % COUNT_OF(targets)]);
    else
        text_format(out, "%c%u", node->flags & TERM_FOREIGN ? 'f' : 'x', (unsigned)node->value);
    if (node->op == TERM_SYMBOL && node->object)
        text_format(out, "@%u", node->object);
}

void print_term(text *out, const terms *table, term t)
{
    static const char *const names[] = {[TERM_BYTE] = "byte",
                                        "",
                                        "mul",
                                        "udiv",
                                        "sdiv",
                                        "urem",
                                        "srem",
                                        "and",
                                        "or",
                                        "xor",
                                        "shl",
                                        "lshr",
                                        "ashr",
                                        "slice",
                                        "concat",
                                        "zext",
                                        "sext",
                                        "ite",
                                        "eq",
                                        "ult",
                                        "slt",
                                        "not"};
    const term_node *node = term_at(table, t);
    if (!t || !node->count) {
        t ? print_leaf(out, node) : text_add(out, "?");
        return;
    }
    text_format(out, "%s(", names[node->op]);
    for (uint32_t i = 0; i < node->count; i++) {
        text_add(out, !i ? "" : node->op == TERM_SUM ? "+" : ",");
        if (node->op == TERM_SUM && node->factors[i] != 1)
            text_format(out, "%" PRId64 "*", signed_value(node->factors[i], node->width));
        print_term(out, table, node->args[i]);
    }
    if (node->op == TERM_SLICE)
        text_format(out, ",%u,%u", (unsigned)node->value, node->width);
    else if (node->value)
        text_format(out, "%+" PRId64, signed_value(node->value, node->width));
    text_add(out, ")");
}

static void print_named(text *out, const terms *table, const char *name, term t)
{
    if (!t)
        return;
    text_format(out, " %s=", name);
    print_term(out, table, t);
}

static void print_object(text *out, const terms *table, object_id id, const object *o)
{
    static const char *const kinds[] = {"", "fill ", "unknown", "elements "};
    text_format(out, "  %s%u %s%s", is_static(id) ? "g" : "", id % FIRST_GLOBAL,
                o->name ? o->name : "", o->flags & OBJECT_DEAD ? " dead" : "");
    if (o->owner)
        text_format(out, " in %u", o->owner);
    if (o->linkage)
        text_format(out, " %u+ links %u at %d", o->minimum_length, o->linkage->count,
                    o->linkage->links[0]);
    print_named(out, table, "size", o->size);
    print_named(out, table, "exit", o->exit);
    print_named(out, table, "back", o->back);
    print_named(out, table, "length", o->length);
    vec_each (part, &o->spans) {
        text_add(out, " [");
        print_term(out, table, part->start);
        text_format(out, ": %s%s", part->nonzero ? "nonzero " : "", kinds[part->kind]);
        if (part->value)
            print_term(out, table, part->value);
        text_add(out, "]");
    }
    text_add(out, "\n");
}

static void print_fact(text *out, const terms *table, const relation *r)
{
    text_add(out, "  ");
    for (uint32_t i = 0; i < r->sum.count; i++) {
        text_format(out, "%+d*%s", r->sum.factors[i], atom_is_signed(r->sum.atoms[i]) ? "" : "u");
        print_term(out, table, atom_term(r->sum.atoms[i]));
    }
    text_format(out, " %s [%.10g, %.10g]\n", r->is_exclusion ? "not in" : "in",
                (double)r->bounds.low, (double)r->bounds.high);
}

void print_state(text *out, const state *s)
{
    uint32_t depth = 0;
    for (uint32_t i = 0; i < s->values.count; i++) {
        while (depth + 1 < s->frames.count && s->frames.items[depth + 1].first_value <= i)
            depth++;
        const frame *f = s->frames.count && !s->has_returned ? &s->frames.items[depth] : NULL;
        const char *name =
            f && i >= f->first_value ? f->at->function->registers[i - f->first_value].name : NULL;
        if (!term_is_zero(s->terms, s->values.items[i]))
            print_named(out, s->terms, name ? name : "_", s->values.items[i]);
    }
    text_add(out, "\n");
    vec_each (global, &s->globals)
        print_object(out, s->terms, global->id, state_object(s, global->id));
    for (object_id id = 1; id < s->objects.count; id++)
        if (state_object(s, id))
            print_object(out, s->terms, id, state_object(s, id));
    vec_each (known, &s->facts->ranges)
        print_fact(out, s->terms,
                   &(relation){.sum = linear_atom(known->atom), .bounds = known->range});
    vec_each (r, &s->facts->relations)
        print_fact(out, s->terms, r);
    vec_each (r, &s->facts->node_relations)
        print_fact(out, s->terms, r);
}
