/* What the models of signals share. */
#ifndef MODELS_SIGNAL_H
#define MODELS_SIGNAL_H

#include "posix.h"

typedef unsigned long long signal_bits __attribute__((aligned(sizeof(long))));

typedef struct signal_set {
    signal_bits members, unused[15];
} signal_set;

enum { LAST_SIGNAL = 64 };

#define SIGNAL_BIT(number) (1ULL << ((number) - 1))
/* glibc keeps 32 and 33 for itself. */
#define IS_SIGNAL(number) (IN_RANGE(number, 1, LAST_SIGNAL) & !IN_RANGE(number, 32, 33))

#endif
