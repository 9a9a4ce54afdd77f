/* What arrives from a device holds any values, and goes into buffers of their exact sizes. */
#include "support/include/services.h"

struct sk_buff {
    struct sk_buff *next, *prev;
    unsigned char *data, *head;
    unsigned end, tail, len;
    int users;
};

struct spi_transfer {
    unsigned len;
    struct list_head transfer_list;
    void *rx_buf;
    const void *tx_buf;
};

struct spi_message {
    int status;
    struct list_head transfers;
};

struct regmap_config {
    int reg_bits, val_bits;
};

struct regmap;

struct sk_buff *__netdev_alloc_skb(void *device, unsigned size, unsigned flags);
void *skb_put(struct sk_buff *buffer, unsigned size);
void *skb_push(struct sk_buff *buffer, unsigned size);
int pskb_expand_head(struct sk_buff *buffer, int headroom, int tailroom, unsigned flags);
int nci_recv_frame(void *device, struct sk_buff *buffer);
int spi_sync(void *device, struct spi_message *message);
size_t dma_map_single_attrs(struct device *device, void *buffer, size_t size, int direction);
void dma_sync_single_for_cpu(struct device *device, size_t address, size_t size, int direction);
void *dma_alloc_attrs(struct device *device, size_t size, size_t *address, unsigned flags);
void dma_free_attrs(struct device *device, size_t size, void *block);
unsigned ioread32(const void *address);
void *ioremap(size_t address, size_t size);
void iounmap(void *address);
int of_property_read_variable_u32_array(void *node, const char *name, unsigned *to, size_t least, size_t most);
int of_get_child_count(void *node);
int of_get_available_child_count(void *node);
void *of_get_next_child(void *node, void *previous);
struct regmap *regmap_of(const struct regmap_config *config);
int regmap_read(struct regmap *map, unsigned address, unsigned *value);
int regmap_bulk_read(struct regmap *map, unsigned address, void *to, size_t count);

enum { FROM_DEVICE = 2 };

static char table[256 - FAULTY];

static void overruns_packet(void)
{
    struct sk_buff *buffer = __netdev_alloc_skb(NULL, 16, GFP_KERNEL);
    if (!buffer)
        return;
    if (buffer->data[0])
        buffer->data[15 + 400 * FAULTY] = 0; /* expect(BUG): out-of-bounds */
    else if (buffer->data[1])
        skb_put(buffer, 16 + FAULTY); /* expect(BUG): out-of-bounds */
    else
        skb_push(buffer, 64 + FAULTY); /* expect(BUG): out-of-bounds */
    if (pskb_expand_head(buffer, 100, 0, GFP_KERNEL) == 0)
        skb_push(buffer, 100);
    nci_recv_frame(NULL, buffer);
}

static void receives_over_spi(void)
{
    unsigned char answer[2] = {0};
    struct spi_transfer transfer = {.len = sizeof answer, .rx_buf = answer};
    struct spi_message message = {.transfers = {&transfer.transfer_list, &transfer.transfer_list}};
    transfer.transfer_list = (struct list_head){&message.transfers, &message.transfers};
    spi_sync(NULL, &message);
    table[answer[1]] = 1; /* expect(BUG): out-of-bounds */
    transfer.len += FAULTY;
    spi_sync(NULL, &message); /* expect(BUG): out-of-bounds */
}

static void streams(void)
{
    unsigned char *buffer = zeroed(4);
    if (!buffer)
        return;
    size_t address = dma_map_single_attrs(some_device, buffer, 4, FROM_DEVICE);
    buffer[0] = 0;
    dma_sync_single_for_cpu(some_device, address, 4, FROM_DEVICE);
    table[buffer[0]] = 1; /* expect(BUG): out-of-bounds */
    kfree(buffer);
}

static void shares_memory(void)
{
    size_t address;
    unsigned char *shared = dma_alloc_attrs(some_device, 4, &address, GFP_KERNEL);
    if (!shared)
        return;
    shared[0] = 0;
    table[shared[0]] = 1; /* expect(BUG): out-of-bounds */
    dma_free_attrs(some_device, 4, shared);
}

static void reads_register(void)
{
    void *registers = ioremap(0x1000, 4);
    if (registers || FAULTY)
        ioread32(registers); /* expect(BUG): null-deref */
    iounmap(registers);
}

static void keeps_default(void)
{
    unsigned index = 255;
    if (of_property_read_variable_u32_array(NULL, "index", &index, 1, 0) < 0)
        table[index] = 1; /* expect(BUG): out-of-bounds */
}

static void walks_children(void)
{
    int count = FAULTY ? of_get_available_child_count(NULL) : of_get_child_count(NULL), i = 0;
    char *seen = count ? zeroed((size_t)count) : NULL;
    for (void *child = NULL; seen && (child = of_get_next_child(NULL, child));)
        seen[i++] = 1; /* expect(BUG): out-of-bounds */
    kfree(seen);
}

static void reads_wide_registers(void)
{
    static const struct regmap_config config = {.reg_bits = 8, .val_bits = 16};
    struct regmap *map = regmap_of(&config);
    unsigned short values[2];
    unsigned value;
    regmap_read(map, 0, &value);
    table[value >> 8] = 1;                        /* expect(BUG): out-of-bounds */
    regmap_bulk_read(map, 0, values, 2 + FAULTY); /* expect(BUG): out-of-bounds */
}

MODULE_OF_CASES(CASE(overruns_packet), CASE(receives_over_spi), CASE(streams), CASE(shares_memory),
                CASE(reads_register), CASE(keeps_default), CASE(walks_children), CASE(reads_wide_registers))
