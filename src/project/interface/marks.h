/* What a library's authors wrote for readers and for other compilers, and clang does not pass on:
 * export macros, the names of headers, and annotations such as `__counted_by(n)` that may expand to
 * nothing. All of it is read from the text as it stands. */
#ifndef PROJECT_INTERFACE_MARKS_H
#define PROJECT_INTERFACE_MARKS_H

#include "ir/ir.h"
#include "report/syntax/tokens.h"

typedef enum export_mark { MARK_NONE, MARK_EXPORTED, MARK_INTERNAL } export_mark;

/* Of the declaration that has the name on this line. */
export_mark read_export_mark(token_list tokens, uint32_t line, const char *name);
/* Whether it may have an array's extent, `nonnull` or `format`, which only clang can read. */
bool may_promise_more(token_list tokens, uint32_t line, const char *name);
/* Whether a header's opening comment says that it is internal. */
bool warns_users_off(source_file text);
/* These two take a header's path from the library's root. */
bool is_called_private(const char *path);
bool lies_in_public_folder(const char *path);
/* Whether an #include in the text, under any #if, could mean the header of this settled path. */
bool names_header(source_file text, const char *header);

/* These set `counted_by`: from the record's definition, and from a declaration on this line. */
void read_member_counts(token_list tokens, ir_type *record);
void read_parameter_counts(token_list tokens, uint32_t line, ir_function *function);
/* The name of a macro with which the function checks its arguments before it changes anything, but
 * which this build turns into no code, as NDEBUG does with assert. Or NULL. */
const char *find_left_out_check(token_list tokens, const ir_function *function, arena *arena);

#endif
