/* Source lines from a portable PDB. */
#ifndef FRONT_CIL_ASSEMBLY_PDB_H
#define FRONT_CIL_ASSEMBLY_PDB_H

#include "front/cil/assembly/metadata.h"
#include "ir/ir.h"

typedef struct cil_pdb {
    cil_metadata metadata;
    const char **documents; /* by row */
} cil_pdb;

/* The code from this offset up to the next point comes from this place. */
typedef struct sequence_point {
    uint32_t offset;
    ir_location location;
} sequence_point;

typedef VEC(sequence_point) sequence_points;

/* Returns NULL, or what is wrong. */
const char *cil_read_pdb(cil_pdb *pdb, bytes file, arena *arena);
/* The file that an assembly holds in compressed form; failed if that is damaged. */
bytes cil_unpack_pdb(bytes embedded, arena *arena);
/* Appends the method's visible points, in order. Returns false if they are damaged. A zeroed PDB
 * has none. */
bool cil_read_sequence_points(const cil_pdb *pdb, uint32_t method, sequence_points *points);
/* NULL if the local has no name, or several. */
const char *cil_local_name(const cil_pdb *pdb, uint32_t method, uint32_t index);

#endif
