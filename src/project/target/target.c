/* The evidence for a file's machine is, best first: a --target of the user's, the answer of its
 * compiler, a --target in its command, the compiler's name, and the object that the build left. Any
 * but the first two is stated in the report, and without evidence the file is not analysed. */
#include "project/target/target.h"

#include "base/map.h"
#include "project/link/elf.h"
#include "project/paths.h"
#include "project/target/abi.h"
#include "project/target/compiler.h"
#include "project/words.h"

#include <sys/utsname.h>

/* The machine flags that clang shares with GCC, for the host's x86 and for the other targets. */
static const char host_flags[] =
    "-f* --sysroot=* -march=* -m32 -m64 -mx32 -msse* -mssse* -mavx* -mbmi* -mno-sse* -mno-avx* "
    "-maes -mpclmul -mfma -mpopcnt -mlzcnt -mf16c -msha -mcrc32 -mms-bitfields -malign-double "
    "-mlong-double-*";
static const char cross_flags[] = "-mcpu=* -mabi=* -mfloat-abi=* -mfpu=* -mthumb -marm -mcmse "
                                  "-mbig-endian -mlittle-endian -EB -EL -mips[0-9]* -msoft-float";
/* If clang refuses one of these, it would lay out data for another machine. */
static const char abi_flags[] = "-mabi=* -m32 -m64 -mx32 -m*-endian -EB -EL";

typedef struct target {
    string_list flags, headers;
    const char *failure, *assumption, *condition;
} target;

typedef struct inquiry {
    const target_request *request;
    const project_file *file;
    const char *name; /* of its compiler */
    compiler_answer theirs;
    target target;
    arena *arena;
} inquiry;

static const char *last_value(const string_list *flags, const char *prefix)
{
    const char *value = NULL;
    vec_each (flag, flags)
        value = after_prefix(*flag, prefix) ? *flag + strlen(prefix) : value;
    return value;
}

/* No path passes but a sysroot, which GCC gets for its headers alone. A specs file without a path
 * can only be the compiler's own, since it runs in the folder "/". */
static string_list harmless_flags(const inquiry *inquiry, bool is_clang, bool with_specs)
{
    string_list flags = {0};
    vec_each (flag, &inquiry->file->flags.machine) {
        const char *root = after_prefix(*flag, "--sysroot=");
        if (root)
            arena_push(inquiry->arena, &flags,
                       is_clang ? *flag : arena_format(inquiry->arena, "-isysroot%s", root));
        else if (!matches_any(*flag, "*[!A-Za-z0-9_=.+,-]* -mllvm*") &&
                 (with_specs || !after_prefix(*flag, "--specs=")))
            arena_push(inquiry->arena, &flags, *flag);
    }
    return flags;
}

/* Clang takes its target from the name that it is called by, which following a link loses. */
static void ask_named_compiler(inquiry *inquiry)
{
    arena *arena = inquiry->arena;
    const project_file *file = inquiry->file;
    const char *program =
        find_outside_compiler(file->compiler, file->unit.directory, inquiry->request->trees, arena);
    const char *triple = triple_in_name(file->compiler, arena);
    for (int attempt = 0; program && !inquiry->theirs.triple && attempt < 2; attempt++) {
        bool is_clang = strstr(base_name(program), "clang");
        string_list flags = {0}, harmless = harmless_flags(inquiry, is_clang, attempt == 0);
        if (is_clang && triple)
            arena_push(arena, &flags, arena_format(arena, "--target=%s", triple));
        add_all(&flags, &harmless, arena);
        inquiry->theirs = ask_compiler(program, &flags, arena);
    }
    if (program && !inquiry->theirs.triple && !triple &&
        !last_value(&file->flags.machine, "--target=")) {
        /* It refuses a flag, but can still say what it is. */
        inquiry->theirs = ask_compiler(program, &(string_list){0}, arena);
        inquiry->theirs.macros.count = inquiry->theirs.options.count = 0;
    }
}

static bool is_host(const compiler_answer *answer)
{
    struct utsname host;
    const char *rest = uname(&host) == 0 ? after_prefix(answer->triple, host.machine) : NULL;
    return rest && matches_any(rest, "-*linux*") && list_has(&answer->headers, "/usr/include");
}

static void compile_for_host(inquiry *inquiry)
{
    vec_each (flag, &inquiry->file->flags.machine)
        if (matches_any(*flag, host_flags))
            arena_push(inquiry->arena, &inquiry->target.flags, *flag);
}

/* One GCC serves both widths of RISC-V, under the name of one. */
static const char *exact_triple(const inquiry *inquiry, const char *triple)
{
    const char *size = macro_value(&inquiry->theirs, "__SIZEOF_POINTER__");
    const char *architecture = last_value(&inquiry->file->flags.machine, "-march=rv");
    if (!matches_any(triple, "riscv*-*") || (!size && !architecture))
        return triple;
    bool is_narrow = size ? *size == '4' : *architecture == '3';
    return arena_format(inquiry->arena, "riscv%d%s", is_narrow ? 32 : 64, strchr(triple, '-'));
}

static void note_refused_flag(inquiry *inquiry, const char *flag)
{
    target *target = &inquiry->target;
    if (matches_any(flag, abi_flags) && !inquiry->theirs.macros.count)
        target->failure = arena_format(inquiry->arena, "clang does not support its %s", flag);
    else if (!target->condition)
        target->condition =
            arena_format(inquiry->arena,
                         "`%s`, which clang does not know, makes no difference to the code", flag);
}

/* Returns clang's answer for the flags that it accepts. */
static compiler_answer add_accepted_flags(inquiry *inquiry, const string_list *wanted)
{
    arena *arena = inquiry->arena;
    const char *clang = inquiry->request->clang;
    string_list *flags = &inquiry->target.flags, all = {0};
    add_all(&all, flags, arena);
    add_all(&all, wanted, arena);
    compiler_answer answer = ask_compiler(clang, &all, arena);
    if (answer.triple) {
        *flags = all;
        return answer;
    }
    answer = ask_compiler(clang, flags, arena);
    for (uint32_t i = 0; answer.triple && i < wanted->count; i++) {
        arena_push(arena, flags, wanted->items[i]);
        compiler_answer with_flag = ask_compiler(clang, flags, arena);
        if (with_flag.triple)
            answer = with_flag;
        else if (list_has(&inquiry->file->flags.machine, vec_pop(flags)))
            note_refused_flag(inquiry, wanted->items[i]);
    }
    return answer;
}

/* GCC has a name for the usual ABI of arm64, and clang has another. */
static bool names_usual_abi(const char *flag, const char *triple)
{
    return matches_any(triple, "aarch64*") && strcmp(flag, "-mabi=lp64") == 0;
}

static string_list wanted_flags(const inquiry *inquiry, const char *triple)
{
    const compiler_answer *theirs = &inquiry->theirs;
    string_list given = {0}, wanted = {0};
    add_all(&given, &theirs->options, inquiry->arena);
    add_all(&given, &inquiry->file->flags.machine, inquiry->arena);
    if (!theirs->macros.count && matches_any(triple, "arm*-none-eabi*") &&
        strstr(inquiry->name, "gcc") && !list_has(&given, "-fno-short-enums"))
        arena_push(inquiry->arena, &wanted, "-fshort-enums");
    vec_each (flag, &given)
        if ((matches_any(*flag, host_flags) || matches_any(*flag, cross_flags)) &&
            !names_usual_abi(*flag, triple))
            add_once(&wanted, *flag, inquiry->arena);
    if (theirs->macros.count)
        add_layout_flags(theirs, &wanted, inquiry->arena);
    return wanted;
}

/* The host's headers describe another machine, so clang must not fall back on them. */
static void use_system_headers(inquiry *inquiry, const char *triple)
{
    arena *arena = inquiry->arena;
    string_list folders = inquiry->theirs.headers;
    if (!inquiry->theirs.triple && last_value(&inquiry->file->flags.machine, "--sysroot="))
        return;
    if (!inquiry->theirs.triple)
        folders = matching_paths(arena_format(arena, "/usr/%s", triple), "include", arena);
    arena_push(arena, &inquiry->target.flags, "-nostdlibinc");
    vec_each (folder, &folders)
        arena_push(arena, &inquiry->target.headers, arena_format(arena, "-idirafter%s", *folder));
}

static void compile_for(inquiry *inquiry, const char *triple)
{
    arena *arena = inquiry->arena;
    target *target = &inquiry->target;
    arena_push(arena, &target->flags,
               arena_format(arena, "--target=%s", exact_triple(inquiry, triple)));
    string_list wanted = wanted_flags(inquiry, triple);
    compiler_answer clang = add_accepted_flags(inquiry, &wanted);
    const char *difference = find_abi_difference(&inquiry->theirs, &clang);
    if (!clang.triple)
        target->failure = arena_format(arena, "%s compiles for %s, and %s does not", inquiry->name,
                                       triple, inquiry->request->clang);
    else if (difference)
        target->failure =
            arena_format(arena, "clang cannot lay out data as %s does for %s: they differ in %s",
                         inquiry->name, triple, difference);
    add_integer_types(&inquiry->theirs, &clang, &target->flags, arena);
    /* GCC lets a reset handler without a prologue be written in C, and clang does not. */
    if (!strstr(triple, "linux"))
        split_words("-Dnaked=__noinline__ -D__naked__=__noinline__", &target->flags, arena);
}

static void judge_unasked_compiler(inquiry *inquiry)
{
    arena *arena = inquiry->arena;
    const project_file *file = inquiry->file;
    target *target = &inquiry->target;
    const char *triple = last_value(&file->flags.machine, "--target=");
    triple = triple ? triple : triple_in_name(file->compiler, arena);
    object_machine machine = machine_of_object(file->outputs.items[0]);
    bool has_cross_flag = false;
    vec_each (flag, &file->flags.machine)
        has_cross_flag |= matches_any(*flag, cross_flags) && !matches_any(*flag, "-msoft-float");
    if (triple) {
        compile_for(inquiry, triple);
        use_system_headers(inquiry, triple);
        target->assumption = arena_format(
            arena, "%s could not be asked, so it is taken to compile for %s with the usual ABI",
            file->compiler, triple);
    } else if (machine == MACHINE_HOST) {
        compile_for_host(inquiry);
        target->assumption = arena_format(
            arena, "%s could not be asked, but its objects are for this machine", file->compiler);
    } else if (machine == MACHINE_UNKNOWN && !has_cross_flag &&
               matches_any(inquiry->name, "cc gcc clang gcc-[0-9]* clang-[0-9]*")) {
        compile_for_host(inquiry);
        target->condition = arena_format(
            arena, "`%s`, which could not be asked, compiles for this machine", file->compiler);
    } else {
        target->failure = arena_format(
            arena,
            "cannot tell which machine '%s' compiles for, since only a GCC or clang outside the "
            "project is asked; name the machine with -- --target=TRIPLE",
            file->compiler);
    }
}

static target find_target(const project_file *file, const target_request *request)
{
    inquiry inquiry = {.request = request,
                       .file = file,
                       .name = base_name(file->compiler),
                       .arena = request->arena};
    sorted_flags extra = sort_flags(request->extra_flags, NULL, request->arena);
    const char *users_triple = last_value(&extra.machine, "--target=");
    if (users_triple) {
        compile_for(&inquiry, users_triple);
        return inquiry.target;
    }
    ask_named_compiler(&inquiry);
    if (!inquiry.theirs.triple) {
        judge_unasked_compiler(&inquiry);
    } else if (is_host(&inquiry.theirs)) {
        compile_for_host(&inquiry);
    } else {
        compile_for(&inquiry, inquiry.theirs.triple);
        use_system_headers(&inquiry, inquiry.theirs.triple);
    }
    return inquiry.target;
}

static void apply_target(project_file *file, const target *target, const target_request *request)
{
    arena *arena = request->arena;
    string_list flags = {0};
    add_all(&flags, &target->flags, arena);
    if (!list_has(&file->flags.source, "-nostdinc") &&
        !list_has(&file->flags.source, "-nostdlibinc"))
        add_all(&flags, &target->headers, arena);
    add_all(&flags, &file->flags.source, arena);
    add_all(&flags, request->extra_flags, arena);
    file->unit.flags = flags.items;
    file->unit.flag_count = flags.count;
    file->failure = target->failure;
    file->target_assumption = target->assumption;
    file->target_condition = target->condition;
}

void choose_targets(const file_list *files, const target_request *request)
{
    arena *arena = request->arena;
    VEC(target) targets = {0};
    string_map indices = {0};
    vec_each (item, files) {
        project_file *file = *item;
        if (file->failure)
            continue;
        bool is_relative = strchr(file->compiler, '/') && *file->compiler != '/';
        const char *key = arena_format(arena, "%s\n%s\n%s", is_relative ? file->unit.directory : "",
                                       file->compiler, join_words(&file->flags.machine, arena));
        if (!targets.count || !string_map_get(&indices, key)) {
            arena_push(arena, &targets, find_target(file, request));
            string_map_put(&indices, key, targets.count);
        }
        apply_target(file, &targets.items[string_map_get(&indices, key) - 1], request);
    }
    string_map_free(&indices);
}
