/* What scanf's directives get from a stream without contents. Each may fail, or yield any value
 * that its width and its set allow. A directive that ends at a character which does not fit leaves
 * that fact in the stream, for the next read to respect. */
#include "scanf.h"

static const character_set spaces = {0, 2, {{'\t', '\r'}, {' ', ' '}}};
static const character_set not_spaces = {1, 2, {{'\t', '\r'}, {' ', ' '}}};
static const character_set digits = {0, 1, {{'0', '9'}}};

#define CHOICE(in, name, bits, is_signed)                                                          \
    ((in)->outside->is_read_back ? memprove_approximate(bits)                                      \
                                 : memprove_input(name, bits, is_signed))

static int goes_on_with_pushed(scanner *in, int can_mismatch)
{
    if (!can_mismatch || !memprove_input("scanf stops", 1, 0))
        return 1;
    memprove_doubt("the byte that was pushed back may fit scanf's conversion");
    in->has_stopped = 1;
    return 0;
}

int __memprove_outside_goes_on(scanner *in, int can_mismatch)
{
    can_mismatch |= in->may_have_stopped;
    in->may_have_stopped = 0;
    if (in->outside->pushed_count > 0)
        return goes_on_with_pushed(in, can_mismatch);
    if (!memprove_input("scanf stops", 1, 0)) {
        __memprove_note_arrival(in->outside);
        return 1;
    }
    in->is_at_end = can_mismatch ? (int)CHOICE(in, "scanf is at the end", 1, 0) : 1;
    in->has_stopped = 1;
    in->outside->stopped_in = NULL;
    __memprove_note_shortfall(in->outside, in->is_at_end);
    return 0;
}

static void stop_in(scanner *in, const character_set *set, int has_stopped)
{
    in->has_looked_on = has_stopped;
    if (memprove_is_proof())
        return;
    in->outside->stopped_in = set;
    in->outside->has_stopped = has_stopped;
}

static int drop_pushed_space(void *context)
{
    stream_state *state = context;
    if (state->pushed_count == 0 || !IS_SPACE((unsigned char)state->pushed))
        return 0;
    __memprove_pop_pushed(state);
    return 1;
}

void __memprove_outside_space(scanner *in)
{
    in->is_position_vague = 1;
    if (in->outside->pushed_count > 0)
        __memprove_repeat(drop_pushed_space, in->outside);
    if (in->outside->pushed_count == 0)
        stop_in(in, &spaces, 1);
}

/* That it fails looks like the failure of the next conversion, which saves a path. */
int __memprove_outside_literal(scanner *in, int wanted)
{
    if (in->outside->pushed_count == 0) {
        in->may_have_stopped = 1;
        stop_in(in, NULL, 0);
    } else if ((unsigned char)in->outside->pushed == wanted) {
        __memprove_pop_pushed(in->outside);
    } else {
        in->has_stopped = 1;
        return 0;
    }
    in->position++;
    return 1;
}

/* A numeral that starts with the pushed bytes. After one digit, the rest of a numeral can still
 * give any value of a type that is narrower than the long in which glibc reads it. */
static void take_pushed(stream_state *state, int may_be_any)
{
    if (state->pushed_count == 0)
        return;
    if (!may_be_any || state->pushed_count > 1 || !IN_RANGE(state->pushed, '0', '9'))
        memprove_doubt("scanf's number starts with a byte that was pushed back");
    state->pushed = state->pushed_count = 0;
}

typedef struct power {
    unsigned long long value, limit;
    size_t remaining;
    unsigned base;
} power;

static int multiply(void *state)
{
    power *p = state;
    if (p->remaining == 0 || p->value > p->limit / p->base)
        return 0;
    p->remaining--;
    p->value *= p->base;
    return 1;
}

/* A sign takes the place of a digit. A numeral that may not fit its type may give any value. */
static void keep_to_width(long long value, size_t width, unsigned base, int bits)
{
    power bound = {1, 1ULL << (bits - 1), width, base};
    __memprove_repeat(multiply, &bound);
    if (bound.remaining > 0)
        return;
    memprove_assume(value <= (long long)(bound.value - 1));
    memprove_assume(value >= -(long long)(bound.value / base - 1));
}

unsigned long long __memprove_outside_integer(scanner *in, size_t width, int base, int size)
{
    enum { WIDEST_WHERE_DECIMAL_LEADS = 11 };
    take_pushed(in->outside, base >= 10 && width == SIZE_MAX && size < (int)sizeof(long));
    long long value = size == 8 ? CHOICE(in, "scanf", 64, 1) : (int)CHOICE(in, "scanf", 32, 1);
    if (width != SIZE_MAX && (base != 0 || width <= WIDEST_WHERE_DECIMAL_LEADS))
        keep_to_width(value, width, base ? base : 10, size == 8 ? 64 : 32);
    in->position++;
    in->is_position_vague |= width > 1;
    stop_in(in, width == SIZE_MAX && base >= 10 ? &digits : NULL, 1);
    return value;
}

void __memprove_outside_real(scanner *in, size_t width, void *to, size_t size)
{
    take_pushed(in->outside, 0);
    if (width == SIZE_MAX && !in->outside->is_read_back)
        memprove_fill_arbitrary(to, size);
    else
        memprove_fill_approximate(to, size, NARROW, 0);
    in->position++;
    in->is_position_vague = 1;
    stop_in(in, NULL, 1);
}

size_t __memprove_outside_text_length(const scanner *in, size_t width)
{
    size_t most = SMALLER(width, __INT_MAX__ / 4);
    if (most == 1)
        return 1;
    return in->outside->is_read_back ? __memprove_approximate_between(1, most)
                                     : INPUT_BETWEEN("length of the scanned text", 1, most);
}

static const character_set *lasting(const character_set *set)
{
    character_set *copy = memprove_allocate(sizeof *set, sizeof(int), MEMPROVE_NOT_FREEABLE);
    *copy = *set;
    return copy;
}

void __memprove_outside_text(scanner *in, const specification *spec, void *to, size_t length,
                             const character_set *set, int is_word)
{
    int unit = spec->is_long ? WIDE : NARROW, is_proof = memprove_is_proof();
    if (is_word && !is_proof)
        set = &not_spaces;
    if (to)
        __memprove_receive(in->outside, to, length, unit);
    else
        in->outside->pushed = in->outside->pushed_count = 0;
    if (to && set && unit == in->format.unit)
        __memprove_limit_to_set(to, length, unit, set);
    else if (to && set)
        memprove_doubt("it scans text of one width with a format of another");
    in->position += length;
    stop_in(in, set && !is_word && !is_proof ? lasting(set) : set, length < spec->width);
    /* Only the end of the input cuts %c short. */
    if (!set && !is_word && __memprove_keeps_indicators(in->outside)) {
        in->outside->is_at_end = in->has_looked_on;
        in->has_looked_on = 0;
    }
}

void __memprove_outside_done(scanner *in)
{
    if (in->has_stopped ||
        (in->may_have_stopped && !in->assigned && !__memprove_outside_goes_on(in, 1)))
        return;
    if (!__memprove_keeps_indicators(in->outside) ||
        (IS_KNOWN_TO(!in->has_looked_on) && !in->may_have_stopped))
        return;
    int is_at_end = (int)memprove_input("the input ends", 1, 0);
    memprove_assume(is_at_end >= in->outside->is_at_end);
    in->outside->is_at_end = is_at_end;
}
