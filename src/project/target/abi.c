/* All that is known of the other compiler is its predefined macros. What a flag can change is set
 * by them, and the rest is compared, so that a difference is refused instead of analysed. */
#include "project/target/abi.h"

#include "project/paths.h"
#include "project/words.h"

static bool has_value(const compiler_answer *answer, const char *name, const char *value)
{
    const char *actual = macro_value(answer, name);
    return actual && strcmp(actual, value) == 0;
}

void add_layout_flags(const compiler_answer *theirs, string_list *flags, arena *arena)
{
    arena_push(arena, flags,
               macro_value(theirs, "__CHAR_UNSIGNED__") ? "-funsigned-char" : "-fsigned-char");
    if (has_value(theirs, "__ARM_SIZEOF_MINIMAL_ENUM", "1"))
        arena_push(arena, flags, "-fshort-enums");
    if (has_value(theirs, "__SIZEOF_WCHAR_T__", "2"))
        arena_push(arena, flags, "-fshort-wchar");
}

/* "long unsigned int" and "unsigned long" are one type. */
static bool is_same_type(const char *a, const char *b)
{
    static const char *const words[] = {"char", "short", "long", "long long", "unsigned"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (!strstr(a, words[i]) != !strstr(b, words[i]))
            return false;
    return true;
}

static void copy_macro(const compiler_answer *theirs, const char *name, string_list *flags,
                       arena *arena)
{
    const char *value = macro_value(theirs, name);
    if (!value)
        return;
    arena_push(arena, flags, arena_format(arena, "-U%.*s", (int)strcspn(name, "("), name));
    arena_push(arena, flags, arena_format(arena, "-D%s=%s", name, value));
}

/* Clang's <stdint.h> ignores the macros for the fast types. So wherever GCC would define the types
 * itself, and not leave that to the C library, its header takes the place of clang's. */
static void use_their_header(const compiler_answer *theirs, const compiler_answer *clang,
                             string_list *flags, arena *arena)
{
    if (macro_value(theirs, "__clang__") || !theirs->own_headers || !clang->own_headers)
        return;
    const char *header = arena_format(arena, "%s/stdint-gcc.h", theirs->own_headers);
    if (!path_exists(header))
        header = arena_format(arena, "%s/stdint.h", theirs->own_headers);
    else if (!has_value(theirs, "__STDC_HOSTED__", "0"))
        return;
    if (!path_exists(header))
        return;
    split_words("-Xclang -remap-file -Xclang", flags, arena);
    arena_push(arena, flags, arena_format(arena, "%s/stdint.h;%s", clang->own_headers, header));
}

void add_integer_types(const compiler_answer *theirs, const compiler_answer *clang,
                       string_list *flags, arena *arena)
{
    vec_each (macro, &theirs->macros) {
        const char *name = arena_format(arena, "%.*s", (int)strcspn(*macro, " "), *macro);
        const char *ours = macro_value(clang, name);
        if (!ours && matches_any(name, "__INT*_C(c) __UINT*_C(c) __WCHAR_MIN__ __WINT_MIN__ "
                                       "__SIG_ATOMIC_MIN__"))
            copy_macro(theirs, name, flags, arena);
        if (!matches_any(name, "__INT*[0-9]_TYPE__ __UINT*[0-9]_TYPE__") ||
            (ours && is_same_type(ours, macro_value(theirs, name))))
            continue;
        int stem = (int)(strlen(name) - strlen("TYPE__"));
        copy_macro(theirs, name, flags, arena);
        copy_macro(theirs, arena_format(arena, "%.*sMAX__", stem, name), flags, arena);
        copy_macro(theirs, arena_format(arena, "%.*sWIDTH__", stem, name), flags, arena);
    }
    use_their_header(theirs, clang, flags, arena);
}

const char *find_abi_difference(const compiler_answer *theirs, const compiler_answer *clang)
{
    static const char *const names[] = {
        "__BYTE_ORDER__",    "__SIZEOF_POINTER__",    "__SIZEOF_SHORT__",  "__SIZEOF_INT__",
        "__SIZEOF_LONG__",   "__SIZEOF_LONG_LONG__",  "__SIZEOF_SIZE_T__", "__SIZEOF_WCHAR_T__",
        "__SIZEOF_DOUBLE__", "__SIZEOF_LONG_DOUBLE__"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = macro_value(theirs, names[i]);
        if (value && !has_value(clang, names[i], value))
            return names[i];
    }
    return NULL;
}
