/* What src/env/linux/operations/ builds on. An offer is a row whose `first` is a generated function
 * that calls any one of the operations which the registered objects, in `more`, lead to. */
#include "linux/callbacks/table.h"

typedef void runner(void *, void *, void *, void *, void *, void *);

static void run_offer(struct callback *row)
{
    ((runner *)row->first)(row->more.a, row->more.b, row->more.c, row->more.d, row->more.e,
                           row->more.f);
}

/* `made` is what the registering function returned. */
void __memprove_add_offer(runner *call, unsigned traits, void *key, void *made, void *context,
                          void *a, void *b, void *c, void *d, void *e, void *f)
{
    ADD_CALLBACK(run_offer, key, call, made, context, .traits = traits,
                 .more = {.a = a, b, c, d, e, f});
}

static void cancel_if_meant(struct callback *row, void *key)
{
    if (ARE_SAME(row->key, key) || ARE_SAME(row->second, key))
        __memprove_cancel_row(row);
}

void __memprove_take_back(void *key)
{
    if (IS_GIVEN(key))
        __memprove_each_callback(run_offer, cancel_if_meant, key);
}

void __memprove_set_context(void *object, void *context)
{
    HIDDEN(object, 0) = context;
}

void *__memprove_context_of(void *object)
{
    if (memprove_target(object) == MEMPROVE_OUTSIDE_OBJECT)
        return HIDDEN(object, 0);
    struct callback *row = __memprove_find_callback(run_offer, object);
    return row && IS_GIVEN(row->third) ? row->third : __memprove_kernel_object();
}

void *__memprove_keep_copy(void *object, size_t size)
{
    if (!IS_OWN(object))
        return IS_GIVEN(object) ? object : __memprove_kernel_object();
    void *copy = memprove_allocate(size, 8, MEMPROVE_NOT_FREEABLE);
    memprove_copy(copy, object, size);
    return copy;
}

bool __memprove_is_there(const void *object)
{
    return IS_GIVEN(object) &&
           memprove_inspect(object, MEMPROVE_KIND) & (MEMPROVE_IS_LIVE | MEMPROVE_IS_UNKNOWN);
}

bool __memprove_holds(const void *object, size_t size)
{
    if (!IS_OWN(object))
        return 0;
    return !size || (memprove_inspect(object, MEMPROVE_KIND) & MEMPROVE_IS_LIVE &&
                     memprove_inspect(object, MEMPROVE_OFFSET) + size <=
                         memprove_inspect(object, MEMPROVE_SIZE));
}

bool __memprove_has_element(void *const *element, size_t size, size_t index, size_t count,
                            int ends_at_null)
{
    return index < count && __memprove_holds(element, size) &&
           (!ends_at_null || IS_GIVEN(*element));
}

/* A string whose length nobody knows. */
char *__memprove_kernel_string(void)
{
    size_t length = (size_t)memprove_guess(12);
    char *string = memprove_allocate(length + 1, 1, MEMPROVE_NOT_FREEABLE);
    memprove_fill_nonzero(string, length, 1);
    string[length] = 0;
    return string;
}

/* Another module may call an exported function that registers something at any time, but there may
 * be no second such module. */
void __memprove_register_once(void)
{
    static bool has_registered;
    if (memprove_is_proof())
        return;
    if (has_registered)
        memprove_doubt("only one other module may register with this one");
    has_registered = 1;
}

/* What the module does to such a struct, it does not do to its own. */
void __memprove_expect_own(const void *object, const char *reason)
{
    if (memprove_target(object) != MEMPROVE_OUTSIDE_OBJECT)
        return;
    __memprove_rule_out_proof(reason);
    memprove_doubt(reason);
}

/* The search for faults goes on. */
void __memprove_expect_sized(const void *buffer, const char *reason)
{
    if (__memprove_is_in_callback && memprove_target(buffer) == MEMPROVE_OUTSIDE_OBJECT)
        __memprove_rule_out_proof(reason);
}
