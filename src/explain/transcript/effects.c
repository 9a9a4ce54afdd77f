/* Objects are shared between states until one writes to them, so the objects that a call changed
 * are those that are not the same in both. A native program has other addresses, so each is named
 * by the way to it: an argument, a pointer that is stored behind an argument, or a global's name.
 * What the call made itself needs no way, only a size. */
#include "explain/transcript/effects.h"

#include "base/words.h"
#include "explain/transcript/concrete.h"
#include "explain/values.h"

enum { MOST_WAYS = 4096, LONGEST_WAY = 2 };

/* How the callee could reach an object that was there before. */
typedef struct way {
    object_id object;
    uint32_t length;  /* in pointers followed */
    object_id holder; /* of the last pointer, or 0 for an argument */
    int64_t at;       /* that pointer's offset, or the argument's word */
    int64_t entered_at;
    bool is_stream, is_buffer; /* what the parameter's type says */
} way;

typedef struct recorder {
    const observed_call *call;
    library_objects *library;
    VEC(way) ways;
    object_id argument_list;        /* a va_list: using it up changes nothing that may be read */
    map way_numbers, block_numbers; /* by object, from 1 */
    VEC(call_block) blocks;
    VEC(object_id) objects; /* of the blocks */
    effect_quality quality;
    arena *arena;
} recorder;

term argument_of(const state *before, uint32_t parameter)
{
    return before->values.items[vec_last(&before->frames).first_value + parameter];
}

static bool points_to(const ir_type *type, const char *name)
{
    return type && type->kind == IR_TYPE_POINTER && type->target && type->target->name &&
           strcmp(type->target->name, name) == 0;
}

bool is_stream_pointer(const ir_type *type)
{
    return points_to(type, "struct stream");
}

static bool is_byte_pointer(const ir_type *type)
{
    return type && type->kind == IR_TYPE_POINTER && (!type->target || type->target->size == 1);
}

static bool is_live(const object *o)
{
    return o && !(o->flags & OBJECT_DEAD);
}

static bool is_errno(const ir_global *global)
{
    return global && global->name && strcmp(global->name, "__memprove_errno") == 0;
}

/* Whether the native program has a variable of this name too. */
static bool is_public(const ir_global *global)
{
    return global && global->name && global->is_exported && !has_prefix(global->name, "__memprove");
}

static bool belongs_to_library(const state *s, object_id id)
{
    const ir_global *global = global_of(s, id);
    const object *o = object_in(s, id);
    if (global)
        return global->is_model ? !is_public(global) : global->is_constant;
    return o && o->storage == STORAGE_HEAP && o->flags & OBJECT_NEVER_LEAKS;
}

static void lower_quality(recorder *r, effect_quality quality)
{
    r->quality = MAX(r->quality, quality);
}

static void add_way(recorder *r, concrete_pointer to, way from)
{
    if (r->ways.count == MOST_WAYS || map_get(&r->way_numbers, to.object))
        return;
    from.object = to.object;
    from.entered_at = to.offset;
    vec_push(&r->ways, from);
    map_put(&r->way_numbers, to.object, r->ways.count);
}

/* Variable arguments lie packed in one object, in the words that they would have on a stack. */
static void find_argument_ways(recorder *r)
{
    const state *s = r->call->before;
    const ir_function *callee = r->call->callee;
    unsigned width = s->world->width;
    int64_t word = 0;
    concrete_pointer to;
    for (uint32_t i = 0; i < callee->parameter_count; i++) {
        const ir_register *parameter = &callee->registers[i];
        bool is_pointer = concrete_address(s, r->call->values, argument_of(s, i), &to);
        if (is_pointer && points_to(parameter->type, "struct __va_list_tag"))
            r->argument_list = to.object;
        else if (is_pointer)
            add_way(r, to,
                    (way){.at = word,
                          .is_stream = is_stream_pointer(parameter->type),
                          .is_buffer = is_byte_pointer(parameter->type)});
        if (width == 32 || !parameter->type || parameter->type->kind != IR_TYPE_FLOAT)
            word += (parameter->width + width - 1) / width;
    }
    if (callee->variadic_register == IR_NONE ||
        !concrete_address(s, r->call->values, argument_of(s, callee->variadic_register), &to))
        return;
    concrete_object packed;
    make_concrete(s, r->call->values, to.object, &packed);
    vec_each (pointer, &packed.pointers)
        add_way(r, *pointer, (way){.at = word + (pointer->at - to.offset) / (width / 8)});
    concrete_free(&packed);
}

static void find_ways(recorder *r)
{
    find_argument_ways(r);
    for (uint32_t i = 0; i < r->ways.count; i++) {
        way known = r->ways.items[i];
        if (known.is_stream || known.length == LONGEST_WAY)
            continue;
        concrete_object holder;
        make_concrete(r->call->before, r->call->values, known.object, &holder);
        vec_each (pointer, &holder.pointers)
            add_way(r, *pointer,
                    (way){.length = known.length + 1, .holder = known.object, .at = pointer->at});
        concrete_free(&holder);
    }
}

static uint32_t block_of(recorder *r, object_id id);

static bool describe_origin(recorder *r, object_id id, call_block *block)
{
    const state *after = r->call->after;
    uint64_t number = map_get(&r->way_numbers, id);
    const object *o = object_in(after, id);
    block->is_stream = map_get(&r->library->streams, id);
    if (number && number <= r->ways.count && !map_get(&r->library->numbers, id)) {
        way known = r->ways.items[number - 1];
        block->origin = known.holder ? BLOCK_BEHIND_POINTER : BLOCK_OF_ARGUMENT;
        block->index = (uint32_t)known.at;
        block->holder = (call_value){known.holder ? block_of(r, known.holder) : 0, known.at};
        block->entered_at = known.entered_at;
        block->is_stream |= known.is_stream;
    } else if (is_public(global_of(after, id))) {
        block->origin = BLOCK_OF_GLOBAL;
        block->name = arena_string(r->arena, global_of(after, id)->name);
    } else if (map_get(&r->library->numbers, id) || belongs_to_library(after, id)) {
        if (!map_get(&r->library->numbers, id))
            map_put(&r->library->numbers, id, r->library->numbers.count + 1);
        block->origin = BLOCK_OF_LIBRARY;
        block->index = (uint32_t)map_get(&r->library->numbers, id);
    } else if (o && o->storage == STORAGE_HEAP && !object_in(r->call->before, id)) {
        block->origin = BLOCK_ALLOCATED;
    } else {
        return false;
    }
    block->size = o ? model_evaluate(after->terms, r->call->values, o->size) : 0;
    return true;
}

/* 0 if the native program has no way to name the object. */
static uint32_t block_of(recorder *r, object_id id)
{
    call_block block = {0};
    if (map_get(&r->block_numbers, id))
        return (uint32_t)map_get(&r->block_numbers, id);
    if (!describe_origin(r, id, &block)) {
        lower_quality(r, EFFECTS_PARTIAL);
        return 0;
    }
    vec_push(&r->blocks, block);
    vec_push(&r->objects, id);
    map_put(&r->block_numbers, id, r->blocks.count);
    return r->blocks.count;
}

static bool holds_pointer(const concrete_object *o, const concrete_pointer *wanted)
{
    vec_each (pointer, &o->pointers)
        if (pointer->at == wanted->at)
            return pointer->object == wanted->object && pointer->offset == wanted->offset;
    return false;
}

static bool is_data(const concrete_object *o, uint64_t at)
{
    return at < o->size && (o->kinds[at] == BYTE_EXACT || o->kinds[at] == BYTE_APPROXIMATE);
}

static bool has_changed(const concrete_object *old, const concrete_object *now, uint64_t at)
{
    return is_data(now, at) && (at >= old->size || old->kinds[at] != BYTE_EXACT ||
                                now->kinds[at] != BYTE_EXACT || old->bytes[at] != now->bytes[at]);
}

/* A write runs from one changed byte to the last that data joins to it. It starts where the
 * argument points if it can, so that a line is whole even if it begins like the line before. */
static block_write next_write(recorder *r, const concrete_object *old, const concrete_object *now,
                              uint64_t start, uint64_t entered_at)
{
    uint64_t end = start + 1, first = start;
    for (uint64_t at = end; is_data(now, at); at++)
        end = has_changed(old, now, at) ? at + 1 : end;
    while (first > entered_at && is_data(now, first - 1))
        first--;
    first = first == entered_at ? first : start;
    if (memchr(now->kinds + start, BYTE_APPROXIMATE, end - start))
        lower_quality(r, EFFECTS_APPROXIMATE);
    return (block_write){(int64_t)first, arena_copy(r->arena, now->bytes + first, end - first),
                         .count = end - first};
}

/* Where the types leave it open, arbitrary bytes tell a string from a struct that the model has
 * filled in. */
static bool holds_text(const recorder *r, object_id id, const object *o)
{
    uint64_t number = map_get(&r->way_numbers, id);
    const ir_type *type = o->type;
    while (type && type->kind == IR_TYPE_ARRAY)
        type = type->target;
    bool is_buffer = number && r->ways.items[number - 1].is_buffer;
    if (type ? type->size == 1 : is_buffer)
        return true;
    if (type && !is_buffer)
        return false;
    vec_each (part, &o->spans)
        if (part->kind == SPAN_UNKNOWN && part->value && !part->flags)
            return true;
    return false;
}

static const char *find_name_inside(recorder *r, const object *o, const concrete_object *bytes)
{
    vec_each (part, &o->spans) {
        uint64_t start = model_evaluate(r->call->after->terms, r->call->values, part->start);
        if (part->kind == SPAN_UNKNOWN && part->nonzero && !part->flags && start &&
            start < bytes->size)
            return arena_string(r->arena, (const char *)bytes->bytes + start);
    }
    return NULL;
}

/* The library's own objects are written whole, since it also changes them in calls that are real.
 */
static void record_writes(recorder *r, uint32_t index)
{
    object_id id = r->objects.items[index];
    call_block block = r->blocks.items[index];
    const object *before = object_in(r->call->before, id), *after = object_in(r->call->after, id);
    r->blocks.items[index].is_released = is_live(before) && !is_live(after);
    if (block.is_stream || !is_live(after) || (before == after && block.origin != BLOCK_OF_LIBRARY))
        return;
    concrete_object old = {0}, now;
    if (block.origin != BLOCK_OF_LIBRARY)
        make_concrete(r->call->before, r->call->values, id, &old);
    if (!make_concrete(r->call->after, r->call->values, id, &now))
        lower_quality(r, EFFECTS_PARTIAL);
    VEC(block_write) writes = {0};
    for (uint64_t at = 0; at < now.size; at++) {
        if (has_changed(&old, &now, at)) {
            vec_push(&writes, next_write(r, &old, &now, at, (uint64_t)block.entered_at));
            at = (uint64_t)vec_last(&writes).offset + vec_last(&writes).count - 1;
        }
    }
    vec_each (pointer, &now.pointers) {
        uint32_t target = holds_pointer(&old, pointer) ? 0 : block_of(r, pointer->object);
        if (target)
            vec_push(&writes, (block_write){pointer->at, .pointer = {target, pointer->offset}});
    }
    r->blocks.items[index].holds_text = holds_text(r, id, after);
    if (!r->blocks.items[index].holds_text)
        r->blocks.items[index].name_inside = find_name_inside(r, after, &now);
    r->blocks.items[index].writes = vec_to_arena(&writes, r->arena);
    r->blocks.items[index].write_count = writes.count;
    vec_free(&writes);
    concrete_free(&old);
    concrete_free(&now);
}

static int errno_in(const state *s, model *values, object_id id)
{
    term value = object_peek(s->terms, object_in(s, id), 0, sizeof(int));
    return value ? (int)model_evaluate(s->terms, values, value) : 0;
}

static void note_change(recorder *r, object_id id, recorded_call *call)
{
    const observed_call *c = r->call;
    const object *before = object_in(c->before, id);
    if (!is_live(before) || before == object_in(c->after, id) || id == r->argument_list)
        return;
    if (is_errno(global_of(c->after, id))) {
        call->error = errno_in(c->after, c->values, id);
        call->sets_errno = call->error != errno_in(c->before, c->values, id) ||
                           (call->error && call->result.number == -1);
    } else if (map_get(&r->way_numbers, id) || map_get(&r->library->numbers, id) ||
               !belongs_to_library(c->before, id)) {
        block_of(r, id);
    }
}

static void record_result(recorder *r, recorded_call *call)
{
    const observed_call *c = r->call;
    const ir_type *type = c->callee->type ? c->callee->type->target : NULL;
    concrete_pointer to;
    call->returns_pointer = type && type->kind == IR_TYPE_POINTER;
    if (type && type->kind == IR_TYPE_FLOAT)
        call->real_type = type->size == sizeof(float) ? "float" : "double";
    if (concrete_address(c->after, c->values, c->result, &to)) {
        if (is_stream_pointer(type))
            map_put(&r->library->streams, to.object, 1);
        call->result = (call_value){block_of(r, to.object), to.offset};
    } else if (c->result) {
        call->result.number = signed_in(c->after, c->values, c->result);
        if (term_has(c->after->terms, c->result, TERM_APPROXIMATE))
            lower_quality(r, EFFECTS_APPROXIMATE);
    }
}

static bool is_object_of_fault(const object *o, const fault *f)
{
    return o && o->spans.items == f->object.spans.items && o->allocated == f->object.allocated &&
           o->size == f->object.size && o->flags == f->object.flags;
}

static void record_fault(recorder *r, recorded_call *call)
{
    const observed_call *c = r->call;
    const fault *f = c->fault;
    const terms *table = c->after->terms;
    call->is_faulty = true;
    call->fault_is_write = f->access == ACCESS_WRITE;
    if (f->kind == FINDING_NULL_DEREF)
        call->fault_size = 1;
    for (uint32_t i = 0; f->has_object && f->size && i < r->ways.count; i++) {
        if (!is_object_of_fault(object_in(c->after, r->ways.items[i].object), f))
            continue;
        call->fault_address = (call_value){
            block_of(r, r->ways.items[i].object),
            signed_value(model_evaluate(table, c->values, f->offset), c->after->world->width)};
        call->fault_size = model_evaluate(table, c->values, f->size);
        return;
    }
}

effect_quality record_effects(const observed_call *observed, library_objects *library,
                              recorded_call *call, arena *arena)
{
    recorder r = {observed, library, .arena = arena};
    find_ways(&r);
    if (observed->fault) {
        record_fault(&r, call);
    } else {
        record_result(&r, call);
        for (object_id id = 1; id < observed->before->objects.count; id++)
            note_change(&r, id, call);
        vec_each (changed, &observed->after->globals)
            note_change(&r, changed->id, call);
        for (uint32_t i = 0; i < r.blocks.count; i++)
            record_writes(&r, i);
    }
    call->blocks = vec_to_arena(&r.blocks, arena);
    call->block_count = r.blocks.count;
    vec_free(&r.ways);
    vec_free(&r.blocks);
    vec_free(&r.objects);
    map_free(&r.way_numbers);
    map_free(&r.block_numbers);
    return r.quality;
}
