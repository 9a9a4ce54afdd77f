/* Random numbers. Each is an input within its range, as if every seed were tried. */
#include "posix.h"

#define INPUT_FUNCTION(type, name, bits, is_signed)                                                \
    type name(void)                                                                                \
    {                                                                                              \
        return (type)memprove_input(#name, bits, is_signed);                                       \
    }

INPUT_FUNCTION(int, rand, 31, 0)
INPUT_FUNCTION(long, random, 31, 0)
INPUT_FUNCTION(long, lrand48, 31, 0)
INPUT_FUNCTION(long, mrand48, 32, 1)
INPUT_FUNCTION(unsigned, arc4random, 32, 0)

#define SEEDS(name, type)                                                                          \
    void name(type seed)                                                                           \
    {                                                                                              \
        memprove_check_initialised(seed);                                                          \
    }

SEEDS(srand, unsigned)
SEEDS(srandom, unsigned)
SEEDS(srand48, long)

int rand_r(unsigned *seed)
{
    memprove_check_initialised(*seed);
    *seed = (unsigned)memprove_approximate(32);
    return (int)memprove_input("rand_r", 31, 0);
}

unsigned arc4random_uniform(unsigned bound)
{
    unsigned value = (unsigned)memprove_input("arc4random_uniform", 32, 0);
    if (bound == 0)
        return 0;
    memprove_assume(value < bound);
    return value;
}

void arc4random_buf(void *to, size_t size)
{
    memprove_fill_arbitrary(to, size);
}

double drand48(void)
{
    double value = __memprove_approximate_double();
    memprove_assume(value >= 0);
    memprove_assume(value < 1);
    return value;
}

static void advance(unsigned short *state)
{
    memprove_check_initialised(state[0] | state[1] | state[2]);
    memprove_fill_approximate(state, 3, sizeof *state, 0);
}

double erand48(unsigned short *state)
{
    advance(state);
    return drand48();
}

long nrand48(unsigned short *state)
{
    advance(state);
    return (long)memprove_input("nrand48", 31, 0);
}

long jrand48(unsigned short *state)
{
    advance(state);
    return (long)memprove_input("jrand48", 32, 1);
}
