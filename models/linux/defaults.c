/* The pieces from which src/env/linux/defaults.c builds the bodies of functions that have no model.
 */
#include "kernel.h"

void __memprove_note_defaults(void)
{
    memprove_note_assumption(
        "a kernel function without a model frees nothing; it fails in the ways that its callers "
        "test for, and writes only results, cleared members of local structs, and the members that "
        "the module never writes");
}

/* On-demand memory that is not NULL. */
void *__memprove_kernel_object(void)
{
    void *object = memprove_on_demand();
    memprove_check_read(object, 1);
    return object;
}

int __memprove_kernel_number(const char *name)
{
    int number = (int)memprove_input(name, 32, 1);
    memprove_assume(number >= -MAX_ERRNO);
    return number;
}

int __memprove_guessed_number(void)
{
    int number = (int)memprove_guess(32);
    memprove_assume(number >= -MAX_ERRNO);
    return number;
}

int __memprove_kernel_status(const char *name)
{
    if (__memprove_all_succeeds)
        return 0;
    int status = __memprove_kernel_number(name);
    memprove_assume(status <= 0);
    return status;
}

int __memprove_kernel_error(const char *name)
{
    int error = __memprove_kernel_number(name);
    memprove_assume(error < 0);
    return error;
}

int __memprove_kernel_count(const char *name, size_t limit)
{
    int count = __memprove_kernel_number(name);
    memprove_assume(count <= (long)limit);
    if (__memprove_all_succeeds)
        memprove_assume(count >= 0);
    return count;
}

void *__memprove_kernel_pointer(const char *name, const char *failure, int may_be_null,
                                int may_be_error)
{
    if (!(may_be_null | may_be_error) || !FAILS(failure))
        return __memprove_kernel_object();
    memprove_note_step(failure);
    if (may_be_null && (!may_be_error || CHOOSE("the result is NULL")))
        return NULL;
    return ERR_PTR(__memprove_kernel_error(name));
}

bool __memprove_is_unset(long value)
{
    return !IS_GIVEN((void *)value) && IS_CONSTANT(value) && !value;
}

/* All bits set ask ACPI for a buffer of any length. */
bool __memprove_awaits_result(const void *place, long value)
{
    return !IS_OF_KIND(place, MEMPROVE_IS_HEAP) &&
           (__memprove_is_unset(value) || __memprove_is_unset(~value));
}

/* The kernel begins the lists in its structs empty. */
void __memprove_begin_list(void **head)
{
    if (__memprove_is_unset((long)head[0]))
        head[0] = head[1] = (void *)head;
}

/* An allocator can fail even where no caller expects it to. */
void *__memprove_untested_allocation(void)
{
    if (!memprove_allocation_fails())
        return __memprove_kernel_object();
    memprove_note_step("the allocation returns NULL");
    return NULL;
}

/* A call that fails leaves its results alone, which matters where the caller has set a default. */
bool __memprove_keeps_default(int status, const void *result, size_t size)
{
    long old = 0;
    if (!IS_OWN(result))
        return 0;
    memprove_copy(&old, result, size);
    return IS_CONSTANT(old) && status < 0;
}

int __memprove_is_writable(const void *pointer)
{
    return IS_OWN(pointer) && IS_OF_KIND(pointer, MEMPROVE_IS_WRITABLE);
}

static size_t room_at(const char *buffer)
{
    return memprove_inspect(buffer, MEMPROVE_SIZE) - memprove_inspect(buffer, MEMPROVE_OFFSET);
}

void __memprove_doubt_overrun(const char *buffer, size_t size)
{
    if (!memprove_is_proof() && size > room_at(buffer))
        memprove_doubt("that argument may not be the size of the buffer");
}

/* The number may be no size at all, so it counts only as far as the buffer goes. */
void __memprove_may_fill(char *buffer, size_t size)
{
    size_t room = room_at(buffer);
    memprove_fill_approximate(buffer, size < room ? size : room, 1, 0);
}

/* A text that is there already is taken for an argument. */
void __memprove_may_write_text(char *buffer)
{
    if (memprove_is_known((long)room_at(buffer) > 0) && !memprove_is_known(*buffer))
        __memprove_write_string(buffer, __memprove_approximately(0, room_at(buffer) - 1));
}

void __memprove_check_live(const void *pointer)
{
    if (memprove_inspect(pointer, MEMPROVE_KIND) % MEMPROVE_IS_WRITABLE == MEMPROVE_IS_OBJECT)
        memprove_check_read(pointer, 1);
}

void __memprove_rule_out_proof(const char *reason)
{
    static bool is_ruled_out;
    if (is_ruled_out)
        return;
    is_ruled_out = 1;
    if (CHOOSE("what has no model matters"))
        memprove_unsupported(reason);
}

/* Code that is not checked gets the pointer, and may do anything with the module's memory. */
void __memprove_show_to_unchecked(const void *pointer, const char *reason)
{
    __memprove_check_live(pointer);
    if (IS_OWN(pointer) && IS_OF_KIND(pointer, MEMPROVE_IS_WRITABLE))
        __memprove_rule_out_proof(reason);
}

long __memprove_likely_page_shift(void)
{
    const char *reason = "the size of a page is not known; give the module as source, with -p";
    __memprove_rule_out_proof(reason);
    memprove_doubt(reason);
    return 12;
}
