/* One source file in one configuration. A file that the build compiles with different flags is
 * several of these, which are called twins. A file that memprove does not analyse is one too, since
 * it still takes part in the link. */
#ifndef PROJECT_FILE_H
#define PROJECT_FILE_H

#include "front/llvm/load.h"
#include "project/compiler_flags.h"

typedef enum file_status {
    FILE_ANALYSED,
    FILE_CXX,
    FILE_ASSEMBLY,
    FILE_OTHER_LANGUAGE,
    FILE_PREBUILT, /* a link has it, but no command compiles it */
    FILE_EXCLUDED,
    FILE_NOT_NAMED, /* the command line names other files */
    FILE_FAILED,
} file_status;

typedef struct project_file {
    source_unit unit; /* its path is settled */
    file_status status;
    const char *failure; /* why it cannot be analysed, or NULL */

    /* From its commands. */
    const char *compiler;
    sorted_flags flags;
    string_list outputs;        /* objects, or the executables that it is compiled straight into */
    string_list settings_shown; /* those of its settings that all its commands have */
    bool is_position_independent, has_twins;
    const char *target_assumption, *target_condition; /* what is uncertain about its machine */

    /* From compiling it, or else from its object. Without either, has_symbols is false. */
    bool has_symbols, has_main;
    bool lacks_init; /* it is kernel code, and may be a part of some module */
    file_summary summary;
    string_list functions, static_functions; /* that could be entries */

    /* From the links. */
    bool is_placed;     /* one of them names it */
    bool is_in_target;  /* one that the build system describes does */
    bool is_in_library; /* that of a library does */
    bool has_rivals;    /* other than its twins */
    const char *source; /* its text, once file_mentions has read it */
} project_file;

/* The front end writes a `main` for each file of kernel code. */
bool is_kernel_file(const project_file *file);

typedef VEC(project_file *) file_list;

bool has_file(const file_list *files, const project_file *file);
/* NULL if the file neither defines nor needs the name. */
const file_symbol *find_symbol(const project_file *file, const char *name);
void add_symbol_to_file(project_file *file, const char *name, unsigned traits, arena *arena);
/* For symbols that were pushed directly. Of equal names, one that is not hidden is found. */
void sort_symbols(project_file *file);
/* For a file without symbols, the only hint that it may define the name. */
bool file_mentions(project_file *file, const char *name, arena *arena);
bool are_twins(const project_file *a, const project_file *b);
bool have_same_settings(const project_file *a, const project_file *b);
/* Whether no executable could hold both: they are twins, or define the same name strongly. */
bool are_rivals(const project_file *a, const project_file *b);

static inline bool is_strong_definition(unsigned traits)
{
    return (traits & (SYMBOL_DEFINED | SYMBOL_WEAK)) == SYMBOL_DEFINED;
}

static inline bool is_other_language(const project_file *file)
{
    return file->status >= FILE_CXX && file->status <= FILE_PREBUILT;
}

#endif
