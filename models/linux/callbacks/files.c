/* Files: character devices, and those of debugfs and procfs. A registered one is a row that opens
 * it. The open file is a second row, so that other callbacks run between its operations. */
#include "linux/subsystems/contract.h"

#define OPERATION(type, name)                                                                      \
    ((type *)(is_in_procfs(row) ? GET(void *, row->first, "proc_ops.proc_" name)                   \
                                : GET(void *, row->first, "file_operations." name)))

typedef int opener(void *inode, void *file);
typedef long transfer(void *file, void *user, size_t size, long long *position);
typedef long controller(void *file, unsigned command, unsigned long argument);
typedef long seeker(void *file, long long offset, int whence);
typedef long with_object(void *file, void *object);
typedef int notifier(int descriptor, void *file, int is_on);
typedef int synchroniser(void *file, long long start, long long end, int only_data);

enum { LARGEST_TRANSFER_BITS = 31, LAST_WHENCE = 4 };
enum kind { MISC_DEVICE, CHARACTER_DEVICE, USB_DEVICE, DEBUG_FILE, PROC_FILE };
enum { MAY_READ = 0444, MAY_WRITE = 0222, ANY_MODE = MAY_READ | MAY_WRITE };

/* In both rows `first` is the table of operations. */
#define KIND(row) ((size_t)(row)->more.a)
#define MODE(row) ((size_t)(row)->more.b)
#define IS_STREAM(file) HIDDEN(file, 1)

static bool is_in_procfs(const struct callback *row)
{
    return KIND(row) == PROC_FILE;
}

/* pread and pwrite name any position, unless the file is a stream. */
static void read_or_write(transfer *function, void *file)
{
    size_t size = (size_t)memprove_input("the size of the transfer", LARGEST_TRANSFER_BITS, 0);
    long long position =
        IS_STREAM(file) ? (long long)HIDDEN(file, 2) : memprove_input("the file's position", 62, 0);
    function(file, __memprove_kernel_object(), size, &position);
    if (IS_STREAM(file))
        HIDDEN(file, 2) = (void *)position;
}

static void control(controller *function, void *file)
{
    function(file, (unsigned)memprove_input("the ioctl command", 32, 0),
             (unsigned long)memprove_input("the ioctl argument", 64, 0));
}

static void seek(seeker *function, void *file)
{
    int whence = (int)memprove_input("whence", 3, 0);
    memprove_assume(whence <= LAST_WHENCE);
    function(file, memprove_input("the offset", 64, 1), whence);
}

static void unmap(struct callback *row)
{
    void *area = row->first, *operations = GET(void *, area, "vm_area_struct.vm_ops");
    memprove_note_step("the file is unmapped");
    __memprove_take_back(area);
    if (IS_OWN(operations) && GET(void *, operations, "vm_operations_struct.close"))
        CALL_ON(GET(void *, operations, "vm_operations_struct.close"), area);
}

/* A mapping holds its file open, so it ends before that is released. */
static void map(with_object *function, void *file)
{
    memprove_assume(!__memprove_find_callback(__memprove_cancel_row, file));
    void *area = __memprove_kernel_object();
    SET(void *, area, "vm_area_struct.vm_file", file);
    if ((int)function(file, area))
        return;
    ADD_CALLBACK(__memprove_cancel_row, file, area, .finish = unmap);
    struct callback *mapping = __memprove_find_callback(__memprove_cancel_row, file);
    if (mapping)
        mapping->belongs_to_device = 0;
    OFFER("vm_area_struct", area);
}

static void *new_io_block(void *file)
{
    void *block = __memprove_kernel_object();
    SET(void *, block, "kiocb.ki_filp", file);
    return block;
}

#define TRY(type, name, is_allowed, call)                                                          \
    {                                                                                              \
        type *function = OPERATION(type, name);                                                    \
        if (function && (is_allowed) && CHOOSE("the file's " name " is called")) {                 \
            call;                                                                                  \
            return;                                                                                \
        }                                                                                          \
    }

static void open_file(struct callback *row);

static void use_file(struct callback *row)
{
    void *file = row->second;
    bool may_read = MODE(row) & MAY_READ, may_write = MODE(row) & MAY_WRITE;
    __memprove_timing = COMES_ALWAYS;
    /* Of a file that debugfs has removed, only the release is still called. */
    if (KIND(row) == DEBUG_FILE && !__memprove_find_callback(open_file, row->key)) {
        __memprove_cancel_row(row);
        return;
    }
    TRY(transfer, "write", may_write, read_or_write(function, file))
    TRY(transfer, "read", may_read, read_or_write(function, file))
    TRY(controller, "unlocked_ioctl", 1, control(function, file))
    TRY(controller, "ioctl", 1, control(function, file))
    TRY(controller, "compat_ioctl", 1, control(function, file))
    TRY(seeker, "llseek", !IS_STREAM(file), seek(function, file))
    TRY(seeker, "lseek", !IS_STREAM(file), seek(function, file))
    TRY(with_object, "poll", 1, function(file, NULL))
    TRY(with_object, "mmap", 1, map(function, file))
    TRY(with_object, "flush", 1, function(file, __memprove_kernel_object()))
    TRY(with_object, "read_iter", may_read,
        function(new_io_block(file), __memprove_kernel_object()))
    TRY(with_object, "write_iter", may_write,
        function(new_io_block(file), __memprove_kernel_object()))
    TRY(notifier, "fasync", 1,
        function((int)memprove_guess(31), file, (int)CHOOSE("O_ASYNC is set")))
    TRY(synchroniser, "fsync", 1,
        function(file, 0, memprove_input("the end", 63, 0), (int)CHOOSE("only data")))
    __memprove_cancel_row(row);
}

static void close_file(struct callback *row)
{
    opener *release = OPERATION(opener, "release");
    __memprove_cancel_callback(__memprove_cancel_row, row->second);
    memprove_note_step("the file is closed");
    if (release)
        release(row->third, row->second);
}

/* A character device's numbers are `third` and those after it. */
static void *new_inode(const struct callback *row)
{
    void *inode = __memprove_kernel_object();
    if (KIND(row) == CHARACTER_DEVICE && IS_GIVEN(row->key)) {
        unsigned minor = (unsigned)__memprove_pick((size_t)row->more.c);
        SET(void *, inode, "inode.i_cdev", row->key);
        SET(unsigned, inode, "inode.i_rdev", (unsigned)(size_t)row->third + minor);
    } else if (KIND(row) >= DEBUG_FILE) {
        SET(void *, inode, "inode.i_private", row->second);
        HIDDEN(inode, 0) = row->second;
    }
    return inode;
}

static void open_file(struct callback *row)
{
    memprove_assume(!__memprove_find_callback(use_file, row->key));
    void *inode = new_inode(row), *file = __memprove_kernel_object();
    opener *open = OPERATION(opener, "open");
    memprove_note_step("a program opens the file");
    if (open && KIND(row) < DEBUG_FILE)
        memprove_note_condition("the device's file is open only once at a time");
    __memprove_timing = COMES_ALWAYS;
    SET(void *, file, "file.f_inode", inode);
    SET(void *, file, "file.private_data", KIND(row) == MISC_DEVICE ? row->key : NULL);
    IS_STREAM(file) = HIDDEN(file, 2) = NULL;
    if (!open || open(inode, file) == 0)
        ADD_CALLBACK(use_file, row->key, row->first, file, inode, .finish = close_file,
                     .traits = IS_SESSION | (is_in_procfs(row) ? 0 : MAY_LINGER),
                     .more = {.a = row->more.a, row->more.b});
}

static void add_file(enum kind kind, void *key, void *operations)
{
    if (IS_OWN(operations))
        ADD_CALLBACK(open_file, key, operations, .more = {.a = (void *)kind, (void *)ANY_MODE});
}

int misc_register(void *misc)
{
    if (FAILS("misc_register fails"))
        return __memprove_kernel_error("misc_register");
    SET(void *, misc, "miscdevice.this_device", __memprove_kernel_object());
    add_file(MISC_DEVICE, misc, GET(void *, misc, "miscdevice.fops"));
    OFFER("miscdevice", misc);
    __memprove_may_call_early(misc);
    return 0;
}

void misc_deregister(void *misc)
{
    memprove_check_write(misc, __memprove_size("miscdevice"));
    __memprove_cancel_callback(open_file, misc);
    __memprove_take_back(misc);
}

/* The file's minor number leads back to its interface. */
int usb_register_dev(void *interface, void *class)
{
    if (FAILS("usb_register_dev fails"))
        return __memprove_kernel_error("usb_register_dev");
    add_file(USB_DEVICE, interface, GET(void *, class, "usb_class_driver.fops"));
    OFFER("&usb_interface usb_class_driver", interface, class);
    return 0;
}

void usb_deregister_dev(void *interface)
{
    __memprove_cancel_callback(open_file, interface);
}

static void note_interface(struct callback *row, void *found)
{
    if (KIND(row) == USB_DEVICE)
        *(void **)found = row->key;
}

void *usb_find_interface(void)
{
    void *found = NULL;
    __memprove_each_callback(open_file, note_interface, (void *)&found);
    return found;
}

void cdev_init(void *device, void *operations)
{
    memprove_fill(device, 0, __memprove_size("cdev"), 1);
    SET(void *, device, "cdev.ops", operations);
}

int cdev_add(void *device, unsigned first, unsigned count)
{
    if (FAILS("cdev_add fails"))
        return __memprove_kernel_error("cdev_add");
    ADD_CALLBACK(open_file, device, GET(void *, device, "cdev.ops"), NULL, (void *)(size_t)first,
                 .more = {.a = (void *)CHARACTER_DEVICE, (void *)ANY_MODE, (void *)(size_t)count});
    __memprove_may_call_early(device);
    return 0;
}

void cdev_del(void *device)
{
    __memprove_cancel_callback(open_file, device);
}

int cdev_device_add(void *character_device, void *device)
{
    int error = cdev_add(character_device, GET(unsigned, device, "device.devt"), 1);
    if (!error)
        OFFER("device", device);
    return error;
}

void cdev_device_del(void *character_device, void *device)
{
    cdev_del(character_device);
    __memprove_take_back(device);
}

int __register_chrdev(unsigned major, UNUSED unsigned minor, UNUSED unsigned count,
                      UNUSED const char *name, void *operations)
{
    if (FAILS("register_chrdev fails"))
        return __memprove_kernel_error("register_chrdev");
    add_file(CHARACTER_DEVICE, NULL, operations);
    return major ? 0 : (int)memprove_input("the major number", 7, 0) + 1;
}

void __unregister_chrdev(void)
{
    __memprove_cancel_callback(open_file, NULL);
}

static void *add_entry(enum kind kind, unsigned short mode, void *parent, void *operations,
                       void *data)
{
    void *entry = __memprove_kernel_object();
    if (IS_OWN(operations))
        ADD_CALLBACK(
            open_file, entry, operations, data,
            .more = {.a = (void *)kind, (void *)(size_t)(mode ? mode : MAY_READ), NULL, parent});
    return entry;
}

void *debugfs_create_file(UNUSED const char *name, unsigned short mode, void *parent, void *data,
                          void *operations)
{
    return add_entry(DEBUG_FILE, mode, parent, operations, data);
}

void *debugfs_create_file_unsafe(const char *name, unsigned short mode, void *parent, void *data,
                                 void *operations) SAME_AS(debugfs_create_file);

void *proc_create_data(UNUSED const char *name, unsigned short mode, void *parent, void *operations,
                       void *data)
{
    return memprove_allocation_fails() ? NULL
                                       : add_entry(PROC_FILE, mode, parent, operations, data);
}

void *proc_create(const char *name, unsigned short mode, void *parent, void *operations)
{
    return proc_create_data(name, mode, parent, operations, NULL);
}

static void remove_if_meant(struct callback *row, void *entry)
{
    if (KIND(row) >= DEBUG_FILE && (ARE_SAME(row->key, entry) || ARE_SAME(row->more.d, entry)))
        __memprove_cancel_row(row);
}

/* A file further down stays until its device or module goes. */
void debugfs_remove(void *entry)
{
    if (IS_GIVEN(entry))
        __memprove_each_callback(open_file, remove_if_meant, entry);
}

void proc_remove(void *entry) SAME_AS(debugfs_remove);

int nonseekable_open(UNUSED void *inode, void *file)
{
    if (!IS_OWN(file))
        IS_STREAM(file) = (void *)1;
    return 0;
}

int stream_open(void *inode, void *file) SAME_AS(nonseekable_open);

int simple_open(void *inode, void *file)
{
    if (IS_GIVEN(GET(void *, inode, "inode.i_private")))
        SET(void *, file, "file.private_data", GET(void *, inode, "inode.i_private"));
    return 0;
}
