/* Clang's command line for a model, with the flags of cmake/models.cmake. The model and the headers
 * are files in memory, to which an overlay gives the paths that they have in the source tree. */
#include "front/llvm/compile_model.h"

#include "front/llvm/embedded.h"
#include "front/llvm/kept_output.h"

#include <unistd.h>

#define ROOT "/memprove/"

/* A model is written for a signed char, which no caller can tell. */
static const char *const flags[] = {
    "-std=gnu11",
    "-g",
    "-O0",
    "-fno-builtin",
    "-fsigned-char",
    "-Xclang",
    "-disable-llvm-passes",
    "-Xclang",
    "-fsanitize-address-use-after-scope",
    "-D__MEMPROVE__",
    "-nostdinc",
    ("-I" ROOT "models"),
    ("-I" ROOT "include"),
    ("-ffile-prefix-map=" ROOT "="),
    "-fdebug-compilation-dir=.",
    "-w",
    "-xc",
    "-c",
    "-emit-llvm",
    "-o",
    "-",
};

static int write_overlay(const char *path)
{
    text overlay = {0};
    text_add(&overlay, "{'version': 0, 'use-external-names': false, 'roots': [");
    for (const embedded_source *source = embedded_sources; source->path; source++)
        if (source->path[strlen(source->path) - 1] == 'h' || strcmp(source->path, path) == 0)
            text_format(&overlay,
                        "{'name': '" ROOT "%s', 'type': 'file', "
                        "'external-contents': '/proc/self/fd/%d'},",
                        source->path, memory_file(source->text, strlen(source->text)));
    text_add(&overlay, "]}");
    int descriptor = memory_file(overlay.items, overlay.count);
    vec_free(&overlay);
    return descriptor;
}

static int become_clang(const void *context)
{
    const model_request *request = context;
    arena arena = {0};
    VEC(const char *) words = {0};
    const char *path = arena_format(&arena, "models/%s", request->name);
    vec_push(&words, request->clang);
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        vec_push(&words, flags[i]);
    vec_push(&words, arena_format(&arena, "--target=%s", request->triple));
    const char *abi[] = {"-Xclang", "-target-abi", "-Xclang", request->abi};
    for (size_t i = 0; request->abi && i < COUNT_OF(abi); i++)
        vec_push(&words, abi[i]);
    if (request->library > LIBRARY_GLIBC)
        vec_push(&words, "-DMEMPROVE_NOT_GLIBC");
    if (request->library == LIBRARY_EMBEDDED)
        vec_push(&words, "-DMEMPROVE_NEWLIB");
    vec_push(&words, "-ivfsoverlay");
    vec_push(&words, arena_format(&arena, "/proc/self/fd/%d", write_overlay(path)));
    /* Only #include sees the overlay, so the model is included in an empty file. */
    vec_push(&words, arena_format(&arena, "-include" ROOT "%s", path));
    vec_push(&words, "/dev/null");
    vec_push(&words, NULL);
    int status = run_clang(&(clang_command){request->clang, .words = words.items}, request->cache);
    vec_free(&words);
    arena_free(&arena);
    return status < 0 ? EXIT_FAILURE : status;
}

bool start_clang_on_model(child *child, const model_request *request)
{
    return child_start(child, become_clang, request);
}
