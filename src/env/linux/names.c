/* Splits a name into its words. */
#include "env/linux/names.h"

#include "base/words.h"

#include <ctype.h>

bool has_word(const char *name, const char *list)
{
    char word[32];
    for (size_t length = 0; *name; name += length + (name[length] != 0)) {
        length = strcspn(name, "_");
        size_t letters = length;
        while (letters && isdigit((unsigned char)name[letters - 1]))
            letters--;
        if (!letters || letters >= sizeof word)
            continue;
        memcpy(word, name, letters);
        word[letters] = 0;
        if (is_listed(word, list))
            return true;
    }
    return false;
}

bool looks_up(const char *function)
{
    return has_word(function, "unregister deregister remove del delete release destroy free find "
                              "get cancel");
}

const char *member_name(const char *expression)
{
    const char *name = expression + strlen(expression);
    while (name > expression && !strchr(".>", name[-1]))
        name--;
    return name;
}
