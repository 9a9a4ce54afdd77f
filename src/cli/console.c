/* The line of progress is redrawn in place, so it is kept short enough not to wrap, and is erased
 * before a message is printed. */
#include "cli/console.h"

#include "report/encoding.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static void erase_progress(void *context)
{
    console *console = context;
    if (console->shows_progress)
        fputs("\r\033[K", stderr);
    console->shows_progress = false;
}

static void show_progress(void *context, progress progress, const char *last_item)
{
    console *console = context;
    if (!console->wants_progress || progress.total < 2)
        return;
    text item = {0};
    text_add_printable(&item, last_item);
    fprintf(stderr, "\r\033[K%s [%u/%u] %.50s", progress.activity, progress.done, progress.total,
            text_string(&item));
    vec_free(&item);
    console->shows_progress = true;
}

static void print_message(void *context, const char *message)
{
    erase_progress(context);
    fprintf(stderr, "memprove: %s\n", message);
}

static void print_finding(void *context, const char *line)
{
    text shown = {0};
    text_add_printable(&shown, line);
    erase_progress(context);
    fprintf(stderr, "found %s\n", text_string(&shown));
    vec_free(&shown);
}

static const char *print_output(void *context, const char *bytes, size_t count)
{
    (void)context;
    return write_fully(STDOUT_FILENO, bytes, count) ? NULL : strerror(errno);
}

static bool is_capable_terminal(int file)
{
    const char *terminal = getenv("TERM");
    return isatty(file) && !(terminal && strcmp(terminal, "dumb") == 0);
}

run_listener console_listener(console *console, bool is_verbose)
{
    const char *no_colour = getenv("NO_COLOR");
    console->wants_progress = !is_verbose && is_capable_terminal(STDERR_FILENO);
    return (run_listener){.context = console,
                          .message = print_message,
                          .advanced = show_progress,
                          .found = isatty(STDERR_FILENO) ? print_finding : NULL,
                          .finished = erase_progress,
                          .output = print_output,
                          .output_suits_colour =
                              is_capable_terminal(STDOUT_FILENO) && !(no_colour && *no_colour)};
}
