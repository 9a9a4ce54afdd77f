/* How an entry is lowered together with its caller. Methods are lowered lazily, as code that is
 * reached asks for them. So is the caller: where lowered code meets what is not in the assemblies
 * (a static field that others may have set, a method without a body, a model that asks for an
 * input), the front end hands a builder to a managed_caller, which writes the IR for it. */
#ifndef FRONT_CIL_CALLER_H
#define FRONT_CIL_CALLER_H

#include "front/cil/load.h"
#include "front/cil/reflection.h"
#include "ir/build.h"

/* A struct has several parts, and anything else one. */
typedef struct managed_value {
    const ir_type *type;
    const ir_operand *parts;
    uint32_t part_count;
    bool is_never_null;
} managed_value;

typedef VEC(const ir_type *) managed_type_list;

/* A function that the caller writes, for a type or for a method. */
typedef struct managed_task {
    ir_builder *b;
    const ir_type *type;
    const managed_method *method;
    unsigned variant;
    const managed_value *arguments; /* of a method without a body */

    /* These begin zeroed, and are the writer's own. The front end frees the list. */
    uint32_t seen, facts_seen, ending;
    managed_type_list cases;
} managed_task;

/* Which classes exist and what the code asks about them is known only when all is lowered, so a
 * function stays open until then. `extend` runs again whenever the program has grown. `finish` runs
 * once it has stopped growing, and may ask for no further function. Those two may be NULL. */
typedef struct managed_writer {
    void (*build)(managed_task *task);
    void (*extend)(managed_task *task);
    void (*finish)(managed_task *task);
} managed_writer;

/* The variants of a method without a body. */
enum { MANAGED_MISSING_METHOD, MANAGED_CALLBACK };

/* What is `vague` covers all real values, but need not be one. */
typedef struct managed_caller {
    const managed_writer *harness, *foreign_method;
    managed_value (*input_value)(ir_builder *b, const ir_type *type, const char *name,
                                 bool is_vague);
    void (*fill_with_input)(ir_builder *b, ir_operand address, const ir_type *type,
                            const char *name, bool is_vague);
    /* An object or a null, for a marker that is read. */
    ir_operand (*input_reference)(ir_builder *b, const ir_type *type, const char *name,
                                  bool is_vague);
    /* Never null. */
    ir_operand (*input_object)(ir_builder *b, const ir_type *type);
    /* Whether the method of this name is lowered. If not, its one instruction is IR_UNSUPPORTED,
     * with a reason that begins with MANAGED_LEFT_OUT. */
    bool (*admits)(const struct managed_caller *caller, const char *name);
    /* A fault in an earlier call ends the path, and is a condition of a proof. Else the path is
     * unsupported, for the reason MANAGED_EARLIER_FAULT. */
    bool tolerates_earlier_faults;
    bool only_looks_for_errors;
    managed_vectors *vectors; /* NULL for the least size */
} managed_caller;

#define MANAGED_NO_EARLIER_FAULT "no instance is used after a fault in an earlier call"
#define MANAGED_EARLIER_FAULT "an earlier call on the instance may end in a fault"
#define MANAGED_LEFT_OUT "the entry's program does not hold "
/* Begins an assumption that is about the program's own code. The rest says why a proof that has
 * met it does not count. */
#define MANAGED_GAP "gap: "
/* An assumption that only tells the caller that the code has looked at a vague object. */
#define MANAGED_VAGUE_NOTE "a vague object is looked at"

/* Fills a zeroed program, but does not finish it. Returns the harness, whose task has the entry's
 * method and this variant. */
const ir_function *managed_lower_entry(cil_library *library, uint32_t entry,
                                       const managed_caller *caller, unsigned variant,
                                       ir_program *program);
/* Lowers the entry's own body but not its callees. Returns whether every instruction was lowered;
 * if not, `refusal` gets the reason for the first one that was not. */
bool managed_survey_entry(cil_library *library, uint32_t entry, const managed_caller *caller,
                          text *refusal);

#endif
