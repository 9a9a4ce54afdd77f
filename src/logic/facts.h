/* Facts: what a state knows about its numbers. They are a range for each atom (a term read as an
 * integer, see logic/linear.h) and linear relations between atoms. Inside `if (i < n && n <=
 * 100)`:
 *
 *     n in [INT_MIN + 1, 100]        i - n in [-infinity, -1]
 *
 * From these, facts_decide answers "yes" to `i < 100` and "maybe" to `i < 50`. Most questions
 * end here; only the rest go to the solver. Facts may forget, but never hold anything that was
 * not assumed, so each "yes" and "no" is a proof.
 *
 * States share their facts and copy them on write, so a function that changes them takes the
 * owner's pointer. */
#ifndef LOGIC_FACTS_H
#define LOGIC_FACTS_H

#include "logic/linear.h"

typedef enum answer { ANSWER_NO, ANSWER_YES, ANSWER_MAYBE } answer;

typedef struct atom_range {
    atom atom;
    range range;
} atom_range;

/* The sum is normalised. It lies in `bounds`, or, if is_exclusion, differs from bounds.low. */
typedef struct relation {
    linear sum;
    range bounds;
    bool is_exclusion;
} relation;

typedef struct facts {
    uint32_t references;
    terms *terms;
    VEC(atom_range) ranges; /* sorted by atom */
    VEC(relation) relations;
    VEC(relation) node_relations; /* see facts/nodes.c */
} facts;

/* facts/store.c */

facts *facts_new(terms *table);
facts *facts_share(facts *f);
void facts_release(facts *f);
facts *facts_writable(facts **f);
/* The index at which the atom's range is, or would be, stored. */
uint32_t facts_range_position(const facts *f, atom a);

/* facts/questions.c: terms as integers, and their bounds */

/* Exactly the term's signed or unsigned value. Where wrap-around cannot be ruled out, the term
 * itself is the atom. */
linear facts_value(const facts *f, term t, bool is_signed);
/* Congruent to the term modulo 2^width. */
linear facts_residue(const facts *f, term t, bool is_signed);
/* By ranges alone. */
range facts_interval(const facts *f, const linear *sum);
range facts_atom_range(const facts *f, atom a);
/* A sum without the atom that equals it, if what is known by now yields one. */
bool facts_resolve(const facts *f, atom a, linear *result);
/* The term, or a constant if it has only one value. A guess stays one, since the test that left it
 * one value may be the very check that it fails. */
term facts_simplify(const facts *f, term t);
/* By ranges and relations. Empty if the facts turn out to contradict each other. */
range facts_bounds(const facts *f, const linear *sum);
range facts_term_bounds(const facts *f, term t, bool is_signed);
/* Looks harder for a contradiction than adding a fact does. */
bool facts_are_refuted(const facts *f);
/* Whether the sum cannot be 0. */
bool facts_exclude_zero(const facts *f, const linear *sum);

/* facts/conditions.c: conditions. Those that return false have found a contradiction. */

answer facts_decide(const facts *f, term condition);
bool facts_assume(facts **f, term condition);
bool facts_add(facts **f, linear sum, range bounds);
bool facts_add_exclusion(facts **f, linear sum);
/* Whether the condition is a linear comparison of independent atoms, for which the facts are as
 * good as a solver. */
bool facts_capture(const facts *f, term condition);

/* facts/nodes.c */

/* Notes that the sum is in bounds for each node that owns a symbol in it. False, and nothing is
 * noted, if no symbol in it is owned. */
bool facts_add_for_nodes(facts **f, linear sum, range bounds);
/* Holds for each node that there is. */
range facts_bounds_for_nodes(const facts *f, const linear *sum);

/* facts/products.c: the factors are read as unsigned, and have one width */

/* Whether a * b is known not to wrap around. */
bool facts_product_fits(const facts *f, term a, term b);
void facts_assume_product_fits(facts **f, term a, term b);
/* Adds what follows for a * b from the products that the facts speak of, and from those `held`. */
void facts_relate_product(facts **f, term a, term b, const term_list *held);

/* facts/rename.c */

/* Adds to `to` a copy of the facts of `from` with their leaves rewritten: all of them, or only
 * those that the rewriter changes. The two may be the same. */
bool facts_import(facts **to, facts *from, rewriter *rewriter, bool only_changed);
/* Forgets each fact about an atom whose term `is_gone`. */
void facts_forget(facts **f, bool (*is_gone)(void *context, term t), void *context);

#endif
