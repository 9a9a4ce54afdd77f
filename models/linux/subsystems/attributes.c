/* Attributes of sysfs and configfs. `show` gets a page, and `store` the bytes that were written and
 * a 0. A user may read and write them in any order. */
#include "linux/subsystems/contract.h"

enum { MAY_READ = 0444, MAY_WRITE = 0222, CONFIGFS_LIMIT = 4096 };

/* clang-format off */
ELSEWHERE(attribute_group, is_visible) ELSEWHERE(attribute_group, is_bin_visible)
ELSEWHERE(configfs_item_operations, release) ELSEWHERE(configfs_group_operations, drop_item)
    /* clang-format on */

    /* Every kind of attribute begins with a `struct attribute`, and a device with its kobject. */
    static void require_mode(void *object, void *attribute, void *is_visible, void **list,
                             unsigned bits)
{
    unsigned mode = GET(unsigned short, attribute, "attribute.mode");
    if (is_visible) {
        size_t index = 0;
        while (list[index] != attribute)
            index++;
        mode = (unsigned short)CALL_ON(is_visible, object, attribute, index);
    }
    memprove_assume((mode & bits) != 0);
    __memprove_timing = COMES_ALWAYS;
}

static void require_access(void *object, void *attribute, void *group, unsigned bits)
{
    require_mode(object, attribute, group ? GET(void *, group, "attribute_group.is_visible") : NULL,
                 group ? GET(void *, group, "attribute_group.attrs") : NULL, bits);
}

/* Some kinds of function are not told their attribute. */
static void show(void *function, void *object, void *attribute)
{
    char *page = __memprove_lend(PAGE_SIZE);
    memprove_fill(page, 0, PAGE_SIZE, 1);
    if (attribute)
        CALL(object, attribute, page);
    else
        CALL(object, page);
    __memprove_release(page);
}

static void store(void *function, void *object, void *attribute)
{
    size_t count = 0;
    char *text = __memprove_lend_text(&count);
    if (attribute)
        CALL(object, attribute, text, count);
    else
        CALL(object, text, count);
    __memprove_release(text);
}

#define ATTRIBUTE(record, told)                                                                    \
    CONTRACT(record, show)                                                                         \
    {                                                                                              \
        require_access(object, table, holder, MAY_READ);                                           \
        show(function, object, told);                                                              \
    }                                                                                              \
    CONTRACT(record, store)                                                                        \
    {                                                                                              \
        require_access(object, table, holder, MAY_WRITE);                                          \
        store(function, object, told);                                                             \
    }

ATTRIBUTE(device_attribute, table)
ATTRIBUTE(kobj_attribute, table)
ATTRIBUTE(class_attribute, table)
ATTRIBUTE(driver_attribute, NULL)
ATTRIBUTE(bus_attribute, NULL)

/* The transfer lies within the attribute's size, unless that is 0. */
static void transfer(void *function, void *object, void *attribute, void *group, unsigned bits)
{
    size_t size = GET(size_t, attribute, "bin_attribute.size");
    size_t count = __memprove_below("how many bytes are transferred, less 1", PAGE_SIZE) + 1;
    size_t offset = (size_t)memprove_input("the offset", 62, 0);
    require_mode(object, attribute,
                 group ? GET(void *, group, "attribute_group.is_bin_visible") : NULL,
                 group ? GET(void *, group, "attribute_group.bin_attrs") : NULL, bits);
    if (size)
        memprove_assume(offset + count <= size);
    char *buffer = __memprove_lend(bits == MAY_READ ? count : count + 1);
    if (bits == MAY_WRITE)
        buffer[count] = 0;
    CALL(__memprove_kernel_object(), object, attribute, buffer, offset, count);
    __memprove_release(buffer);
}

CONTRACT(bin_attribute, read)
{
    transfer(function, object, table, holder, MAY_READ);
}

CONTRACT(bin_attribute, write)
{
    transfer(function, object, table, holder, MAY_WRITE);
}

CONTRACT(configfs_attribute, show)
{
    __memprove_timing = COMES_ALWAYS;
    show(function, object, NULL);
}

CONTRACT(configfs_attribute, store)
{
    size_t count = __memprove_below("how many bytes are written, less 1", CONFIGFS_LIMIT - 1) + 1;
    char *page = __memprove_lend(PAGE_SIZE);
    page[count] = 0;
    __memprove_timing = COMES_ALWAYS;
    CALL(object, page, count);
    __memprove_release(page);
}

/* An item counts its references in the place of its kref. A group begins with its item. */
void config_item_init_type_name(void *item, UNUSED const char *name, void *type)
{
    SET(void *, item, "config_item.ci_type", type);
    SET(int, item, "config_item.ci_kref", 1);
}

void config_group_init_type_name(void *group, const char *name, void *type)
    SAME_AS(config_item_init_type_name);

void *config_item_get(void *item)
{
    if (IS_OWN(item))
        SET(int, item, "config_item.ci_kref", GET(int, item, "config_item.ci_kref") + 1);
    return item;
}

void config_item_put(void *item)
{
    if (!IS_OWN(item))
        return;
    int count = GET(int, item, "config_item.ci_kref");
    SET(int, item, "config_item.ci_kref", count - 1);
    void *type = GET(void *, item, "config_item.ci_type");
    void *operations =
        count == 1 && type ? GET(void *, type, "config_item_type.ct_item_ops") : NULL;
    if (operations && GET(void *, operations, "configfs_item_operations.release"))
        CALL_ON(GET(void *, operations, "configfs_item_operations.release"), item);
}

static void drop_item(struct callback *row)
{
    void *drop = GET(void *, row->second, "configfs_group_operations.drop_item");
    memprove_note_step("the item's directory is removed");
    __memprove_take_back(row->first);
    if (drop)
        CALL_ON(drop, row->key, row->first);
    else
        config_item_put(row->first);
}

static void run_item(struct callback *row)
{
    __memprove_cancel_row(row);
}

/* A group has one item at a time. */
CONTRACT(configfs_group_operations, make_item)
{
    enum { LONGEST_NAME = 255 };
    memprove_assume(!__memprove_find_callback(run_item, object));
    memprove_note_condition("the items of a configfs group do not affect each other");
    size_t length = __memprove_below("the length of the name, less 1", LONGEST_NAME) + 1;
    char *name = __memprove_lend(length + 1);
    memprove_fill_nonzero(name, length, 1);
    name[length] = 0;
    void *item = (void *)CALL(object, name);
    __memprove_release(name);
    if (!IS_OWN(item))
        return;
    ADD_CALLBACK(run_item, object, item, table, .finish = drop_item, .traits = IS_SESSION);
    OFFER("config_item", item);
}

CONTRACT(configfs_group_operations, make_group) LIKE(configfs_group_operations, make_item);
