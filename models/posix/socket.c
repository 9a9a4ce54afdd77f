/* Sockets, as sources of arbitrary bytes. The socket's family is not tracked, so the size and the
 * bytes of an address that the kernel reports are a guess and stand-ins. */
#include "posix.h"

enum { LARGEST_ADDRESS = 128, REPORTS_FULL_SIZE = 0x20 };

static int new_socket(int family, int type, int protocol)
{
    memprove_check_initialised(family | type | protocol);
    return FAILS("socket") ? -1 : __memprove_new_descriptor(FROM_WORLD);
}

ALSO_NAMED(new_socket, socket);

#define TAKES_ADDRESS(name)                                                                        \
    int name(int descriptor, const void *address, unsigned size)                                   \
    {                                                                                              \
        memprove_check_initialised(descriptor);                                                    \
        memprove_check_read(address, size);                                                        \
        return OUTCOME(#name);                                                                     \
    }

TAKES_ADDRESS(bind)
TAKES_ADDRESS(connect)
ON_NUMBERS(listen, (int descriptor, int backlog), descriptor | backlog)
ON_NUMBERS(shutdown, (int descriptor, int how), descriptor | how)

int setsockopt(int descriptor, int level, int option, const void *value, unsigned size)
{
    memprove_check_initialised(descriptor | level | option);
    memprove_check_read(value, size);
    return OUTCOME("setsockopt");
}

int getsockopt(int descriptor, int level, int option, void *value, unsigned *size)
{
    memprove_check_initialised(descriptor | level | option);
    memprove_check_write(value, *size);
    if (FAILS("getsockopt"))
        return -1;
    if (*size == sizeof(int))
        *(int *)value = (int)memprove_guess(32);
    else
        memprove_fill_approximate(value, *size, NARROW, 0);
    *size = (unsigned)GUESSED_IN(0, *size);
    return 0;
}

/* The kernel cuts the address to the room there is, and reports its full size. Room that is not
 * there is an error even if this address is short, as it is for a sanitizer. */
static void give_address(void *address, unsigned *size)
{
    if (!address)
        return;
    memprove_fill_approximate(address, SMALLER(*size, LARGEST_ADDRESS), NARROW, 0);
    if (*size >= sizeof(short))
        *(unsigned short *)address = (unsigned short)memprove_guess(16);
    *size = (unsigned)GUESSED_IN(0, LARGEST_ADDRESS);
}

static int tell_address(int descriptor, void *address, unsigned *size)
{
    memprove_check_initialised(descriptor);
    if (FAILS("the call on the socket"))
        return -1;
    give_address(address, size);
    return 0;
}

int accept(int descriptor, void *address, unsigned *size)
{
    return tell_address(descriptor, address, size) ? -1 : __memprove_new_descriptor(FROM_WORLD);
}

ALSO_NAMED(accept, accept4);
ALSO_NAMED(tell_address, getsockname);
ALSO_NAMED(tell_address, getpeername);

static ssize_t receive(int descriptor, void *to, size_t size, int flags, void *address,
                       unsigned *address_size)
{
    ssize_t count = __memprove_read(descriptor, to, size);
    if (count >= 0)
        give_address(address, address_size);
    if ((flags & REPORTS_FULL_SIZE) && (size_t)count == size)
        return (ssize_t)INPUT_BETWEEN("size of the datagram", size, __INT_MAX__);
    return count;
}

ALSO_NAMED(receive, recvfrom);

ssize_t recv(int descriptor, void *to, size_t size, int flags)
{
    return receive(descriptor, to, size, flags, NULL, NULL);
}

ssize_t __recvfrom_chk(int descriptor, void *to, size_t size, size_t room NOT_USED, int flags,
                       void *address, unsigned *address_size)
{
    return receive(descriptor, to, size, flags, address, address_size);
}

ssize_t send(int descriptor, const void *from, size_t size, int flags)
{
    memprove_check_initialised(flags);
    return __memprove_write(descriptor, from, size);
}

ssize_t sendto(int descriptor, const void *from, size_t size, int flags, const void *address,
               unsigned address_size)
{
    memprove_check_initialised(flags);
    if (address)
        memprove_check_read(address, address_size);
    return __memprove_write(descriptor, from, size);
}

typedef struct message {
    void *address;
    unsigned address_size;
    io_part *parts;
    size_t part_count;
    char *control;
    size_t control_size;
    int flags;
} message;

ssize_t sendmsg(int descriptor, const message *sent, int flags)
{
    memprove_check_initialised(flags);
    if (sent->address)
        memprove_check_read(sent->address, sent->address_size);
    memprove_check_read(sent->control, sent->control_size);
    return __memprove_write_parts(descriptor, sent->parts, (int)sent->part_count);
}

ssize_t recvmsg(int descriptor, message *received, int flags)
{
    ssize_t count = __memprove_read_parts(descriptor, received->parts, (int)received->part_count);
    if (count < 0)
        return -1;
    give_address(received->address, &received->address_size);
    size_t room = received->control ? received->control_size : 0;
    memprove_fill_approximate(received->control, room, NARROW, 0);
    received->control_size = GUESSED_IN(0, room);
    received->flags = (int)memprove_guess(31);
    return flags & REPORTS_FULL_SIZE ? (ssize_t)GUESSED_IN((size_t)count, __INT_MAX__) : count;
}

/* CMSG_NXTHDR. A control message starts with its size, and two ints. */
void *__cmsg_nxthdr(const message *whole, size_t *header)
{
    enum { HEADER_SIZE = sizeof(size_t) + 2 * sizeof(int) };
    size_t left = whole->control + whole->control_size - (char *)header;
    size_t padding = -*header & (sizeof(size_t) - 1);
    if (*header < HEADER_SIZE || left < HEADER_SIZE + padding ||
        left - HEADER_SIZE - padding < *header)
        return NULL;
    return (char *)header + *header + padding;
}
