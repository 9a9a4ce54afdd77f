/* The steps of the life cycle that the driver core takes. */
#include "linux/callbacks/table.h"

bool __memprove_is_bound, __memprove_is_probing;

/* A probe in which no kernel function fails is one of very many, and the only one that leads to the
 * callbacks. So the search for faults also gets it as a single choice, and likewise in a callback.
 */
bool __memprove_all_succeeds;

static void *bound_device;
/* The device goes only with the module, which an open file keeps loaded. */
static bool is_pinned;

static bool has_set_aside;
static bool was_probed, awaits_probe; /* only in the search for faults */

static struct {
    void *device, *driver;
} staying;

/* Of the platform device that the module itself made last. */
static void *own_data;

void __memprove_load(void)
{
    memprove_note_assumption(
        "devices are bound one after another, and each matches an entry of its "
        "driver's id tables");
    memprove_note_assumption(
        "callbacks run one at a time, at their registration and once init and probe have returned; "
        "interrupts and deferred work also run while the driver waits");
}

void __memprove_begin_unloading(void)
{
    memprove_assume(!has_set_aside);
    if (awaits_probe)
        memprove_doubt("the device that the module has made would have been probed");
    __memprove_end_sessions(0);
}

void __memprove_unload(void)
{
    __memprove_release_managed(__memprove_kernel_object());
    __memprove_end_sessions(0);
    __memprove_run_leftover(0);
    __memprove_drop_callbacks(0);
}

void __memprove_bind(void *device, void *driver, void *bus_id, void *tree_id, void *acpi_id)
{
    __memprove_match(device, driver, bus_id, tree_id, acpi_id);
    __memprove_is_bound = __memprove_is_probing = 1;
    was_probed = !memprove_is_proof();
    awaits_probe = 0;
    bound_device = device;
    is_pinned = GET(bool, driver, "device_driver.suppress_bind_attrs") ||
                __memprove_calls("__platform_driver_probe") ||
                __memprove_calls("__platform_create_bundle");
    if (!memprove_is_proof() && !CHOOSE("kernel functions may fail in probe"))
        __memprove_all_succeeds = 1;
    SET(void *, device, "device.driver", driver);
    if (__memprove_uses("device.parent") & IS_READ)
        SET(void *, device, "device.parent", __memprove_kernel_object());
    /* If the module never sets it, then a subsystem does that for the module. */
    if (__memprove_uses("device.driver_data") & IS_WRITTEN)
        SET(void *, device, "device.driver_data", NULL);
    /* Such a driver is found by the name of the device that the module makes for it. */
    if (__memprove_calls("platform_device_add_data") && !bus_id && !tree_id && !acpi_id &&
        __memprove_uses("device.platform_data") & IS_READ)
        memprove_assume(own_data != NULL);
    if (own_data)
        SET(void *, device, "device.platform_data", own_data);
    else if (__memprove_uses("device.platform_data") & IS_READ && tree_id &&
             CHOOSE("the device has no platform data"))
        SET(void *, device, "device.platform_data", NULL);
}

void *__memprove_bound_device(void)
{
    return IS_GIVEN(bound_device) ? bound_device : __memprove_kernel_object();
}

static void end_probe(void)
{
    __memprove_is_probing = __memprove_all_succeeds = 0;
}

void __memprove_use_device(void)
{
    end_probe();
    __memprove_run_callbacks();
}

/* The driver's own operations, such as those for power, end here. */
void __memprove_begin_removal(void *bus_device)
{
    __memprove_take_back(bus_device);
    if (!is_pinned)
        __memprove_let_sessions_linger();
    __memprove_end_sessions(1);
}

bool __memprove_is_error(const void *result)
{
    return !IS_GIVEN(result) && (long)result < 0;
}

/* Without flags, the driver counts as registered. */
bool __memprove_may_bind(const bool *is_registered, const bool *has_device)
{
    return !IS_GIVEN(bound_device) && !__memprove_is_in_callback &&
           (!is_registered || (*is_registered && *has_device));
}

void __memprove_miss_registration(void)
{
    const char *reason = "the call that registers one of the module's drivers was not found";
    __memprove_rule_out_proof(reason);
    memprove_doubt(reason);
}

void __memprove_require_no_device(void)
{
    if (IS_GIVEN(bound_device))
        memprove_unsupported("the module has two devices bound at once");
}

/* What the module registers meanwhile is not the device's. */
void __memprove_stay(void *bus_device, void *driver)
{
    end_probe();
    __memprove_is_bound = 0;
    staying.device = bus_device;
    staying.driver = driver;
}

void *__memprove_staying_device(void *driver, bool is_sure)
{
    if (staying.driver != driver ||
        (!is_sure && memprove_is_proof() && CHOOSE("another device is meant")))
        return NULL;
    void *device = staying.device;
    staying = (__typeof__(staying)){0};
    __memprove_is_bound = 1;
    return device;
}

static void forget_device(void)
{
    __memprove_forget_firmware();
    __memprove_forget_match();
    __memprove_is_bound = 0;
    bound_device = NULL;
}

/* Of several devices at once, the earlier ones are idle, and the kernel keeps all that is theirs.
 */
bool __memprove_sets_aside(void *bus_device)
{
    if (!CHOOSE("the device stays while others appear"))
        return 0;
    memprove_note_step("the device stays bound");
    memprove_escape(bus_device);
    memprove_escape(bound_device);
    __memprove_abandon_managed();
    __memprove_abandon_callbacks();
    forget_device();
    return has_set_aside = 1;
}

void __memprove_unbind(void *device)
{
    if (__memprove_is_probing)
        __memprove_let_sessions_linger();
    end_probe();
    __memprove_release_managed(device);
    /* Requests end last, so that a leak is blamed on the one that held the memory to the end. */
    __memprove_end_offers();
    __memprove_end_sessions(1);
    __memprove_run_leftover(1);
    __memprove_drop_callbacks(1);
    SET(void *, device, "device.driver_data", NULL);
    forget_device();
    __memprove_run_lingering();
}

/* A device without a driver releases its resources when it goes. The list of them does not say
 * whose they are. */
void __memprove_may_release_unbound(void *device)
{
    if (IS_GIVEN(bound_device) || !__memprove_manages_any() ||
        !CHOOSE("the resources are this device's"))
        return;
    memprove_doubt("the resources may be those of another device");
    __memprove_release_managed(device);
}

static void keep_own_data(const void *data, size_t size)
{
    if (!IS_GIVEN(data) || __memprove_is_bound)
        return;
    own_data = memprove_allocate(size, 8, MEMPROVE_NOT_FREEABLE);
    memprove_copy(own_data, data, size);
}

int platform_device_add_data(UNUSED void *device, const void *data, size_t size)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    keep_own_data(data, size);
    return 0;
}

static void expect_probe(void)
{
    awaits_probe =
        !memprove_is_proof() && !was_probed && __memprove_supplies("platform_driver.probe");
}

static void *new_platform_device(const void *data, size_t size)
{
    if (FAILS("registering a platform device fails"))
        return ERR_PTR(__memprove_kernel_error("platform_device_register"));
    keep_own_data(data, size);
    expect_probe();
    return __memprove_kernel_object();
}

int platform_device_add(UNUSED void *device)
{
    if (FAILS("platform_device_add fails"))
        return __memprove_kernel_error("platform_device_add");
    expect_probe();
    return 0;
}

void *platform_device_register_full(const void *info)
{
    return new_platform_device(GET(void *, info, "platform_device_info.data"),
                               GET(size_t, info, "platform_device_info.size_data"));
}

/* src/env/linux/enrolment.c makes the call of `probe`. */
int __platform_driver_probe(void)
{
    return __memprove_kernel_status("platform_driver_probe");
}

void *__platform_create_bundle(UNUSED void *driver, UNUSED void *probe, UNUSED void *resources,
                               UNUSED unsigned count, const void *data, size_t size)
{
    return new_platform_device(data, size);
}
