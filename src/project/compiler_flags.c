/* Flags are kept by a list of those that matter, not dropped by a list of those that clang refuses:
 * GCC gains new ones with each release, and a build's plug-ins and outputs must never take effect.
 */
#include "project/compiler_flags.h"

#include "project/paths.h"
#include "project/words.h"

/* The next word is their value, and must not be taken for a flag. */
static const char ignored_with_value[] =
    "-MF -MT -MQ -Xlinker -Xassembler -mllvm -include-pch --param -wrapper -B";
/* Their value is joined to them, or in the next word. */
static const char *const with_value[] = {
    "-I",       "-isystem", "-iquote", "-idirafter", "-isysroot", "--sysroot", "-D", "-U",
    "-include", "-imacros", "-target", "--target",   "-specs",    "--specs",   "-o", "-x"};
static const char with_path[] = "-I -isystem -iquote -idirafter -isysroot --sysroot";
static const char of_source[] =
    "-std=* --std=* -fpack-struct* -fvisibility=* -ansi -nostdinc -nostdlibinc -pthread -trigraphs "
    "-undef -fms-extensions -fcommon -fno-common -fgnu89-inline -fwrapv -fno-builtin -fblocks";
static const char of_machine[] = "-m* -EB -EL -ffreestanding -fsigned-char -funsigned-char "
                                 "-fno-signed-char -fno-unsigned-char -fshort-enums "
                                 "-fno-short-enums -fshort-wchar -fno-short-wchar";

static void add_machine_flag(sorted_flags *flags, const char *flag, arena *arena)
{
    arena_push(arena, &flags->machine, flag);
    arena_push(arena, &flags->settings, flag);
}

static void add_with_value(sorted_flags *flags, const char *name, const char *value,
                           const char *directory, arena *arena)
{
    if (matches_any(name, "--* -target -specs") && *value == '=')
        value++;
    if (matches_any(name, with_path))
        value = settled_path(directory, value, arena);
    if (strcmp(name, "-o") == 0) {
        flags->output = value;
    } else if (strcmp(name, "-x") == 0) {
        flags->language = value;
    } else if (matches_any(name, "*-target *-specs --sysroot")) {
        add_machine_flag(flags, arena_format(arena, "--%s=%s", name + strspn(name, "-"), value),
                         arena);
    } else {
        arena_push(arena, &flags->source, name);
        arena_push(arena, &flags->source, value);
        arena_push(arena, &flags->settings,
                   arena_format(arena, "%s%s%s", name, name[2] ? " " : "", value));
    }
}

static const char *name_before_value(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(with_value); i++)
        if (after_prefix(word, with_value[i]))
            return with_value[i];
    return NULL;
}

sorted_flags sort_flags(const string_list *words, const char *directory, arena *arena)
{
    string_list all = unwrap_flags(words, "-Wp,", "-Xclang -Xpreprocessor", arena);
    sorted_flags flags = {0};
    for (uint32_t i = 0; i < all.count; i++) {
        const char *word = all.items[i], *name = name_before_value(word);
        if (matches_any(word, ignored_with_value)) {
            i++;
        } else if (name && word[strlen(name)]) {
            add_with_value(&flags, name, word + strlen(name), directory, arena);
        } else if (name && ++i < all.count) {
            add_with_value(&flags, name, all.items[i], directory, arena);
        } else if (matches_any(word, of_machine)) {
            add_machine_flag(&flags, word, arena);
        } else if (matches_any(word, of_source)) {
            arena_push(arena, &flags.source, word);
            arena_push(arena, &flags.settings, word);
        }
    }
    return flags;
}
