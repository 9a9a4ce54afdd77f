/* Arguments are distinct objects, unless aliasing is asked for.
 * options(ALIASED): --aliased-arguments
 */
#include "../support/common.h"

struct message {
    int code;
};

int take_code(struct message *consumed, const struct message *kept)
{
    free(consumed);
    return kept->code; /* expect(ALIASED): use-after-free */
}
