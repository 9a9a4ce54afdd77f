/* Memory that a device reads and writes by itself. A coherent block may change at any time. A
 * streaming buffer changes whenever it passes between the device and the driver; its bus address
 * may be its own address, by which it is found again. */
#include "kernel.h"

enum { DMA_TO_DEVICE = 1 };

/* At most one block is at 0, and on few machines. */
static size_t coherent_address(void)
{
    if (memprove_is_proof())
        return (size_t)memprove_input("a bus address", 64, 0);
    if (FAILS("the bus address is 0")) {
        memprove_doubt("the block may never be at bus address 0");
        return 0;
    }
    size_t address = (size_t)memprove_input("a bus address", 64, 0);
    memprove_assume(address != 0);
    return address;
}

static void *coherent_block(size_t size, size_t *address, int kind)
{
    void *block = size ? __memprove_kernel_block(size, 0, kind | MEMPROVE_ARBITRARY) : NULL;
    if (block)
        *address = coherent_address();
    return block;
}

void *dma_alloc_attrs(UNUSED void *device, size_t size, size_t *address)
{
    return coherent_block(size, address, OF_DEVICE);
}

void dma_free_attrs(UNUSED void *device, UNUSED size_t size, void *block)
{
    kfree(block);
}

void *dmam_alloc_attrs(UNUSED void *device, size_t size, size_t *address)
{
    void *block = coherent_block(size, address, OF_DEVICE | MEMPROVE_NEVER_LEAKS);
    return __memprove_manage(block, (void (*)(void *))kfree);
}

void dmam_free_coherent(void *device, UNUSED size_t size, void *block)
{
    devm_remove_action(device, (void (*)(void *))kfree, block);
    kfree(block);
}

/* The device writes to such a buffer only when a URB completes. */
void *usb_alloc_coherent(UNUSED void *device, size_t size, UNUSED gfp_t flags, size_t *address)
{
    return coherent_block(size, address, 0);
}

void usb_free_coherent(void *device, size_t size, void *block) SAME_AS(dma_free_attrs);

/* A pool is the size of its blocks. */
void *dma_pool_create(UNUSED const char *name, UNUSED void *device, size_t size)
{
    size_t *pool = size ? __kmalloc(sizeof *pool, 0) : NULL;
    if (pool)
        *pool = size;
    return pool;
}

void dma_pool_destroy(void *pool)
{
    kfree(pool);
}

void *dmam_pool_create(const char *name, void *device, size_t size)
{
    return __memprove_manage(dma_pool_create(name, device, size), dma_pool_destroy);
}

void dmam_pool_destroy(void *pool)
{
    devm_remove_action(NULL, dma_pool_destroy, pool);
    kfree(pool);
}

void *dma_pool_alloc(const size_t *pool, gfp_t flags, size_t *address)
{
    void *block = coherent_block(*pool, address, OF_DEVICE);
    if (block && flags & GFP_ZERO)
        memprove_fill(block, 0, *pool, 1);
    return block;
}

void dma_pool_free(UNUSED void *pool, void *block)
{
    kfree(block);
}

/* The driver may touch the buffer only after it is synchronised or unmapped, so it is filled here
 * already. An address that drivers split into words costs proofs, and only those that use a buffer
 * again and again need it. */
size_t dma_map_single_attrs(UNUSED void *device, void *buffer, size_t size, int direction)
{
    if (direction == DMA_TO_DEVICE || !IS_OWN(buffer))
        memprove_check_read(buffer, size);
    else
        memprove_fill_arbitrary(buffer, size);
    if (direction != DMA_TO_DEVICE && __memprove_calls("dma_sync_single_for_cpu"))
        return (size_t)buffer;
    return (size_t)memprove_input("a bus address", 64, 0);
}

size_t dma_map_page_attrs(void *device, char *page, size_t offset, size_t size, int direction)
{
    char *memory = lowmem_page_address(page);
    return dma_map_single_attrs(device, IS_OWN(page) ? memory + offset : memory, size, direction);
}

void __memprove_refill(char *buffer, size_t size, int direction)
{
    if (direction != DMA_TO_DEVICE && IS_OWN(buffer) && IS_OF_KIND(buffer, MEMPROVE_IS_LIVE))
        memprove_fill_arbitrary(buffer, size);
}

void dma_sync_single_for_cpu(UNUSED void *device, char *buffer, size_t size, int direction)
{
    __memprove_refill(buffer, size, direction);
}

void dma_unmap_single_attrs(UNUSED void *device, char *buffer, size_t size, int direction)
{
    __memprove_refill(buffer, size, direction);
}

void dma_unmap_page_attrs(void *device, char *buffer, size_t size, int direction)
    SAME_AS(dma_unmap_single_attrs);

int dma_mapping_error(void)
{
    return FAILS("mapping a buffer for DMA fails") ? -ENOMEM : 0;
}

void *vme_alloc_consistent(UNUSED void *resource, size_t size, size_t *address)
{
    return coherent_block(size, address, OF_DEVICE);
}

void vme_free_consistent(void *resource, size_t size, void *block) SAME_AS(dma_free_attrs);
