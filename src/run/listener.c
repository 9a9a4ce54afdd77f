/* The calls of a listener that take more than one line. */
#include "run/listener.h"

void tell(const run_listener *listener, const char *format, ...)
{
    text message = {0};
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    listener->message(listener->context, text_string(&message));
    vec_free(&message);
}

void count_done(const run_listener *listener, progress *progress, const char *item)
{
    progress->done++;
    listener->advanced(listener->context, *progress, item);
}

bool save_and_free(const run_listener *listener, const char *path, text *contents)
{
    const char *failure =
        path ? save_file(path, contents)
             : listener->output(listener->context, contents->items, contents->count);
    if (failure)
        tell(listener, "cannot write %s: %s", path ? path : "to standard output", failure);
    vec_free(contents);
    return !failure;
}
