/* Resources that a device manages. As in the kernel, each is one block with a header, so kfree on
 * managed memory is an invalid free, and they are released newest first. One device is bound at a
 * time, so one list serves. */
#include "kernel.h"

struct resource {
    struct resource *older;
    void (*release)(void *device, void *data); /* may be NULL */
    char data[];
};

struct action {
    void (*run)(void *);
    void *data;
};

static struct resource *newest;

static struct resource *header_of(const void *data)
{
    return (struct resource *)data - 1;
}

void *__devres_alloc_node(void (*release)(void *, void *), size_t size, gfp_t flags)
{
    if (size > (size_t)-1 / 2)
        return NULL;
    struct resource *resource = __kmalloc(sizeof *resource + size, flags | GFP_ZERO);
    if (!resource)
        return NULL;
    resource->release = release;
    return resource->data;
}

void devres_add(UNUSED void *device, void *data)
{
    header_of(data)->older = newest;
    newest = header_of(data);
}

void devres_free(void *data)
{
    if (IS_GIVEN(data))
        kfree(header_of(data));
}

static void *add_resource(size_t size, gfp_t flags, void (*release)(void *, void *))
{
    void *data = __devres_alloc_node(release, size, flags);
    if (data)
        devres_add(NULL, data);
    return data;
}

void *devm_kmalloc(UNUSED void *device, size_t size, gfp_t flags)
{
    if (!size)
return (void *)ZERO_SIZE_PTR;
void *data = add_resource(size, flags, NULL);
    if (data && !(flags & GFP_ZERO))
        memprove_fill_arbitrary(data, size);
    return data;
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

void devm_kfree(UNUSED void *device, const void *data)
{
    for (struct resource **link = &newest; IS_GIVEN(data) && *link; link = &(*link)->older) {
        struct resource *resource = *link;
        if (resource->data == data) {
            *link = resource->older;
            kfree(resource);
            return;
        }
    }
}

void dmam_free_coherent(void *device, UNUSED size_t size, void *data)
{
    devm_kfree(device, data);
}

void *devm_krealloc(void *device, void *data, size_t size, gfp_t flags)
{
    size_t old_size = IS_GIVEN(data) ? memprove_block_size(header_of(data)) - sizeof *newest : 0;
    void *moved = devm_kmalloc(device, size, flags);
    if (!moved)
        return NULL;
    memprove_copy(moved, data, old_size < size ? old_size : size);
    devm_kfree(device, data);
    return moved;
}

static void run_action(UNUSED void *device, void *data)
{
    const struct action *action = data;
    memprove_note_step("the device releases a managed resource");
    action->run(action->data);
}

int devm_add_action(UNUSED void *device, void (*run)(void *), void *data)
{
    struct action *action = add_resource(sizeof *action, 0, run_action);
    if (!action)
        return -ENOMEM;
    *action = (struct action){run, data};
    return 0;
}

int __devm_add_action(void *device, void (*run)(void *), void *data)
{
    return devm_add_action(device, run, data);
}

void devm_remove_action(void *device, void (*run)(void *), void *data)
{
    for (struct resource *resource = newest; resource; resource = resource->older) {
        const struct action *action = (const void *)resource->data;
        if (resource->release == run_action && action->run == run && action->data == data) {
            devm_kfree(device, action);
            return;
        }
    }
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

void __memprove_release_managed(void *device)
{
    while (newest) {
        struct resource *resource = newest;
        newest = resource->older;
        if (resource->release)
            resource->release(device, resource->data);
        kfree(resource);
    }
}
