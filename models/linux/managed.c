/* Resources that a device manages, which are released newest first. One device is bound at a time,
 * so one list serves. The kernel keeps a header in front of the data; here it is a block of its
 * own, so that the data has its exact bounds. */
#include "kernel.h"

enum { ENOENT = 2 };

typedef void releaser(void *device, void *data);

struct resource {
    struct resource *older;
    void *data;
    releaser *release;          /* may be NULL */
    void (*action)(void *data); /* if set, the data is not the resource's to free */
};

static struct resource *newest;

static void add_resource(void *data, releaser *release, void (*action)(void *))
{
    struct resource *resource = memprove_allocate(sizeof *resource, 8, MEMPROVE_NEVER_LEAKS);
    *resource = (struct resource){newest, data, release, action};
    newest = resource;
}

static struct resource **find_resource(const void *data, void (*action)(void *))
{
    struct resource **link = &newest;
    while (*link && ((*link)->action != action || (*link)->data != data))
        link = &(*link)->older;
    return link;
}

static bool forget_resource(struct resource **link)
{
    struct resource *resource = *link;
    if (!resource)
        return 0;
    *link = resource->older;
    memprove_free(resource);
    return 1;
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
    if (IS_GIVEN(data) && forget_resource(find_resource(data, NULL)))
        kfree(data);
}

/* Such a resource is the driver's until it is added, and has its release in front of its data. */
void *__devres_alloc_node(releaser *release, size_t size, gfp_t flags)
{
    releaser **header = __kmalloc(sizeof *header + size, flags | GFP_ZERO);
    if (!header)
        return NULL;
    *header = release;
    return header + 1;
}

void devres_add(UNUSED void *device, releaser **data)
{
    add_resource(data, data[-1], NULL);
}

void devres_free(void *data)
{
    if (IS_GIVEN(data))
        kfree((void *)((releaser **)data - 1));
}

typedef int matcher(void *device, void *data, void *wanted);

void *devres_find(void *device, releaser *release, matcher *matches, void *wanted)
{
    for (struct resource *resource = newest; resource; resource = resource->older)
        if (resource->release == release && (!matches || matches(device, resource->data, wanted)))
            return resource->data;
    return NULL;
}

void *devres_remove(void *device, releaser *release, matcher *matches, void *wanted)
{
    void *data = devres_find(device, release, matches, wanted);
    if (data)
        forget_resource(find_resource(data, NULL));
    return data;
}

int devres_destroy(void *device, releaser *release, matcher *matches, void *wanted)
{
    void *data = devres_remove(device, release, matches, wanted);
    devres_free(data);
    return data ? 0 : -ENOENT;
}

int devres_release(void *device, releaser *release, matcher *matches, void *wanted)
{
    void *data = devres_remove(device, release, matches, wanted);
    if (data)
        release(device, data);
    devres_free(data);
    return data ? 0 : -ENOENT;
}

void *__devm_alloc_percpu(void *device, size_t size)
{
    return devm_kmalloc(device, size, GFP_ZERO);
}

void *devm_get_free_pages(void *device, gfp_t flags, unsigned order)
{
    return devm_kmalloc(device, PAGE_SIZE << order, flags);
}

void devm_free_pages(void *device, const void *data) SAME_AS(devm_kfree);

/* A DRM device lasts at least as long as its parent is bound. */
void *drmm_kmalloc(void *device, size_t size, gfp_t flags) SAME_AS(devm_kmalloc);
void drmm_kfree(void *device, const void *data) SAME_AS(devm_kfree);

void *devm_kmalloc_array(void *device, size_t count, size_t size, gfp_t flags)
{
    return devm_kmalloc(device, __memprove_array_size(count, size), flags);
}

void *devm_bitmap_alloc(void *device, unsigned bits, gfp_t flags)
{
    return devm_kmalloc(device, ALIGN((size_t)bits, 64) / 8, flags);
}

void *devm_bitmap_zalloc(void *device, unsigned bits, gfp_t flags)
{
    return devm_bitmap_alloc(device, bits, flags | GFP_ZERO);
}

void *devm_kmemdup(void *device, const void *from, size_t size, gfp_t flags)
{
    void *copy = devm_kmalloc(device, size, flags);
    if (copy)
        memprove_copy(copy, from, size);
    return copy;
}

/* The block keeps its place among the resources, and stays where it is unless it grows. */
void *devm_krealloc(void *device, void *data, size_t size, gfp_t flags)
{
    if (!size)
        devm_kfree(device, data);
    if (!size || !IS_GIVEN(data))
        return devm_kmalloc(device, size, flags);
    size_t old_size = memprove_block_size(data);
    if (size <= old_size)
        return data;
    struct resource *resource = *find_resource(data, NULL);
    void *moved = resource ? __memprove_kernel_block(size, flags, MEMPROVE_NEVER_LEAKS) : NULL;
    if (!moved)
        return NULL;
    memprove_copy(moved, data, old_size);
    resource->data = moved;
    kfree(data);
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
    forget_resource(find_resource(data, run));
}

int devm_remove_action_nowarn(UNUSED void *device, void (*run)(void *), void *data)
{
    return forget_resource(find_resource(data, run)) ? 0 : -ENOENT;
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
    if (resource->release) {
        resource->release(device, resource->data);
        devres_free(resource->data);
    } else if (resource->action) {
        resource->action(resource->data);
    } else {
        memprove_free(resource->data);
    }
    memprove_free(resource);
    return 1;
}

static bool release_four(void *device)
{
    return release_newest(device) && release_newest(device) && release_newest(device) &&
           release_newest(device);
}

/* A proof abstracts at each loop head, so the usual few resources pass none. */
bool __memprove_manages_any(void)
{
    return newest != NULL;
}

void __memprove_abandon_managed(void)
{
    memprove_escape(newest);
    newest = NULL;
}

void __memprove_release_managed(void *device)
{
    if (release_four(device) && release_four(device) && release_four(device)) {
        while (release_newest(device))
            continue;
    }
}
