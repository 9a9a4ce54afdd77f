/* Vectors work lane by lane, and floats that are constant are exact. */
#include <assert.h>
#include <math.h>

typedef int four __attribute__((vector_size(16)));
typedef long long two __attribute__((vector_size(16)));

static void check_vectors(four a, int lane)
{
    four b = a * a + 1;
    assert(b[lane] == 10);
    b[lane] = -1;
    four is_less = b < a;
    assert(is_less[2] == -1 && is_less[3] == 0);
    assert(((two)a)[1] == (4LL << 32 | 3));
    assert(__builtin_shufflevector(a, b, 7, 0, 1, 2)[0] == 17);
}

static void check_floats(double half, double zero)
{
    assert(half * 3 + 1 == 2.5 && (int)(-half * 5) == -2 && fabs(-half) == half);
    assert(isnan(zero / zero) && isinf(half / zero) && isfinite(half) && !isnormal(zero));
    assert(signbit(-zero));
}

int main(void)
{
    check_vectors((four){1, 2, 3, 4}, 2);
    check_floats(0.5, 0);
    return 0;
}
