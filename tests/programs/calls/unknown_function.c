/* A function without a body may keep and overwrite what it is given, but not through const.
 * assumes: inspect
 */
#include "../support/common.h"

void inspect(const int *value);
void update(int *value);

int main(void)
{
    int kept = 1, changed = 1;
    inspect(&kept);
    update(&changed);
    update(allocate(sizeof(int)));
    assert(UNLESS_BUG(kept, changed) == 1); /* expect(BUG): assertion */
}
