/* What must be switched on for a device to raise its interrupt.
 *
 * Only the chip's manual says which bit enables an interrupt, but it is one that the program sets,
 * as in `UART->CR1 |= TXEIE`. Each such setting is a switch. A finding may rely on an interrupt
 * only while all the switches of its handler's device are on. Sets of switches are bit masks. */
#ifndef ENV_FIRMWARE_SWITCHES_H
#define ENV_FIRMWARE_SWITCHES_H

#include "env/firmware/handlers.h"
#include "env/interrupts/footprint.h"

typedef struct device_switch {
    uint64_t address; /* 0 if it is reached through a pointer */
    uint64_t bits;
} device_switch;

typedef VEC(device_switch) switch_list;

/* The switches that the handler needs. Those that are new are added to the list. */
uint64_t find_switches(switch_list *list, const interrupt_handler *handler, const footprint *own);
/* Those that the instruction turns on, and off. */
void switches_moved_by(const switch_list *list, const ir_instruction *at, uint64_t *on,
                       uint64_t *off);

#endif
