/* The word that a user most likely meant. */
#ifndef BASE_NEAREST_H
#define BASE_NEAREST_H

#include "base/list.h"

/* How many letters must be added, dropped or changed. Case does not count. */
unsigned word_distance(const char *a, const char *b);
/* The nearest of the valid words, or NULL if there are none. */
const char *nearest_word(const char *word, const string_list *valid);

#endif
