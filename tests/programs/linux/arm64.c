/* The atomics and traps of arm64, and a helper whose source is in the kernel's tree.
 * flags: --target=aarch64-linux-gnu -D__KERNEL__ -include support/tree/include/linux/kconfig.h
 */
#include "support/include/services.h"

unsigned scale_to_byte(unsigned percent);
unsigned count_calls(void);

static char table[256 - FAULTY];

static void counts(void)
{
    int counter = 250, old, failed;
    __asm__ volatile("// add\n prfm pstl1strm, %2\n1: ldxr %w0, %2\n add %w0, %w0, %w3\n"
                     " stxr %w1, %w0, %2\n cbnz %w1, 1b"
                     : "=&r"(old), "=&r"(failed), "+Q"(counter)
                     : "r"(2));
    __asm__ volatile("ldaddal %w2, %w1, %0" : "+Q"(counter), "=r"(old) : "r"(2) : "memory");
    old += 2;
    __asm__ volatile("casal %w1, %w2, %0" : "+Q"(counter), "+r"(old) : "r"(255) : "memory");
    __asm__ volatile(".pushsection __bug_table; .short (1 << 0); .popsection; 1: brk 0x800");
    __asm__ volatile("dmb ish; ldar %w0, %1" : "=r"(old) : "Q"(counter) : "memory");
    table[old] = 1; /* expect(BUG): out-of-bounds */
}

static void scales(void)
{
    unsigned percent = count_calls() ? (unsigned)memprove_input("a register", 32, 0) : 0;
    table[scale_to_byte(percent)] = 1; /* expect(BUG): out-of-bounds */
}

#ifdef PAGE
/* verdict(PAGE): unknown
 * reason(PAGE): the size of a page is not known */
unsigned long get_zeroed_page(unsigned flags);
void free_pages(unsigned long address, unsigned order);
#endif

static void fills_page(void)
{
#ifdef PAGE
    char *page = (char *)get_zeroed_page(GFP_KERNEL);
    if (page)
        page[5000] = 1;
    free_pages((unsigned long)page, 0);
#endif
}

MODULE_OF_CASES(CASE(counts), CASE(scales), CASE(fills_page))
