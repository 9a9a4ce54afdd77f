/* One copy may be interrupted more than once, and so hold parts of three versions.
 * flags: --target=thumbv7em-none-eabi
 * options: --search abstract
 * verdict(THREE): unknown
 */
#define ENABLE (*(volatile unsigned *)0xe000e100)

static struct sample {
    unsigned first, second, third;
} latest;

void ADC_IRQHandler(void)
{
    if (latest.first < 2)
        latest.first = latest.second = latest.third = latest.first + 1;
}

int main(void)
{
    char slots[3] = {0};
    ENABLE = 1;
    struct sample seen = latest;
#ifdef THREE
    if (seen.first == 0 && seen.second == 1 && seen.third == 2)
        return slots[seen.third + 1];
#endif
    return seen.third < 3 ? slots[seen.third] : 0;
}
