/* A file can stand for a stream that is read from front to back, or written to, while nothing
 * fails. Its contents are what the reads delivered, one after another. */
#include "report/reproducer/client/streams.h"

#include "base/words.h"
#include "report/reproducer/allocators.h"

static bool reads_character(const recorded_call *call)
{
    return is_listed(call->function, "getc fgetc getc_unlocked fgetc_unlocked __uflow");
}

static bool reads_buffer(const recorded_call *call)
{
    return is_listed(call->function, "fgets fread getline getdelim");
}

static bool is_plain(const recorded_call *call)
{
    if (is_allocator(call->function))
        return true;
    if (!call->callers_stream || call->is_faulty)
        return false;
    if (is_listed(call->function, "ferror fclose fflush"))
        return !call->result.number;
    if (is_listed(call->function, "fputc putc fputs fprintf vfprintf fwrite"))
        return call->is_routine;
    return reads_character(call) || reads_buffer(call) || is_listed(call->function, "feof ungetc");
}

bool files_can_answer(const transcript *transcript)
{
    for (uint32_t i = 0; i < transcript->call_count; i++)
        if (!is_plain(&transcript->calls[i]))
            return false;
    return true;
}

/* A line is stored with a 0 after it. */
static void gather_buffer(const recorded_call *call, text *contents)
{
    for (const call_block *block = call->blocks; block < call->blocks + call->block_count;
         block++) {
        const block_write *write = block->writes;
        if (block->holds_text && block->write_count && write->bytes)
            text_append(contents, (const char *)write->bytes,
                        write->count - (strcmp(call->function, "fread") != 0 &&
                                        !write->bytes[write->count - 1]));
    }
}

void gather_stream(const transcript *transcript, uint32_t stream, text *contents)
{
    uint32_t pushed_back = 0;
    for (uint32_t i = 0; i < transcript->call_count; i++) {
        const recorded_call *call = &transcript->calls[i];
        uint32_t before = contents->count;
        if (call->callers_stream != stream || call->result.number < 0)
            continue;
        pushed_back += strcmp(call->function, "ungetc") == 0;
        if (reads_character(call))
            text_append(contents, &(char){(char)call->result.number}, 1);
        else if (reads_buffer(call))
            gather_buffer(call, contents);
        uint32_t again = MIN(pushed_back, contents->count - before);
        if (again)
            vec_remove(contents, before, again);
        pushed_back -= again;
    }
}
