/* What CBMC declares before it reads a file. memprove includes this in each C file that it
 * compiles. Statements such as __CPROVER_assume are left undeclared, since programs declare them in
 * many ways; memprove converts their conditions itself. */
#ifndef MEMPROVE_CPROVER_H
#define MEMPROVE_CPROVER_H

/* A preprocessed file is compiled without the predefined macros. */
typedef __typeof__(sizeof 0) __CPROVER_size_t;
typedef __typeof__((char *)0 - (char *)0) __CPROVER_ssize_t;
typedef _Bool __CPROVER_bool;
#define __CPROVER_thread_local __thread
#define __CPROVER_max_malloc_size ((__CPROVER_size_t) - 1 / 2)

/* Takes the place of a pragma that turns pointer checks off. */
void memprove_doubt(const char *);

/* Pointers and objects. The brackets keep a program's own macros of these names out. */

_Bool(__CPROVER_r_ok)(const void *, __CPROVER_size_t);
_Bool(__CPROVER_w_ok)(const void *, __CPROVER_size_t);
_Bool(__CPROVER_rw_ok)(const void *, __CPROVER_size_t);
_Bool(__CPROVER_same_object)(const void *, const void *);
_Bool(__CPROVER_pointer_in_range)(const void *, const void *, const void *);
_Bool(__CPROVER_DYNAMIC_OBJECT)(const void *);
_Bool(__CPROVER_LIVE_OBJECT)(const void *);
_Bool(__CPROVER_WRITEABLE_OBJECT)(const void *);
__CPROVER_size_t(__CPROVER_POINTER_OBJECT)(const void *);
__CPROVER_size_t(__CPROVER_POINTER_OFFSET)(const void *);
__CPROVER_size_t(__CPROVER_OBJECT_SIZE)(const void *);
void *(__CPROVER_allocate)(__CPROVER_size_t, _Bool);
void(__CPROVER_havoc_object)(void *);
void(__CPROVER_havoc_slice)(void *, __CPROVER_size_t);

/* Without a size, these ask about what the pointer's type says. */
#define __MEMPROVE_FIRST_TWO(pointer, size, ...) pointer, size
#define __MEMPROVE_WITH_SIZE(...) __MEMPROVE_FIRST_TWO(__VA_ARGS__, sizeof *(__VA_ARGS__), )
#define __CPROVER_r_ok(...) __CPROVER_r_ok(__MEMPROVE_WITH_SIZE(__VA_ARGS__))
#define __CPROVER_w_ok(...) __CPROVER_w_ok(__MEMPROVE_WITH_SIZE(__VA_ARGS__))
#define __CPROVER_rw_ok(...) __CPROVER_rw_ok(__MEMPROVE_WITH_SIZE(__VA_ARGS__))

/* Overflow, in the type that the operation has in C */

#define __MEMPROVE_OVERFLOWS(operation, type, a, b)                                                \
    __builtin_##operation##_overflow((type)(a), (type)(b), &(type){0})
#define __CPROVER_overflow_plus(a, b) __MEMPROVE_OVERFLOWS(add, __typeof__((a) + (b)), a, b)
#define __CPROVER_overflow_minus(a, b) __MEMPROVE_OVERFLOWS(sub, __typeof__((a) + (b)), a, b)
#define __CPROVER_overflow_mult(a, b) __MEMPROVE_OVERFLOWS(mul, __typeof__((a) + (b)), a, b)
#define __CPROVER_overflow_unary_minus(a) __MEMPROVE_OVERFLOWS(sub, __typeof__(-(a)), 0, a)
#define __CPROVER_overflow_shl(a, b)                                                               \
    __extension__({                                                                                \
        __typeof__(+(a)) __shifted = (a);                                                          \
        unsigned long long __count = (b);                                                          \
        __count >= 8 * sizeof __shifted || (__shifted << __count) >> __count != __shifted;         \
    })

/* Contracts are not checked. The section marks a function that has one, and the call a loop. */

#define __MEMPROVE_CONTRACT __attribute__((section(".memprove.contract")))
#define __CPROVER_requires(...) __MEMPROVE_CONTRACT
#define __CPROVER_ensures(...) __MEMPROVE_CONTRACT
#define __CPROVER_assigns(...)
#define __CPROVER_frees(...)
#define __CPROVER_decreases(...)
int __CPROVER_loop_invariant(void);
#define __CPROVER_loop_invariant(...) while (__CPROVER_loop_invariant())

#endif
