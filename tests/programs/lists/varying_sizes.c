/* The nodes have different sizes, all large enough for their header. */
#include "../support/common.h"

struct packet {
    struct packet *next;
    char bytes[];
};

int main(void)
{
    struct packet *list = NULL;
    while (input()) {
        struct packet *packet = allocate(sizeof *packet + input_between(UNLESS_BUG(4, 3), 64));
        packet->next = list;
        list = packet;
    }
    while (list) {
        struct packet *packet = list;
        list = packet->next;
        packet->bytes[3] = 0; /* expect(BUG): out-of-bounds */
        free(packet);
    }
}
