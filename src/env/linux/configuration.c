/* Every file of the kernel includes the header that holds them, so clang has named it. */
#include "env/linux/configuration.h"

#include "base/files.h"

static const char *read_configuration(kernel_module *module)
{
    text contents = {0};
    vec_each (header, &module->program->headers)
        if (!contents.count && has_suffix(*header, "/generated/autoconf.h"))
            read_file_bytes(*header, &contents);
    return text_finish(&contents, &module->arena);
}

uint64_t configured_number(kernel_module *module, const char *option)
{
    if (!module->configuration)
        module->configuration = read_configuration(module);
    const char *start = arena_format(&module->arena, "#define CONFIG_%s ", option);
    const char *line = strstr(module->configuration, start);
    return line ? strtoull(line + strlen(start), NULL, 0) : 0;
}
