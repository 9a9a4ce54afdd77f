/* Where the piece of C around a token starts and ends. */
#ifndef REPORT_SYNTAX_EXTENTS_H
#define REPORT_SYNTAX_EXTENTS_H

#include "report/syntax/tokens.h"

/* The first token of the innermost statement or declaration. In the head of a loop, that of the
 * clause, which runs again without the rest. */
const token *statement_start(const token *inside);
/* The last token of the operation that clang places at this token. */
const token *operation_end(const token *first);
/* The closing parenthesis of the call of this function that clang places at the token, or NULL. */
const token *call_end(const token *place, const char *function);

#endif
