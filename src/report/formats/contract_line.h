/* A contract in one line of the text report, such as "data: length elements; name: string". */
#ifndef REPORT_FORMATS_CONTRACT_LINE_H
#define REPORT_FORMATS_CONTRACT_LINE_H

#include "base/list.h"

/* Unless it is to be whole, it has only what a reader would not assume, and as much as fits. NULL
 * if there is nothing to say. */
const char *contract_line(const string_list *contract, bool is_whole, arena *arena);

#endif
