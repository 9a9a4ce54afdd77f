/* An object that a subsystem allocates for a driver, with the driver's private area at its end.
 * That area is zeroed; the kernel's own members hold any values. */
#ifndef MODELS_LINUX_COUNTED_OBJECT_H
#define MODELS_LINUX_COUNTED_OBJECT_H

#include "kernel.h"

enum { AREA_ALIGNMENT = 64 };

#define AREA_OFFSET(record) ALIGN(__memprove_size(record) + 1, AREA_ALIGNMENT)
#define AREA(object, record) ((char *)(object) + AREA_OFFSET(record))

/* Defines new_NAME(size of the private area) and put_NAME, for a struct with an embedded device. */
#define COUNTED_OBJECT(name, member)                                                               \
    static void release_##name(void *device)                                                       \
    {                                                                                              \
        kfree(CONTAINER(device, #name "." member));                                                \
    }                                                                                              \
    static void *new_##name(size_t size)                                                           \
    {                                                                                              \
        void *object = __kmalloc(AREA_OFFSET(#name) + size, GFP_ZERO);                             \
        if (!object)                                                                               \
            return NULL;                                                                           \
        __memprove_populate(#name, object);                                                        \
        if (HAS(#name "." member))                                                                 \
            __memprove_begin_device(AT(object, #name "." member), release_##name);                 \
        return object;                                                                             \
    }                                                                                              \
    static void put_##name(void *object)                                                           \
    {                                                                                              \
        if (!HAS(#name "." member))                                                                \
            kfree(object);                                                                         \
        else if (IS_GIVEN(object))                                                                 \
            put_device(AT(object, #name "." member));                                              \
    }

#endif
