/* Why the verdict is unknown. Each search has its own reason for not finishing, and the user is
 * told the one that they can most likely act on. */
#ifndef SEARCH_REASONS_H
#define SEARCH_REASONS_H

#include "search/exact/exact.h"
#include "search/portfolio.h"

why_unknown reason_for_unknown(const analysis *analysis, const exact_search *exact,
                               const portfolio *abstract);

#endif
