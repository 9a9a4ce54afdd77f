/* The most general client of a class: it makes an instance, and then any calls on it, any number of
 * times, in any order, as that of a C library does (env/library/client/client.h).
 *
 *     Ring ring = null;
 *     while (ring == null || choice())
 *         switch (choice()) {
 *         case 0: if (ring == null) ring = new Ring(anyNumber());             break;
 *         case 1: if (ring != null) try { ring.Push(anyNumber()); } catch { } break;
 *         }
 *     return ring;
 */
#ifndef ENV_DOTNET_CLIENT_H
#define ENV_DOTNET_CLIENT_H

#include "front/cil/caller.h"

/* The first stops once it has an instance, and has set the properties of a struct. */
extern const managed_writer dotnet_new_instance, dotnet_used_instance;

#endif
