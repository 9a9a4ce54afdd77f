/* How much room a growing array or GString gets. GLib rounds it up to a power of two, but promises
 * no more than was asked for. So a proof covers any spare room, and a finding has GLib's. A fault
 * that only this room hides shows on a path of its own, which has none and confirms nothing. */
#include "glib.h"

static int has_spare_room(void)
{
    static char is_decided, has_any;
    if (is_decided)
        return has_any;
    is_decided = 1;
    if (memprove_guess(1))
        memprove_doubt("GLib's spare room may hide it, though GLib promises none");
    else
        has_any = 1;
    return has_any;
}

size_t __memprove_glib_room(size_t wanted, size_t least)
{
    if (memprove_is_proof())
        return __memprove_approximate_between(wanted, LARGEST_OBJECT);
    if (!has_spare_room())
        return wanted;
    size_t room = least;
    while (room < wanted && room <= LARGEST_OBJECT / 2)
        room *= 2;
    return room < wanted ? wanted : room;
}
