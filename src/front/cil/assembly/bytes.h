/* A cursor over untrusted bytes. Reading past the end yields zeroes and sets `failed`, which
 * stays set, so a parser reads a whole structure and checks once. */
#ifndef FRONT_CIL_ASSEMBLY_BYTES_H
#define FRONT_CIL_ASSEMBLY_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct bytes {
    const uint8_t *at;
    size_t left;
    bool failed;
} bytes;

static inline bytes bytes_take(bytes *from, uint64_t count)
{
    if (from->failed || count > from->left) {
        *from = (bytes){.failed = true};
        return *from;
    }
    bytes taken = {from->at, count, false};
    if (count) {
        from->at += count;
        from->left -= count;
    }
    return taken;
}

static inline bytes bytes_from(bytes whole, uint64_t offset)
{
    bytes_take(&whole, offset);
    return whole;
}

static inline bytes bytes_slice(bytes whole, uint64_t offset, uint64_t count)
{
    bytes_take(&whole, offset);
    return bytes_take(&whole, count);
}

/* Little-endian, of at most 8 bytes. */
static inline uint64_t bytes_number(bytes *from, unsigned size)
{
    bytes taken = bytes_take(from, size);
    uint64_t value = 0;
    for (size_t i = 0; i < taken.left; i++)
        value |= (uint64_t)taken.at[i] << (8 * i);
    return value;
}

static inline uint32_t bytes_u8(bytes *from)
{
    return (uint32_t)bytes_number(from, 1);
}

static inline uint32_t bytes_u16(bytes *from)
{
    return (uint32_t)bytes_number(from, 2);
}

static inline uint32_t bytes_u32(bytes *from)
{
    return (uint32_t)bytes_number(from, 4);
}

static inline uint32_t bytes_peek(bytes from)
{
    return bytes_u8(&from);
}

/* ECMA-335 II.23.2: big-endian, in 1, 2 or 4 bytes. */
static inline uint32_t bytes_compressed(bytes *from)
{
    uint32_t first = bytes_u8(from);
    if (first < 0x80)
        return first;
    uint32_t value = (first & 0x3f) << 8 | bytes_u8(from);
    if (first < 0xc0)
        return value;
    if (first >= 0xe0)
        *from = (bytes){.failed = true};
    value = value << 8 | bytes_u8(from);
    return (value << 8 | bytes_u8(from)) & 0x1fffffff;
}

/* The sign is the lowest bit. */
static inline int32_t bytes_compressed_signed(bytes *from)
{
    uint32_t first = bytes_peek(*from);
    unsigned bits = first < 0x80 ? 6 : first < 0xc0 ? 13 : 28;
    uint32_t value = bytes_compressed(from);
    return (int32_t)(value >> 1) - (int32_t)((value & 1) << bits);
}

#endif
