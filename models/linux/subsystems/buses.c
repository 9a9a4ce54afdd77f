/* I2C adapters and SPI controllers, whose messages have their exact sizes. */
#include "linux/subsystems/contract.h"

/* clang-format off */
ALWAYS(i2c_algorithm, functionality)
ELSEWHERE(spi_message, complete)
/* clang-format on */

enum { I2C_READ = 1, I2C_RECEIVES_LENGTH = 0x400, LONGEST_BLOCK = 32 };
enum { LONGEST_USER_MESSAGE = 8192, LONGEST_I2C_MESSAGE = 0xffff };

/* An adapter's quirks make the core refuse some messages, and other flags than that of a read come
 * only to an adapter that offers them. */
static void *fill_message(void *adapter, void *message)
{
    size_t size = __memprove_below("the length of the message", LONGEST_I2C_MESSAGE + 1),
           room = size;
    if (!memprove_is_proof() && size > LONGEST_USER_MESSAGE)
        memprove_doubt("only another driver can send so long a message");
    long flags = CHOOSE("the message is a read"), address = memprove_input("the address", 7, 0);
    if (IS_OWN(GET(void *, adapter, "i2c_adapter.quirks")))
        memprove_doubt("the adapter's quirks may rule that message out");
    if (CHOOSE("the message is unusual")) {
        memprove_doubt("the adapter may never get a message with those flags");
        flags = memprove_guess(16);
        address = memprove_guess(10);
        if (flags & I2C_RECEIVES_LENGTH) {
            memprove_assume(flags & I2C_READ && size > 0);
            room += LONGEST_BLOCK;
        }
    }
    void *buffer = __memprove_lend(room);
    SET(unsigned short, message, "i2c_msg.addr", (unsigned short)address);
    SET(unsigned short, message, "i2c_msg.flags", (unsigned short)flags);
    SET(unsigned short, message, "i2c_msg.len", (unsigned short)size);
    SET(void *, message, "i2c_msg.buf", buffer);
    return buffer;
}

CONTRACT(i2c_algorithm, master_xfer)
{
    size_t size = __memprove_size("i2c_msg"), count = CHOOSE("there are two messages") ? 2 : 1;
    char *messages = __memprove_lend(count * size);
    memprove_note_condition(
        "I2C transfers of more than two messages are handled like those of two");
    void *first = fill_message(object, messages);
    void *second = count > 1 ? fill_message(object, messages + size) : NULL;
    CALL(object, messages, count);
    __memprove_release(first);
    if (second)
        __memprove_release(second);
    __memprove_release(messages);
}

CONTRACT(i2c_algorithm, master_xfer_atomic) LIKE(i2c_algorithm, master_xfer);

/* The core of today's stable kernels refuses a block whose first byte is no valid length. Older
 * ones pass on what /dev/i2c-N was given, and nothing in a module tells which it runs on. */
static void choose_block_length(const unsigned char *block)
{
    if (*block == 0 || *block > LONGEST_BLOCK)
        memprove_doubt("only an old I2C core passes on a block with that length byte");
}

/* As /dev/i2c-N passes it on. */
CONTRACT(i2c_algorithm, smbus_xfer)
{
    enum { QUICK, BYTE, BLOCK = 5, OLD_BLOCK, BLOCK_CALL, I2C_BLOCK, PROTOCOLS, DATA_SIZE = 34 };
    size_t protocol = __memprove_pick(PROTOCOLS);
    bool is_read = __memprove_pick(2);
    memprove_assume(protocol != OLD_BLOCK);
    void *data = NULL;
    if (protocol != QUICK && (protocol != BYTE || is_read))
        data = __memprove_lend(DATA_SIZE);
    if (protocol == I2C_BLOCK || protocol == BLOCK_CALL || (protocol == BLOCK && !is_read))
        choose_block_length(data);
    CALL(object, memprove_input("the address", 7, 0), memprove_guess(16), is_read,
         memprove_input("the command", 8, 0), protocol, data);
    if (data)
        __memprove_release(data);
}

CONTRACT(i2c_algorithm, smbus_xfer_atomic) LIKE(i2c_algorithm, smbus_xfer);

/* The header's version calls the adapter's driver, which would count as code that may change
 * anything. Another driver's adapter can do anything, and always gives the same answer. */
unsigned i2c_get_functionality(void *adapter)
{
    if (!IS_OWN(adapter))
        return *(unsigned *)&HIDDEN(adapter, 1);
    void *algorithm = GET(void *, adapter, "i2c_adapter.algo");
    return (unsigned)CALL_ON(GET(void *, algorithm, "i2c_algorithm.functionality"), adapter);
}

static void *new_spi_device(void *controller)
{
    void *device = __memprove_kernel_object();
    size_t selects = GET(unsigned short, controller, "spi_controller.num_chipselect");
    SET(void *, device, "spi_device.controller", controller);
    SET(void *, device, "spi_device.master", controller);
    SET(unsigned char, device, "spi_device.chip_select",
        (unsigned char)__memprove_below("the chip select", selects ? selects : 1));
    return device;
}

/* The length is a whole number of words. Which widths and directions the core lets through depends
 * on the controller's flags and its other functions. */
CONTRACT(spi_controller, transfer_one)
{
    void *transfer = __memprove_lend(__memprove_size("spi_transfer"));
    size_t word = (size_t)1 << __memprove_pick(3);
    size_t size = word * (__memprove_below("how many words are transferred, less 1", 1 << 28) + 1);
    void *sent = __memprove_lend(size), *received = __memprove_lend(size);
    unsigned widths = GET(unsigned, object, "spi_controller.bits_per_word_mask");
    size_t bits = __memprove_below("the bits in a word, less 1", 8 * word) + 1;
    memprove_assume((word == 1 || bits > 4 * word) && (!widths || widths >> (bits - 1) & 1));
    if (GET(unsigned short, object, "spi_controller.flags") ||
        IS_OWN(GET(void *, object, "spi_controller.setup")) ||
        IS_OWN(GET(void *, object, "spi_controller.max_transfer_size")) ||
        IS_OWN(GET(void *, object, "spi_controller.prepare_message")))
        memprove_doubt("the controller may never be given that transfer");
    bool sends = CHOOSE("the transfer sends");
    SET(void *, transfer, "spi_transfer.tx_buf", sends ? sent : NULL);
    SET(void *, transfer, "spi_transfer.rx_buf",
        !sends || CHOOSE("the transfer receives") ? received : NULL);
    SET(unsigned, transfer, "spi_transfer.len", (unsigned)size);
    SET(unsigned char, transfer, "spi_transfer.bits_per_word", (unsigned char)bits);
    /* With a positive result the core waits for the end of the transfer. */
    if ((int)CALL(object, new_spi_device(object), transfer) > 0)
        __memprove_sleep();
    __memprove_release(sent);
    __memprove_release(received);
    __memprove_release(transfer);
}

int spi_sync(void *device, void *message);

static void complete_message(struct callback *row)
{
    void *message = row->key, *complete = GET(void *, message, "spi_message.complete");
    memprove_note_step("an SPI message completes");
    spi_sync(NULL, message);
    if (complete)
        CALL_ON(complete, GET(void *, message, "spi_message.context"));
}

int spi_async(UNUSED void *device, void *message)
{
    if (FAILS("spi_async fails"))
        return __memprove_kernel_error("spi_async");
    ADD_CALLBACK(__memprove_cancel_row, message, .finish = complete_message,
                 .traits = IS_EVENT | IS_SESSION);
    return 0;
}
