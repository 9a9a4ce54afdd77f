/* The table behind the macros of <ctype.h> in newlib and picolibc. It has a byte of class bits for
 * EOF and for each unsigned char, so any other argument is a real out-of-bounds read. Where char is
 * signed, picolibc has a longer table that begins at -128. */
#include "libc/libc.h"

enum {
    UPPER = 1,
    LOWER = 2,
    DIGIT = 4,
    SPACE = 8,
    PUNCT = 16,
    CNTRL = 32,
    HEX_LETTER = 64,
    BLANK = 128,
};

#define IS_ALNUM(c) (IN_RANGE((c) | 32, 'a', 'z') | IN_RANGE(c, '0', '9'))
#define CLASSES(c)                                                                                 \
    (UPPER * IN_RANGE(c, 'A', 'Z') | LOWER * IN_RANGE(c, 'a', 'z') |                               \
     DIGIT * IN_RANGE(c, '0', '9') | SPACE * IS_SPACE(c) |                                         \
     PUNCT * (IN_RANGE(c, '!', '~') & !IS_ALNUM(c)) | CNTRL * (((c) < ' ') | ((c) == 127)) |       \
     HEX_LETTER * IN_RANGE((c) | 32, 'a', 'f') | BLANK * ((c) == ' '))

#define ROW_4(c) CLASSES(c), CLASSES((c) + 1), CLASSES((c) + 2), CLASSES((c) + 3)
#define ROW_16(c) ROW_4(c), ROW_4((c) + 4), ROW_4((c) + 8), ROW_4((c) + 12)
#define ROW_64(c) ROW_16(c), ROW_16((c) + 16), ROW_16((c) + 32), ROW_16((c) + 48)

const unsigned char _ctype_[1 + 256] = {0, ROW_64(0), ROW_64(64)};
const unsigned char _ctype_b[128 + 256] = {[128] = ROW_64(0), ROW_64(64)};

/* Older versions of newlib. */
const unsigned char *const __ctype_ptr__ = _ctype_;

const unsigned char *__locale_ctype_ptr(void)
{
    return _ctype_;
}
