/* Between an object's spans and a block's pages. A page is filled from the spans when it is first
 * touched. On landing only the bytes that were written go back, in the pieces in which they were
 * written, so what the sprint cannot read stays as it is. */
#include "exec/sprint/runner.h"

void set_pointer(const sprint *run, page *p, uint32_t at, cell value)
{
    unsigned size = run->width / 8;
    if (!p->targets)
        p->targets = (block **)allocate_zeroed(p->size / POINTER_ALIGNMENT, sizeof *p->targets);
    p->targets[at / POINTER_ALIGNMENT] = value.block;
    put_word(p->bytes + at, value.bits, size);
    memset(p->kinds + at, BYTE_OF_POINTER, size);
    p->kinds[at] = BYTE_POINTER;
}

/* `start` is where the span begins, and it covers the page from there, or from 0, up to `end`. */
static void read_span(sprint *run, page *p, span part, int64_t start, int64_t end)
{
    const terms *table = run->state->terms;
    const term_node *node = term_at(table, part.value);
    int64_t first = MAX(start, 0);
    size_t count = (size_t)(end - first);
    /* A cut through a wide element loses what is known of it. */
    uint8_t kind = BYTE_LOCKED;
    if (part.kind == SPAN_UNKNOWN) {
        kind = part.nonzero > 1 ? BYTE_LOCKED : BYTE_UNKNOWN;
    } else if (node->op == TERM_CONSTANT && node->width == 8) {
        kind = BYTE_NUMBER;
        memset(p->bytes + first, (uint8_t)node->value, count);
    } else if (node->op == TERM_CONSTANT && part.kind == SPAN_VALUE) {
        kind = BYTE_NUMBER;
        for (int64_t i = first; i < end; i++) {
            int64_t place = table->is_big_endian ? node->width / 8 - 1 - (i - start) : i - start;
            p->bytes[i] = (uint8_t)(node->value >> 8 * place);
        }
    } else if (part.kind == SPAN_VALUE && !(node->flags & TERM_HAS_BASE)) {
        kind = BYTE_UNKNOWN;
    } else if (part.kind == SPAN_VALUE && count == run->width / 8 && node->width == run->width &&
               start % POINTER_ALIGNMENT == 0) {
        cell value = cell_of(run, part.value);
        if (is_address(value)) {
            set_pointer(run, p, (uint32_t)start, value);
            return;
        }
    }
    memset(p->kinds + first, kind, count);
}

static void read_page(sprint *run, const block *b, page *p, int64_t offset)
{
    const state *s = run->state;
    const object *o = state_object(s, b->id);
    for (uint32_t i = object_span_at(s->terms, o, offset); i < o->spans.count; i++) {
        int64_t start = term_signed(s->terms, o->spans.items[i].start) - offset;
        int64_t end = MIN(term_signed(s->terms, span_end(o, i)) - offset, (int64_t)p->size);
        if (start >= (int64_t)p->size)
            break;
        if (end > MAX(start, 0))
            read_span(run, p, o->spans.items[i], start, end);
        run->cost++;
    }
}

page *open_page(sprint *run, block *b, uint64_t index)
{
    if (!b->pages)
        b->pages = (page **)allocate_zeroed(pages_of(b), sizeof *b->pages);
    size_t size = MIN(b->size - index * PAGE_BYTES, PAGE_BYTES);
    page *p = b->pages[index] = reallocate(NULL, sizeof *p + 3 * size);
    *p = (page){NULL, p->bytes + size, p->bytes + 2 * size, (uint32_t)size};
    memset(p->kinds, BYTE_UNKNOWN, size);
    memset(p->writes, NOT_WRITTEN, size);
    run->page_count++;
    if (b->id)
        read_page(run, b, p, (int64_t)(index * PAGE_BYTES));
    return p;
}

/* Each span costs terms, so the numbers of a long block land as whole words. */
enum { LONG_BLOCK = 1 << 14 };

static bool continues_number(const block *b, const page *p, uint32_t at)
{
    if (b->size < LONG_BLOCK)
        return p->writes[at] == WRITTEN_NEXT;
    return at % 8 && p->writes[at] && p->kinds[at] == BYTE_NUMBER;
}

/* The span that begins with this written byte. Returns its length. */
static uint32_t written_span(const sprint *run, const block *b, const page *p, uint32_t at,
                             span *part)
{
    terms *table = run->state->terms;
    uint32_t count = 1;
    if (p->kinds[at] == BYTE_POINTER) {
        cell value = {get_word(p->bytes + at, run->width / 8),
                      {.block = p->targets[at / POINTER_ALIGNMENT]}};
        part->value = term_of(run, value);
        return run->width / 8;
    }
    if (p->writes[at] == WRITTEN_BY_FILL) {
        while (at + count < p->size && p->writes[at + count] == WRITTEN_BY_FILL &&
               p->bytes[at + count] == p->bytes[at])
            count++;
        part->kind = SPAN_FILL;
        part->value = term_constant(table, p->bytes[at], 8);
        return count;
    }
    uint64_t bits = p->bytes[at];
    for (; count < 8 && at + count < p->size && continues_number(b, p, at + count); count++) {
        uint64_t byte = p->bytes[at + count];
        bits = table->is_big_endian ? bits << 8 | byte : bits | byte << 8 * count;
    }
    part->value = term_constant(table, bits, 8 * count);
    return count;
}

static void land_run(sprint *run, const block *b, int64_t end, span_list *parts)
{
    run->cost += 2 * (uint64_t)parts->count;
    if (parts->count)
        memory_replace(run->state, b->id, end, parts);
    parts->count = 0;
}

void land_pages(sprint *run, block *b)
{
    span_list parts = {0};
    int64_t end = 0;
    for (uint64_t i = 0; b->pages && i < pages_of(b); i++) {
        const page *p = b->pages[i];
        for (uint32_t at = 0; p && at < p->size;) {
            int64_t offset = (int64_t)(i * PAGE_BYTES + at);
            if (!p->writes[at]) {
                at++;
                continue;
            }
            if (offset != end)
                land_run(run, b, end, &parts);
            span part = {.start = state_number(run->state, offset)};
            at += written_span(run, b, p, at, &part);
            end = (int64_t)(i * PAGE_BYTES + at);
            if (!parts.count || part.kind != SPAN_FILL || vec_last(&parts).kind != SPAN_FILL ||
                vec_last(&parts).value != part.value)
                vec_push(&parts, part);
        }
    }
    land_run(run, b, end, &parts);
    run->cost += b->pages ? pages_of(b) / 64 : 0;
    vec_free(&parts);
}

void free_pages(sprint *run, block *b)
{
    for (uint64_t i = 0; b->pages && i < pages_of(b); i++) {
        if (!b->pages[i])
            continue;
        free((void *)b->pages[i]->targets);
        free(b->pages[i]);
        run->page_count--;
    }
    free((void *)b->pages);
    b->pages = NULL;
}
