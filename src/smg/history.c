/* Events are counted by reference. A history may be millions long, so freeing it does not
 * recurse. */
#include "smg/history.h"

void history_add(event **history, event e)
{
    e.references = 1;
    e.earlier = *history;
    e.count = MAX(history_count(e.earlier), history_count(e.other)) + 1;
    *history = duplicate(&e, sizeof e);
}

event *history_share(event *history)
{
    if (history)
        history->references++;
    return history;
}

void history_release(event *history)
{
    VEC(event *) others = {0};
    for (;;) {
        while (history && !--history->references) {
            event *earlier = history->earlier;
            if (history->other)
                vec_push(&others, history->other);
            free(history);
            history = earlier;
        }
        if (!others.count)
            break;
        history = vec_pop(&others);
    }
    vec_free(&others);
}
