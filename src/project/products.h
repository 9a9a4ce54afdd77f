/* What a build makes, as far as it is worth verifying: its programs and its libraries. */
#ifndef PROJECT_PRODUCTS_H
#define PROJECT_PRODUCTS_H

#include "project/link/linkage.h"

typedef struct product {
    linkage_list candidates; /* one, if the build tells its link */
    bool is_program;     /* its entry is main. Else the functions of its own files are entries */
    file_list own_files; /* of a library */
} product;

typedef VEC(product) product_list;

/* Every file that is analysed is in one of them. Each of the public files is in a library,
 * even if only programs link it. */
product_list list_products(const link_graph *graph, const file_list *public_files);

#endif
