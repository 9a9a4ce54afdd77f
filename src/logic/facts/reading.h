/* Reads bit-vector terms as integers, and bounds them. The term `x + 1` of 8 bits is the integer
 * x + 1 only if x cannot be 255, so reading a term needs bounds. Bounds in turn come from
 * reading the terms inside an atom. Fuel, which falls with each call, ends that recursion:
 * without fuel a term is an atom, which is exact but says less. */
#ifndef LOGIC_FACTS_READING_H
#define LOGIC_FACTS_READING_H

#include "logic/facts.h"

enum { FULL_FUEL = 10 };

/* Each is the function of logic/facts.h with the like name. */
linear value_with_fuel(const facts *f, term t, bool is_signed, int fuel);
range atom_range_with_fuel(const facts *f, atom a, int fuel);
range interval_with_fuel(const facts *f, const linear *sum, int fuel);
range bounds_with_fuel(const facts *f, const linear *sum, int fuel);

/* The term's range, without the help of relations. */
range term_interval(const facts *f, term t, bool is_signed, int fuel);
/* A sum that is congruent to the term modulo 2^width. False if it has no linear structure. */
bool open_term(const facts *f, term t, bool is_signed, int fuel, linear *result);

#endif
