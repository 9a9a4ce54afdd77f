/* A function that outside code holds runs at that call and at later ones, with its context.
 * examines: count_item
 * examines: on_close
 * verdict(OVERFLOW): unknown
 * verdict(LATER): unknown
 * verdict(IN_TABLE): unknown
 * verdict(EFFECT): unknown
 * verdict(HOOK): unknown
 */
#include "../support/common.h"

struct tally {
    char *marks;
    int count;
};

struct operations {
    void (*close)(int code);
};

void each_item(void (*visit)(int item, void *context), void *context);
void install(const struct operations *operations);
void wait_for_events(void);
extern void (*exit_hook)(int code);

static char codes[4];

static void count_item(int item, void *context)
{
    struct tally *tally = context;
#ifdef OVERFLOW
    tally->marks[4] = 1;
#endif
    if (item >= 0 && item < 4)
        tally->marks[item] = 1;
    tally->count = 1;
}

static void on_close(int code)
{
#ifdef IN_TABLE
    codes[code & 7] = 1;
#endif
    codes[code & 3] = 1;
}

int main(void)
{
    static const struct operations operations = {on_close};
    struct tally tally = {allocate(4), 0};
#ifdef HOOK
    exit_hook = on_close;
#else
    install(&operations);
    each_item(count_item, &tally);
    wait_for_events();
#endif
#ifdef EFFECT
    assert(tally.count == 0);
#endif
    free(tally.marks);
#ifdef LATER
    wait_for_events();
#endif
}
/* slow(EFFECT): */
