/* Overwriting one byte of a word keeps the other three. */
#include "../support/common.h"

int main(void)
{
    union {
        uint32_t word;
        uint8_t bytes[4];
    } value = {__VERIFIER_nondet_uint()};
    uint32_t before = value.word;
    value.bytes[UNLESS_BUG(0, 1)] = 0xff;
    assert(value.word >> 8 == before >> 8); /* expect(BUG): assertion */
}
