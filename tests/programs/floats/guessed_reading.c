/* The range of a float from a function without a body is not known, so no finding may pick it.
 * verdict(INDEXES): unknown
 * verdict(ASSERTS): unknown
 */
#include "../support/common.h"

double read_sensor(void);

int main(void)
{
    char levels[8];
    double reading = read_sensor();
#ifdef ASSERTS
    assert(reading < 100);
#endif
#ifndef INDEXES
    if (!(reading >= 0 && reading < 8))
        return 0;
#endif
    levels[(int)reading] = 1;
}
