/* Loads, stores, copies and fills on pages. A pointer is read and overwritten only as a whole, and
 * unknown bytes are never read: both would need a term. */
#include "exec/sprint/runner.h"

bool may_access(cell pointer, uint64_t size, access_kind access)
{
    if (!is_address(pointer))
        return false;
    uint64_t limit = access == ACCESS_WRITE ? pointer.block->writable : pointer.block->readable;
    return pointer.bits < limit && size <= limit - pointer.bits;
}

static cell pointer_at(const sprint *run, const page *p, uint32_t at)
{
    return (cell){get_word(p->bytes + at, run->width / 8),
                  {.block = p->targets[at / POINTER_ALIGNMENT]}};
}

static uint8_t kind_at(sprint *run, block *b, uint64_t offset)
{
    return page_at(run, b, offset)->kinds[offset % PAGE_BYTES];
}

static bool may_overwrite(sprint *run, cell to, uint64_t size)
{
    uint64_t end = to.bits + size;
    if (kind_at(run, to.block, to.bits) == BYTE_OF_POINTER ||
        (end < to.block->size && kind_at(run, to.block, end) == BYTE_OF_POINTER))
        return false;
    for (uint64_t offset = to.bits, count; offset < end; offset += count) {
        count = MIN(end - offset, PAGE_BYTES - offset % PAGE_BYTES);
        if (memchr(page_at(run, to.block, offset)->kinds + offset % PAGE_BYTES, BYTE_LOCKED, count))
            return false;
    }
    return true;
}

/* Makes the bytes those of a number, which the caller then writes. */
static void clear_bytes(sprint *run, page *p, uint32_t at, uint32_t count)
{
    for (uint32_t i = at; p->targets && i < at + count; i++)
        if (p->kinds[i] == BYTE_POINTER)
            drop_cell(run, pointer_at(run, p, i));
    memset(p->kinds + at, BYTE_NUMBER, count);
}

static void put_piece(const sprint *run, page *p, uint32_t at, piece written)
{
    put_number(p, at, written.value.bits, written.size);
    if (is_address(written.value))
        set_pointer(run, p, at, written.value);
}

/* Code outside the program may see what is stored in an object that is older than the sprint. */
static bool may_take_pointers(const sprint *run, const block *b)
{
    return !b->id || !run->state->world->program->outside_turn;
}

static bool load_across_pages(sprint *run, cell pointer, unsigned size, cell *result)
{
    uint8_t bytes[8] = {0};
    for (uint64_t i = 0, offset = pointer.bits; i < size; i++, offset++) {
        if (kind_at(run, pointer.block, offset) != BYTE_NUMBER)
            return false;
        bytes[i] = page_at(run, pointer.block, offset)->bytes[offset % PAGE_BYTES];
    }
    *result = number_cell(reordered(run, get_word(bytes, size), size), 8 * size);
    return true;
}

bool load_cell(sprint *run, cell pointer, unsigned size, cell *result)
{
    if (!may_access(pointer, size, ACCESS_READ))
        return false;
    const page *p = page_at(run, pointer.block, pointer.bits);
    uint32_t at = pointer.bits % PAGE_BYTES;
    if (at + size > PAGE_BYTES)
        return load_across_pages(run, pointer, size, result);
    if (!get_word(p->kinds + at, size))
        *result = (cell){reordered(run, get_word(p->bytes + at, size), size), {8 * (size_t)size}};
    else if (p->kinds[at] == BYTE_POINTER && 8 * size == run->width)
        *result = pointer_at(run, p, at);
    else
        return false;
    return true;
}

static bool store_across_pages(sprint *run, cell pointer, unsigned size, uint64_t bits)
{
    uint8_t bytes[8] = {0};
    put_word(bytes, bits, size);
    if (!may_overwrite(run, pointer, size))
        return false;
    for (uint64_t i = 0, offset = pointer.bits; i < size; i++, offset++) {
        page *p = page_at(run, pointer.block, offset);
        clear_bytes(run, p, offset % PAGE_BYTES, 1);
        put_piece(run, p, offset % PAGE_BYTES, (piece){number_cell(bytes[i], 8), 1});
    }
    return true;
}

bool store_cell(sprint *run, cell pointer, unsigned size, cell value)
{
    if (!may_access(pointer, size, ACCESS_WRITE))
        return false;
    page *p = page_at(run, pointer.block, pointer.bits);
    uint32_t at = pointer.bits % PAGE_BYTES;
    if (value.tag == 8 * (size_t)size) {
        value.bits = reordered(run, value.bits, size);
        if (at + size > PAGE_BYTES)
            return store_across_pages(run, pointer, size, value.bits);
    } else if (!is_address(value) || 8 * size != run->width || at % POINTER_ALIGNMENT ||
               at + size > PAGE_BYTES || !may_take_pointers(run, pointer.block)) {
        return false;
    }
    if (p->kinds[at] == BYTE_POINTER && 8 * size == run->width) {
        drop_cell(run, pointer_at(run, p, at));
        put_word(p->kinds + at, BYTE_NUMBER, size);
    } else if (get_word(p->kinds + at, size)) {
        if (!may_overwrite(run, pointer, size))
            return false;
        clear_bytes(run, p, at, size);
    }
    put_piece(run, p, at, (piece){value, size});
    return true;
}

/* The longest piece of the source that lies within one page on both sides. */
static bool take_piece(sprint *run, cell from, uint64_t to, uint64_t left, piece *taken)
{
    const page *p = page_at(run, from.block, from.bits);
    uint32_t at = from.bits % PAGE_BYTES;
    uint64_t room = MIN(left, PAGE_BYTES - MAX(at, to % PAGE_BYTES));
    if (p->kinds[at] == BYTE_POINTER) {
        *taken = (piece){pointer_at(run, p, at), run->width / 8};
        return taken->size <= room && to % POINTER_ALIGNMENT == 0;
    }
    unsigned size = 8;
    while (size && (size > room || get_word(p->kinds + at, size)))
        size /= 2;
    if (size)
        *taken = (piece){number_cell(get_word(p->bytes + at, size), 8 * size), size};
    return size;
}

static void clear_range(sprint *run, cell to, uint64_t size)
{
    for (uint64_t offset = to.bits, end = offset + size, count; offset < end; offset += count) {
        count = MIN(end - offset, PAGE_BYTES - offset % PAGE_BYTES);
        clear_bytes(run, page_at(run, to.block, offset), offset % PAGE_BYTES, (uint32_t)count);
    }
}

bool copy_range(sprint *run, cell to, cell from, uint64_t size)
{
    if (size > LONGEST_RANGE || !may_access(from, size, ACCESS_READ) ||
        !may_access(to, size, ACCESS_WRITE) || !may_take_pointers(run, to.block) ||
        !may_overwrite(run, to, size))
        return false;
    run->pieces.count = 0;
    for (uint64_t done = 0; done < size; done += vec_last(&run->pieces).size) {
        piece taken;
        if (!take_piece(run, (cell){from.bits + done, {from.tag}}, to.bits + done, size - done,
                        &taken))
            return false;
        vec_push(&run->pieces, taken);
    }
    clear_range(run, to, size);
    vec_each (written, &run->pieces) {
        put_piece(run, page_at(run, to.block, to.bits), to.bits % PAGE_BYTES, *written);
        to.bits += written->size;
    }
    run->length += run->pieces.count;
    return true;
}

bool fill_range(sprint *run, cell to, uint64_t size, uint8_t byte)
{
    if (size > LONGEST_RANGE || !may_access(to, size, ACCESS_WRITE) ||
        !may_overwrite(run, to, size))
        return false;
    clear_range(run, to, size);
    for (uint64_t offset = to.bits, end = offset + size, count; offset < end; offset += count) {
        page *p = page_at(run, to.block, offset);
        count = MIN(end - offset, PAGE_BYTES - offset % PAGE_BYTES);
        memset(p->bytes + offset % PAGE_BYTES, byte, count);
        memset(p->writes + offset % PAGE_BYTES, WRITTEN_BY_FILL, count);
    }
    run->length += size / 32;
    return true;
}

bool count_nonzero(sprint *run, cell from, uint64_t limit, uint64_t *count)
{
    if (!may_access(from, 1, ACCESS_READ))
        return false;
    uint64_t offset = from.bits, end = offset + MIN(limit, from.block->size - offset);
    for (; offset < end; offset++) {
        const page *p = page_at(run, from.block, offset);
        if (p->kinds[offset % PAGE_BYTES] != BYTE_NUMBER || offset - from.bits > LONGEST_RANGE)
            return false;
        if (!p->bytes[offset % PAGE_BYTES])
            break;
    }
    *count = offset - from.bits;
    run->length += *count / 2;
    return true;
}
