/* One zone of one array, while it is being folded. arrays.c picks the zones, and one of two ways
 * for each. */
#ifndef SMG_FOLD_ARRAY_FOLDER_H
#define SMG_FOLD_ARRAY_FOLDER_H

#include "smg/fold/fold.h"
#include "smg/segment.h"

typedef struct array_folder {
    state *state;
    const fold_policy *policy;
    object_id id;
    array_zone zone;
    term_list cursors; /* offsets */
} array_folder;

static inline const object *array_of(const array_folder *f)
{
    return state_object(f->state, f->id);
}

static inline bool is_in_zone(const array_folder *f, uint32_t index)
{
    const object *o = array_of(f);
    const state *s = f->state;
    term start = o->spans.items[index].start;
    if (!term_is_constant(s->terms, start) && o->array_count == 1)
        return true;
    return state_knows_at_most(s, state_number(s, f->zone.start), start) &&
           (f->zone.end == INT64_MAX ||
            state_knows_at_most(s, span_end(o, index), state_number(s, f->zone.end)));
}

void drop_empty_spans(array_folder *f);
void fold_array_numbers(array_folder *f);
void fold_array_elements(array_folder *f);

#endif
