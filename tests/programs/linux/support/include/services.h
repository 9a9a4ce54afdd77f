/* The kernel's services that the tests of its models call, again in layouts that are not Linux's. A
 * test is a module whose init runs one of many cases. With BUG, each case has its fault. */
#ifndef TESTS_SERVICES_H
#define TESTS_SERVICES_H

#include "kernel.h"

#ifdef BUG
enum { FAULTY = 1 };
#else
enum { FAULTY = 0 };
#endif

#define MODULE_OF_CASES(...)                                                                                           \
    static const char licence[] __attribute__((used, section(".modinfo"))) = "license=GPL";                            \
    int init_module(void)                                                                                              \
    {                                                                                                                  \
        unsigned which = (unsigned)memprove_input("the case", 8, 0), i = 0;                                            \
        __VA_ARGS__;                                                                                                   \
        return -1;                                                                                                     \
    }
#define CASE(function) (which == i++ ? function() : (void)0)

long long memprove_input(const char *name, int bits, int is_signed);

typedef unsigned long size_t;

struct list_head {
    struct list_head *next, *prev;
};

extern struct device *some_device;

void *kmalloc_noprof(size_t size, unsigned flags);
void *vmalloc_noprof(size_t size);
void vfree(const void *block);
size_t strlen(const char *string);

static inline void *zeroed(size_t size)
{
    return kmalloc_noprof(size, GFP_KERNEL | GFP_ZERO);
}

#endif
