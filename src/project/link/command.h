/* Reads the command lines that link and archive. They are never run. */
#ifndef PROJECT_LINK_COMMAND_H
#define PROJECT_LINK_COMMAND_H

#include "project/link/steps.h"

/* Adds a step for each linker or archiver in a line such as "cd lib && ar qc libx.a x.o". */
void add_shell_line(link_steps *steps, const string_list *words, const char *directory,
                    arena *arena);
/* For a compile command whose output is no object, as in "cc -o app main.c list.o". */
void add_compiling_link(link_steps *steps, const string_list *words, const char *directory,
                        const char *output, arena *arena);
/* Adds the inputs and flags among the words, which do not start with the program. */
void read_link_arguments(link_step *step, const string_list *words, const char *directory,
                         arena *arena);

#endif
