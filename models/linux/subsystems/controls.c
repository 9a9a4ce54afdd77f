/* GPIO chips, pin controllers, PWM, regulators, clocks and LEDs. Lines and selectors lie
 * below the counts that the driver gives. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ALL_ALWAYS(regulator_ops) ALL_ALWAYS(backlight_ops)
ALWAYS(clk_ops, recalc_rate) ALWAYS(clk_ops, round_rate) ALWAYS(clk_ops, set_rate)
ALWAYS(clk_ops, get_parent) ALWAYS(clk_ops, is_enabled) ALWAYS(clk_ops, is_prepared)
ALWAYS(led_classdev, brightness_get) ALWAYS(led_classdev, blink_set)
ALWAYS(pinctrl_ops, get_groups_count) ALWAYS(pinmux_ops, get_functions_count)
    /* clang-format on */

    /* A chip may mark lines as not valid, and the core then passes none of them. */
    static size_t any_line(void *chip)
{
    if (GET(void *, chip, "gpio_chip.init_valid_mask"))
        memprove_doubt("the chip may have marked that line as not valid");
    return __memprove_below("the line", GET(unsigned short, chip, "gpio_chip.ngpio"));
}

CONTRACT(gpio_chip, set)
{
    CALL(object, any_line(object), CHOOSE("the line is set high"));
}

CONTRACT(gpio_chip, set_rv) LIKE(gpio_chip, set);
CONTRACT(gpio_chip, get) LIKE(gpio_chip, set);
CONTRACT(gpio_chip, get_direction) LIKE(gpio_chip, set);
CONTRACT(gpio_chip, direction_input) LIKE(gpio_chip, set);
CONTRACT(gpio_chip, direction_output) LIKE(gpio_chip, set);
CONTRACT(gpio_chip, to_irq) LIKE(gpio_chip, set);

CONTRACT(gpio_chip, set_config)
{
    CALL(object, any_line(object), GUESS);
}

CONTRACT(gpio_chip, request)
{
    size_t line = any_line(object);
    void *release = GET(void *, object, "gpio_chip.free");
    if ((int)CALL(object, line) == 0 && release)
        CALL_ON(release, object, line);
}

CONTRACT(gpio_chip, free)
{
    memprove_assume(!GET(void *, object, "gpio_chip.request"));
    CALL(object, any_line(object));
}

CONTRACT(gpio_chip, set_multiple)
{
    size_t lines = GET(unsigned short, object, "gpio_chip.ngpio"), size = ALIGN(lines, 64) / 8;
    unsigned long *mask = __memprove_lend(size), *bits = __memprove_lend(size);
    if (lines % 64)
        mask[lines / 64] &= (1UL << lines % 64) - 1;
    CALL(object, mask, bits);
    __memprove_release(mask);
    __memprove_release(bits);
}

CONTRACT(gpio_chip, set_multiple_rv) LIKE(gpio_chip, set_multiple);
CONTRACT(gpio_chip, get_multiple) LIKE(gpio_chip, set_multiple);

/* `holder` is the pinctrl_desc, whose own functions say how many groups and functions there are. */
static size_t any_group(void *device, void *description)
{
    void *operations = GET(void *, description, "pinctrl_desc.pctlops");
    void *count = GET(void *, operations, "pinctrl_ops.get_groups_count");
    return __memprove_below("the group", (unsigned)CALL_ON(count, device));
}

static size_t any_pin_function(void *device, void *operations)
{
    void *count = GET(void *, operations, "pinmux_ops.get_functions_count");
    return __memprove_below("the function", (unsigned)CALL_ON(count, device));
}

CONTRACT(pinctrl_ops, get_group_pins)
{
    void *pins = NULL;
    unsigned count = 0;
    CALL(object, any_group(object, holder), &pins, &count);
}

CONTRACT(pinctrl_ops, get_group_name) LIKE(pinctrl_ops, get_group_pins);

CONTRACT(pinmux_ops, get_function_groups)
{
    void *groups = NULL;
    unsigned count = 0;
    CALL(object, any_pin_function(object, table), &groups, &count);
}

CONTRACT(pinmux_ops, get_function_name) LIKE(pinmux_ops, get_function_groups);

CONTRACT(pinmux_ops, set_mux)
{
    memprove_doubt("that function may not be one of the group's");
    CALL(object, any_pin_function(object, table), any_group(object, holder));
}

CONTRACT(pwm_ops, apply)
{
    void *channel = __memprove_kernel_object(),
         *state = __memprove_lend(__memprove_size("pwm_state"));
    SET(void *, channel, "pwm_device.chip", object);
    SET(unsigned, channel, "pwm_device.hwpwm",
        (unsigned)__memprove_below("the channel", GET(unsigned, object, "pwm_chip.npwm")));
    SET(int, state, "pwm_state.polarity", (int)CHOOSE("the polarity is inverted"));
    SET(bool, state, "pwm_state.enabled", CHOOSE("the channel is enabled"));
    if (GET(size_t, state, "pwm_state.duty_cycle") > GET(size_t, state, "pwm_state.period")) {
        memprove_assume(!GET(bool, state, "pwm_state.enabled"));
        memprove_doubt("only recent kernels pass on any duty cycle of a channel that is off");
    }
    if (GET(void *, table, "pwm_ops.request"))
        memprove_doubt("the channel may have to be requested first");
    CALL(object, channel, state);
    __memprove_release(state);
}

CONTRACT(pwm_ops, get_state) LIKE(pwm_ops, apply);

/* `holder` is the regulator_desc. */
CONTRACT(regulator_ops, list_voltage)
{
    size_t selector =
        __memprove_below("the selector", GET(unsigned, holder, "regulator_desc.n_voltages"));
    memprove_assume(selector >= GET(unsigned, holder, "regulator_desc.linear_min_sel"));
    CALL(object, selector);
}

CONTRACT(regulator_ops, set_voltage_sel) LIKE(regulator_ops, list_voltage);

int rdev_get_id(void *regulator)
{
    if (!HAS("regulator_dev.desc"))
        return (int)GUESS;
    return GET(int, GET(void *, regulator, "regulator_dev.desc"), "regulator_desc.id");
}

/* The core copies what it needs from the clock's init data, which is often on the stack. */
int clk_hw_register(UNUSED void *device, void *clock)
{
    void *operations = GET(void *, GET(void *, clock, "clk_hw.init"), "clk_init_data.ops");
    if (FAILS("clk_hw_register fails"))
        return __memprove_kernel_error("clk_hw_register");
    OFFER("&clk_hw clk_ops", clock, operations);
    __memprove_call_early(clock);
    return 0;
}

void *clk_register(void *device, void *clock)
{
    int error = clk_hw_register(device, clock);
    memprove_escape(clock);
    return error ? ERR_PTR(error) : __memprove_kernel_object();
}

int devm_clk_hw_register(void *device, void *clock) SAME_AS(clk_hw_register);
int of_clk_hw_register(void *node, void *clock) SAME_AS(clk_hw_register);
void *devm_clk_register(void *device, void *clock) SAME_AS(clk_register);

ADOPT(led_classdev)
{
    if (!__memprove_uses("led_classdev.dev"))
        return;
    void *device = __memprove_kernel_object();
    SET(void *, device, "device.parent", parent);
    SET(void *, device, "device.driver_data", object);
    SET(void *, object, "led_classdev.dev", device);
}

/* The core takes a largest brightness of 0 for 255. */
CONTRACT(led_classdev, brightness_set)
{
    size_t most = GET(unsigned, object, "led_classdev.max_brightness");
    CALL(object, __memprove_below("the brightness", (most ? most : 255) + 1));
}

CONTRACT(led_classdev, brightness_set_blocking) LIKE(led_classdev, brightness_set);

/* The core keeps a transfer within the size of the memory. */
CONTRACT(nvmem_config, reg_read)
{
    size_t size = (size_t)GET(int, table, "nvmem_config.size");
    size_t offset = __memprove_below("the offset", size);
    size_t count = __memprove_below("how many bytes are transferred, less 1", size - offset) + 1;
    int stride = GET(int, table, "nvmem_config.stride"),
        word = GET(int, table, "nvmem_config.word_size");
    memprove_assume((stride <= 1 || offset % (size_t)stride == 0) &&
                    (word <= 1 || count % (size_t)word == 0));
    void *buffer = __memprove_lend(count);
    CALL(GET(void *, table, "nvmem_config.priv"), offset, buffer, count);
    __memprove_release(buffer);
}

CONTRACT(nvmem_config, reg_write) LIKE(nvmem_config, reg_read);
