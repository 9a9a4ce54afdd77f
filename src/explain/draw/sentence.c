/* Puts a picture into words. Each pointer variable starts a chain of nodes, which follows the first
 * link of each. The variable with the longest chain owns its nodes, and the others are described by
 * where in that chain they point. */
#include "explain/picture.h"

#include "base/text.h"

enum { DEEPEST_NESTING = 3 };

typedef struct root {
    const char *name;
    const picture_field *field;
    uint32_t home; /* the object that holds it */
    uint32_t reach;
    const char *words;
} root;

typedef struct speaker {
    const picture *picture;
    arena *arena;
    const root **owners; /* by object */
} speaker;

typedef struct chain {
    uint32_t first, object_count, length;
    bool is_open; /* `length` is only a minimum */
    bool is_doubly_linked, is_tree;
    const picture_field *exit; /* the last node's link, or NULL */
} chain;

static const picture_object *target_of(const picture *picture, const picture_field *field)
{
    bool is_address = field && field->target != PICTURE_TO_NOTHING;
    return is_address && field->object < picture->object_count ? &picture->objects[field->object]
                                                               : NULL;
}

static bool is_node(const picture_object *object)
{
    return object && !object->is_dead && object->kind != PICTURE_VARIABLE;
}

static const picture_field *nth_link(const picture_object *object, uint32_t n)
{
    for (uint32_t i = 0; i < object->field_count; i++)
        if (object->fields[i].is_link && n-- == 0)
            return &object->fields[i];
    return NULL;
}

static bool links_back(const picture_object *object, uint32_t previous)
{
    for (const picture_field *f = object->fields; f < object->fields + object->field_count; f++)
        if (f->is_back_link && f->target != PICTURE_TO_NOTHING && f->object == previous)
            return true;
    return false;
}

/* Marks the chain's objects as the owner's. It stops at one that has an owner already. */
static chain claim_chain(const picture *picture, uint32_t first, const root *owner,
                         const root **owners)
{
    chain chain = {.first = first};
    for (uint32_t at = first, previous = UINT32_MAX;; previous = at, at = chain.exit->object) {
        const picture_object *object = &picture->objects[at];
        bool is_single = object->kind == PICTURE_REGION || object->kind == PICTURE_ON_DEMAND;
        const picture_object *other = target_of(picture, nth_link(object, 1));
        owners[at] = owner;
        chain.object_count++;
        chain.length += is_single ? 1 : object->minimum_length;
        chain.is_open |= !is_single;
        chain.is_doubly_linked |=
            object->kind == PICTURE_DOUBLY_LINKED || links_back(object, previous);
        chain.is_tree |= object->kind == PICTURE_TREE || (other && other->kind == PICTURE_TREE);
        chain.exit = nth_link(object, 0);
        if (!is_node(target_of(picture, chain.exit)) || owners[chain.exit->object])
            return chain;
    }
}

static const char *name_nodes(const speaker *speaker, const picture_object *object, bool is_plural)
{
    if (*object->type)
        return arena_format(speaker->arena, "`%s`", object->type);
    return arena_format(speaker->arena, "block%s of %s bytes", is_plural ? "s" : "", object->size);
}

static void describe_pointer(speaker *speaker, text *out, const picture_field *field,
                             const root *owner, unsigned depth);

static void describe_nested(speaker *speaker, text *out, const chain *chain, const root *owner,
                            unsigned depth)
{
    const picture *picture = speaker->picture;
    const picture_object *node = &picture->objects[chain->first];
    for (uint32_t i = 1; i < chain->object_count && node->kind == PICTURE_REGION; i++)
        node = target_of(picture, nth_link(node, 0));
    const char *opening = node->kind == PICTURE_REGION ? " (with " : " (each with ";
    bool has_any = false;
    for (uint32_t i = 0; depth < DEEPEST_NESTING && i < node->field_count; i++) {
        const picture_field *field = &node->fields[i];
        const picture_object *part = target_of(picture, field);
        if (field == nth_link(node, 0) || field->is_back_link || !is_node(part) ||
            speaker->owners[field->object] ||
            (node->kind != PICTURE_REGION && part->level <= node->level))
            continue;
        text_format(out, "%s`%s`: ", has_any ? ", and " : opening, field->name);
        describe_pointer(speaker, out, field, owner, depth + 1);
        has_any = true;
    }
    text_add(out, has_any ? ")" : "");
}

static void describe_chain(speaker *speaker, text *out, uint32_t first, const root *owner,
                           unsigned depth)
{
    const picture *picture = speaker->picture;
    const picture_object *node = &picture->objects[first];
    chain chain = claim_chain(picture, first, owner, speaker->owners);
    const picture_object *end = target_of(picture, chain.exit);
    bool is_circular = end && (chain.exit->object == first || chain.exit->object == owner->home);
    if (chain.is_tree)
        text_format(out, "a tree of %s", name_nodes(speaker, node, true));
    else if (chain.object_count == 1 && node->kind == PICTURE_OPTIONAL)
        text_format(out, "NULL or one %s", name_nodes(speaker, node, false));
    else if (node->kind == PICTURE_ON_DEMAND && chain.object_count == 1 && !*node->type)
        text_add(out, "memory from outside");
    else if (strstr(node->type, "[]") && chain.object_count == 1 && !chain.is_open)
        text_format(out, "an array, %s, of %s bytes", name_nodes(speaker, node, false), node->size);
    else if (chain.length == 1 && !chain.is_open && !is_circular)
        text_format(out, "one %s", name_nodes(speaker, node, false));
    else
        text_format(out, "a %s%s linked list of %u%s %s", is_circular ? "circular " : "",
                    chain.is_doubly_linked ? "doubly" : "singly", chain.length,
                    chain.is_open ? " or more" : "", name_nodes(speaker, node, true));
    if (!chain.is_tree)
        describe_nested(speaker, out, &chain, owner, depth);
    if (!end || is_circular || chain.is_tree)
        return;
    const root *other = speaker->owners[chain.exit->object];
    if (end->is_dead)
        text_add(out, ", then a dangling link");
    else if (end->kind == PICTURE_VARIABLE)
        text_format(out, ", linked to `%s`", end->name);
    else if (other != owner)
        text_format(out, ", linked to the list of `%s`", other->name);
}

static void describe_alias(const speaker *speaker, text *out, const picture_field *field)
{
    const root *owner = speaker->owners[field->object];
    const picture_object *object = &speaker->picture->objects[field->object];
    const picture_field *link = nth_link(object, 0);
    bool is_end = field->target == PICTURE_TO_LAST || object->kind == PICTURE_REGION;
    if (owner->field->object == field->object && owner->field->target == field->target)
        text_format(out,
                    strcmp(owner->field->value, field->value) ? "inside `%s`" : "equal to `%s`",
                    owner->name);
    else if (link && is_end && !is_node(target_of(speaker->picture, link)))
        text_format(out, "the last node of `%s`", owner->name);
    else
        text_format(out, "a %s of `%s`", link ? "node" : "part", owner->name);
}

static void describe_pointer(speaker *speaker, text *out, const picture_field *field,
                             const root *owner, unsigned depth)
{
    const picture_object *object = target_of(speaker->picture, field);
    if (!object)
        text_add(out, field->value);
    else if (object->is_dead)
        text_add(out, "dangling");
    else if (object->kind == PICTURE_VARIABLE)
        text_format(out, "points to `%s`", object->name);
    else if (speaker->owners[field->object])
        describe_alias(speaker, out, field);
    else
        describe_chain(speaker, out, field->object, owner, depth);
}

typedef VEC(root) root_list;

static void add_root(const speaker *speaker, uint32_t home, const picture_field *field,
                     root_list *roots)
{
    const picture *picture = speaker->picture;
    const picture_object *holder = &picture->objects[home], *target = target_of(picture, field);
    if (!target && strcmp(field->value, "NULL") != 0)
        return;
    root root = {.name = field->name, .field = field, .home = home};
    if (holder->kind == PICTURE_VARIABLE)
        root.name = arena_format(speaker->arena, "%s%s%s", holder->name,
                                 !strchr("[+-.", *field->name) ? "." : "", field->name);
    if (is_node(target) && field->target != PICTURE_TO_LAST) {
        root.reach = claim_chain(picture, field->object, &root, speaker->owners).object_count;
        memset(speaker->owners, 0, picture->object_count * sizeof *speaker->owners);
    }
    vec_push(roots, root);
}

const char *picture_sentence(const picture *picture, arena *arena)
{
    speaker speaker = {picture, arena, arena_array(arena, const root *, picture->object_count)};
    root_list roots = {0};
    for (uint32_t i = 0; i < picture->object_count; i++) {
        const picture_object *object = &picture->objects[i];
        bool holds_variables = object->kind == PICTURE_FRAME || object->kind == PICTURE_VARIABLE;
        for (uint32_t f = 0; holds_variables && f < object->field_count; f++)
            add_root(&speaker, i, &object->fields[f], &roots);
    }
    for (uint32_t reach = picture->object_count + 1; reach-- > 0;) {
        vec_each (root, &roots) {
            if (root->reach != reach)
                continue;
            text words = {0};
            describe_pointer(&speaker, &words, root->field, root, 0);
            root->words = text_finish(&words, arena);
        }
    }
    text sentence = {0};
    vec_each (root, &roots)
        text_format(&sentence, "%s`%s`: %s", sentence.count ? "; " : "", root->name, root->words);
    text_add(&sentence, roots.count ? "" : "no variable holds a pointer");
    vec_free(&roots);
    return text_finish(&sentence, arena);
}
