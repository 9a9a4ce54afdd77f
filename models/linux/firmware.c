/* The properties and child nodes that a device tree or ACPI gives a device. They are inputs. */
#include "kernel.h"

enum { LONGEST_PROPERTY = 0xffff };

/* A read that fails leaves the caller's default in place. */
static int read_property(void *to, size_t count, size_t element_size)
{
    if (count > LONGEST_PROPERTY || FAILS("reading a property fails"))
        return __memprove_kernel_error("reading a property");
    memprove_fill_arbitrary(to, count * element_size);
    return 0;
}

static int read_variable_property(void *to, size_t least, size_t most, size_t element_size)
{
    size_t count = least;
    if (most) {
        count = (size_t)memprove_input("the length of a property", 16, 0);
        memprove_assume(count >= least);
        memprove_assume(count <= (most > least ? most : least));
    }
    int status = read_property(to, count, element_size);
    return status ? status : (int)count;
}

/* With a largest count of 0, a property has exactly the least one. Without a buffer it is counted.
 */
#define PROPERTY(bits)                                                                             \
    int of_property_read_variable_u##bits##_array(UNUSED void *node, UNUSED const char *name,      \
                                                  void *to, size_t least, size_t most)             \
    {                                                                                              \
        return read_variable_property(to, least, most, bits / 8);                                  \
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

/* Once the driver has counted children, each walk over children finds that many. Only a device tree
 * shows the children that are disabled, to those who ask for all. */
static struct {
    bool is_counted;
    int all, available, left;
} children;

static void count_children(void)
{
    memprove_note_assumption("all firmware nodes whose children are counted have equally many");
    if (children.is_counted)
        return;
    children.is_counted = 1;
    children.available = (int)memprove_input("the number of available child nodes", 16, 0);
    children.all = (int)memprove_input("the number of child nodes", 16, 0);
    memprove_assume(children.available <= children.all);
}

int of_get_child_count(void)
{
    count_children();
    return children.all;
}

int of_get_available_child_count(void)
{
    count_children();
    return children.available;
}

int device_get_child_node_count(void) SAME_AS(of_get_available_child_count);

static void *next_child(void *previous, int count)
{
    if (!children.is_counted)
        return CHOOSE("there is another child node") ? __memprove_kernel_object() : NULL;
    if (!IS_GIVEN(previous))
        children.left = count;
    if (children.left <= 0)
        return NULL;
    children.left--;
    return __memprove_kernel_object();
}

void *of_get_next_child(UNUSED void *parent, void *previous)
{
    return next_child(previous, children.all);
}

void *of_get_next_available_child(UNUSED void *parent, void *previous)
{
    return next_child(previous, children.available);
}

void *device_get_next_child_node(void *parent, void *previous) SAME_AS(of_get_next_available_child);
void *fwnode_get_next_child_node(void *parent, void *previous) SAME_AS(of_get_next_available_child);
void *fwnode_get_next_available_child_node(void *parent, void *previous)
    SAME_AS(of_get_next_available_child);

void __memprove_forget_firmware(void)
{
    children = (__typeof__(children)){0};
}
