/* Reads document names and sequence points. A portable PDB is metadata with tables of its own;
 * row n of MethodDebugInformation describes the assembly's method n. */
#include "front/cil/assembly/pdb.h"

#include "base/bisect.h"
#include "base/text.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    MAX_DOCUMENT_NAME = 4096,
    EMBEDDED_SIGNATURE = 0x4244504d, /* MPDB */
    BEST_DEFLATE_RATIO = 1032,
};

/* The signature and the file's size are followed by a raw deflate stream. */
bytes cil_unpack_pdb(bytes embedded, arena *arena)
{
    bool is_signed = bytes_u32(&embedded) == EMBEDDED_SIGNATURE;
    uint32_t size = bytes_u32(&embedded);
    z_stream stream = {.next_in = embedded.at, .avail_in = (uInt)embedded.left, .avail_out = size};
    if (!is_signed || !embedded.left || size > INT32_MAX ||
        size / BEST_DEFLATE_RATIO > embedded.left || inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return (bytes){.failed = true};
    const uint8_t *file = stream.next_out = arena_allocate(arena, (size_t)size + 1);
    bool is_whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && !stream.avail_out;
    inflateEnd(&stream);
    return is_whole ? (bytes){file, size, false} : (bytes){.failed = true};
}

/* A name is a separator and a list of parts. NULL if it is damaged. */
static const char *read_document_name(const cil_metadata *metadata, bytes name, arena *arena)
{
    text joined = {0};
    char separator = (char)bytes_u8(&name);
    for (bool is_first = true; name.left; is_first = false) {
        if (!is_first && separator)
            text_append(&joined, &separator, 1);
        bytes part = cil_heap_entry(metadata->blobs, bytes_compressed(&name));
        if (part.failed || joined.count + part.left > MAX_DOCUMENT_NAME)
            name = (bytes){.failed = true};
        else if (part.left)
            text_append(&joined, (const char *)part.at, part.left);
    }
    const char *result = text_finish(&joined, arena);
    return name.failed ? NULL : result;
}

bool cil_read_sequence_points(const cil_pdb *pdb, uint32_t method, sequence_points *points)
{
    uint32_t row = cil_token(TABLE_METHOD_DEBUG, cil_token_row(method));
    bytes from = cil_blob_cell(&pdb->metadata, row, METHOD_DEBUG_POINTS);
    if (!from.left)
        return true;
    bytes_compressed(&from);
    uint32_t document = cil_token_row(cil_cell(&pdb->metadata, row, METHOD_DEBUG_DOCUMENT));
    if (!document)
        document = bytes_compressed(&from);

    uint32_t offset = 0, line = 0, column = 0;
    for (bool is_first = true, has_place = false; from.left; is_first = false) {
        uint32_t step = bytes_compressed(&from);
        if (!step && !is_first) {
            document = bytes_compressed(&from);
            continue;
        }
        offset += step;
        uint32_t lines = bytes_compressed(&from), columns = bytes_compressed(&from);
        if (!lines && !columns)
            continue;
        line += has_place ? (uint32_t)bytes_compressed_signed(&from) : bytes_compressed(&from);
        column += has_place ? (uint32_t)bytes_compressed_signed(&from) : bytes_compressed(&from);
        has_place = true;
        if (document - 1 >= pdb->metadata.tables[TABLE_DOCUMENT].row_count)
            return false;
        vec_push(points, (sequence_point){offset, {pdb->documents[document], line, column}});
    }
    return !from.failed;
}

/* The scopes are sorted by method. */
static uint32_t first_scope(const cil_metadata *metadata, uint32_t method)
{
    uint32_t first = cil_token(TABLE_LOCAL_SCOPE, 1);
    return first + FIRST_INDEX(i, metadata->tables[TABLE_LOCAL_SCOPE].row_count,
                               cil_cell(metadata, first + i, LOCAL_SCOPE_METHOD) >= method);
}

const char *cil_local_name(const cil_pdb *pdb, uint32_t method, uint32_t index)
{
    const cil_metadata *metadata = &pdb->metadata;
    const char *found = NULL;
    for (uint32_t scope = first_scope(metadata, method);
         cil_cell(metadata, scope, LOCAL_SCOPE_METHOD) == method; scope++) {
        uint32_t end = cil_list_end(metadata, scope, LOCAL_SCOPE_VARIABLES, TABLE_LOCAL_VARIABLE);
        for (uint32_t row = cil_cell(metadata, scope, LOCAL_SCOPE_VARIABLES); row < end; row++) {
            if (cil_cell(metadata, row, LOCAL_VARIABLE_INDEX) != index)
                continue;
            const char *name = cil_string_cell(metadata, row, LOCAL_VARIABLE_NAME);
            if (found && strcmp(found, name) != 0)
                return NULL;
            found = name;
        }
    }
    return found;
}

const char *cil_read_pdb(cil_pdb *pdb, bytes file, arena *arena)
{
    const cil_metadata *metadata = &pdb->metadata;
    const char *problem = cil_read_metadata(&pdb->metadata, file, arena);
    if (problem)
        return problem;
    size_t count = metadata->tables[TABLE_DOCUMENT].row_count;
    pdb->documents = arena_array(arena, const char *, count + 1);
    cil_each_row (row, metadata, TABLE_DOCUMENT) {
        bytes name = cil_blob_cell(metadata, row, DOCUMENT_NAME);
        pdb->documents[cil_token_row(row)] = read_document_name(metadata, name, arena);
        if (!pdb->documents[cil_token_row(row)])
            return "the name of a source file is damaged";
    }
    sequence_points points = {0};
    cil_each_row (row, metadata, TABLE_METHOD_DEBUG) {
        points.count = 0;
        if (!cil_read_sequence_points(pdb, row, &points))
            problem = "the sequence points of a method are damaged";
    }
    vec_free(&points);
    return problem;
}
