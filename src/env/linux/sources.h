/* Finds the files of the kernel's tree that export small functions which a driver calls. */
#ifndef ENV_LINUX_SOURCES_H
#define ENV_LINUX_SOURCES_H

#include "front/llvm/platform.h"

/* As the member find_sources of a platform. */
word_list find_exporting_sources(const struct source_unit *unit, const word_list *names,
                                 arena *arena);

#endif
