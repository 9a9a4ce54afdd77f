/* IIO, hwmon and thermal zones. Channels come from the driver's own tables. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ALL_ALWAYS(thermal_zone_device_ops)
ALWAYS(iio_info, debugfs_reg_access)
ELSEWHERE(hwmon_ops, is_visible)
/* clang-format on */

#define CHANNEL(type, name) GET(type, channel, "iio_chan_spec." name)

static void *any_channel(void *device)
{
    size_t index = __memprove_pick((size_t)GET(int, device, "iio_dev.num_channels"));
    return GET(char *, device, "iio_dev.channels") + index * __memprove_size("iio_chan_spec");
}

/* The number of one of the bits that are set. */
static long any_bit(unsigned long mask)
{
    if (!IS_CONSTANT(mask)) {
        long bit = memprove_input("the attribute", 6, 0);
        memprove_assume(mask >> bit & 1);
        return bit;
    }
    size_t count = 0;
    for (unsigned long rest = mask; rest; rest &= rest - 1)
        count++;
    for (size_t skipped = __memprove_pick(count); IS_CONSTANT(skipped) && skipped; skipped--)
        mask &= mask - 1;
    return __builtin_ctzl(mask);
}

#define ALL_MASKS(suffix)                                                                          \
    (CHANNEL(long, "info_mask_separate" suffix) |                                                  \
     CHANNEL(long, "info_mask_shared_by_type" suffix) |                                            \
     CHANNEL(long, "info_mask_shared_by_dir" suffix) |                                             \
     CHANNEL(long, "info_mask_shared_by_all" suffix))

CONTRACT(iio_info, read_raw)
{
    void *channel = any_channel(object);
    int first = 0, second = 0;
    CALL(object, channel, &first, &second, any_bit(ALL_MASKS("")));
}

CONTRACT(iio_info, read_raw_multi)
{
    enum { MOST_VALUES = 4 };
    void *channel = any_channel(object);
    int values[MOST_VALUES], count = 2;
    CALL(object, channel, MOST_VALUES, values, &count, any_bit(ALL_MASKS("")));
}

CONTRACT(iio_info, write_raw)
{
    void *channel = any_channel(object);
    CALL(object, channel, ANY_INT("the value that is written"), GUESS, any_bit(ALL_MASKS("")));
}

CONTRACT(iio_info, write_raw_get_fmt)
{
    void *channel = any_channel(object);
    CALL(object, channel, any_bit(ALL_MASKS("")));
}

CONTRACT(iio_info, read_avail)
{
    void *channel = any_channel(object), *values = NULL;
    int type = 0, count = 0;
    CALL(object, channel, &values, &type, &count, any_bit(ALL_MASKS("_available")));
}

CONTRACT(iio_info, read_label)
{
    char *page = __memprove_lend(PAGE_SIZE);
    CALL(object, any_channel(object), page);
    __memprove_release(page);
}

#define EVENT(type, name) GET(type, event, "iio_event_spec." name)

static void *any_event(void *channel)
{
    size_t index = __memprove_pick(CHANNEL(unsigned, "num_event_specs"));
    return CHANNEL(char *, "event_spec") + index * __memprove_size("iio_event_spec");
}

/* The lowest bit is the one that switches the event on. */
static unsigned long event_mask(void *event)
{
    return EVENT(long, "mask_separate") | EVENT(long, "mask_shared_by_type") |
           EVENT(long, "mask_shared_by_dir") | EVENT(long, "mask_shared_by_all");
}

CONTRACT(iio_info, write_event_config)
{
    void *channel = any_channel(object), *event = any_event(channel);
    memprove_assume(event_mask(event) & 1);
    CALL(object, channel, EVENT(int, "type"), EVENT(int, "dir"),
         CHOOSE("the event is switched on"));
}

CONTRACT(iio_info, read_event_config) LIKE(iio_info, write_event_config);

CONTRACT(iio_info, read_event_value)
{
    void *channel = any_channel(object), *event = any_event(channel);
    int first = 0, second = 0;
    CALL(object, channel, EVENT(int, "type"), EVENT(int, "dir"), any_bit(event_mask(event) & ~1UL),
         &first, &second);
}

CONTRACT(iio_info, write_event_value)
{
    void *channel = any_channel(object), *event = any_event(channel);
    CALL(object, channel, EVENT(int, "type"), EVENT(int, "dir"), any_bit(event_mask(event) & ~1UL),
         ANY_INT("the value that is written"), GUESS);
}

CONTRACT(iio_chan_spec_ext_info, read)
{
    char *page = __memprove_lend(PAGE_SIZE);
    CALL(object, GET(long, table, "iio_chan_spec_ext_info.private"), holder, page);
    __memprove_release(page);
}

CONTRACT(iio_chan_spec_ext_info, write)
{
    size_t count = 0;
    char *text = __memprove_lend_text(&count);
    CALL(object, GET(long, table, "iio_chan_spec_ext_info.private"), holder, text, count);
    __memprove_release(text);
}

static size_t any_item(void *choices)
{
    size_t index = __memprove_pick(GET(unsigned, choices, "iio_enum.num_items"));
    memprove_assume(IS_GIVEN(GET(void **, choices, "iio_enum.items")[index]));
    return index;
}

CONTRACT(iio_enum, get)
{
    CALL(object, holder);
}

CONTRACT(iio_enum, set)
{
    CALL(object, holder, any_item(table));
}

/* The functions behind IIO_ENUM, whose private word is the iio_enum. */
long iio_enum_read(void *device, void *choices, void *channel)
{
    void *get = GET(void *, choices, "iio_enum.get");
    if (get)
        CALL_ON(get, device, channel);
    return __memprove_kernel_count("iio_enum_read", PAGE_SIZE);
}

long iio_enum_write(void *device, void *choices, void *channel)
{
    void *set = GET(void *, choices, "iio_enum.set");
    if (set)
        CALL_ON(set, device, channel, any_item(choices));
    return __memprove_kernel_count("iio_enum_write", PAGE_SIZE);
}

/* NULL unless the attribute was made by IIO_ENUM. */
void *__memprove_iio_enum(void *attribute)
{
    bool is_enum =
        ARE_SAME(GET(void *, attribute, "iio_chan_spec_ext_info.read"), (void *)iio_enum_read) &&
        ARE_SAME(GET(void *, attribute, "iio_chan_spec_ext_info.write"), (void *)iio_enum_write);
    return is_enum ? GET(void *, attribute, "iio_chan_spec_ext_info.private") : NULL;
}

struct sensor {
    int type;
    long attribute, channel;
};

/* A sensor that the chip's tables list, and that is_visible lets users reach in this way. */
static struct sensor any_sensor(void *device, void *operations, void *chip, unsigned mode)
{
    void **kinds = GET(void **, chip, "hwmon_chip_info.info");
    void *kind = kinds[__memprove_pick(__memprove_list_length(kinds))];
    unsigned *configurations = GET(unsigned *, kind, "hwmon_channel_info.config");
    size_t count = 0;
    while (configurations[count])
        count++;
    struct sensor sensor = {GET(int, kind, "hwmon_channel_info.type"), 0,
                            (long)__memprove_pick(count)};
    sensor.attribute = any_bit(configurations[sensor.channel]);
    void *is_visible = GET(void *, operations, "hwmon_ops.is_visible");
    if (is_visible)
        memprove_assume(
            (CALL_ON(is_visible, HIDDEN(device, 0), sensor.type, sensor.attribute, sensor.channel) &
             mode) != 0);
    return sensor;
}

/* Labels go to `read_string`, and all else to `read`. Linux 6.12 has one type of sensor more than
 * 6.1, so that its fans have the number of the older one's PWM outputs. */
static void require_label(struct sensor sensor, bool is_wanted)
{
    enum { CHIP, TEMPERATURE, VOLTAGE, CURRENT, POWER, FAN_OR_PWM = 8, REGISTERS_ZONE = 4 };
    long label = sensor.type == TEMPERATURE                         ? 21
                 : sensor.type == VOLTAGE || sensor.type == CURRENT ? 10
                 : sensor.type == POWER                             ? 22
                 : sensor.type > POWER && sensor.type <= FAN_OR_PWM ? 2
                                                                    : -1;
    memprove_assume(sensor.type != CHIP || sensor.attribute != REGISTERS_ZONE);
    if (sensor.type == FAN_OR_PWM && sensor.attribute == label)
        memprove_doubt("whether that attribute is a label depends on the kernel's version");
    else
        memprove_assume((sensor.attribute == label) == is_wanted);
}

CONTRACT(hwmon_ops, read)
{
    struct sensor sensor = any_sensor(object, table, holder, 0444);
    require_label(sensor, 0);
    long value = 0;
    CALL(object, sensor.type, sensor.attribute, sensor.channel, &value);
}

CONTRACT(hwmon_ops, read_string)
{
    struct sensor sensor = any_sensor(object, table, holder, 0444);
    char *label = NULL;
    require_label(sensor, 1);
    CALL(object, sensor.type, sensor.attribute, sensor.channel, &label);
}

CONTRACT(hwmon_ops, write)
{
    struct sensor sensor = any_sensor(object, table, holder, 0222);
    CALL(object, sensor.type, sensor.attribute, sensor.channel,
         memprove_input("the value that is written", 64, 1));
}
