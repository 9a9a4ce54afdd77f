/* The hash function is the one that comes with LLVM. A block is its length, its bytes and a 0. */
#include "base/digest.h"

#include <llvm-c/blake3.h>

digest digest_of(const char *bytes, size_t count)
{
    static const char digits[] = "0123456789abcdef";
    llvm_blake3_hasher hasher;
    uint8_t sum[DIGEST_BYTES];
    llvm_blake3_hasher_init(&hasher);
    llvm_blake3_hasher_update(&hasher, bytes, count);
    llvm_blake3_hasher_finalize(&hasher, sum, sizeof sum);
    digest written = {0};
    for (size_t i = 0; i < sizeof sum; i++) {
        written.digits[2 * i] = digits[sum[i] >> 4];
        written.digits[2 * i + 1] = digits[sum[i] & 15];
    }
    return written;
}

digest digest_of_notes(text *notes)
{
    digest sum = digest_of(text_string(notes), notes->count);
    vec_free(notes);
    return sum;
}

void note_block(text *notes, const void *bytes, size_t count)
{
    note_number(notes, count);
    note_bytes(notes, count ? bytes : "", count);
    note_bytes(notes, "", 1);
}

void note_string(text *notes, const char *string)
{
    if (string)
        note_block(notes, string, strlen(string));
    else
        note_number(notes, UINT64_MAX);
}

void note_strings(text *notes, const char *const *strings, uint32_t count)
{
    note_number(notes, count);
    for (uint32_t i = 0; i < count; i++)
        note_string(notes, strings[i]);
}

uint64_t read_noted_number(note_reader *reader)
{
    uint64_t number = 0;
    if ((size_t)(reader->end - reader->at) < sizeof number) {
        reader->at = reader->end;
        return 0;
    }
    memcpy(&number, reader->at, sizeof number);
    reader->at += sizeof number;
    return number;
}

const char *read_noted_block(note_reader *reader, size_t *count)
{
    uint64_t length = read_noted_number(reader);
    const char *bytes = reader->at;
    bool is_whole = length < (size_t)(reader->end - bytes) && !bytes[length];
    reader->at = is_whole ? bytes + length + 1 : reader->end;
    *count = is_whole ? length : 0;
    return is_whole ? bytes : "";
}

string_list read_noted_strings(note_reader *reader, arena *arena)
{
    string_list strings = {0};
    size_t length = 0;
    for (uint64_t left = read_noted_number(reader); left && reader->at < reader->end; left--)
        arena_push(arena, &strings, read_noted_block(reader, &length));
    return strings;
}
