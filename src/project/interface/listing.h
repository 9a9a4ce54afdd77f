/* What a file sees that includes some headers and defines no macro first: which names each header
 * declares, and which of its lines are not under a false #if. All paths here are settled. */
#ifndef PROJECT_INTERFACE_LISTING_H
#define PROJECT_INTERFACE_LISTING_H

#include "base/map.h"
#include "front/llvm/load.h"
#include "report/report.h"

typedef struct name_place {
    const char *file;
    uint32_t line;
    const char *root;              /* the one of the given headers that led to the file */
    const struct name_place *next; /* of the same name */
} name_place;

typedef struct listing {
    map declarations; /* by the hash of the name; a few that are no functions are among them */
    map lines;
} listing;

/* The headers are read with the flags of the request's first unit. */
listing list_headers(const string_list *headers, const load_request *request, arena *arena);
/* The first declaration of the name outside the system's headers, or NULL. */
const name_place *find_declaration(const listing *listing, const char *name);
/* Likewise, in one of these files. */
const name_place *find_declaration_in(const listing *listing, const char *name,
                                      const string_list *files);
bool shows_line(const listing *listing, const char *file, uint32_t line);
void listing_free(listing *listing);

#endif
