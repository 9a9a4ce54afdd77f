/* One memprove.yml serves a whole project, and a run may see only a part of that. So a contract for
 * a name that the run does not know is a mistake only if no source nearby defines the name. */
#ifndef PROJECT_CONFIG_DEFINITIONS_H
#define PROJECT_CONFIG_DEFINITIONS_H

#include "project/config/config.h"

/* Returns NULL, or the mistake with its place. `known` has functions, and structs as "struct name".
 * The sources are those in the configuration's folder and in `folders`, and are read only if some
 * name is not known. */
const char *find_contract_for_nothing(const config *config, const string_list *known,
                                      const string_list *folders, arena *arena);

#endif
