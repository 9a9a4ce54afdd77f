/* Reads the property that an SV-COMP task is to be verified against. */
#ifndef REPORT_SVCOMP_PROPERTY_FILE_H
#define REPORT_SVCOMP_PROPERTY_FILE_H

#include "report/svcomp/svcomp.h"

/* Also gives the checks that decide the property. Returns NULL, or what is wrong. */
const char *read_property_file(const char *path, property *property, unsigned *checks,
                               arena *arena);

#endif
