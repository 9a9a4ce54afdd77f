/* Draws a state breadth first from its variables, innermost frame first, so that what does not fit
 * is what lies farthest from the code that runs. Models' frames and globals are left out. */
#include "explain/draw.h"

#include "explain/values.h"
#include "smg/garbage.h"

#include <inttypes.h>

enum { MOST_OBJECTS = 40, MOST_FRAMES = 4, MOST_LOST_BLOCKS = 6 };

typedef struct drawn_object {
    object_id id; /* 0 for a frame */
    const ir_type *type;
    picture_object shape;
} drawn_object;

typedef struct artist {
    arena *arena;
    const state *state;
    model *witness;
    VEC(drawn_object) objects;
    map indices; /* from 1 */
    uint32_t omitted_count;
} artist;

/* Returns the object's index, or UINT32_MAX if there is no room for it. */
static uint32_t add_object(artist *a, object_id id, const ir_type *likely_type)
{
    uint64_t *index = map_slot(&a->indices, id);
    if (!*index && a->objects.count < MOST_OBJECTS) {
        const ir_type *type = state_object(a->state, id)->type;
        vec_push(&a->objects, (drawn_object){.id = id, .type = type ? type : likely_type});
        *index = a->objects.count;
    } else if (!*index) {
        a->omitted_count++;
        *index = (uint64_t)UINT32_MAX + 1;
    }
    return (uint32_t)(*index - 1);
}

static void draw_address(artist *a, const address *to, const ir_type *type, picture_field *field)
{
    const state *s = a->state;
    const object *o = state_object(s, to->object);
    const ir_global *global = global_of(s, to->object);
    if (o->storage == STORAGE_FUNCTION || (global && (global->is_constant || global->is_model))) {
        field->value = o->name ? arena_format(a->arena, "&%s", o->name) : "a literal";
        return;
    }
    bool is_at_start = term_is_zero(s->terms, to->offset);
    field->object = add_object(a, to->object, is_at_start && type ? type->target : NULL);
    if (field->object == UINT32_MAX) {
        *field = (picture_field){.name = field->name, .value = "..."};
        return;
    }
    const char *offset = spell_number(a->arena, s, to->offset, NULL, a->witness);
    field->value =
        strcmp(offset, "0") ? arena_format(a->arena, "+%s", offset) + (*offset == '-') : "";
    field->target = o->kind != OBJECT_SEGMENT    ? PICTURE_TO_REGION
                    : to->target == TARGET_FIRST ? PICTURE_TO_FIRST
                    : to->target == TARGET_LAST  ? PICTURE_TO_LAST
                                                 : PICTURE_TO_ALL;
}

/* Adding objects moves them, so the holder is named by its index. */
static void draw_cells(artist *a, uint32_t holder, const cell_list *cells)
{
    picture_field *fields = arena_array(a->arena, picture_field, cells->count);
    for (uint32_t i = 0; i < cells->count; i++) {
        const cell *c = &cells->items[i];
        picture_field *field = &fields[i];
        address to;
        *field = (picture_field){arena_string(a->arena, c->name), c->words, .is_link = c->is_link,
                                 .is_back_link = c->is_back_link};
        if (c->value && term_address(a->state->terms, c->value, &to))
            draw_address(a, &to, c->type, field);
        else if (c->value)
            field->value = spell_number(a->arena, a->state, c->value, c->type, a->witness);
    }
    a->objects.items[holder].shape.fields = fields;
    a->objects.items[holder].shape.field_count = cells->count;
}

static picture_kind kind_of(const object *o)
{
    if (o->kind == OBJECT_ELEMENT)
        return PICTURE_ARRAY_RANGE;
    if (o->kind == OBJECT_SEGMENT)
        return o->linkage->count == 0        ? PICTURE_OPTIONAL
               : o->linkage->count > 1       ? PICTURE_TREE
               : o->linkage->back == NO_LINK ? PICTURE_SINGLY_LINKED
                                             : PICTURE_DOUBLY_LINKED;
    return o->storage == STORAGE_ON_DEMAND ? PICTURE_ON_DEMAND
           : o->storage == STORAGE_HEAP    ? PICTURE_REGION
                                           : PICTURE_VARIABLE;
}

static void draw_object(artist *a, uint32_t index, bool is_lost)
{
    const state *s = a->state;
    const object *o = state_object(s, a->objects.items[index].id);
    const ir_type *type = a->objects.items[index].type;
    picture_object shape = {.kind = kind_of(o),
                            .minimum_length = o->minimum_length,
                            .is_dead = o->flags & OBJECT_DEAD,
                            .is_lost = is_lost && object_is_live_block(o)};
    bool is_variable = shape.kind == PICTURE_VARIABLE;
    bool is_array = type && !is_variable && type->kind <= IR_TYPE_POINTER &&
                    o->size != state_number(s, (int64_t)type->size);
    shape.name = arena_string(a->arena, !is_variable ? "" : o->name ? o->name : "a temporary");
    shape.type =
        arena_format(a->arena, "%s%s", type && type->name ? type->name : "", is_array ? "[]" : "");
    shape.size = shape.kind == PICTURE_ON_DEMAND
                     ? "any"
                     : spell_number(a->arena, s, o->size, NULL, a->witness);
    for (object_id owner = o->owner; owner; owner = state_object(s, owner)->owner)
        shape.level++;
    a->objects.items[index].shape = shape;
    cell_list cells = shape.is_dead ? (cell_list){0} : list_cells(a->arena, s, o, type, a->witness);
    draw_cells(a, index, &cells);
    vec_free(&cells);
}

/* The abstract search clears dead variables, which would read as if the program had. */
static bool was_cleared(const state *s, const ir_instruction *at, uint32_t reg, term value)
{
    const ir_block *block = &at->function->blocks[at->block];
    if (s->is_exact || !term_is_zero(s->terms, value) || ir_is_live(block, reg))
        return false;
    for (const ir_instruction *earlier = block->instructions; earlier < at; earlier++)
        if (earlier->result_count && earlier->results->index == reg)
            return false;
    return true;
}

static void draw_frame(artist *a, uint32_t depth)
{
    const state *s = a->state;
    const frame *f = &s->frames.items[depth];
    const ir_function *function = f->at->function;
    cell_list cells = {0};
    for (uint32_t i = 0; i < function->register_count && f->first_value + i < s->values.count;
         i++) {
        const ir_register *reg = &function->registers[i];
        term value = s->values.items[f->first_value + i];
        if (reg->name && *reg->name && value && !was_cleared(s, f->at, i, value))
            vec_push(&cells, (cell){.name = reg->name, .type = reg->type, .value = value});
    }
    if (cells.count) {
        picture_object shape = {PICTURE_FRAME, arena_string(a->arena, function->name), "", "",
                                .level = 0};
        vec_push(&a->objects, (drawn_object){.shape = shape});
        draw_cells(a, a->objects.count - 1, &cells);
    }
    vec_free(&cells);
    uint32_t end = depth + 1 < s->frames.count ? f[1].first_local : s->locals.count;
    for (uint32_t i = f->first_local; i < end; i++) {
        address local;
        if (s->locals.items[i] && term_address(s->terms, s->locals.items[i], &local) &&
            state_object(s, local.object)->name)
            add_object(a, local.object, NULL);
    }
}

static void add_lost_blocks(artist *a)
{
    const state *s = a->state;
    uint8_t *marks = allocate_zeroed(s->objects.count + 1, 1);
    mark_from_variables(s, marks);
    for (object_id id = 1; id < s->objects.count; id++) {
        const object *o = state_object(s, id);
        if (o && !(o->flags & OBJECT_DEAD) &&
            (o->storage == STORAGE_ON_DEMAND || o->flags & (OBJECT_KEPT | OBJECT_NEVER_LEAKS)))
            mark_reachable(s, state_base(s, id, TARGET_FIRST), marks);
    }
    for (object_id id = s->objects.count, count = 0; id-- > 1 && count < MOST_LOST_BLOCKS;) {
        if (state_object(s, id) && !marks[id] && object_is_live_block(state_object(s, id))) {
            uint32_t index = add_object(a, id, NULL);
            if (index != UINT32_MAX)
                a->objects.items[index].shape.is_lost = true;
            count++;
        }
    }
    free(marks);
}

picture draw_state(arena *arena, const state *s, model *witness)
{
    artist a = {.arena = arena, .state = s, .witness = witness};
    for (uint32_t depth = s->frames.count, shown = 0; depth-- > 0 && shown < MOST_FRAMES;) {
        if (!s->frames.items[depth].at->function->is_model) {
            draw_frame(&a, depth);
            shown++;
        }
    }
    vec_each (changed, &s->globals) {
        const ir_global *global = global_of(s, changed->id);
        if (global && global->name && !global->is_model && !global->is_constant)
            add_object(&a, changed->id, NULL);
    }
    if (witness)
        add_lost_blocks(&a);
    for (uint32_t i = 0; i < a.objects.count; i++)
        if (a.objects.items[i].id)
            draw_object(&a, i, a.objects.items[i].shape.is_lost);
    picture result = {arena_array(arena, picture_object, a.objects.count), a.objects.count,
                      a.omitted_count};
    for (uint32_t i = 0; i < a.objects.count; i++)
        result.objects[i] = a.objects.items[i].shape;
    vec_free(&a.objects);
    map_free(&a.indices);
    return result;
}
