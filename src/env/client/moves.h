/* A most general client is a loop, each round of which makes one move: a call, or something that
 * the caller does itself. This is the choice of that move, for the clients of C and .NET. */
#ifndef ENV_CLIENT_MOVES_H
#define ENV_CLIENT_MOVES_H

#include "ir/build.h"

typedef struct client_move {
    uint32_t block;
    ir_operand is_possible; /* at the loop's head */
} client_move;

/* A tree of choices among the moves that are possible, so that a random dive seldom ends early.
 * The first `half` of them are as likely as the rest. */
void emit_any_move(ir_builder *b, const client_move *moves, uint32_t count, uint32_t half);

#endif
