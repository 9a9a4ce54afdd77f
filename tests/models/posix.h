/* The comparisons of the POSIX models with glibc. Each compares on one random input. */
#ifndef TESTS_MODELS_POSIX_H
#define TESTS_MODELS_POSIX_H

void compare_options(void);
void compare_trees(void);
void compare_patterns(void);
void compare_paths(void);
void compare_dates(void);
void compare_addresses(void);
void compare_structs(void);

#endif
