/* Sockets, as sources of arbitrary bytes, and the byte order of the network. */
#include "libc/libc.h"

ssize_t read(int descriptor, void *to, size_t size);
ssize_t write(int descriptor, const void *from, size_t size);
int dup(int descriptor);

enum { LARGEST_ADDRESS = 128, MSG_TRUNC = 0x20, AF_INET = 2 };

int socket(int domain, int type, int protocol)
{
    return dup(domain | type | protocol);
}

#define TAKES_ADDRESS(name)                                                                        \
    int name(int descriptor, const void *address, unsigned size)                                   \
    {                                                                                              \
        memprove_check_initialised(descriptor);                                                    \
        memprove_check_read(address, size);                                                        \
        return STATUS(#name);                                                                      \
    }

TAKES_ADDRESS(bind)
TAKES_ADDRESS(connect)

int listen(int descriptor, int backlog)
{
    memprove_check_initialised(descriptor | backlog);
    return STATUS("listen");
}

int shutdown(int descriptor, int how)
{
    memprove_check_initialised(descriptor | how);
    return STATUS("shutdown");
}

int setsockopt(int descriptor, int level, int option, const void *value, unsigned size)
{
    memprove_check_initialised(descriptor | level | option);
    memprove_check_read(value, size);
    return STATUS("setsockopt");
}

/* The kernel cuts the address to the room there is, and reports its full size. */
static void give_address(void *address, unsigned *size)
{
    if (!address)
        return;
    size_t full_size = INPUT_BETWEEN("size of the address", 0, LARGEST_ADDRESS);
    memprove_fill_arbitrary(address, SMALLER(full_size, *size));
    *size = (unsigned)full_size;
}

int accept(int descriptor, void *address, unsigned *size)
{
    int connection = dup(descriptor);
    if (address && connection >= 0)
        give_address(address, size);
    return connection;
}

int getsockname(int descriptor, void *address, unsigned *size)
{
    return accept(descriptor, address, size) < 0 ? -1 : 0;
}

int getpeername(int descriptor, void *address, unsigned *size)
{
    return getsockname(descriptor, address, size);
}

ssize_t recv(int descriptor, void *to, size_t size, int flags)
{
    ssize_t count = read(descriptor, to, size);
    if ((flags & MSG_TRUNC) && (size_t)count == size)
        return (ssize_t)INPUT_BETWEEN("size of the datagram", size, LARGEST_OBJECT);
    return count;
}

ssize_t recvfrom(int descriptor, void *to, size_t size, int flags, void *address,
                 unsigned *address_size)
{
    ssize_t count = recv(descriptor, to, size, flags);
    if (address && count >= 0)
        give_address(address, address_size);
    return count;
}

ssize_t send(int descriptor, const void *from, size_t size, int flags)
{
    return write(descriptor | flags, from, size);
}

ssize_t sendto(int descriptor, const void *from, size_t size, int flags, const void *address,
               unsigned address_size)
{
    if (address)
        memprove_check_read(address, address_size);
    return send(descriptor, from, size, flags);
}

unsigned short htons(unsigned short value)
{
    return (unsigned short)(value << 8 | value >> 8);
}

unsigned short ntohs(unsigned short value)
{
    return htons(value);
}

unsigned htonl(unsigned value)
{
    return (unsigned)htons((unsigned short)value) << 16 | htons((unsigned short)(value >> 16));
}

unsigned ntohl(unsigned value)
{
    return htonl(value);
}

unsigned inet_addr(const char *text)
{
    CHECK_STRING(text);
    return (unsigned)memprove_approximate(32);
}

char *inet_ntoa(unsigned address)
{
    memprove_check_initialised(address);
    return __memprove_library_string(__memprove_approximate_between(7, 15));
}

int inet_pton(int family, const char *text, unsigned *address)
{
    CHECK_STRING(text);
    if (memprove_approximate(1))
        return -(int)memprove_approximate(1);
    memprove_fill_arbitrary(address, family == AF_INET ? 4 : 16);
    return 1;
}
