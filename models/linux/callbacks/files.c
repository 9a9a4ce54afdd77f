/* Character devices. One callback is one file: it is opened, used any number of times and closed.
 */
#include "linux/callbacks/table.h"

#define OPERATION(type, name) ((type *)GET(void *, operations, "file_operations." name))

typedef int opener(void *inode, void *file);
typedef long transfer(void *file, void *user, size_t size, long long *position);
typedef long controller(void *file, unsigned command, unsigned long argument);

enum { LARGEST_TRANSFER_BITS = 31 };

static bool use_file(const void *operations, void *file, long long *position)
{
    transfer *read = OPERATION(transfer, "read"), *write = OPERATION(transfer, "write");
    controller *control = OPERATION(controller, "unlocked_ioctl");
    size_t size = (size_t)memprove_input("the size of the transfer", LARGEST_TRANSFER_BITS, 0);
    if (read && CHOOSE("the file is read"))
        read(file, __memprove_kernel_object(), size, position);
    else if (write && CHOOSE("the file is written"))
        write(file, __memprove_kernel_object(), size, position);
    else if (control && CHOOSE("ioctl is called"))
        control(file, (unsigned)memprove_input("the ioctl command", 32, 0),
                (unsigned long)memprove_input("the ioctl argument", 64, 0));
    else
        return 0;
    return 1;
}

static void run_file(const void *operations, void *character_device, void *private_data)
{
    void *inode = __memprove_kernel_object(), *file = __memprove_kernel_object();
    opener *open = OPERATION(opener, "open"), *release = OPERATION(opener, "release");
    long long position = 0;
    memprove_note_step("a program opens the device's file");
    SET(void *, inode, "inode.i_cdev", character_device);
    SET(void *, file, "file.f_inode", inode);
    SET(void *, file, "file.private_data", private_data);
    if (!open || open(inode, file) == 0) {
        while (use_file(operations, file, &position))
            continue;
        if (release)
            release(inode, file);
    }
    SET(void *, file, "file.private_data", NULL);
    SET(void *, inode, "inode.i_cdev", NULL);
}

static void run_misc_device(struct callback *callback)
{
    run_file(callback->first, NULL, callback->key);
}

static void run_character_device(struct callback *callback)
{
    run_file(callback->first, callback->key, NULL);
}

int misc_register(void *misc)
{
    if (CHOOSE("misc_register fails"))
        return __memprove_kernel_error("misc_register");
    SET(void *, misc, "miscdevice.this_device", __memprove_kernel_object());
    if (GET(void *, misc, "miscdevice.fops"))
        __memprove_add_callback(run_misc_device, misc, GET(void *, misc, "miscdevice.fops"), NULL);
    return 0;
}

void misc_deregister(void *misc)
{
    memprove_check_write(misc, __memprove_size("miscdevice"));
    __memprove_cancel_callback(run_misc_device, misc);
}

void cdev_init(void *device, void *operations)
{
    memprove_fill(device, 0, __memprove_size("cdev"), 1);
    SET(void *, device, "cdev.ops", operations);
}

int cdev_add(void *device)
{
    if (CHOOSE("cdev_add fails"))
        return __memprove_kernel_error("cdev_add");
    __memprove_add_callback(run_character_device, device, GET(void *, device, "cdev.ops"), NULL);
    return 0;
}

void cdev_del(void *device)
{
    __memprove_cancel_callback(run_character_device, device);
}

static void run_major_number(struct callback *callback)
{
    run_file(callback->first, __memprove_kernel_object(), NULL);
}

int __register_chrdev(unsigned major, UNUSED unsigned minor, UNUSED unsigned count,
                      UNUSED const char *name, void *operations)
{
    if (CHOOSE("register_chrdev fails"))
        return __memprove_kernel_error("register_chrdev");
    __memprove_add_callback(run_major_number, NULL, operations, NULL);
    return major ? 0 : (int)memprove_input("the major number", 7, 0) + 1;
}

void __unregister_chrdev(void)
{
    __memprove_cancel_callback(run_major_number, NULL);
}

int cdev_device_add(void *device) SAME_AS(cdev_add);
void cdev_device_del(void *device) SAME_AS(cdev_del);

int nonseekable_open(void)
{
    return 0;
}

int stream_open(void) SAME_AS(nonseekable_open);
