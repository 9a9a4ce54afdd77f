/* A proof that rests on the type safety of managed code, and so needs no graph of the heap.
 *
 * Code without pointers can only fail by a null, an index or a cast. Whether it does is mostly
 * decided by a few facts about the values at hand, so each method is analysed once for each kind of
 * arguments, on objects whose fields hold anything of their types. That gets through programs with
 * far too many paths and shapes for the searches, but it finds no errors. */
#ifndef FRONT_CIL_MODULAR_H
#define FRONT_CIL_MODULAR_H

#include "base/map.h"
#include "base/memory.h"
#include "base/vec.h"
#include "front/cil/load.h"

typedef struct modular_options {
    bool null_arguments, aliased_arguments;
} modular_options;

typedef VEC(const char *) modular_sentences;

typedef struct modular_proof {
    arena arena;
    const char *obstacle; /* NULL if the entry is proved */
    modular_sentences conditions, assumptions;
    uint32_t method_count;
    map examined; /* see modular_has_examined */
} modular_proof;

modular_proof modular_prove(cil_library *library, uint32_t entry, modular_options options);
/* Whether a proof that holds has run this line of a method of this name, or with 0 any of it. */
bool modular_has_examined(const modular_proof *proof, const char *method, uint32_t line);
void modular_proof_free(modular_proof *proof);

#endif
