/* The line is redrawn in place, so it is kept short enough not to wrap. */
#include "run/progress.h"

#include "report/encoding.h"
#include "run/console.h"

#include <stdio.h>
#include <unistd.h>

progress progress_start(const char *activity, uint32_t total, const options *options)
{
    return (progress){.activity = activity,
                      .total = total,
                      .is_wanted = !options->verbose && is_capable_terminal(STDERR_FILENO)};
}

void progress_show(progress *progress, const char *last_item)
{
    if (!progress->is_wanted || progress->total < 2)
        return;
    text item = {0};
    text_add_printable(&item, last_item);
    fprintf(stderr, "\r\033[K%s [%u/%u] %.50s", progress->activity, progress->done, progress->total,
            text_string(&item));
    vec_free(&item);
    progress->is_shown = true;
}

void progress_advance(progress *progress, const char *item)
{
    progress->done++;
    progress_show(progress, item);
}

void progress_clear(progress *progress)
{
    if (progress->is_shown)
        fputs("\r\033[K", stderr);
    progress->is_shown = false;
}
