/* With the vector table out of sight, any function that nothing calls may be a handler.
 * examines: TIM2_IRQHandler
 * examines: tick
 * condition: device registers
 * verdict(ODD_NAME): unknown
 */
#define COUNTER (*(volatile unsigned *)0x40000024)

static volatile unsigned samples[40];

void TIM2_IRQHandler(void)
{
#ifdef BUG
    samples[COUNTER % 41] = 1; /* expect(BUG): out-of-bounds */
#endif
    static int next;
    samples[next++] = COUNTER;
    if (next == 40)
        next = 0;
}

void tick(void)
{
#ifdef ODD_NAME
    samples[COUNTER % 41] = 1;
#endif
}

int main(void)
{
    for (;;)
        continue;
}

/* slow(ODD_NAME): */
