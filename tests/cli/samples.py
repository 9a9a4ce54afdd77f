"""Small programs that several tests of the command line share."""
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"

SAFE = """\
#include <stdlib.h>
int main(void) { free(malloc(1)); return 0; }
"""

DOUBLE_FREE = """\
#include <stdlib.h>
int __VERIFIER_nondet_int(void);
static void release(char *block)
{
    free(block);
}
int main(void)
{
    char *block = malloc(4);
    if (__VERIFIER_nondet_int() == 42)
        free(block);
    release(block);
    return 0;
}
"""

# Safe, but only by the Collatz conjecture, so no analysis of it ends.
ENDLESS = """\
#include <stdlib.h>
unsigned long long __VERIFIER_nondet_ulonglong(void);
int endless(void)
{
    unsigned long long n = __VERIFIER_nondet_ulonglong() % 1000000 + 1, steps = 0;
    for (; n != 1; steps++)
        n = n % 2 ? 3 * n + 1 : n / 2;
    return steps > 100000 ? *(volatile int *)0 : 0;
}
"""

LIBRARY = """\
#include <stdlib.h>
static void twice(void *block)
{
    free(block);
    free(block);
}
void first(void) { twice(malloc(1)); }
void second(void) { twice(malloc(2)); }
void fine(void) { free(malloc(3)); }
void loses(void) { char *block = malloc(4); }
"""
