/* Runs a model and glibc's function on the same seeded input, and compares what they do. */
#ifndef TESTS_MODELS_COMPARE_H
#define TESTS_MODELS_COMPARE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

typedef struct native_state {
    void *models; /* from dlopen */
    unsigned long long random;
    int denies_constants; /* memprove_is_constant then sometimes says no */
    int stand_ins;
    char input[400]; /* shown if a comparison fails */
    long comparisons;
} native_state;

extern native_state native;

unsigned below(unsigned bound);
unsigned long long random_bits(void);
/* Fills in a string of at most `longest` characters from the alphabet. */
void random_string(char *to, unsigned longest, const char *alphabet);
void *find_model(const char *name);
void expect_equal(long long model, long long real, const char *what);

#define MODEL(name) ((__typeof__(&name))find_model(#name))
#define SIGN(value) (((value) > 0) - ((value) < 0))
#define DESCRIBE(...) snprintf(native.input, sizeof native.input, __VA_ARGS__)
#define PICK(array) ((array)[below(sizeof(array) / sizeof *(array))])
#define SAME(name, ...)                                                                            \
    expect_equal((long long)MODEL(name)(__VA_ARGS__), (long long)name(__VA_ARGS__), #name)
#define SAME_SIGN(name, ...)                                                                       \
    expect_equal(SIGN(MODEL(name)(__VA_ARGS__)), SIGN(name(__VA_ARGS__)), #name)

/* Each compares its functions on one random input. */
void compare_searches(void);
void compare_copies(void);
void compare_tokens(void);
void compare_integers(void);
void compare_reals(void);
void compare_characters(void);
void compare_sorting(void);
void compare_printf(void);
void compare_scanf(void);
void compare_layouts(void);
void compare_streams(void);
void compare_multibyte(void);
void compare_messages(void);
void compare_variables(void);

#endif
