/* clang prints each declaration on one line and in one spelling, with macros and constants
 * resolved:
 *
 *     int fill(int n, char out[static 26], const int v[n]) __attribute__((nonnull(2)));
 */
#include "front/llvm/prototypes.h"

#include "front/llvm/compile.h"

#include <ctype.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_PARAMETERS = 64 };

typedef struct prototype {
    const char *parameters[MOST_PARAMETERS];
    uint32_t parameter_count;
    const char *line; /* without the parameters */
} prototype;

static bool read_source(const source_unit *unit, arena *arena, text *source)
{
    const char *path = unit->directory && *unit->path != '/'
                           ? arena_format(arena, "%s/%s", unit->directory, unit->path)
                           : unit->path;
    const char *suffix = strrchr(path, '.');
    if (suffix && (strcasecmp(suffix, ".bc") == 0 || strcasecmp(suffix, ".ll") == 0))
        return false;
    struct stat status;
    int descriptor =
        stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    bool is_read = descriptor >= 0 && read_descriptor(descriptor, source);
    if (descriptor >= 0)
        close(descriptor);
    return is_read;
}

const char *print_declarations(const load_request *request, uint32_t index, arena *arena)
{
    static const char *const printing[] = {"-Xclang", "-ast-print"};
    source_unit unit = with_flags(request->units[index], printing, COUNT_OF(printing), arena);
    text source = {0}, printed = {0}, messages = {0};
    child clang = {0};
    if (read_source(&unit, arena, &source) && start_clang(&clang, request, &unit, &source, false))
        child_finish(&clang, request->limits.deadline, &printed, &messages);
    vec_free(&source);
    vec_free(&messages);
    return text_finish(&printed, arena);
}

static const char *printed_file(linker *linker, LLVMValueRef declaration)
{
    uint32_t file = module_index(linker, declaration);
    if (file >= linker->request->unit_count)
        return "";
    if (!linker->modules.items[file].printed)
        linker->modules.items[file].printed =
            print_declarations(linker->request, file, &linker->arena);
    return linker->modules.items[file].printed;
}

static bool is_name_character(char c)
{
    return isalnum((unsigned char)c) || c == '_' || c == '$';
}

/* The bracket after the name, in its next declaration outside of a function; or NULL. */
static const char *find_declaration(const char *printed, const char *from, const char *name,
                                    const char **line)
{
    size_t length = strlen(name);
    for (const char *at = from; (at = strstr(at, name)); at += length) {
        if (at == printed || is_name_character(at[-1]) || at[length] != '(')
            continue;
        for (*line = at; *line > printed && (*line)[-1] != '\n';)
            --*line;
        if (**line != ' ' && !memchr(*line, '=', (size_t)(at - *line)))
            return at + length;
    }
    return NULL;
}

static prototype split_prototype(arena *arena, const char *line, const char *bracket)
{
    prototype split = {0};
    const char *start = bracket + 1, *at = start;
    for (int depth = 1; depth && *at && *at != '\n'; at++) {
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        if (depth && (depth > 1 || *at != ','))
            continue;
        if (split.parameter_count < MOST_PARAMETERS)
            split.parameters[split.parameter_count++] =
                arena_format(arena, "%.*s", (int)(at - start), start);
        start = at + 1;
    }
    split.line =
        arena_format(arena, "%.*s%.*s", (int)(bracket - line), line, (int)strcspn(at, "\n"), at);
    return split;
}

static bool is_named(const char *parameter, const char *name, size_t length)
{
    size_t whole = strlen(parameter);
    return whole > length && !is_name_character(parameter[whole - length - 1]) &&
           memcmp(parameter + whole - length, name, length) == 0;
}

/* In `int (*rows)[4]` and in a function pointer, the brackets are not the parameter's own. */
static ir_extent read_extent(const prototype *split, const char *parameter)
{
    const char *bound = parameter + strcspn(parameter, "[(");
    ir_extent extent = {0};
    if (*bound++ != '[')
        return extent;
    const char *end = bound + strcspn(bound, "]"), *word = end;
    while (is_name_character(word[-1]))
        word--;
    if (word == end || strspn(bound, "abcdefghijklmnopqrstuvwxyz_ ") < (size_t)(word - bound))
        return extent;
    extent.is_static = memmem(bound, (size_t)(word - bound), "static ", strlen("static "));
    extent.count = strtoull(word, NULL, 10);
    for (uint32_t i = 0; i < split->parameter_count && !extent.count; i++)
        if (is_named(split->parameters[i], word, (size_t)(end - word)))
            extent.count_parameter = i + 1;
    return extent;
}

/* Reads the numbers after `start` up to the bracket, and returns how many there are. */
static uint32_t read_numbers(const char *start, uint32_t numbers[MOST_PARAMETERS])
{
    uint32_t count = 0;
    for (char *end = NULL; count < MOST_PARAMETERS && (*start == '(' || *start == ','); start = end)
        numbers[count++] = (uint32_t)strtoul(start + 1, &end, 10);
    return count;
}

static const char *after_attribute(const char *line, const char *name)
{
    for (const char *at = line; (at = strstr(at, name)); at++)
        if (at - line >= 2 && (at[-1] == '(' || at[-1] == ':') &&
            !is_name_character(at[strlen(name)]))
            return at + strlen(name);
    return NULL;
}

static uint64_t read_nonnull(const prototype *split)
{
    uint64_t mask = 0;
    uint32_t numbers[MOST_PARAMETERS];
    for (const char *at = split->line; (at = after_attribute(at, "nonnull"));) {
        uint32_t count = read_numbers(at, numbers);
        mask |= count ? 0 : UINT64_MAX;
        for (uint32_t i = 0; i < count; i++)
            mask |= numbers[i] - 1 < MOST_PARAMETERS ? UINT64_C(1) << (numbers[i] - 1) : 0;
    }
    for (uint32_t i = 0; i < split->parameter_count; i++) {
        const char *parameter = split->parameters[i];
        if (after_attribute(parameter, "nonnull") || read_extent(split, parameter).is_static)
            mask |= UINT64_C(1) << i;
    }
    return mask;
}

static void read_prototype(const prototype *split, ir_extent *extents, uint32_t parameter_count,
                           ir_promises *promises)
{
    uint32_t numbers[MOST_PARAMETERS];
    const char *format = after_attribute(split->line, "format(printf");
    if (format && read_numbers(format, numbers) == 2 && numbers[1])
        promises->format_parameter = numbers[0];
    promises->nonnull_parameters |= read_nonnull(split);
    for (uint32_t i = 0; i < MIN(parameter_count, split->parameter_count); i++) {
        ir_extent extent = read_extent(split, split->parameters[i]);
        if ((extent.count || extent.count_parameter) && !extents[i].is_static)
            extents[i] = extent;
    }
    promises->extents = extents;
}

/* A prototype in a header and the definition may each say what the other does not. */
static void read_declarations(const char *printed, const char *name, uint32_t parameter_count,
                              ir_promises *promises, arena *kept)
{
    const char *line = NULL;
    arena scratch = {0};
    ir_extent *extents = arena_array(kept, ir_extent, parameter_count + 1);
    for (const char *at = printed; (at = find_declaration(printed, at, name, &line));) {
        prototype split = split_prototype(&scratch, line, at);
        read_prototype(&split, extents, parameter_count, promises);
    }
    arena_free(&scratch);
}

static LLVMAttributeRef attribute_at(LLVMValueRef function, LLVMAttributeIndex index,
                                     const char *name)
{
    return LLVMGetEnumAttributeAtIndex(function, index,
                                       LLVMGetEnumAttributeKindForName(name, strlen(name)));
}

static ir_promises read_attributes(LLVMValueRef function)
{
    /* The memory attribute has two bits for each kind of place. */
    enum { WRITE_BITS = 0x2a };
    LLVMAttributeRef effects = attribute_at(function, LLVMAttributeFunctionIndex, "memory");
    LLVMAttributeRef size = attribute_at(function, LLVMAttributeFunctionIndex, "allocsize");
    ir_promises promises = {
        .returns_new_block = attribute_at(function, LLVMAttributeReturnIndex, "noalias"),
        .never_returns_null = attribute_at(function, LLVMAttributeReturnIndex, "nonnull"),
        .is_pure = effects && !(LLVMGetEnumAttributeValue(effects) & WRITE_BITS)};
    if (size) { /* two indices, of which an absent second is all ones */
        promises.size_parameters[0] = (uint32_t)(LLVMGetEnumAttributeValue(size) >> 32) + 1;
        promises.size_parameters[1] = (uint32_t)LLVMGetEnumAttributeValue(size) + 1;
    }
    return promises;
}

static bool takes_pointer(LLVMValueRef function)
{
    for (unsigned i = 0; i < LLVMCountParams(function); i++)
        if (LLVMGetTypeKind(LLVMTypeOf(LLVMGetParam(function, i))) == LLVMPointerTypeKind)
            return true;
    return false;
}

ir_promises read_promises(linker *linker, LLVMValueRef declaration)
{
    ir_promises *known = map_get_pointer(&linker->promises, (uintptr_t)declaration);
    if (known)
        return *known;
    known = arena_new(&linker->arena, ir_promises);
    map_put_pointer(&linker->promises, (uintptr_t)declaration, known);
    *known = read_attributes(declaration);
    if (linker->program->has_c_library && !linker->request->is_only_read &&
        takes_pointer(declaration) && !strstr(symbol_name(declaration), "memprove_"))
        read_declarations(printed_file(linker, declaration), symbol_name(declaration),
                          LLVMCountParams(declaration), known, &linker->program->arena);
    return *known;
}

void read_own_promises(const char *printed, ir_function *function, arena *arena)
{
    const ir_type *type = function->type;
    uint64_t pointers = 0;
    for (uint32_t i = 0; type && i < MIN(type->member_count, MOST_PARAMETERS); i++)
        pointers |= (uint64_t)(type->members[i].type->kind == IR_TYPE_POINTER) << i;
    if (pointers)
        read_declarations(printed, function->name, type->member_count, &function->promises, arena);
    function->promises.nonnull_parameters &= pointers;
}
