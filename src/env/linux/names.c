/* Splits a name into its words. */
#include "env/linux/names.h"

#include "base/words.h"

#include <ctype.h>

bool has_word(kernel_module *module, const char *name, const char *list)
{
    for (char *rest = arena_string(&module->arena, name); rest;) {
        char *word = strsep(&rest, "_");
        size_t length = strlen(word);
        while (length && isdigit((unsigned char)word[length - 1]))
            word[--length] = '\0';
        if (length && is_listed(word, list))
            return true;
    }
    return false;
}
