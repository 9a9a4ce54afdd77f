/* Enters calls of a library's public functions into their tables; see ir/observed.h. */
#ifndef PROJECT_INTERFACE_TABLE_H
#define PROJECT_INTERFACE_TABLE_H

#include "base/map.h"
#include "ir/ir.h"

typedef struct call_table {
    ir_program *library;
    string_map indices; /* of the public functions, plus 1 */
    map pairings;       /* by a function and two of its parameters */
    arena arena;
} call_table;

call_table open_table(ir_program *library);
/* The program is the library itself or one of its clients. */
void enter_calls(call_table *table, const ir_program *program, const ir_function *caller,
                 bool is_client);
/* Decides what the calls disagree on, and frees the table. */
void close_table(call_table *table);

#endif
