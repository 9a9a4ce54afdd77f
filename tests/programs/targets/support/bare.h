/* What the tests for other targets need of a C library, whose headers may not be installed. */
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

int __VERIFIER_nondet_int(void);
void reach_error(void);
void *malloc(size_t size);
void free(void *block);
void *memcpy(void *to, const void *from, size_t size);
size_t strlen(const char *string);
int strcmp(const char *first, const char *second);
int snprintf(char *to, size_t size, const char *format, ...);
int sprintf(char *to, const char *format, ...);

#define input __VERIFIER_nondet_int
#define check(condition) ((condition) ? (void)0 : reach_error())
