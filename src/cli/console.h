/* The listener that prints. Messages go to standard error, so that standard output holds nothing
 * but the report. On a terminal, one line of standard error counts the work done, and
 * each finding gets a line there as soon as it is confirmed. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "run/listener.h"

/* It starts zeroed. */
typedef struct console {
    bool wants_progress, shows_progress;
} console;

/* The console must outlive the listener. A verbose run shows its log in place of its progress. */
run_listener console_listener(console *console, bool is_verbose);

#endif
