/* Words a fault for the programmer: its message, its weakness class (CWE), and the stacks at
 * which it happens and at which its block was allocated and freed. With a witness, sizes and
 * offsets are that execution's, as in "write of 4 bytes to `a[i]` at offset 40 is outside `a` of
 * 40 bytes". */
#include "explain/describe.h"

#include "base/text.h"
#include "explain/values.h"

#include <inttypes.h>

static call_stack stack_of(arena *arena, const ir_instruction *at, const call_path *caller)
{
    enum { FRAME_LIMIT = 64 };
    VEC(source_place) frames = {0};
    for (;; at = caller->instruction, caller = caller->caller) {
        if (!at->function->is_model)
            vec_push(&frames, place_of(arena, at));
        if (!caller || frames.count == FRAME_LIMIT)
            break;
    }
    call_stack stack = {vec_to_arena(&frames, arena), frames.count};
    vec_free(&frames);
    return stack;
}

typedef struct wording {
    const state *state;
    const fault *fault;
    model *witness;
    text text;
} wording;

static bool number_of(const wording *w, term t, int64_t *value)
{
    return find_number(w->state, w->witness, t, value);
}

static void add_bytes(wording *w, const char *before, term size)
{
    int64_t count = 0;
    if (number_of(w, size, &count))
        text_format(&w->text, "%s%" PRIu64 " byte%s", before,
                    (uint64_t)count & bit_mask(w->state->world->width), count == 1 ? "" : "s");
}

static void add_object(wording *w)
{
    const object *o = &w->fault->object;
    if (o->storage == STORAGE_FUNCTION)
        text_format(&w->text, "the function `%s`", o->name);
    else if (o->name)
        text_format(&w->text, "`%s`", o->name);
    else if (o->storage == STORAGE_GLOBAL)
        text_add(&w->text, "a literal");
    else if (o->storage == STORAGE_ON_DEMAND)
        text_add(&w->text, "a block from the caller");
    else
        text_add(&w->text, o->storage == STORAGE_STACK ? "a stack object" : "a block");
    if (o->storage != STORAGE_FUNCTION && o->storage != STORAGE_ON_DEMAND &&
        !(o->flags & OBJECT_DEAD))
        add_bytes(w, " of ", o->size);
}

/* The library function in which it happens, as the program called it. */
static const char *library_function(const fault *f)
{
    if (!f->instruction->function->is_model || !f->caller)
        return NULL;
    return library_name(&(event){.instruction = f->instruction, .caller = f->caller});
}

static void add_access(wording *w)
{
    const fault *f = w->fault;
    const char *library = library_function(f);
    text_add(&w->text, f->access == ACCESS_WRITE  ? "write"
                       : f->access == ACCESS_CALL ? "call"
                                                  : "read");
    if (f->kind == FINDING_OUT_OF_BOUNDS)
        add_bytes(w, " of ", f->size);
    if (library)
        text_format(&w->text, " in `%s`", library);
    else if (f->instruction->text && f->access != ACCESS_CALL)
        text_format(&w->text, " %s `%s`", f->access == ACCESS_WRITE ? "to" : "of",
                    f->instruction->text);
}

/* Only a pointer that was made from a number has the same value in a real run. */
static void add_address(wording *w)
{
    const unsigned unreal = TERM_HAS_BASE | TERM_UNINITIALISED | TERM_APPROXIMATE;
    int64_t address = 0;
    if (number_of(w, w->fault->pointer, &address) &&
        !term_has(w->state->terms, w->fault->pointer, unreal))
        text_format(&w->text, " (%#" PRIx64 ")", address & bit_mask(w->state->world->width));
}

static void word_deref(wording *w)
{
    const fault *f = w->fault;
    int64_t offset = 0;
    add_access(w);
    if (f->kind == FINDING_NULL_DEREF) {
        text_add(&w->text, " through a null pointer");
    } else if (f->kind == FINDING_USE_AFTER_FREE) {
        text_add(&w->text, " after the block was freed");
    } else if (!f->has_object) {
        text_add(&w->text, f->pointer && term_at(w->state->terms, f->pointer)->uninitialised
                               ? " through an uninitialised pointer"
                               : " through a pointer to no object");
        add_address(w);
    } else if (f->kind == FINDING_OUT_OF_BOUNDS) {
        if (number_of(w, f->offset, &offset))
            text_format(&w->text, " at offset %" PRId64, offset);
        text_add(&w->text, " is outside ");
        if (f->member_size) {
            add_bytes(w, "its member of ", f->member_size);
            text_add(&w->text, ", in ");
        }
        add_object(w);
    } else {
        text_add(&w->text, f->kind == FINDING_USE_AFTER_SCOPE ? " after " : " targets ");
        add_object(w);
        text_add(&w->text, f->kind == FINDING_USE_AFTER_SCOPE ? " went out of scope"
                           : f->access == ACCESS_WRITE        ? ", which is constant"
                           : f->access == ACCESS_CALL         ? ", which is no function"
                                                              : "");
    }
}

static bool is_freeable(const object *o)
{
    return o->storage == STORAGE_HEAP && !(o->flags & OBJECT_NOT_FREEABLE);
}

static void word_invalid_free(wording *w)
{
    const fault *f = w->fault;
    int64_t offset = 0;
    if (!f->has_object) {
        text_add(&w->text, f->pointer && term_at(w->state->terms, f->pointer)->uninitialised
                               ? "free of an uninitialised pointer"
                               : "free of a pointer to no block");
        add_address(w);
        return;
    }
    bool is_block = is_freeable(&f->object);
    text_add(&w->text, "free of ");
    if (is_block && number_of(w, f->offset, &offset))
        text_format(&w->text, "a pointer to offset %" PRId64 " of ", offset);
    add_object(w);
    if (!is_block)
        text_add(&w->text, ", which the program did not allocate on the heap");
}

static void word_message(wording *w)
{
    const fault *f = w->fault;
    switch (f->kind) {
    case FINDING_DOUBLE_FREE:
        text_add(&w->text, "free of a block that was already freed");
        break;
    case FINDING_INVALID_FREE:
        word_invalid_free(w);
        break;
    case FINDING_LEAK:
        text_add(&w->text, "the last pointer to ");
        add_object(w);
        text_add(&w->text, " is lost");
        break;
    case FINDING_NOT_FREED:
        add_object(w);
        text_add(&w->text, " is still allocated when the program ends");
        break;
    case FINDING_OVERLAP:
        text_add(&w->text, "the source and the destination overlap within ");
        add_object(w);
        break;
    case FINDING_UNINIT:
        if (library_function(f))
            text_format(&w->text, "`%s` depends", library_function(f));
        else
            text_add(&w->text, f->instruction->opcode == IR_BRANCH ? "a branch depends"
                                                                   : "an address depends");
        text_add(&w->text, " on an uninitialised value");
        break;
    default:
        word_deref(w);
    }
}

static unsigned weakness(const wording *w)
{
    const fault *f = w->fault;
    int64_t offset = 0;
    bool is_write = f->access == ACCESS_WRITE;
    if (f->kind == FINDING_OUT_OF_BOUNDS && f->has_object && number_of(w, f->offset, &offset)) {
        if (offset < 0)
            return is_write ? 124 : 127;
        if (!is_write)
            return 126;
        return f->object.storage == STORAGE_STACK  ? 121
               : f->object.storage == STORAGE_HEAP ? 122
                                                   : 787;
    }
    if (f->kind == FINDING_INVALID_FREE && f->has_object)
        return is_freeable(&f->object) ? 761 : 590;
    return finding_kinds[f->kind].cwe;
}

finding describe_finding(arena *arena, const state *s, const fault *f, model *witness)
{
    wording w = {s, f, witness, {0}};
    if (f->message)
        text_add(&w.text, f->message);
    else
        word_message(&w);
    finding result = {.kind = f->kind, .cwe = weakness(&w), .confirmed = witness != NULL};
    result.rests_on_outside = rests_on_outside(s, f);
    result.key = fault_key(f);
    result.group = name_group(arena, s, f, witness);
    result.message = text_finish(&w.text, arena);
    result.stack = stack_of(arena, f->instruction, f->caller);
    const call_path *allocated = f->has_object ? f->object.allocated : NULL;
    const call_path *freed =
        f->has_object && f->object.flags & OBJECT_DEAD ? f->object.freed : NULL;
    if (allocated && f->object.storage != STORAGE_ON_DEMAND)
        result.allocated = stack_of(arena, allocated->instruction, allocated->caller);
    if (freed)
        result.freed = stack_of(arena, freed->instruction, freed->caller);
    /* What happens in the harness, or at the program's end, is shown where the block came from. */
    if (result.allocated.count && (!result.stack.count || f->kind == FINDING_NOT_FREED))
        result.stack = result.allocated;
    result.place = result.stack.count ? result.stack.frames[0] : place_of(arena, NULL);
    if (witness)
        describe_trace(arena, s, f, witness, &result);
    return result;
}
