/* Every label is one of Graphviz's HTML labels, so users' text needs only one way of escaping. */
#include "report/formats/dot.h"

#include "report/encoding.h"

static const char *const target_names[] = {"", "reg", "fst", "lst", "all"};

/* Graphviz expands \N and the like even in an HTML label, so backslashes are doubled. */
static void add_escaped(text *out, const char *string)
{
    text printable = {0};
    text_add_printable(&printable, string);
    for (const char *at = text_string(&printable); *at; at++) {
        if (strchr("<>&\"[]", *at))
            text_format(out, "&#%d;", *at);
        else if (*at == '\\')
            text_add(out, "\\\\");
        else
            text_append(out, at, 1);
    }
    vec_free(&printable);
}

static bool is_summary(const picture_object *object)
{
    return object->kind == PICTURE_SINGLY_LINKED || object->kind == PICTURE_DOUBLY_LINKED ||
           object->kind == PICTURE_TREE || object->kind == PICTURE_ARRAY_RANGE;
}

static bool has_arrow(const picture *picture, const picture_field *field)
{
    return field->target != PICTURE_TO_NOTHING && field->object < picture->object_count;
}

static const char *fill_colour(const picture_object *object)
{
    if (object->is_dead || object->is_lost)
        return "#fbd5d5";
    if (object->kind == PICTURE_FRAME || object->kind == PICTURE_VARIABLE)
        return "#e5e7eb";
    if (object->kind == PICTURE_ON_DEMAND)
        return "#fdf0c8";
    return object->kind == PICTURE_REGION ? "#d6e6fb" : "#d3f0dc";
}

static void add_omission(text *out, const picture *picture)
{
    if (picture->omitted_count)
        text_format(out, "  omitted [shape=plaintext label=<and %u more objects>];\n",
                    picture->omitted_count);
}

static void add_graph_object(text *out, const picture_object *object, uint32_t index)
{
    static const char *const kinds[] = {"frame", "region", "region", "SLS",      "DLS",
                                        "tree",  "0/1",    "range",  "on-demand"};
    text_format(out, "  o%u [shape=box style=\"filled%s\" peripheries=%d fillcolor=\"%s\" label=<",
                index, object->is_dead ? ",dashed" : "", 1 + is_summary(object),
                fill_colour(object));
    if (is_summary(object))
        text_format(out, "%u+ ", object->minimum_length);
    text_format(out, "%s ", kinds[object->kind]);
    add_escaped(out, object->name);
    if (*object->type) {
        text_add(out, "<br/>");
        add_escaped(out, object->type);
    }
    if (object->kind != PICTURE_FRAME) {
        text_add(out, "<br/>size=");
        add_escaped(out, object->size);
        text_format(out, ", level=%u%s", object->level, object->is_dead ? ", invalid" : "");
    }
    text_add(out, ">];\n");
}

static bool is_same_address(const picture_field *a, const picture_field *b)
{
    return a->target == b->target && a->object == b->object && strcmp(a->value, b->value) == 0;
}

typedef VEC(const picture_field *) value_list;

/* Equal addresses are one value with one points-to edge. Returns the value's number. */
static uint32_t add_graph_value(text *out, const picture *picture, const picture_field *field,
                                value_list *values)
{
    bool is_address = has_arrow(picture, field);
    for (uint32_t i = 0; is_address && i < values->count; i++)
        if (is_same_address(values->items[i], field))
            return i;
    uint32_t number = values->count;
    vec_push(values, field);
    if (is_address) {
        text_format(out, "  v%u [shape=circle width=0.25 label=\"\"];\n  v%u -> o%u [label=<",
                    number, number, field->object);
        add_escaped(out, *field->value ? field->value + (*field->value == '+') : "0");
        text_format(out, ", %s>];\n", target_names[field->target]);
    } else {
        text_format(out, "  v%u [shape=ellipse height=0.3 width=0.3 label=< ", number);
        add_escaped(out, field->value);
        text_add(out, " >];\n");
    }
    return number;
}

void write_memory_graph(text *out, const picture *picture, const char *title)
{
    text_add(out, "digraph heap {\n  rankdir=LR;\n  labelloc=t;\n  label=< ");
    add_escaped(out, title);
    text_add(out, " >;\n");
    value_list values = {0};
    for (uint32_t i = 0; i < picture->object_count; i++) {
        const picture_object *object = &picture->objects[i];
        add_graph_object(out, object, i);
        for (uint32_t f = 0; f < object->field_count; f++) {
            const picture_field *field = &object->fields[f];
            uint32_t value = add_graph_value(out, picture, field, &values);
            text_format(out, "  o%u -> v%u [%slabel=< ", i, value,
                        field->is_link ? "style=bold " : "");
            add_escaped(out, field->name);
            text_add(out, " >];\n");
        }
    }
    add_omission(out, picture);
    text_add(out, "}\n");
    vec_free(&values);
}

static void add_diagram_title(text *out, const picture_object *object)
{
    static const char *const summaries[] = {[PICTURE_SINGLY_LINKED] = "list",
                                            [PICTURE_DOUBLY_LINKED] = "doubly linked list",
                                            [PICTURE_TREE] = "tree",
                                            [PICTURE_ARRAY_RANGE] = "range"};
    text_add(out, "<b> ");
    add_escaped(out, *object->name ? object->name : *object->type ? object->type : "block");
    text_add(out, " </b>");
    if (is_summary(object)) {
        text_format(out, "<br/>%s of %u or more", summaries[object->kind], object->minimum_length);
    } else if (object->kind == PICTURE_OPTIONAL) {
        text_add(out, "<br/>may be absent");
    } else if (object->kind == PICTURE_ON_DEMAND) {
        text_add(out, "<br/>from outside");
    } else if (object->kind == PICTURE_REGION && !object->is_dead && !object->is_lost) {
        text_add(out, "<br/>");
        add_escaped(out, object->size);
        text_add(out, " bytes");
    }
    if (object->level)
        text_add(out, "<br/>one for each node");
    if (object->is_dead || object->is_lost)
        text_format(out, "<br/><font color=\"#b42318\">%s</font>",
                    object->is_lost                    ? "lost"
                    : object->kind == PICTURE_VARIABLE ? "out of scope"
                                                       : "freed");
}

static void add_diagram_object(text *out, const picture *picture, uint32_t index)
{
    const picture_object *object = &picture->objects[index];
    text_format(out,
                "o%u [label=<<table border=\"%d\" cellborder=\"1\" cellspacing=\"0\" "
                "cellpadding=\"3\" color=\"#8892a0\" bgcolor=\"white\"><tr>"
                "<td colspan=\"2\" port=\"top\" bgcolor=\"%s\">",
                index, 2 * is_summary(object), fill_colour(object));
    add_diagram_title(out, object);
    text_add(out, "</td></tr>");
    for (uint32_t f = 0; f < object->field_count; f++) {
        const picture_field *field = &object->fields[f];
        text_add(out, "<tr><td align=\"left\"> ");
        add_escaped(out, field->name);
        text_format(out, " </td><td port=\"f%u\"> ", f);
        add_escaped(out, has_arrow(picture, field) ? "\u2022" : field->value);
        text_add(out, " </td></tr>");
    }
    text_add(out, "</table>>];\n");
}

/* Back links do not decide the layout, so a list reads from left to right. */
static void add_diagram_arrow(text *out, const picture *picture, uint32_t index, uint32_t f)
{
    const picture_field *field = &picture->objects[index].fields[f];
    text_format(out, "o%u:f%u -> o%u:top [%s%slabel=< ", index, f, field->object,
                field->is_back_link ? "constraint=false style=dashed " : "",
                picture->objects[field->object].is_dead ? "color=\"#b42318\" " : "");
    text_add(out, field->target == PICTURE_TO_LAST  ? "last "
                  : field->target == PICTURE_TO_ALL ? "its owner "
                                                    : "");
    add_escaped(out, field->value);
    text_add(out, " >];\n");
}

void write_heap_diagram(text *out, const picture *picture)
{
    text_add(out, "digraph heap {\nrankdir=LR; bgcolor=transparent; nodesep=0.3; ranksep=0.25;\n"
                  "node [shape=plain fontname=Helvetica fontsize=10];\n"
                  "edge [fontname=Helvetica fontsize=9 arrowsize=0.7 color=\"#475467\"];\n");
    for (uint32_t i = 0; i < picture->object_count; i++)
        add_diagram_object(out, picture, i);
    for (uint32_t i = 0; i < picture->object_count; i++)
        for (uint32_t f = 0; f < picture->objects[i].field_count; f++)
            if (has_arrow(picture, &picture->objects[i].fields[f]))
                add_diagram_arrow(out, picture, i, f);
    add_omission(out, picture);
    text_add(out, "}\n");
}
