/* What a process is started with: its arguments, its environment and its name, and how it starts
 * a command. variables.c has the functions on the environment. */
#include "libc.h"

/* Linux's limit on their total size implies this. */
enum { MOST_ARGUMENTS = 1 << 20 };

char *__memprove_any_argument(void)
{
    return __memprove_library_string(INPUT_BETWEEN("length of the string", 0, LONGEST_ARGUMENT));
}

void *__memprove_as_copy(void *block)
{
    memprove_restrict(block, MEMPROVE_IS_LIVE | MEMPROVE_IS_WRITABLE | MEMPROVE_IS_COPY);
    return block;
}

static char **string_vector(size_t count, int are_copies)
{
    char **vector =
        memprove_allocate((count + 1) * sizeof(char *), sizeof(char *), MEMPROVE_NOT_FREEABLE);
    memprove_escape(vector);
    vector[count] = NULL;
    for (size_t i = 0; i < count; i++)
        vector[i] =
            are_copies ? __memprove_as_copy(__memprove_any_argument()) : __memprove_any_argument();
    return are_copies ? __memprove_as_copy(vector) : vector;
}

/* The arguments of main. The harness passes NULL for a vector that main does not use. */
void __memprove_arguments(int *argc, char ***argv, char ***envp, int uses_getopt)
{
    size_t count = INPUT_BETWEEN("argc", 1, MOST_ARGUMENTS);
    *argc = (int)count;
    if (argv)
        *argv = string_vector(count, uses_getopt && memprove_may_copy());
    if (envp)
        *envp =
            string_vector(INPUT_BETWEEN("number of environment variables", 0, MOST_ARGUMENTS), 0);
}

/* The name is argv[0], so it is no input of its own. The program may put another in its place. */
extern char *__progname, *program_invocation_name;
extern char **__memprove_short_name, **__memprove_full_name;

void __memprove_initialise___progname(void)
{
    __progname = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_ARGUMENT));
    __memprove_short_name = &__progname;
}

ALSO_NAMED(__memprove_initialise___progname, __memprove_adopt___progname);

void __memprove_adopt_program_invocation_name(void)
{
    __memprove_full_name = &program_invocation_name;
}

void __memprove_initialise_program_invocation_name(void)
{
    program_invocation_name = __memprove_stand_in_string(GUESSED_IN(0, LONGEST_ARGUMENT));
    __memprove_adopt_program_invocation_name();
}

static int ends_vector(const void *vector, size_t index)
{
    const char *string = ((char *const *)vector)[index];
    if (string)
        CHECK_STRING(string);
    return !string;
}

/* If the object ends in NULL, a proof needs no loop: it covers each choice of one cell. */
void __memprove_check_strings(char *const *vector)
{
    enum { CELL = sizeof *vector };
    size_t size = memprove_inspect(vector, MEMPROVE_SIZE),
           count = (size - memprove_inspect(vector, MEMPROVE_OFFSET)) / CELL;
    if (memprove_is_proof() && !memprove_is_constant((long long)size) && !ends_vector(vector, 0) &&
        IS_KNOWN_TO(!vector[count - 1])) {
        ends_vector(vector, __memprove_approximate_between(0, count - 1));
        return;
    }
    for (size_t i = 0; !ends_vector(vector, i); i++)
        continue;
}

void (*__memprove_check_environ)(void);

void __memprove_check_command(const char *command)
{
    CHECK_STRING(command);
    if (__memprove_check_environ)
        __memprove_check_environ();
}

int __memprove_wait_status(void)
{
    return FAILS("running the command") ? -1 : (int)memprove_guess(16);
}

int system(const char *command)
{
    if (!command)
        return (int)memprove_input("there is a shell", 1, 0);
    __memprove_check_command(command);
    return __memprove_wait_status();
}
