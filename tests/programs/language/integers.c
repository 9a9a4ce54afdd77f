/* Wide integers and the built-in functions on integers are exact. The variables keep clang from
 * computing the answers itself. */
#include <assert.h>
#include <limits.h>

static void check_wide(unsigned long long ones, int count)
{
    unsigned __int128 square = (unsigned __int128)ones * ones;
    assert((unsigned long long)(square >> 64) == ones - 1 && (unsigned long long)square == 1);
    assert(square + ones + ones == ~(unsigned __int128)0);
    assert(square - 2 < square && (unsigned long long)(square - 2) == ones);
    __int128 negative = -((__int128)1 << count);
    assert(negative < 0 && negative >> count == -1 && (unsigned __int128)negative >> 127 == 1);
    assert((__int128)count / 7 == 10 && (__int128)count % 8 == 6);
}

static void check_overflow(long long largest, unsigned small)
{
    long long wide;
    unsigned narrow;
    int mixed;
    assert(__builtin_add_overflow(largest, 1, &wide) && wide == LLONG_MIN);
    assert(!__builtin_sub_overflow(-1LL, largest, &wide) && wide == LLONG_MIN);
    assert(__builtin_mul_overflow(largest, -2LL, &wide) && wide == 2);
    assert(!__builtin_mul_overflow(largest, -1LL, &wide));
    assert(__builtin_sub_overflow(small, 7U, &narrow) && narrow == UINT_MAX);
    assert(__builtin_mul_overflow(small, UINT_MAX / 6 + 1, &narrow));
    assert(!__builtin_mul_overflow(small, UINT_MAX / 6, &narrow));
    assert(!__builtin_add_overflow((unsigned long long)small, -8, &mixed) && mixed == -2);
}

static void check_bits(unsigned word, int negative)
{
    assert(__builtin_popcount(word) == 5 && __builtin_parity(word) == 1);
    assert(__builtin_clz(word) == 11 && __builtin_ctz(word) == 4 && __builtin_ffs((int)word) == 5);
    assert(__builtin_bswap32(word) == 0x30041100);
    assert(__builtin_abs(negative) == 3);
#ifdef __clang__
    assert(__builtin_rotateleft32(word, 16) == 0x04300011);
    assert(__builtin_rotateright32(word, 0) == word && __builtin_bitreverse32(word) == 0x0c208800);
    assert(__builtin_elementwise_add_sat(word, ~0U) == ~0U);
    assert(__builtin_elementwise_sub_sat(negative, INT_MAX) == INT_MIN);
    assert(__builtin_elementwise_max(negative, 2) == 2);
#endif
}

int main(void)
{
    check_wide(ULLONG_MAX, 70);
    check_overflow(LLONG_MAX, 6);
    check_bits(0x00110430, -3);
    return 0;
}
