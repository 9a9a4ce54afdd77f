/* A division by 0 ends the program on x86, but gives 0 on a Cortex-M4 and all ones on RISC-V.
 * flags: -ffreestanding
 * flags(ARM): --target=arm-none-eabi -mcpu=cortex-m4
 * flags(RISCV): --target=riscv32-unknown-elf
 */
#include "support/bare.h"

int main(void)
{
    char shares[9];
    unsigned parts = input() & 7;
    shares[8 / parts] = 1;     /* expect(RISCV): out-of-bounds */
    shares[8 / parts - 1] = 1; /* expect(ARM): out-of-bounds */
}
