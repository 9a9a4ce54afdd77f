/* Reads version 50 of Mono's symbol files. A header gives the offsets of a table of sources and of
 * one of methods, sorted by token. A method's lines are a program in the manner of DWARF's, and
 * their columns follow it. */
#include "front/cil/assembly/mdb.h"

enum {
    VERSION = 50,
    SOURCES_AT = 56,
    METHODS_AT = 68,
    LINE_PARAMETERS_AT = 96,
    SOURCE_ENTRY_SIZE = 8,
    METHOD_ENTRY_SIZE = 12,
    MAX_NAME = 4096,
    HAS_COLUMNS = 2,
};

enum { EXTENDED, COPY, ADVANCE_OFFSET, ADVANCE_LINE, SET_SOURCE };
enum { ADVANCE_FAR = 8, EXTENDED_END = 1, EXTENDED_TOGGLE_HIDDEN = 0x40 };

/* Seven bits at a time, the lowest first. */
static uint32_t read_number(bytes *from)
{
    uint32_t value = 0;
    for (unsigned shift = 0; shift < 32; shift += 7) {
        uint32_t byte = bytes_u8(from);
        value |= (byte & 0x7f) << shift;
        if (byte < 0x80)
            return value;
    }
    *from = (bytes){.failed = true};
    return 0;
}

static const char *copy_name(bytes name, arena *arena)
{
    if (!name.left || name.left > MAX_NAME)
        return NULL;
    return arena_format(arena, "%.*s", (int)name.left, (const char *)name.at);
}

typedef struct method_entry {
    bool exists;
    bytes lines, locals;
    uint32_t flags;
} method_entry;

static method_entry find_method(const cil_mdb *mdb, uint32_t method)
{
    size_t low = 0, high = mdb->methods.left / METHOD_ENTRY_SIZE;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        bytes entry = bytes_from(mdb->methods, middle * METHOD_ENTRY_SIZE);
        uint32_t token = bytes_u32(&entry);
        if (token < method) {
            low = middle + 1;
        } else if (token > method) {
            high = middle;
        } else {
            bytes data = bytes_from(mdb->file, bytes_u32(&entry));
            uint32_t lines = bytes_u32(&entry), fields[7];
            for (size_t i = 0; i < COUNT_OF(fields); i++)
                fields[i] = read_number(&data);
            return (method_entry){lines != 0, bytes_from(mdb->file, lines),
                                  fields[1] ? bytes_from(mdb->file, fields[1]) : (bytes){0},
                                  fields[6]};
        }
    }
    return (method_entry){0};
}

/* Hidden points get no file. */
static void run_line_program(const cil_mdb *mdb, bytes *from, sequence_points *points)
{
    uint32_t offset = 0, line = 1, source = 1;
    bool is_hidden = false, is_pending = false, is_over = false;
    while (!is_over && !from->failed) {
        uint32_t opcode = bytes_u8(from);
        bool adds_point = opcode == COPY || opcode >= mdb->opcode_base;
        if (opcode >= mdb->opcode_base) {
            offset += (opcode - mdb->opcode_base) / mdb->line_range;
            line += mdb->line_base + (opcode - mdb->opcode_base) % mdb->line_range;
        } else if (opcode == EXTENDED) {
            uint32_t extended = bytes_peek(bytes_take(from, bytes_u8(from)));
            is_hidden ^= extended == EXTENDED_TOGGLE_HIDDEN;
            is_over = extended == EXTENDED_END;
            adds_point = is_over && is_pending;
        } else if (opcode == ADVANCE_OFFSET) {
            offset += read_number(from);
        } else if (opcode == ADVANCE_LINE) {
            line += read_number(from);
        } else if (opcode == SET_SOURCE) {
            source = read_number(from);
        } else if (opcode == ADVANCE_FAR) {
            offset += (UINT8_MAX - mdb->opcode_base) / mdb->line_range;
        }
        const char *file = source <= mdb->source_count && !is_hidden ? mdb->sources[source] : NULL;
        if (adds_point)
            vec_push(points, (sequence_point){offset, {file, line, 0}});
        is_pending = !adds_point;
    }
}

bool cil_read_mdb_points(const cil_mdb *mdb, uint32_t method, sequence_points *points)
{
    method_entry entry = find_method(mdb, method);
    if (!entry.exists)
        return true;
    uint32_t kept = points->count, first = points->count;
    run_line_program(mdb, &entry.lines, points);
    for (uint32_t i = first; i < points->count; i++) {
        sequence_point point = points->items[i];
        if (point.location.line > INT32_MAX)
            continue;
        if (entry.flags & HAS_COLUMNS)
            point.location.column = read_number(&entry.lines);
        if (point.location.file)
            points->items[kept++] = point;
    }
    points->count = kept;
    return !entry.lines.failed;
}

const char *cil_mdb_local_name(const cil_mdb *mdb, uint32_t method, uint32_t index, arena *arena)
{
    bytes from = find_method(mdb, method).locals;
    for (uint32_t count = read_number(&from); count && !from.failed; count--) {
        uint32_t own = read_number(&from);
        bytes name = bytes_take(&from, read_number(&from));
        read_number(&from);
        if (own == index && bytes_peek(name) != '$')
            return copy_name(name, arena);
    }
    return NULL;
}

static bytes read_table(bytes file, uint32_t described_at, uint32_t entry_size)
{
    bytes header = bytes_from(file, described_at);
    uint64_t count = bytes_u32(&header);
    return bytes_slice(file, bytes_u32(&header), count * entry_size);
}

const char *cil_read_mdb(cil_mdb *mdb, bytes file, arena *arena)
{
    bytes header = file;
    uint64_t signature = bytes_number(&header, 8);
    if (signature != 0x45e82623fd7fa614 || bytes_number(&header, 8) != VERSION)
        return NULL;
    bytes parameters = bytes_from(file, LINE_PARAMETERS_AT);
    bytes sources = read_table(file, SOURCES_AT, SOURCE_ENTRY_SIZE);
    mdb->file = file;
    mdb->module_id = bytes_take(&header, PDB_ID_SIZE);
    mdb->methods = read_table(file, METHODS_AT, METHOD_ENTRY_SIZE);
    mdb->line_base = bytes_u32(&parameters);
    mdb->line_range = bytes_u32(&parameters);
    mdb->opcode_base = bytes_u32(&parameters);
    if (sources.failed || mdb->methods.failed || !mdb->line_range || parameters.failed)
        return "the header is cut off or damaged";

    mdb->sources = arena_array(arena, const char *, sources.left / SOURCE_ENTRY_SIZE + 1);
    while (sources.left) {
        bytes_u32(&sources);
        bytes data = bytes_from(file, bytes_u32(&sources));
        mdb->sources[++mdb->source_count] = copy_name(bytes_take(&data, read_number(&data)), arena);
        if (data.failed)
            return "the name of a source file is damaged";
    }
    sequence_points points = {0};
    bool is_whole = true;
    for (bytes methods = mdb->methods; methods.left && is_whole; points.count = 0) {
        bytes entry = bytes_take(&methods, METHOD_ENTRY_SIZE);
        is_whole = cil_read_mdb_points(mdb, bytes_u32(&entry), &points);
    }
    vec_free(&points);
    return is_whole ? NULL : "the lines of a method are damaged";
}
