/* The metadata of an assembly or a portable PDB: heaps and tables (ECMA-335 II.22 and II.24).
 *
 * All tables are decoded and checked when they are read. A row is named by its token, and a cell
 * that refers to a row holds that row's token, or 0. Asking for a row that does not exist gives
 * zeroes, so a token from a method body or a signature needs no check of its own. */
#ifndef FRONT_CIL_ASSEMBLY_METADATA_H
#define FRONT_CIL_ASSEMBLY_METADATA_H

#include "base/memory.h"
#include "front/cil/assembly/bytes.h"
#include "front/cil/assembly/codes.h"

typedef enum cil_table {
    TABLE_MODULE = 0x00,
    TABLE_TYPE_REF = 0x01,
    TABLE_TYPE_DEF = 0x02,
    TABLE_FIELD = 0x04,
    TABLE_METHOD = 0x06,
    TABLE_PARAM = 0x08,
    TABLE_INTERFACE_IMPL = 0x09,
    TABLE_MEMBER_REF = 0x0a,
    TABLE_CLASS_LAYOUT = 0x0f,
    TABLE_FIELD_LAYOUT = 0x10,
    TABLE_SIGNATURE = 0x11,
    TABLE_METHOD_IMPL = 0x19,
    TABLE_TYPE_SPEC = 0x1b,
    TABLE_FIELD_RVA = 0x1d,
    TABLE_ASSEMBLY = 0x20,
    TABLE_ASSEMBLY_REF = 0x23,
    TABLE_NESTED_CLASS = 0x29,
    TABLE_GENERIC_PARAM = 0x2a,
    TABLE_METHOD_SPEC = 0x2b,
    TABLE_CONSTRAINT = 0x2c,
    TABLE_DOCUMENT = 0x30,
    TABLE_METHOD_DEBUG = 0x31,
    TABLE_LOCAL_SCOPE = 0x32,
    TABLE_LOCAL_VARIABLE = 0x33,
    TABLE_COUNT = 0x38,
    TABLE_USER_STRING = 0x70,
} cil_table;

/* Columns. */
enum { MODULE_ID = 2 };
enum { TYPE_REF_SCOPE, TYPE_REF_NAME, TYPE_REF_NAMESPACE };
enum { TYPE_FLAGS, TYPE_NAME, TYPE_NAMESPACE, TYPE_EXTENDS, TYPE_FIELDS, TYPE_METHODS };
enum { FIELD_FLAGS, FIELD_NAME, FIELD_SIGNATURE };
enum { METHOD_RVA, METHOD_IMPL_FLAGS, METHOD_FLAGS, METHOD_NAME, METHOD_SIGNATURE, METHOD_PARAMS };
enum { PARAM_FLAGS, PARAM_SEQUENCE, PARAM_NAME };
enum { INTERFACE_IMPL_CLASS, INTERFACE_IMPL_INTERFACE };
enum { MEMBER_REF_PARENT, MEMBER_REF_NAME, MEMBER_REF_SIGNATURE };
enum { CLASS_LAYOUT_PACK, CLASS_LAYOUT_SIZE, CLASS_LAYOUT_CLASS };
enum { FIELD_LAYOUT_OFFSET, FIELD_LAYOUT_FIELD };
enum { METHOD_IMPL_CLASS, METHOD_IMPL_BODY, METHOD_IMPL_DECLARATION };
enum { FIELD_RVA_ADDRESS, FIELD_RVA_FIELD };
enum { ASSEMBLY_NAME = 7, ASSEMBLY_REF_NAME = 6 };
enum { NESTED_INNER, NESTED_OUTER };
enum { GENERIC_PARAM_NUMBER, GENERIC_PARAM_FLAGS, GENERIC_PARAM_OWNER, GENERIC_PARAM_NAME };
enum { METHOD_SPEC_METHOD, METHOD_SPEC_ARGUMENTS };
enum { CONSTRAINT_PARAM, CONSTRAINT_TYPE };
enum { DOCUMENT_NAME };
enum { METHOD_DEBUG_DOCUMENT, METHOD_DEBUG_POINTS };
enum { LOCAL_SCOPE_METHOD, LOCAL_SCOPE_IMPORTS, LOCAL_SCOPE_VARIABLES };
enum { LOCAL_VARIABLE_FLAGS, LOCAL_VARIABLE_INDEX, LOCAL_VARIABLE_NAME };

enum { PDB_ID_SIZE = 16 };

typedef struct cil_metadata {
    bytes strings, blobs, user_strings, guids;
    bytes pdb_id; /* empty in an assembly */
    struct {
        uint32_t *cells;
        uint32_t row_count, column_count;
    } tables[TABLE_COUNT];
} cil_metadata;

/* Returns NULL, or what is wrong. The result points into `root`. */
const char *cil_read_metadata(cil_metadata *metadata, bytes root, arena *arena);

uint32_t cil_cell(const cil_metadata *metadata, uint32_t token, unsigned column);
const char *cil_string_cell(const cil_metadata *metadata, uint32_t token, unsigned column);
bytes cil_blob_cell(const cil_metadata *metadata, uint32_t token, unsigned column);
bytes cil_heap_entry(bytes heap, uint32_t offset);
/* A list column starts a run of rows of `table`. Returns the token after the last of them. */
uint32_t cil_list_end(const cil_metadata *metadata, uint32_t token, unsigned column,
                      cil_table table);

static inline uint32_t cil_token(cil_table table, uint32_t row)
{
    return (uint32_t)table << 24 | row;
}

static inline cil_table cil_token_table(uint32_t token)
{
    return (cil_table)(token >> 24);
}

static inline uint32_t cil_token_row(uint32_t token)
{
    return token & 0xffffff;
}

static inline bool cil_row_exists(const cil_metadata *metadata, uint32_t token)
{
    return cil_token_table(token) < TABLE_COUNT &&
           cil_token_row(token) - 1 < metadata->tables[cil_token_table(token)].row_count;
}

#define cil_each_row(token, metadata, table)                                                       \
    for (uint32_t(token) = cil_token(table, 1); cil_row_exists(metadata, token); (token)++)

#endif
