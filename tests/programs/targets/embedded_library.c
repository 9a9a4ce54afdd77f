/* newlib's headers reach errno, streams and character classes by names of their own. A function
 * whose struct is laid out by the library is not guessed at.
 * flags: -ffreestanding --target=arm-none-eabi -mcpu=cortex-m0
 * verdict(LAYOUT): unknown
 * reason(LAYOUT): not known for the C library
 */
#include "support/bare.h"

extern const char _ctype_[];
extern struct {
    int error;
    void *in, *out;
} *_impure_ptr;

int *__errno(void);
void __assert_func(const char *file, int line, const char *function, const char *condition);
int fputs(const char *string, void *stream);
int stat(const char *path, void *status);

enum { DIGIT = 4 };

int main(void)
{
    char c = (char)input(), counts[10];
    *__errno() = 0;
    if ((_ctype_ + 1)[(int)c] & DIGIT)
        counts[c - '0'] = 1;
    fputs("done", _impure_ptr->out);
#ifdef BUG
    if (c > 200)
        __assert_func(__FILE__, __LINE__, __func__, "c <= 200"); /* expect(BUG): assertion */
#endif
#ifdef LAYOUT
    char status[60];
    stat("log", status);
#endif
}
