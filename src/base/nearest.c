/* Levenshtein's distance, one row of its table at a time. */
#include "base/nearest.h"

#include <ctype.h>

enum { COMPARED_LETTERS = 100 };

unsigned word_distance(const char *a, const char *b)
{
    unsigned row[COMPARED_LETTERS + 1];
    size_t length = strnlen(b, COMPARED_LETTERS);
    for (unsigned j = 0; j <= COMPARED_LETTERS; j++)
        row[j] = j;
    for (unsigned i = 0; i < COMPARED_LETTERS && a[i]; i++) {
        unsigned diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            unsigned changed =
                diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            diagonal = row[j];
            row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

const char *nearest_word(const char *word, const string_list *valid)
{
    const char *best = NULL;
    vec_each (other, valid)
        if (!best || word_distance(word, *other) < word_distance(word, best))
            best = *other;
    return best;
}
