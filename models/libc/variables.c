/* Environment variables. A variable is an input when it is first asked for, and a small table then
 * keeps it, along with what the program sets. putenv's string itself becomes the entry, as in the
 * library, so each later look-up reads it.
 *
 * Once the table cannot tell, for a name of unknown length or too many names, it is "blurred": the
 * answers are then stand-ins, so that no finding rests on two that contradict each other. */
#include "libc.h"

enum { REMEMBERED = 16 };

static struct variable {
    const char *text; /* starts with the name and = */
    char *value;
    int is_programs; /* the value is the rest of the text, as that is now */
} variables[REMEMBERED];
static size_t variable_count;
static int is_blurred;
/* Any one of the strings that putenv got but the table lacks. A proof covers each choice. */
static char *unlisted;

int strncmp(const char *first, const char *second, size_t limit);
char *strchrnul(const char *string, int wanted);

typedef struct name {
    const char *start;
    size_t length;
} name;

/* Set if the program uses environ, and so may put a vector or strings of its own there. */
static void (*renew_vector)(void);
static char *(*search_vector)(name wanted, int *is_changed);

static int starts_with(const char *text, name wanted)
{
    return strncmp(text, wanted.start, wanted.length) == 0 && text[wanted.length] == '=';
}

static int has_name(const void *context, size_t index)
{
    return starts_with(variables[index].text, *(const name *)context);
}

static struct variable *find(name wanted)
{
    size_t index = __memprove_first(variable_count, has_name, &wanted);
    return index < variable_count ? &variables[index] : NULL;
}

static struct variable *add(name wanted)
{
    if (variable_count == REMEMBERED || !memprove_is_constant(wanted.length))
        return NULL;
    return &variables[variable_count++];
}

static struct variable own_entry(name wanted, char *value)
{
    char *text = memprove_allocate(wanted.length + 2, 1, MEMPROVE_NOT_FREEABLE);
    memprove_copy(text, wanted.start, wanted.length);
    text[wanted.length] = '=';
    text[wanted.length + 1] = 0;
    return (struct variable){text, value, 0};
}

static char *some_value(void)
{
    if (unlisted && memprove_approximate(1))
        return unlisted +
               __memprove_approximate_between(0, __memprove_length(unlisted, SIZE_MAX, NARROW));
    return memprove_approximate(1) ? __memprove_any_argument() : NULL;
}

static char *look_up(name wanted)
{
    const struct variable *known = find(wanted);
    /* Through environ, the program may also have edited any string in place. */
    int is_unsure = is_blurred || (search_vector && memprove_is_proof());
    char *programs = search_vector ? search_vector(wanted, &is_unsure) : NULL;
    if (programs && memprove_approximate(1))
        return programs + wanted.length + 1;
    if (known && !(is_unsure && memprove_approximate(1)))
        return known->is_programs ? (char *)known->text + wanted.length + 1 : known->value;
    struct variable *fresh = is_unsure ? NULL : add(wanted);
    if (!fresh)
        return some_value();
    char *value = memprove_input("the variable is set", 1, 0) ? __memprove_any_argument() : NULL;
    *fresh = own_entry(wanted, value);
    return value;
}

char *getenv(const char *text)
{
    size_t length = __memprove_length(text, SIZE_MAX, NARROW);
    return IS_KNOWN_TO(length == 0) ? NULL : look_up((name){text, length});
}

ALSO_NAMED(getenv, secure_getenv);

/* NULL if the table has no place for it. */
static struct variable *entry_to_change(name wanted)
{
    if (search_vector && search_vector((name){NULL, 0}, &is_blurred))
        memprove_unsupported("a variable is set while environ holds a string of the program's");
    if (renew_vector)
        renew_vector();
    struct variable *entry = memprove_is_constant(wanted.length) ? find(wanted) : NULL;
    entry = entry ? entry : add(wanted);
    is_blurred |= !entry;
    return entry;
}

static void assign(name wanted, char *value)
{
    struct variable *entry = entry_to_change(wanted);
    if (entry)
        *entry = own_entry(wanted, value);
}

/* Its length is 0 if the text is no name. */
static name checked_name(const char *text)
{
    const char *end = text ? strchrnul(text, '=') : NULL;
    if (text && end != text && !*end)
        return (name){text, (size_t)(end - text)};
    errno = EINVAL;
    return (name){NULL, 0};
}

static int lacks_memory(void)
{
    if (!memprove_allocation_fails())
        return 0;
    errno = ENOMEM;
    return 1;
}

int unsetenv(const char *text)
{
    name wanted = checked_name(text);
    if (!wanted.start)
        return -1;
    assign(wanted, NULL);
    return 0;
}

/* glibc never frees a value, so what getenv returned before stays valid. */
int setenv(const char *text, const char *value, int overwrites)
{
    name wanted = checked_name(text);
    if (!wanted.start)
        return -1;
    size_t length = __memprove_length(value, SIZE_MAX, NARROW);
    if (!overwrites && look_up(wanted))
        return 0;
    if (lacks_memory())
        return -1;
    assign(wanted, __memprove_kept_copy(value, length));
    return 0;
}

int putenv(char *assignment)
{
    name wanted = {assignment, (size_t)(strchrnul(assignment, '=') - assignment)};
    if (!assignment[wanted.length]) {
        assign(wanted, NULL);
        return 0;
    }
    if (lacks_memory())
        return -1;
    struct variable *entry = entry_to_change(wanted);
    if (entry) {
        *entry = (struct variable){assignment, NULL, 1};
        return 0;
    }
    memprove_escape(assignment);
    if (!unlisted || memprove_guess(1))
        unlisted = assignment;
    return 0;
}

int clearenv(void)
{
    memprove_fill(variables, 0, sizeof variables, NARROW);
    variable_count = 0;
    unlisted = NULL;
    is_blurred = 1;
    if (renew_vector)
        renew_vector();
    return 0;
}

/* The vector holds stand-ins, since it must agree with what getenv says. */

extern char **__environ;
static char **own_vector;

static void build_vector(void)
{
    size_t count = memprove_input("number of environment variables", 20, 0);
    char **vector =
        memprove_allocate((count + 1) * sizeof(char *), sizeof(char *), MEMPROVE_NOT_FREEABLE);
    memprove_escape(vector);
    vector[count] = NULL;
    for (size_t i = 0; i < count; i++)
        vector[i] = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_ARGUMENT));
    __environ = own_vector = vector;
}

static int ends_search(const name *wanted, size_t index)
{
    enum {
        LASTS = MEMPROVE_IS_OBJECT | MEMPROVE_IS_LIVE | MEMPROVE_IS_WRITABLE | MEMPROVE_IS_HEAP
    };
    const char *text = __environ[index];
    return !text || ((memprove_inspect(text, MEMPROVE_KIND) & ~MEMPROVE_IS_COPY) != LASTS &&
                     (!wanted->start || starts_with(text, *wanted)));
}

/* The first of the program's strings that has the name, or any name if that is NULL. While the
 * vector is known to end, a proof needs no loop: it covers each choice of one entry. */
static char *programs_entry(name wanted, int *is_changed)
{
    size_t index = 0, own_count = memprove_inspect(own_vector, MEMPROVE_SIZE) / sizeof(char *) - 1;
    if (memprove_is_proof() && __environ == own_vector && !own_vector[own_count]) {
        index = __memprove_approximate_between(0, own_count);
        if (!ends_search(&wanted, index))
            return NULL;
    } else if (__environ) {
        while (!ends_search(&wanted, index))
            index++;
    }
    *is_changed |= (__environ != own_vector) | (index != own_count);
    return __environ ? __environ[index] : NULL;
}

static void check_vector(void)
{
    if (__environ)
        __memprove_check_strings(__environ);
}

void __memprove_initialise___environ(void)
{
    renew_vector = build_vector;
    search_vector = programs_entry;
    __memprove_check_environ = check_vector;
    build_vector();
}

ALSO_NAMED(__memprove_initialise___environ, __memprove_adopt___environ);
