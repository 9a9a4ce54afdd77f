/* One line on a terminal's standard error that counts the work done. Elsewhere it prints nothing.
 */
#ifndef RUN_PROGRESS_H
#define RUN_PROGRESS_H

#include "run/options.h"

typedef struct progress {
    const char *activity;
    uint32_t done, total;
    bool is_wanted, is_shown;
} progress;

progress progress_start(const char *activity, uint32_t total, const options *options);
void progress_show(progress *progress, const char *last_item);
void progress_advance(progress *progress, const char *item);
/* Call it before anything else is printed. */
void progress_clear(progress *progress);

#endif
