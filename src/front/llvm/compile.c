/* Clang's command line. No pass runs, because passes delete bugs. The optimisation level is 1 all
 * the same, since only then clang marks scopes, keeps the bodies of inline functions and describes
 * the prototypes of external ones, with their const; the preprocessor is told that it is 0. */
#include "front/llvm/compile.h"

#include "base/words.h"
#include "front/llvm/embedded.h"
#include "front/llvm/harness/syntax.h"
#include "front/llvm/kept_output.h"
#include "front/llvm/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#define HEADER_FOLDER "/memprove/include"

typedef struct compilation {
    const char *clang;
    const source_unit *unit;
    const text *source;
    bool is_recoded;
    /* If set, the code expects an optimiser, and the lowering drops the branches that it means to
     * lose. */
    const platform *platform;
    const store *cache;
} compilation;

typedef struct command {
    VEC(const char *) words;
    arena arena;
} command;

/* What GCC 12 only warns about. The user's flags follow these. */
static const char *const first_flags[] = {
    "-D__MEMPROVE__",
    "-fcommon",
    "-Wno-everything",
    "-Wno-implicit-function-declaration",
    "-Wno-implicit-int",
    "-Wno-int-conversion",
    "-Wno-incompatible-function-pointer-types",
    "-Wno-return-mismatch",
    "-Wno-return-type",
    "-fbracket-depth=1024",
    "-ferror-limit=5",
};

static const char *const last_flags[] = {
    "-c",
    "-emit-llvm",
    "-g",
    "-gdwarf-5",
    "-gcolumn-info",
    "-fdebug-compilation-dir=.",
    "-O1",
    "-Xclang",
    "-disable-llvm-passes",
    "-Xclang",
    "-disable-llvm-verifier",
    "-fno-strict-aliasing",
    "-fno-sanitize=all",
    "-fno-lto",
    "-fno-crash-diagnostics",
    "-fno-color-diagnostics",
    "-Qunused-arguments",
    "-w",
    "-o",
    "-",
};

/* Clang's heap only grows, so large steps and huge pages spare it many page faults. */
static const char malloc_tunables[] =
    "glibc.malloc.top_pad=8388608:glibc.malloc.hugetlb=1:glibc.malloc.tcache_count=2000";

static void add(command *command, const char *word)
{
    vec_push(&command->words, word);
}

source_unit with_flags(source_unit unit, const char *const *flags, uint32_t count, arena *arena)
{
    const char **all = arena_array(arena, const char *, unit.flag_count + count);
    for (uint32_t i = 0; i < unit.flag_count + count; i++)
        all[i] = i < unit.flag_count ? unit.flags[i] : flags[i - unit.flag_count];
    unit.flags = all;
    unit.flag_count += count;
    return unit;
}

bool defines_macro(const source_unit *unit, const char *macro)
{
    for (uint32_t i = 0; i < unit->flag_count; i++) {
        const char *flag = unit->flags[i];
        if ((has_prefix(flag, "-D") && strcmp(flag + strlen("-D"), macro) == 0) ||
            (i && strcmp(unit->flags[i - 1], "-D") == 0 && strcmp(flag, macro) == 0))
            return true;
    }
    return false;
}

static const char *memory_path(command *command, const char *contents)
{
    return arena_format(&command->arena, "/proc/self/fd/%d",
                        memory_file(contents, strlen(contents)));
}

/* The headers exist only in memory, so an overlay gives them paths. */
static void add_header(command *command)
{
    const char *path = memory_path(command, embedded_header);
    if (access(path, R_OK) != 0)
        return;
#define ROOT(name) "{'name': '" HEADER_FOLDER name "', 'type': 'file', 'external-contents': '%s'},"
    const char *overlay =
        arena_format(&command->arena,
                     "{'version': 0, 'use-external-names': false, 'roots': [" ROOT("/memprove.h")
                         ROOT("/cprover.h") ROOT("/klee/klee.h") "]}",
                     path, memory_path(command, embedded_cprover_header),
                     memory_path(command, embedded_klee_header));
#undef ROOT
    add(command, "-ivfsoverlay");
    add(command, memory_path(command, overlay));
    add(command, "-idirafter" HEADER_FOLDER);
    add(command, "-include" HEADER_FOLDER "/cprover.h");
}

/* Whether a line has both "typedef" and this name followed by a semicolon. */
static bool defines_type(const char *source, const char *name)
{
    size_t length = strlen(name);
    for (const char *at = source; (at = strstr(at, name)); at += length) {
        const char *line = at;
        while (line > source && line[-1] != '\n' && line[-1] != ';')
            line--;
        if (at[length] == ';' && memmem(line, (size_t)(at - line), "typedef", strlen("typedef")))
            return true;
    }
    return false;
}

/* glibc's headers, once GCC has preprocessed them, use types and attributes that clang lacks. */
static void add_gcc_dialect(command *command, const char *source)
{
    static const char *const types[][2] = {{"_Float32", "float"},
                                           {"_Float64", "double"},
                                           {"_Float32x", "double"},
                                           {"_Float64x", "long double"},
                                           {"_Float128", "__float128"}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strstr(source, types[i][0]) && !defines_type(source, types[i][0]))
            add(command, arena_format(&command->arena, "-D%s=%s", types[i][0], types[i][1]));
    add(command, "-D__malloc__(...)=__malloc__");
    /* These occur in the inline wrappers of _FORTIFY_SOURCE, in whose place the models run. */
    add(command, "-D__builtin_va_arg_pack()=0");
    add(command, "-D__builtin_va_arg_pack_len()=0");
}

static bool add_recoded_source(command *command, const compilation *job)
{
    const char *path = job->unit->path;
    text input = {0};
    text_add(&input, "#line 1 \"");
    for (const char *at = path; *at; at++)
        text_format(&input, "\\%03o", (unsigned char)*at);
    text_add(&input, "\"\n");
    text_append(&input, job->source->items, job->source->count);
    int descriptor = memory_file(input.items, input.count);
    vec_free(&input);
    const char *slash = strrchr(path, '/');
    add(command, "-iquote");
    add(command, slash ? arena_format(&command->arena, "%.*s/", (int)(slash - path), path) : ".");
    add(command, "-");
    return descriptor >= 0 && dup2(descriptor, STDIN_FILENO) >= 0;
}

static bool write_command(command *command, const compilation *job)
{
    const source_unit *unit = job->unit;
    const char *suffix = strrchr(unit->path, '.');
    bool is_preprocessed = suffix && strcmp(suffix, ".i") == 0;
    add(command, job->clang);
    for (size_t i = 0; i < COUNT_OF(first_flags); i++)
        add(command, first_flags[i]);
    for (const char *const *flag = job->platform ? job->platform->flags : NULL; flag && *flag;
         flag++)
        add(command, *flag);
    if (!job->platform) {
        add(command, "-U__OPTIMIZE__");
        add(command, "-D__NO_INLINE__");
    }
    if (is_preprocessed)
        add(command, "-undef");
    if (is_preprocessed || !strstr(text_string(job->source), "#include"))
        add_gcc_dialect(command, text_string(job->source));
    for (uint32_t i = 0; i < unit->flag_count; i++)
        add(command, unit->flags[i]);
    add_header(command);
    for (size_t i = 0; i < COUNT_OF(last_flags); i++)
        add(command, last_flags[i]);
    add(command, "-xc");
    if (job->is_recoded)
        return add_recoded_source(command, job);
    bool looks_like_option = unit->path[0] == '-' || unit->path[0] == '@';
    add(command, arena_format(&command->arena, "%s%s", looks_like_option ? "./" : "", unit->path));
    return true;
}

static int become_clang(const void *context)
{
    const compilation *job = context;
    command command = {0};
    bool is_ready = write_command(&command, job);
    add(&command, NULL);
    setenv("GLIBC_TUNABLES", malloc_tunables, false);
    char *resolved = strchr(job->clang, '/') ? realpath(job->clang, NULL) : NULL;
    clang_command clang = {resolved ? resolved : job->clang, command.words.items, job->unit->path,
                           job->source};
    int status = is_ready && (!job->unit->directory || chdir(job->unit->directory) == 0)
                     ? run_clang(&clang, job->cache)
                     : -1;
    if (status < 0)
        dprintf(STDERR_FILENO,
                "cannot run %s: %s; install clang-19, or name it with --clang or MEMPROVE_CLANG\n",
                job->clang, strerror(errno));
    free(resolved);
    vec_free(&command.words);
    arena_free(&command.arena);
    return status < 0 ? EXIT_FAILURE : status;
}

const char *clang_program(const load_request *request)
{
    const char *clang = request->clang ? request->clang : getenv("MEMPROVE_CLANG");
    return clang && *clang ? clang : "clang-19";
}

bool start_clang(child *child, const load_request *request, const source_unit *unit,
                 const text *source, bool is_recoded)
{
    bool is_for_platform = request->platform && defines_macro(unit, request->platform->macro);
    compilation job = {clang_program(request),
                       unit,
                       source,
                       is_recoded,
                       is_for_platform ? request->platform : NULL,
                       request->cache};
    text plain = {0};
    if (rewrite_cbmc_syntax(text_string(source), &plain)) {
        job.source = &plain;
        job.is_recoded = true;
    }
    bool has_started = child_start(child, become_clang, &job);
    vec_free(&plain);
    return has_started;
}
