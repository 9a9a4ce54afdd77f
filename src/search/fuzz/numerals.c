#include "search/fuzz/numerals.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>

uint64_t edge_number(uint32_t index)
{
    static const uint64_t numbers[EDGE_NUMBERS] = {0,         UINT8_MAX,  INT16_MAX, UINT16_MAX,
                                                   INT32_MAX, UINT32_MAX, INT64_MAX, UINT64_MAX};
    return numbers[index];
}

bool replace_numeral(tape_item *block, uint32_t at, uint64_t number)
{
    while (at < block->bytes.count && !isdigit(block->bytes.items[at]))
        at++;
    if (at == block->bytes.count)
        return false;
    while (at && isdigit(block->bytes.items[at - 1]))
        at--;
    while (at < block->bytes.count && isdigit(block->bytes.items[at]))
        vec_remove(&block->bytes, at, 1);
    char text[24];
    int length = snprintf(text, sizeof text, "%" PRIu64, number);
    block_insert(block, at, (const uint8_t *)text, (uint32_t)length, 1);
    return true;
}
