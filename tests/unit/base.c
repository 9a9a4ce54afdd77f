/* Vectors, maps, arenas and texts. */
#include "base/map.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static void vector_keeps_order_through_insert_and_remove(void **state)
{
    (void)state;
    VEC(int) numbers = {0};
    for (int i = 0; i < 100; i++)
        vec_push(&numbers, i);
    vec_insert(&numbers, 0, -1);
    vec_remove(&numbers, 1, 50);
    assert_int_equal(numbers.count, 51);
    assert_int_equal(numbers.items[0], -1);
    assert_int_equal(numbers.items[1], 50);
    assert_int_equal(vec_last(&numbers), 99);
    vec_free(&numbers);
}

static void map_finds_every_key_after_growing(void **state)
{
    (void)state;
    map squares = {0};
    for (uint64_t i = 0; i < 1000; i++)
        map_put(&squares, i << 32, i * i + 1);
    for (uint64_t i = 0; i < 1000; i++)
        assert_int_equal(map_get(&squares, i << 32), i * i + 1);
    assert_int_equal(map_get(&squares, 1), 0);
    map_free(&squares);
}

static void arena_gives_zeroed_memory_after_a_reset(void **state)
{
    (void)state;
    arena arena = {0};
    memset(arena_allocate(&arena, 64), 0xff, 64);
    arena_reset(&arena);
    const char zeros[64] = {0};
    assert_memory_equal(arena_allocate(&arena, 64), zeros, 64);
    arena_free(&arena);
}

static void text_is_always_terminated(void **state)
{
    (void)state;
    text line = {0};
    assert_string_equal(text_string(&line), "");
    text_append(&line, "abc", 2);
    text_format(&line, "%d", 42);
    assert_string_equal(text_string(&line), "ab42");
    vec_free(&line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vector_keeps_order_through_insert_and_remove),
        cmocka_unit_test(map_finds_every_key_after_growing),
        cmocka_unit_test(arena_gives_zeroed_memory_after_a_reset),
        cmocka_unit_test(text_is_always_terminated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
