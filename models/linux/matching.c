/* What the driver core knows of how the bound device matches its driver. */
#include "linux/callbacks/table.h"

static struct {
    const void *tree_table, *i2c_table, *bus_id, *tree_id, *acpi_id, *acpi_node;
} match;

#define IS_DRIVER_OF(bus, driver)                                                                  \
    (HAS(#bus "_driver.driver") && IS_OWN(driver) &&                                               \
     memprove_inspect(driver, MEMPROVE_OFFSET) ==                                                  \
         (size_t)__memprove_offset(#bus "_driver.driver") &&                                       \
     memprove_inspect(driver, MEMPROVE_SIZE) == __memprove_size(#bus "_driver"))

/* Root can bind a platform driver to any platform device, through `driver_override`. */
static void *acpi_node_for(void *driver)
{
    if (!IS_DRIVER_OF(platform, driver) || !CHOOSE("the driver is bound by force"))
        return __memprove_kernel_object();
    memprove_note_step("it is bound by force instead, and has no ACPI companion");
    return NULL;
}

void __memprove_match(void *device, void *driver, void *bus_id, void *tree_id, void *acpi_id)
{
    match.tree_table = GET(void *, driver, "device_driver.of_match_table");
    if (IS_DRIVER_OF(i2c, driver))
        match.i2c_table =
            GET(void *, CONTAINER(driver, "i2c_driver.driver"), "i2c_driver.id_table");
    match.bus_id = bus_id;
    match.tree_id = tree_id;
    match.acpi_id = acpi_id;
    if (match.tree_table)
        SET(void *, device, "device.of_node", tree_id ? __memprove_kernel_object() : NULL);
    if (acpi_id && __memprove_uses("device.fwnode") & IS_READ) {
        match.acpi_node = acpi_node_for(driver);
        SET(const void *, device, "device.fwnode", match.acpi_node);
    }
}

void __memprove_forget_match(void)
{
    match = (__typeof__(match)){0};
}

bool is_acpi_device_node(const void *node)
{
    if (!node)
        return 0;
    memprove_check_read(node, 1);
    return ARE_SAME(node, match.acpi_node) ||
           __memprove_steady("is_acpi_device_node", node, NULL, CHOOSE("the node is one of ACPI"));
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
    bool is_described =
        (match.tree_id || match.acpi_id) && ARE_SAME(device, __memprove_bound_device());
    return is_described || CHOOSE("the device has a firmware node") ? __memprove_kernel_object()
                                                                    : NULL;
}

void *__dev_fwnode_const(void *device) SAME_AS(__dev_fwnode);
void *dev_fwnode(void *device) SAME_AS(__dev_fwnode);
