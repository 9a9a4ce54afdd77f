/* What the objects and binaries that a build left behind say about their making. A file that is
 * missing, damaged or no ELF file says nothing. */
#ifndef PROJECT_LINK_ELF_H
#define PROJECT_LINK_ELF_H

#include "project/file.h"

typedef enum object_machine { MACHINE_UNKNOWN, MACHINE_HOST, MACHINE_OTHER } object_machine;

typedef struct binary {
    bool is_shared;
    const char *soname;
    string_list libraries;    /* the sonames that it needs */
    string_list sources;      /* settled paths, from its debug information */
    string_list source_names; /* without folders, from its symbol table */
    project_file symbols;     /* local ones count as hidden; undefined ones only if versioned */
} binary;

object_machine machine_of_object(const char *path);
/* Gives the file the symbols of its object, if there is one. */
void read_object_symbols(project_file *file, arena *arena);
/* A file that is linked but that no command compiles, with the symbols of this object if it exists.
 */
project_file *file_without_command(const char *path, const char *object, arena *arena);
/* Fills a zeroed binary. False unless the file is an executable or a shared library. */
bool read_binary(const char *path, binary *binary, arena *arena);
/* Whether the binary has the object's exported code and data, apart from the addresses in them. */
bool binary_holds_object(const char *binary_path, const char *object_path);

#endif
