/* Chooses the entries of a project's products, and makes the plans that verify them. */
#ifndef PROJECT_ENTRIES_H
#define PROJECT_ENTRIES_H

#include "project/describe.h"
#include "project/products.h"

typedef struct entry_request {
    describer describer;
    const string_list *named; /* by the user; if there are none, the defaults are taken */
    string_list *assumptions; /* gets a line for what is left out */
} entry_request;

/* Returns NULL, or what is wrong. */
const char *plan_entries(const entry_request *request, const product_list *products,
                         plan_list *plans);

#endif
