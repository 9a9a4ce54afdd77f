/* Locales. Besides "C", a locale may use UTF-8, order strings in its own way and translate
 * messages; flags tell the other models which of that holds. The name that setlocale returns
 * lies in a block, which the next change of that category frees. */
#include "libc.h"

enum {
    CTYPE = 0,
    NUMERIC = 1,
    TIME = 2,
    COLLATE = 3,
    MESSAGES = 5,
    ALL = 6,
    CATEGORIES = 13,
    LONGEST_NAME = 4095
};
enum { EVERY_CATEGORY = (1 << CATEGORIES) - 1 };

int __memprove_is_utf8, __memprove_collates, __memprove_is_translated, __memprove_has_foreign_dates,
    __memprove_has_foreign_numbers;

typedef struct settings {
    int foreign; /* a bit for each category that may not be "C" */
    int is_utf8;
} settings;

/* glibc's macros, such as isalpha_l, read the three tables. */
typedef struct locale {
    void *categories[CATEGORIES];
    const void *classes, *lowered, *raised;
    settings is;
} locale;

#define GLOBAL_LOCALE ((locale *)-1)

static settings global;
static locale *in_use;
static char *names[CATEGORIES];

static void apply_settings(void)
{
    const settings *now = in_use ? &in_use->is : &global;
    __memprove_is_utf8 = now->is_utf8;
    __memprove_collates = now->foreign >> COLLATE & 1;
    __memprove_has_foreign_dates = now->foreign >> TIME & 1;
    __memprove_has_foreign_numbers = now->foreign >> NUMERIC & 1;
    __memprove_is_translated = now->foreign >> MESSAGES & 1;
}

static int is_unknown_at(const void *name, size_t index)
{
    return !memprove_is_constant(((const char *)name)[index]);
}

static int is_known_name(const char *name)
{
    size_t length = __memprove_length(name, SIZE_MAX, NARROW);
    return memprove_is_constant(length) && __memprove_first(length, is_unknown_at, name) == length;
}

static int is_plain_name(const char *name)
{
    return is_known_name(name) && (strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0);
}

char *strcasestr(const char *string, const char *wanted);

static int names_utf8(const char *name)
{
    if (!is_known_name(name))
        return (int)memprove_guess(1);
    if (!*name)
        return (int)memprove_input("the locale uses UTF-8", 1, 0);
    return strcasestr(name, ".utf-8") || strcasestr(name, ".utf8");
}

/* Returns whether there is such a locale. */
static int change(settings *chosen, int categories, const char *name, int may_fail)
{
    int is_plain = is_plain_name(name);
    if (!is_plain) {
        memprove_note_assumption("a locale differs from \"C\" only in its messages, its order of "
                                 "strings and in using UTF-8");
        if (may_fail && FAILS("loading the locale"))
            return 0;
    }
    chosen->foreign = is_plain ? chosen->foreign & ~categories : chosen->foreign | categories;
    if (categories & 1 << CTYPE)
        chosen->is_utf8 = is_plain ? 0 : names_utf8(name);
    return 1;
}

static int categories_of(int category)
{
    return category == ALL ? EVERY_CATEGORY & ~(1 << ALL) : 1 << category;
}

static char *new_name(const char *given)
{
    int is_known = given && is_known_name(given) && *given;
    size_t length =
        is_known ? __memprove_length(given, SIZE_MAX, NARROW) : GUESSED_IN(1, LONGEST_NAME);
    char *name = memprove_allocate(length + 1, 1, MEMPROVE_NEVER_LEAKS);
    if (is_known)
        memprove_copy(name, given, length);
    else
        __memprove_fill_stand_ins(name, length, NARROW);
    name[length] = 0;
    return name;
}

static int drop_name(const void *changed, size_t category)
{
    if (names[category] && (category == ALL || *(const int *)changed >> category & 1)) {
        memprove_free(names[category]);
        names[category] = NULL;
    }
    return 0;
}

/* The user's locale may be "C" itself. So in a proof, its state covers a failure too, and the two
 * outcomes join at once. */
static int covers_failure(const char *name)
{
    return memprove_is_proof() && IS_KNOWN_TO(!*name);
}

static char *present_name(int category)
{
    if (!(global.foreign & categories_of(category)))
        return "C";
    if (!names[category])
        names[category] = new_name(NULL);
    return names[category];
}

char *setlocale(int category, const char *name)
{
    if (!IN_RANGE(category, 0, CATEGORIES - 1)) {
        errno = EINVAL;
        return NULL;
    }
    if (!name || name == names[category])
        return present_name(category);
    int categories = categories_of(category), fails_late = covers_failure(name);
    if (!change(&global, categories, name, !fails_late))
        return NULL;
    apply_settings();
    char *fresh = global.foreign & categories ? new_name(name) : NULL;
    __memprove_first(CATEGORIES, drop_name, &categories);
    names[category] = fresh;
    __memprove_may_change_errno();
    return fails_late && memprove_guess(1) ? NULL : present_name(category);
}

const void *const *__ctype_b_loc(void), *const *__ctype_tolower_loc(void),
                                            *const *__ctype_toupper_loc(void);

static locale *new_locale(settings chosen, int flags)
{
    locale *made = memprove_allocate(sizeof(locale), 16, MEMPROVE_ZEROED);
    if (flags & MEMPROVE_NEVER_LEAKS)
        memprove_escape(made);
    made->classes = *__ctype_b_loc();
    made->lowered = *__ctype_tolower_loc();
    made->raised = *__ctype_toupper_loc();
    made->is = chosen;
    return made;
}

/* The library has one lasting object for "C". */
static locale *locale_with(settings chosen)
{
    if (!chosen.foreign)
        return new_locale(chosen, MEMPROVE_NEVER_LEAKS);
    if (!memprove_allocation_fails())
        return new_locale(chosen, 0);
    errno = ENOMEM;
    return NULL;
}

void freelocale(locale *old)
{
    if (old->is.foreign)
        memprove_free(old);
}

/* On success, the base is used up. */
locale *newlocale(int categories, const char *name, locale *base)
{
    if (categories == 1 << ALL)
        categories = categories_of(ALL);
    if (!name || categories & ~categories_of(ALL)) {
        errno = EINVAL;
        return NULL;
    }
    settings chosen = base ? base->is : (settings){0, 0};
    locale *made = change(&chosen, categories, name, 1) ? locale_with(chosen) : NULL;
    if (made && base)
        freelocale(base);
    return made;
}

locale *duplocale(locale *original)
{
    return locale_with(original == GLOBAL_LOCALE ? global : original->is);
}

locale *uselocale(locale *wanted)
{
    locale *before = in_use ? in_use : GLOBAL_LOCALE;
    if (wanted) {
        in_use = wanted == GLOBAL_LOCALE ? NULL : wanted;
        apply_settings();
    }
    return before;
}

const void *localeconv(void)
{
    static const struct {
        const char *strings[10];
        char numbers[14];
    } conventions = {{".", "", "", "", "", "", "", "", "", ""}, {[0 ... 13] = __SCHAR_MAX__}};
    return &conventions;
}

static const char *describe(const settings *chosen, int item)
{
    enum { CODESET = 14, DECIMAL_POINT = 0x10000, THOUSANDS_SEPARATOR, LONGEST_ITEM = 255 };
    if (item == CODESET)
        return chosen->is_utf8 ? "UTF-8" : "ANSI_X3.4-1968";
    if (item == DECIMAL_POINT || item == THOUSANDS_SEPARATOR)
        return item == DECIMAL_POINT ? "." : "";
    return __memprove_stand_in_string(__memprove_approximate_between(0, LONGEST_ITEM));
}

const char *nl_langinfo(int item)
{
    return describe(in_use ? &in_use->is : &global, item);
}

const char *nl_langinfo_l(int item, const locale *chosen)
{
    return describe(&chosen->is, item);
}

/* Other languages have more words for yes and no. */
int rpmatch(const char *answer)
{
    CHECK_STRING(answer);
    int letter = *answer | 32;
    if (__memprove_is_translated && letter != 'y' && letter != 'n')
        return (int)GUESSED_IN(0, 2) - 1;
    return 2 * (letter == 'y') + (letter == 'n') - 1;
}
