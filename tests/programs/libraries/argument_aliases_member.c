/* An argument may also equal a member of another argument.
 * options(ALIASED): --aliased-arguments
 */
#include "../support/common.h"

struct label {
    char *text;
};

void label_set(struct label *label, const char *text)
{
    free(label->text);
    label->text = strdup(text); /* expect(ALIASED): use-after-free */
}
