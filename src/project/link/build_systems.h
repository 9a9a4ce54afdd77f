/* Learns a build's links from what its build system wrote beside the compilation database. None of
 * that needs the build to have run. */
#ifndef PROJECT_LINK_BUILD_SYSTEMS_H
#define PROJECT_LINK_BUILD_SYSTEMS_H

#include "project/link/steps.h"

typedef struct build_folder {
    const char *path;
    const file_list *files;
    const string_list *trees; /* the project's folders, from which nothing is run */
    link_steps *steps;
    arena *arena;
} build_folder;

/* Reads build.ninja, CMake's link.txt files and file API, and Meson's introspection. */
void read_build_system(const build_folder *folder);

#endif
