/* SV-COMP's property files, task files and witnesses. Functions that return a bool return false
 * after telling the listener why. */
#ifndef RUN_COMPETITION_H
#define RUN_COMPETITION_H

#include "report/svcomp/svcomp.h"
#include "run/options.h"

/* Replaces a task file among the inputs by its sources, and sets the options by the property and
 * the data model. The property's kind stays PROPERTY_NONE if there is none. */
bool set_up_competition(options *options, property *property);
/* Writes nothing if the answer is UNKNOWN. */
bool save_witness(options *options, const property *property, const report *report,
                  sources *sources);

#endif
