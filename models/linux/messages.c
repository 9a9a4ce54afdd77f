/* Messages for the log, of which only what their arguments point to matters. */
#include "kernel.h"

void __memprove_check_printed(const char *format, ...)
{
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    __memprove_check_arguments(format, arguments);
    __builtin_va_end(arguments);
}

/* A message for debugging has a key of its own, with which a user switches it on. The search for
 * faults switches all or none. */
bool arch_static_branch(const void *key)
{
    static enum { UNDECIDED, OFF, ON } debugging;
    if (!IS_OWN(key) || memprove_inspect(key, MEMPROVE_SIZE) != __memprove_size("_ddebug")) {
        memprove_note_assumption("static keys keep their initial values");
        return 0;
    }
    if (memprove_is_proof())
        return CHOOSE("debugging messages are switched");
    if (debugging == UNDECIDED)
        debugging = CHOOSE("debugging messages are switched") ? ON : OFF;
    return debugging == ON;
}

int dev_err_probe(const void *device, int error, const char *format, ...)
{
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    __memprove_check_live(device);
    __memprove_check_arguments(format, arguments);
    __builtin_va_end(arguments);
    return error;
}
