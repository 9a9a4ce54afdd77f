/* Tells the front end how kernel code is recognised and linked, and orders the steps. The module's
 * own code is lowered first, because all later steps ask about its types and about which members it
 * uses. */
#include "env/linux/linux.h"

#include "env/linux/assembly.h"
#include "env/linux/defaults.h"
#include "env/linux/life_cycle.h"
#include "env/linux/member_uses.h"
#include "env/linux/operations/handover.h"
#include "env/linux/operations/lost_objects.h"
#include "env/linux/operations/places.h"
#include "env/linux/operations/registration.h"
#include "env/linux/operations/unexamined.h"
#include "env/linux/parameters.h"
#include "env/linux/queries.h"
#include "env/linux/readiness.h"
#include "env/linux/sources.h"
#include "env/linux/tracepoints.h"
#include "env/linux/unsafe_copies.h"

/* Built into the kernel, a driver names its init function in assembly, in a section .initcallN. */
static const ir_function *built_in_init(kernel_module *module, uint32_t file)
{
    const char *name = strstr(file_assembly(module->linker, file), "\".initcall");
    name = name ? strstr(name, ".long") : NULL;
    if (!name)
        return NULL;
    name += strlen(".long");
    name += strspn(name, " \t");
    name = arena_format(&module->arena, "%.*s", (int)strcspn(name, " \t-\n"), name);
    return require_function_of_file(module->linker, file, name);
}

static uint32_t count_initcalls(const linker *linker)
{
    uint32_t count = 0;
    for (uint32_t file = 0; file < file_count(linker); file++)
        for (const char *at = file_assembly(linker, file); (at = strstr(at, "\".initcall")); at++)
            count++;
    return count;
}

static void find_init_and_exit(kernel_module *module)
{
    linker *linker = module->linker;
    module->init = require_function(linker, "init_module");
    module->has_several_inits = count_initcalls(linker) + (module->init != NULL) > 1;
    if (module->init)
        module->exit = require_function(linker, "cleanup_module");
    for (uint32_t file = 0; !module->init && file < file_count(linker); file++) {
        module->init = built_in_init(module, file);
        if (module->init)
            module->exit = require_function_in_section(linker, file, ".exitcall.exit");
    }
}

static void add_kernel(kernel_module *module)
{
    bool has_own_main = require_function(module->linker, "main") != NULL;
    if (!module->init && !has_own_main)
        add_empty_init(module);
    replace_tracepoints(module);
    unbind_unsafe_copies(module);
    survey_members(module);
    separate_places(module);
    driver_list drivers = find_drivers(module);
    survey_handover(module);
    add_readiness(module, &drivers);
    declaration_list declarations = list_declarations(module->linker);
    add_default_bodies(module);
    if (module->init) {
        add_registrations(module, &declarations);
        guard_against_lost_objects(module);
    }
    vec_free(&declarations);
    module->program->doubts_outside_indices = true;
    module->program->outside_frees_nothing = module->init != NULL;
    if (module->init && !has_own_main)
        add_life_cycle(module, &drivers);
    free_drivers(&drivers);
}

static bool finish_module(linker *linker, ir_program *program)
{
    kernel_module module = {.linker = linker, .program = program};
    find_init_and_exit(&module);
    require_parameters(&module);
    bool is_in_time = lower_own_code(linker);
    if (is_in_time) {
        add_kernel(&module);
        is_in_time = lower_models(linker, kernel_queries(&module));
    }
    if (is_in_time && module.life_cycle)
        add_gates(&module);
    free_handover(&module);
    map_free(&module.places);
    map_free(&module.shared_tables);
    map_free(&module.followed);
    map_free(&module.member_uses);
    map_free(&module.device_types);
    map_free(&module.runners);
    map_free(&module.pointer_types);
    string_map_free(&module.strings);
    arena_free(&module.arena);
    return is_in_time;
}

/* The kernel's own switches for a file without FORTIFY's wrappers, whose checks memprove makes
 * itself, and without tracepoints. unsafe_memcpy is meant to pass its member's end, and arithmetic
 * on the address drops that bound. */
static const char *const plain_code[] = {
    "-D__NO_FORTIFY", "-DNOTRACE",
    "-Dunsafe_memcpy(to,from,size,why)=memcpy((void *)~~(unsigned long)(to), from, size)", NULL};

/* A module's objects do not hold its name, so it is called after the file of its init function. */
const char *module_name(const ir_program *program, const ir_function *entry, arena *arena)
{
    if (!entry || !program->outside_frees_nothing || strcmp(entry->name, "main") != 0 ||
        !entry->location.file)
        return NULL;
    const char *slash = strrchr(entry->location.file, '/');
    const char *stem = slash ? slash + 1 : entry->location.file;
    return arena_format(arena, "%.*s", (int)strcspn(stem, "."), stem);
}

bool lacks_init(const ir_program *program)
{
    vec_each (function, &program->functions)
        if (!strcmp((*function)->name, EMPTY_INIT))
            return true;
    return false;
}

const platform linux_platform = {
    .pointer_width = 64,
    .macro = "__KERNEL__",
    .sections = ".modinfo .discard.addressable .exitcall.exit .init.data",
    .flags = plain_code,
    .build_failures = LINUX_BUILD_FAILURES,
    .models = "linux",
    /* Of the C library, the kernel has only the functions on strings and bytes. */
    .borrowed_models = "str mem __memprove_",
    .headers_are_library = true,
    /* As container_of does, and the helpers that find a private area. */
    .steps_by_bytes = true,
    .guards_members = true,
    .find_sources = find_exporting_sources,
    .read_assembly = read_kernel_assembly,
    .finish = finish_module,
};
