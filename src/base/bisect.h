/* Binary search over anything that has an index. For the place of `id` in a sorted vector:
 *
 *     FIRST_INDEX(i, v.count, v.items[i].id >= id) */
#ifndef BASE_BISECT_H
#define BASE_BISECT_H

#include <stdint.h>

/* The first index below `count` at which the condition holds, else `count`. Where the condition
 * holds, it must also hold at all later indices. */
#define FIRST_INDEX(index, count, condition)                                                       \
    ({                                                                                             \
        uint32_t low_ = 0;                                                                         \
        for (uint32_t high_ = (count); low_ < high_;) {                                            \
            uint32_t(index) = low_ + (high_ - low_) / 2;                                           \
            if (condition)                                                                         \
                high_ = (index);                                                                   \
            else                                                                                   \
                low_ = (index) + 1;                                                                \
        }                                                                                          \
        low_;                                                                                      \
    })

#endif
