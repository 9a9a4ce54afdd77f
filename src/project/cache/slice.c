/* A reference is noted as the number of its target, which joins a queue to be noted in its turn.
 * Each struct of the IR is noted whole (see note_struct), from a copy that lacks its pointers, its
 * numbers within the program, and what the rest of it determines. */
#include "project/cache/slice.h"

#include "base/words.h"
#include "ir/build.h"

enum { MOST_NOTE_BYTES = 1 << 15 };

static void refer_to(slice *s, slice_item_kind kind, const void *item)
{
    uint64_t *number = item ? map_slot(&s->item_numbers, (uintptr_t)item) : NULL;
    if (number && !*number) {
        vec_push(&s->items, (slice_item){kind, item});
        *number = s->items.count;
    }
    note_number(&s->notes, number ? *number : 0);
}

void slice_add_function(slice *s, const ir_function *function)
{
    refer_to(s, SLICE_FUNCTION, function);
}

void slice_add_type(slice *s, const ir_type *type)
{
    refer_to(s, SLICE_TYPE, type);
}

static uint64_t number_of_file(slice *s, const char *file)
{
    uint64_t *number = map_slot(&s->item_numbers, (uintptr_t)file);
    if (!*number && !string_map_get(&s->file_numbers, file)) {
        string_map_put(&s->file_numbers, file, s->file_numbers.count + 1);
        note_string(&s->notes, file);
    }
    if (!*number)
        *number = string_map_get(&s->file_numbers, file);
    return *number;
}

/* Clears the location, which is a copy. */
static void take_location(slice *s, ir_location *at)
{
    uint64_t file = at->file ? number_of_file(s, at->file) : 0, line = at->line;
    if (file && line) {
        uint64_t *number = map_slot(&s->line_numbers, file << 32 | line);
        if (!*number) {
            vec_push(&s->lines, (source_line_number){at->file, at->line});
            *number = s->lines.count;
        }
        line = *number;
    }
    note_number(&s->notes, file << 32 | line);
    *at = (ir_location){.column = at->column};
}

static void take_string(slice *s, const char **string)
{
    note_string(&s->notes, *string);
    *string = NULL;
}

static void take_type(slice *s, const ir_type **type)
{
    slice_add_type(s, *type);
    *type = NULL;
}

static void note_operand(slice *s, ir_operand operand)
{
    ir_operand copy = operand;
    copy.index = operand.kind == IR_REGISTER ? operand.index : 0;
    note_struct(&s->notes, &copy);
    if (operand.kind == IR_FUNCTION)
        slice_add_function(s, s->program->functions.items[operand.index]);
    else if (operand.kind == IR_GLOBAL)
        refer_to(s, SLICE_GLOBAL, s->program->globals.items[operand.index]);
}

/* The macro assert passes its line, which the models of the C library ignore. */
static bool reports_assertion(const slice *s, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(s->program, at);
    return callee && callee->is_model && has_prefix(callee->name, "__assert");
}

static void note_instruction(slice *s, ir_instruction at)
{
    bool ignores_constants = reports_assertion(s, &at);
    const ir_operand *operands = at.operands, *results = at.results;
    take_location(s, &at.location);
    take_type(s, &at.type);
    take_string(s, &at.text);
    take_string(s, &at.argument_classes);
    at.operands = at.results = NULL;
    at.function = NULL;
    at.dying = NULL;
    at.id = 0;
    note_struct(&s->notes, &at);
    for (uint32_t i = 0; i < at.operand_count; i++)
        note_operand(s, ignores_constants && operands[i].kind == IR_CONSTANT ? (ir_operand){0}
                                                                             : operands[i]);
    for (uint32_t i = 0; i < at.result_count; i++)
        note_operand(s, results[i]);
}

static void note_body(slice *s, const ir_function *function)
{
    for (uint32_t i = 0; i < function->register_count; i++) {
        ir_register copy = function->registers[i];
        take_string(s, &copy.name);
        take_type(s, &copy.type);
        note_struct(&s->notes, &copy);
    }
    for (uint32_t i = 0; i < function->block_count; i++)
        note_number(&s->notes, function->blocks[i].instruction_count);
    ir_each_instruction (at, function)
        note_instruction(s, *at);
    note_block(&s->notes, function->compared_constants,
               function->compared_constant_count * sizeof *function->compared_constants);
}

/* Those of a function with a body matter only through its contract. */
static void note_extents(slice *s, const ir_function *function)
{
    const ir_extent *extents = function->promises.extents;
    uint32_t count = function->block_count ? 0 : function->parameter_count;
    note_number(&s->notes, extents ? count : 0);
    for (uint32_t i = 0; extents && i < count; i++) {
        ir_extent copy = extents[i];
        note_struct(&s->notes, &copy);
    }
}

/* The count of its callers only tells how it is best searched. What was observed of its calls
 * matters only to a client, which notes that with the contract. */
static void note_function(slice *s, const ir_function *function)
{
    ir_function copy = *function;
    take_string(s, &copy.name);
    take_location(s, &copy.location);
    take_type(s, &copy.type);
    take_string(s, &copy.header);
    take_string(s, &copy.left_out_check);
    note_operand(s, copy.hold);
    copy.hold = (ir_operand){0};
    copy.index = copy.unit = copy.call_count = 0;
    copy.observed = NULL;
    copy.blocks = NULL;
    copy.registers = NULL;
    copy.promises.extents = NULL;
    copy.compared_constants = NULL;
    note_struct(&s->notes, &copy);
    note_extents(s, function);
    note_body(s, function);
}

static void note_global(slice *s, const ir_global *global)
{
    ir_global copy = *global;
    take_string(s, &copy.name);
    take_string(s, &copy.section);
    take_location(s, &copy.location);
    take_type(s, &copy.type);
    note_operand(s, copy.weak_stand_in);
    copy.weak_stand_in = (ir_operand){0};
    copy.initialisers = NULL;
    note_struct(&s->notes, &copy);
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        note_number(&s->notes, global->initialisers[i].offset);
        note_operand(s, global->initialisers[i].value);
    }
}

static void note_type(slice *s, const ir_type *type)
{
    ir_type copy = *type;
    take_string(s, &copy.name);
    take_type(s, &copy.target);
    note_string(&s->notes, copy.location.file);
    copy.location = (ir_location){0};
    copy.members = NULL;
    copy.enumerators = NULL;
    note_struct(&s->notes, &copy);
    for (uint32_t i = 0; i < type->member_count; i++) {
        ir_member member = type->members[i];
        take_string(s, &member.name);
        take_string(s, &member.counted_by);
        take_type(s, &member.type);
        note_struct(&s->notes, &member);
    }
    for (uint32_t i = 0; i < type->enumerator_count; i++) {
        note_string(&s->notes, type->enumerators[i].name);
        note_number(&s->notes, (uint64_t)type->enumerators[i].value);
    }
}

void slice_add_heading(slice *s, const ir_function *function)
{
    ir_location place = function->location;
    note_string(&s->notes, function->name);
    take_location(s, &place);
}

void slice_add_everything(slice *s)
{
    const ir_program *program = s->program;
    vec_each (function, &program->functions)
        slice_add_function(s, *function);
    vec_each (global, &program->globals)
        refer_to(s, SLICE_GLOBAL, *global);
    vec_each (record, &program->records)
        slice_add_type(s, *record);
    vec_each (alias, &program->aliases) {
        note_string(&s->notes, alias->name);
        slice_add_function(s, program->functions.items[alias->function]);
    }
}

static void add_listed(slice *s, const uint32_t *functions, uint32_t count)
{
    note_number(&s->notes, count);
    for (uint32_t i = 0; i < count; i++)
        slice_add_function(s, s->program->functions.items[functions[i]]);
}

#define CLEAR(member) memset(&(member), 0, sizeof(member))

/* An outside global that the slice does not name may change unnoticed. */
static void note_program(slice *s)
{
    ir_program copy = *s->program;
    add_listed(s, copy.constructors.items, copy.constructors.count);
    add_listed(s, copy.destructors.items, copy.destructors.count);
    slice_add_function(s, copy.outside_turn);
    note_operand(s, copy.outside_flags);
    take_string(s, &copy.why_approximate);
    note_number(&s->notes, copy.devices.count);
    vec_each (device, &copy.devices) {
        ir_device own = *device;
        take_string(s, &own.name);
        note_struct(&s->notes, &own);
    }
    vec_each (sample, &copy.samples)
        note_block(&s->hints, sample->bytes, sample->length);
    CLEAR(copy.arena), CLEAR(copy.functions), CLEAR(copy.globals), CLEAR(copy.constructors);
    CLEAR(copy.destructors), CLEAR(copy.aliases), CLEAR(copy.devices), CLEAR(copy.headers);
    CLEAR(copy.records), CLEAR(copy.public_headers), CLEAR(copy.observed_files);
    CLEAR(copy.samples), CLEAR(copy.outside_globals), CLEAR(copy.outside_flags);
    copy.outside_turn = NULL;
    copy.instruction_count = 0;
    note_struct(&s->notes, &copy);
}

static int compare_keys(const void *first, const void *second)
{
    return COMPARE(*(const uint64_t *)first, *(const uint64_t *)second);
}

/* Lists in a result are sorted by line. */
static void note_order_of_lines(slice *s)
{
    uint64_t *keys = allocate_zeroed(s->lines.count, sizeof *keys);
    for (uint32_t i = 0; i < s->lines.count; i++)
        keys[i] = number_of_file(s, s->lines.items[i].file) << 32 | s->lines.items[i].line;
    qsort(keys, s->lines.count, sizeof *keys, compare_keys);
    for (uint32_t i = 0; i < s->lines.count; i++)
        note_number(&s->notes, map_get(&s->line_numbers, keys[i]));
    free(keys);
}

/* Notes that stay in the processor's cache take half the time. */
static void condense(text *notes)
{
    digest so_far = digest_of(notes->items, notes->count);
    notes->count = 0;
    note_string(notes, so_far.digits);
}

digest slice_finish(slice *s)
{
    note_program(s);
    for (uint32_t i = 0; i < s->items.count; i++) {
        slice_item next = s->items.items[i];
        if (next.kind == SLICE_FUNCTION)
            note_function(s, next.item);
        else if (next.kind == SLICE_GLOBAL)
            note_global(s, next.item);
        else
            note_type(s, next.item);
        if (s->notes.count > MOST_NOTE_BYTES)
            condense(&s->notes);
    }
    note_order_of_lines(s);
    return digest_of_notes(&s->notes);
}

bool slice_has_function(const slice *s, const ir_function *function)
{
    return map_get(&s->item_numbers, (uintptr_t)function);
}

void slice_free(slice *s)
{
    vec_free(&s->notes);
    vec_free(&s->hints);
    vec_free(&s->lines);
    vec_free(&s->items);
    map_free(&s->item_numbers);
    map_free(&s->line_numbers);
    string_map_free(&s->file_numbers);
}
