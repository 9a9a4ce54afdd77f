/* A scene is what the modular proof knows at one place of a method.
 *
 * Variables and the evaluation stack are slots that hold symbols, so a test of a copy tells about
 * the original. Each symbol has a value with one number: an integer's own, or the length of an
 * array, string or span. Bounds relate two such numbers, and links remember what fields hold.
 * Forgetting a bound or a link is always sound. After `if (i < this.items.Length)`:
 *
 *     slots   this: s1, i: s2        link   s1.items = s3        bound   s2 - s3 <= -1 */
#ifndef FRONT_CIL_MODULAR_SCENE_H
#define FRONT_CIL_MODULAR_SCENE_H

#include "front/cil/types/types.h"

/* Symbol 0 is the number 0 in bounds, an unassigned slot, and the owner of static fields. */
typedef uint32_t symbol;
typedef __int128 wide;

typedef enum sort {
    SORT_OTHER,
    SORT_INT32, /* both are read as signed */
    SORT_INT64,
    SORT_OBJECT,
    SORT_STRUCT, /* it never changes: a store to a field makes another */
    SORT_REF,
    SORT_BLOCK, /* stackalloc or constant data, whose number is its size */
} sort;

/* Where a null would come from; see origins.c for the others. */
enum { NEVER_NULL, MADE_NULL };

/* Memory that a value may lead to, and that does not last. */
enum { OWN_STACK = 1, OWN_RENTAL = 2, CALLERS_MEMORY = 4, RETURNED_RENTAL = 8 };

typedef struct value {
    sort sort;
    cil_type *type; /* of a ref: its target's. NULL for the null literal and for plain numbers */
    int64_t low, high;
    uint32_t origin; /* of a ref: that of its target */
    unsigned scope;

    /* A ref is to this field of an object or of another ref's struct. Without a field it is a cell,
     * whose link of no field has the content. */
    symbol base;
    const cil_field *field;

    cil_type *named;    /* by typeof */
    cil_method *method; /* of a delegate */
    bool is_null, is_exact, is_rented;
    bool is_fresh;                /* its fields without a link may still be null */
    bool is_unseen, is_unsettled; /* see invariants.c */
    bool is_local;                /* a cell that no other symbol leads to */
    bool is_element;              /* a cell that is no field of an object */
    bool is_written;              /* a cell that the method has stored to */
} value;

typedef struct field_link {
    symbol owner, content;
    const cil_field *field;
} field_link;

enum { LONGEST_STRING = 0x3fffffdf, LONGEST_ARRAY = 0x7fffffc7 };
enum { LARGEST_MARGIN = 1 << 16 }; /* of a bound that is worth keeping */

/* left - right <= most */
typedef struct bound {
    symbol left, right;
    int64_t most;
} bound;

typedef VEC(symbol) symbol_list;

/* A set of fields that may hold too many. */
typedef struct field_set {
    uint64_t bits[8];
} field_set;

typedef struct scene {
    field_set nulled;  /* the method has left a null in one of these, of any object */
    bool is_unsettled; /* some object may be */
    VEC(value) values;
    symbol_list slots;
    VEC(field_link) links;
    VEC(bound) bounds;
} scene;

scene scene_new(void);
scene scene_copy(const scene *s);
void scene_free(scene *s);
/* Both are results of a join. */
bool scene_equals(const scene *a, const scene *b);

/* Invalidates the pointers from value_of. */
symbol scene_add(scene *s, value v);
symbol scene_add_number(scene *s, sort sort, wide low, wide high);

/* 0 if there is none. */
symbol scene_linked(const scene *s, symbol owner, const cil_field *field);
/* With the content 0, removes the link. */
void scene_link(scene *s, symbol owner, const cil_field *field, symbol content);

/* The most that left - right can be. */
wide scene_most(const scene *s, symbol left, symbol right);
/* Widening may have left its range wider than its bounds allow. */
void scene_tighten_range(scene *s, symbol number);
/* These return false if the scene has become impossible. */
bool scene_assume(scene *s, symbol left, symbol right, wide most);
bool scene_assume_range(scene *s, symbol number, wide low, wide high);
bool scene_assume_equal(scene *s, symbol a, symbol b);

static inline value *value_of(const scene *s, symbol of)
{
    return &s->values.items[of];
}

static inline bool is_integer(const value *v)
{
    return v->sort == SORT_INT32 || v->sort == SORT_INT64;
}

static inline bool is_cell(const value *v)
{
    return v->sort == SORT_REF && !v->field;
}

#endif
