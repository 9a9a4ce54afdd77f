/* A platform driver with an id table, an interrupt and a work item, and one bug for each of them.
 * assumes: callbacks run one at a time
 */
#include "support/include/kernel.h"

struct variant {
    unsigned channel_count;
};

struct sampler {
    void *registers;
    struct clk *clock;
    unsigned *samples;
    unsigned channel_count, total;
    int irq;
    struct work_struct work;
};

static void sampler_work(struct work_struct *work)
{
    struct sampler *sampler = container_of(work, struct sampler, work);
    sampler->total = sampler->samples[0]; /* expect(WORK_OUTLIVES_SAMPLES): use-after-free */
}

static int sampler_interrupt(int irq, void *data)
{
    struct sampler *sampler = data;
#ifdef WRONG_CHANNEL
    unsigned channel = 3;
#else
    unsigned channel = sampler->channel_count - 1;
#endif
    sampler->samples[channel] = readl(sampler->registers); /* expect(WRONG_CHANNEL): out-of-bounds */
    queue_work_on(0, NULL, &sampler->work);
    return IRQ_HANDLED;
}

static int sampler_probe(struct platform_device *device) /* expect(EARLY_RETURN): leak */
{
    const struct variant *variant = of_device_get_match_data(&device->dev);
    struct sampler *sampler = devm_kmalloc(&device->dev, sizeof *sampler, GFP_KERNEL | GFP_ZERO);
    if (!sampler)
        return -ENOMEM;
    device->dev.driver_data = sampler;
    sampler->work.func = sampler_work;
    sampler->channel_count = variant->channel_count;
#ifdef PLATFORM_DATA
    sampler->total = *(unsigned *)device->dev.platform_data; /* expect(PLATFORM_DATA): null-deref */
#endif
    sampler->registers = devm_platform_ioremap_resource(device, 0);
    if (IS_ERR(sampler->registers))
        return (int)(long)sampler->registers;
    sampler->irq = platform_get_irq(device, 0);
    if (sampler->irq < 0)
        return sampler->irq;
    sampler->samples = __kmalloc(variant->channel_count * sizeof(unsigned), GFP_KERNEL | GFP_ZERO);
    if (!sampler->samples)
        return -ENOMEM;
    sampler->clock = devm_clk_get(&device->dev, NULL);
    int error = IS_ERR(sampler->clock) ? (int)(long)sampler->clock : clk_enable(sampler->clock);
#ifdef EARLY_RETURN
    if (error)
        return error;
#endif
    if (!error)
        error = request_threaded_irq(sampler->irq, sampler_interrupt, NULL, 0, "sampler", sampler);
    if (error)
        kfree(sampler->samples);
    return error;
}

void __flush_workqueue(void *queue);

static int sampler_remove(struct platform_device *device) /* expect(MANAGED_MEMORY): double-free */
{
    struct sampler *sampler = device->dev.driver_data;
    free_irq(sampler->irq, sampler);
#ifndef WORK_OUTLIVES_SAMPLES
    cancel_work_sync(&sampler->work);
#endif
    kfree(sampler->samples);
    __flush_workqueue(NULL);
#ifdef MANAGED_MEMORY
    kfree(sampler);
#endif
    return 0;
}

static const struct variant large = {4}, small = {2};

static const struct of_device_id sampler_ids[] = {
    {.compatible = "example,large-sampler", .data = &large},
    {.compatible = "example,small-sampler", .data = &small},
    {0},
};

static struct platform_driver sampler_driver = {
    .probe = sampler_probe,
    .remove = sampler_remove,
    .driver = {.name = "sampler", .of_match_table = sampler_ids},
};

module_platform_driver(sampler_driver)
