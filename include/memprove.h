/* memprove's primitives: the operations that need the memory graph. Library models and test
 * harnesses are ordinary C over these. memprove puts this header on the include path and defines
 * __MEMPROVE__. A definition in the program takes the place of a built-in model of the same name.
 *
 * Names and messages must be string constants. Sizes of elements must be constants. */
#ifndef MEMPROVE_H
#define MEMPROVE_H

/* Blocks */

enum {
    MEMPROVE_ZEROED = 1,      /* all bytes are 0; without a flag they are uninitialised */
    MEMPROVE_ARBITRARY = 2,   /* the bytes are initialised, to any values */
    MEMPROVE_NEVER_LEAKS = 4, /* someone else releases the block, such as a garbage collector */
    MEMPROVE_NOT_FREEABLE = 8 /* memprove_free on it is an invalid free; it never leaks */
};

/* A new heap block. Never NULL. The alignment is a constant power of two. */
void *memprove_allocate(__SIZE_TYPE__ size, __SIZE_TYPE__ alignment, int flags);
/* Arbitrarily 0 or 1, but always 0 under --malloc-never-fails. */
int memprove_allocation_fails(void);
/* Like free. */
void memprove_free(void *block);
/* The size of a block, after checking that it could be freed. */
__SIZE_TYPE__ memprove_block_size(const void *block);
/* A pointer to on-demand memory: it appears on first use, is valid at any offset, holds arbitrary
 * numbers and more such pointers, and keeps alive what is stored in it. It may compare equal to
 * NULL until it is first dereferenced. */
void *memprove_on_demand(void);
enum { MEMPROVE_NO_OBJECT, MEMPROVE_OWN_OBJECT, MEMPROVE_OUTSIDE_OBJECT };
/* What a pointer leads to: nothing, an object of the program (live or not), or on-demand memory.
 * Unlike a test for NULL, this does not let a pointer to on-demand memory become NULL. */
int memprove_target(const void *pointer);
enum { MEMPROVE_KIND, MEMPROVE_OFFSET, MEMPROVE_SIZE };
enum {
    MEMPROVE_IS_UNKNOWN = 1, /* an unknown number, or on-demand memory */
    MEMPROVE_IS_OBJECT = 2,
    MEMPROVE_IS_LIVE = 4,
    MEMPROVE_IS_WRITABLE = 8,
    MEMPROVE_IS_HEAP = 16,
    MEMPROVE_IS_FREEABLE = 32,
    MEMPROVE_IS_COPY = 64 /* see memprove_may_copy */
};
/* Answers a constant question about a pointer's object, and never reports anything. The kind is a
 * set of the flags above. A pointer to no object is its own offset, in an object of size 0. */
__SIZE_TYPE__ memprove_inspect(const void *pointer, int question);
/* Makes a live heap block, even one that is not freeable, what these constant flags say: writable
 * or not, a copy or not, and released unless MEMPROVE_IS_LIVE is among them. */
void memprove_restrict(void *block, int kind);
/* Whether a proof may take separate blocks for what is really one, marking all as copies. That
 * holds while the program writes to none and compares no two. If it does, the proof starts again,
 * and gets 0 here. So ask once, at the start. */
int memprove_may_copy(void);
/* Code outside the program keeps this pointer, so its block does not leak. */
void memprove_escape(const void *pointer);

/* Bytes. Each checks its ranges; an empty range needs no valid pointer. */

/* Like memcpy: a partial overlap is a finding. */
void memprove_copy(void *to, const void *from, __SIZE_TYPE__ size);
/* Like memmove. */
void memprove_move(void *to, const void *from, __SIZE_TYPE__ size);
/* Writes count elements of 1, 2, 4 or 8 bytes, each equal to value. */
void memprove_fill(void *to, unsigned long long value, __SIZE_TYPE__ count, int element_size);
/* Writes arbitrary bytes. */
void memprove_fill_arbitrary(void *to, __SIZE_TYPE__ size);
/* Writes count arbitrary elements, none of them 0. */
void memprove_fill_nonzero(void *to, __SIZE_TYPE__ count, int element_size);
/* Writes count elements that stand in for what the model does not compute, as memprove_approximate
 * does for one value. If is_nonzero, which is a constant, none of them is 0. */
void memprove_fill_approximate(void *to, __SIZE_TYPE__ count, int element_size, int is_nonzero);
/* Of the elements that a fill has just written at this address, the first count lie from low to
 * high. Those are constants, and wrap around if low is the greater. Several calls give any set. */
void memprove_limit(void *start, __SIZE_TYPE__ count, int element_size, unsigned low,
                    unsigned high);
void memprove_check_read(const void *from, __SIZE_TYPE__ size);
void memprove_check_write(void *to, __SIZE_TYPE__ size);
/* Reports an overlap if the two ranges share a byte. */
void memprove_check_disjoint(const void *first, __SIZE_TYPE__ first_size, const void *second,
                             __SIZE_TYPE__ second_size);
/* The heart of strlen. Returns n <= limit such that the first n elements exist and are not 0. It
 * nearly always stops only at the limit, a 0, or the end of the object, and it reports nothing: the
 * caller reads element n, and goes on from n + 1 if that is not 0. */
__SIZE_TYPE__ memprove_skip_nonzero(const void *string, __SIZE_TYPE__ limit, int element_size);

/* Values */

/* An input: any value of 1 to 64 bits, extended as is_signed says. Findings list it by name. */
long long memprove_input(const char *name, int bits, int is_signed);
/* A stand-in for a value that the model does not compute. Proofs cover all values; a path that
 * branches on it confirms no finding, since the real value may not take that branch. */
long long memprove_approximate(int bits);
/* A value whose real range is not known. Proofs cover all values. A finding may follow a branch
 * on it, but its address, size or failed assertion may not be computed from it. */
long long memprove_guess(int bits);
/* Whether the value is one known number on this path. Both answers must lead to right results. */
int memprove_is_constant(long long value);
/* Whether the path's facts show that the condition holds. It may always say no. */
int memprove_is_known(int condition);
/* Whether the path belongs to the search for a proof, which confirms nothing. There a model may
 * replace a loop by a stand-in that covers all its outcomes and all its accesses. */
int memprove_is_proof(void);
/* 0 only if all globals, but for the one at this address, are as they were initialised. */
int memprove_globals_changed(const void *ignored);
/* Reports uninit if the value is not initialised. */
void memprove_check_initialised(long long value);

/* Control */

/* Drops the executions in which the condition is 0. */
void memprove_assume(int condition);
/* The real function may never take this path, for this reason. Proofs cover it, but nothing on it
 * is confirmed. */
void memprove_doubt(const char *reason);
/* A proof merges this path with no other until the model returns. For a model with many results
 * that the caller is about to tell apart, each with facts of its own. */
void memprove_keep_apart(void);
/* Reports a finding of this kind, such as "assertion", and ends the path. */
void memprove_fail(const char *kind, const char *message) __attribute__((noreturn));
/* Ends the program as exit does: the cleanup check applies. */
void memprove_exit(void) __attribute__((noreturn));
/* Ends the program as abort does: no check applies. */
void memprove_abort(void) __attribute__((noreturn));
/* Makes the verdict unknown, for this reason, if the call is reached. */
void memprove_unsupported(const char *reason) __attribute__((noreturn));

/* Reports */

/* Lists this sentence among the verdict's assumptions, if the call is reached. */
void memprove_note_assumption(const char *sentence);
/* A proof holds only if this is true of code that memprove has not seen. The sentence follows the
 * words "safe if". */
void memprove_note_condition(const char *sentence);
/* Adds this sentence to the trace. */
void memprove_note_step(const char *sentence);
/* Asks for a picture of the heap here. The name may be NULL. */
void memprove_plot(const char *name);

#endif
