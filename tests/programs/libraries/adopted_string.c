/* The length beside a string that an object takes over is that string's, as the library's own call
 * shows, although others measure the string themselves.
 * options: --entry text_blank
 */
#include "../support/common.h"

struct text {
    char *str;
    size_t length;
};

static struct text *wrap(char *str, size_t length)
{
    struct text *text = allocate(sizeof *text);
    *text = (struct text){str, length};
    return text;
}

struct text *text_adopt(char *str, size_t length)
{
    return wrap(str, length);
}

struct text *text_adopt_whole(char *str)
{
    return text_adopt(str, strlen(str));
}

void text_blank(struct text *text)
{
    if (strlen(text->str) < text->length)
        return;
    memset(text->str, ' ', text->length);
    text->str[UNLESS_BUG(text->length, text->length + 1)] = 0; /* expect(BUG): out-of-bounds */
}
