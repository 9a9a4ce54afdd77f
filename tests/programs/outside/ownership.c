/* A declaration may give the size of a result, and a name may say that an argument is freed. Who
 * owns a block is never declared, so neither a leak nor a proof rests on that in silence.
 * condition: `widget_destroy` frees or keeps any block
 * verdict(RELEASED): unknown
 * verdict(HANDLE): unknown
 * verdict(FORGOTTEN): unknown
 * verdict(LENT): unknown
 * verdict(STILL_POINTS): unknown
 */
#include "../support/common.h"

struct buffer {
    char *bytes;
};

void *widget_alloc(size_t count, size_t size) __attribute__((malloc, alloc_size(1, 2)));
void widget_destroy(void *widget);
struct session *session_open(void);
void sessionClose(struct session *session);
void session_use(struct session *session);
void show(const char *text);
void prepare(struct buffer *buffer);

int main(void)
{
    char *widget = widget_alloc(2, 4);
    widget[UNLESS_BUG(7, 8)] = 1; /* expect(BUG): out-of-bounds */
#ifndef FORGOTTEN
    widget_destroy(widget);
#endif
    struct session *session = session_open();
    session_use(session);
    sessionClose(session);
#ifdef RELEASED
    widget[0] = 1;
#elif defined HANDLE
    session_use(session);
#elif defined LENT
    show(allocate(1));
#elif defined STILL_POINTS
    struct buffer buffer = {allocate(4)};
    prepare(&buffer);
    buffer.bytes[4] = 0;
#endif
}
