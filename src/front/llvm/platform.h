/* Code that runs in something other than a C library, such as a module of an operating system. The
 * front end knows no such platform. The load request describes one, and if the input turns out to
 * be written for it, its settings apply and it finishes the program itself, through the functions
 * at the end of this file. Nothing here shows LLVM. Lists of words are separated by spaces. */
#ifndef FRONT_LLVM_PLATFORM_H
#define FRONT_LLVM_PLATFORM_H

#include "ir/build.h"

typedef struct linker linker;
struct source_unit;

typedef VEC(const char *) word_list;

/* One instruction of an inline assembly statement. */
typedef struct assembly_text {
    const char *template; /* the whole statement */
    const char *mnemonic, *rest;
    bool is_trap;
    const ir_operand *operands; /* of the statement */
    uint32_t operand_count;
} assembly_text;

/* What it means by the platform's conventions. If zeroed, it means what it says. */
typedef struct assembly_meaning {
    const char *assumption;
    bool does_nothing;
    const char *input; /* if set, its outputs are inputs of this name, */
    int64_t failure;   /* but the first of them is 0 or this status */
} assembly_meaning;

typedef struct platform {
    /* A file is for the platform if it has pointers of this width, and either is compiled with the
     * macro or has a global in one of the sections. The macro also lets it see __OPTIMIZE__. */
    unsigned pointer_width;
    const char *macro, *sections;
    const char *const *flags; /* for a file that is compiled with the macro; ends in NULL */
    /* Prefixes of the functions that fail its build unless the optimiser drops their calls. A
     * branch to such a call is never taken, whatever its condition gives without an optimiser. */
    const char *build_failures;

    const char *models;          /* its folder under models/ */
    const char *borrowed_models; /* prefixes of the names that the C library's models supply too */
    /* The functions that headers define are a library: a model may replace one, and the others are
     * lowered only if they are used, and then count as models. */
    bool headers_are_library;
    /* Adding a constant number of bytes to a pointer finds a member, and is no sign of an array. */
    bool steps_by_bytes;
    /* Its hardened builds stop an access that leaves a member which the source names, so that is
     * checked along with all other accesses. */
    bool guards_members;

    /* C files near the unit that seem to define some of these functions in a few lines. May be
     * NULL. The caller frees the list. See borrowed.h. */
    word_list (*find_sources)(const struct source_unit *unit, const word_list *names, arena *arena);
    /* Asked about the assembly of any file, since it knows its conventions by their text. */
    assembly_meaning (*read_assembly)(const assembly_text *instruction);
    /* Runs when the files are linked. It must call lower_own_code and then lower_models, and return
     * false if one of them does, which means that time ran out. */
    bool (*finish)(linker *linker, ir_program *program);
} platform;

/* These three queue a function for lowering. NULL if there is none. The first finds an exported
 * definition or a model; the others look into one file of the request. */
ir_function *require_function(linker *linker, const char *name);
ir_function *require_function_of_file(linker *linker, uint32_t file, const char *name);
/* The function that the first global of the section points to. */
ir_function *require_function_in_section(linker *linker, uint32_t file, const char *section);

/* Queues all globals of the section. */
void require_section(linker *linker, const char *section);

uint32_t file_count(const linker *linker);
/* The file's assembly outside of functions. */
const char *file_assembly(const linker *linker, uint32_t file);
/* Such as "x86_64-unknown-linux-gnu". */
const char *file_target(const linker *linker, uint32_t file);
/* A struct or union of the code that is lowered so far, by a name such as "struct node"; or NULL.
 */
const ir_type *record_named(const linker *linker, const char *name);

/* Lowers the program's own functions and globals, and leaves the models queued. */
bool lower_own_code(linker *linker);

/* A function that the program's own code needs, and that neither it nor a model defines. */
typedef struct declaration {
    ir_function *function;
    bool is_variadic;
    const uint8_t *result_widths;
    uint32_t result_count;
} declaration;

typedef VEC(declaration) declaration_list;

/* In the order of the files. The caller frees the list. */
declaration_list list_declarations(linker *linker);

/* A model's call of a function that the platform answers while the model is lowered. So a constant
 * answer decides the model's branches, and the code behind the others is never linked. */
typedef struct query {
    const char *name;
    const char *literal; /* the argument that is a string literal, or NULL */
    ir_operand operand;  /* the one that is not, or absent */
} query;

typedef struct query_handler {
    const char *names;
    /* May emit code. Returns the call's result, or an absent operand. */
    ir_operand (*answer)(void *context, ir_builder *builder, query query);
    void *context;
} query_handler;

/* Lowers all that is still queued. */
bool lower_models(linker *linker, query_handler queries);

#endif
