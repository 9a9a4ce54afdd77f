/* The wall-clock deadline and the memory limit. They only ever end work: every choice inside an
 * analysis is made by step counts, so that results repeat. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include <stdint.h>

typedef struct limits {
    double deadline;       /* on the clock of clock_seconds; 0 for none */
    uint64_t memory_bytes; /* resident size of this process; 0 for none */
} limits;

typedef enum limit_status { LIMIT_NONE, LIMIT_TIME, LIMIT_MEMORY } limit_status;

/* Monotonic time. */
double clock_seconds(void);
/* Costs a system call, so ask once in some thousand steps. */
limit_status limits_reached(const limits *limits);

#endif
