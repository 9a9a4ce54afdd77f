/* Device registers: memory at fixed addresses that belongs to no object.
 *
 * `*(volatile uint32_t *)0x40011004` reads an input, and a store there has no effect on the
 * program, unless it gives the device an address. The ranges of the program's `devices` are
 * registers for any access, volatile or not. */
#ifndef EXEC_DEVICES_H
#define EXEC_DEVICES_H

#include "exec/machine.h"

/* Both are false, and do nothing, unless the current access is to a register. */
bool read_device(machine *m, term address, term *value);
bool write_device(machine *m, term address, term value);
/* What a load from the object gives, where the program's last write left `stored`. */
term after_device_writes(machine *m, place from, term stored);

#endif
