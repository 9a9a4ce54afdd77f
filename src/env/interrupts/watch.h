/* A library call is many steps, but its model runs as one. That is right as long as no handler that
 * may run meanwhile uses what the call uses: it then might as well have run before the call. So a
 * side path watches each thing that the call uses, lets the handlers run, and ends. If one of them
 * touches the watched thing, the verdict is unknown. models/libc/interrupted.c decides that. */
#ifndef ENV_INTERRUPTS_WATCH_H
#define ENV_INTERRUPTS_WATCH_H

#include "env/interrupts/torn.h"

typedef struct watch_plan {
    inner_points points;
    const unsigned *hidden_uses; /* of each function */
    unsigned library_use;        /* by the handlers */
    bool has_watches;
} watch_plan;

/* The program must be finished. */
watch_plan plan_watches(arena *arena, inner_points points);
/* Emits what goes before the instruction: its side paths, and its comparisons with the watch. */
void emit_watches(ir_builder *builder, const watch_plan *plan, const ir_instruction *at);

#endif
