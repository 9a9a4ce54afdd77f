/* Devices are probed while init registers their driver, and removed while exit unregisters it. */
#include "support/include/subsystems.h"

int __platform_driver_probe(struct platform_driver *, int (*probe)(struct platform_device *), void *module);
_Bool machine_has_feature(const char *name);

static char *scratch, *state, *extra;
module_licence;

static int enrolled_probe(struct platform_device *device)
{
    scratch[0] = 1; /* expect(LATE_ALLOCATION): null-deref */
    state = devm_kmalloc(&device->dev, 1, GFP_KERNEL);
    return state ? 0 : -ENOMEM;
}

static int enrolled_remove(struct platform_device *device)
{
    scratch[0] = 0; /* expect(EARLY_FREE): use-after-free */
    return 0;
}

#ifdef PROBED_ONCE
/* verdict(PROBED_ONCE): safe */
static struct platform_driver driver = {.remove = enrolled_remove};
#define REGISTER() __platform_driver_probe(&driver, enrolled_probe, NULL)
#else
static struct platform_driver driver = {.probe = enrolled_probe, .remove = enrolled_remove};
#define REGISTER() __platform_driver_register(&driver, NULL)
#endif

int init_module(void)
{
#ifdef LATE_ALLOCATION
    if (REGISTER())
        return -ENOMEM;
#endif
    scratch = __kmalloc(1, GFP_KERNEL);
    if (!scratch)
        return -ENOMEM;
#ifdef ASKS_TWICE
    /* verdict(ASKS_TWICE): unknown */
    if (machine_has_feature("extra"))
        extra = scratch;
    if (machine_has_feature("extra"))
        *extra = 0;
    kfree(scratch);
    return -ENOMEM;
#elif !defined LATE_ALLOCATION
    if (REGISTER()) {
        kfree(scratch);
        return -ENOMEM;
    }
#endif
    return 0;
}

void cleanup_module(void)
{
#ifdef PROBED_ONCE
    *state = 0;
#endif
#ifdef EARLY_FREE
    kfree(scratch);
    platform_driver_unregister(&driver);
#else
    platform_driver_unregister(&driver);
    kfree(scratch);
#endif
}
