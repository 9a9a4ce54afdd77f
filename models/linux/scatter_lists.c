/* Scatter lists over the module's own buffers. An entry keeps its buffer in the place of its bus
 * address. What a device writes is followed through a mapping for DMA and through a virtio queue.
 * If the list may go anywhere else, such as to a cipher, there is no proof. */
#include "kernel.h"

enum { IS_CHAIN = 1, IS_LAST = 2 };

#define LENGTH(entry) GET(unsigned, entry, "scatterlist.length")
#define MARKS(entry) GET(size_t, entry, "scatterlist.page_link")

static const char unfollowed[] = "the module's memory is in a scatter list whose use has no model";

static bool maps_lists(void)
{
    return __memprove_calls("dma_map_sg_attrs");
}

void sg_init_table(char *list, unsigned count)
{
    size_t size = __memprove_size("scatterlist");
    memprove_fill(list, 0, count * size, 1);
    SET(size_t, list + (count - 1) * size, "scatterlist.page_link", IS_LAST);
}

void sg_set_buf(void *entry, void *buffer, unsigned size)
{
    memprove_check_read(buffer, size);
    SET(unsigned, entry, "scatterlist.length", size);
    SET(unsigned, entry, "scatterlist.offset", (unsigned)memprove_guess(12));
    SET(void *, entry, "scatterlist.dma_address", buffer);
    bool is_followed = IS_OWN(entry) && (maps_lists() || HAS("virtqueue.vdev"));
    if (!is_followed && IS_OWN(buffer) && IS_OF_KIND(buffer, MEMPROVE_IS_WRITABLE))
        __memprove_rule_out_proof(unfollowed);
}

void sg_init_one(void *entry, void *buffer, unsigned size)
{
    sg_init_table(entry, 1);
    sg_set_buf(entry, buffer, size);
}

void sg_set_page(void *entry, char *page, unsigned size, unsigned offset)
{
    char *memory = lowmem_page_address(page);
    sg_set_buf(entry, IS_OWN(page) ? memory + offset : memory, size);
    SET(unsigned, entry, "scatterlist.offset", offset);
}

void *sg_virt(void *entry)
{
    return IS_OWN(entry) ? SCATTERED_BUFFER(entry) : __memprove_kernel_object();
}

void dma_sync_sg_for_cpu(UNUSED void *device, char *list, int count, int direction)
{
    for (int i = 0; IS_OWN(list) && i < count; i++) {
        char *entry = list + i * __memprove_size("scatterlist");
        if (MARKS(entry) & IS_CHAIN) {
            __memprove_rule_out_proof(unfollowed);
            return;
        }
        SET(unsigned, entry, "scatterlist.dma_length", LENGTH(entry));
        __memprove_refill(SCATTERED_BUFFER(entry), LENGTH(entry), direction);
    }
}

void dma_unmap_sg_attrs(void *device, char *list, int count, int direction)
    SAME_AS(dma_sync_sg_for_cpu);

/* An IOMMU may merge entries, so that there are fewer. */
unsigned dma_map_sg_attrs(void *device, char *list, int count, int direction)
{
    if (FAILS("mapping a scatter list for DMA fails"))
        return 0;
    dma_sync_sg_for_cpu(device, list, count, direction);
    unsigned mapped = (unsigned)memprove_guess(31);
    memprove_assume((mapped >= 1) & (mapped <= (unsigned)count));
    return mapped;
}

/* src/env/linux/defaults.c calls this for a list that goes to a function without a model. */
void __memprove_pass_scatter_list(void *list)
{
    if (IS_OWN(list) && IS_OWN(SCATTERED_BUFFER(list)))
        __memprove_rule_out_proof(unfollowed);
}
