/* getaddrinfo yields a list to free, poll fills as many records as it is told, and readv as many
 * bytes as its parts say. */
#include <netdb.h>
#include <poll.h>
#include <sys/uio.h>

int main(void)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM}, *list;
    if (getaddrinfo("host", "80", &hints, &list) != 0)
        return 1;
    int connection = -1;
    for (const struct addrinfo *at = list; at && connection < 0; at = at->ai_next) {
        connection = socket(at->ai_family, at->ai_socktype, at->ai_protocol);
        if (connection >= 0 && connect(connection, at->ai_addr, at->ai_addrlen) != 0)
            connection = -1;
    }
    freeaddrinfo(list);
#ifdef STALE
    return list->ai_family; /* expect(STALE): use-after-free */
#endif
    struct pollfd watched = {connection, POLLIN};
#ifdef MANY
    poll(&watched, 2, 0); /* expect(MANY): out-of-bounds */
#endif
    char head[2], body[6];
    struct iovec parts[] = {{head, sizeof head}, {body, sizeof body}};
#ifdef LONG
    parts[1].iov_len++;
#endif
    return poll(&watched, 1, 0) > 0 && readv(connection, parts, 2); /* expect(LONG): out-of-bounds */
}
