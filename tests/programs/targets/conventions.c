/* Variable arguments and returned structs pass between the program and the models on each target.
 * flags: -ffreestanding
 * flags(ARM): --target=arm-none-eabi -mcpu=cortex-m4 -mfloat-abi=hard
 * flags(AARCH64): --target=aarch64-linux-gnu
 * flags(RISCV32): --target=riscv32-unknown-elf -march=rv32imac -mabi=ilp32
 * flags(RISCV64): --target=riscv64-linux-gnu
 * flags(POWERPC): --target=powerpc-linux-gnu
 * flags(S390X): --target=s390x-linux-gnu
 */
#include "support/bare.h"

struct quotient {
    int whole, rest;
} div(int dividend, int divisor);

static long long sum(int count, ...)
{
    va_list arguments;
    va_start(arguments, count);
    long long total = 0;
    while (count--) {
        total += va_arg(arguments, int);
        total += va_arg(arguments, long long);
        total += (long long)va_arg(arguments, double);
    }
    va_end(arguments);
    return total;
}

int main(void)
{
    int one = 1;
    check(sum(2, -one, 1LL << 40, 2.0, 3, 4LL, 5.0) == (1LL << 40) + 13);
    check(div(7, 2).whole == 3 && div(7, 2).rest == 1);
}
