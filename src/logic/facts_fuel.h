/* Reading terms and bounding sums call each other. Fuel, which falls with each call, ends that. */
#ifndef LOGIC_FACTS_FUEL_H
#define LOGIC_FACTS_FUEL_H

#include "logic/facts.h"

enum { FULL_FUEL = 10 };

linear value_with_fuel(const facts *f, term t, bool is_signed, int fuel);
range interval_with_fuel(const facts *f, const linear *sum, int fuel);
range bounds_with_fuel(const facts *f, const linear *sum, int fuel);

#endif
