/* The page size comes from the kernel's configuration, and unsafe_memcpy may leave its member.
 * flags: -D__KERNEL__
 */
#include "support/include/generated/autoconf.h"
#include "support/include/subsystems.h"

unsigned long get_zeroed_page(unsigned flags);
void free_pages(unsigned long address, unsigned order);
void *memcpy(void *to, const void *from, unsigned long size);

struct packet {
    char header[4], body[8];
};

module_licence;

int init_module(void)
{
    char *page = (char *)get_zeroed_page(GFP_KERNEL);
    if (!page)
        return -ENOMEM;
    struct packet *packet = (struct packet *)page;
    unsafe_memcpy(packet->header, "head and", 8, "the body follows");
#ifdef PLAIN_COPY
    memcpy(packet->header, "head and", 8); /* expect(PLAIN_COPY): out-of-bounds */
#endif
    page[(1 << CONFIG_PAGE_SHIFT) - 1] = 1;
#ifdef PAST_PAGE
    page[1 << CONFIG_PAGE_SHIFT] = 1; /* expect(PAST_PAGE): out-of-bounds */
#endif
    free_pages((unsigned long)page, 0);
    return 0;
}
