/* The driver core: which members the life cycle and the other models call, power management,
 * shutdown and tables of machines. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(driver, probe) ELSEWHERE(driver, probe_new) ELSEWHERE(driver, connect)
ELSEWHERE(driver, remove) ELSEWHERE(driver, remove_new) ELSEWHERE(driver, disconnect)
ELSEWHERE(acpi_device_ops, add) ELSEWHERE(acpi_device_ops, remove)
ELSEWHERE(device, release) ELSEWHERE(device_type, release) ELSEWHERE(class, dev_release)
ELSEWHERE(kobj_type, release) ELSEWHERE(fb_ops, fb_destroy)
ELSEWHERE(vm_operations_struct, close) ELSEWHERE(input_dev, open) ELSEWHERE(input_dev, close)
ELSEWHERE(serio, open) ELSEWHERE(serio, close)
ALL_ELSEWHERE(work_struct) ALL_ELSEWHERE(timer_list) ALL_ELSEWHERE(hrtimer)
ALL_ELSEWHERE(tasklet_struct) ALL_ELSEWHERE(urb) ALL_ELSEWHERE(module)
ALL_ELSEWHERE(file_operations) ALL_ELSEWHERE(proc_ops) ALL_ELSEWHERE(wait_queue_entry)

ALWAYS(acpi_device_ops, notify)
/* clang-format on */

/* The second half of a pair runs unless the first has failed, and also if the first is not the
 * module's. */
#define PAIR(record, path, first, second)                                                          \
    CONTRACT(record, first)                                                                        \
    {                                                                                              \
        void *undo = GET(void *, table, path "." #second);                                         \
        if ((int)CALL(object, GUESS) == 0 && undo)                                                 \
            CALL_ON(undo, object);                                                                 \
    }                                                                                              \
    CONTRACT(record, second)                                                                       \
    {                                                                                              \
        memprove_assume(!GET(void *, table, path "." #first) ||                                    \
                        !__memprove_supplies(path "." #first));                                    \
        CALL(object);                                                                              \
    }
#define POWER_PAIR(first, second) PAIR(dev_pm_ops, "dev_pm_ops", first, second)
#define BUS_PAIR(record) PAIR(record, #record, suspend, resume)

/* Hibernation mostly uses the functions of suspension, which need not run three times. */
#define HIBERNATION_PAIR(first, second, usual_first, usual_second)                                 \
    CONTRACT(dev_pm_ops, first)                                                                    \
    {                                                                                              \
        void *undo = GET(void *, table, "dev_pm_ops." #second);                                    \
        memprove_assume(function != GET(void *, table, "dev_pm_ops." #usual_first) ||              \
                        undo != GET(void *, table, "dev_pm_ops." #usual_second));                  \
        if ((int)CALL(object) == 0 && undo)                                                        \
            CALL_ON(undo, object);                                                                 \
    }                                                                                              \
    CONTRACT(dev_pm_ops, second)                                                                   \
    {                                                                                              \
        memprove_assume(!GET(void *, table, "dev_pm_ops." #first) &&                               \
                        function != GET(void *, table, "dev_pm_ops." #usual_second));              \
        CALL(object);                                                                              \
    }

    /* clang-format off */
POWER_PAIR(suspend, resume)
POWER_PAIR(suspend_late, resume_early)
POWER_PAIR(suspend_noirq, resume_noirq)
POWER_PAIR(runtime_suspend, runtime_resume)
POWER_PAIR(prepare, complete)
HIBERNATION_PAIR(freeze, thaw, suspend, resume)
HIBERNATION_PAIR(poweroff, restore, suspend, resume)
HIBERNATION_PAIR(freeze_late, thaw_early, suspend_late, resume_early)
HIBERNATION_PAIR(poweroff_late, restore_early, suspend_late, resume_early)
HIBERNATION_PAIR(freeze_noirq, thaw_noirq, suspend_noirq, resume_noirq)
HIBERNATION_PAIR(poweroff_noirq, restore_noirq, suspend_noirq, resume_noirq)
BUS_PAIR(platform_driver)
BUS_PAIR(pci_driver)
BUS_PAIR(usb_driver)
BUS_PAIR(hid_driver)
PAIR(usb_driver, "usb_driver", pre_reset, post_reset)

CONTRACT(usb_driver, reset_resume)
{
    void *suspend = GET(void *, table, "usb_driver.suspend");
    if (!suspend || (int)CALL_ON(suspend, object, GUESS) == 0)
        CALL(object);
}
/* clang-format on */

/* Any one of the table's entries may match this machine. The last entry matches nothing. */
void *dmi_first_match(char *table)
{
    size_t size = __memprove_size("dmi_system_id"), count = 0;
    if (!CHOOSE("the machine is in the table"))
        return NULL;
    if (!size)
        return __memprove_kernel_object();
    while (*(AT(table + count * size, "dmi_system_id.matches")))
        count++;
    return table + __memprove_pick(count) * size;
}

int dmi_check_system(char *table)
{
    void *entry = dmi_first_match(table);
    if (IS_OWN(entry) && GET(void *, entry, "dmi_system_id.callback"))
        CALL_ON(GET(void *, entry, "dmi_system_id.callback"), entry);
    return IS_GIVEN(entry);
}

/* The machine stops after it. */
CONTRACT(driver, shutdown)
{
    CALL(object);
    memprove_assume(0);
}
