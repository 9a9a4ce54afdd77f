/* Each pointer scores each number, by how the code ties them, by their names and by their places.
 * The best pair is settled first. A number that is taken serves a second pointer only if it bounds
 * that one in plain sight, as in `copy(to, from, count)`. */
#include "env/library/contract/pairing.h"

#include "env/library/evidence/names.h"
#include "env/types.h"

#define CAPACITY_WORDS "max* *max cap capacity alloc* room limit space avail*"
#define COUNT_WORDS                                                                                \
    "*len *length *size *sz *count cnt num* n nb nmemb nitems nelem* *bytes left "                 \
    "remaining " CAPACITY_WORDS

static const char index_words[] = "*index idx i j pos position *offset off start from at";
static const char end_words[] = "*end last limit stop lim";

enum { PLAIN_TIES = TIE_INDEX | TIE_SIZE };

typedef struct pairing {
    const interface *library;
    contract *among;
    const sibling *siblings;
    flow_tie *ties; /* by pointer and number */
} pairing;

bool may_be_buffer(const clause *c)
{
    const ir_type *target = c->type->target;
    return ir_is_pointer(c->type) && !is_stream_type(target) &&
           (!target || (target->kind != IR_TYPE_FUNCTION && target->size));
}

static bool is_open_buffer(const clause *c)
{
    return c->kind == CLAUSE_UNKNOWN && may_be_buffer(c);
}

static bool may_count(const clause *c)
{
    return (c->kind == CLAUSE_UNKNOWN || c->kind == CLAUSE_COUNT) &&
           c->type->kind == IR_TYPE_INTEGER && !c->type->enumerator_count && c->type->size <= 8 &&
           strcmp(c->type->name, "_Bool") != 0;
}

static flow_tie tie_of(const pairing *p, uint32_t pointer, uint32_t number)
{
    return p->ties[pointer * p->among->count + number];
}

static bool meet(const pairing *p, uint32_t first, uint32_t second)
{
    return flow_meet(&p->library->flow, p->siblings[first].node, p->siblings[second].node,
                     TIE_MEETS);
}

static bool is_end_of(const pairing *p, uint32_t begin, uint32_t end)
{
    const clause *first = &p->among->clauses[begin], *second = &p->among->clauses[end];
    bool is_named_so = name_has(second->name, end_words) && !name_has(first->name, end_words);
    bool is_only_compared = end > begin && p->siblings[begin].uses.flags & FLOW_INDEXED &&
                            !(p->siblings[end].uses.flags & (FLOW_READ | FLOW_WRITTEN));
    return begin != end && may_be_buffer(second) && first->type->target == second->type->target &&
           !(is_record_type(first->type->target) &&
             !(p->siblings[begin].uses.flags & FLOW_INDEXED)) &&
           (is_named_so || is_only_compared) && meet(p, begin, end);
}

static void pair_ranges(const pairing *p)
{
    clause *clauses = p->among->clauses;
    for (uint32_t begin = 0; begin < p->among->count; begin++) {
        for (uint32_t end = 0; end < p->among->count && is_open_buffer(&clauses[begin]); end++) {
            if (clauses[end].kind != CLAUSE_UNKNOWN || !is_end_of(p, begin, end))
                continue;
            clauses[begin].kind = CLAUSE_ARRAY;
            clauses[begin].extent = (extent){end, IR_NONE, element_size(&clauses[begin]), 0};
            clauses[end].kind = CLAUSE_END;
            clauses[end].extent.count = begin;
            clauses[begin].evidence = clauses[end].evidence = EVIDENCE_USE;
        }
    }
    for (uint32_t i = 0; i < p->among->count; i++) {
        for (uint32_t end = 0; end < p->among->count && is_open_buffer(&clauses[i]); end++) {
            if (clauses[end].kind != CLAUSE_END || !is_end_of(p, i, end))
                continue;
            clauses[i].kind = CLAUSE_INSIDE;
            clauses[i].extent.count = clauses[end].extent.count;
            clauses[i].evidence = EVIDENCE_USE;
        }
    }
}

static bool is_observed_size(const pairing *p, uint32_t pointer, uint32_t number)
{
    const observed_argument *seen = p->siblings[pointer].observed;
    return seen && seen->size_parameter == number + 1;
}

/* With no access to tie them, `header_size` is not taken for the size of `version`. */
static bool is_named_for(const clause *buffer, const clause *count)
{
    return name_has(count->name, COUNT_WORDS) &&
           (name_has_only(count->name,
                          COUNT_WORDS " buf buffer data in input out output src dst") ||
            names_are_akin(buffer->name, count->name, COUNT_WORDS));
}

/* The function may ignore the size that it is given, and that is the bug. */
static bool is_otherwise_unused(const pairing *p, uint32_t pointer, uint32_t number)
{
    const clause *buffer = &p->among->clauses[pointer];
    bool is_text =
        buffer->type->target_is_const && p->siblings[pointer].uses.flags & FLOW_TERMINATED;
    return is_named_for(buffer, &p->among->clauses[number]) &&
           !(p->siblings[number].uses.flags & (FLOW_OFFSETS | FLOW_SIZES_BLOCK)) &&
           !(is_text && p->siblings[number].uses.flags & FLOW_COMPARED) &&
           !is_record_type(buffer->type->target);
}

/* As in `length >= 2 && data[1]`. A pointer to one element is more likely for a result. */
static bool guards_fixed_accesses(const pairing *p, uint32_t pointer, uint32_t number)
{
    const clause *buffer = &p->among->clauses[pointer], *count = &p->among->clauses[number];
    flow_uses uses = p->siblings[pointer].uses;
    bool is_several = uses.extent > element_size(buffer);
    bool is_bytes =
        element_size(buffer) == 1 && uses.extent &&
        (buffer->type->target_is_const || name_has(buffer->name, "buf* *buf data dst dest*"));
    bool is_akin = uses.extent && names_are_akin(buffer->name, count->name, COUNT_WORDS) &&
                   number > pointer && p->siblings[number].uses.flags & FLOW_COMPARED;
    return count->kind != CLAUSE_COUNT && is_named_for(buffer, count) && !uses.used_as &&
           (is_several || is_bytes || is_akin) &&
           !(p->siblings[number].uses.flags & FLOW_SIZES_BLOCK);
}

/* An object takes over a string, and the project passes strlen of that beside it. */
static bool is_kept_with_its_length(const pairing *p, uint32_t pointer, uint32_t number)
{
    return is_observed_size(p, pointer, number) &&
           p->siblings[pointer].observed->size_unit == OBSERVED_LENGTH &&
           p->siblings[pointer].uses.flags & FLOW_STORED;
}

static bool is_borne_out(const pairing *p, uint32_t pointer, uint32_t number, bool is_near)
{
    const clause *count = &p->among->clauses[number];
    unsigned kinds = tie_of(p, pointer, number).kinds;
    unsigned uses = p->siblings[pointer].uses.flags;
    bool is_compared = p->siblings[number].uses.flags & FLOW_COMPARED;
    if (is_near && is_kept_with_its_length(p, pointer, number))
        return true;
    if (!(uses & (FLOW_INDEXED | FLOW_HANDED_OUT)))
        return is_near && guards_fixed_accesses(p, pointer, number);
    if (uses & FLOW_MEASURED && (!is_near || meet(p, pointer, number)))
        return false;
    if (count->kind == CLAUSE_COUNT)
        return kinds & PLAIN_TIES && !(uses & FLOW_MEASURED);
    if (!name_has(count->name, COUNT_WORDS) && !is_observed_size(p, pointer, number))
        return !name_has(count->name, index_words) &&
               (kinds & (PLAIN_TIES | TIE_PRODUCT) ||
                (is_near && kinds & TIE_LOOSE && kinds & TIE_END));
    if (kinds & TIE_END && !(kinds & PLAIN_TIES) && !is_compared && !strcmp(count->name, "n"))
        return false;
    return kinds & ~(unsigned)TIE_LOOSE || (kinds && (is_near || !(uses & FLOW_SCANNED))) ||
           (is_near && is_otherwise_unused(p, pointer, number));
}

/* 0 if they are no pair. */
static unsigned score(const pairing *p, uint32_t pointer, uint32_t number)
{
    const clause *buffer = &p->among->clauses[pointer], *count = &p->among->clauses[number];
    if (!is_open_buffer(buffer) || !may_count(count))
        return 0;
    bool is_akin = names_are_akin(buffer->name, count->name, COUNT_WORDS);
    unsigned kinds = tie_of(p, pointer, number).kinds;
    if (!is_borne_out(p, pointer, number,
                      is_akin || number == pointer + 1 || number + 1 == pointer))
        return 0;
    unsigned by_use = kinds & (PLAIN_TIES | TIE_END) ? 8 : kinds & TIE_PRODUCT ? 5 : kinds ? 3 : 1;
    return by_use + 10 * is_observed_size(p, pointer, number) + 6 * is_akin +
           3 * name_has(count->name, COUNT_WORDS) + 4 * name_has(count->name, CAPACITY_WORDS) +
           3 * (number == pointer + 1) + (number + 1 == pointer) +
           8 * (count->kind != CLAUSE_COUNT);
}

void pair_with_count(contract *among, uint32_t pointer, uint32_t count, uint64_t scale,
                     evidence evidence)
{
    clause *buffer = &among->clauses[pointer];
    buffer->kind = CLAUSE_ARRAY;
    buffer->extent = (extent){count, IR_NONE, scale, 0};
    among->clauses[count].kind = CLAUSE_COUNT;
    buffer->evidence = among->clauses[count].evidence = evidence;
}

static bool is_other_factor(const pairing *p, uint32_t pointer, uint32_t number, uint32_t other)
{
    const clause *c = &p->among->clauses[other];
    unsigned first = tie_of(p, pointer, number).kinds, second = tie_of(p, pointer, other).kinds;
    if (other == number || !may_count(c) || name_has(c->name, index_words))
        return false;
    /* The product may be computed far from the access. */
    return first & second & TIE_PRODUCT || (first && second && !(first & (PLAIN_TIES | TIE_END)) &&
                                            name_has(c->name, COUNT_WORDS) &&
                                            flow_meet(&p->library->flow, p->siblings[number].node,
                                                      p->siblings[other].node, TIE_TIMES));
}

static uint32_t find_other_factor(const pairing *p, uint32_t pointer, uint32_t number)
{
    for (uint32_t i = 0; i < p->among->count; i++)
        if (is_other_factor(p, pointer, number, i))
            return i;
    return IR_NONE;
}

static void settle(const pairing *p, uint32_t pointer, uint32_t number)
{
    clause *buffer = &p->among->clauses[pointer];
    flow_tie tie = tie_of(p, pointer, number);
    uint32_t factor = find_other_factor(p, pointer, number);
    uint64_t size = element_size(buffer);
    bool is_named_so = name_has(p->among->clauses[number].name, COUNT_WORDS);
    /* Several elements for each step of the number, or a factor that is no sibling. */
    if ((buffer->type->target && tie.unit > size) ||
        (factor == IR_NONE && tie.kinds & TIE_PRODUCT && !(tie.kinds & (TIE_END | PLAIN_TIES)))) {
        buffer->kind = CLAUSE_NEEDED;
        return;
    }
    pair_with_count(p->among, pointer, number, tie.unit ? tie.unit : size,
                    is_observed_size(p, pointer, number) ? EVIDENCE_CALLS
                    : is_named_so                        ? EVIDENCE_NAMES_AND_USE
                                                         : EVIDENCE_USE);
    buffer->extent.times = factor;
    if (factor != IR_NONE)
        p->among->clauses[factor].kind = CLAUSE_COUNT;
    else if (p->siblings[pointer].uses.flags & FLOW_MEASURED &&
             p->siblings[pointer].is_read_first &&
             (buffer->type->target_is_const || name_has(buffer->name, "str string")))
        buffer->kind = CLAUSE_STRING;
}

static bool settle_best(const pairing *p)
{
    unsigned best = 0;
    uint32_t pointer = 0, number = 0, count = p->among->count;
    for (uint32_t i = 0; i < count * count; i++) {
        unsigned points = score(p, i / count, i % count);
        if (points > best) {
            best = points;
            pointer = i / count;
            number = i % count;
        }
    }
    if (best)
        settle(p, pointer, number);
    return best;
}

/* A struct's `used` lies within its `capacity`. So does a parameter that nothing tests. */
static void find_numbers_within(const pairing *p, uint32_t pointer)
{
    clause *clauses = p->among->clauses;
    uint32_t count = clauses[pointer].extent.count;
    if (count == IR_NONE || clauses[count].kind != CLAUSE_COUNT ||
        clauses[pointer].extent.times != IR_NONE)
        return;
    for (uint32_t i = 0; i < p->among->count; i++) {
        if (clauses[i].kind != CLAUSE_UNKNOWN || !may_count(&clauses[i]) ||
            !(tie_of(p, pointer, i).kinds & (TIE_END | PLAIN_TIES)) ||
            (p->among->function && (meet(p, i, count) || !name_has(clauses[i].name, COUNT_WORDS))))
            continue;
        clauses[i].kind = CLAUSE_WITHIN;
        clauses[i].extent.count = count;
        clauses[i].evidence = EVIDENCE_USE;
    }
}

void pair_buffers(const interface *library, contract *among, const sibling *siblings)
{
    uint32_t count = among->count;
    pairing p = {library, among, siblings,
                 allocate_zeroed((size_t)count * count + 1, sizeof *p.ties)};
    pair_ranges(&p);
    for (uint32_t i = 0; i < count * count; i++)
        if (is_open_buffer(&among->clauses[i / count]) && may_count(&among->clauses[i % count]))
            p.ties[i] = flow_tie_between(&library->flow, siblings[i / count].node,
                                         siblings[i % count].node);
    while (settle_best(&p))
        continue;
    for (uint32_t i = 0; i < count; i++)
        if (among->clauses[i].kind == CLAUSE_ARRAY)
            find_numbers_within(&p, i);
    free(p.ties);
}
