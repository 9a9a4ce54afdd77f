/* A driver that prints and copies strings: formats are followed, and its own strings are read. */
#include "support/include/kernel.h"

int sprintf(char *to, const char *format, ...);
int snprintf(char *to, unsigned long size, const char *format, ...);
char *kasprintf(unsigned flags, const char *format, ...);
unsigned long strlen(const char *string);

static int labels_probe(struct platform_device *device)
{
    char name[8], tag[4];
    char *owner = kasprintf(GFP_KERNEL, "board%d", 7);
    if (!owner)
        return -ENOMEM;
#ifdef PAST_THE_END
    owner[sizeof "board7"] = 0; /* expect(PAST_THE_END): out-of-bounds */
#endif
#ifdef FREED_ARGUMENT
    kfree(owner);
    return snprintf(name, sizeof name, "%s", owner); /* expect(FREED_ARGUMENT): use-after-free */
#endif
    snprintf(name, sizeof name, "%s-%d", owner, device->id);
    kfree(owner);

    sprintf(name, "port%u", (unsigned)device->id % 100);
#ifdef LONG_TEXT
    sprintf(name, "channel%u", (unsigned)device->id % 10); /* expect(LONG_TEXT): out-of-bounds */
#endif
#ifdef ANY_NUMBER
    /* verdict(ANY_NUMBER): unknown
     * options(ANY_NUMBER): --timeout 3 */
    sprintf(name, "port%d", device->id);
#endif

    tag[0] = (char)device->id;
    tag[1] = tag[2] = tag[3] = 'x';
#ifndef UNTERMINATED
    tag[3] = 0;
#endif
    return strlen(tag) ? 0 : -ENOMEM; /* expect(UNTERMINATED): out-of-bounds */
}

static struct platform_driver labels_driver = {.probe = labels_probe};

module_platform_driver(labels_driver)

    /* slow(LONG_TEXT): */
    /* slow(UNTERMINATED): */
