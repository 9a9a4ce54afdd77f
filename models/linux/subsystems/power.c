/* Power supplies, real-time clocks and watchdogs. */
#include "linux/subsystems/contract.h"

/* The alarm's functions are called only while a feature bit is set, and those of a running watchdog
 * only after `start`. Neither state is kept, so they have no contract. */
/* clang-format off */
ALWAYS(rtc_class_ops, read_time) ALWAYS(rtc_class_ops, ioctl) ALWAYS(rtc_class_ops, proc)
ALWAYS(rtc_class_ops, read_offset) ALWAYS(rtc_class_ops, set_offset)
ALWAYS(watchdog_ops, start) ALWAYS(watchdog_ops, status) ALWAYS(watchdog_ops, get_timeleft)
ALWAYS(watchdog_ops, ioctl) ALWAYS(power_supply_desc, external_power_changed)
    /* clang-format on */

    /* Users get the properties that are listed. Other drivers may ask for any. */
    static int any_property(void *description)
{
    size_t count = GET(size_t, description, "power_supply_desc.num_properties");
    if (!CHOOSE("another driver names the property"))
        return GET(int *, description, "power_supply_desc.properties")[__memprove_pick(count)];
    memprove_doubt("no other driver may ask for that property");
    return (int)memprove_guess(8);
}

CONTRACT(power_supply_desc, get_property)
{
    long value = 0;
    CALL(object, any_property(table), &value);
}

CONTRACT(power_supply_desc, property_is_writeable) LIKE(power_supply_desc, get_property);

/* Other drivers may set a property that users cannot. */
CONTRACT(power_supply_desc, set_property)
{
    void *is_writable = GET(void *, table, "power_supply_desc.property_is_writeable");
    long value = ANY_INT("the value that is written");
    int property = any_property(table);
    if (!is_writable || (int)CALL_ON(is_writable, object, property) <= 0)
        memprove_doubt("only another driver can set that property");
    CALL(object, property, &value);
}

/* The core lets a time through if rtc_valid_tm does, which ignores the day of the week and of the
 * year. A proof covers all years, but the clock's own range may rule one out. */
static void fill_time(void *time)
{
    enum { FIRST_YEAR = 70, SHORTEST_MONTH = 28 };
    int day = (int)__memprove_below("the day, less 1", 31) + 1, year = (int)memprove_guess(31);
    memprove_assume(year >= FIRST_YEAR);
    if (!memprove_is_proof() && day > SHORTEST_MONTH)
        memprove_doubt("the month may not have that day");
    SET(int, time, "rtc_time.tm_sec", (int)__memprove_below("the second", 60));
    SET(int, time, "rtc_time.tm_min", (int)__memprove_below("the minute", 60));
    SET(int, time, "rtc_time.tm_hour", (int)__memprove_below("the hour", 24));
    SET(int, time, "rtc_time.tm_mday", day);
    SET(int, time, "rtc_time.tm_mon", (int)__memprove_below("the month", 12));
    SET(int, time, "rtc_time.tm_year", year);
    SET(int, time, "rtc_time.tm_wday", (int)GUESS);
    SET(int, time, "rtc_time.tm_yday", (int)GUESS);
}

CONTRACT(rtc_class_ops, set_time)
{
    void *time = __memprove_lend(__memprove_size("rtc_time"));
    fill_time(time);
    CALL(object, time);
    __memprove_release(time);
}

CONTRACT(rtc_class_ops, set_alarm)
{
    void *alarm = __memprove_lend(__memprove_size("rtc_wkalrm"));
    if (HAS("rtc_wkalrm.time"))
        fill_time(AT(alarm, "rtc_wkalrm.time"));
    memprove_doubt("the clock may have said that it has no alarm");
    CALL(object, alarm);
    __memprove_release(alarm);
}

/* The operations take the clock's parent. */
int __devm_rtc_register_device(UNUSED void *owner, void *clock)
{
    if (FAILS("rtc_register_device fails"))
        return __memprove_kernel_error("rtc_register_device");
    void *operations = GET(void *, clock, "rtc_device.ops");
    OFFER("rtc_class_ops", operations);
    __memprove_call_early(operations);
    return 0;
}

void *devm_rtc_device_register(void *parent, UNUSED const char *name, void *operations)
{
    if (FAILS("rtc_device_register fails"))
        return ERR_PTR(__memprove_kernel_error("rtc_device_register"));
    OFFER("rtc_class_ops &device", operations, parent);
    __memprove_call_early(operations);
    return __memprove_kernel_object();
}

/* The core keeps a timeout within the driver's limits. It ignores the upper one if that is 0, or if
 * it pings the hardware itself. */
CONTRACT(watchdog_ops, set_timeout)
{
    unsigned timeout = (unsigned)GUESS, most = GET(unsigned, object, "watchdog_device.max_timeout");
    memprove_assume(timeout >= GET(unsigned, object, "watchdog_device.min_timeout"));
    if (most && !GET(unsigned, object, "watchdog_device.max_hw_heartbeat_ms"))
        memprove_assume(timeout <= most);
    CALL(object, timeout);
}
