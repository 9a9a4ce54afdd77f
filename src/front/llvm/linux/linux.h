/* What a Linux module needs beyond ordinary C: bodies for the kernel's functions that have no
 * model, and a `main` that takes the module through its life cycle. Both are derived from the
 * module's own code and debug types, so nothing here depends on the kernel's version. */
#ifndef FRONT_LLVM_LINUX_LINUX_H
#define FRONT_LLVM_LINUX_LINUX_H

#include "front/llvm/load.h"
#include "front/llvm/lower.h"

/* module.c */
bool is_kernel_code(LLVMModuleRef module, const source_unit *unit);
/* Lowers the queued functions and all else that they need. False if time runs out. */
bool lower_linux_module(linker *linker);
/* For a function of models/linux, whose name is a literal that starts with __memprove_. */
ir_operand model_address(linker *linker, const char *name);
ir_operand call_model(linker *linker, ir_builder *builder, const char *name,
                      const ir_operand *arguments, uint32_t count, unsigned result_width);

/* layout.c */

/* What a parameter points to, or NULL. */
const ir_type *parameter_target(const ir_function *function, uint32_t index);
/* The member of this name, also inside anonymous ones; adds its offset to *offset. Or NULL. */
const ir_member *find_member(const ir_type *record, const char *name, uint64_t *offset);
/* The first struct of this name that the record is or contains; adds its offset likewise. */
const ir_type *find_embedded(const ir_type *record, const char *name, uint64_t *offset);
/* Lowers a call of one of the queries in models/linux/kernel.h. False for any other name. */
bool lower_layout_query(lowering *l, LLVMValueRef call, const char *name);
/* Whether the module reads a member of the record that it never writes. */
bool has_kernel_members(const linker *linker, const ir_type *record);
/* Gives those members any values: all of them, or only the ones that still hold 0. */
void populate(linker *linker, ir_builder *builder, ir_operand address, const ir_type *record,
              bool overwrites);

/* survey.c */
enum { MEMBER_IS_READ = 1, MEMBER_IS_WRITTEN = 2 };
enum { TESTED_FOR_NULL = 1, TESTED_FOR_ERROR = 2, TESTED_FOR_EITHER = 4, USED_AS_NUMBER = 8 };

enum { TESTED = TESTED_FOR_NULL | TESTED_FOR_ERROR | TESTED_FOR_EITHER };

typedef struct call_survey {
    VEC(ir_instruction *) untested; /* calls that do not test their result; the caller frees this */
    unsigned result_uses;
    uint64_t local_arguments; /* bit i: some call passes the address of a local as argument i */
} call_survey;

void survey_members(linker *linker);
uint64_t member_key(const ir_type *record, uint64_t offset);
unsigned member_uses(const linker *linker, const ir_type *record, uint64_t offset);
call_survey survey_calls(const ir_program *program, const ir_function *callee);

/* drivers.c */
typedef struct id_table {
    ir_operand start; /* absent if there is none */
    const ir_type *entry_type;
    VEC(ir_operand) entries; /* those that the module can tell apart */
} id_table;

typedef struct driver {
    const ir_global *global;
    const ir_function *probe, *remove;
    ir_operand base; /* its struct device_driver */
    ir_operand power;
    id_table bus_ids, tree_ids, acpi_ids;
} driver;

typedef VEC(driver) driver_list;

driver_list find_drivers(linker *linker);
void free_drivers(driver_list *drivers);
/* An entry's name, such as its "compatible" string; empty if it has none. */
const char *entry_name(linker *linker, const id_table *table, ir_operand entry);
/* The entry of the bus's table that goes with this name, else its first one. */
ir_operand entry_by_name(linker *linker, const id_table *table, const char *name);

/* defaults.c */
void add_default_bodies(linker *linker);

/* readiness.c; `init` may be NULL */
void add_readiness(linker *linker, const ir_function *init, const driver_list *drivers);

/* life_cycle.c; `exit` may be NULL */
void add_life_cycle(linker *linker, const driver_list *drivers, const ir_function *init,
                    const ir_function *exit);

#endif
