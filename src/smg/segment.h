/* Materialisation, the opposite of folding: takes a concrete node out of an abstract object, so
 * that the program can read or write it. If p points to a list of 1 or more nodes, then before
 * `p->next` is read
 *
 *     p -> [1+ nodes] -> NULL        becomes        p -> node -> [0+ nodes] -> NULL
 *
 * Functions that say so fork, as smg/choice.h describes. They are in smg/unfold/. */
#ifndef SMG_SEGMENT_H
#define SMG_SEGMENT_H

#include "smg/access.h"

/* nest.c: an abstract object together with what it owns */

object_id nest_copy(state *s, object_id root);
/* Copies the nest as one node: a region, with fresh symbols and objects of its own. `successor` is
 * the node's next link, and `position` the number of nodes before it; each may be 0. The address
 * of an element, if not 0, replaces the base of the region. */
object_id nest_instantiate(state *s, object_id root, term successor, term position, term element);
void nest_remove(state *s, object_id root);
bool nest_owns_objects(const state *s, object_id root);

/* segment.c */

bool segment_may_be_empty(const state *s, const object *segment);
/* Forks. Afterwards the segment is gone, or has a node. */
void segment_split_empty(state *s, object_id id);
/* Forks. Afterwards the segment is gone, or a region stands where its first or last node was. */
void segment_materialise(state *s, object_id id, target end);
/* Removes the segments whose length is 0, and raises least lengths to what the facts say. */
void segments_update(state *s);

/* elements.c */

/* Replaces the element that holds the offset, in the span of this index, by its contents. */
void elements_open(state *s, place at, uint32_t index);
/* Cuts this span of elements if the offset lies between two, and moves *index to the part from
 * there on. Otherwise it leaves plain spans around the offset, for the caller to cut, and returns
 * false. */
bool elements_cut(state *s, place at, uint32_t *index);

#endif
