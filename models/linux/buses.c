/* Transfers over I2C and SPI, and register maps. What is sent is read, and what is received holds
 * any values, even if the transfer then fails. */
#include "kernel.h"

int i2c_smbus_read_byte_data(void)
{
    return __memprove_kernel_count("i2c_smbus_read_byte_data", 0xff);
}

int i2c_smbus_read_byte(void) SAME_AS(i2c_smbus_read_byte_data);

int i2c_smbus_read_word_data(void)
{
    return __memprove_kernel_count("i2c_smbus_read_word_data", 0xffff);
}

enum { I2C_SMBUS_BLOCK_MAX = 32, I2C_M_RD = 1 };

int i2c_smbus_read_i2c_block_data(UNUSED void *client, UNUSED unsigned char command,
                                  unsigned char size, void *to)
{
    size = size < I2C_SMBUS_BLOCK_MAX ? size : I2C_SMBUS_BLOCK_MAX;
    memprove_fill_arbitrary(to, size);
    return __memprove_kernel_count("i2c_smbus_read_i2c_block_data", size);
}

int i2c_smbus_read_i2c_block_data_or_emulated(void *client, unsigned char command,
                                              unsigned char size, void *to)
    SAME_AS(i2c_smbus_read_i2c_block_data);

int i2c_smbus_read_block_data(UNUSED void *client, UNUSED unsigned char command, void *to)
{
    int count = __memprove_kernel_count("i2c_smbus_read_block_data", I2C_SMBUS_BLOCK_MAX);
    if (count > 0)
        memprove_fill_arbitrary(to, (size_t)count);
    return count;
}

int i2c_smbus_write_block_data(UNUSED void *client, UNUSED unsigned char command,
                               unsigned char size, const void *from)
{
    memprove_check_read(from, size < I2C_SMBUS_BLOCK_MAX ? size : I2C_SMBUS_BLOCK_MAX);
    return __memprove_kernel_status("i2c_smbus_write_block_data");
}

int i2c_smbus_write_i2c_block_data(void *client, unsigned char command, unsigned char size,
                                   const void *from) SAME_AS(i2c_smbus_write_block_data);

static void move_message(void *data, unsigned short size, unsigned short flags)
{
    if (flags & I2C_M_RD)
        memprove_fill_arbitrary(data, (size_t)size);
    else
        memprove_check_read(data, (size_t)size);
}

int i2c_transfer_buffer_flags(UNUSED void *client, void *data, unsigned short size,
                              unsigned short flags)
{
    move_message(data, size, flags);
    int count = __memprove_kernel_count("i2c_transfer", (size_t)size);
    if (!memprove_is_proof()) /* a message is never transferred in part */
        memprove_assume((count <= 0) | (count == size));
    return count;
}

int i2c_transfer(UNUSED void *adapter, char *messages, int count)
{
    for (int i = 0; i < count; i++) {
        void *message = messages + i * __memprove_size("i2c_msg");
        move_message(GET(void *, message, "i2c_msg.buf"),
                     GET(unsigned short, message, "i2c_msg.len"),
                     GET(unsigned short, message, "i2c_msg.flags"));
    }
    return __memprove_kernel_count("i2c_transfer", (size_t)count);
}

int __i2c_transfer(void *adapter, char *messages, int count) SAME_AS(i2c_transfer);

int spi_write_then_read(UNUSED void *device, const void *from, unsigned sent, void *to,
                        unsigned received)
{
    memprove_check_read(from, sent);
    memprove_fill_arbitrary(to, received);
    return __memprove_kernel_status("spi_write_then_read");
}

static void run_transfer(void *transfer)
{
    unsigned size = GET(unsigned, transfer, "spi_transfer.len");
    if (IS_GIVEN(GET(void *, transfer, "spi_transfer.tx_buf")))
        memprove_check_read(GET(void *, transfer, "spi_transfer.tx_buf"), size);
    if (IS_GIVEN(GET(void *, transfer, "spi_transfer.rx_buf")))
        memprove_fill_arbitrary(GET(void *, transfer, "spi_transfer.rx_buf"), size);
}

int spi_sync_transfer(UNUSED void *device, char *transfers, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        run_transfer(transfers + i * __memprove_size("spi_transfer"));
    return __memprove_kernel_status("spi_sync");
}

struct message_walk {
    void **head, **at;
    unsigned length;
};

static int run_next_transfer(void *state)
{
    struct message_walk *walk = state;
    walk->at = (void **)*walk->at;
    if (walk->at == walk->head)
        return 0;
    void *transfer = CONTAINER(walk->at, "spi_transfer.transfer_list");
    run_transfer(transfer);
    walk->length += GET(unsigned, transfer, "spi_transfer.len");
    return 1;
}

/* A message that the module has not built is the kernel's to check. */
int spi_sync(UNUSED void *device, void *message)
{
    int status = __memprove_kernel_status("spi_sync");
    if (!IS_OWN(message) || !HAS("spi_transfer.transfer_list"))
        return status;
    void **head = (void **)AT(message, "spi_message.transfers");
    struct message_walk walk = {head, head, 0};
    __memprove_repeat(run_next_transfer, &walk);
    unsigned length = (unsigned)memprove_input("the message's actual length", 32, 0);
    memprove_assume(length <= walk.length);
    memprove_assume((status != 0) | (length == walk.length));
    SET(int, message, "spi_message.status", status);
    SET(unsigned, message, "spi_message.actual_length", length);
    return status;
}

int spi_sync_locked(void *device, void *message) SAME_AS(spi_sync);

/* The width of a register is known if all of the module's maps agree on it. */
#define REGISTER_BITS __memprove_setting("regmap_config.val_bits")

static size_t register_size(void)
{
    if (!REGISTER_BITS)
        memprove_note_condition(
            "the registers that `regmap_bulk_read` and its like move are bytes");
    return REGISTER_BITS <= 8 ? 1 : REGISTER_BITS <= 16 ? 2 : 4;
}

int regmap_read(UNUSED void *map, UNUSED unsigned address, unsigned *value)
{
    int status = __memprove_kernel_status("regmap_read");
    if (__memprove_keeps_default(status, value, sizeof *value))
        return status;
    if (REGISTER_BITS && REGISTER_BITS <= 16)
        memprove_note_condition("`regmap_read` gives no more bits than the module's map has");
    if (REGISTER_BITS && REGISTER_BITS <= 8)
        *value = (unsigned)memprove_input("a register", 8, 0);
    else if (REGISTER_BITS && REGISTER_BITS <= 16)
        *value = (unsigned)memprove_input("a register", 16, 0);
    else
        *value = (unsigned)memprove_input("a register", 32, 0);
    return status;
}

int regmap_raw_read(UNUSED void *map, UNUSED unsigned address, void *to, size_t size)
{
    memprove_fill_arbitrary(to, size);
    return __memprove_kernel_status("regmap_raw_read");
}

int regmap_raw_write(UNUSED void *map, UNUSED unsigned address, const void *from, size_t size)
{
    memprove_check_read(from, size);
    return __memprove_kernel_status("regmap_raw_write");
}

int regmap_noinc_read(void *map, unsigned address, void *to, size_t size) SAME_AS(regmap_raw_read);
int regmap_noinc_write(void *map, unsigned address, const void *from, size_t size)
    SAME_AS(regmap_raw_write);

int regmap_bulk_read(void *map, unsigned address, void *to, size_t count)
{
    return regmap_raw_read(map, address, to, count * register_size());
}

int regmap_bulk_write(void *map, unsigned address, const void *from, size_t count)
{
    return regmap_raw_write(map, address, from, count * register_size());
}
