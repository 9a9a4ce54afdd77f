/* Arithmetic on linear combinations. Their atoms are sorted, so adding two is a merge. */
#include "logic/linear.h"

#define CONSTANT_LIMIT ((wide)1 << 92)

wide wide_gcd(wide a, wide b)
{
    a = wide_abs(a);
    b = wide_abs(b);
    while (b && a != 1) {
        wide rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

wide wide_floor(wide value, wide divisor)
{
    return divisor <= 1 ? value : value / divisor - (value % divisor < 0);
}

wide wide_ceiling(wide value, wide divisor)
{
    return -wide_floor(-value, divisor);
}

bool linear_add(linear *sum, const linear *other, wide factor)
{
    wide scaled = 0;
    if (__builtin_mul_overflow(other->constant, factor, &scaled) ||
        wide_abs(scaled) > CONSTANT_LIMIT || wide_abs(sum->constant + scaled) > CONSTANT_LIMIT ||
        (other->count && wide_abs(factor) > LINEAR_FACTOR_LIMIT))
        return false;
    linear result = {.constant = sum->constant + scaled};
    for (uint32_t i = 0, j = 0; i < sum->count || j < other->count;) {
        bool own_first = j == other->count || (i < sum->count && sum->atoms[i] < other->atoms[j]);
        atom next = own_first ? sum->atoms[i] : other->atoms[j];
        int64_t total = i < sum->count && sum->atoms[i] == next ? sum->factors[i++] : 0;
        total += own_first ? 0 : (int64_t)factor * other->factors[j++];
        if (!total)
            continue;
        if (result.count == LINEAR_ATOMS || wide_abs(total) > LINEAR_FACTOR_LIMIT)
            return false;
        result.atoms[result.count] = next;
        result.factors[result.count++] = (int32_t)total;
    }
    *sum = result;
    return true;
}

bool linear_scale(linear *sum, wide factor)
{
    return factor == 1 || linear_add(sum, sum, factor - 1);
}

bool linear_divide(linear *sum, wide divisor)
{
    if (divisor == 1)
        return true;
    if (!divisor || sum->constant % divisor)
        return false;
    for (uint32_t i = 0; i < sum->count; i++)
        if (sum->factors[i] % divisor)
            return false;
    sum->constant /= divisor;
    for (uint32_t i = 0; i < sum->count; i++)
        sum->factors[i] = (int32_t)(sum->factors[i] / divisor);
    return true;
}

int32_t linear_factor(const linear *sum, atom a)
{
    for (uint32_t i = 0; i < sum->count; i++)
        if (sum->atoms[i] == a)
            return sum->factors[i];
    return 0;
}

bool linear_same_atoms(const linear *a, const linear *b)
{
    if (a->count != b->count)
        return false;
    for (uint32_t i = 0; i < a->count; i++)
        if (a->atoms[i] != b->atoms[i] || a->factors[i] != b->factors[i])
            return false;
    return true;
}

bool linear_substitute(linear *sum, atom a, const linear *value)
{
    int32_t factor = linear_factor(sum, a);
    if (!factor)
        return true;
    linear result = *sum;
    linear replaced = linear_atom(a);
    if (!linear_add(&result, &replaced, -factor) || !linear_add(&result, value, factor))
        return false;
    *sum = result;
    return true;
}

void linear_normalise(linear *sum, range *bounds)
{
    *bounds = (range){bounds->low - sum->constant, bounds->high - sum->constant};
    sum->constant = 0;
    if (!sum->count)
        return;
    wide divisor = sum->factors[0];
    for (uint32_t i = 0; i < sum->count; i++)
        divisor = wide_gcd(divisor, sum->factors[i]);
    *bounds = (range){wide_ceiling(bounds->low, divisor), wide_floor(bounds->high, divisor)};
    if (sum->factors[0] < 0) {
        *bounds = (range){-bounds->high, -bounds->low};
        divisor = -divisor;
    }
    linear_divide(sum, divisor);
}

term linear_term(terms *table, const linear *sum, unsigned width)
{
    term result = term_constant(table, (uint64_t)sum->constant, width);
    for (uint32_t i = 0; i < sum->count; i++) {
        atom a = sum->atoms[i];
        result = term_add_scaled(table, result,
                                 term_resize(table, atom_term(a), width, atom_is_signed(a)),
                                 (uint64_t)(int64_t)sum->factors[i]);
    }
    return result;
}
