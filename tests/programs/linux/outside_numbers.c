/* Sizes and indices that the kernel or the device supplies may be anything, 0 included. */
#include "support/include/kernel.h"

static char seen[4];

static int counts_probe(struct platform_device *device)
{
    unsigned count = (unsigned)device->id % 8;
    char *managed = devm_kmalloc(&device->dev, count, GFP_KERNEL);
    if (!managed)
        return -ENOMEM;
    char *own = __kmalloc(count, GFP_KERNEL);
    if (!own)
        return -ENOMEM;
#ifndef EMPTY_BLOCK
    if (count)
#endif
        own[0] = 1; /* expect(EMPTY_BLOCK): null-deref */
    kfree(own);

    /* verdict(ANY_INDEX): unknown
     * reason(ANY_INDEX): the kernel's data */
#ifndef ANY_INDEX
    if (count < sizeof seen)
#endif
        seen[count] = 1;
    return 0;
}

static struct platform_driver counts_driver = {.probe = counts_probe};

module_platform_driver(counts_driver)

    /* slow(ANY_INDEX): */
