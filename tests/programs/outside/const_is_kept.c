/* A function without a body may overwrite what it is given, but not through const, and not the
 * neighbours of a member. That it does overwrite something is a guess, so no finding rests on it.
 * condition: `update` keeps to its prototype
 * verdict(CHANGED): unknown
 * verdict(THROUGH_CONST): unknown
 */
#include "../support/common.h"

struct record {
    int before;
    char name[8];
    int count, after;
};

struct vector {
    int *place;
};

void inspect(const int *value);
void update(int *value);
void fill(char *text);
void scatter(const struct vector *vector);

int main(void)
{
    int kept = 1, changed = 1, far = 1;
    struct record r = {1, "", 2, 3};
    inspect(&kept);
    update(&changed);
    update(&r.count);
    fill(r.name);
    scatter(&(struct vector){&far});
    update(allocate(sizeof(int)));
    assert(kept == 1 && r.before == 1 && r.after == 3);
#ifdef CHANGED
    assert(changed == 1);
#elif defined THROUGH_CONST
    assert(far == 1);
#endif
    assert(r.after == UNLESS_BUG(3, 4)); /* expect(BUG): assertion */
}
