/* One attempt at a link. An image is an executable or a shared library while its files are
 * gathered. Where the evidence allows several files, the attempt makes a choice, and the next
 * attempt repeats the earlier choices and makes the last one otherwise, until all have been tried.
 */
#ifndef PROJECT_LINK_IMAGE_H
#define PROJECT_LINK_IMAGE_H

#include "project/link/graph.h"

typedef struct image {
    const link_step *step;
    file_list files;
    VEC(struct image *) libraries; /* shared ones, in order */
    string_map definitions; /* the traits of each name that it has, or its libraries export */
    string_list needs;      /* met or not */
    string_map is_needed;
    bool has_wrappers;
    file_list unread; /* members of its archives whose symbols are not known */
} image;

typedef struct choice {
    uint32_t taken, count;
} choice;

typedef struct attempt {
    const link_graph *graph;
    arena *arena;
    VEC(image *) images; /* the first is the root */
    VEC(choice) choices;
    uint32_t next_choice;
    file_list guesses;            /* the files that were taken where others might have been */
    const project_file *disputed; /* one of the files that a choice was about, or NULL */
    bool is_guessed;              /* some choice may not be the build's */
    bool has_inferred;
} attempt;

image *add_image(attempt *attempt, const link_step *step);
void add_need(attempt *attempt, image *image, const char *name);
/* Takes one of the files, unless the image has one of them. If it `may_omit` them, taking none is a
 * choice too. Returns whether a file was added. */
bool take_one_of(attempt *attempt, image *image, const file_list *files, bool may_omit);
/* The name that an undefined one stands for, after --wrap and --defsym. */
const char *bound_name(const image *image, const char *name, arena *arena);
bool is_unmet(const image *image, const char *name);
/* Releases the images, and prepares the next attempt. False if there is none. */
bool finish_attempt(attempt *attempt);

#endif
