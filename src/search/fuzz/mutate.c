/* A change is to the bytes of one block, to one number, or to the rounds of the tape. A round runs
 * from an item up to a later one of the same site, so it is what one turn of some loop asked for.
 */
#include "search/fuzz/mutate.h"

#include "base/map.h"
#include "search/fuzz/numerals.h"

typedef struct mutator {
    tape *tape;
    const tape *donor;
    uint64_t *random;
} mutator;

typedef struct extent {
    uint32_t first, count;
} extent;

#define NO_ITEM UINT32_MAX

static uint32_t below(const mutator *m, uint64_t limit)
{
    return (uint32_t)random_below(m->random, limit);
}

/* From 1 to 2^bits, and as likely to have few digits as many. */
static uint32_t small_count(const mutator *m, unsigned bits)
{
    return 1 + below(m, UINT64_C(1) << below(m, bits + 1));
}

static uint8_t some_byte(const mutator *m)
{
    static const char common[] = "  \n\t\raaAz0019";
    uint32_t kind = below(m, 4);
    return kind == 0   ? (uint8_t)below(m, 256)
           : kind == 1 ? (uint8_t)common[below(m, strlen(common))]
                       : (uint8_t)(' ' + below(m, 95));
}

static uint32_t some_item(const mutator *m, const tape *t, bool is_block)
{
    uint32_t chosen = NO_ITEM, met = 0;
    for (uint32_t i = 0; i < t->items.count; i++)
        if (t->items.items[i].is_block == is_block && !below(m, ++met))
            chosen = i;
    return chosen;
}

static extent some_bytes(const mutator *m, const tape_item *block, unsigned bits)
{
    uint32_t count = small_count(m, bits);
    count = MIN(count, block->bytes.count);
    uint32_t last = block->bytes.count - count;
    return (extent){below(m, 4) ? below(m, last + 1) : last, count};
}

/* Bytes */

static void insert_fresh(const mutator *m, tape_item *block, uint32_t at, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        block_insert(block, at, &(uint8_t){some_byte(m)}, 1, 1);
}

static void remove_bytes(const mutator *m, tape_item *block)
{
    extent gone = some_bytes(m, block, block->bytes.count > 32 ? 8 : 3);
    if (gone.count)
        vec_remove(&block->bytes, gone.first, gone.count);
}

/* A whole block is for keys that must match, and a part of one for words of a language. */
static void borrow_bytes(const mutator *m, tape_item *block)
{
    const tape *source = below(m, 2) ? m->tape : m->donor;
    uint32_t index = some_item(m, source, true);
    if (index == NO_ITEM || !source->items.items[index].bytes.count)
        return;
    const tape_item *other = &source->items.items[index];
    extent piece = below(m, 2) ? (extent){0, other->bytes.count} : some_bytes(m, other, 5);
    if (other != block && !piece.first && below(m, 2))
        block->bytes.count = 0;
    uint32_t at = below(m, 2) ? block->bytes.count : below(m, block->bytes.count + 1);
    block_insert(block, at, other->bytes.items + piece.first, piece.count, 1);
}

static void change_bytes(const mutator *m, uint32_t index)
{
    tape_item *block = &m->tape->items.items[index];
    uint32_t count = block->bytes.count;
    extent piece = some_bytes(m, block, 4);
    switch (count ? below(m, 10) : 0) {
    case 0:
        insert_fresh(m, block, below(m, 2) ? count : below(m, count + 1), small_count(m, 3));
        break;
    case 1:
        block_insert(block, below(m, count + 1), &(uint8_t){some_byte(m)}, 1, small_count(m, 9));
        break;
    case 2:
        block->bytes.items[piece.first] = some_byte(m);
        break;
    case 3:
        remove_bytes(m, block);
        break;
    case 4:
    case 5:
        block_insert(block, piece.first, block->bytes.items + piece.first, piece.count,
                     small_count(m, piece.count > 4 ? 5 : 7));
        break;
    case 6:
    case 7:
        if (!replace_numeral(block, below(m, count),
                             below(m, 2) ? small_count(m, 4) : edge_number(below(m, EDGE_NUMBERS))))
            block->bytes.items[piece.first] = some_byte(m);
        break;
    default:
        borrow_bytes(m, block);
    }
    tape_fit_length(m->tape, index);
}

/* Numbers */

static void change_number(const mutator *m, tape_item *number)
{
    uint32_t kind = below(m, 16);
    if (kind < 6)
        number->value = small_count(m, 5) - 1;
    else if (kind < 12)
        number->value += kind % 2 ? small_count(m, 3) : -(uint64_t)small_count(m, 3);
    else if (kind < 14)
        number->value = m->tape->items.items[some_item(m, m->tape, false)].value;
    else
        number->value = (UINT64_C(1) << below(m, kind % 2 ? 10 : 64)) - below(m, 3);
}

/* Rounds */

/* The rest of the tape, if the item's site does not come again. */
static extent some_rounds(const mutator *m, const tape *t)
{
    uint32_t first = below(m, t->items.count), end = first;
    for (uint32_t rounds = small_count(m, 2); rounds > 0 && end < t->items.count; rounds--)
        end = tape_end_of_round(t, end);
    return (extent){first, end - first};
}

static uint32_t some_place_of_site(const mutator *m, uint64_t site)
{
    uint32_t chosen = m->tape->items.count, met = 0;
    for (uint32_t i = 0; i < m->tape->items.count; i++)
        if (m->tape->items.items[i].site == site && !below(m, ++met))
            chosen = i;
    return chosen;
}

static uint32_t count_of_site(const tape *t, uint64_t site)
{
    uint32_t count = 0;
    vec_each (item, &t->items)
        count += item->site == site;
    return count;
}

/* The number that says how many rounds follow, as argc does, or NULL. It comes just before them. */
static tape_item *counter_of(const tape *t, uint64_t site)
{
    enum { LOOK_BACK = 3 };
    uint32_t first = 0, count = count_of_site(t, site);
    while (first < t->items.count && t->items.items[first].site != site)
        first++;
    for (uint32_t i = first; count && i-- > first - MIN(first, LOOK_BACK);)
        if (!t->items.items[i].is_block && t->items.items[i].value == count)
            return &t->items.items[i];
    return NULL;
}

static void insert_rounds(const mutator *m, const tape *source, uint32_t times)
{
    extent rounds = some_rounds(m, source);
    tape piece = {0};
    for (uint32_t i = 0; i < rounds.count * times && m->tape->items.count + i < LONGEST_TAPE; i++)
        vec_push(&piece.items,
                 tape_item_copy(&source->items.items[rounds.first + i % rounds.count]));
    uint64_t site = source->items.items[rounds.first].site;
    uint32_t at = some_place_of_site(m, site);
    tape_item *counter = counter_of(m->tape, site);
    if (counter && below(m, 4))
        counter->value += count_of_site(&piece, site);
    vec_each (item, &piece.items) {
        vec_insert(&m->tape->items, at, *item);
        at++;
    }
    vec_free(&piece.items);
}

static void remove_rounds(const mutator *m)
{
    extent gone = some_rounds(m, m->tape);
    uint64_t site = m->tape->items.items[gone.first].site;
    tape_item *counter = counter_of(m->tape, site);
    for (uint32_t i = 0; counter && i < gone.count; i++)
        counter->value -= m->tape->items.items[gone.first + i].site == site;
    tape_remove(m->tape, gone.first, gone.first + gone.count);
}

/* The sites that the donor reaches from some point on get its items, so that one run's options meet
 * another's input. */
static void take_later_sites(const mutator *m)
{
    map order = {0};
    vec_each (item, &m->donor->items)
        if (!map_get(&order, item->site))
            map_put(&order, item->site, order.count + 1);
    uint32_t kept = 0, last_own = below(m, MAX(order.count, 1));
    vec_each (item, &m->tape->items)
        if (map_get(&order, item->site) > last_own)
            vec_free(&item->bytes);
        else
            m->tape->items.items[kept++] = *item;
    m->tape->items.count = kept;
    tape_complete(m->tape, m->donor);
    map_free(&order);
}

static void change_rounds(const mutator *m)
{
    uint32_t kind = below(m, 8);
    if (kind < 3)
        insert_rounds(m, m->tape, kind ? 1 : small_count(m, 6));
    else if (kind < 6 && m->donor->items.count)
        insert_rounds(m, m->donor, 1);
    else if (kind == 6)
        remove_rounds(m);
    else
        m->tape->filler = next_random(m->random);
}

/* Whether some site asks twice. If none does, there are no rounds to change. */
static bool has_rounds(const tape *t)
{
    for (uint32_t i = 1; i < t->items.count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (t->items.items[i].site == t->items.items[j].site)
                return true;
    return false;
}

static void change_once(const mutator *m)
{
    uint32_t block = some_item(m, m->tape, true), number = some_item(m, m->tape, false);
    uint32_t kind = below(m, 8);
    if (kind < 3 && has_rounds(m->tape))
        change_rounds(m);
    else if (number != NO_ITEM && (kind == 3 || block == NO_ITEM))
        change_number(m, &m->tape->items.items[number]);
    else if (block != NO_ITEM)
        change_bytes(m, block);
}

/* NOLINTBEGIN(readability-non-const-parameter): the mutator steps the generator. */

void mutate(tape *t, const tape *donor, uint64_t *random)
{
    mutator m = {t, donor, random};
    if (donor->items.count && !below(&m, 4)) {
        take_later_sites(&m);
        if (below(&m, 2))
            return;
    }
    for (uint32_t left = small_count(&m, 2); left > 0; left--)
        change_once(&m);
}

void plant_sample(tape *t, const observed_string *sample, uint64_t *random)
{
    mutator m = {t, t, random};
    uint32_t index = some_item(&m, t, true);
    if (index == NO_ITEM)
        return;
    t->items.items[index].bytes.count = 0;
    block_insert(&t->items.items[index], 0, (const uint8_t *)sample->bytes, sample->length, 1);
    tape_fit_length(t, index);
}

void repeat_piece(tape *t, tape_place last, uint32_t count, uint64_t times)
{
    tape_item *block = &t->items.items[last.item - 1];
    uint32_t end = MIN(last.offset + 1, block->bytes.count);
    count = MIN(count, end);
    block_insert(block, end, block->bytes.items + end - count, count,
                 (uint32_t)MIN(times, LONGEST_BLOCK));
    tape_fit_length(t, last.item - 1);
}

void stretch(tape *t, uint64_t distance, uint64_t *random)
{
    mutator m = {t, t, random};
    uint32_t index = some_item(&m, t, true);
    /* The piece may stand for an element of several bytes, and the access may be some way behind.
     */
    distance = (MIN(distance, LONGEST_BLOCK) >> (below(&m, 4) ? 0 : below(&m, 6))) + below(&m, 3);
    if (has_rounds(t) && (index == NO_ITEM || below(&m, 3) == 0)) {
        insert_rounds(&m, t, (uint32_t)distance);
    } else if (index != NO_ITEM && t->items.items[index].bytes.count) {
        tape_place last = {index + 1, below(&m, t->items.items[index].bytes.count)};
        repeat_piece(t, last, small_count(&m, 3), distance);
    } else {
        change_once(&m);
    }
}

/* Keeps its start, or both its ends. */
static void halve_block(const mutator *m, uint32_t index)
{
    tape_item *block = &m->tape->items.items[index];
    uint32_t kept = block->bytes.count >> small_count(m, 2);
    if (kept && below(m, 2))
        memmove(block->bytes.items + kept / 2,
                block->bytes.items + block->bytes.count - (kept - kept / 2), kept - kept / 2);
    block->bytes.count = kept;
}

/* The longer a block is, the likelier it is taken. */
static uint32_t some_long_block(const mutator *m)
{
    uint32_t chosen = NO_ITEM, total = 0;
    for (uint32_t i = 0; i < m->tape->items.count; i++) {
        uint32_t count = m->tape->items.items[i].bytes.count;
        total += count;
        if (count && below(m, total) < count)
            chosen = i;
    }
    return chosen;
}

void mutate_smaller(tape *t, uint64_t *random)
{
    mutator m = {t, t, random};
    uint32_t block = some_long_block(&m), number = some_item(&m, t, false);
    uint32_t kind = below(&m, 8);
    if (kind < 3 && has_rounds(t)) {
        remove_rounds(&m);
    } else if (number != NO_ITEM && (kind == 3 || block == NO_ITEM)) {
        t->items.items[number].value >>= small_count(&m, 5);
    } else if (block != NO_ITEM) {
        if (t->items.items[block].bytes.count > 16 && below(&m, 4))
            halve_block(&m, block);
        else
            remove_bytes(&m, &t->items.items[block]);
        tape_fit_length(t, block);
    }
}

/* NOLINTEND(readability-non-const-parameter) */
