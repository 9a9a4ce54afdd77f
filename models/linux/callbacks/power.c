/* Power operations: a device is suspended and resumed, by the system or at run time. */
#include "linux/callbacks/table.h"

PAIRED_CALLBACK(run_power, "the device is suspended and resumed")

static void run_runtime_power(struct callback *callback)
{
    run_power(callback);
}

void __memprove_add_power(void *device, const void *operations)
{
    void *suspend = GET(void *, operations, "dev_pm_ops.suspend");
    void *resume = GET(void *, operations, "dev_pm_ops.resume");
    if (suspend || resume)
        __memprove_add_callback(run_power, device, suspend, resume);
    suspend = GET(void *, operations, "dev_pm_ops.runtime_suspend");
    resume = GET(void *, operations, "dev_pm_ops.runtime_resume");
    if (suspend || resume)
        __memprove_add_callback(run_runtime_power, device, suspend, resume);
}
