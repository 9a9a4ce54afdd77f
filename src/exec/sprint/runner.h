/* What the parts of a sprint share: its values, its blocks of memory and its decoded instructions.
 * Each function that runs an instruction returns false if it cannot, and has then changed nothing.
 */
#ifndef EXEC_SPRINT_RUNNER_H
#define EXEC_SPRINT_RUNNER_H

#include "exec/sprint/sprint.h"

#define ALWAYS_INLINE inline __attribute__((always_inline))

/* A number's tag is its width, so one comparison checks both. Any tag above these is a block. */
enum { TAG_UNINITIALISED = 0, TAG_TERM = 65, TAG_TERM_WITH_BASE = 66 };

/* A number, an offset into a block, or any other term, which can only be moved. */
typedef struct cell {
    uint64_t bits;
    union {
        uintptr_t tag;
        struct block *block;
    };
} cell;

/* What a byte of a page is. */
enum {
    BYTE_NUMBER,
    BYTE_UNKNOWN, /* it is not a constant, but may be overwritten */
    BYTE_POINTER, /* the first of an aligned pointer, whose bytes hold its offset */
    BYTE_OF_POINTER,
    BYTE_LOCKED, /* only exec_step may touch it */
};

/* How a byte was last written, which decides the spans that it lands in. */
enum { NOT_WRITTEN, WRITTEN_FIRST, WRITTEN_NEXT, WRITTEN_BY_FILL };

enum { PAGE_BYTES = 256, POINTER_ALIGNMENT = 4, LONGEST_RANGE = 1 << 16 };

/* A piece of a block, which is read from the state on first use. */
typedef struct page {
    struct block **targets; /* by offset / POINTER_ALIGNMENT; NULL until it holds a pointer */
    uint8_t *kinds, *writes;
    uint32_t size;
    uint8_t bytes[];
} page;

/* An object as the sprint sees it. */
typedef struct block {
    uint64_t readable, writable; /* its size, or 0 if it must be left to exec_step */
    page **pages;                /* NULL until the first is needed */
    object_id id;                /* 0 for a local that the sprint has made, until it lands */
    bool can_leak;               /* else its drops do not matter */
    bool is_dead, is_marked;
    const ir_type *learnt;
    /* Its newest drop. `order` counts the drops from 1, and `events` is the sprint's own count. */
    struct {
        const ir_instruction *instruction;
        const call_path *caller;
        uint64_t order, events;
    } drop;
    uint64_t size;
    const call_path *allocated, *freed;
} block;

/* A part of what is copied. A number is in the order of its bytes in memory. */
typedef struct piece {
    cell value;
    unsigned size;
} piece;

typedef struct operand {
    cell constant;
    uint32_t index; /* of a register, or IR_NONE */
    uint8_t width;
} operand;

enum { OP_STOP = IR_UNSUPPORTED };

/* A decoded instruction. Those of a basic block follow each other. */
typedef struct op {
    uint8_t opcode;
    uint8_t result_width; /* 0 without a result */
    bool has_run;
    bool is_quick;           /* it has a short way */
    bool ends_first_operand; /* that is a temporary, and dead afterwards */
    uint32_t result;
    uint64_t mask;  /* of the result's width */
    uint64_t scale; /* of what is added to an address */
    const ir_instruction *at;
    const ir_type *result_struct; /* what the result register's variable points to */
    operand a, b;
    operand *operands;
    /* Of a jump or a branch, once it has gone there. A call keeps its last callee's entry. */
    struct op *targets[2];
} op;

typedef struct call_frame {
    op *call;                /* in the frame below; NULL for the first */
    const call_path *caller; /* NULL until it is needed, but for the first */
    uint32_t first_cell, first_local;
} call_frame;

/* A call or a return of a model is no event, but tells whose callers the next events have. */
typedef struct journal_entry {
    const ir_instruction *at;
    const ir_instruction *other; /* the first of the callee, or the call that a return ends */
    uint8_t kind, number;
    bool is_event;
} journal_entry;

/* At least the events that a trace shows at each of its ends. */
enum { JOURNAL_ENTRIES = 4096 };

struct sprint {
    op *next;
    cell *registers; /* of the top frame */
    executor *executor;
    state *state;
    sprint_rules rules;
    unsigned width; /* of a pointer */
    bool swaps_bytes;
    uint64_t length, event_count, drop_count;
    uint64_t cost; /* in steps: what it has read from the state and written to it */
    arena arena;

    VEC(call_frame) frames; /* the state's top frame, and those that the sprint has called */
    VEC(cell) cells;
    VEC(block *) locals; /* those that it has made; NULL once released */

    VEC(block *) blocks;
    VEC(block *) spare_blocks;
    map block_by_id;
    uint64_t page_count, dead_count;
    VEC(piece) pieces;

    map op_by_instruction;
    VEC(op *) decoded; /* the first op of each run of them */

    VEC(journal_entry) journal; /* a ring, once it is full */
    uint64_t entry_count;
    uint32_t first_event_count; /* the state's, at the start */
    uint64_t told_count;        /* the events of the first round of the ring, once it is told */
};

static inline bool is_address(cell value)
{
    return value.tag > TAG_TERM_WITH_BASE;
}

static inline bool is_number(cell value)
{
    return value.tag && value.tag < TAG_TERM;
}

static inline cell number_cell(uint64_t bits, unsigned width)
{
    return (cell){bits & bit_mask(width), {width}};
}

static inline cell operand_cell(const cell *registers, const operand *from)
{
    return *(from->index == IR_NONE ? &from->constant : &registers[from->index]);
}

/* cells.c */

block *block_for(sprint *run, object_id id);
block *new_block(sprint *run);
cell cell_of(sprint *run, term t);
/* The block of an address must have an id by now. */
term term_of(const sprint *run, cell value);
/* False for an uninitialised value. */
bool has_width(const sprint *run, cell value, unsigned width);
/* The calls that led to the top frame. */
const call_path *top_caller(sprint *run);
/* Notes that the current instruction loses this address or term. */
void drop_cell(sprint *run, cell value);
void learn_struct(sprint *run, cell value, const ir_type *type);
/* NULL unless the register is a variable that points to a struct. */
const ir_type *struct_of_register(const ir_function *function, uint32_t index);

static ALWAYS_INLINE void assign(sprint *run, cell *to, cell value)
{
    if (to->tag == TAG_TERM_WITH_BASE || (is_address(*to) && to->block->can_leak))
        drop_cell(run, *to);
    *to = value;
}

/* A dead number may stay, since nothing reads it. So instructions on numbers alone skip this. */
static inline void clear_dying_cells(sprint *run, const ir_instruction *at)
{
    for (uint32_t i = 0; i < at->dying_count; i++)
        assign(run, &run->registers[at->dying[i]], (cell){0});
}

/* decode.c */

/* This instruction, and the rest of its basic block. */
op *decode_from(sprint *run, const ir_instruction *first);

/* journal.c */

void journal_add_slowly(sprint *run, journal_entry entry);
/* Adds the events to the state's. Returns how many it has left out in their middle. */
uint64_t journal_land(sprint *run);

static inline void journal_add(sprint *run, journal_entry entry)
{
    if (run->entry_count <= JOURNAL_ENTRIES)
        journal_add_slowly(run, entry);
    else
        run->journal.items[run->entry_count % JOURNAL_ENTRIES] = entry;
    run->entry_count++;
    run->event_count += entry.is_event;
}

/* pages.c */

page *open_page(sprint *run, block *b, uint64_t index);
void set_pointer(const sprint *run, page *p, uint32_t at, cell value);
/* Writes the block's changes to its object. */
void land_pages(sprint *run, block *b);
void free_pages(sprint *run, block *b);

static inline page *page_at(sprint *run, block *b, uint64_t offset)
{
    page *known = b->pages ? b->pages[offset / PAGE_BYTES] : NULL;
    return known ? known : open_page(run, b, offset / PAGE_BYTES);
}

static inline uint64_t pages_of(const block *b)
{
    return (b->size + PAGE_BYTES - 1) / PAGE_BYTES;
}

/* In the host's order of bytes. The size is 1, 2, 4 or 8. */
static ALWAYS_INLINE uint64_t get_word(const uint8_t *from, unsigned size)
{
    union {
        uint16_t of_2;
        uint32_t of_4;
        uint64_t of_8;
    } word;
    if (size == 1)
        return *from;
    if (size == 4)
        return memcpy(&word, from, 4), word.of_4;
    if (size == 8)
        return memcpy(&word, from, 8), word.of_8;
    return memcpy(&word, from, 2), word.of_2;
}

static ALWAYS_INLINE void put_word(uint8_t *to, uint64_t bits, unsigned size)
{
    if (size == 1)
        *to = (uint8_t)bits;
    else if (size == 4)
        memcpy(to, &(uint32_t){(uint32_t)bits}, 4);
    else if (size == 8)
        memcpy(to, &bits, 8);
    else
        memcpy(to, &(uint16_t){(uint16_t)bits}, 2);
}

static ALWAYS_INLINE void put_number(page *p, uint32_t at, uint64_t bits, unsigned size)
{
    static const uint8_t writes[] = {WRITTEN_FIRST, WRITTEN_NEXT, WRITTEN_NEXT, WRITTEN_NEXT,
                                     WRITTEN_NEXT,  WRITTEN_NEXT, WRITTEN_NEXT, WRITTEN_NEXT};
    uint8_t *bytes = p->bytes + at, *marks = p->writes + at;
    put_word(bytes, bits, size);
    put_word(marks, get_word(writes, size), size);
}

/* From the host's order of bytes to the target's, or back. */
static inline uint64_t reordered(const sprint *run, uint64_t bits, unsigned size)
{
    return run->swaps_bytes ? __builtin_bswap64(bits) >> ((64 - 8 * size) & 63) : bits;
}

/* access.c */

/* Whether the value is an address with so many bytes of its block from there on. */
bool may_access(cell pointer, uint64_t size, access_kind access);
bool load_cell(sprint *run, cell pointer, unsigned size, cell *result);
bool store_cell(sprint *run, cell pointer, unsigned size, cell value);
bool copy_range(sprint *run, cell to, cell from, uint64_t size);
bool fill_range(sprint *run, cell to, uint64_t size, uint8_t byte);
/* How many bytes that are not 0 lie there, up to the limit and the block's end. */
bool count_nonzero(sprint *run, cell from, uint64_t limit, uint64_t *count);

/* primitives.c */

bool compute_primitive(sprint *run, const op *o, cell *result);

/* calls.c: the first two move on to the next instruction themselves */

bool enter_call(sprint *run, op *call);
bool leave_call(sprint *run, const op *o);
bool make_local(sprint *run, cell size, cell *result);
bool end_local(sprint *run, cell pointer);
/* Forgets the dead locals to which nothing points any more. */
void sweep_locals(sprint *run);

#endif
