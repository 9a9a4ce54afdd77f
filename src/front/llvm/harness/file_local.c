/* A harness for CBMC can call the static function `sift` of heap.c by the name
 * __CPROVER_file_local_heap_c_sift. This finds the function behind such a name. */
#include "front/llvm/harness/file_local.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static const char prefix[] = "__CPROVER_file_local_";

/* Whether the text is the name of the function's file, with underscores for its punctuation. */
static bool spells_file(const char *text, size_t length, LLVMValueRef function)
{
    unsigned path_length = 0;
    const char *path = LLVMGetDebugLocFilename(function, &path_length);
    if (path_length < length || (path_length > length && path[path_length - length - 1] != '/'))
        return false;
    const char *file = path + path_length - length;
    for (size_t i = 0; i < length; i++)
        if (text[i] != (isalnum((unsigned char)file[i]) ? file[i] : '_'))
            return false;
    return true;
}

LLVMValueRef find_file_local(LLVMModuleRef module, const char *name)
{
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return NULL;
    const char *file = name + strlen(prefix);
    for (const char *end = strchr(file, '_'); end; end = strchr(end + 1, '_')) {
        LLVMValueRef function = LLVMGetNamedFunction(module, end + 1);
        if (function && !LLVMIsDeclaration(function) &&
            spells_file(file, (size_t)(end - file), function))
            return function;
    }
    return NULL;
}
