/* The libFuzzer target for the .NET front end; tools/fuzz-dotnet builds and runs it. An input is an
 * assembly, perhaps followed by the line below and a PDB or an MDB. What opens is also lowered. */
#include "env/dotnet/dotnet.h"
#include "front/cil/assembly/library.h"

enum { MOST_ENTRIES = 6 };

static const char separator[] = "\n--symbols--\n";

static void lower_some_entries(cil_library *library, size_t seed)
{
    uint32_t count = cil_entry_count(library);
    for (uint32_t i = 0; i < MIN(count, MOST_ENTRIES); i++) {
        uint32_t entry = (seed + i) % count;
        ir_program program = {0};
        dotnet_entry_is_default(library, entry);
        dotnet_entry_matches(library, entry, cil_entry_name(library, entry));
        dotnet_lower_entry(library, entry, &(dotnet_options){i & 1, i & 2}, &program);
        ir_free(&program);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *split = memmem(data, size, separator, strlen(separator));
    size_t file_size = split ? (size_t)(split - data) : size, seed = 0;
    bytes symbols = bytes_from((bytes){data, size, false}, file_size + strlen(separator));
    for (size_t i = 0; i < size; i++)
        seed += data[i];
    /* A copy of its own, so that a read past its end is caught. */
    uint8_t *file = duplicate(data, file_size);
    cil_library *library = allocate_zeroed(1, sizeof *library);
    if (cil_add_models(library))
        abort();
    if (!cil_add_assembly(library, "input.dll", (bytes){file, file_size, false}, symbols)) {
        cil_link(library);
        lower_some_entries(library, seed);
    }
    cil_close(library);
    free(file);
    return 0;
}
