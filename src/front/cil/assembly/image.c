/* Finds the metadata in a PE file, and reads method headers and exception clauses. */
#include "front/cil/assembly/image.h"

enum {
    SECTION_HEADER_SIZE = 40,
    DIRECTORY_DEBUG = 6,
    DIRECTORY_CLI = 14,
    DEBUG_ENTRY_SIZE = 28,
    DEBUG_CODE_VIEW = 2,
    DEBUG_EMBEDDED_PDB = 17,

    HEADER_FORMAT = 0x3,
    HEADER_TINY = 0x2,
    HEADER_FAT = 0x3,
    HEADER_MORE_SECTIONS = 0x8,
    HEADER_INIT_LOCALS = 0x10,
    SECTION_CLAUSES = 0x1,
    SECTION_FAT = 0x40,
    SECTION_MORE = 0x80,
};

/* Returns the section's bytes in the file, and its address. */
static bytes next_section(const cil_image *image, bytes *headers, uint32_t *address)
{
    bytes header = bytes_from(bytes_take(headers, SECTION_HEADER_SIZE), 12);
    *address = bytes_u32(&header);
    uint32_t size = bytes_u32(&header);
    return bytes_slice(image->file, bytes_u32(&header), size);
}

bytes cil_image_at(const cil_image *image, uint32_t address)
{
    for (bytes headers = image->sections; headers.left;) {
        uint32_t start;
        bytes section = next_section(image, &headers, &start);
        if (address - start < section.left)
            return bytes_from(section, address - start);
    }
    return (bytes){.failed = true};
}

/* An address and a size. */
static bytes read_directory(const cil_image *image, bytes *entry)
{
    bytes start = cil_image_at(image, bytes_u32(entry));
    return bytes_take(&start, bytes_u32(entry));
}

/* The data of the first entry of this type. */
static bytes find_debug_data(const cil_image *image, bytes entries, uint32_t type)
{
    while (entries.left) {
        bytes entry = bytes_from(bytes_take(&entries, DEBUG_ENTRY_SIZE), 12);
        if (bytes_u32(&entry) != type)
            continue;
        uint32_t size = bytes_u32(&entry);
        bytes_take(&entry, 4);
        return bytes_slice(image->file, bytes_u32(&entry), size);
    }
    return (bytes){0};
}

const char *cil_read_image(cil_image *image, bytes file, arena *arena)
{
    image->file = file;
    bytes header = file, link = bytes_from(file, 0x3c);
    if (bytes_u16(&header) != 0x5a4d)
        return "it is not a PE file";
    header = bytes_from(file, bytes_u32(&link));
    if (bytes_u32(&header) != 0x4550)
        return "the PE header is missing";
    bytes_take(&header, 2);
    uint32_t section_count = bytes_u16(&header);
    bytes_take(&header, 12);
    uint32_t optional_size = bytes_u16(&header);
    bytes_take(&header, 2);
    bytes optional = bytes_take(&header, optional_size);
    image->sections = bytes_take(&header, (uint64_t)section_count * SECTION_HEADER_SIZE);
    if (header.failed)
        return "the PE header is cut off";
    for (bytes headers = image->sections; headers.left;) {
        uint32_t address;
        if (next_section(image, &headers, &address).failed)
            return "the file is cut off";
    }

    bool is_64_bit = bytes_u16(&optional) == 0x20b;
    bytes directories = bytes_from(optional, is_64_bit ? 110 : 94);
    bytes entry = bytes_from(directories, (uint64_t)8 * DIRECTORY_DEBUG);
    bytes debug = read_directory(image, &entry);
    image->pdb_id = bytes_slice(find_debug_data(image, debug, DEBUG_CODE_VIEW), 4, PDB_ID_SIZE);
    image->embedded_pdb = find_debug_data(image, debug, DEBUG_EMBEDDED_PDB);
    entry = bytes_from(directories, (uint64_t)8 * DIRECTORY_CLI);
    bytes cli = bytes_from(read_directory(image, &entry), 8);
    if (cli.failed)
        return "it holds no .NET code";
    bytes root = read_directory(image, &cli);
    bytes_take(&cli, 4);
    image->entry_point = bytes_u32(&cli);
    if (root.failed || cli.failed)
        return "the CLI header is damaged";
    return cil_read_metadata(&image->metadata, root, arena);
}

bool cil_has_body(const cil_image *image, uint32_t method)
{
    return cil_cell(&image->metadata, method, METHOD_RVA) &&
           !(cil_cell(&image->metadata, method, METHOD_IMPL_FLAGS) & METHOD_CODE_TYPE);
}

static bool read_range(bytes *from, bool is_fat, const cil_body *body, uint32_t *start,
                       uint32_t *end)
{
    *start = (uint32_t)bytes_number(from, is_fat ? 4 : 2);
    uint64_t last = *start + bytes_number(from, is_fat ? 4 : 1);
    *end = (uint32_t)last;
    return *start < last && last <= body->code.left;
}

static bool read_clause(bytes *from, bool is_fat, const cil_body *body, cil_clause *clause)
{
    uint64_t kind = bytes_number(from, is_fat ? 4 : 2);
    if ((kind > CLAUSE_FINALLY && kind != CLAUSE_FAULT) ||
        !read_range(from, is_fat, body, &clause->try_start, &clause->try_end) ||
        !read_range(from, is_fat, body, &clause->handler_start, &clause->handler_end))
        return false;
    clause->kind = (clause_kind)kind;
    clause->caught_type = bytes_u32(from);
    return kind != CLAUSE_FILTER || clause->filter_start < clause->handler_start;
}

static const char *read_clauses(bytes section, cil_body *body, arena *arena)
{
    uint32_t header = bytes_u32(&section);
    bool is_fat = header & SECTION_FAT;
    uint32_t size = is_fat ? header >> 8 : header >> 8 & 0xff;
    if ((header & (SECTION_CLAUSES | SECTION_MORE)) != SECTION_CLAUSES)
        return "a method has a data section of an unknown kind";
    uint32_t clause_size = is_fat ? 24 : 12, count = size / clause_size;
    if ((uint64_t)count * clause_size > section.left)
        return "a method's exception clauses are cut off";
    body->clauses = arena_array(arena, cil_clause, count);
    for (; body->clause_count < count; body->clause_count++)
        if (!read_clause(&section, is_fat, body, &body->clauses[body->clause_count]))
            return "an exception clause is damaged";
    return NULL;
}

const char *cil_read_body(const cil_image *image, uint32_t method, cil_body *body, arena *arena)
{
    uint32_t address = cil_cell(&image->metadata, method, METHOD_RVA);
    bytes from = cil_image_at(image, address);
    *body = (cil_body){0};
    uint32_t flags = bytes_u8(&from);
    if ((flags & HEADER_FORMAT) == HEADER_TINY) {
        body->code = bytes_take(&from, flags >> 2);
        return from.failed ? "a method's code is cut off" : NULL;
    }
    if ((flags & HEADER_FORMAT) != HEADER_FAT || bytes_u8(&from) >> 4 != 3)
        return "a method's header is damaged";
    bytes_take(&from, 2);
    uint32_t size = bytes_u32(&from);
    body->locals = bytes_u32(&from);
    body->zeroes_locals = flags & HEADER_INIT_LOCALS;
    body->code = bytes_take(&from, size);
    if (from.failed)
        return "a method's code is cut off";
    if (!(flags & HEADER_MORE_SECTIONS))
        return NULL;
    return read_clauses(bytes_from(from, -(address + size) & 3), body, arena);
}
