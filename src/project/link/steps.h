/* How a build links, whatever told it: each step makes an executable or a library from objects and
 * other libraries, in order. All of it lives in an arena, and all paths are settled. */
#ifndef PROJECT_LINK_STEPS_H
#define PROJECT_LINK_STEPS_H

#include "project/file.h"

typedef enum link_kind { LINK_EXECUTABLE, LINK_SHARED, LINK_ARCHIVE, LINK_OBJECT } link_kind;

/* From the weakest to the strongest. */
typedef enum link_evidence {
    FROM_NOTHING, /* only a first file is given, and the rest is inferred */
    FROM_OBJECTS, /* its own objects are known, but its libraries are not */
    FROM_BINARY,  /* the files that left a trace in its output are known */
    FROM_COMMAND, /* all is known */
} link_evidence;

/* It starts with a path or a library. The link graph finds the files or the step that they mean. */
typedef struct link_input {
    const char *path;
    const char *library; /* what follows -l */
    bool is_whole, is_static;
    uint32_t group;  /* from 1 between --start-group and --end-group */
    file_list files; /* it is one of these */
    struct link_step *step;
} link_input;

/* An undefined name that the linker binds to another. */
typedef struct redirection {
    const char *from, *to;
} redirection;

typedef struct link_step {
    const char *output, *soname;
    link_kind kind;
    link_evidence evidence;
    VEC(link_input) inputs;
    string_list library_folders;
    string_list needs; /* that its flags and scripts add */
    VEC(redirection) redirections;
    bool may_bind_locally;    /* a flag may keep its exported names from being overridden */
    bool has_unknown_library; /* of the project's own making */
    /* For FROM_BINARY: its symbols. Undefined ones are those that the system's libraries supply. */
    project_file binary;
    bool is_connected;
    bool is_being_read; /* guards against steps that name each other */
} link_step;

typedef VEC(link_step *) link_steps;

link_step *find_step(const link_steps *steps, const char *output);
/* The step for this output, which is emptied first if it rested on weaker evidence. NULL if it
 * rests on stronger evidence. */
link_step *open_step(link_steps *steps, const char *output, link_kind kind, link_evidence evidence,
                     arena *arena);
void add_path_input(link_step *step, const char *path, arena *arena);
/* Adds each object of these files that lies in the folder. */
void add_objects_within(link_step *step, const char *folder, const file_list *files, arena *arena);
bool is_object_path(const char *path);
bool is_shared_library_path(const char *path);
bool is_linker_input(const char *path);

#endif
