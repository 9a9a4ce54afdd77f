/* The kernel's FIFOs. They are exact, but a proof does not remember what is in them. */
#include "kernel.h"

enum { EINVAL = 22, MOST_ELEMENTS = 1 << 30 };

#define NUMBER(member) GET(unsigned, fifo, "__kfifo." member)

/* A FIFO holds a power of two of elements. */
int __kfifo_alloc(void *fifo, unsigned count, size_t size, gfp_t flags)
{
    memprove_fill(fifo, 0, __memprove_size("__kfifo"), 1);
    SET(unsigned, fifo, "__kfifo.esize", (unsigned)size);
    if (count < 2 || count > MOST_ELEMENTS)
        return -EINVAL;
    count = 2U << (31 - __builtin_clz(count - 1));
    void *data = __kmalloc(__memprove_array_size(count, size), flags);
    if (!data)
        return -ENOMEM;
    SET(void *, fifo, "__kfifo.data", data);
    SET(unsigned, fifo, "__kfifo.mask", count - 1);
    return 0;
}

void __kfifo_free(void *fifo)
{
    kfree(GET(void *, fifo, "__kfifo.data"));
    memprove_fill(fifo, 0, __memprove_size("__kfifo"), 1);
}

static unsigned at_most(unsigned count, unsigned limit)
{
    return count < limit ? count : limit;
}

/* The elements may wrap around the end of the ring. */
static void copy(void *fifo, unsigned position, char *other, unsigned count, bool is_in)
{
    char *data = GET(char *, fifo, "__kfifo.data");
    size_t unit = NUMBER("esize"), capacity = (size_t)NUMBER("mask") + 1;
    if (!count)
        return;
    if (memprove_is_proof()) {
        memprove_check_read(is_in ? other : data, is_in ? count * unit : 1);
        memprove_fill_approximate(is_in ? data : other, (is_in ? capacity : count) * unit, 1, 0);
        return;
    }
    size_t start = position & (capacity - 1), first = at_most(count, capacity - start) * unit;
    char *ring = data + start * unit;
    memprove_copy(is_in ? ring : other, is_in ? other : ring, first);
    memprove_copy(is_in ? data : other + first, is_in ? other + first : data, count * unit - first);
}

unsigned __kfifo_in(void *fifo, char *from, unsigned count)
{
    count = at_most(count, NUMBER("mask") + 1 - (NUMBER("in") - NUMBER("out")));
    copy(fifo, NUMBER("in"), from, count, 1);
    SET(unsigned, fifo, "__kfifo.in", NUMBER("in") + count);
    return count;
}

unsigned __kfifo_out_peek(void *fifo, char *to, unsigned count)
{
    count = at_most(count, NUMBER("in") - NUMBER("out"));
    copy(fifo, NUMBER("out"), to, count, 0);
    return count;
}

unsigned __kfifo_out(void *fifo, void *to, unsigned count)
{
    count = __kfifo_out_peek(fifo, to, count);
    SET(unsigned, fifo, "__kfifo.out", NUMBER("out") + count);
    return count;
}
