/* The form of the IR that C is lowered to. What it computes is tested by tests/programs/language.
 */
#include "front/llvm/assembly_syntax.h"
#include "front/llvm/load.h"
#include "front/llvm/process.h"
#include "ir/build.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <unistd.h>

#include <cmocka.h>

static load_status load_with(const char *source, limits limits, ir_program *program)
{
    char path[64];
    int file = memory_file(source, strlen(source));
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    source_unit unit = {.path = path};
    text error = {0};
    load_status status = load_llvm_program(
        &(load_request){.units = &unit, .unit_count = 1, .limits = limits}, program, &error);
    assert_string_equal(text_string(&error), "");
    close(file);
    return status;
}

static ir_program load(const char *source)
{
    ir_program program = {0};
    assert_int_equal(load_with(source, (limits){0}, &program), LOAD_OK);
    return program;
}

/* With a NULL text, any text. */
static unsigned count(const ir_program *program, ir_opcode opcode, const char *text)
{
    const ir_function *function = ir_find_function(program, "f");
    unsigned found = 0;
    for (uint32_t b = 0; b < function->block_count; b++)
        for (uint32_t i = 0; i < function->blocks[b].instruction_count; i++) {
            const ir_instruction *at = &function->blocks[b].instructions[i];
            found += at->opcode == opcode && (!text || (at->text && strcmp(at->text, text) == 0));
        }
    return found;
}

static void only_locals_whose_address_is_taken_are_in_memory(void **state)
{
    (void)state;
    ir_program program = load("void g(int *); int f(int n) { int a = n, b = 0; g(&b); return a; }");
    assert_int_equal(count(&program, IR_ALLOCATE, NULL), 1);
    assert_int_equal(count(&program, IR_ALLOCATE, "b"), 1);
    assert_int_equal(count(&program, IR_LOAD, NULL), 0);
    assert_string_equal(ir_find_function(&program, "f")->registers[0].name, "n");
    ir_free(&program);
}

static void places_and_conditions_have_their_source_text(void **state)
{
    (void)state;
    ir_program program = load("struct n { struct n *next; struct { int v[4]; } in; } g;"
                              "int f(struct n *p, int i, char **s) {"
                              "  if (p->next->in.v[i] > g.in.v[2] + 1) **s = s[1][i];"
                              "  return g.next == 0; }");
    assert_int_equal(count(&program, IR_BRANCH, "p->next->in.v[i] > (g.in.v[2] + 1)"), 1);
    assert_int_equal(count(&program, IR_STORE, "**s"), 1);
    assert_int_equal(count(&program, IR_LOAD, "s[1][i]"), 1);
    assert_int_equal(count(&program, IR_LOAD, "g.next"), 1);
    ir_free(&program);
}

static void only_the_models_that_are_needed_are_loaded(void **state)
{
    (void)state;
    ir_program program = load("#include <stdlib.h>\n"
                              "int main(int n, char **p) { free(p); if (sizeof n == 1) exit(1); }");
    assert_true(ir_find_function(&program, "free")->is_model);
    assert_null(ir_find_function(&program, "malloc"));
    assert_null(ir_find_function(&program, "exit"));
    ir_free(&program);
}

static void a_prototype_says_which_pointers_are_written(void **state)
{
    (void)state;
    ir_program program = load("char *g(const char *, int, char *); void f(void) { g(0, 0, 0); }");
    const ir_function *external = ir_find_function(&program, "g");
    assert_int_equal(external->block_count, 0);
    assert_int_equal(external->pointer_parameters, 5);
    assert_int_equal(external->writable_parameters, 4);
    assert_true(external->returns_pointer);
    ir_free(&program);
}

static void types_are_resolved_and_shared(void **state)
{
    (void)state;
    ir_program program = load("typedef struct n { struct n *next; unsigned char c; } n_t;"
                              "void f(n_t *a, struct n *b) {}");
    const ir_type *signature = ir_find_function(&program, "f")->type;
    const ir_type *pointer = signature->members[0].type;
    assert_ptr_equal(pointer, signature->members[1].type);
    assert_string_equal(pointer->name, "struct n *");
    assert_ptr_equal(pointer->target->members[0].type, pointer);
    assert_int_equal(pointer->target->members[1].offset, 8);
    assert_false(pointer->target->members[1].type->is_signed);
    ir_free(&program);
}

static void a_passed_deadline_stops_the_compiler(void **state)
{
    (void)state;
    ir_program program = {0};
    limits late = {.deadline = clock_seconds()};
    assert_int_equal(load_with("int f;", late, &program), LOAD_TIMEOUT);
    ir_free(&program);
}

static void assembly_keeps_only_its_instructions(void **state)
{
    (void)state;
    arena arena = {0};
    assembly_listing listing =
        parse_assembly(".pushsection a\n.long 1\n.popsection\n1:\tlock; addl $$0x10, ${2:k} # c;d\n"
                       "/* e */ incq ($1)",
                       '#', &arena);
    assert_int_equal(listing.count, 2);
    const assembly_instruction *add = &listing.items[0];
    assert_string_equal(add->mnemonic, "addl");
    assert_true(add->arguments[0].kind == ARGUMENT_IMMEDIATE && add->arguments[0].number == 16);
    assert_true(add->arguments[1].kind == ARGUMENT_OPERAND && add->arguments[1].number == 2);
    assert_int_equal(listing.items[1].arguments[0].kind, ARGUMENT_INDIRECT);
    vec_free(&listing);
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_locals_whose_address_is_taken_are_in_memory),
        cmocka_unit_test(places_and_conditions_have_their_source_text),
        cmocka_unit_test(only_the_models_that_are_needed_are_loaded),
        cmocka_unit_test(a_prototype_says_which_pointers_are_written),
        cmocka_unit_test(types_are_resolved_and_shared),
        cmocka_unit_test(a_passed_deadline_stops_the_compiler),
        cmocka_unit_test(assembly_keeps_only_its_instructions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
