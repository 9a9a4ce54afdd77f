/* One walk over the types both asks whether a route exists and, given a builder, writes it. */
#include "env/linux/operations/runner.h"

#include "base/files.h"
#include "base/words.h"
#include "env/emit.h"
#include "env/linux/operations/call.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/links.h"
#include "env/types.h"

enum { MOST_POINTERS = 4, LONGEST_BUILT_ARRAY = 16 };

/* A step of a route: a struct, and how it was reached. */
typedef struct stop {
    const struct stop *before;
    const ir_type *type;
    ir_operand address;
    unsigned pointers; /* followed so far */
} stop;

/* The structs that begin with a `struct attribute`. The function in one tells which it is. */
static const char *const attribute_kinds[] = {"struct device_attribute", "struct kobj_attribute",
                                              "struct driver_attribute", "struct class_attribute",
                                              "struct bus_attribute"};

static bool is_function_pointer(const ir_type *type)
{
    return ir_is_pointer(type) && type->target && type->target->kind == IR_TYPE_FUNCTION;
}

static const stop *named_stop(const stop *at)
{
    while (at->before && strstr(at->type->name, "<anonymous>"))
        at = at->before;
    return at;
}

/* An attribute's holder is its group. */
static ir_operand holder_of(const stop *at)
{
    const stop *holder = at->before;
    bool is_missing = !holder || (has_suffix(at->type->name, "_attribute") &&
                                  strcmp(holder->type->name, "struct attribute_group") != 0);
    return is_missing ? ir_constant(64, 0) : holder->address;
}

static bool was_passed(const stop *at, const ir_type *type)
{
    while (at && at->type != type)
        at = at->before;
    return at != NULL;
}

static ir_operand load_at(scope *s, ir_operand address, uint64_t offset, unsigned width)
{
    if (!s->builder)
        return address;
    return ir_emit_load(s->builder, ir_emit_field(s->builder, address, offset, NULL), width);
}

static void end_with_no_call(ir_builder *b)
{
    emit_assume(b, ir_constant(1, 0));
    ir_emit_return(b, NULL, 0);
}

static void offer_call(scope *s, const operation *op, const ir_function *function)
{
    uint32_t other =
        emit_maybe(s->builder, arena_format(&s->module->arena, "`%s` is called", function->name));
    emit_operation(s, op, function);
    ir_emit_return(s->builder, NULL, 0);
    s->builder->block = other;
}

/* Goes on if the pointer leads to so many bytes of the module's live memory. */
static uint32_t if_own(scope *s, ir_operand pointer, uint64_t size)
{
    ir_operand arguments[] = {pointer, ir_constant(64, size)};
    return emit_if(s->builder,
                   call_model(s->module, s->builder, "__memprove_holds", arguments, 2, 1));
}

static bool walk_function(scope *s, const stop *at, const ir_member *member, ir_operand pointer)
{
    function_list held = {0};
    operation op = {0};
    if (at) {
        const stop *named = named_stop(at);
        op = (operation){named->type, member->name, named->address, holder_of(named)};
    }
    vec_each (function, &s->module->handover->functions)
        if (may_hold(s->module, at ? at->type : NULL, member, *function))
            vec_push(&held, *function);
    bool is_found = held.count && !is_called_elsewhere(s->module, op.record, op.member);
    if (is_found && s->builder) {
        ir_builder *b = s->builder;
        pointer = at ? load_at(s, at->address, member->offset, 64) : pointer;
        uint32_t none = if_own(s, pointer, 0);
        vec_each (function, &held) {
            ir_operand address = ir_function_address(b->program, *function);
            uint32_t other = emit_if(b, ir_emit_binary(b, IR_EQUAL, pointer, address));
            offer_call(s, &op, *function);
            emit_end_if(b, other);
        }
        emit_end_if(b, none);
    }
    vec_free(&held);
    return is_found;
}

/* How many elements a pointer stands for: at most `count` if that is present, and never more than
 * its object holds. A list of pointers also ends at NULL. */
typedef struct extent {
    bool is_array;
    ir_operand count;
} extent;

/* Goes on with any one element, and returns the block for choosing none. There is no loop, so that
 * the element stays exact in a proof. */
static uint32_t choose_element(scope *s, const ir_type *type, ir_operand *address, ir_operand count)
{
    ir_builder *b = s->builder;
    ir_operand chosen = ir_add_temporary(b, 64);
    uint32_t body = ir_add_block(b), none = ir_add_block(b);
    uint64_t most = MAX(longest_array(s->module, type), LONGEST_BUILT_ARRAY);
    for (uint64_t i = 0; i <= most; i++) {
        ir_operand element = ir_emit_field(b, *address, i * type->size, NULL);
        ir_operand arguments[] = {element, ir_constant(64, type->size), ir_constant(64, i),
                                  count.kind ? count : ir_constant(64, UINT64_MAX),
                                  ir_constant(32, ir_is_pointer(type))};
        uint32_t exists = ir_add_block(b);
        ir_emit_branch(b, call_model(s->module, b, "__memprove_has_element", arguments, 5, 1),
                       exists, none);
        ir_last_instruction(b)->text = "";
        b->block = exists;
        uint32_t next = emit_maybe(b, "this entry of the table is used");
        ir_emit_move(b, chosen, element);
        call_model(s->module, b, "__memprove_refine_case",
                   (ir_operand[]){ir_constant(64, i), ir_constant(64, most)}, 2, 0);
        if (i < most)
            ir_emit_jump(b, body);
        else
            ir_emit_unsupported(b, arena_format(&b->program->arena,
                                                "the module builds a table of more than %llu `%s`",
                                                (unsigned long long)most, type->name));
        b->block = next;
    }
    emit_jump_and_resume(b, none, body);
    *address = chosen;
    return none;
}

/* The functions from here on call each other, as deep as structs nest, times MOST_POINTERS. */
static bool walk_record(scope *s, const stop *at);

static bool walk_object(scope *s, const stop *at, extent size);

static bool walk_element(scope *s, const stop *at)
{
    if (!ir_is_pointer(at->type))
        return walk_record(s, at);
    stop next = {at->before, at->type->target, load_at(s, at->address, 0, 64), at->pointers};
    return is_record_type(next.type) && walk_object(s, &next, (extent){0});
}

/* Writes nothing unless there is a route. */
static bool walk_object(scope *s, const stop *at, extent size)
{
    if (!at->type || !at->type->size || at->pointers > MOST_POINTERS ||
        was_passed(at->before, at->type) || !walk_element(&(scope){.module = s->module}, at))
        return false;
    if (!s->builder)
        return true;
    stop element = *at;
    bool is_array = size.is_array || ir_is_pointer(at->type);
    uint32_t none = is_array ? choose_element(s, at->type, &element.address, size.count)
                             : if_own(s, at->address, at->type->size);
    walk_element(s, &element);
    if (is_array)
        end_with_no_call(s->builder);
    else
        ir_emit_jump(s->builder, none);
    s->builder->block = none;
    return true;
}

static extent extent_of(scope *s, const stop *at, const char *name)
{
    static const char *const counts[] = {"num_", "n_", "nr_", "n"};
    for (size_t i = 0; s->builder && i < COUNT_OF(counts); i++) {
        uint64_t offset = 0;
        const ir_member *count = find_member(
            at->type, arena_format(&s->module->arena, "%s%s", counts[i], name), &offset);
        if (!count || count->type->kind != IR_TYPE_INTEGER || count->is_bit_field)
            continue;
        ir_operand value = load_at(s, at->address, offset, (unsigned)count->type->size * 8);
        return (extent){true, ir_emit_resize(s->builder, value, 64, false)};
    }
    bool is_plural = has_suffix(name, "s") && !has_suffix(name, "ops") &&
                     !has_suffix(name, "funcs") && !is_listed(name, "bus class");
    return (extent){.is_array = is_plural || !strcmp(name, "ext_info")};
}

static bool points_to(const ir_type *record, const ir_type *target)
{
    for (uint32_t i = 0; i < record->member_count; i++)
        if (ir_is_pointer(record->members[i].type) && record->members[i].type->target == target)
            return true;
    return false;
}

/* The groups of an LED, a watchdog or a class belong to a device that the kernel makes. An object
 * that points to no device, such as an LED's trigger, adds its groups to someone else's. */
static void add_class_device(scope *s, const stop *at, const char *member)
{
    uint64_t offset = 0;
    const ir_type *device = record_named(s->module->linker, "struct device");
    bool is_class = !strcmp(at->type->name, "struct class");
    if (!device || strcmp(member, is_class ? "dev_groups" : "groups") != 0 ||
        find_embedded(at->type, device->name, &offset) ||
        find_embedded(at->type, "struct device_driver", &offset) ||
        !strcmp(at->type->name, "struct device_type"))
        return;
    ir_operand made = emit_kernel_object(s->module, s->builder);
    if (!is_class && points_to(at->type, device)) {
        vec_push(&s->objects, (known_object){NULL, at->address});
        link_object(s, made, device);
    }
    vec_push(&s->objects, (known_object){device, made});
}

static bool walk_link(scope *s, const stop *at, const ir_member *member)
{
    stop next = {at, member->type->target, at->address, at->pointers + 1};
    if (!member->name || is_listed(member->name, "parent owner next prev") ||
        !may_link(s->module, at->type, member) ||
        !walk_object(&(scope){.module = s->module}, &next, (extent){0}))
        return false;
    if (!s->builder)
        return true;
    note_followed(s->module, at->type, member);
    uint32_t known = s->objects.count;
    next.address = load_at(s, at->address, member->offset, 64);
    add_class_device(s, at, member->name);
    walk_object(s, &next, extent_of(s, at, member->name));
    s->objects.count = known;
    return true;
}

/* IIO_ENUM keeps its table in a number. The table's functions get the channel, so that holds it. */
static bool walk_choices(scope *s, const stop *at)
{
    stop next = {at->before, record_named(s->module->linker, "struct iio_enum"), at->address,
                 at->pointers + 1};
    if (!walk_object(&(scope){.module = s->module}, &next, (extent){0}))
        return false;
    if (s->builder)
        next.address =
            call_model(s->module, s->builder, "__memprove_iio_enum", &at->address, 1, 64);
    return walk_object(s, &next, (extent){0});
}

static bool walk_member(scope *s, const stop *at, const ir_member *member)
{
    if (member->name && !strcmp(member->name, "private") &&
        !strcmp(at->type->name, "struct iio_chan_spec_ext_info"))
        return walk_choices(s, at);
    if (is_function_pointer(member->type))
        return walk_function(s, at, member, (ir_operand){0});
    if (member->name && is_record_type(at->type) && ir_is_pointer(member->type))
        return walk_link(s, at, member);
    if (!is_record_type(member->type) || !strcmp(member->type->name, "struct attribute"))
        return false;
    stop next = {at, member->type, at->address, at->pointers};
    if (s->builder && !walk_record(&(scope){.module = s->module}, &next))
        return false;
    if (s->builder)
        next.address = ir_emit_field(s->builder, at->address, member->offset, NULL);
    return walk_record(s, &next);
}

static bool walk_attribute(scope *s, const stop *at)
{
    bool is_found = false;
    for (size_t i = 0; i < COUNT_OF(attribute_kinds); i++) {
        stop kind = *at;
        kind.type = record_named(s->module->linker, attribute_kinds[i]);
        is_found |= walk_object(s, &kind, (extent){0});
    }
    return is_found;
}

static bool walk_record(scope *s, const stop *at)
{
    if (!is_record_type(at->type) || is_called_elsewhere(s->module, at->type, NULL))
        return false;
    if (!strcmp(at->type->name, "struct attribute"))
        return walk_attribute(s, at);
    bool is_found = false;
    if (s->builder)
        vec_push(&s->objects, (known_object){at->type, at->address});
    for (uint32_t i = 0; i < at->type->member_count && (s->builder || !is_found); i++)
        is_found |= walk_member(s, at, &at->type->members[i]);
    if (s->builder)
        s->objects.count--;
    return is_found;
}

static bool walk_root(scope *s, const ir_type *pointer, ir_operand value, ir_operand count)
{
    if (is_function_pointer(pointer))
        return walk_function(s, NULL, &(ir_member){.type = pointer}, value);
    stop first = {.type = pointer->target, .address = value};
    if (count.kind || !is_record_type(first.type) || !s->builder)
        return walk_object(s, &first, (extent){count.kind != IR_ABSENT, count});
    /* The kernel may have allocated the object that the module has filled in. */
    uint32_t gone =
        emit_if(s->builder, call_model(s->module, s->builder, "__memprove_is_there", &value, 1, 1));
    walk_record(s, &first);
    emit_end_if(s->builder, gone);
    return true;
}

bool leads_to_functions(kernel_module *module, const ir_type *pointer)
{
    return ir_is_pointer(pointer) &&
           walk_root(&(scope){.module = module}, pointer, (ir_operand){0}, (ir_operand){0});
}

static ir_function *begin_runner(ir_builder *b, kernel_module *module)
{
    ir_function *runner = begin_harness(b, module->program, "call_operation");
    b->hides_generated_branches = true;
    b->strings = &module->strings;
    return runner;
}

static const ir_function *write_runner(kernel_module *module, const root *roots, uint32_t count)
{
    ir_builder b;
    scope s = {.module = module, .builder = &b};
    ir_operand values[MOST_ROOTS + 1] = {0};
    const ir_function *runner = begin_runner(&b, module);
    for (uint32_t i = 0; i < count; i++) {
        values[i] = ir_add_parameter(&b, NULL, NULL, 64);
        if (roots[i].type && (!roots[i].type->target || is_record_type(roots[i].type->target)))
            vec_push(&s.objects, (known_object){roots[i].type->target, values[i]});
    }
    for (uint32_t i = 0; i < count; i++)
        if (!roots[i].is_passive && leads_to_functions(module, roots[i].type))
            walk_root(&s, roots[i].type, values[i],
                      i + 1 < count && !roots[i + 1].type ? values[i + 1] : (ir_operand){0});
    end_with_no_call(&b);
    ir_end_body(&b);
    vec_free(&s.objects);
    return runner;
}

const ir_function *runner_for(kernel_module *module, const root *roots, uint32_t count)
{
    uint64_t key = hash_mix(0, count);
    for (uint32_t i = 0; i < count; i++)
        key = hash_mix(key, (uintptr_t)roots[i].type + roots[i].is_passive);
    if (!map_get(&module->runners, key))
        map_put_pointer(&module->runners, key, write_runner(module, roots, count));
    return map_get_pointer(&module->runners, key);
}

const ir_function *runner_for_exports(kernel_module *module)
{
    if (!module->handover->exports.count)
        return NULL;
    ir_builder b;
    scope s = {.module = module, .builder = &b};
    const ir_function *runner = begin_runner(&b, module);
    vec_each (function, &module->handover->exports)
        offer_call(&s, &(operation){0}, *function);
    end_with_no_call(&b);
    ir_end_body(&b);
    return runner;
}
