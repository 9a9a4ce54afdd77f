/* The cores that --jobs allows and no entry needs. All processes of a run share one count of them.
 * A long search takes one for each further process that it starts, and gives it back afterwards. */
#ifndef BASE_CORES_H
#define BASE_CORES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct spare_cores spare_cores;

/* The count starts at 0, and is shared with the processes that are forked later. It may be NULL,
 * which the other functions take for a count that stays 0. With `heeds_load`, no core is spare
 * while other programs keep the machine busy. */
spare_cores *cores_new(bool heeds_load);
void cores_free(spare_cores *cores);
void cores_give(spare_cores *cores, uint32_t count);
void cores_clear(spare_cores *cores);
/* False if none is spare. */
bool cores_take(spare_cores *cores);

#endif
