/* Makes the objects of a join: what kind each is, who owns it, and how long it is at least. Two
 * regions give a region. A region and a list of 2 or more nodes give a list of 1 or more, if the
 * region's link fields fit the list's. */
#include "smg/access.h"
#include "smg/join/joiner.h"

static bool is_plain_struct(const state *s, const object *o)
{
    return o->type && o->type->kind == IR_TYPE_STRUCT && !o->array_count &&
           o->size == state_number(s, (int64_t)o->type->size);
}

bool objects_are_alike(const state *s, const object *a, const object *b)
{
    if (a->storage != b->storage || a->flags != b->flags ||
        (a->kind == OBJECT_ELEMENT) != (b->kind == OBJECT_ELEMENT))
        return false;
    if (a->flags & OBJECT_DEAD)
        return true;
    bool is_same_site =
        a->allocated && b->allocated && a->allocated->instruction == b->allocated->instruction &&
        (a->allocated == b->allocated || !a->allocated->caller || !b->allocated->caller ||
         (a->allocated->caller->instruction == b->allocated->caller->instruction &&
          allocation_site(a) == allocation_site(b)));
    /* A summary serves all calls that pass the same variable, whoever called its function. */
    if (a->storage == STORAGE_STACK &&
        !(a->allocated && b->allocated && a->allocated->instruction == b->allocated->instruction))
        return false;
    if (a->size == b->size)
        return !a->type || !b->type || a->type == b->type || a->type->size != b->type->size;
    return a->kind != OBJECT_ELEMENT && !is_plain_struct(s, a) && !is_plain_struct(s, b) &&
           (is_same_site || !term_is_constant(s->terms, a->size) ||
            !term_is_constant(s->terms, b->size) || (a->array_count && b->array_count));
}

bool object_ends(const state *s, const object *o, const linkage *links, term ends[2])
{
    ends[0] = o->exit;
    ends[1] = o->back;
    if (o->linkage == links)
        return true;
    if (o->linkage && o->linkage->count)
        return false;
    unsigned word = s->world->width / 8;
    term exit = links->count ? s->world->zero : 0;
    for (uint32_t i = 0; i < links->count; i++) {
        term link = object_peek(s->terms, o, links->links[i], word);
        if (!link || (link != s->world->zero && exit != s->world->zero))
            return false;
        exit = link == s->world->zero ? exit : link;
    }
    ends[0] = exit;
    ends[1] = links->back == NO_LINK ? 0 : object_peek(s->terms, o, links->back, word);
    if (links->back != NO_LINK && !ends[1])
        return false;
    /* A 0/1 object is a list if it leads where a pointer to it would lead without it. */
    return !o->linkage || (exit == o->exit && o->linkage->head == links->head &&
                           !term_has(s->terms, ends[1], TERM_HAS_LOCAL));
}

/* The abstract object of one side whose nodes make up this scope of the result. */
static object_id side_scope(const joiner *j, int side, object_id scope)
{
    if (!scope)
        return 0;
    const pair *p = joiner_pair(j, scope);
    if (!p->sides[side])
        return UINT32_MAX;
    const object *o = state_object(j->sides[side], p->sides[side]);
    return o->kind == OBJECT_REGION ? o->owner : p->sides[side];
}

/* An object of both sides goes as far out as it can, and one of a single side as far in. */
static bool find_owner(const joiner *j, const object_id sides[2], object_id scope, object_id *owner)
{
    bool is_found = false;
    for (;; scope = joiner_pair(j, scope)->result->owner) {
        bool fits = scope || !j->is_within_state;
        for (int side = 0; side < 2; side++)
            fits = fits && (!sides[side] || state_object(j->sides[side], sides[side])->owner ==
                                                side_scope(j, side, scope));
        if (fits)
            *owner = scope;
        is_found |= fits;
        if (!scope || (fits && (!sides[0] || !sides[1] || j->is_within_state)))
            return is_found;
    }
}

static void merge_hints(object *result, const object *other)
{
    result->alignment = MIN(result->alignment, other->alignment);
    if (!result->type)
        result->type = other->type;
    if (other->array_count > result->array_count) {
        result->array_count = other->array_count;
        memcpy(result->arrays, other->arrays, sizeof other->arrays);
    }
    result->array_heat = MAX(result->array_heat, other->array_heat);
}

static object_id add_pair(joiner *j, pair p, object_id owner, const linkage *links)
{
    object_id id = j->first_id + j->pairs.count;
    const object *objects[2] = {0};
    for (int side = 0; side < 2; side++) {
        if (p.sides[side]) {
            objects[side] = state_object(j->sides[side], p.sides[side]);
            j->images[side][p.sides[side]] = id;
        }
    }
    object *result = p.result = duplicate(objects[objects[1] != NULL], sizeof *result);
    result->references = 1;
    result->spans = (span_list){0};
    result->owner = owner;
    result->linkage = links;
    result->kind = links                                   ? OBJECT_SEGMENT
                   : j->is_within_state && !j->pairs.count ? OBJECT_ELEMENT
                                                           : result->kind;
    result->exit = result->back = result->length = result->position = result->minimum_length = 0;
    if (objects[0] && objects[1]) {
        merge_hints(result, objects[0]);
        result->is_written |= objects[0]->is_written;
        j->widens_data[0] |= result->is_written != objects[0]->is_written;
        if (objects[0]->stand_in != objects[1]->stand_in)
            result->stand_in = 0;
        result->is_spoiled |= objects[0]->is_spoiled;
        j->widens_data[0] |= result->stand_in != objects[0]->stand_in ||
                             result->is_spoiled != objects[0]->is_spoiled;
        j->widens_data[0] |= result->alignment < objects[0]->alignment;
    }
    p.depth = (owner ? joiner_pair(j, owner)->depth : 0) + (result->kind != OBJECT_REGION);
    vec_push(&j->pairs, p);
    if (result->flags & OBJECT_DEAD)
        result->size = j->sides[0]->world->zero;
    else
        join_contents(j, objects, result, result->kind == OBJECT_REGION ? owner : id);
    return id;
}

static void join_lengths(joiner *j, const pair *p)
{
    object *result = p->result;
    task lengths = {.scope = result->owner, .destination = &result->length};
    bool is_tracked = j->policy.tracks_lengths && result->linkage->count;
    result->minimum_length = p->is_inserted ? 0 : UINT32_MAX;
    uint32_t least[2] = {0};
    for (int side = 0; side < 2; side++) {
        const state *s = j->sides[side];
        const object *o = p->sides[side] ? state_object(s, p->sides[side]) : NULL;
        if (!o) {
            lengths.sides[side] = p->is_inserted ? s->world->zero : 0;
            continue;
        }
        least[side] = o->linkage ? o->minimum_length : 1;
        result->minimum_length = MIN(result->minimum_length, least[side]);
        lengths.sides[side] = o->linkage ? o->length : state_number(s, 1);
        is_tracked = is_tracked && lengths.sides[side];
        j->widens_graph[side] |= o->linkage != result->linkage;
    }
    for (int side = 0; side < 2; side++) {
        j->widens_graph[side] |= least[side] > result->minimum_length;
        j->widens_data[side] |=
            !is_tracked && p->sides[side] && state_object(j->sides[side], p->sides[side])->length;
    }
    if (is_tracked)
        joiner_add_number(j, lengths, 0);
}

object_id pair_objects(joiner *j, const object_id sides[2], object_id scope)
{
    const linkage *links = NULL;
    for (int side = 0; side < 2; side++) {
        const linkage *own =
            sides[side] ? state_object(j->sides[side], sides[side])->linkage : NULL;
        if (own && (!links || own->count > links->count))
            links = own;
    }
    pair p = {.sides = {sides[0], sides[1]}};
    for (int side = 0; side < 2 && links; side++)
        if (sides[side] && !object_ends(j->sides[side], state_object(j->sides[side], sides[side]),
                                        links, p.ends[side]))
            return 0;
    object_id owner = 0;
    /* An object is absent on a side only where its owner has no nodes, or its span no elements. */
    int present = !sides[0];
    bool may_be_absent = state_object(j->sides[present], sides[present])->kind == OBJECT_ELEMENT;
    if (!find_owner(j, sides, scope, &owner) || (!sides[1 - present] && !owner && !may_be_absent))
        return 0;
    object_id id = add_pair(j, p, owner, links);
    if (!links)
        return id;
    object *result = joiner_pair(j, id)->result;
    join_lengths(j, joiner_pair(j, id));
    for (int side = 0; side < 2; side++)
        if (sides[side] && !p.ends[side][0] &&
            !term_has(j->terms, p.ends[1 - side][0], TERM_HAS_BASE))
            p.ends[side][0] = p.ends[1 - side][0];
    joiner_add_task(j, (task){{p.ends[0][0], p.ends[1][0]}, owner, &result->exit});
    if (links->back != NO_LINK)
        joiner_add_task(j, (task){{p.ends[0][1], p.ends[1][1]}, owner, &result->back});
    return id;
}

object_id pair_nodes(joiner *j, const object_id sides[2], const linkage *links)
{
    pair p = {.sides = {sides[0], sides[1]}};
    for (int side = 0; side < 2 && links && links->count == 1; side++)
        if (!object_ends(j->sides[0], state_object(j->sides[0], sides[side]), links, p.ends[side]))
            return 0;
    j->is_within_state = true;
    j->first_id = j->sides[0]->objects.count;
    return add_pair(j, p, 0, links);
}

/* The linkage of a list whose only node is this region, if its type has just one field that points
 * to its like, and that is NULL. */
static const linkage *linkage_of_last_node(const state *s, const object *o)
{
    linkage links = {.back = NO_LINK};
    for (uint32_t i = 0; is_plain_struct(s, o) && i < o->type->member_count; i++) {
        const ir_member *member = &o->type->members[i];
        if (!member->type || member->type->kind != IR_TYPE_POINTER ||
            member->type->target != o->type)
            continue;
        if (links.count++ || object_peek(s->terms, o, (int64_t)member->offset,
                                         s->world->width / 8) != s->world->zero)
            return NULL;
        links.links[0] = (int32_t)member->offset;
    }
    return links.count ? world_linkage(s->world, &links) : NULL;
}

object_id insert_object(joiner *j, int side, object_id id, object_id scope, int64_t head)
{
    const state *s = j->sides[side];
    const object *o = state_object(s, id);
    pair p = {.is_inserted = true};
    p.sides[side] = id;
    p.ends[side][0] = o->exit;
    p.ends[side][1] = o->back;
    const linkage *links = o->linkage;
    /* The lists in an array's cells are not folded again, so a bucket is a list from the start. */
    if (!links && !head && scope && joiner_pair(j, scope)->result->kind == OBJECT_ELEMENT &&
        (links = linkage_of_last_node(s, o)))
        p.ends[side][0] = s->world->zero;
    if (!links)
        links = world_linkage(s->world, &(linkage){.head = (int32_t)head, .back = NO_LINK});
    object_id owner = 0;
    if (!find_owner(j, p.sides, scope, &owner))
        return 0;
    j->widens_graph[1 - side] = true;
    object_id result = add_pair(j, p, owner, links);
    join_lengths(j, joiner_pair(j, result));
    return result;
}

void bind_end(joiner *j, object_id id, int end, term value)
{
    pair *p = joiner_pair(j, id);
    int side = !p->sides[0];
    task t = {.scope = p->result->owner, .destination = end ? &p->result->back : &p->result->exit};
    /* The place is taken if the end was already found to be loose. */
    j->has_failed |= *t.destination || term_has(j->terms, value, TERM_HAS_LOCAL);
    t.sides[1 - side] = p->ends[1 - side][end] = value;
    t.sides[side] = p->ends[side][end];
    if (!t.sides[side] && !term_has(j->terms, value, TERM_HAS_BASE))
        t.sides[side] = value;
    joiner_add_task(j, t);
}
