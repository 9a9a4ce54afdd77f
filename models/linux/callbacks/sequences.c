/* The helpers behind most files of debugfs and procfs: seq_file, and attributes of one number. */
#include "linux/callbacks/table.h"

typedef int shower(void *sequence, void *item);

#define SHOW(sequence) HIDDEN(sequence, 1)
#define OPERATIONS(sequence) HIDDEN(sequence, 2)
#define OPERATION(type, name) ((type)GET(void *, OPERATIONS(sequence), "seq_operations." name))

static int open_sequence(void *file, void *show, void *operations, void *data)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    void *sequence = __memprove_kernel_object();
    SHOW(sequence) = show;
    OPERATIONS(sequence) = operations;
    SET(void *, sequence, "seq_file.private", data);
    SET(void *, sequence, "seq_file.file", file);
    SET(void *, file, "file.private_data", sequence);
    return 0;
}

int single_open(void *file, void *show, void *data)
{
    return open_sequence(file, show, NULL, data);
}

int single_open_size(void *file, void *show, void *data) SAME_AS(single_open);

int seq_open(void *file, void *operations)
{
    return open_sequence(file, NULL, operations, NULL);
}

static void show_items(void *sequence, long long position)
{
    void *item = OPERATION(void *(*)(void *, long long *), "start")(sequence, &position);
    while (item && (size_t)item < (size_t)-MAX_ERRNO &&
           OPERATION(shower *, "show")(sequence, item) >= 0 && CHOOSE("one more item is shown"))
        item = OPERATION(void *(*)(void *, void *, long long *), "next")(sequence, item, &position);
    OPERATION(void (*)(void *, void *), "stop")(sequence, item);
}

long seq_read(void *file, UNUSED void *user, size_t size)
{
    void *sequence = GET(void *, file, "file.private_data");
    if (IS_OWN(SHOW(sequence)))
        ((shower *)SHOW(sequence))(sequence, (void *)1);
    else if (IS_OWN(OPERATIONS(sequence)))
        show_items(sequence, CHOOSE("the read goes on") ? memprove_guess(31) : 0);
    return __memprove_kernel_count("seq_read", size);
}

static void run_single_file(struct callback *row)
{
    void *sequence = __memprove_kernel_object();
    __memprove_timing = COMES_ALWAYS;
    memprove_note_step("a program reads the file");
    SET(void *, sequence, "seq_file.private", row->second);
    ((shower *)row->first)(sequence, (void *)1);
}

void *proc_create_single_data(UNUSED const char *name, UNUSED unsigned short mode,
                              UNUSED void *parent, void *show, void *data)
{
    if (memprove_allocation_fails())
        return NULL;
    ADD_CALLBACK(run_single_file, NULL, show, data);
    return __memprove_kernel_object();
}

void debugfs_create_devm_seqfile(void *device, UNUSED const char *name, UNUSED void *parent,
                                 void *show)
{
    ADD_CALLBACK(run_single_file, NULL, show, device);
}

/* Opening such a file has no effect of its own, so its one read or write is made here. */
int simple_attr_open(void *inode, UNUSED void *file, int (*get)(void *, unsigned long long *),
                     int (*set)(void *, unsigned long long))
{
    void *data = HIDDEN(inode, 0);
    unsigned long long value = 0;
    if (get && (!set || CHOOSE("the attribute is read")))
        get(data, &value);
    else if (set)
        set(data, (unsigned long long)memprove_input("the number that is written", 64, 0));
    return -ENOMEM;
}
