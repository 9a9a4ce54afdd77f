/* What the parts of the executor share while one instruction runs. */
#ifndef EXEC_MACHINE_H
#define EXEC_MACHINE_H

#include "exec/executor.h"
#include "ir/parts.h"

/* From this many objects on, a pass over all of them is worth avoiding. */
enum { LARGE_HEAP = 100 };
enum { CALL_DEPTH_LIMIT = 20000 };

typedef struct machine {
    executor *executor;
    state *state;
    terms *terms;
    const ir_instruction *at;
    /* The instruction stops short: the state has changed so that it must start again, or is over.
     */
    bool restarts, has_ended;
} machine;

static inline bool machine_stops(const machine *m)
{
    return m->restarts || m->has_ended || state_is_over(m->state);
}

/* Whether the instruction belongs to another part than the one that runs. */
static inline bool is_left_out(const executor *e, const ir_instruction *at)
{
    return e->parts && e->parts->of[at->id] && e->parts->of[at->id] != e->part;
}

/* registers.c */

term operand_value(machine *m, uint32_t index);
/* 0 for a register that is uninitialised. */
term operand_raw(const machine *m, uint32_t index);
/* Cut or extended to a pointer's width. */
term operand_word(machine *m, uint32_t index);
/* Takes the pointer's block to be of this type, unless a larger one is known. */
void learn_type(state *s, term pointer, const ir_type *type);
void set_register(state *s, uint32_t index, term value);
void clear_dying(state *s, const ir_instruction *at);
/* Sets the result, if the instruction has one, and moves on. */
void finish(state *s, term result);

/* notes.c */

void note_assumption(executor *e, const char *sentence);
/* What a proof needs from code that is not there. It reads after "safe if". */
void note_condition(executor *e, const char *sentence);
/* The path has done what tells a copy from its original; see memprove_may_copy. */
void give_up_copies(state *s);

/* frames.c */

/* A live region whose bytes are all like `contents`. */
object_id add_region(state *s, storage storage, term size, uint64_t alignment, span contents);
span uninitialised_span(const state *s);
void run_allocate(machine *m);
void run_release(machine *m);
void release_locals(state *s, uint32_t first);

/* checks.c */

/* Reports the fault at the current instruction. All but a leak and an overlap end the path. */
void raise_fault(machine *m, fault f);
fault fault_about(const state *s, finding_kind kind, object_id id);
bool check_initialised(machine *m, term value);
void check_cleanup(machine *m);

/* pointers.c */

/* The region and offset that a pointer means. False if the instruction stops. */
bool resolve_pointer(machine *m, term pointer, access_kind access, place *result);
/* Also checks that the range may be accessed. */
bool resolve_range(machine *m, term pointer, term size, access_kind access, place *result);
/* From now on, the foreign symbol is this pointer. */
void settle_foreign(state *s, term symbol, term pointer, bool is_on_demand);
/* Whether the number is a foreign pointer that was made on-demand memory, so that it restarts. */
bool bind_foreign(machine *m, term pointer);
/* Takes a node out of each segment that the value points to, and then restarts. */
bool materialise_bases(machine *m, term value);
/* Picks one arm of each guard that chooses between addresses. */
term choose_guards(machine *m, term value);

/* open_code.c */

/* Whether the assertion that fails here is for the unknown caller to keep. */
bool is_precondition(machine *m);
/* Whether the number stands for a pointer to data that the generated caller has not made. */
bool is_callers_own(const machine *m, term pointer);
/* Whether the access may lie before a buffer of the caller's, while the code holds a bound far
 * before that. So does a decoder whose manual asks for the earlier output to be there. */
bool expects_memory_before(const machine *m, object_id id, term offset);
/* See IR_PRIMITIVE_VISIT. */
bool is_visited(machine *m);
/* Whether this instruction of the harness is part of a call that is under test. */
bool is_in_subject(const executor *e, const ir_instruction *at);

/* compare.c */

term compare_values(machine *m, ir_opcode opcode, term a, term b);

/* arithmetic.c */

/* 0 if the instruction stops. */
term compute_binary(machine *m, term a, term b);
term count_trailing_zeros(machine *m, term a);

/* float/float.c */

term compute_float(machine *m);

/* calls.c */

step_result run_call(machine *m);
step_result run_return(machine *m);

/* primitives/limit.c */

void run_limit(machine *m);

/* primitives/primitives.c */

void run_primitive(machine *m);

#endif
