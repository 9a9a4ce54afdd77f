/* A word is a string that lives for ever and that nobody may free, such as one of main's
 * arguments or a literal. Code that only reads on from a pointer into one cannot tell it from a new
 * string with the same rest. So a word can be cut down to that rest, and any number of them can be
 * summarised as "some words". words.c does that for the cells of a vector. */
#ifndef SMG_FOLD_WORD_H
#define SMG_FOLD_WORD_H

#include "smg/state.h"

/* The rest of a string, from where a pointer stands in it. */
typedef struct word {
    object_id object;
    term size;       /* up to the object's last byte, which is 0 */
    wide most;       /* an upper bound of that */
    bool is_nonzero; /* no earlier byte is 0 */
} word;

/* Whether the object is a literal, or a block that lives for ever. */
bool is_immortal(const state *s, object_id id);
/* False unless the pointer is known to lie at or before the final 0 of an immortal object, which
 * no outside code keeps. */
bool view_as_word(const state *s, term pointer, word *rest);
/* The address of a new word, which is otherwise like the block `like`. With an owner, each of its
 * nodes has a word of any size up to `most`. */
term add_word(state *s, const word *rest, const object *like, object_id owner);

#endif
