/* The kernel's names are words between underscores, which hint at what a function does. */
#ifndef ENV_LINUX_NAMES_H
#define ENV_LINUX_NAMES_H

#include <stdbool.h>

/* Whether one of the name's words is in the list. A number at its end does not count. */
bool has_word(const char *name, const char *list);

#endif
