#include "env/firmware/sections.h"

#include "env/emit.h"
#include "env/interrupts/rewrite.h"

typedef enum symbol_role { NO_ROLE, START, END, IMAGE, ROLE_COUNT } symbol_role;

typedef struct section {
    const char *name;
    bool has[ROLE_COUNT];
    ir_operand holders[ROLE_COUNT]; /* globals that hold the addresses */
} section;

typedef struct layout {
    ir_program *program;
    VEC(section) sections;
    ir_operand *holders; /* by global; absent for one that is no such symbol */
    uint32_t global_count;
} layout;

/* The spellings that linker scripts use, without the underscores around them. An image is the copy
 * in flash from which a section is filled. */
static const struct spelling {
    const char *prefix, *suffix;
    symbol_role role;
} spellings[] = {{"", "_loadaddr", IMAGE}, {"", "_load_start", IMAGE},
                 {"", "_load", IMAGE},     {"", "_lma", IMAGE},
                 {"", "_source", IMAGE},   {"", "_start", START},
                 {"", "_begin", START},    {"start_", "", START},
                 {"", "_end", END},        {"end_", "", END},
                 {"stop_", "", END},       {"si", "", IMAGE},
                 {"s", "", START},         {"e", "", END},
                 {"", "", START}};

static section *section_named(layout *l, const char *name)
{
    vec_each (known, &l->sections)
        if (strcmp(known->name, name) == 0)
            return known;
    vec_push(&l->sections, (section){.name = name});
    return &vec_last(&l->sections);
}

static section *read_symbol(layout *l, const ir_global *global, symbol_role *role)
{
    if (global->is_defined || !global->name)
        return NULL;
    const char *name = global->name + strspn(global->name, "_");
    size_t length = strlen(name);
    while (length && name[length - 1] == '_')
        length--;
    if (strncmp(name, "etext", length) == 0 && length == strlen("etext")) {
        *role = IMAGE;
        return section_named(l, "data");
    }
    for (const struct spelling *s = spellings; s < spellings + COUNT_OF(spellings); s++) {
        size_t before = strlen(s->prefix), after = strlen(s->suffix);
        bool is_distinctive = before + after > 2 || name != global->name;
        if (is_distinctive && length > before + after && strncmp(name, s->prefix, before) == 0 &&
            strncmp(name + length - after, s->suffix, after) == 0) {
            *role = s->role;
            return section_named(l, arena_format(&l->program->arena, "%.*s",
                                                 (int)(length - before - after), name + before));
        }
    }
    return NULL;
}

/* Some code goes straight on from the end of .data to that of .bss. */
static bool follows_data(layout *l, const section *s)
{
    bool has_data = false;
    vec_each (other, &l->sections)
        has_data |= strcmp(other->name, "data") == 0 && other->has[START] && other->has[END];
    return has_data && strcmp(s->name, "bss") == 0 && s->has[END] && !s->has[START];
}

static bool is_whole(layout *l, const section *s)
{
    return (s->has[START] && s->has[END]) || follows_data(l, s);
}

static bool find_sections(layout *l)
{
    ir_program *program = l->program;
    symbol_role role = NO_ROLE;
    bool is_found = false;
    for (uint32_t i = 0; i < l->global_count; i++) {
        section *s = read_symbol(l, program->globals.items[i], &role);
        if (s)
            s->has[role] = true;
    }
    for (uint32_t i = 0; i < l->global_count; i++) {
        ir_global *global = program->globals.items[i];
        section *s = read_symbol(l, global, &role);
        /* One alone, such as the start of the heap, marks memory whose size is not declared. */
        if (s && !is_whole(l, s) && global->name[0] == '_' &&
            global->size <= program->pointer_width / 8)
            global->size = 0;
        if (!s || !is_whole(l, s))
            continue;
        uint32_t index = 0;
        if (!s->holders[role].kind) {
            ir_add_global(program, global->name, program->pointer_width / 8, &index)->is_model =
                true;
            s->holders[role] = ir_global_address(program, index, 0);
        }
        l->holders[i] = s->holders[role];
        is_found = true;
    }
    return is_found;
}

/* Constructors run before the start-up code, so that their tables can be empty. */
static ir_operand emit_size(ir_builder *b, const section *s)
{
    if (strstr(s->name, "init_array") || strstr(s->name, "fini_array"))
        return ir_constant(b->program->pointer_width, 0);
    ir_operand is_any =
        ir_constant(32, strcmp(s->name, "data") == 0 || strcmp(s->name, "bss") == 0);
    return emit_model_call(b, "__memprove_section_size", &is_any, 1, b->program->pointer_width);
}

static void emit_section(layout *l, ir_builder *b, const section *s)
{
    unsigned width = b->program->pointer_width;
    const section *sequel = NULL;
    vec_each (other, &l->sections)
        sequel = strcmp(s->name, "data") == 0 && follows_data(l, other) ? other : sequel;
    ir_operand size = emit_size(b, s);
    ir_operand whole = sequel ? ir_emit_binary(b, IR_ADD, size, emit_size(b, sequel)) : size;
    ir_operand start = emit_model_call(b, "__memprove_section", &whole, 1, width);
    ir_emit_store(b, s->holders[START], start);
    ir_emit_store(b, s->holders[END], ir_emit_binary(b, IR_ADD, start, size));
    if (sequel)
        ir_emit_store(b, sequel->holders[END], ir_emit_binary(b, IR_ADD, start, whole));
    if (s->has[IMAGE])
        ir_emit_store(b, s->holders[IMAGE],
                      emit_model_call(b, "__memprove_section", &size, 1, width));
}

static ir_operand emit_address(const layout *l, ir_builder *b, ir_operand operand)
{
    if (operand.kind != IR_GLOBAL || operand.index >= l->global_count ||
        !l->holders[operand.index].kind)
        return operand;
    ir_operand address = ir_emit_load(b, l->holders[operand.index], operand.width);
    return operand.value
               ? ir_emit_binary(b, IR_ADD, address, ir_constant(operand.width, operand.value))
               : address;
}

static void emit_with_blocks(void *context, ir_builder *b, const ir_instruction *at)
{
    ir_instruction copy = *at;
    copy.operands = allocate_zeroed(at->operand_count + 1, sizeof(ir_operand));
    for (uint32_t i = 0; i < copy.operand_count; i++)
        copy.operands[i] = emit_address(context, b, at->operands[i]);
    ir_emit_copy(b, &copy);
    free(copy.operands);
}

/* A table of the sections to copy holds their addresses from the start. */
static void emit_initialisers(const layout *l, ir_builder *b)
{
    for (uint32_t i = 0; i < l->global_count; i++) {
        ir_global *global = l->program->globals.items[i];
        for (uint32_t k = 0; k < global->initialiser_count; k++) {
            ir_operand address = emit_address(l, b, global->initialisers[k].value);
            if (address.kind != IR_REGISTER)
                continue;
            global->is_constant = false;
            ir_emit_store(b, ir_global_address(l->program, i, global->initialisers[k].offset),
                          address);
        }
    }
}

void add_linker_sections(ir_program *program)
{
    layout l = {program,
                {0},
                allocate_zeroed(program->globals.count + 1, sizeof(ir_operand)),
                program->globals.count};
    if (find_sections(&l)) {
        ir_builder b;
        const ir_function *set_up = begin_harness(&b, program, "__memprove_link");
        emit_assumption(&b,
                        "start-up code only gives the program's variables their initial values");
        vec_each (s, &l.sections)
            if (s->has[START] && s->has[END])
                emit_section(&l, &b, s);
        emit_initialisers(&l, &b);
        end_harness(&b);
        vec_insert(&program->constructors, 0, set_up->index);
        rewrite_own_code(program, emit_with_blocks, &l);
        ir_finish(program);
    }
    vec_free(&l.sections);
    free(l.holders);
}
