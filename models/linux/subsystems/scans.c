/* The buffers of IIO devices. A user enables one for any set of channels that the driver allows,
 * and the driver then pushes scans of just the size that those channels and a time stamp take. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ALL_ELSEWHERE(iio_buffer_setup_ops) ELSEWHERE(iio_info, update_scan_mode)

enum { TIME_STAMP = 13, STAMP_SIZE = 8, WORD_BITS = 64 };
/* clang-format on */

#define DEVICE(type, name) GET(type, device, "iio_dev." name)
#define CHANNEL(type, name) GET(type, channel, "iio_chan_spec." name)

/* What active_scan_mask points to. */
struct mask {
    unsigned long channels;
    size_t largest_scan;
};

typedef struct layout {
    void *device;
    unsigned long allowed, channels; /* masks, without the time stamp */
    size_t next, length, size, largest;
    bool has_stamp;
} layout;

static size_t sample_size(void *channel)
{
    size_t repeat = CHANNEL(unsigned char, "scan_type.repeat");
    if (__memprove_supplies("iio_info.get_current_scan_type")) {
        __memprove_rule_out_proof("the size of an IIO sample depends on the driver's state");
        return 1;
    }
    return CHANNEL(unsigned char, "scan_type.storagebits") / 8 * (repeat ? repeat : 1);
}

static int add_channel(void *state)
{
    layout *scan = state;
    void *device = scan->device;
    if (scan->next >= (size_t)DEVICE(int, "num_channels"))
        return 0;
    void *channel = DEVICE(char *, "channels") + scan->next++ * __memprove_size("iio_chan_spec");
    int index = CHANNEL(int, "scan_index");
    if (index < 0)
        return 1;
    if (!IS_CONSTANT(index) || index >= WORD_BITS)
        memprove_unsupported("an IIO device has more than 64 channels, or ones that are not known");
    scan->length = (size_t)index < scan->length ? scan->length : (size_t)index + 1;
    size_t size = sample_size(channel);
    if (CHANNEL(int, "type") == TIME_STAMP) {
        scan->has_stamp = 1;
    } else if (size && scan->allowed >> index & 1) {
        if (scan->channels >> index && size != scan->largest)
            __memprove_rule_out_proof("IIO channels of several sizes are listed out of order");
        scan->channels |= 1UL << index;
        scan->size = ALIGN(scan->size, size) + size;
        scan->largest = size > scan->largest ? size : scan->largest;
    }
    return 1;
}

static unsigned long any_allowed_mask(const unsigned long *masks)
{
    size_t count = 0;
    while (masks[count])
        count++;
    return masks[__memprove_pick(count)];
}

/* Sets what the core sets before it enables the buffer. A scan of some channels is no larger than
 * one of all. */
static void choose_scan(void *device, struct mask *mask)
{
    const unsigned long *masks = DEVICE(void *, "available_scan_masks");
    layout scan = {device, IS_OWN(masks) ? any_allowed_mask(masks) : ~0UL, .largest = 1};
    __memprove_repeat(add_channel, &scan);
    memprove_assume(scan.channels != 0);
    size_t size =
        scan.has_stamp ? ALIGN(scan.size, STAMP_SIZE) + STAMP_SIZE : ALIGN(scan.size, scan.largest);
    *mask = (struct mask){scan.channels, size};
    if (!IS_OWN(masks)) {
        mask->channels = (unsigned long)memprove_guess(WORD_BITS);
        memprove_assume(mask->channels >= 1);
        memprove_assume(mask->channels <= scan.channels);
    }
    SET(unsigned, device, "iio_dev.masklength", (unsigned)scan.length);
    SET(bool, device, "iio_dev.scan_timestamp", scan.has_stamp &memprove_guess(1));
    SET(int, device, "iio_dev.scan_bytes", (int)__memprove_approximately(1, size));
}

static int call_step(void *function, void *device, void *mask)
{
    return function ? (int)CALL_ON(function, device, mask) : 0;
}

#define STEP(name)                                                                                 \
    call_step(IS_OWN(operations) ? GET(void *, operations, "iio_buffer_setup_ops." name) : NULL,   \
              device, NULL)

/* In a buffer's rows, `first` and `second` are the halves of its handler and `third` its mask. */
static void run_handler(struct callback *row)
{
    void *poll = __memprove_kernel_object();
    SET(void *, poll, "iio_poll_func.indio_dev", row->key);
    if (row->first)
        CALL_ON(row->first, GUESS, poll);
    if (row->second)
        CALL_ON(row->second, GUESS, poll);
}

static void disable(struct callback *row)
{
    void *device = row->key, *operations = DEVICE(void *, "setup_ops");
    memprove_note_step("the IIO buffer is disabled");
    STEP("predisable");
    STEP("postdisable");
}

static void run_enabled(struct callback *row)
{
    if (CHOOSE("the trigger fires"))
        run_handler(row);
    else
        __memprove_cancel_row(row);
}

static void enable(struct callback *row)
{
    void *device = row->key, *mask = row->third, *operations = DEVICE(void *, "setup_ops");
    memprove_assume(!__memprove_find_callback(run_enabled, device) &&
                    IS_OWN(DEVICE(void *, "info")) && IS_OWN(DEVICE(void *, "channels")));
    void *update = GET(void *, DEVICE(void *, "info"), "iio_info.update_scan_mode");
    memprove_doubt("the buffer may never be enabled with those channels");
    choose_scan(device, mask);
    if (!IS_OWN(operations) && !update) {
        run_handler(row);
    } else if (STEP("preenable") == 0) {
        if (call_step(update, device, mask) < 0 || STEP("postenable") != 0)
            STEP("postdisable");
        else
            ADD_CALLBACK(run_enabled, device, row->first, row->second, .finish = disable,
                         .traits = IS_SESSION);
    }
}

int iio_triggered_buffer_setup_ext(void *device, void *top, void *thread, UNUSED int direction,
                                   void *operations)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    void *mask = memprove_allocate(sizeof(struct mask), 8, MEMPROVE_ZEROED | MEMPROVE_NOT_FREEABLE);
    SET(void *, device, "iio_dev.active_scan_mask", mask);
    SET(void *, device, "iio_dev.setup_ops", operations);
    ADD_CALLBACK(enable, device, top, thread, mask);
    return 0;
}

int devm_iio_triggered_buffer_setup_ext(UNUSED void *parent, void *device, void *top, void *thread,
                                        int direction, void *operations)
{
    return iio_triggered_buffer_setup_ext(device, top, thread, direction, operations);
}

int devm_iio_kfifo_buffer_setup_ext(UNUSED void *parent, void *device, void *operations)
{
    return iio_triggered_buffer_setup_ext(device, NULL, NULL, 0, operations);
}

void iio_triggered_buffer_cleanup(void *device)
{
    __memprove_cancel_callback(run_enabled, device);
    __memprove_cancel_callback(enable, device);
}

/* A driver that reads scan_bytes sizes its scans by that. Any other must have room for the largest.
 */
static size_t scan_size(void *device)
{
    const struct mask *mask = DEVICE(void *, "active_scan_mask");
    if (!IS_OWN(mask))
        __memprove_rule_out_proof("an IIO buffer is set up in a way that has no model");
    if (!IS_OWN(mask) || __memprove_uses("iio_dev.scan_bytes") & IS_READ)
        return (size_t)DEVICE(int, "scan_bytes");
    return mask->largest_scan;
}

int iio_push_to_buffers(void *device, const void *scan)
{
    memprove_check_read(scan, scan_size(device));
    return __memprove_kernel_status("iio_push_to_buffers");
}

/* Where the time stamp goes depends on the channels that are enabled. */
int iio_push_to_buffers_with_timestamp(void *device, void *scan)
{
    size_t size = scan_size(device);
    memprove_fill_approximate(scan, size, 1, 0);
    return __memprove_kernel_status("iio_push_to_buffers");
}
