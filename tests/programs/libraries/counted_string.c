/* The handle is a plain char *, with its header in front. Only a full one shows the error. */
#include "../support/common.h"

struct header {
    size_t length, room;
};

static struct header *header_of(char *text)
{
    return (struct header *)&text[-(int)sizeof(struct header)];
}

char *text_new(void)
{
    struct header *header = allocate(sizeof *header + 4);
    *header = (struct header){0, 4};
    return (char *)(header + 1);
}

/* No constructor, although its type is that of one. */
char *text_scratch(void)
{
    return allocate(1);
}

void text_add(char *text, char c)
{
    struct header *header = header_of(text);
    if (header->length < header->room)
        text[header->length++] = c;
}

void text_terminate(char *text)
{
    struct header *header = header_of(text);
    if (UNLESS_BUG(header->length < header->room, header->length <= header->room))
        text[header->length] = 0; /* expect(BUG): out-of-bounds */
}

/* slow(BUG): */
