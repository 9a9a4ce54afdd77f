/* Turns a fault and the path to it into a finding in source terms. */
#ifndef SEARCH_DESCRIBE_H
#define SEARCH_DESCRIBE_H

#include "exec/executor.h"
#include "search/result.h"

/* The instruction, or the innermost call on the way to it that is not inside a model, or NULL. */
const ir_instruction *own_instruction(const ir_instruction *at, const call_path *caller);
source_place place_of(arena *arena, const ir_instruction *at);

/* With a witness the finding is confirmed, and has a trace and inputs. */
finding describe_finding(arena *arena, const state *s, const fault *f, model *witness);

/* describe_trace.c */
void describe_trace(arena *arena, const state *s, const fault *f, model *witness, finding *result);

#endif
