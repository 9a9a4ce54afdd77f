/* This is the file that a maintainer pastes into a bug report, so it has only what its finding
 * needs: the library's header, the sanitizer's options, perhaps a failing malloc, and main. */
#include "report/reproducer/client/client.h"

#include "report/reproducer/allocators.h"
#include "report/reproducer/client/declarations.h"
#include "report/reproducer/client/statements.h"
#include "report/reproducer/client/streams.h"
#include "report/reproducer/inputs.h"

static const char crash_handler[] =
    "/* The call may crash after the leak, before the check at exit. */\n"
    "static void check_for_leaks(int number)\n{\n    __lsan_do_leak_check();\n"
    "    signal(number, SIG_DFL);\n}\n\n"
    "__attribute__((constructor)) static void catch_crashes(void)\n{\n"
    "    signal(SIGSEGV, check_for_leaks);\n    signal(SIGABRT, check_for_leaks);\n}\n\n";

bool is_self_contained(const finding *finding)
{
    for (uint32_t i = 0; i < finding->input_count; i++) {
        const finding_input *input = &finding->inputs[i];
        if (input->kind == INPUT_CELL || input->target ||
            (input->kind == INPUT_VALUE && strcmp(input->name, "a function pointer") == 0))
            return false;
    }
    return !finding->client.calls_undefined && files_can_answer(&finding->transcript);
}

/* With the stack as a root, what a returned function left there could hide the leak. */
static void write_options(text *out, const finding *finding)
{
    if (is_leak(finding))
        text_format(out,
                    "const char *__lsan_default_options(void)\n{\n"
                    "    return \"use_stacks=0:use_registers=0%s\";\n}\n\n",
                    finding->kind == FINDING_NOT_FREED ? ":use_globals=0" : "");
    text_format(out,
                "const char *__asan_default_options(void)\n{\n"
                "    return \"detect_leaks=%d:allocator_may_return_null=1:redzone=256%s\";\n}\n\n",
                is_leak(finding),
                needs_zeroed_memory(finding) ? ":max_malloc_fill_size=1048576:malloc_fill_byte=0"
                                             : "");
}

static bool write_failures(text *out, const client_script *script)
{
    text test = {0};
    uint32_t count = 0;
    vec_each (allocation, &script->allocations) {
        count += is_allocator(allocation->function);
        if (allocation->fails && is_allocator(allocation->function))
            text_format(&test, "%scount != %u", test.count ? " && " : "", count);
    }
    bool has_any = test.count;
    if (has_any)
        text_format(out,
                    "/* The linker's --wrap sends the library's allocations here. */\n"
                    "static int allocation_fails(void)\n{\n    static int count;\n    count++;\n"
                    "    if (%s)\n        return 0;\n    errno = ENOMEM;\n    return 1;\n}\n\n",
                    text_string(&test));
    vec_free(&test);
    return has_any;
}

static bool overruns_empty_block_of_library(const client_script *script)
{
    vec_each (v, &script->variables)
        if (v->is_faulted)
            return false;
    return script->overruns_empty_block;
}

static bool allocates_itself(const client_script *script, bool is_zeroed)
{
    vec_each (v, &script->variables)
        if ((v->form == FORM_HEAP || v->form == FORM_COPY) && v->use_count &&
            (v->is_zeroed && !v->bytes) == is_zeroed)
            return true;
    return false;
}

static bool write_allocators(text *out, const client_script *script, string_list *wrapped,
                             arena *arena)
{
    bool is_exact = overruns_empty_block_of_library(script), may_fail = write_failures(out, script);
    if (!is_exact && !may_fail)
        return false;
    if (is_exact)
        text_add(out, "/* AddressSanitizer makes an empty block one byte long. */\n"
                      "void __asan_poison_memory_region(const volatile void *start, size_t size);\n"
                      "static void *exactly(size_t size, void *block)\n{\n    if (block && !size)\n"
                      "        __asan_poison_memory_region(block, 1);\n    return block;\n}\n\n");
    vec_each (allocation, &script->allocations)
        if (is_allocator(allocation->function))
            add_once(wrapped, allocation->function, arena);
    if (allocates_itself(script, false))
        add_once(wrapped, "malloc", arena);
    if (allocates_itself(script, true))
        add_once(wrapped, "calloc", arena);
    vec_each (name, wrapped)
        write_allocator(out, *name, may_fail, is_exact);
    return true;
}

void write_plain_client(text *out, const reproduced_program *program, const finding *finding,
                        link_needs *needs, arena *arena)
{
    text allocators = {0};
    bool is_wrapped = write_allocators(&allocators, &finding->client, &needs->wrapped, arena);
    bool may_crash = finding->client.may_crash_after_leak;
    text_format(out, "%s%s%s#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n\n",
                is_wrapped ? "#include <errno.h>\n" : "",
                is_leak(finding) ? "#include <sanitizer/lsan_interface.h>\n" : "",
                may_crash ? "#include <signal.h>\n" : "");
    write_declarations(out, program, &finding->client, &needs->header_folders, arena);
    write_options(out, finding);
    text_add(out, text_finish(&allocators, arena));
    text_add(out, may_crash ? crash_handler : "");
    write_client_function(out, finding, "int main(void)", is_wrapped, arena);
    text_add(out, "    return 0;\n}\n");
}

void write_replayed_client(text *out, const reproduced_program *program, const finding *finding,
                           link_needs *needs, arena *arena)
{
    text_add(out, "#include <stdlib.h>\n#include <string.h>\n\n");
    write_declarations(out, program, &finding->client, &needs->header_folders, arena);
    if (finding->client.may_crash_after_leak)
        text_format(out, "#include <signal.h>\n\n%s", crash_handler);
    write_client_function(out, finding, "static void call_entry(void)", true, arena);
    text_add(out, "}\n\n");
}
