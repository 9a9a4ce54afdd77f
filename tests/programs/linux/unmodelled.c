/* Kernel functions without a model, strings, members, parameters and the checks of the build.
 * condition: `widget_start` keeps to its prototype
 */
#include "support/include/services.h"

struct widget {
    int state;
    char name[4], label[4];
    long end;
};

struct kernel_param_ops {
    int flags;
};

struct kernel_param {
    void *arg;
    const struct kernel_param_ops *ops;
};

extern const struct kernel_param_ops param_ops_byte;

int _printk(const char *format, ...);
int snprintf(char *to, size_t size, const char *format, ...);
void widget_start(struct widget *widget);
void __init_swait_queue_head(struct widget *queue);
void widget_queue_stats(struct widget *widget);
struct widget *widget_new1(void);
int widget_get_limit(unsigned *limit);
void widget_describe(char *name);
void widget_request(unsigned char *answer, size_t size);
unsigned widget_count(void);
long widget_read(struct widget *widget, void *to, size_t size);
void widget_read_some(struct widget *widget, void *to, size_t size, size_t *done);
void widget_read_at(struct widget *widget, void *to, long long position, size_t size, size_t limit);
int widget_read_register(struct widget *widget, int address);
void __fortify_panic(void) __attribute__((noreturn));
void __compiletime_assert_1(void) __attribute__((noreturn));

static char table[256 - FAULTY];
static unsigned char slot;
static const struct kernel_param slot_parameter __attribute__((used, section("__param"))) = {&slot, &param_ops_byte};

static void uses_parameter(void)
{
    table[slot] = 1; /* expect(BUG): out-of-bounds */
}

static void prints(void)
{
    char word[4] = {'a', 'b', 'c', FAULTY}, address[6 - FAULTY];
    if (memprove_input("a string", 1, 0))
        _printk("%d: the word is %s\n", 1, word); /* expect(BUG): out-of-bounds */
    else
        _printk("%s has %pM\n", (char *)NULL, address); /* expect(BUG): out-of-bounds */
}

/* The bytes after a printed string keep what they held. */
static void prints_short_text(void)
{
    char text[4] = {1, 1, 1, 1};
    snprintf(text, sizeof text, "%d", 7 + 10 * FAULTY);
    table[254 + text[1] * !FAULTY + text[3] * FAULTY] = 1; /* expect(BUG): out-of-bounds */
}

static void prints_result(void)
{
    char name[16];
    widget_describe(name);
    _printk("%s", name);
#ifdef FILLED
    /* verdict(FILLED): unknown
     * reason(FILLED): not computed exactly */
    unsigned char answer[2] = {0};
    widget_request(answer, sizeof answer);
    table[answer[1] + 1] = 1;
#endif
}

static void passes_freed_block(void)
{
    struct widget *widget = zeroed(sizeof *widget);
    if (FAULTY)
        kfree(widget);
    widget_start(widget); /* expect(BUG): use-after-free */
    kfree(widget);
}

static void keeps_block(void)
{
    struct widget *widget = zeroed(sizeof *widget);
    if (!widget)
        return;
    __init_swait_queue_head(widget);
#ifdef QUEUED
    /* verdict(QUEUED): unknown
     * reason(QUEUED): may keep the block */
    widget_queue_stats(widget);
#else
    if (!FAULTY)
        kfree(widget);
#endif
} /* expect(BUG): leak */

static void trusts_allocator(void)
{
    struct widget *widget = widget_new1();
    if (FAULTY || widget)
        widget->state = 1; /* expect(BUG): null-deref */
}

static void keeps_default(void)
{
    unsigned limit = 255;
    if (widget_get_limit(&limit))
        table[limit] = 1; /* expect(BUG): out-of-bounds */
#ifdef GUESSED
    /* verdict(GUESSED): unknown
     * reason(GUESSED): may never give */
    table[widget_count()] = 1;
#endif
}

/* A register may hold anything, but how much a read may bring is not known. */
static void reads(void)
{
    int value = widget_read_register(NULL, 0);
    widget_read_at(NULL, table, 1000, 8, 1000);
#ifdef WHICH_SIZE
    /* verdict(WHICH_SIZE): unknown
     * reason(WHICH_SIZE): may not be the size */
    widget_read_at(NULL, table, 0, 1000, 8);
#endif
    if (value >= 0 && value < 256)
        table[value] = 1; /* expect(BUG): out-of-bounds */
#ifdef COUNTED
    /* verdict(COUNTED): unknown
     * reason(COUNTED): may never give */
    char bytes[4];
    size_t done = 0;
    if (value)
        done = (size_t)widget_read(NULL, bytes, sizeof bytes);
    else
        widget_read_some(NULL, bytes, sizeof bytes, &done);
    if ((long)done > 0)
        __builtin_memcpy(table, bytes, done);
#endif
}

static void spans_members(void)
{
    struct widget widget = {0};
    __builtin_memset(widget.name, 0, 8);
    if (memprove_input("a copy", 1, 0)) {
        __builtin_memcpy(widget.name, "abcde", 4 + FAULTY); /* expect(BUG): out-of-bounds */
        return;
    }
    __builtin_memcpy(widget.name, "abcd", 3 + FAULTY);
    const char *name = widget.name;
    widget.state = (int)strlen(name); /* expect(BUG): out-of-bounds */
}

/* As bitcode shows it. The block still bounds it. */
#define unsafe_memcpy(to, from, size, why) __builtin_memcpy(to, from, size)

static void spans_members_on_purpose(void)
{
    static const char bytes[32];
    struct widget widget = {0};
    unsafe_memcpy(widget.name, bytes, 20 + FAULTY, "up to the end"); /* expect(BUG): out-of-bounds */
#ifdef WRAPPED_COPY
    /* verdict(WRAPPED_COPY): unknown
     * reason(WRAPPED_COPY): may be an `unsafe_memcpy` */
#define COPY_ALL(to, from) unsafe_memcpy(to, from, 20, "up to the end")
    COPY_ALL(widget.name, bytes);
#endif
}

struct answer {
    char *text;
};

void widget_ask(struct answer *answer);
int widget_poll(void);
int widget_transfer(void);

/* No code is skipped because a kernel function gives too few kinds of result. */
static void gets_results(void)
{
    struct answer answer;
    answer.text = NULL;
    widget_ask(&answer);
    int (*transfer)(void) = widget_transfer;
    int is_ready = widget_poll();
    if (answer.text && is_ready >= 0 && is_ready && transfer() > 0)
        table[255] = 1; /* expect(BUG): out-of-bounds */
}

extern const unsigned char _ctype[];

static void skips_spaces(void)
{
    char text[] = {' ', FAULTY ? ' ' : 0};
    for (const char *at = text; _ctype[(unsigned char)*at] & 0x20;) /* expect(BUG): out-of-bounds */
        at++;
}

static void is_fortified(void)
{
    if (strlen("abcd") >= 5 - FAULTY)
        __fortify_panic(); /* expect(BUG): out-of-bounds */
}

static unsigned field_of(unsigned mask, unsigned word)
{
    if (!__builtin_constant_p(mask))
        __compiletime_assert_1();
    return word & mask;
}

static void passes_build_check(void)
{
    table[field_of(255, 0xfff)] = 1; /* expect(BUG): out-of-bounds */
}

MODULE_OF_CASES(CASE(uses_parameter), CASE(prints), CASE(prints_short_text), CASE(prints_result),
                CASE(passes_freed_block), CASE(keeps_block), CASE(trusts_allocator), CASE(keeps_default), CASE(reads),
                CASE(spans_members), CASE(spans_members_on_purpose), CASE(gets_results), CASE(skips_spaces),
                CASE(is_fortified), CASE(passes_build_check))
