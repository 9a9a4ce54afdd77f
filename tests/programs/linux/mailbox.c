/* A module without a bus: a character device, a mapping, and an object with a reference count. */
#include "support/include/kernel.h"

struct message {
    int references;
    char text[32];
};

int misc_register(struct miscdevice *device);
void misc_deregister(struct miscdevice *device);
unsigned long _copy_from_user(void *to, const void *user, unsigned long size);
void *ioremap(unsigned long address, unsigned long size);
void iounmap(void *address);

static void *registers;

static void put_message(struct message *message)
{
    _Bool is_last;
    __asm__ volatile("lock; decl %0" : "+m"(message->references), "=@cce"(is_last) : : "memory");
    if (is_last)
        kfree(message);
}

static int mailbox_open(void *inode, struct file *file)
{
    struct message *message = __kmalloc(sizeof *message, GFP_KERNEL);
    if (!message)
        return -ENOMEM;
    message->references = 1;
    file->private_data = message;
    return 0;
}

static long mailbox_write(struct file *file, const char *user, unsigned long size, long long *at)
{
    struct message *message = file->private_data;
#ifndef ANY_SIZE
    if (size > sizeof message->text)
        return -ENOMEM;
#endif
    if (_copy_from_user(message->text, user, size)) /* expect(ANY_SIZE): out-of-bounds */
        return -ENOMEM;
    return readl(registers) ? (long)size : 0;
}

static int mailbox_release(void *inode, struct file *file)
{
    put_message(file->private_data);
#ifdef EXTRA_PUT
    ((struct message *)file->private_data)->references--; /* expect(EXTRA_PUT): use-after-free */
#endif
    return 0;
}

static const struct file_operations operations = {mailbox_release, mailbox_write, mailbox_open};
static struct miscdevice mailbox = {&operations};
static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";

int init_module(void) /* expect(KEEPS_MAPPING): leak */
{
    registers = ioremap(0xfe000000, 0x100);
    if (!registers)
        return -ENOMEM;
    int error = misc_register(&mailbox);
#ifndef KEEPS_MAPPING
    if (error)
        iounmap(registers);
#endif
    return error;
}

void cleanup_module(void)
{
    misc_deregister(&mailbox);
    iounmap(registers);
}
