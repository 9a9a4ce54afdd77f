/* On a big-endian target the first byte is the highest, in all the ways that it can be seen.
 * flags: -ffreestanding --target=armeb-none-eabi
 * flags(WIDE): --target=aarch64_be-none-elf
 */
#include "support/bare.h"

typedef uint8_t four_bytes __attribute__((vector_size(4)));

struct node {
    struct node *next;
    uint16_t length;
};

static union {
    uint32_t word;
    uint16_t halves[2];
    uint8_t bytes[4];
    struct {
        unsigned version : 4, rest : 28;
    };
} header = {0x41020304};

#ifdef WIDE
static union {
    unsigned __int128 whole;
    uint8_t bytes[16];
} wide = {(unsigned __int128)5 << 120 | 6};
#endif

int main(void)
{
    check(header.bytes[0] == 0x41 && header.halves[1] == 0x0304 && header.version == 4);
    header.bytes[3] = 9;
    check(header.word == 0x41020309 && ((four_bytes)header.word)[1] == 2);
#ifdef WIDE
    check(wide.bytes[0] == 5 && wide.bytes[15] == 6 && (uint8_t)wide.whole == 6);
#endif
    char slots[4];
    struct node *list = NULL;
    for (struct node *node; input() && (node = malloc(sizeof *node)); list = node)
        *node = (struct node){list, input() & 3};
    while (list) {
        struct node *node = list;
        uint8_t bytes[] = {0, 3};
#ifdef BUG
        bytes[0] = 3, bytes[1] = 0;
#endif
        slots[node->length] = 0;
        memcpy(&node->length, bytes, 2);
        slots[node->length] = 0; /* expect(BUG): out-of-bounds */
        list = node->next;
        free(node);
    }
}
