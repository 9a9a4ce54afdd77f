/* Source lines and the names of locals from the .mdb file that Mono's compiler writes. */
#ifndef FRONT_CIL_ASSEMBLY_MDB_H
#define FRONT_CIL_ASSEMBLY_MDB_H

#include "front/cil/assembly/pdb.h"

typedef struct cil_mdb {
    bytes file, methods;
    bytes module_id;
    const char **sources; /* from 1 */
    uint32_t source_count;
    uint32_t line_base, line_range, opcode_base;
} cil_mdb;

/* These are like their namesakes in pdb.h. The name lives in the arena. */
const char *cil_read_mdb(cil_mdb *mdb, bytes file, arena *arena);
bool cil_read_mdb_points(const cil_mdb *mdb, uint32_t method, sequence_points *points);
const char *cil_mdb_local_name(const cil_mdb *mdb, uint32_t method, uint32_t index, arena *arena);

#endif
