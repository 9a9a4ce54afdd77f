/* The names by which the generated client of a library shows in the IR and in traces.
 * src/env/library/client/ writes it. Each block of its own is an ALLOCATE whose `text` names it and
 * whose `type` is that of an element. Its stores to members and variables have a `text` too. */
#ifndef IR_CLIENT_H
#define IR_CLIENT_H

#define CLIENT_HARNESS "__memprove_client"
/* Followed by a word for its kind. */
#define CLIENT_CALLBACK "__memprove_callback_"
/* Two of its models: its free, and the one that gives it a FILE. */
#define CLIENT_RELEASE CLIENT_HARNESS "_release"
#define CLIENT_STREAM CLIENT_HARNESS "_stream"
/* A note of the trace, followed by the function's name, and in a finding by its arguments. */
#define CLIENT_STEP "the caller calls "
/* The input with which it picks a call, an object or a kind of argument. */
#define CLIENT_CHOICE "the caller's choice"
/* Its variable for the object that a borrowed one lies in. Those for objects have other names. */
#define CLIENT_CONTAINER "the container"
/* A small number that stands for a pointer to its own data. No other input has that width. */
enum { CLIENT_OPAQUE_BITS = 3 };
#define CLIENT_OPAQUE "the caller's own pointer"

#endif
