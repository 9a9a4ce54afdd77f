/* A value that one call admits as NULL is met by another, which reads it.
 * options: --entry setting_is_on
 */
#include "../support/common.h"

#include <stdbool.h>

struct setting {
    char *value;
};

struct setting *setting_new(void)
{
    struct setting *setting = allocate(sizeof *setting);
    setting->value = allocate(1);
    setting->value[0] = 0;
    return setting;
}

void setting_set(struct setting *setting, const char *key, const char *value)
{
    if (*key != 'k')
        return;
    free(setting->value);
    setting->value = NULL;
    if (value)
        setting->value = memcpy(allocate(1), value, 1);
}

bool setting_is_on(const struct setting *setting)
{
#ifndef BUG
    if (!setting->value)
        return false;
#endif
    return setting->value[0] == 'y'; /* expect(BUG): null-deref */
}
/* slow(BUG): */
