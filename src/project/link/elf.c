/* libelf and libdw do the reading, for every machine and byte order. */
#include "project/link/elf.h"

#include "project/paths.h"
#include "project/words.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <gelf.h>
#include <unistd.h>

/* A linker may rewrite the instruction around an address, too. */
enum { PATCHED_BEFORE = 3, PATCHED_FROM = 8 };

typedef struct elf_file {
    int descriptor;
    Elf *elf; /* NULL if it is no ELF file */
    GElf_Ehdr header;
    Elf_Data *symbols;
    size_t symbol_names; /* the section of their strings */
} elf_file;

static Elf_Data *next_section(const elf_file *file, Elf_Scn **section, GElf_Word type,
                              GElf_Shdr *header)
{
    while (file->elf && (*section = elf_nextscn(file->elf, *section)))
        if (gelf_getshdr(*section, header) && header->sh_type == type)
            return elf_getdata(*section, NULL);
    return NULL;
}

static elf_file open_elf(const char *path)
{
    elf_version(EV_CURRENT);
    elf_file file = {.descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC)};
    file.elf = elf_begin(file.descriptor, ELF_C_READ, NULL);
    if (file.elf && !gelf_getehdr(file.elf, &file.header)) {
        elf_end(file.elf);
        file.elf = NULL;
    }
    GElf_Shdr header = {0};
    file.symbols = next_section(&file, &(Elf_Scn *){NULL}, SHT_SYMTAB, &header);
    file.symbol_names = header.sh_link;
    return file;
}

static void close_elf(elf_file *file)
{
    elf_end(file->elf);
    if (file->descriptor >= 0)
        close(file->descriptor);
}

/* The symbol's name, or NULL past the end. */
static const char *symbol_at(const elf_file *file, int index, GElf_Sym *symbol)
{
    if (!file->symbols || !gelf_getsym(file->symbols, index, symbol))
        return NULL;
    const char *name = elf_strptr(file->elf, file->symbol_names, symbol->st_name);
    return name ? name : "";
}

static unsigned traits_of(const GElf_Sym *symbol)
{
    bool is_hidden = GELF_ST_BIND(symbol->st_info) == STB_LOCAL ||
                     GELF_ST_VISIBILITY(symbol->st_other) == STV_HIDDEN;
    return (symbol->st_shndx == SHN_UNDEF ? 0 : SYMBOL_DEFINED) |
           (symbol->st_shndx == SHN_COMMON ? SYMBOL_WEAK | SYMBOL_TENTATIVE : 0) |
           (GELF_ST_BIND(symbol->st_info) > STB_GLOBAL ? SYMBOL_WEAK : 0) |
           (is_hidden ? SYMBOL_HIDDEN : 0);
}

object_machine machine_of_object(const char *path)
{
    elf_file object = open_elf(path), host = open_elf("/proc/self/exe");
    object_machine machine = !object.elf || !host.elf                           ? MACHINE_UNKNOWN
                             : object.header.e_machine == host.header.e_machine ? MACHINE_HOST
                                                                                : MACHINE_OTHER;
    close_elf(&object);
    close_elf(&host);
    return machine;
}

static bool has_constructors(const elf_file *object)
{
    GElf_Shdr header;
    return next_section(object, &(Elf_Scn *){NULL}, SHT_INIT_ARRAY, &header);
}

/* An object for link-time optimisation has only a marker in its table. */
void read_object_symbols(project_file *file, arena *arena)
{
    elf_file object = open_elf(file->outputs.items[0]);
    file->has_symbols = object.symbols && object.header.e_type == ET_REL;
    GElf_Sym symbol;
    const char *name;
    for (int i = 1; file->has_symbols && (name = symbol_at(&object, i, &symbol)); i++)
        file->has_symbols = strcmp(name, "__gnu_lto_slim") != 0;
    for (int i = 1; file->has_symbols && (name = symbol_at(&object, i, &symbol)); i++)
        if (GELF_ST_BIND(symbol.st_info) != STB_LOCAL)
            add_symbol_to_file(file, name, traits_of(&symbol), arena);
    file->summary.acts_unasked |= file->has_symbols && has_constructors(&object);
    close_elf(&object);
}

project_file *file_without_command(const char *path, const char *object, arena *arena)
{
    project_file *file = arena_new(arena, project_file);
    *file = (project_file){.unit = {.path = path}, .status = FILE_PREBUILT, .compiler = ""};
    arena_push(arena, &file->outputs, object);
    read_object_symbols(file, arena);
    return file;
}

static void read_binary_symbols(const elf_file *file, binary *binary, arena *arena)
{
    GElf_Sym symbol;
    const char *name;
    for (int i = 1; (name = symbol_at(file, i, &symbol)); i++) {
        if (GELF_ST_TYPE(symbol.st_info) == STT_FILE)
            arena_push(arena, &binary->source_names, arena_string(arena, base_name(name)));
        else if (*name && (symbol.st_shndx != SHN_UNDEF || strchr(name, '@')))
            arena_push(arena, &binary->symbols.summary.symbols,
                       (file_symbol){arena_format(arena, "%.*s", (int)strcspn(name, "@"), name),
                                     traits_of(&symbol)});
    }
    sort_symbols(&binary->symbols);
}

static void read_dynamic_section(const elf_file *file, binary *binary, arena *arena)
{
    GElf_Shdr header;
    Elf_Data *data = next_section(file, &(Elf_Scn *){NULL}, SHT_DYNAMIC, &header);
    GElf_Dyn entry;
    for (int i = 0; data && gelf_getdyn(data, i, &entry); i++) {
        const char *name = elf_strptr(file->elf, header.sh_link, entry.d_un.d_val);
        if (entry.d_tag == DT_NEEDED && name)
            arena_push(arena, &binary->libraries, arena_string(arena, name));
        else if (entry.d_tag == DT_SONAME && name)
            binary->soname = arena_string(arena, name);
    }
}

static void read_debug_sources(const elf_file *file, binary *binary, arena *arena)
{
    Dwarf *debug = dwarf_begin_elf(file->elf, DWARF_C_READ, NULL);
    Dwarf_Die top;
    for (Dwarf_CU *unit = NULL;
         debug && dwarf_get_units(debug, unit, &unit, NULL, NULL, &top, NULL) == 0;) {
        Dwarf_Attribute attribute;
        const char *name = top.addr ? dwarf_diename(&top) : NULL;
        const char *folder =
            name ? dwarf_formstring(dwarf_attr(&top, DW_AT_comp_dir, &attribute)) : NULL;
        if (name && (*name == '/' || (folder && *folder == '/')))
            arena_push(arena, &binary->sources, settled_path(folder, name, arena));
    }
    dwarf_end(debug);
}

/* A position-independent executable has the type of a shared library, but also a _start. */
bool read_binary(const char *path, binary *binary, arena *arena)
{
    elf_file file = open_elf(path);
    bool is_binary = file.elf && (file.header.e_type == ET_EXEC || file.header.e_type == ET_DYN);
    if (is_binary) {
        read_binary_symbols(&file, binary, arena);
        read_dynamic_section(&file, binary, arena);
        read_debug_sources(&file, binary, arena);
        binary->is_shared = file.header.e_type == ET_DYN &&
                            (binary->soname || !find_symbol(&binary->symbols, "_start"));
    }
    close_elf(&file);
    return is_binary;
}

/* NULL if the file has no bytes for it. The address of a Thumb function has its lowest bit set. */
static const unsigned char *bytes_of(const elf_file *file, GElf_Sym *symbol)
{
    GElf_Shdr header;
    Elf_Scn *section = elf_getscn(file->elf, symbol->st_shndx);
    Elf_Data *data = section && gelf_getshdr(section, &header) ? elf_getdata(section, NULL) : NULL;
    if (file->header.e_machine == EM_ARM && GELF_ST_TYPE(symbol->st_info) == STT_FUNC)
        symbol->st_value &= ~(GElf_Addr)1;
    if (!data || !data->d_buf || symbol->st_size > data->d_size ||
        symbol->st_value - header.sh_addr > data->d_size - symbol->st_size)
        return NULL;
    return (const unsigned char *)data->d_buf + (symbol->st_value - header.sh_addr);
}

static void mark_patched_bytes(const elf_file *object, const GElf_Sym *symbol, GElf_Word type,
                               bool *is_patched)
{
    GElf_Shdr header;
    Elf_Scn *section = NULL;
    for (Elf_Data *data; (data = next_section(object, &section, type, &header));) {
        GElf_Rel plain;
        GElf_Rela with_addend;
        for (int i = 0; header.sh_info == symbol->st_shndx &&
                        (type == SHT_REL ? !!gelf_getrel(data, i, &plain)
                                         : !!gelf_getrela(data, i, &with_addend));
             i++) {
            uint64_t first = (type == SHT_REL ? plain.r_offset : with_addend.r_offset) -
                             symbol->st_value - PATCHED_BEFORE;
            for (uint64_t k = 0; k < PATCHED_BEFORE + PATCHED_FROM; k++)
                if (first + k < symbol->st_size)
                    is_patched[first + k] = true;
        }
    }
}

static bool have_same_bytes(const elf_file *object, GElf_Sym *own, const elf_file *binary,
                            GElf_Sym *linked)
{
    const unsigned char *before = bytes_of(object, own), *after = bytes_of(binary, linked);
    if (own->st_size != linked->st_size || !before || !after)
        return own->st_size == linked->st_size;
    bool *is_patched = allocate_zeroed(own->st_size + 1, sizeof *is_patched), is_same = true;
    mark_patched_bytes(object, own, SHT_REL, is_patched);
    mark_patched_bytes(object, own, SHT_RELA, is_patched);
    for (uint64_t i = 0; i < own->st_size; i++)
        is_same &= is_patched[i] || before[i] == after[i];
    free(is_patched);
    return is_same;
}

bool binary_holds_object(const char *binary_path, const char *object_path)
{
    elf_file binary = open_elf(binary_path), object = open_elf(object_path);
    bool is_held = object.symbols && binary.symbols;
    GElf_Sym own, linked;
    const char *name, *other;
    for (int i = 1; is_held && (name = symbol_at(&object, i, &own)); i++) {
        if (GELF_ST_BIND(own.st_info) != STB_GLOBAL || !is_strong_definition(traits_of(&own)))
            continue;
        bool is_named = false, is_same = false;
        for (int j = 1; !is_same && (other = symbol_at(&binary, j, &linked)); j++) {
            is_named |= strcmp(name, other) == 0;
            is_same = strcmp(name, other) == 0 && have_same_bytes(&object, &own, &binary, &linked);
        }
        is_held = is_same || !is_named;
    }
    close_elf(&binary);
    close_elf(&object);
    return is_held;
}
