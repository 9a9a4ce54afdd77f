/* Keeps the cases of a call apart in a proof. A contract chooses among a few channels, attributes
 * or commands, and what makes the callback safe is mostly how those go together. A proof joins the
 * paths that meet with the same call stack. So each case gets a number, and is called through a
 * chain of call sites that spells it. */
#include "linux/subsystems/contract.h"

enum { BASE = 8, MOST_PICKED = 256 };

static size_t case_number;

void __memprove_begin_case(void)
{
    case_number = 0;
}

void __memprove_refine_case(size_t index, size_t count)
{
    memprove_keep_apart();
    if (memprove_is_proof())
        case_number = case_number * count + index;
}

size_t __memprove_pick(size_t count)
{
    size_t index = 0;
    if (!IS_CONSTANT(count) || !count || count > MOST_PICKED)
        return __memprove_below("the entry of the table", count);
    memprove_keep_apart();
#define ADD_BIT(bit)                                                                               \
    if (index + (bit) < count && CHOOSE("a later entry of the table is used"))                     \
        index += (bit);
    /* clang-format off */
    ADD_BIT(128) ADD_BIT(64) ADD_BIT(32) ADD_BIT(16) ADD_BIT(8) ADD_BIT(4) ADD_BIT(2) ADD_BIT(1)
    __memprove_refine_case(index, count);
    /* clang-format on */
    return index;
}

#define PARAMETERS any_function *function, long a, long b, long c, long d, long e, long f, long g
#define ARGUMENTS function, a, b, c, d, e, f, g

static long call_directly(UNUSED size_t number, PARAMETERS)
{
    return function(a, b, c, d, e, f, g);
}

#define SITE(digit, next)                                                                          \
    if (number % BASE == (digit)) {                                                                \
        result = next(number / BASE, ARGUMENTS);                                                   \
        memprove_keep_apart();                                                                     \
    }

/* clang-format off */
#define DIGIT(name, next)                                                                          \
    static long name(size_t number, PARAMETERS)                                                    \
    {                                                                                              \
        long result = 0;                                                                           \
        if (!number)                                                                               \
            return call_directly(0, ARGUMENTS);                                                    \
        SITE(0, next) else SITE(1, next) else SITE(2, next) else SITE(3, next) else                \
        SITE(4, next) else SITE(5, next) else SITE(6, next) else SITE(7, next)                     \
        return result;                                                                             \
    }

/* NOLINTBEGIN(bugprone-branch-clone): the call sites differ */
DIGIT(call_by_fourth_digit, call_directly)
DIGIT(call_by_third_digit, call_by_fourth_digit)
DIGIT(call_by_second_digit, call_by_third_digit)
DIGIT(call_by_first_digit, call_by_second_digit)
/* NOLINTEND(bugprone-branch-clone) */
/* clang-format on */

/* The callback sees no number, so that the summary of a helper serves all cases. */
long __memprove_call_case(PARAMETERS)
{
    size_t number = IS_CONSTANT(case_number) ? case_number : 0;
    case_number = 0;
    long result = call_by_first_digit(number, ARGUMENTS);
    case_number = number;
    return result;
}
