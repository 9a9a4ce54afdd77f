/* Subsystems whose core makes the driver's objects: a Comedi board, and PHYs without a probe. */
#include "support/include/subsystems.h"

struct comedi_insn {
    unsigned n, chanspec;
};

struct comedi_device {
    struct comedi_driver *driver;
    void *private, *hw_dev;
    unsigned attached : 1;
    int n_subdevices;
    struct comedi_subdevice *subdevices;
};

struct comedi_subdevice {
    int type, n_chan;
    unsigned *readback;
    int (*insn_read)(struct comedi_device *, struct comedi_subdevice *, struct comedi_insn *, unsigned *);
};

struct comedi_driver {
    int (*attach)(struct comedi_device *);
};

struct phy_device {
    void *priv;
};

struct phy_driver {
    struct device_driver driver;
    int (*probe)(struct phy_device *);
    int (*get_sset_count)(struct phy_device *);
    void (*get_stats)(struct phy_device *, void *request, unsigned long *counters);
};

int comedi_driver_register(struct comedi_driver *driver);
void comedi_driver_unregister(struct comedi_driver *driver);
int comedi_alloc_subdevices(struct comedi_device *device, int count);
int comedi_alloc_subdev_readback(struct comedi_subdevice *part);
int phy_drivers_register(struct phy_driver *drivers, int count);

static int board_read(struct comedi_device *device, struct comedi_subdevice *part, struct comedi_insn *instruction,
                      unsigned *samples)
{
    unsigned channel = instruction->chanspec & 0xffff;
#ifdef NEXT_CHANNEL
    channel++;
#endif
    samples[0] = part->readback[channel]; /* expect(NEXT_CHANNEL): out-of-bounds */
    return 1;
}

static int board_attach(struct comedi_device *device)
{
    if (comedi_alloc_subdevices(device, 1) != 0)
        return -ENOMEM;
    *device->subdevices = (struct comedi_subdevice){.type = 1, .n_chan = 4, .insn_read = board_read};
    return comedi_alloc_subdev_readback(device->subdevices);
}

static int count_counters(struct phy_device *device)
{
    return 2;
}

static void read_counters(struct phy_device *device, void *request, unsigned long *counters)
{
    counters[1] = 0;
#ifdef THIRD_COUNTER
    counters[2] = 0; /* expect(THIRD_COUNTER): out-of-bounds */
#endif
}

static struct comedi_driver board = {board_attach};
static struct phy_driver phys[2] = {[1] = {.get_sset_count = count_counters, .get_stats = read_counters}};
module_licence;

int init_module(void)
{
    return phy_drivers_register(phys, 2) != 0 ? -ENOMEM : comedi_driver_register(&board);
}

void cleanup_module(void)
{
    comedi_driver_unregister(&board);
}
/* slow(NEXT_CHANNEL): */
/* slow(THIRD_COUNTER): */
