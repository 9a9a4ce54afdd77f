/* Comedi, for data acquisition. A driver attaches to a device that the core makes, and describes
 * its subdevices. Programs send those instructions, for a channel and a range that they have.
 * Commands, which stream samples, have no model, so a driver with some is not proved. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ALL_ELSEWHERE(comedi_driver) ALL_ELSEWHERE(comedi_device) ALL_ELSEWHERE(comedi_subdevice)

enum { EINVAL = 22, EBUSY = 16, ETIMEDOUT = 110 };
/* clang-format on */
enum { FEWEST_SAMPLES = 16, MOST_SAMPLES = 65536 };
enum { IS_ATTACHED = 1, HAS_REGIONS = 2, OWNS_PRIVATE = 1 << 29 };

#define DEVICE(type, name) GET(type, device, "comedi_device." name)
#define PART(type, name) GET(type, part, "comedi_subdevice." name)
/* The bit fields `attached` and `ioenabled`. */
#define STATE(device) (*(unsigned char *)AT(device, "comedi_device.attached"))

const void *free_irq(unsigned irq, void *data);
void iounmap(char *address);

static void *part_at(void *device, size_t index)
{
    return DEVICE(char *, "subdevices") + index * __memprove_size("comedi_subdevice");
}

static size_t count_parts(void *device)
{
    return IS_OWN(DEVICE(void *, "subdevices")) ? (size_t)DEVICE(int, "n_subdevices") : 0;
}

static void *new_instruction(void *part, size_t count)
{
    char *instruction = __memprove_lend(__memprove_size("comedi_insn"));
    unsigned short channel = (unsigned short)memprove_input("the channel", 16, 0);
    unsigned char range = (unsigned char)memprove_input("the range", 8, 0);
    memprove_assume(channel < PART(int, "n_chan"));
    void *ranges = PART(void *, "range_table"), **list = PART(void **, "range_table_list");
    if (!IS_GIVEN(ranges) && IS_GIVEN(list))
        ranges = list[channel];
    memprove_assume(range < (IS_GIVEN(ranges) ? *(int *)ranges : 1));
    SET(unsigned, instruction, "comedi_insn.n", (unsigned)count);
    if (HAS("comedi_insn.chanspec")) {
        char *choice = AT(instruction, "comedi_insn.chanspec");
        *(unsigned short *)choice = channel;
        choice[2] = (char)range;
    }
    return instruction;
}

static void instruct(void *function, void *device, void *part, size_t count)
{
    size_t room = FEWEST_SAMPLES;
    if (!IS_CONSTANT(count) && __memprove_pick(2))
        room = count;
    memprove_assume(count <= room && room >= FEWEST_SAMPLES);
    void *instruction = new_instruction(part, count);
    void *samples = __memprove_lend(room * sizeof(unsigned));
    CALL(device, part, instruction, samples);
    __memprove_release(samples);
    __memprove_release(instruction);
}

#define TRY(name, count, is_checked)                                                               \
    if (IS_OWN(PART(void *, name)) && CHOOSE("the subdevice's " name " is called")) {              \
        if (is_checked)                                                                            \
            memprove_doubt("the core may refuse an instruction with that data");                   \
        instruct(PART(void *, name), device, part, count);                                         \
        return;                                                                                    \
    }

static void use_device(struct callback *row)
{
    void *device = row->key, *part = part_at(device, __memprove_pick(count_parts(device)));
    size_t count = __memprove_below("the number of samples", MOST_SAMPLES + 1);
    memprove_assume(PART(int, "type") != 0);
    TRY("insn_read", count, 0)
    TRY("insn_write", count, 1)
    TRY("insn_bits", 2, 0)
    TRY("insn_config", count, 1)
    memprove_assume(0);
}

static void free_own(void *block)
{
    if (IS_OWN(block))
        kfree(block);
}

static void detach(void *device)
{
    void (*function)(void *) = GET(void *, DEVICE(void *, "driver"), "comedi_driver.detach");
    STATE(device) &= (unsigned char)~IS_ATTACHED;
    __memprove_cancel_callback(use_device, device);
    if (function)
        function(device);
    for (size_t i = 0; i < count_parts(device); i++) {
        void *part = part_at(device, i);
        if (PART(unsigned, "runflags") & OWNS_PRIVATE)
            free_own(PART(void *, "private"));
        free_own(PART(void *, "readback"));
        free_own(PART(void *, "async"));
    }
    free_own(DEVICE(void *, "subdevices"));
    free_own(DEVICE(void *, "private"));
    free_own(DEVICE(void *, "pacer"));
    kfree(device);
}

static void *attached; /* the one device, or NULL */

static void detach_device(void)
{
    void *device = attached;
    attached = NULL;
    if (device)
        detach(device);
}

/* A subdevice that takes commands gets their state. */
static int prepare_commands(void *device)
{
    if (!__memprove_supplies("comedi_subdevice.do_cmd") || !__memprove_size("comedi_async"))
        return 0;
    for (size_t i = 0; i < count_parts(device); i++) {
        void *part = part_at(device, i);
        if (!PART(void *, "do_cmd"))
            continue;
        void *state = __kmalloc(__memprove_size("comedi_async"), GFP_ZERO);
        if (!state)
            return -ENOMEM;
        __memprove_populate("comedi_async", state);
        SET(void *, part, "comedi_subdevice.async", state);
    }
    return 0;
}

static int attach(void *driver, void *function, void *hardware, const char **board, long argument)
{
    memprove_assume(!attached);
    void *device = __kmalloc(__memprove_size("comedi_device"), GFP_ZERO);
    if (!device)
        return -ENOMEM;
    SET(void *, device, "comedi_device.driver", driver);
    SET(void *, device, "comedi_device.class_dev", __memprove_kernel_object());
    SET(void *, device, "comedi_device.hw_dev", hardware);
    SET(const void *, device, "comedi_device.board_ptr", board);
    SET(const char *, device, "comedi_device.board_name",
        board ? *board : GET(char *, driver, "comedi_driver.driver_name"));
    int status = ((int (*)(void *, long))function)(device, argument);
    if (status >= 0)
        status = prepare_commands(device);
    if (status < 0) {
        detach(device);
        return status;
    }
    STATE(device) |= IS_ATTACHED;
    attached = device;
    ADD_CALLBACK(use_device, device);
    return 0;
}

int comedi_auto_config(void *hardware, void *driver, long context)
{
    void *function = GET(void *, driver, "comedi_driver.auto_attach");
    return function ? attach(driver, function, hardware, NULL, context) : -EINVAL;
}

#define ON_BUS(bus, record, converter, context)                                                    \
    int comedi_##bus##_auto_config(void *hardware, void *driver, UNUSED long given)                \
    {                                                                                              \
        return comedi_auto_config(AT(hardware, record ".dev"), driver, context);                   \
    }                                                                                              \
    void *converter(void *device)                                                                  \
    {                                                                                              \
        char *hardware = DEVICE(char *, "hw_dev");                                                 \
        return IS_GIVEN(hardware) ? CONTAINER(hardware, record ".dev") : NULL;                     \
    }

ON_BUS(pci, "pci_dev", comedi_to_pci_dev, given)
ON_BUS(usb, "usb_interface", comedi_to_usb_interface, given)
ON_BUS(pcmcia, "pcmcia_device", comedi_to_pcmcia_dev, 0)

void comedi_auto_unconfig(void)
{
    detach_device();
}

void comedi_pci_auto_unconfig(void) SAME_AS(comedi_auto_unconfig);
void comedi_usb_auto_unconfig(void) SAME_AS(comedi_auto_unconfig);
void comedi_pcmcia_auto_unconfig(void) SAME_AS(comedi_auto_unconfig);

/* Root names one of the driver's boards, and gives any numbers as its options. */
static void configure(struct callback *row)
{
    void *driver = row->key;
    size_t count = GET(unsigned, driver, "comedi_driver.num_names");
    char *board = NULL;
    if (attached) {
        memprove_assume(!IS_GIVEN(GET(void *, attached, "comedi_device.hw_dev")));
        detach_device();
        return;
    }
    if (count)
        board = GET(char *, driver, "comedi_driver.board_name") +
                __memprove_pick(count) * (size_t)GET(int, driver, "comedi_driver.offset");
    void *options = __memprove_lend(__memprove_size("comedi_devconfig"));
    attach(driver, row->first, NULL, (const char **)board, (long)options);
    __memprove_release(options);
}

int comedi_driver_register(void *driver)
{
    if (GET(void *, driver, "comedi_driver.attach"))
        ADD_CALLBACK(configure, driver, GET(void *, driver, "comedi_driver.attach"));
    return 0;
}

void comedi_driver_unregister(void *driver)
{
    __memprove_cancel_callback(configure, driver);
    detach_device();
}

int comedi_pci_driver_register(void *driver) SAME_AS(comedi_driver_register);
void comedi_pci_driver_unregister(void *driver) SAME_AS(comedi_driver_unregister);

void *comedi_alloc_devpriv(void *device, size_t size)
{
    void *area = __kmalloc(size, GFP_ZERO);
    SET(void *, device, "comedi_device.private", area);
    return area;
}

void comedi_set_spriv_auto_free(void *part)
{
    SET(unsigned, part, "comedi_subdevice.runflags", OWNS_PRIVATE);
}

void *comedi_alloc_spriv(void *part, size_t size)
{
    void *area = __kmalloc(size, GFP_ZERO);
    SET(void *, part, "comedi_subdevice.private", area);
    comedi_set_spriv_auto_free(part);
    return area;
}

int comedi_alloc_subdevices(void *device, int count)
{
    if (count < 1)
        return -EINVAL;
    void *parts = __kmalloc((size_t)count * __memprove_size("comedi_subdevice"), GFP_ZERO);
    if (!parts)
        return -ENOMEM;
    SET(void *, device, "comedi_device.subdevices", parts);
    SET(int, device, "comedi_device.n_subdevices", count);
    for (int i = 0; i < count; i++) {
        SET(void *, part_at(device, (size_t)i), "comedi_subdevice.device", device);
        SET(int, part_at(device, (size_t)i), "comedi_subdevice.index", i);
    }
    return 0;
}

int comedi_alloc_subdev_readback(void *part)
{
    if (!PART(int, "n_chan"))
        return -EINVAL;
    void *values = __kmalloc((size_t)PART(int, "n_chan") * sizeof(unsigned), GFP_ZERO);
    SET(void *, part, "comedi_subdevice.readback", values);
    return values ? 0 : -ENOMEM;
}

int comedi_timeout(void *device, void *part, void *instruction, void *poll, long context)
{
    int status = -EBUSY;
    while (status == -EBUSY && !FAILS("the wait times out"))
        status = ((int (*)(void *, void *, void *, long))poll)(device, part, instruction, context);
    return status == -EBUSY ? -ETIMEDOUT : status;
}

unsigned comedi_dio_update_state(void *part, const unsigned *samples)
{
    memprove_check_read(samples, 2 * sizeof *samples);
    SET(unsigned, part, "comedi_subdevice.state", (unsigned)GUESS);
    return (unsigned)GUESS;
}

int comedi_dio_insn_config(UNUSED void *device, void *part, UNUSED void *instruction,
                           unsigned *samples)
{
    SET(unsigned, part, "comedi_subdevice.io_bits", (unsigned)GUESS);
    samples[1] = (unsigned)GUESS;
    return __memprove_kernel_count("comedi_dio_insn_config", MOST_SAMPLES);
}

int comedi_request_region(void *device, size_t start, size_t length)
{
    if (!start || FAILS("comedi_request_region fails"))
        return __memprove_kernel_error("comedi_request_region");
    SET(size_t, device, "comedi_device.iobase", start);
    SET(size_t, device, "comedi_device.iolen", length);
    return 0;
}

int comedi_pci_enable(void *device)
{
    if (FAILS("comedi_pci_enable fails"))
        return __memprove_kernel_error("comedi_pci_enable");
    STATE(device) |= HAS_REGIONS;
    return 0;
}

void comedi_legacy_detach(void *device)
{
    if (DEVICE(unsigned, "irq"))
        free_irq(0, device);
    SET(unsigned, device, "comedi_device.irq", 0);
}

void comedi_pci_detach(void *device)
{
    if (!(STATE(device) & HAS_REGIONS))
        return;
    comedi_legacy_detach(device);
    iounmap(DEVICE(char *, "mmio"));
    SET(void *, device, "comedi_device.mmio", NULL);
    STATE(device) &= (unsigned char)~HAS_REGIONS;
}
