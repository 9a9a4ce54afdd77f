/* The PE file around an assembly's metadata, and the method bodies in it (ECMA-335 II.25). */
#ifndef FRONT_CIL_ASSEMBLY_IMAGE_H
#define FRONT_CIL_ASSEMBLY_IMAGE_H

#include "front/cil/assembly/metadata.h"

typedef struct cil_image {
    bytes file, sections;
    cil_metadata metadata;
    uint32_t entry_point; /* a token, or 0 */
    bytes embedded_pdb;   /* still compressed; may be empty */
    bytes pdb_id;         /* of the PDB that was built with it; may be empty */
} cil_image;

typedef enum clause_kind {
    CLAUSE_CATCH = 0,
    CLAUSE_FILTER = 1,
    CLAUSE_FINALLY = 2,
    CLAUSE_FAULT = 4
} clause_kind;

typedef struct cil_clause {
    clause_kind kind;
    uint32_t try_start, try_end, handler_start, handler_end;
    union {
        uint32_t caught_type;
        uint32_t filter_start; /* the filter ends where the handler starts */
    };
} cil_clause;

typedef struct cil_body {
    bytes code;
    uint32_t locals; /* the token of their signature, or 0 */
    bool zeroes_locals;
    cil_clause *clauses; /* inner ones first */
    uint32_t clause_count;
} cil_body;

/* Both return NULL, or what is wrong. The results point into the file. */
const char *cil_read_image(cil_image *image, bytes file, arena *arena);
const char *cil_read_body(const cil_image *image, uint32_t method, cil_body *body, arena *arena);

bool cil_has_body(const cil_image *image, uint32_t method);
/* From a relative virtual address to the end of its section. */
bytes cil_image_at(const cil_image *image, uint32_t address);

#endif
