/* The steps of the life cycle that the driver core takes, and what it knows of the device's match.
 */
#include "linux/callbacks/table.h"

bool __memprove_is_bound, __memprove_is_probing;

/* A probe in which no kernel function fails is one of very many, and the only one that leads to the
 * callbacks. So the search for faults also gets it as a single choice, and likewise in a callback.
 */
bool __memprove_all_succeeds;

static void *bound_device;
/* The device goes only with the module, which an open file keeps loaded. */
static bool is_pinned;

static struct {
    const void *tree_table, *i2c_table, *bus_id, *tree_id, *acpi_id;
} match;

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
    match.tree_table = GET(void *, driver, "device_driver.of_match_table");
    if (HAS("i2c_driver.driver") && IS_OWN(driver) &&
        memprove_inspect(driver, MEMPROVE_SIZE) == __memprove_size("i2c_driver"))
        match.i2c_table =
            GET(void *, CONTAINER(driver, "i2c_driver.driver"), "i2c_driver.id_table");
    match.bus_id = bus_id;
    match.tree_id = tree_id;
    match.acpi_id = acpi_id;
    __memprove_is_bound = __memprove_is_probing = 1;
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
    if (match.tree_table)
        SET(void *, device, "device.of_node", tree_id ? __memprove_kernel_object() : NULL);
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
    return __memprove_is_bound ? bound_device : __memprove_kernel_object();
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
    __memprove_forget_firmware();
    match = (__typeof__(match)){0};
    __memprove_is_bound = 0;
    bound_device = NULL;
    __memprove_run_lingering();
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

static void *new_platform_device(const void *data, size_t size)
{
    if (FAILS("registering a platform device fails"))
        return ERR_PTR(__memprove_kernel_error("platform_device_register"));
    keep_own_data(data, size);
    return __memprove_kernel_object();
}

void *platform_device_register_full(const void *info)
{
    return new_platform_device(GET(void *, info, "platform_device_info.data"),
                               GET(size_t, info, "platform_device_info.size_data"));
}

void *__platform_create_bundle(UNUSED void *driver, UNUSED void *probe, UNUSED void *resources,
                               UNUSED unsigned count, const void *data, size_t size)
{
    return new_platform_device(data, size);
}

struct entry_choice {
    const char *entry;
    size_t size;
    long name;
};

static int skip_entry(void *state)
{
    struct entry_choice *choice = state;
    if (!choice->entry[choice->name])
        choice->entry = NULL;
    if (!choice->entry || CHOOSE("the entry matches"))
        return 0;
    choice->entry += choice->size;
    return 1;
}

/* Of a table that is not the driver's own, any entry may match, or none. An empty name ends it. */
static const void *any_entry(const void *table, size_t size, long name)
{
    struct entry_choice choice = {table, size, name};
    if (!IS_OWN(table) || name < 0)
        return IS_GIVEN(table) && CHOOSE("the entry matches") ? table : NULL;
    __memprove_repeat(skip_entry, &choice);
    return choice.entry;
}

const void *of_match_node(const void *table)
{
    if (table == match.tree_table)
        return match.tree_id;
    return any_entry(table, __memprove_size("of_device_id"),
                     __memprove_offset("of_device_id.compatible"));
}

const void *of_match_device(const void *table)
{
    return of_match_node(table);
}

const void *i2c_of_match_device(const void *table)
{
    return of_match_node(table);
}

const void *of_device_get_match_data(void)
{
    return match.tree_id ? GET(void *, match.tree_id, "of_device_id.data") : NULL;
}

const void *acpi_match_device(void)
{
    return match.acpi_id;
}

const void *acpi_device_get_match_data(void)
{
    return match.acpi_id ? GET(void *, match.acpi_id, "acpi_device_id.driver_data") : NULL;
}

const void *device_get_match_data(void)
{
    return match.tree_id ? of_device_get_match_data() : acpi_device_get_match_data();
}

const void *spi_get_device_id(void)
{
    return match.bus_id;
}

const void *i2c_client_get_device_id(void)
{
    return match.bus_id;
}

/* The client is named after its node, and the table need not have that name. */
const void *i2c_match_id(const void *table)
{
    if (match.bus_id || table == match.i2c_table)
        return match.bus_id;
    return any_entry(table, __memprove_size("i2c_device_id"),
                     __memprove_offset("i2c_device_id.name"));
}

const void *i2c_get_match_data(void)
{
    const void *data = device_get_match_data();
    return data || !match.bus_id ? data : GET(void *, match.bus_id, "i2c_device_id.driver_data");
}

const void *spi_get_device_match_data(void)
{
    const void *data = device_get_match_data();
    return data || !match.bus_id ? data : GET(void *, match.bus_id, "spi_device_id.driver_data");
}

/* A device that matches by its firmware's description has one. */
void *__dev_fwnode(void *device)
{
    bool is_described = (match.tree_id || match.acpi_id) && ARE_SAME(device, bound_device);
    return is_described || CHOOSE("the device has a firmware node") ? __memprove_kernel_object()
                                                                    : NULL;
}

void *__dev_fwnode_const(void *device) SAME_AS(__dev_fwnode);
void *dev_fwnode(void *device) SAME_AS(__dev_fwnode);
