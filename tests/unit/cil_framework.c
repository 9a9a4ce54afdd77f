/* Lowers one in 23 methods of Mono's own mscorlib.dll and System.dll. With SURVEY set in the
 * environment, it lowers all, and lists the methods and the refusals, for tools/survey_dotnet.py.
 */
#include "env/dotnet/dotnet.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

#include <cmocka.h>

#define FRAMEWORK "/usr/lib/mono/4.5/"

static cil_library *open_assembly(const char *path)
{
    text error = {0};
    cil_library *library = cil_open(&path, 1, &error);
    assert_string_equal(text_string(&error), "");
    return library;
}

static void survey(const char *path, unsigned least_per_mille)
{
    cil_library *library = open_assembly(path);
    uint32_t count = cil_entry_count(library), lowered = 0, stride = getenv("SURVEY") ? 1 : 23;
    for (uint32_t i = 0; i < count; i += stride) {
        text refusal = {0};
        bool is_lowered = dotnet_survey_entry(library, i, &refusal);
        assert_true(is_lowered == !refusal.count);
        lowered += is_lowered;
        if (getenv("SURVEY"))
            printf("%s\t%s\t%s\n", path, cil_entry_name(library, i), text_string(&refusal));
        vec_free(&refusal);
    }
    assert_true(count > 10000 && 1000 * lowered * stride >= least_per_mille * count);
    cil_close(library);
}

static void lowers_mscorlib(void **state)
{
    (void)state;
    survey(FRAMEWORK "mscorlib.dll", 970);
}

static void lowers_system(void **state)
{
    (void)state;
    survey(FRAMEWORK "System.dll", 970);
}

static void links_whole_programs(void **state)
{
    (void)state;
    cil_library *library = open_assembly(FRAMEWORK "mscorlib.dll");
    for (uint32_t i = 0; i < cil_entry_count(library); i += 1999) {
        ir_program program = {0};
        const ir_function *entry =
            dotnet_lower_entry(library, i, &(dotnet_options){true, true}, &program);
        assert_string_equal(entry->name, cil_entry_name(library, i));
        assert_int_equal(entry->parameter_count, 0);
        vec_each (function, &program.functions)
            assert_true((*function)->block_count > 0);
        ir_free(&program);
    }
    cil_close(library);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lowers_mscorlib),
        cmocka_unit_test(lowers_system),
        cmocka_unit_test(links_whole_programs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
