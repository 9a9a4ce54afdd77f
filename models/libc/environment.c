/* What a process is started with: its arguments and its environment. */
#include "libc.h"

/* Linux's limit on one argument, and a bound on their number that its limit on the total implies.
 */
enum { LONGEST_ARGUMENT = 131071, MOST_ARGUMENTS = 1 << 20 };

static char *any_argument(void)
{
    return __memprove_library_string(INPUT_BETWEEN("length of the string", 0, LONGEST_ARGUMENT));
}

static char **string_vector(size_t count)
{
    char **vector =
        memprove_allocate((count + 1) * sizeof(char *), sizeof(char *), MEMPROVE_NOT_FREEABLE);
    memprove_escape(vector);
    vector[count] = NULL;
    for (size_t i = 0; i < count; i++)
        vector[i] = any_argument();
    return vector;
}

/* The arguments of main. The harness passes NULL for a vector that main does not use. */
void __memprove_arguments(int *argc, char ***argv, char ***envp)
{
    size_t count = INPUT_BETWEEN("argc", 1, MOST_ARGUMENTS);
    *argc = (int)count;
    if (argv)
        *argv = string_vector(count);
    if (envp)
        *envp = string_vector(INPUT_BETWEEN("number of environment variables", 0, MOST_ARGUMENTS));
}

/* Asking twice for one variable gives one answer. Where the table cannot tell, the answer is a
 * stand-in, so that no finding rests on two answers that contradict each other. */
enum { REMEMBERED = 16 };

static struct variable {
    const char *name;
    char *value;
} variables[REMEMBERED];
static size_t variable_count;
static int was_modified;

static int has_name(const void *name, size_t index)
{
    return strcmp(variables[index].name, name) == 0;
}

static const char *kept_copy(const char *name, size_t length)
{
    char *copy = memprove_allocate(length + 1, 1, MEMPROVE_NOT_FREEABLE);
    memprove_copy(copy, name, length + 1);
    return copy;
}

char *getenv(const char *name)
{
    size_t length = __memprove_length(name, SIZE_MAX, NARROW);
    if (!was_modified && memprove_is_constant(length)) {
        size_t index = __memprove_first(variable_count, has_name, name);
        if (index < variable_count)
            return variables[index].value;
        if (variable_count < REMEMBERED) {
            char *value = memprove_input("the variable is set", 1, 0) ? any_argument() : NULL;
            variables[variable_count++] = (struct variable){kept_copy(name, length), value};
            return value;
        }
    }
    return memprove_approximate(1) ? any_argument() : NULL;
}

char *secure_getenv(const char *name)
{
    return getenv(name);
}

int unsetenv(const char *name)
{
    CHECK_STRING(name);
    was_modified = 1;
    return STATUS("changing the environment");
}

int setenv(const char *name, const char *value, int overwrites)
{
    memprove_check_initialised(overwrites);
    CHECK_STRING(value);
    return unsetenv(name);
}

int putenv(char *assignment)
{
    memprove_escape(assignment);
    return unsetenv(assignment);
}

int clearenv(void)
{
    return unsetenv("");
}

int system(const char *command)
{
    if (command)
        CHECK_STRING(command);
    return (int)memprove_input("system", 32, 1);
}
