/* Finds a library's tests and examples: the code that calls it as its users do. */
#ifndef PROJECT_INTERFACE_CLIENTS_H
#define PROJECT_INTERFACE_CLIENTS_H

#include "project/interface/library.h"

/* Fills library->clients, in an order that depends only on their paths. */
void find_clients(library *library);
/* Whether its name, or that of a folder in the path, says that it is a test or an example. */
bool is_named_like_client(const char *path);

#endif
