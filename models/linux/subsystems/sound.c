/* Mixer controls, and the components of ALSA's SoC layer. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ELSEWHERE(snd_soc_component_driver, probe) ELSEWHERE(snd_soc_component_driver, remove)
ELSEWHERE(snd_card, private_free)
    /* clang-format on */

    /* The one that is part of a card, or NULL. */
    static void *bound_component;

/* Unless it is configured so, the core does not compare what a user writes with the control's
 * range. */
CONTRACT(snd_kcontrol_new, put)
{
    void *value = __memprove_lend(__memprove_size("snd_ctl_elem_value"));
    SET(long, object, "snd_kcontrol.private_value",
        GET(long, table, "snd_kcontrol_new.private_value"));
    if (!bound_component)
        memprove_doubt("the driver may have changed the control after it was made");
    if (__memprove_configured("SND_CTL_INPUT_VALIDATION"))
        memprove_doubt("this kernel refuses a value outside the control's range");
    CALL(object, __memprove_size("snd_ctl_elem_value") ? value : __memprove_kernel_object());
    __memprove_release(value);
}

CONTRACT(snd_kcontrol_new, get) LIKE(snd_kcontrol_new, put);

CONTRACT(snd_kcontrol_new, info)
{
    SET(long, object, "snd_kcontrol.private_value",
        GET(long, table, "snd_kcontrol_new.private_value"));
    memprove_doubt("the driver may have changed the control after it was made");
    CALL(object, __memprove_kernel_object());
}

/* The core makes its own widget from the driver's. */
CONTRACT(snd_soc_dapm_widget, event)
{
    size_t size = __memprove_size("snd_soc_dapm_widget");
    void *widget = __memprove_lend(size);
    memprove_copy(widget, table, size);
    SET(void *, widget, "snd_soc_dapm_widget.dapm",
        bound_component ? AT(bound_component, "snd_soc_component.dapm")
                        : __memprove_kernel_object());
    memprove_doubt("the widget may never get that event");
    CALL(widget, __memprove_kernel_object(), GUESS);
    __memprove_release(widget);
}

static void unbind_component(struct callback *row)
{
    void *remove = GET(void *, row->first, "snd_soc_component_driver.remove");
    __memprove_take_back(row->second);
    if (remove)
        CALL_ON(remove, row->second);
    bound_component = NULL;
}

static void run_bound_component(struct callback *row)
{
    __memprove_cancel_row(row);
}

/* None of a component's functions runs before its probe. */
static void bind_component(struct callback *row)
{
    memprove_assume(!bound_component);
    void *driver = row->first, *component = __memprove_kernel_object();
    void *probe = GET(void *, driver, "snd_soc_component_driver.probe");
    memprove_note_step("a sound card takes the component");
    SET(void *, component, "snd_soc_component.dev", row->key);
    SET(void *, component, "snd_soc_component.driver", driver);
    SET(void *, component, "snd_soc_component.dapm.component", component);
    if (probe && (int)CALL_ON(probe, component) < 0)
        return;
    bound_component = component;
    ADD_CALLBACK(run_bound_component, row->key, driver, component, .finish = unbind_component,
                 .traits = IS_SESSION);
    OFFER("void &snd_soc_component snd_soc_component_driver snd_soc_dai_driver count", component,
          component, driver, row->second, row->third);
}

int snd_soc_register_component(void *device, void *driver, void *interfaces, int count)
{
    if (FAILS("snd_soc_register_component fails"))
        return __memprove_kernel_error("snd_soc_register_component");
    ADD_CALLBACK(bind_component, device, driver, interfaces, (void *)(long)count);
    return 0;
}

int devm_snd_soc_register_component(void *device, void *driver, void *interfaces, int count)
    SAME_AS(snd_soc_register_component);

void snd_soc_unregister_component(void *device)
{
    __memprove_cancel_callback(run_bound_component, device);
    __memprove_cancel_callback(bind_component, device);
}
