/* Plays libFuzzer's part around a fuzz target: each input is a heap block of exactly its size,
 * which is freed after the call. */
#include "libc/libc.h"

typedef int fuzz_target(const unsigned char *data, size_t size);
typedef int fuzz_set_up(int *count, char ***arguments);

void __memprove_fuzz_set_up(fuzz_set_up *set_up)
{
    static char name[] = "fuzzer";
    static char *arguments[] = {name, NULL};
    static char **vector = arguments;
    static int count = 1;
    set_up(&count, &vector);
}

static void run_one_input(fuzz_target *target)
{
    size_t size = (size_t)memprove_input("the size of the fuzzer's input", LONG_BITS - 1, 0);
    unsigned char *data = memprove_allocate(size, 16, MEMPROVE_ARBITRARY);
    errno = (int)memprove_guess(32);
    target(data, size);
    memprove_free(data);
}

/* One process runs many inputs. While all globals are as they began, the next call starts where
 * the first one did, and has nothing new to show. */
void __memprove_fuzz(fuzz_target *target)
{
    run_one_input(target);
    while (memprove_globals_changed(&errno))
        run_one_input(target);
}
