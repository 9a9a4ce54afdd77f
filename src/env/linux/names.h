/* The kernel's names are words between underscores, which hint at what a function does. */
#ifndef ENV_LINUX_NAMES_H
#define ENV_LINUX_NAMES_H

#include <stdbool.h>

/* Whether one of the name's words is in the list. A number at its end does not count. */
bool has_word(const char *name, const char *list);
/* Whether a function of this name may compare an address with one that it was given earlier. */
bool looks_up(const char *function);
/* The last name in an expression such as `chip->ops.read`. */
const char *member_name(const char *expression);

#endif
