/* Which methods an entry's program holds. All that its code could call is far more than the
 * executions reach, so it starts with the nearest methods, and the others are stubs that end a path
 * as unsupported. When a search reaches a stub, the program is written again with more. */
#ifndef ENV_DOTNET_REACHED_H
#define ENV_DOTNET_REACHED_H

#include "base/map.h"
#include "ir/ir.h"
#include "search/options.h"

enum { MOST_REACHED_METHODS = 1000 };

/* A zeroed one is empty. Methods are known by name, so overloads go together. */
typedef struct reached_methods {
    arena arena;
    string_map states;
    bool is_sparing;   /* few new methods at a time, for a search with few paths */
    uint32_t admitted; /* since the last search */
    uint32_t stub_count, reached_count;
} reached_methods;

/* Whether the method gets its body in the program that is being written. */
bool reached_admits(reached_methods *methods, const char *name);
/* Takes in what a search has run. Returns whether it has come to a stub. */
bool reached_learn(reached_methods *methods, const ir_program *program,
                   const instruction_marks *examined);
/* A sparing list that begins with only the methods that have run. */
reached_methods reached_narrowed(const reached_methods *methods, const ir_program *program);
void reached_free(reached_methods *methods);

#endif
