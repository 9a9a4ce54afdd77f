/* Resources that a device manages, which are released newest first. One device is bound at a time,
 * so one list serves. The kernel keeps a header in front of the data; here it is a block of its
 * own, so that the data has its exact bounds. */
#include "kernel.h"

struct resource {
    struct resource *older;
    void *data;
    void (*release)(void *device, void *data); /* may be NULL */
    void (*action)(void *data);                /* if set, the data is not the resource's to free */
};

static struct resource *newest;

static void add_resource(void *data, void (*release)(void *, void *), void (*action)(void *))
{
    struct resource *resource = memprove_allocate(sizeof *resource, 8, MEMPROVE_NEVER_LEAKS);
    *resource = (struct resource){newest, data, release, action};
    newest = resource;
}

static bool forget_resource(const void *data, void (*action)(void *))
{
    for (struct resource **link = &newest; *link; link = &(*link)->older) {
        struct resource *resource = *link;
        if (resource->action == action && resource->data == data) {
            *link = resource->older;
            memprove_free(resource);
            return 1;
        }
    }
    return 0;
}

void *devm_kmalloc(UNUSED void *device, size_t size, gfp_t flags)
{
    void *data = __memprove_kernel_block(size, flags, MEMPROVE_NEVER_LEAKS);
    if (IS_GIVEN(data))
        add_resource(data, NULL, NULL);
    return data;
}

void devm_kfree(UNUSED void *device, const void *data)
{
    if (IS_GIVEN(data) && forget_resource(data, NULL))
        kfree(data);
}

/* A driver goes on either to add this resource or to free it, so it is added at once. */
void *__devres_alloc_node(void (*release)(void *, void *), size_t size, gfp_t flags)
{
    void *data = __kmalloc(size + !size, flags | GFP_ZERO);
    if (data)
        add_resource(data, release, NULL);
    return data;
}

void devres_add(UNUSED void *device, void *data)
{
    memprove_check_read(data, 1);
}

void devres_free(void *data)
{
    devm_kfree(NULL, data);
}

void *devm_kmalloc_array(void *device, size_t count, size_t size, gfp_t flags)
{
    return devm_kmalloc(device, __memprove_array_size(count, size), flags);
}

void *devm_bitmap_zalloc(void *device, unsigned bits, gfp_t flags)
{
    return devm_kmalloc(device, ALIGN((size_t)bits, 64) / 8, flags | GFP_ZERO);
}

void *devm_kmemdup(void *device, const void *from, size_t size, gfp_t flags)
{
    void *copy = devm_kmalloc(device, size, flags);
    if (copy)
        memprove_copy(copy, from, size);
    return copy;
}

void dmam_free_coherent(void *device, UNUSED size_t size, void *data)
{
    devm_kfree(device, data);
}

void *devm_krealloc(void *device, void *data, size_t size, gfp_t flags)
{
    size_t old_size = IS_GIVEN(data) ? memprove_block_size(data) : 0;
    void *moved = devm_kmalloc(device, size, flags);
    if (!moved)
        return NULL;
    memprove_copy(moved, data, old_size < size ? old_size : size);
    devm_kfree(device, data);
    return moved;
}

int devm_add_action(UNUSED void *device, void (*run)(void *), void *data)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    add_resource(data, NULL, run);
    return 0;
}

int __devm_add_action(void *device, void (*run)(void *), void *data) SAME_AS(devm_add_action);

void devm_remove_action(UNUSED void *device, void (*run)(void *), void *data)
{
    forget_resource(data, run);
}

void devm_release_action(void *device, void (*run)(void *), void *data)
{
    devm_remove_action(device, run, data);
    run(data);
}

void *__memprove_manage(void *object, void (*release)(void *))
{
    if (!object || devm_add_action(NULL, release, object) == 0)
        return object;
    release(object);
    return NULL;
}

static bool release_newest(void *device)
{
    struct resource *resource = newest;
    if (!resource)
        return 0;
    newest = resource->older;
    if (resource->release)
        resource->release(device, resource->data);
    if (resource->action)
        resource->action(resource->data);
    else
        kfree(resource->data);
    memprove_free(resource);
    return 1;
}

static bool release_four(void *device)
{
    return release_newest(device) && release_newest(device) && release_newest(device) &&
           release_newest(device);
}

/* A proof abstracts at each loop head, so the usual few resources pass none. */
void __memprove_release_managed(void *device)
{
    if (release_four(device) && release_four(device) && release_four(device)) {
        while (release_newest(device))
            continue;
    }
}
