/* HID devices. Their descriptors and reports hold any bytes, and have their exact sizes. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(hid_driver, raw_event) ELSEWHERE(hid_driver, report_fixup)
ELSEWHERE(hid_driver, input_configured)
    /* clang-format on */

    enum {
        LONGEST_REPORT = 16384,
        LONGEST_DESCRIPTOR = 4096
    };

static void *hid_driver_of(void *device)
{
    void *driver = GET(void *, device, "hid_device.dev.driver");
    return IS_OWN(driver) && HAS("hid_driver.driver") ? CONTAINER(driver, "hid_driver.driver")
                                                      : NULL;
}

static bool is_listening;

void hid_device_io_start(void)
{
    is_listening = 1;
}

void hid_device_io_stop(void)
{
    is_listening = 0;
}

/* The core holds reports back during probe, unless the driver asks for them. A numbered report
 * begins with its id. */
static void run_report(struct callback *row)
{
    memprove_assume(!__memprove_is_probing || is_listening);
    size_t size = __memprove_below("the size of the report, less 1", LONGEST_REPORT) + 1;
    unsigned char *data = __memprove_lend(size);
    void *report = __memprove_kernel_object();
    memprove_note_step("the device sends a report");
    __memprove_timing = COMES_ALWAYS;
    SET(void *, report, "hid_report.device", row->key);
    if (__memprove_uses("hid_report.id") & IS_READ)
        SET(unsigned, report, "hid_report.id", CHOOSE("reports are numbered") ? data[0] : 0);
    CALL_ON(row->first, row->key, report, data, size);
    __memprove_release(data);
}

/* Whether there is an input device depends on the descriptor. */
static void connect_input(void *device, void *driver, unsigned wanted)
{
    enum { CONNECT_INPUT = 1, CLAIMED_INPUT = 1 };
    void *configure = GET(void *, driver, "hid_driver.input_configured");
    if (!configure)
        return;
    bool is_claimed = wanted & CONNECT_INPUT && CHOOSE("the device has inputs");
    if (is_claimed) {
        void *link = __memprove_kernel_object(), *input = __memprove_kernel_object();
        SET(void *, link, "hid_input.input", input);
        SET(void *, input, "input_dev.dev.driver_data", device);
        is_claimed = (int)CALL_ON(configure, device, link) == 0;
    }
    unsigned others = GET(unsigned, device, "hid_device.claimed") & ~(unsigned)CLAIMED_INPUT;
    SET(unsigned, device, "hid_device.claimed", others | is_claimed);
}

int hid_hw_start(void *device, unsigned wanted)
{
    void *driver = hid_driver_of(device);
    if (FAILS("hid_hw_start fails"))
        return __memprove_kernel_error("hid_hw_start");
    if (driver)
        connect_input(device, driver, wanted);
    if (driver && GET(void *, driver, "hid_driver.raw_event"))
        ADD_CALLBACK(run_report, device, GET(void *, driver, "hid_driver.raw_event"),
                     .traits = IS_EVENT);
    return 0;
}

void hid_hw_stop(void *device)
{
    __memprove_cancel_callback(run_report, device);
}

/* The core copies the descriptor that the driver returns. */
int hid_open_report(void *device)
{
    void *driver = hid_driver_of(device);
    void *mend = driver ? GET(void *, driver, "hid_driver.report_fixup") : NULL;
    if (mend) {
        unsigned size =
            (unsigned)__memprove_below("the size of the descriptor, less 1", LONGEST_DESCRIPTOR) +
            1;
        void *descriptor = __memprove_lend(size);
        void *mended = (void *)CALL_ON(mend, device, descriptor, &size);
        memprove_check_read(mended, size);
        __memprove_release(descriptor);
    }
    return __memprove_kernel_status("hid_parse");
}

BUS_PROBE(hid_driver)
{
    enum { CONNECT_DEFAULT = 0x2d };
    int (*probe)(void *, void *) = GET(void *, driver, "hid_driver.probe");
    SET(void *, device, "hid_device.driver", driver);
    if (probe) {
        int status = probe(device, id);
        is_listening = 0;
        return status;
    }
    int error = hid_open_report(device);
    return error ? error : hid_hw_start(device, CONNECT_DEFAULT);
}

BUS_REMOVE(hid_driver)
{
    void (*remove)(void *) = GET(void *, driver, "hid_driver.remove");
    (remove ? remove : hid_hw_stop)(device);
}
