/* An IIO channel has an attribute with a list of choices, as IIO_ENUM makes it. */
#include "support/include/subsystems.h"

struct iio_dev;
struct iio_chan_spec;

struct iio_enum {
    const char *const *items;
    unsigned num_items;
    int (*set)(struct iio_dev *, const struct iio_chan_spec *, unsigned);
    int (*get)(struct iio_dev *, const struct iio_chan_spec *);
};

typedef long accessor(struct iio_dev *, unsigned long, const struct iio_chan_spec *, char *);

struct iio_chan_spec_ext_info {
    const char *name;
    accessor *read, *write;
    unsigned long private;
};

struct iio_chan_spec {
    int channel;
    const struct iio_chan_spec_ext_info *ext_info;
};

struct iio_dev {
    const struct iio_chan_spec *channels;
    int num_channels;
};

accessor iio_enum_read, iio_enum_write;
int __iio_device_register(struct iio_dev *device);

#ifdef FEW_CODES
static const char codes[2] = {4, 5};
#else
static const char codes[3] = {4, 5, 6};
#endif
static char modes[2];

static int set_mode(struct iio_dev *device, const struct iio_chan_spec *channel, unsigned item)
{
    modes[channel->channel] = codes[item]; /* expect(FEW_CODES): out-of-bounds */
    return 0;
}

static int get_mode(struct iio_dev *device, const struct iio_chan_spec *channel)
{
#ifdef NEXT_CHANNEL
    return modes[channel->channel + 1]; /* expect(NEXT_CHANNEL): out-of-bounds */
#else
    return modes[channel->channel];
#endif
}

static const char *const names[] = {"off", "slow", "fast"};
static const struct iio_enum choices = {names, 3, set_mode, get_mode};
static const struct iio_chan_spec_ext_info attributes[] = {
    {"mode", iio_enum_read, iio_enum_write, (unsigned long)&choices}, {0}};
static const struct iio_chan_spec channels[] = {{0, attributes}, {1, attributes}};
static struct iio_dev converter = {channels, 2};
module_licence;

int init_module(void)
{
    return __iio_device_register(&converter);
}
