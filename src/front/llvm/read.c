/* Every file gets a child process, and several run at once. For C the child is clang. For bitcode
 * it is a trial reading, because LLVM answers damaged input with a crash as often as not. */
#include "front/llvm/read.h"

#include "front/llvm/compile.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <llvm-c/Analysis.h>
#include <llvm-c/BitReader.h>
#include <llvm-c/DebugInfo.h>
#include <llvm-c/IRReader.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_CHILDREN = 8 };

typedef struct input {
    const source_unit *unit;
    bool is_c;
    text contents;
    child child;
    int header_list; /* a file in memory, in which clang names the headers that it opens; or 0 */
} input;

LLVMModuleRef open_model(LLVMContextRef context, const embedded_model *model)
{
    LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(
        model->start, (size_t)(model->end - model->start), model->name, false);
    LLVMModuleRef module = NULL;
    LLVMGetBitcodeModuleInContext2(context, buffer, &module);
    assert(module);
    LLVMSetIsNewDbgInfoFormat(module, false);
    return module;
}

/* The C interface has no call for this, but running no passes on a function reads its body. */
void read_body(LLVMValueRef function)
{
    LLVMPassManagerRef passes =
        LLVMCreateFunctionPassManagerForModule(LLVMGetGlobalParent(function));
    LLVMRunFunctionPassManager(passes, function);
    LLVMDisposePassManager(passes);
}

/* The bytes are bitcode or terminated text, and known not to crash LLVM. NULL on failure. */
static LLVMModuleRef parse_module(LLVMContextRef context, const char *name, const char *bytes,
                                  size_t size, text *error)
{
    LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(bytes, size, name, false);
    LLVMModuleRef module = NULL;
    char *message = NULL;
    if (LLVMParseIRInContext(context, buffer, &module, &message)) {
        text_add(error, message);
        LLVMDisposeMessage(message);
        return NULL;
    }
    /* The C interface reaches the descriptions of variables only in their older form, as calls. */
    LLVMSetIsNewDbgInfoFormat(module, false);
    return module;
}

LLVMModuleRef compile_model(LLVMContextRef context, const model_request *request, double deadline)
{
    child clang = {0};
    text output = {0}, messages = {0};
    LLVMModuleRef module = NULL;
    if (start_clang_on_model(&clang, request) &&
        child_finish(&clang, deadline, &output, &messages) == CHILD_SUCCEEDED && output.count)
        module =
            parse_module(context, request->name, text_string(&output), output.count, &messages);
    child_kill(&clang);
    vec_free(&output);
    vec_free(&messages);
    return module;
}

static int try_reading(const void *context)
{
    const input *file = context;
    static const int faults[] = {SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGFPE};
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        signal(faults[i], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    text error = {0};
    char *message = NULL;
    LLVMModuleRef module = parse_module(LLVMContextCreate(), file->unit->path,
                                        text_string(&file->contents), file->contents.count, &error);
    if (module && !LLVMVerifyModule(module, LLVMReturnStatusAction, &message))
        return EXIT_SUCCESS;
    dprintf(STDERR_FILENO, "%.2000s", module ? message : text_string(&error));
    return EXIT_FAILURE;
}

static bool starts_with(const text *contents, const char *bytes, size_t count)
{
    return contents->count >= count && memcmp(contents->items, bytes, count) == 0;
}

/* Source text begins with ASCII, so without a byte-order mark the zeros give the encoding away. */
static const char *wide_encoding(const text *contents)
{
    if (starts_with(contents, "\xff\xfe\0\0", 4) || starts_with(contents, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (starts_with(contents, "\xff\xfe", 2) || starts_with(contents, "\xfe\xff", 2))
        return "UTF-16";
    const char *start = contents->items;
    if (contents->count < 4 || !start[0] != !start[2] || !start[1] != !start[3] ||
        !start[0] == !start[1])
        return NULL;
    return start[0] ? "UTF-16LE" : "UTF-16BE";
}

static bool recode(text *contents, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    size_t left = contents->count, room = left * 2;
    char *recoded = allocate_zeroed(room + 1, 1), *from = contents->items, *to = recoded;
    bool is_valid = iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    vec_free(contents);
    text_append(contents, recoded, (size_t)(to - recoded));
    free(recoded);
    return is_valid;
}

/* *is_regular is false for a pipe and the like, which clang could not read a second time. */
static bool read_file(input *file, bool *is_regular, text *error)
{
    const source_unit *unit = file->unit;
    text path = {0};
    if (unit->directory && unit->path[0] != '/')
        text_format(&path, "%s/", unit->directory);
    text_add(&path, unit->path);
    int descriptor = open(text_string(&path), O_RDONLY | O_CLOEXEC);
    struct stat status;
    bool is_read = descriptor >= 0 && fstat(descriptor, &status) == 0 &&
                   read_descriptor(descriptor, &file->contents);
    if (!is_read)
        text_format(error, "cannot read %s: %s", text_string(&path), strerror(errno));
    *is_regular = is_read && S_ISREG(status.st_mode);
    if (descriptor >= 0)
        close(descriptor);
    vec_free(&path);
    return is_read;
}

static bool has_suffix(const char *path, const char *suffix)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

static bool start_compiling(const load_request *request, input *file, bool is_recoded)
{
    arena arena = {0};
    source_unit unit = *file->unit;
    file->header_list = MAX(memory_file("", 0), 0);
    const char *const listing[] = {"-Xclang", "-header-include-file", "-Xclang",
                                   arena_format(&arena, "/proc/self/fd/%d", file->header_list)};
    if (file->header_list)
        unit = with_flags(unit, listing, COUNT_OF(listing), &arena);
    bool is_started = start_clang(&file->child, request, &unit, &file->contents, is_recoded);
    arena_free(&arena);
    return is_started;
}

static void close_header_list(input *file, text *headers)
{
    if (!file->header_list)
        return;
    if (lseek(file->header_list, 0, SEEK_SET) == 0)
        read_descriptor(file->header_list, headers);
    close(file->header_list);
    file->header_list = 0;
}

static bool start_input(const load_request *request, input *file, text *error)
{
    const char *path = file->unit->path;
    bool is_regular;
    if (!read_file(file, &is_regular, error))
        return false;
    bool is_bitcode = starts_with(&file->contents, "BC\xc0\xde", 4) ||
                      starts_with(&file->contents, "\xde\xc0\x17\x0b", 4);
    if (!is_bitcode && has_suffix(path, ".bc")) {
        text_format(error, "%s is not LLVM bitcode; make it with clang-19 -c -emit-llvm -g", path);
        return false;
    }
    if (starts_with(&file->contents, "\177ELF", 4)) {
        text_format(error, "%s is machine code; memprove reads C and LLVM bitcode", path);
        return false;
    }
    const char *encoding = is_bitcode ? NULL : wide_encoding(&file->contents);
    if (encoding && !recode(&file->contents, encoding)) {
        text_format(error, "%s begins like %s text, but is not valid as such", path, encoding);
        return false;
    }
    if (starts_with(&file->contents, "\xef\xbb\xbf", 3)) {
        text rest = {0};
        text_append(&rest, file->contents.items + 3, file->contents.count - 3);
        vec_free(&file->contents);
        file->contents = rest;
    }
    file->is_c = !is_bitcode && !has_suffix(path, ".ll");
    bool is_started = file->is_c ? start_compiling(request, file, encoding || !is_regular)
                                 : child_start(&file->child, try_reading, file);
    if (!is_started)
        text_format(error, "cannot start a process for %s: %s", path, strerror(errno));
    return is_started;
}

static void explain_failure(const input *file, child_status status, text *messages, text *error)
{
    const char *path = file->unit->path;
    while (messages->count && vec_last(messages) == '\n')
        messages->count--;
    if (!file->is_c)
        text_format(error, "%s is damaged, or is not IR that LLVM 19 can read", path);
    else if (status == CHILD_CRASHED)
        text_format(error, "clang crashed on %s", path);
    else if (status == CHILD_SUCCEEDED)
        text_format(error, "the compiler gave no bitcode for %s that LLVM 19 can read", path);
    else
        text_format(error, "cannot compile %s", path);
    if (messages->count)
        text_format(error, ":\n%.*s", (int)messages->count, messages->items);
}

static load_status finish_input(const load_request *request, input *file, LLVMContextRef context,
                                LLVMModuleRef *module, text *error)
{
    text output = {0}, messages = {0};
    child_status status = child_finish(&file->child, request->limits.deadline, &output, &messages);
    const text *code = file->is_c ? &output : &file->contents;
    if (status == CHILD_SUCCEEDED && (code->count || !file->is_c))
        *module =
            parse_module(context, file->unit->path, text_string(code), code->count, &messages);
    if (!*module && status != CHILD_LATE)
        explain_failure(file, status, &messages, error);
    vec_free(&output);
    vec_free(&messages);
    vec_free(&file->contents);
    if (status == CHILD_LATE)
        return LOAD_TIMEOUT;
    return *module ? LOAD_OK : LOAD_BAD_INPUT;
}

load_status read_modules(const load_request *request, LLVMContextRef context,
                         LLVMModuleRef *modules, text *headers, text *error)
{
    uint32_t count = request->unit_count, started = 0;
    input *files = allocate_zeroed(count + 1, sizeof *files);
    long processors = count > 1 ? sysconf(_SC_NPROCESSORS_ONLN) : 1;
    uint32_t window = (uint32_t)MIN(MAX(processors, 1), MOST_CHILDREN);
    load_status status = LOAD_OK;
    for (uint32_t i = 0; i < count && status == LOAD_OK; i++) {
        for (; started < MIN(count, i + window) && status == LOAD_OK; started++) {
            files[started].unit = &request->units[started];
            if (!start_input(request, &files[started], error))
                status = LOAD_BAD_INPUT;
        }
        if (status == LOAD_OK)
            status = finish_input(request, &files[i], context, &modules[i], error);
        close_header_list(&files[i], &headers[i]);
    }
    for (uint32_t i = 0; i < started; i++) {
        child_kill(&files[i].child);
        close_header_list(&files[i], &headers[i]);
        vec_free(&files[i].contents);
    }
    free(files);
    return status;
}
