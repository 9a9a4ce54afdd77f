/* The properties and child nodes that a device tree or ACPI gives a device. They are inputs. */
#include "kernel.h"

enum { LONGEST_PROPERTY = 0xffff };

static int read_property(void *to, size_t count, size_t element_size)
{
    if (count > LONGEST_PROPERTY)
        return __memprove_kernel_error("reading a property");
    memprove_fill_arbitrary(to, count * element_size);
    return __memprove_kernel_status("reading a property");
}

/* With a largest count of 0, a property has exactly the least one. Without a buffer it is counted.
 */
#define PROPERTY(bits)                                                                             \
    int of_property_read_variable_u##bits##_array(UNUSED void *node, UNUSED const char *name,      \
                                                  void *to, size_t least, size_t most)             \
    {                                                                                              \
        int status = read_property(to, most ? most : least, bits / 8);                             \
        return most ? __memprove_kernel_count("the length of a property", most) : status;          \
    }                                                                                              \
    int device_property_read_u##bits##_array(UNUSED void *node, UNUSED const char *name, void *to, \
                                             size_t count)                                         \
    {                                                                                              \
        if (!IS_GIVEN(to))                                                                         \
            return __memprove_kernel_count("the length of a property", LONGEST_PROPERTY);          \
        return read_property(to, count, bits / 8);                                                 \
    }                                                                                              \
    int fwnode_property_read_u##bits##_array(void *node, const char *name, void *to, size_t count) \
        SAME_AS(device_property_read_u##bits##_array);

PROPERTY(8)
PROPERTY(16)
PROPERTY(32)
PROPERTY(64)

/* Once the driver has counted children, each walk over children finds that many. */
static struct {
    bool is_counted;
    int count, left;
} children;

int of_get_child_count(void)
{
    memprove_note_assumption("all firmware nodes whose children are counted have equally many");
    if (!children.is_counted)
        children.count = (int)memprove_input("the number of child nodes", 16, 0);
    children.is_counted = 1;
    return children.count;
}

int of_get_available_child_count(void) SAME_AS(of_get_child_count);
int device_get_child_node_count(void) SAME_AS(of_get_child_count);

void *of_get_next_child(UNUSED void *parent, void *previous)
{
    if (!children.is_counted)
        return CHOOSE("there is another child node") ? __memprove_kernel_object() : NULL;
    if (!IS_GIVEN(previous))
        children.left = children.count;
    if (children.left <= 0)
        return NULL;
    children.left--;
    return __memprove_kernel_object();
}

void *of_get_next_available_child(void *parent, void *previous) SAME_AS(of_get_next_child);
void *device_get_next_child_node(void *parent, void *previous) SAME_AS(of_get_next_child);
void *fwnode_get_next_child_node(void *parent, void *previous) SAME_AS(of_get_next_child);
void *fwnode_get_next_available_child_node(void *parent, void *previous) SAME_AS(of_get_next_child);

void __memprove_forget_firmware(void)
{
    children = (__typeof__(children)){0};
}
