/* Turns a fault and the path to it into a finding in source terms. The executor knows an
 * instruction, an object and some terms. The programmer is told a line, a sentence, the steps
 * that led there and the inputs that make it happen. */
#ifndef EXPLAIN_DESCRIBE_H
#define EXPLAIN_DESCRIBE_H

#include "explain/result.h"
#include "search/faults.h"

source_place place_of(arena *arena, const ir_instruction *at);

/* With a witness the finding is confirmed, and has a trace and inputs. */
finding describe_finding(arena *arena, const state *s, const fault *f, model *witness);

/* describe/group.c */
const char *name_group(arena *arena, const state *s, const fault *f, model *witness);

/* describe/events.c */

typedef VEC(const event *) event_list;
typedef VEC(finding_input) input_list;

/* The events of the execution that the witness picks, oldest first. The caller frees the list. */
event_list path_events(const state *s, model *witness);
/* Whether every run of the same execution has this event, however its searcher cut memory up. A
 * step's moment is the count of such events up to it. */
bool is_moment(const event *e);
/* The model that the program called on the way to the event. */
const char *library_name(const event *e);

/* describe/trace.c */
void describe_trace(arena *arena, const state *s, const fault *f, model *witness, finding *result);

/* describe/on_demand.c: appends the inputs of on-demand memory, and lets `tell` see all other
 * events, each in its turn. For an EVENT_INPUT, `tell` must append one input. */
void describe_inputs(arena *arena, const state *s, model *witness, const event_list *events,
                     void (*tell)(void *context, const event *e), void *context,
                     input_list *inputs);

#endif
