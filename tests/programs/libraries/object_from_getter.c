/* An object that only comes out of another is fetched from a new one.
 * options: --entry header_first
 */
#include "../support/common.h"

struct header {
    char *names;
};

struct message {
    struct header *header;
};

struct message *message_new(void)
{
    struct message *message = allocate(sizeof *message);
    message->header = allocate(sizeof *message->header);
    message->header->names = NULL;
    return message;
}

struct header *message_header(const struct message *message)
{
    return message->header;
}

char header_first(const struct header *header)
{
    return UNLESS_BUG(header->names, header) ? header->names[0] : 0; /* expect(BUG): null-deref */
}
/* slow(BUG): */
