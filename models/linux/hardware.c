/* Registers, buses and the one processor. What a device answers is an input.
 */
#include "kernel.h"

enum { PAGE_SIZE = 4096, UNKNOWN_MAPPING_SIZE = 1 << 28 };

/* A mapping is a block, so that it leaks and cannot be used once it is unmapped. A size that comes
 * from the device's resources is taken to be enough. Managed mappings are on-demand memory. */
static void *map(size_t size)
{
    if (CHOOSE("ioremap fails"))
        return NULL;
    size = IS_CONSTANT(size) && size ? ALIGN(size, PAGE_SIZE) : UNKNOWN_MAPPING_SIZE;
    return memprove_allocate(size, PAGE_SIZE, MEMPROVE_ARBITRARY);
}

void *ioremap(UNUSED size_t address, size_t size)
{
    return map(size);
}

void *ioremap_wc(size_t address, size_t size) SAME_AS(ioremap);
void *ioremap_cache(size_t address, size_t size) SAME_AS(ioremap);

void *pci_iomap(void)
{
    return map(0);
}

void *pci_ioremap_bar(void) SAME_AS(pci_iomap);
void *of_iomap(void) SAME_AS(pci_iomap);

/* The kernel finds the mapping from any address in its first page. */
void iounmap(char *address)
{
    if (IS_OWN(address))
        memprove_free(address - (size_t)address % PAGE_SIZE);
}

void pci_iounmap(UNUSED void *device, void *address)
{
    iounmap(address);
}

#define REGISTER(suffix, type)                                                                     \
    type read##suffix(const void *address)                                                         \
    {                                                                                              \
        memprove_check_read(address, sizeof(type));                                                \
        return (type)memprove_input("a register", 8 * sizeof(type), 0);                            \
    }                                                                                              \
    void write##suffix(UNUSED type value, void *address)                                           \
    {                                                                                              \
        memprove_check_write(address, sizeof(type));                                               \
    }                                                                                              \
    type __read##suffix(const void *address) SAME_AS(read##suffix);                                \
    void __write##suffix(type value, void *address) SAME_AS(write##suffix);

REGISTER(b, unsigned char)
REGISTER(w, unsigned short)
REGISTER(l, unsigned)
REGISTER(q, unsigned long)

unsigned ioread8(void)
{
    return (unsigned)memprove_input("a register", 8, 0);
}

unsigned ioread16(void)
{
    return (unsigned)memprove_input("a register", 16, 0);
}

unsigned ioread16be(void) SAME_AS(ioread16);

void memcpy_fromio(void *to, UNUSED const void *from, size_t size)
{
    memprove_fill_arbitrary(to, size);
}

void memcpy_toio(UNUSED void *to, const void *from, size_t size)
{
    memprove_check_read(from, size);
}

#define REPEATED(port_suffix, bits)                                                                \
    void ins##port_suffix(UNUSED long port, void *to, size_t count)                                \
    {                                                                                              \
        memprove_fill_arbitrary(to, count *(bits / 8));                                            \
    }                                                                                              \
    void outs##port_suffix(UNUSED long port, const void *from, size_t count)                       \
    {                                                                                              \
        memprove_check_read(from, count *(bits / 8));                                              \
    }                                                                                              \
    void ioread##bits##_rep(long port, void *to, size_t count) SAME_AS(ins##port_suffix);          \
    void iowrite##bits##_rep(long port, const void *from, size_t count) SAME_AS(outs##port_suffix);

REPEATED(b, 8)
REPEATED(w, 16)
REPEATED(l, 32)

void get_random_bytes(void *to, size_t size)
{
    memprove_fill_arbitrary(to, size);
}

int i2c_smbus_read_byte_data(void)
{
    return __memprove_kernel_count("i2c_smbus_read_byte_data", 0xff);
}

int i2c_smbus_read_byte(void) SAME_AS(i2c_smbus_read_byte_data);

int i2c_smbus_read_word_data(void)
{
    return __memprove_kernel_count("i2c_smbus_read_word_data", 0xffff);
}

enum { I2C_SMBUS_BLOCK_MAX = 32, I2C_M_RD = 1 };

int i2c_smbus_read_i2c_block_data(UNUSED void *client, UNUSED unsigned char command,
                                  unsigned char size, void *to)
{
    size = size < I2C_SMBUS_BLOCK_MAX ? size : I2C_SMBUS_BLOCK_MAX;
    memprove_fill_arbitrary(to, size);
    return __memprove_kernel_count("i2c_smbus_read_i2c_block_data", size);
}

int i2c_smbus_read_block_data(UNUSED void *client, UNUSED unsigned char command, void *to)
{
    int count = __memprove_kernel_count("i2c_smbus_read_block_data", I2C_SMBUS_BLOCK_MAX);
    if (count > 0)
        memprove_fill_arbitrary(to, (size_t)count);
    return count;
}

int i2c_transfer_buffer_flags(UNUSED void *client, void *data, int size, unsigned short flags)
{
    if (flags & I2C_M_RD)
        memprove_fill_arbitrary(data, (size_t)size);
    else
        memprove_check_read(data, (size_t)size);
    return __memprove_kernel_count("i2c_transfer", (size_t)size);
}

int i2c_transfer(UNUSED void *adapter, char *messages, int count)
{
    for (int i = 0; i < count; i++) {
        void *message = messages + i * __memprove_size("i2c_msg");
        i2c_transfer_buffer_flags(NULL, GET(void *, message, "i2c_msg.buf"),
                                  GET(unsigned short, message, "i2c_msg.len"),
                                  GET(unsigned short, message, "i2c_msg.flags"));
    }
    return __memprove_kernel_count("i2c_transfer", (size_t)count);
}

int spi_write_then_read(UNUSED void *device, const void *from, unsigned sent, void *to,
                        unsigned received)
{
    memprove_check_read(from, sent);
    memprove_fill_arbitrary(to, received);
    return __memprove_kernel_status("spi_write_then_read");
}

int spi_sync_transfer(UNUSED void *device, char *transfers, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        void *transfer = transfers + i * __memprove_size("spi_transfer");
        unsigned size = GET(unsigned, transfer, "spi_transfer.len");
        if (IS_GIVEN(GET(void *, transfer, "spi_transfer.tx_buf")))
            memprove_check_read(GET(void *, transfer, "spi_transfer.tx_buf"), size);
        if (IS_GIVEN(GET(void *, transfer, "spi_transfer.rx_buf")))
            memprove_fill_arbitrary(GET(void *, transfer, "spi_transfer.rx_buf"), size);
    }
    return __memprove_kernel_status("spi_sync");
}

unsigned long __per_cpu_offset[1], this_cpu_off;
int cpu_number;
unsigned nr_cpu_ids = 1;

void *get_current(void)
{
    static void *task;
    if (!IS_GIVEN(task))
        task = __memprove_kernel_object();
    return task;
}

bool _static_cpu_has(void)
{
    return CHOOSE("the processor has the feature");
}

void __preempt_count_add(void)
{
    memprove_note_assumption("one processor runs, and is not preempted");
}

void __preempt_count_sub(void) SAME_AS(__preempt_count_add);

/* Nothing runs at the same time, so a lock only has to exist. */
void mutex_lock(void *lock)
{
    memprove_check_write(lock, sizeof(int));
}

void mutex_unlock(void *lock) SAME_AS(mutex_lock);
void __mutex_init(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock_irq(void *lock) SAME_AS(mutex_lock);
void _raw_spin_lock_bh(void *lock) SAME_AS(mutex_lock);
void _raw_spin_unlock_irqrestore(void *lock) SAME_AS(mutex_lock);
void spin_unlock(void *lock) SAME_AS(mutex_lock);
void spin_unlock_irq(void *lock) SAME_AS(mutex_lock);
void spin_unlock_bh(void *lock) SAME_AS(mutex_lock);
void complete(void *completion) SAME_AS(mutex_lock);
void complete_all(void *completion) SAME_AS(mutex_lock);
void __wake_up(void *queue) SAME_AS(mutex_lock);

unsigned long _raw_spin_lock_irqsave(void *lock)
{
    mutex_lock(lock);
    return 0;
}
