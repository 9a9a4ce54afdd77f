/* Linear combinations over the mathematical integers, such as 4 * i - n + 8. Terms wrap around
 * and these do not, which is why facts are kept in this form.
 *
 * Their variables are atoms. An atom is a term read as a signed or as an unsigned number, so
 * each term has two. Sizes are capped so that no computation on a combination overflows 128
 * bits; an operation that would pass a cap fails. */
#ifndef LOGIC_LINEAR_H
#define LOGIC_LINEAR_H

#include "logic/term.h"

typedef __int128 wide;
typedef uint32_t atom;

typedef struct range {
    wide low, high;
} range;

enum { LINEAR_ATOMS = 8, LINEAR_FACTOR_LIMIT = 1 << 24 };

#define WIDE_INFINITY ((wide)1 << 100)
#define RANGE_ALL ((range){-WIDE_INFINITY, WIDE_INFINITY})

/* The atoms are sorted, and no factor is 0. */
typedef struct linear {
    wide constant;
    uint32_t count;
    atom atoms[LINEAR_ATOMS];
    int32_t factors[LINEAR_ATOMS];
} linear;

static inline atom atom_of(term t, bool is_signed)
{
    return t << 1 | !is_signed;
}

static inline term atom_term(atom a)
{
    return a >> 1;
}

static inline bool atom_is_signed(atom a)
{
    return !(a & 1);
}

static inline linear linear_atom(atom a)
{
    return (linear){.count = 1, .atoms = {a}, .factors = {1}};
}

static inline linear linear_constant(wide value)
{
    return (linear){.constant = value};
}

static inline range range_meet(range a, range b)
{
    return (range){MAX(a.low, b.low), MIN(a.high, b.high)};
}

static inline range range_hull(range a, range b)
{
    return (range){MIN(a.low, b.low), MAX(a.high, b.high)};
}

static inline bool range_within(range inner, range outer)
{
    return inner.low >= outer.low && inner.high <= outer.high;
}

static inline bool range_holds(range r, wide value)
{
    return r.low <= value && value <= r.high;
}

static inline range range_of_width(unsigned width, bool is_signed)
{
    wide size = (wide)1 << width;
    return is_signed ? (range){-size / 2, size / 2 - 1} : (range){0, size - 1};
}

static inline wide wide_abs(wide value)
{
    return value < 0 ? -value : value;
}

wide wide_gcd(wide a, wide b);
/* Rounded toward minus and plus infinity. The divisor is positive. */
wide wide_floor(wide value, wide divisor);
wide wide_ceiling(wide value, wide divisor);

/* sum += factor * other. Leaves sum as it was if it fails. */
bool linear_add(linear *sum, const linear *other, wide factor);
bool linear_scale(linear *sum, wide factor);
/* Fails unless every factor and the constant are multiples. */
bool linear_divide(linear *sum, wide divisor);
int32_t linear_factor(const linear *sum, atom a);
bool linear_same_atoms(const linear *a, const linear *b);
/* Replaces an atom by what it equals. */
bool linear_substitute(linear *sum, atom a, const linear *value);
/* Rewrites "sum lies in bounds" to have no constant, coprime factors and a positive first factor.
 * The bounds may become empty. */
void linear_normalise(linear *sum, range *bounds);
/* The sum's value modulo 2^width. */
term linear_term(terms *table, const linear *sum, unsigned width);

#endif
