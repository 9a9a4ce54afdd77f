/* The parts of the modular proof (front/cil/modular.h). Each file below uses only those above it.
 * The first thing that cannot be shown safe ends the whole proof, so there are no alarms to keep.
 */
#ifndef FRONT_CIL_MODULAR_PROVER_H
#define FRONT_CIL_MODULAR_PROVER_H

#include "base/words.h"
#include "front/cil/assembly/library.h"
#include "front/cil/assembly/opcodes.h"
#include "front/cil/modular.h"
#include "front/cil/modular/scene.h"
#include "front/cil/types/gifts.h"
#include "front/cil/types/leavings.h"
#include "front/cil/types/own_code.h"

/* Scenes that are kept apart by a key, up to a limit. */
typedef struct variant {
    scene scene;
    uint64_t key;
    uint32_t changes;
    bool is_pending;
} variant;
typedef VEC(variant) variant_list;

/* The keys of exits. Those above these stand for the class of the result. */
enum { EXIT_THROWN, EXIT_ZERO, EXIT_OTHER };

/* What a method does from one scene. The first slots of an exit hold the symbols of the start, in
 * their order, and the last one has the result. */
typedef struct summary {
    cil_method *method;
    scene start;
    bool is_guarded; /* a handler waits, so EXIT_THROWN is needed */
    uint64_t shape;  /* only starts of one shape can be joined */
    variant_list exits;
    field_set writes, reads, nulled; /* by it and its callees */
    uint32_t round;
    bool is_running, was_used_early;
    struct summary *earlier; /* of the same method */
} summary;

typedef struct origin {
    uint32_t parent;
    unsigned sources;
    bool has_null;
    cil_type *element;     /* if it stands for the elements of this type */
    const char *first_use; /* the place of an untested use, or NULL */
} origin;

typedef struct class_bound {
    cil_type *type;
    bool is_exact;
} class_bound;
typedef VEC(class_bound) class_bounds;

typedef struct made_delegate {
    cil_type *type;
    cil_method *method;
} made_delegate;

/* The instructions of a method that the proof has run, by offset. */
typedef struct trail {
    const cil_method *method;
    bool *has_run;
    size_t length;
} trail;

/* What the proof of an entry shares with those of the static initialisers that it meets. */
typedef struct program_facts {
    cil_world world;
    map subclasses, initialisers, null_claims, invariants, trails_by_method;
    map suspects; /* the classes whose methods were running where an attempt met a fault */
    uint64_t steps, induction_steps;
    uint32_t depth;
    const cil_method *lender; /* the entry, if it returns an iterator or a delegate */
    bool is_finaliser;        /* its object may be one whose constructor has thrown */
    VEC(struct trail) trails;
} program_facts;

typedef struct activation activation;
typedef struct invariant invariant;

typedef struct prover {
    program_facts *program;
    cil_world *world;
    modular_proof *proof;
    void (*run)(struct prover *p, summary *of);
    const invariant *(*find_invariant)(struct prover *p, const cil_field *field);
    invariant *sought; /* if this is no proof, but a run of induction.c */
    activation *current;
    bool has_changed; /* something that this round has relied on */
    uint32_t round;

    VEC(summary *) summaries;
    map summaries_by_method;
    VEC(origin) origins;
    map origins_by_key;
    class_bounds null_elements; /* arrays of these may hold a null that the program made */
    class_bounds loose;         /* the program's objects that it knows by a framework's type */
    VEC(made_delegate) delegates;
    VEC(const cil_field *) nulled_fields;
    VEC(const cil_field *)
    older_fields;                    /* which it reads as earlier calls left them */
    type_vector older_items;         /* of the plain collections in those */
    type_vector older_elements;      /* of their arrays and other collections */
    type_vector older_delegates;     /* the types by which those may hold delegates */
    VEC(const cil_keeper *) keepers; /* those that it may reach */
    field_set untimed;               /* these may be read after any store of a null */
    field_set callback_writes;
    map called_back;       /* the round in which a method last ran for the framework */
    cil_type *initialised; /* the class whose initialiser is being proved, or NULL */
    bool is_nested;        /* within the proof of another method */
    map initial_values;    /* of its readonly fields */
} prover;

/* One run of a method. Its slots are the symbols of the start, the arguments, the locals and then
 * the stack. `s` is the scene before the instruction `at`, until the path ends. */
struct activation {
    prover *p;
    cil_world *world;
    summary *summary;
    cil_method *method;
    activation *caller;
    cil_body body;
    type_vector variables;
    bool *is_addressed;
    uint32_t first_variable, first_operand;

    scene s;
    cil_instruction at;
    bool has_ended;
    cil_type *constraint;
    struct flow *flow;
    bool *has_run;
};

/* prover.c */
void give_up(prover *p, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The same for an instruction that may fault, which does not end a run of induction.c. */
void may_fault(prover *p, const char *format, ...) __attribute__((format(printf, 2, 3)));
const char *current_place(prover *p);
void mention(prover *p, modular_sentences *to, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool is_surely(prover *p, cil_type *type, cil_type *of);
/* For some type arguments. */
bool is_perhaps(prover *p, cil_type *type, cil_type *of);
/* A span, or a Memory<T>. */
bool is_view(const cil_type *type);
void field_set_add(field_set *set, const cil_field *field);
bool field_set_has(const field_set *set, const cil_field *field);
/* Returns whether it has grown. */
bool field_set_unite(field_set *set, const field_set *other);
void push(activation *a, symbol operand);
symbol pop(activation *a);
/* Code may run that belongs to an object whose class is not known. */
void note_unknown_object(prover *p);

/* older.c */
/* The field is read, and may hold what an earlier call has stored. */
void note_older_field(prover *p, const cil_field *field);
/* The same for what the framework keeps in an object of the program's that extends this type. */
void note_older_base(prover *p, cil_type *base);
/* The framework may run what the program has given to it in an earlier call. */
void note_keeper(prover *p, const cil_keeper *keeper);
void note_delegate(prover *p, cil_type *type, cil_method *method);
/* If not, `sources` gets what that needs. */
bool may_be_older_null(prover *p, cil_type *element, unsigned *sources);
/* A delegate of this type runs, and its method is not known. */
void note_unknown_delegate(prover *p, cil_type *type);

/* origins.c */
uint32_t origin_for(prover *p, const void *key, unsigned source);
uint32_t origin_of_field(prover *p, const cil_field *field);
/* For a read. It is NEVER_NULL if the program's code sees to that. */
uint32_t origin_of_older_field(prover *p, const cil_field *field);
uint32_t origin_of_elements(prover *p, cil_type *element);
uint32_t current_origin(const prover *p, uint32_t of);
uint32_t join_origins(prover *p, uint32_t a, uint32_t b);
/* A reference of the first origin is stored in a place of the second. */
void flow_into(prover *p, uint32_t from, uint32_t place);
void note_null_field(prover *p, const cil_field *field);
/* Of a struct that has its default. */
void note_null_fields(prover *p, cil_type *type);
void note_null_elements(prover *p, cil_type *element, bool is_exact);
/* A null in a field counts only once the field is read after it was left there. */
void leave_null(activation *a, const cil_field *field);
void note_reads(activation *a, const field_set *fields);
/* The method may run at any later time. */
void note_callback(prover *p, const summary *of);
void dereference(activation *a, symbol object);
/* Returns false if it cannot be so. */
bool assume_null(prover *p, scene *s, symbol object, bool is_null);
/* Comes last: checks the untested uses, and states what they need. */
void settle_origins(prover *p);

/* classes.c */
/* The program's classes that an object of this bound may have, abstract ones included. */
void find_classes(prover *p, class_bound of, type_vector *found);
/* The same for all that lie below the type, which may be the framework's. */
void add_own_classes(prover *p, class_bound of, type_vector *found);
/* The object is from now on known only by the other type. */
void widen_class(prover *p, class_bound from, const cil_type *to);
/* The method as it is declared for the type arguments that the class gives to its owner. */
cil_method *declaration_for(prover *p, cil_type *class, cil_method *declared);
cil_type *common_class(prover *p, cil_type *a, cil_type *b);

/* join.c */
/* The result has only what its slots lead to. `from_b`, unless NULL, gets b's symbol for each of
 * its own. */
scene join_scenes(prover *p, const scene *a, const scene *b, bool widens, symbol_list *from_b);
/* Returns whether the list has changed. */
bool add_variant(prover *p, variant_list *list, const scene *s, uint64_t key, bool may_widen);
void variants_free(variant_list *list);

/* values.c */
symbol any_value(prover *p, scene *s, cil_type *type, uint32_t origin);
symbol new_cell(scene *s, cil_type *type, symbol content);
symbol element_cell(activation *a, cil_type *type, uint32_t origin, unsigned scope);
/* The value as a variable of this type holds it. */
symbol coerce(activation *a, symbol given, cil_type *type);
/* The value goes where links do not follow it, to a place of this type and origin. */
void publish(activation *a, symbol given, cil_type *type, uint32_t origin);
bool is_unset(const activation *a, symbol owner, const cil_field *field);
void publish_fields(activation *a, symbol owner);
/* What the field or (with NULL) the cell holds, which is linked from now on. */
symbol read_field(activation *a, symbol owner, const cil_field *field);
/* The object or cell that the ref leads into. */
symbol root_of(const scene *s, symbol ref);
bool is_callers_cell(const activation *a, symbol cell);

/* invariants.c */
bool is_in_invariant(prover *p, const cil_field *field);
/* Before the field of this object is read or written, and after it is written. */
void assume_invariant(activation *a, symbol owner, const cil_field *field);
void unsettle(activation *a, symbol owner);
/* For the object that a constructor starts with. */
void make_unseen(prover *p, scene *s, symbol object);
void show_object(activation *a, symbol object);
/* Before each instruction. */
void keep_to_invariants(activation *a);

/* places.c */
symbol field_ref(activation *a, symbol owner, const cil_field *field);
symbol load(activation *a, symbol ref);
void store(activation *a, symbol ref, symbol content);
/* Other code has written these fields (with NULL: any), and any elements. */
void forget_writes(activation *a, const field_set *fields);
/* Unlike the NULL above, this also tells the callers. */
void forget_all_writes(activation *a);

symbol box(activation *a, symbol content, cil_type *type);

/* flow.c */
void begin_flow(activation *a);
void end_flow(activation *a);
/* Takes a scene that waits. Returns false if there is none. */
bool resume_flow(activation *a, uint32_t *offset);
bool is_join_point(const activation *a, uint32_t offset);
/* These leave a->s as it is. */
void go_to(activation *a, const scene *s, uint32_t offset);
void leave_to(activation *a, uint32_t offset);
void end_finally(activation *a);
bool is_guarded(const activation *a);
void may_throw(activation *a);
void return_from(activation *a, symbol result);
/* Goes on after the instruction with 1 or 0 on the stack, from a scene that this frees. */
void yield_truth(activation *a, scene *s, bool is_possible, bool truth);

/* numbers.c */
void step_arithmetic(activation *a);
void step_conversion(activation *a);
/* Narrows the scene to where the comparison with these OP_* flags has this outcome. */
bool assume_comparison(prover *p, scene *s, symbol left, symbol right, unsigned flags, bool holds);
bool assume_truth(prover *p, scene *s, symbol tested, bool holds);
void check_index(activation *a, symbol sequence, symbol index);
symbol length_of(scene *s, symbol sequence, sort sort);

/* A call whose arguments are off the stack. */
typedef struct call {
    cil_method *method;
    symbol *arguments;
    uint32_t count;
    symbol made; /* the object or cell of a newobj, else 0 */
} call;

/* summaries.c */
/* Goes on after the instruction. The result is 0 for void. */
void finish_call(activation *a, const call *c, symbol result);
/* Goes on from each exit of the method, and leaves a->s as it is. */
void call_own_method(activation *a, const call *c);
/* The summary for these arguments, which has run in this round; NULL after giving up. */
summary *summary_for(activation *a, const call *c, bool is_guarded, symbol_list *symbols);
/* Runs a method to a fixed point, and frees what the prover holds. */
void prove_from(prover *p, cil_method *method, const scene *start);

/* induction.c. NULL unless the field's class is a suspect that may have one. */
const invariant *find_invariant(prover *p, const cil_field *field);

/* statics.c */
void start_class_of_method(activation *a);
void step_static_field(activation *a, const cil_field *field);

/* harmless.c */
bool is_harmless(cil_world *world, const cil_method *method);

/* callbacks.c */
void hand_to_framework(activation *a, const call *c);
/* The entry's caller runs the iterator or the delegate that it has got. */
void hand_to_caller(activation *a, symbol result);

/* compiled.c, sequences.c and known.c. All return false if they do not know the method. */
bool call_compilers_method(activation *a, const call *c);
bool call_sequence_method(activation *a, const call *c);
bool call_known_method(activation *a, const call *c);

/* framework.c. Both may change a->s. */
void call_framework(activation *a, const call *c);
/* A method of an object of the caller's, or of one whose class is not known. */
void call_unknown(activation *a, const call *c);

/* For induction.c: a call that is not followed, and may do anything. */
void call_unseen(activation *a, const call *c);

/* calls.c */
void step_call(activation *a);

/* objects.c */
void step_field(activation *a);
void step_element(activation *a);
void step_indirect(activation *a);
void step_typed(activation *a);

/* trails.c */
/* NULL in a run of induction.c. */
bool *trail_of(const activation *a);
void list_examined_lines(prover *p);

/* step.c */
void run_method(prover *p, summary *of);

static inline bool has_given_up(const prover *p)
{
    return p->proof->obstacle != NULL;
}

static inline value *value_at(const activation *a, symbol of)
{
    return value_of(&a->s, of);
}

static inline class_bound bound_of(const value *v)
{
    if (v->type && v->type->is_parameter)
        return (class_bound){v->type->target, false};
    return (class_bound){v->type, v->is_exact};
}

static inline const char *class_name_of(const cil_type *type)
{
    return type && type->class ? type->class->name : "";
}

#endif
