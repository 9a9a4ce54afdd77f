/* libata. A host has ports, and each port a link with two devices. Transfer modes come from the
 * port's masks. Its other operations are called as their types suggest, on those objects. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(ata_port_operations, port_start) ELSEWHERE(ata_port_operations, port_stop)
ELSEWHERE(ata_port_operations, host_stop)

enum { FIRST_PIO = 0x08, FIRST_MULTIWORD = 0x20, FIRST_ULTRA = 0x40, MOST_PORTS = 4 };
/* clang-format on */

#define PORT(type, name) GET(type, port, "ata_port." name)
#define PORTS(host) ((void **)AT(host, "ata_host.ports"))
#define PARENT(operations) GET(void *, operations, "ata_port_operations.inherits")

int devm_request_threaded_irq(void *device, unsigned irq, void *first, void *threaded, long flags,
                              const char *name, void *data);

static void *drive_of(void *port, size_t index)
{
    return AT(port, "ata_port.link.device") + index * __memprove_size("ata_device");
}

/* Up to the fastest one of the mask. */
static size_t count_modes(unsigned mask)
{
    return mask ? 32 - (size_t)__builtin_clz(mask) : 0;
}

static void *new_port(void *host, unsigned number, const void *info)
{
    char *port = devm_kmalloc(NULL, __memprove_size("ata_port"), GFP_ZERO | GFP_NOFAIL);
    __memprove_populate("ata_port", port);
    SET(void *, port, "ata_port.host", host);
    SET(void *, port, "ata_port.dev", GET(void *, host, "ata_host.dev"));
    SET(unsigned, port, "ata_port.port_no", number);
    SET(void *, port, "ata_port.link.ap", port);
    if (info) {
        SET(void *, port, "ata_port.ops", GET(void *, info, "ata_port_info.port_ops"));
        SET(long, port, "ata_port.flags", GET(long, info, "ata_port_info.flags"));
        SET(unsigned, port, "ata_port.pio_mask", GET(unsigned, info, "ata_port_info.pio_mask"));
        SET(unsigned, port, "ata_port.mwdma_mask", GET(unsigned, info, "ata_port_info.mwdma_mask"));
        SET(unsigned, port, "ata_port.udma_mask", GET(unsigned, info, "ata_port_info.udma_mask"));
    }
    return port;
}

/* The last description in the list serves for all further ports. */
void *ata_host_alloc_pinfo(void *device, const void **infos, int count)
{
    if (!IS_CONSTANT(count) || count > MOST_PORTS || !HAS("ata_host.ports") ||
        !HAS("ata_port.link.device"))
        memprove_unsupported("an ATA host has more than 4 ports, or an unknown number");
    size_t size = __memprove_size("ata_host") + (size_t)count * sizeof(void *);
    void *host = devm_kmalloc(device, size, GFP_ZERO);
    if (!host)
        return NULL;
    __memprove_populate("ata_host", host);
    SET(void *, host, "ata_host.dev", device);
    SET(unsigned, host, "ata_host.n_ports", (unsigned)count);
    SET(void *, device, "device.driver_data", host);
    const void *info = NULL;
    for (int i = 0; i < count; i++) {
        if (infos && *infos)
            info = *infos++;
        PORTS(host)[i] = new_port(host, (unsigned)i, info);
    }
    return host;
}

void *ata_host_alloc(void *device, int count)
{
    return ata_host_alloc_pinfo(device, NULL, count);
}

/* The kernel's tables are globals too, but their contents are not known. */
static bool is_own_table(void *operations)
{
    return IS_OWN(operations) && memprove_target(PARENT(operations)) != MEMPROVE_OUTSIDE_OBJECT;
}

/* One of the module's own, which may inherit it. */
static void *operation(void *port, long offset)
{
    char *operations = PORT(char *, "ops");
    while (is_own_table(operations)) {
        if (IS_GIVEN(*(void **)(operations + offset)))
            return IS_OWN(*(void **)(operations + offset)) ? *(void **)(operations + offset) : NULL;
        operations = PARENT(operations);
    }
    return NULL;
}

#define OPERATION(port, name) operation(port, __memprove_offset("ata_port_operations." name))

static void offer_drive(void *port, size_t index)
{
    void *drive = drive_of(port, index), *link = AT(port, "ata_port.link");
    __memprove_populate("ata_device", drive);
    SET(void *, drive, "ata_device.link", link);
    SET(unsigned, drive, "ata_device.devno", (unsigned)index);
    SET(unsigned char, drive, "ata_device.pio_mode",
        FIRST_PIO + __memprove_below("the PIO mode", count_modes(PORT(unsigned, "pio_mask") | 1)));
    for (void *operations = PORT(void *, "ops"); is_own_table(operations);
         operations = PARENT(operations))
        OFFER("&ata_port &ata_link &ata_device ata_port_operations", port, link, drive, operations);
}

static void stop_host(void *host)
{
    for (unsigned i = 0; i < GET(unsigned, host, "ata_host.n_ports"); i++) {
        void *port = PORTS(host)[i];
        __memprove_take_back(port);
        if (OPERATION(port, "port_stop"))
            CALL_ON(OPERATION(port, "port_stop"), port);
    }
    if (OPERATION(PORTS(host)[0], "host_stop"))
        CALL_ON(OPERATION(PORTS(host)[0], "host_stop"), host);
}

static int activate(void *host, void *handler)
{
    unsigned count = GET(unsigned, host, "ata_host.n_ports");
    if (!IS_OWN(host))
        return __memprove_kernel_status("ata_host_activate");
    for (unsigned i = 0; i < count; i++) {
        void *start = OPERATION(PORTS(host)[i], "port_start");
        if (start && (int)CALL_ON(start, PORTS(host)[i]) != 0)
            return __memprove_kernel_error("ata_host_start");
    }
    if (devm_add_action(NULL, stop_host, host) != 0)
        return -ENOMEM;
    if (IS_GIVEN(handler) && devm_request_threaded_irq(NULL, 1, handler, NULL, 0, NULL, host) != 0)
        return __memprove_kernel_error("ata_host_activate");
    for (unsigned i = 0; i < count; i++) {
        offer_drive(PORTS(host)[i], 0);
        offer_drive(PORTS(host)[i], 1);
    }
    return 0;
}

int ata_host_activate(void *host, UNUSED int irq, void *handler)
{
    return activate(host, handler);
}

int ata_pci_sff_activate_host(void *host, void *handler)
{
    return activate(host, handler);
}

int ata_pci_sff_prepare_host(void *device, const void **infos, void **host)
{
    *host = ata_host_alloc_pinfo(AT(device, "pci_dev.dev"), infos, 2);
    if (!*host)
        return -ENOMEM;
    for (int i = 0; HAS("ata_port.ioaddr") && i < 2; i++)
        memprove_fill(AT(PORTS(*host)[i], "ata_port.ioaddr"), (size_t)__memprove_kernel_object(),
                      __memprove_size("ata_port.ioaddr") / sizeof(void *), sizeof(void *));
    return 0;
}

int ata_pci_bmdma_prepare_host(void *device, const void **infos, void **host)
    SAME_AS(ata_pci_sff_prepare_host);

int ata_pci_sff_init_one(void *device, const void **infos, UNUSED void *template, void *data)
{
    void *host = NULL;
    if (ata_pci_sff_prepare_host(device, infos, &host) != 0)
        return -ENOMEM;
    SET(void *, host, "ata_host.private_data", data);
    return activate(host, NULL);
}

int ata_pci_bmdma_init_one(void *device, const void **infos, void *template, void *data)
    SAME_AS(ata_pci_sff_init_one);

/* The other device on the cable, if there is one. */
void *ata_dev_pair(char *drive)
{
    size_t size = __memprove_size("ata_device");
    if (!CHOOSE("the cable has two devices"))
        return NULL;
    return GET(unsigned, drive, "ata_device.devno") ? drive - size : drive + size;
}

CONTRACT(ata_port_operations, set_dmamode)
{
    void *port = object, *drive = drive_of(port, __memprove_pick(2));
    bool is_ultra = __memprove_pick(2);
    unsigned mask = is_ultra ? PORT(unsigned, "udma_mask") : PORT(unsigned, "mwdma_mask");
    size_t mode = __memprove_pick(count_modes(mask));
    memprove_assume(mask >> mode & 1);
    memprove_doubt("the driver may have filtered that mode out");
    SET(unsigned char, drive, "ata_device.dma_mode",
        (is_ultra ? FIRST_ULTRA : FIRST_MULTIWORD) + mode);
    CALL(port, drive);
}
