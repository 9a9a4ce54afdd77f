/* Mappings, registers and ports. What a device answers is an input. */
#include "kernel.h"

enum { SMALLEST_PAGE = 4096, UNKNOWN_MAPPING_SIZE = 1 << 28 };

/* A mapping is a block, so that it leaks and cannot be used once it is unmapped. A size that comes
 * from the device's resources is taken to be enough. Managed mappings are on-demand memory. */
static void *map(size_t size)
{
    if (FAILS("ioremap fails"))
        return NULL;
    size = IS_CONSTANT(size) && size ? ALIGN(size, PAGE_SIZE) : UNKNOWN_MAPPING_SIZE;
    return memprove_allocate(size, SMALLEST_PAGE, MEMPROVE_ARBITRARY);
}

void *ioremap(UNUSED size_t address, size_t size)
{
    return map(size);
}

void *ioremap_wc(size_t address, size_t size) SAME_AS(ioremap);
void *ioremap_cache(size_t address, size_t size) SAME_AS(ioremap);
void *ioremap_uc(size_t address, size_t size) SAME_AS(ioremap);
void *ioremap_wt(size_t address, size_t size) SAME_AS(ioremap);
void *ioremap_prot(size_t address, size_t size) SAME_AS(ioremap);
void *__ioremap_prot(size_t address, size_t size) SAME_AS(ioremap);

void *pci_iomap(void)
{
    return map(0);
}

void *pci_ioremap_bar(void) SAME_AS(pci_iomap);
void *pci_ioremap_wc_bar(void) SAME_AS(pci_iomap);
void *pci_iomap_range(void) SAME_AS(pci_iomap);
void *of_iomap(void) SAME_AS(pci_iomap);

/* The kernel's own result is a small number, which only its accessors know from an address. */
void *ioport_map(size_t port)
{
    enum { LAST_PORT = 0xffff };
    if (port <= LAST_PORT)
        return __memprove_kernel_object();
    memprove_doubt("no device may have a port with that number");
    return NULL;
}

/* One managed mapping for each of a device's regions. */
void *pcim_iomap_table(void)
{
    static struct {
        void *a, *b, *c, *d, *e, *f;
    } table;
    if (!IS_GIVEN(table.a))
        table.a = table.b = table.c = table.d = table.e = table.f = __memprove_kernel_object();
    return &table;
}

/* The kernel finds the mapping from any address in its first page. */
void iounmap(char *address)
{
    if (IS_OWN(address))
        memprove_free(address - (size_t)address % SMALLEST_PAGE);
}

void pci_iounmap(UNUSED void *device, void *address)
{
    iounmap(address);
}

#define REGISTER(suffix, bits, type)                                                               \
    type read##suffix(const void *address)                                                         \
    {                                                                                              \
        memprove_check_read(address, sizeof(type));                                                \
        return (type)memprove_input("a register", bits, 0);                                        \
    }                                                                                              \
    void write##suffix(UNUSED type value, void *address)                                           \
    {                                                                                              \
        memprove_check_write(address, sizeof(type));                                               \
    }                                                                                              \
    unsigned long ioread##bits(const void *address)                                                \
    {                                                                                              \
        return read##suffix(address);                                                              \
    }                                                                                              \
    type _in##suffix(void)                                                                         \
    {                                                                                              \
        return (type)memprove_input("a port", bits, 0);                                            \
    }                                                                                              \
    void _out##suffix(void)                                                                        \
    {                                                                                              \
    }                                                                                              \
    type logic_in##suffix(void) SAME_AS(_in##suffix);                                              \
    unsigned long ioread##bits##be(const void *address) SAME_AS(ioread##bits);                     \
    type __read##suffix(const void *address) SAME_AS(read##suffix);                                \
    type __raw_read##suffix(const void *address) SAME_AS(read##suffix);                            \
    void __write##suffix(type value, void *address) SAME_AS(write##suffix);                        \
    void __raw_write##suffix(type value, void *address) SAME_AS(write##suffix);                    \
    void iowrite##bits(type value, void *address) SAME_AS(write##suffix);                          \
    void iowrite##bits##be(type value, void *address) SAME_AS(write##suffix);

REGISTER(b, 8, unsigned char)
REGISTER(w, 16, unsigned short)
REGISTER(l, 32, unsigned)
REGISTER(q, 64, unsigned long)

void memcpy_fromio(void *to, const void *from, size_t size)
{
    memprove_check_read(from, size);
    memprove_fill_arbitrary(to, size);
}

void memcpy_toio(void *to, const void *from, size_t size)
{
    memprove_check_read(from, size);
    memprove_check_write(to, size);
}

void memset_io(void *to, UNUSED int value, size_t size)
{
    memprove_check_write(to, size);
}

void __memcpy_fromio(void *to, const void *from, size_t size) SAME_AS(memcpy_fromio);
void __memcpy_toio(void *to, const void *from, size_t size) SAME_AS(memcpy_toio);
void __memset_io(void *to, int value, size_t size) SAME_AS(memset_io);

void __iowrite32_copy(void *to, const void *from, size_t count)
{
    memcpy_toio(to, from, 4 * count);
}

void __iowrite64_copy(void *to, const void *from, size_t count)
{
    memcpy_toio(to, from, 8 * count);
}

void __ioread32_copy(void *to, const void *from, size_t count)
{
    memcpy_fromio(to, from, 4 * count);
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
    void reads##port_suffix(long port, void *to, size_t count) SAME_AS(ins##port_suffix);          \
    void writes##port_suffix(long port, const void *from, size_t count)                            \
        SAME_AS(outs##port_suffix);                                                                \
    void ioread##bits##_rep(long port, void *to, size_t count) SAME_AS(ins##port_suffix);          \
    void iowrite##bits##_rep(long port, const void *from, size_t count) SAME_AS(outs##port_suffix);

REPEATED(b, 8)
REPEATED(w, 16)
REPEATED(l, 32)

void get_random_bytes(void *to, size_t size)
{
    memprove_fill_arbitrary(to, size);
}
