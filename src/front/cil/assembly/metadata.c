/* Reads the metadata root and decodes every table. The width of a column depends on the sizes of
 * the heaps and tables that it can refer to, so one schema describes all tables, also those that
 * are only skipped. */
#include "front/cil/assembly/metadata.h"

#include <string.h>

/* A column is a number, an offset into a heap, a coded index, a row or a run of rows. */
enum {
    U16 = 1,
    U32,
    STRING,
    GUID,
    BLOB,
    TYPE_OR_REF,
    HAS_CONSTANT,
    HAS_ATTRIBUTE,
    HAS_MARSHAL,
    HAS_SECURITY,
    MEMBER_PARENT,
    HAS_SEMANTICS,
    METHOD_OR_REF,
    FORWARDED,
    IMPLEMENTATION,
    ATTRIBUTE_TYPE,
    SCOPE,
    TYPE_OR_METHOD,
    HAS_DEBUG_INFORMATION,
    CODED_END,
};

enum {
    ROW = 0x40,
    LIST = 0x80,
    TABLE_BITS = 0x3f,
    UNUSED_TAG = 0x3f,
    MAX_COLUMNS = 9,
};

static const uint8_t schema[TABLE_COUNT][MAX_COLUMNS + 1] = {
    [0x00] = {U16, STRING, GUID, GUID, GUID},                           /* Module */
    [0x01] = {SCOPE, STRING, STRING},                                   /* TypeRef */
    [0x02] = {U32, STRING, STRING, TYPE_OR_REF, LIST | 4, LIST | 6},    /* TypeDef */
    [0x04] = {U16, STRING, BLOB},                                       /* Field */
    [0x06] = {U32, U16, U16, STRING, BLOB, LIST | 8},                   /* MethodDef */
    [0x08] = {U16, U16, STRING},                                        /* Param */
    [0x09] = {ROW | 2, TYPE_OR_REF},                                    /* InterfaceImpl */
    [0x0a] = {MEMBER_PARENT, STRING, BLOB},                             /* MemberRef */
    [0x0b] = {U16, HAS_CONSTANT, BLOB},                                 /* Constant */
    [0x0c] = {HAS_ATTRIBUTE, ATTRIBUTE_TYPE, BLOB},                     /* CustomAttribute */
    [0x0d] = {HAS_MARSHAL, BLOB},                                       /* FieldMarshal */
    [0x0e] = {U16, HAS_SECURITY, BLOB},                                 /* DeclSecurity */
    [0x0f] = {U16, U32, ROW | 2},                                       /* ClassLayout */
    [0x10] = {U32, ROW | 4},                                            /* FieldLayout */
    [0x11] = {BLOB},                                                    /* StandAloneSig */
    [0x12] = {ROW | 2, LIST | 0x14},                                    /* EventMap */
    [0x14] = {U16, STRING, TYPE_OR_REF},                                /* Event */
    [0x15] = {ROW | 2, LIST | 0x17},                                    /* PropertyMap */
    [0x17] = {U16, STRING, BLOB},                                       /* Property */
    [0x18] = {U16, ROW | 6, HAS_SEMANTICS},                             /* MethodSemantics */
    [0x19] = {ROW | 2, METHOD_OR_REF, METHOD_OR_REF},                   /* MethodImpl */
    [0x1a] = {STRING},                                                  /* ModuleRef */
    [0x1b] = {BLOB},                                                    /* TypeSpec */
    [0x1c] = {U16, FORWARDED, STRING, ROW | 0x1a},                      /* ImplMap */
    [0x1d] = {U32, ROW | 4},                                            /* FieldRVA */
    [0x20] = {U32, U16, U16, U16, U16, U32, BLOB, STRING, STRING},      /* Assembly */
    [0x21] = {U32},                                                     /* AssemblyProcessor */
    [0x22] = {U32, U32, U32},                                           /* AssemblyOS */
    [0x23] = {U16, U16, U16, U16, U32, BLOB, STRING, STRING, BLOB},     /* AssemblyRef */
    [0x24] = {U32, ROW | 0x23},                                         /* AssemblyRefProcessor */
    [0x25] = {U32, U32, U32, ROW | 0x23},                               /* AssemblyRefOS */
    [0x26] = {U32, STRING, BLOB},                                       /* File */
    [0x27] = {U32, U32, STRING, STRING, IMPLEMENTATION},                /* ExportedType */
    [0x28] = {U32, U32, STRING, IMPLEMENTATION},                        /* ManifestResource */
    [0x29] = {ROW | 2, ROW | 2},                                        /* NestedClass */
    [0x2a] = {U16, U16, TYPE_OR_METHOD, STRING},                        /* GenericParam */
    [0x2b] = {METHOD_OR_REF, BLOB},                                     /* MethodSpec */
    [0x2c] = {ROW | 0x2a, TYPE_OR_REF},                                 /* GenericParamConstraint */
    [0x30] = {BLOB, GUID, BLOB, GUID},                                  /* Document */
    [0x31] = {ROW | 0x30, BLOB},                                        /* MethodDebugInformation */
    [0x32] = {ROW | 6, ROW | 0x35, LIST | 0x33, LIST | 0x34, U32, U32}, /* LocalScope */
    [0x33] = {U16, U16, STRING},                                        /* LocalVariable */
    [0x34] = {STRING, BLOB},                                            /* LocalConstant */
    [0x35] = {ROW | 0x35, BLOB},                                        /* ImportScope */
    [0x36] = {ROW | 6, ROW | 6},                                        /* StateMachineMethod */
    [0x37] = {HAS_DEBUG_INFORMATION, GUID, BLOB},                       /* CustomDebugInformation */
};

#define ATTRIBUTE_OWNERS                                                                           \
    6, 4, 1, 2, 8, 9, 0x0a, 0, 0x0e, 0x17, 0x14, 0x11, 0x1a, 0x1b, 0x20, 0x23, 0x26, 0x27, 0x28,   \
        0x2a, 0x2c, 0x2b

/* The low bits of a coded index choose among these tables. */
static const struct coding {
    uint8_t bits, count, tables[27];
} codings[CODED_END] = {
    [TYPE_OR_REF] = {2, 3, {2, 1, 0x1b}},
    [HAS_CONSTANT] = {2, 3, {4, 8, 0x17}},
    [HAS_ATTRIBUTE] = {5, 22, {ATTRIBUTE_OWNERS}},
    [HAS_MARSHAL] = {1, 2, {4, 8}},
    [HAS_SECURITY] = {2, 3, {2, 6, 0x20}},
    [MEMBER_PARENT] = {3, 5, {2, 1, 0x1a, 6, 0x1b}},
    [HAS_SEMANTICS] = {1, 2, {0x14, 0x17}},
    [METHOD_OR_REF] = {1, 2, {6, 0x0a}},
    [FORWARDED] = {1, 2, {4, 6}},
    [IMPLEMENTATION] = {2, 3, {0x26, 0x23, 0x27}},
    [ATTRIBUTE_TYPE] = {3, 4, {UNUSED_TAG, UNUSED_TAG, 6, 0x0a}},
    [SCOPE] = {2, 4, {0, 0x1a, 0x23, 1}},
    [TYPE_OR_METHOD] = {1, 2, {2, 6}},
    [HAS_DEBUG_INFORMATION] = {5, 27, {ATTRIBUTE_OWNERS, 0x30, 0x32, 0x33, 0x34, 0x35}},
};

typedef struct table_reader {
    cil_metadata *metadata;
    uint32_t heap_flags;
    uint32_t row_counts[TABLE_BITS + 1]; /* for a PDB, also those of its assembly */
} table_reader;

static unsigned column_size(const table_reader *reader, unsigned column)
{
    if (column >= ROW)
        return reader->row_counts[column & TABLE_BITS] > UINT16_MAX ? 4 : 2;
    if (column <= U32)
        return column == U32 ? 4 : 2;
    if (column <= BLOB)
        return reader->heap_flags >> (column - STRING) & 1 ? 4 : 2;
    const struct coding *coding = &codings[column];
    for (unsigned i = 0; i < coding->count; i++)
        if (reader->row_counts[coding->tables[i]] >> (16 - coding->bits))
            return 4;
    return 2;
}

static bool decode_row(const table_reader *reader, unsigned table, uint32_t row, uint32_t *cell)
{
    *cell = row ? cil_token(table, row) : 0;
    return row <= reader->row_counts[table];
}

static bool decode_cell(const table_reader *reader, unsigned column, uint32_t *cell)
{
    uint32_t raw = *cell;
    if (column >= LIST) {
        *cell = cil_token(column & TABLE_BITS, MAX(raw, 1));
        return raw <= reader->row_counts[column & TABLE_BITS] + 1;
    }
    if (column >= ROW)
        return decode_row(reader, column & TABLE_BITS, raw, cell);
    if (column == STRING)
        return !raw || raw < reader->metadata->strings.left;
    if (column == BLOB)
        return !raw || !cil_heap_entry(reader->metadata->blobs, raw).failed;
    if (column < BLOB)
        return true;
    const struct coding *coding = &codings[column];
    uint32_t tag = raw & ((1U << coding->bits) - 1);
    return tag < coding->count &&
           decode_row(reader, coding->tables[tag], raw >> coding->bits, cell);
}

static const char *read_table(const table_reader *reader, unsigned table, bytes *stream,
                              arena *arena)
{
    unsigned sizes[MAX_COLUMNS], count = 0, row_size = 0;
    for (; schema[table][count]; count++) {
        sizes[count] = column_size(reader, schema[table][count]);
        row_size += sizes[count];
    }
    uint32_t row_count = reader->row_counts[table];
    bytes rows = bytes_take(stream, (uint64_t)row_count * row_size);
    if (rows.failed)
        return "a metadata table is cut off";
    uint32_t *cells = arena_array(arena, uint32_t, (size_t)row_count *count);
    for (uint32_t row = 0; row < row_count; row++) {
        uint32_t *cell = cells + (size_t)row * count;
        for (unsigned i = 0; i < count; i++, cell++) {
            *cell = (uint32_t)bytes_number(&rows, sizes[i]);
            if (!decode_cell(reader, schema[table][i], cell))
                return "a metadata table refers to something that does not exist";
            if (schema[table][i] >= LIST && row && *cell < *(cell - count))
                return "a list of members in the metadata is out of order";
        }
    }
    reader->metadata->tables[table].cells = cells;
    reader->metadata->tables[table].row_count = row_count;
    reader->metadata->tables[table].column_count = count;
    return NULL;
}

static bool read_row_counts(table_reader *reader, bytes *stream, uint64_t present)
{
    for (unsigned table = 0; table <= TABLE_BITS; table++) {
        if (!(present >> table & 1))
            continue;
        reader->row_counts[table] = bytes_u32(stream);
        if (table >= TABLE_COUNT || !schema[table][0] || reader->row_counts[table] >= 0xffffff)
            return false;
    }
    return !stream->failed;
}

static const char *read_tables(cil_metadata *metadata, bytes stream, bytes pdb, arena *arena)
{
    table_reader reader = {.metadata = metadata};
    if (pdb.left) {
        metadata->pdb_id = bytes_take(&pdb, PDB_ID_SIZE);
        bytes_take(&pdb, 8);
        if (!read_row_counts(&reader, &pdb, bytes_number(&pdb, 8)))
            return "the #Pdb stream is damaged";
    }
    bytes_take(&stream, 6);
    reader.heap_flags = bytes_u16(&stream);
    uint64_t present = bytes_number(&stream, 8);
    bytes_take(&stream, 8);
    if (!read_row_counts(&reader, &stream, present))
        return "the header of the metadata tables is missing or damaged";
    const char *problem = NULL;
    for (unsigned table = 0; table < TABLE_COUNT && !problem; table++)
        if (present >> table & 1)
            problem = read_table(&reader, table, &stream, arena);
    return problem;
}

const char *cil_read_metadata(cil_metadata *metadata, bytes root, arena *arena)
{
    bytes header = root, tables = {0}, pdb = {0};
    if (bytes_u32(&header) != 0x424a5342)
        return "the metadata has no signature";
    bytes_take(&header, 8);
    bytes_take(&header, bytes_u32(&header));
    bytes_take(&header, 2);
    for (uint32_t count = bytes_u16(&header); count; count--) {
        uint32_t offset = bytes_u32(&header);
        bytes stream = bytes_slice(root, offset, bytes_u32(&header));
        const char *name = (const char *)header.at;
        size_t length = header.left ? strnlen(name, header.left) : 0;
        if (bytes_take(&header, (length + 4) / 4 * 4).failed || stream.failed || !name)
            return "a metadata stream is cut off";
        if (strcmp(name, "#~") == 0)
            tables = stream;
        else if (strcmp(name, "#Strings") == 0)
            metadata->strings = stream;
        else if (strcmp(name, "#Blob") == 0)
            metadata->blobs = stream;
        else if (strcmp(name, "#US") == 0)
            metadata->user_strings = stream;
        else if (strcmp(name, "#GUID") == 0)
            metadata->guids = stream;
        else if (strcmp(name, "#Pdb") == 0)
            pdb = stream;
    }
    if (metadata->strings.left && metadata->strings.at[metadata->strings.left - 1])
        return "the last name in the metadata has no end";
    return read_tables(metadata, tables, pdb, arena);
}

uint32_t cil_cell(const cil_metadata *metadata, uint32_t token, unsigned column)
{
    if (!cil_row_exists(metadata, token))
        return 0;
    size_t count = metadata->tables[cil_token_table(token)].column_count;
    const uint32_t *cells = metadata->tables[cil_token_table(token)].cells;
    return column < count ? cells[(cil_token_row(token) - 1) * count + column] : 0;
}

const char *cil_string_cell(const cil_metadata *metadata, uint32_t token, unsigned column)
{
    uint32_t offset = cil_cell(metadata, token, column);
    return offset < metadata->strings.left ? (const char *)metadata->strings.at + offset : "";
}

bytes cil_heap_entry(bytes heap, uint32_t offset)
{
    bytes entry = bytes_from(heap, offset);
    return bytes_take(&entry, bytes_compressed(&entry));
}

bytes cil_blob_cell(const cil_metadata *metadata, uint32_t token, unsigned column)
{
    uint32_t offset = cil_cell(metadata, token, column);
    return offset ? cil_heap_entry(metadata->blobs, offset) : (bytes){0};
}

uint32_t cil_list_end(const cil_metadata *metadata, uint32_t token, unsigned column,
                      cil_table table)
{
    if (cil_row_exists(metadata, token + 1))
        return cil_cell(metadata, token + 1, column);
    return cil_token(table, metadata->tables[table].row_count + 1);
}
