/* What a call of each function may change, with all that it calls. Unlike the other evidence this
 * errs only on the side of too much, since a proof leaves out the calls that change nothing. */
#ifndef ENV_LIBRARY_EVIDENCE_EFFECTS_H
#define ENV_LIBRARY_EVIDENCE_EFFECTS_H

#include "ir/ir.h"

/* Memory that is neither new nor directly behind a parameter. */
#define WRITES_ELSEWHERE ((uint64_t)1 << 63)

typedef struct effects {
    uint64_t writes; /* or frees: a bit for what each parameter points to, and the one above */
    bool allocates;
    uint64_t size; /* in instructions */
    /* Bit sets of the program's own globals. To take the address of one is to do both. */
    uint64_t *read_globals, *written_globals;
} effects;

/* By function, in the arena. */
const effects *find_effects(const ir_program *program, arena *arena);
uint32_t global_set_words(const ir_program *program);

#endif
