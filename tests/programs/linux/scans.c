/* An IIO driver walks a table that ends in a 0, and pushes scans of the enabled channels. */
#include "support/include/subsystems.h"

enum { VOLTAGE, TIME_STAMP = 13 };

struct iio_chan_spec {
    int type, scan_index;
    struct {
        unsigned char storagebits, repeat;
    } scan_type;
};

struct iio_info {
    int (*update_scan_mode)(void);
};

struct iio_dev {
    const struct iio_info *info;
    const struct iio_chan_spec *channels;
    int num_channels;
    unsigned masklength;
    const unsigned long *active_scan_mask;
};

struct iio_poll_func {
    struct iio_dev *indio_dev;
};

int iio_triggered_buffer_setup_ext(struct iio_dev *, void *top, int (*thread)(int, void *), int direction, void *steps);
int iio_push_to_buffers_with_timestamp(struct iio_dev *device, void *scan, long time);
unsigned long _find_next_bit(const unsigned long *map, unsigned long size, unsigned long start);
int chip_write(int value);

static const struct iio_chan_spec channels[] = {{VOLTAGE, 0, {16}}, {VOLTAGE, 1, {16}}, {TIME_STAMP, 2, {64}}};
static const struct iio_info info;
static struct iio_dev converter = {&info, channels, 3};
module_licence;

#ifdef NO_END
static const int settings[] = {7, 3, 9, 4, 5};
#else
static const int settings[] = {7, 3, 9, 4, 5, 0};
#endif

static int converter_trigger(int irq, void *data)
{
    struct iio_poll_func *poll = data;
    struct iio_dev *device = poll->indio_dev;
    struct {
        short samples[2];
#ifndef NO_STAMP
        long time;
#endif
    } scan;
    int count = 0;
    for (unsigned long bit = 0;
         (bit = _find_next_bit(device->active_scan_mask, device->masklength, bit)) < device->masklength; bit++)
        scan.samples[count++] = 1;
    /* verdict(NO_STAMP): unknown
     * options(NO_STAMP): --search abstract */
    return iio_push_to_buffers_with_timestamp(device, &scan, 0);
}

int init_module(void)
{
    int failures = 0;
    for (const int *setting = settings; *setting; setting++) /* expect(NO_END): out-of-bounds */
        if (chip_write(*setting) != 0)
            failures++;
    return failures ? -ENOMEM : iio_triggered_buffer_setup_ext(&converter, NULL, converter_trigger, 0, NULL);
}
