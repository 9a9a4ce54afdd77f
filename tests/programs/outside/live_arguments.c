/* The pointers that a function without a body gets must be live, and as its declaration says.
 * verdict(SMALL_STRUCT): unknown
 * verdict(PRINTED): unknown
 */
#include "../support/common.h"

struct pair {
    long first, second;
};

void use(const char *text);
void use_pair(const struct pair *pair);
void need(const char *text, const char *optional) __attribute__((nonnull(1)));
void digest(unsigned char out[static 4], int count, const int values[count]);
void say(int level, const char *format, ...) __attribute__((format(printf, 2, 3)));
void trace(int level, ...);

int main(void)
{
    unsigned char out[4];
    int values[2] = {0};
    char *text = allocate(2), *unset;
    text[0] = 'a';
    text[1] = 0;
    use(text);
    need(text, NULL);
    digest(out, 2, values);
    say(1, "%s %d", text, 2);
    assert(text[0] == 'a');
    free(text);
#ifdef FREED
    use(text); /* expect(FREED): use-after-free */
#elif defined UNSET
    use(unset); /* expect(UNSET): invalid-deref */
#elif defined NONNULL
    need(NULL, ""); /* expect(NONNULL): null-deref */
#elif defined STATIC
    digest(out + 1, 2, values); /* expect(STATIC): out-of-bounds */
#elif defined COUNTED
    digest(out, 3, values); /* expect(COUNTED): out-of-bounds */
#elif defined FORMAT
    say(1, "%s", text); /* expect(FORMAT): use-after-free */
#elif defined SMALL_STRUCT
    use_pair((const struct pair *)values);
#elif defined PRINTED
    trace(1, text);
#endif
}
