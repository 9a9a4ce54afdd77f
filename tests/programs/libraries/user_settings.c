/* Users change the options after they have got the defaults, so the defaults prove nothing.
 * verdict(BUG): unknown
 */
#include "../support/common.h"

struct options {
    unsigned level;
};

void options_init(struct options *options)
{
    options->level = 1;
}

char level_letter(const struct options *options)
{
    return UNLESS_BUG(options->level < 3, 1) ? "abc"[options->level] : '?';
}
/* slow(BUG): */
