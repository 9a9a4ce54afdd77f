/* The functions of KLEE that memprove models. It serves programs that have no such header. */
#ifndef MEMPROVE_KLEE_H
#define MEMPROVE_KLEE_H

#include <stddef.h>
#include <stdint.h>

void klee_make_symbolic(void *start, size_t size, const char *name);
int klee_int(const char *name);
/* From `begin` up to, and without, `end`. */
int klee_range(int begin, int end, const char *name);
uintptr_t klee_choose(uintptr_t count);
void klee_assume(uintptr_t condition);

void klee_abort(void) __attribute__((noreturn));
void klee_silent_exit(int status) __attribute__((noreturn));
void klee_report_error(const char *file, int line, const char *message, const char *suffix)
    __attribute__((noreturn));
#define klee_assert(condition)                                                                     \
    ((condition) ? (void)0 : klee_report_error(__FILE__, __LINE__, "the assertion fails", "assert"))

void klee_check_memory_access(const void *start, size_t size);
size_t klee_get_obj_size(void *start);
void klee_mark_global(void *start);
int klee_get_errno(void);
unsigned klee_is_symbolic(uintptr_t value);
unsigned klee_is_replay(void);
int32_t klee_get_value_i32(int32_t value);
int64_t klee_get_value_i64(int64_t value);
long klee_get_valuel(long value);
long long klee_get_valuell(long long value);
float klee_get_valuef(float value);
double klee_get_valued(double value);

/* These steer KLEE's search or print, and change no execution. */
void klee_prefer_cex(void *start, uintptr_t condition);
void klee_posix_prefer_cex(void *start, uintptr_t condition);
void klee_set_forking(unsigned is_on);
void klee_open_merge(void);
void klee_close_merge(void);
void klee_stack_trace(void);
void klee_print_expr(const char *message, ...);
void klee_print_range(const char *name, int value);
void klee_warning(const char *message);
void klee_warning_once(const char *message);

#endif
