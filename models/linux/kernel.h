/* What the models of Linux share. They include none of the kernel's headers. They reach into its
 * structs by paths such as "device.driver_data", which src/env/linux/ looks up in the debug types
 * of the module at hand; a member that the module does not know reads as 0 and ignores writes. */
#ifndef MODELS_LINUX_KERNEL_H
#define MODELS_LINUX_KERNEL_H

#include "memprove.h"

typedef __SIZE_TYPE__ size_t;
typedef unsigned gfp_t;
typedef _Bool bool;

#define NULL ((void *)0)
#define UNUSED __attribute__((unused))
#define SAME_AS(original) __attribute__((alias(#original)))
#define ALIGN(size, unit) (((size) + (unit) - 1) / (unit) * (unit))
#define ERR_PTR(error) ((void *)(long)(error))

enum { ENOMEM = 12, EFAULT = 14, E2BIG = 7, MAX_ERRNO = 4095 };
/* Flags of memprove_allocate, as IR_BLOCK_OF_OTHER_HEAP and IR_BLOCK_OF_DEVICE in src/ir/ir.h. */
enum { OF_OTHER_HEAP = 32, OF_DEVICE = 64 };
enum { GFP_ZERO = 0x100, GFP_NOFAIL = 0x8000, ZERO_SIZE_PTR = 16 };
enum { USB_DIR_IN = 0x80 };

/* Queries, which src/env/linux/queries.c answers. Their strings must be literals. */
long __memprove_offset(const char *path); /* -1 if unknown */
size_t __memprove_size(const char *path); /* 0 if unknown */
enum { IS_READ = 1, IS_WRITTEN = 2 };
int __memprove_uses(const char *path); /* what the module does with the member */
/* Registers the functions that these objects lead to, until __memprove_take_back is given the
 * first. The names are those of their structs, "void" for a context, or "count" for the
 * length of the array before it. An object whose name has a
 * & in front only serves as an argument. */
void __memprove_offer(const char *records, void *const *objects);
bool __memprove_calls(const char *function);
/* Whether the module puts a function of its own in this member of any struct. */
bool __memprove_supplies(const char *path);
/* A number from the kernel's configuration, or 0 if that is not at hand. */
long __memprove_configured(const char *option);
bool __memprove_is_for(const char *processor);
/* The number in this member of the module's globals, if all such structs agree on it; else 0. */
long __memprove_setting(const char *path);
/* Gives any values to the members that the module reads and never writes. */
void __memprove_populate(const char *record, void *object);

/* Only x86 has a single size of page. */
long __memprove_likely_page_shift(void);
#define PAGE_SHIFT                                                                                 \
    (__memprove_configured("PAGE_SHIFT") ?: __memprove_configured("ARM64_PAGE_SHIFT") ?: __memprove_is_for("x86") ? 12 : __memprove_likely_page_shift())
#define PAGE_SIZE ((size_t)1 << PAGE_SHIFT)

#define HAS(path) (__memprove_offset(path) >= 0)
#define AT(object, path) ((char *)(object) + __memprove_offset(path))
#define CONTAINER(member, path) ((char *)(member) - __memprove_offset(path))
#define GET(type, object, path) (HAS(path) ? *(type *)AT(object, path) : (type)0)
#define SET(type, object, path, value)                                                             \
    (HAS(path) ? (void)(*(type *)AT(object, path) = (value)) : (void)0)

#define IS_CONSTANT(value) memprove_is_constant((long long)(value))
#define IS_GIVEN(pointer) (memprove_target(pointer) != MEMPROVE_NO_OBJECT)
#define IS_OWN(pointer) (memprove_target(pointer) == MEMPROVE_OWN_OBJECT)
#define IS_OF_KIND(pointer, kind) (memprove_inspect(pointer, MEMPROVE_KIND) & (kind))
#define CHOOSE(name) memprove_input(name, 1, 0)
/* A choice that keeps probe from reaching its end. */
#define FAILS(name) (!__memprove_all_succeeds && CHOOSE(name))

/* defaults.c */
void *__memprove_kernel_object(void);
bool __memprove_is_unset(long value);
bool __memprove_keeps_default(int status, const void *result, size_t size);
void __memprove_check_live(const void *pointer);
/* The verdict cannot be safe, but the search for faults goes on. */
void __memprove_rule_out_proof(const char *reason);
int __memprove_kernel_status(const char *name);
int __memprove_kernel_error(const char *name);
/* An error code, or a number up to the limit. */
int __memprove_kernel_count(const char *name, size_t limit);

/* slab.c */
void *__memprove_kernel_block(size_t size, gfp_t flags, int kind); /* of memprove_allocate */
void *__kmalloc(size_t size, gfp_t flags);
void kfree(const void *block);
void kvfree(const void *block);
void *__memprove_any_block(size_t size, gfp_t flags); /* as kvmalloc gives it */
size_t __memprove_array_size(size_t count, size_t size);

/* strings.c */
enum { LONGEST_STRING = 4095 };
size_t strnlen(const char *string, size_t limit);
/* Characters that are not computed, and a 0 after them. */
void __memprove_write_string(char *to, size_t length);
/* Reads a string of the module's to its end. */
void __memprove_check_string(const char *string);
/* A stand-in for a number within these bounds. */
size_t __memprove_approximately(size_t least, size_t most);
/* The size of any string whose length is within these bounds. */
size_t __memprove_string_size(size_t least, size_t most);

/* format.c: reads what the arguments point to. */
void __memprove_check_arguments(const char *format, __builtin_va_list arguments);

/* models/libc/iterate.c: calls `step` until it returns 0, at first without passing a loop head. */
void __memprove_repeat(int (*step)(void *), void *state);

/* managed.c */
void *devm_kmalloc(void *device, size_t size, gfp_t flags);
int devm_add_action(void *device, void (*action)(void *), void *data);
/* Returns the object, or NULL after releasing it if it cannot be managed. */
void *__memprove_manage(void *object, void (*release)(void *));
void devm_remove_action(void *device, void (*action)(void *), void *data);
void __memprove_release_managed(void *device);
void __memprove_abandon_managed(void);
bool __memprove_manages_any(void);

/* firmware.c */
void __memprove_forget_firmware(void);

/* scatter_lists.c */
#define SCATTERED_BUFFER(entry) GET(void *, entry, "scatterlist.dma_address")

/* pages.c */
void *lowmem_page_address(char *page);

/* dma.c: the device has written to the buffer, unless the direction is towards it. */
void __memprove_refill(char *buffer, size_t size, int direction);

/* device.c */
void __memprove_begin_device(void *device, void (*release)(void *));
void put_device(void *device);

/* network.c */
void free_netdev(void *device);

/* socket_buffers.c */
void *__alloc_skb(unsigned size, gfp_t flags);
void *skb_put(void *buffer, unsigned size);
void consume_skb(void *buffer);

/* matching.c */
void __memprove_match(void *device, void *driver, void *bus_id, void *tree_id, void *acpi_id);
void __memprove_forget_match(void);

/* answers.c */
long __memprove_steady(const char *question, const void *first, const void *second, long answer);

/* binding.c */
extern bool __memprove_all_succeeds, __memprove_is_bound, __memprove_is_probing;
void *__memprove_bound_device(void);
void __memprove_may_release_unbound(void *device);

#endif
