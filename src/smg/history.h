/* What happened on a path, as a list of events with the newest first: "allocated 16 bytes", "the
 * branch was true", "x < n holds". A state has two such lists. Its conditions go to the solver,
 * and its events become a finding's trace. Paths share the part from before they forked. */
#ifndef SMG_HISTORY_H
#define SMG_HISTORY_H

#include "smg/object.h"

typedef enum event_kind {
    EVENT_CONDITION, /* terms[0] holds */
    EVENT_NONZERO,   /* memory terms[0] has no 0 of `number` bytes from terms[1] to terms[2] */
    EVENT_FLOAT,     /* `instruction` computed terms[0] from terms[1] and terms[2] */
    /* In the first terms[1] bytes of memory terms[0], each element of `number` bytes lies from the
     * low half of the constant terms[2] to its high half, perhaps wrapping around. */
    EVENT_LIMITED,
    /* terms[1] holds with any smaller number in the place of the symbol terms[0]. Only instances of
     * it are checked, so its state must be inexact. */
    EVENT_EACH_ROUND,
    EVENT_BRANCH, /* `number` is the value of the condition terms[0] */
    EVENT_CALL,   /* `text` names the callee */
    EVENT_RETURN,
    EVENT_ALLOCATE, /* terms[0] bytes */
    EVENT_FREE,
    EVENT_INPUT, /* terms[0], named `text`; `number` says whether it is signed. For the result of an
                    unknown call, the constant terms[1] sums up the arguments */
    EVENT_ALLOCATION_OUTCOME, /* `number` says whether it failed */
    EVENT_UNINITIALISED,      /* terms[0] stands for an uninitialised value */
    EVENT_BYTES,              /* terms[0] names arbitrary memory of terms[1] bytes */
    EVENT_NOTE,               /* `text` */
    EVENT_GAP, /* stands for as many calls, returns and branches on constants as terms[0] says */
    EVENT_FOREIGN,      /* terms[0] comes from outside: from the place terms[1], if any */
    EVENT_NAMED,        /* terms[0] names the foreign bytes from the address terms[1] on */
    EVENT_BOUND,        /* the foreign terms[0] is terms[1]: on demand, if `number` is set */
    EVENT_FOREIGN_CALL, /* the on-demand object with the base terms[0] is called */
    EVENT_EITHER,       /* the past is `earlier` if terms[0] holds, else `other` */
    EVENT_SUMMARY,      /* the events of `other` followed those of `earlier` */
} event_kind;

typedef struct event {
    uint32_t references;
    uint32_t count; /* of this event and the earlier ones */
    struct event *earlier, *other;
    uint8_t kind, number;
    term terms[3];
    const ir_instruction *instruction;
    const call_path *caller;
    const char *text;
} event;

/* Takes over the references to *history and to e.other. */
void history_add(event **history, event e);
event *history_share(event *history);
void history_release(event *history);

static inline uint32_t history_count(const event *history)
{
    return history ? history->count : 0;
}

#endif
