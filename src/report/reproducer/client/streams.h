/* Turns what a library read from its caller's streams into the contents of real files. */
#ifndef REPORT_REPRODUCER_CLIENT_STREAMS_H
#define REPORT_REPRODUCER_CLIENT_STREAMS_H

#include "base/text.h"
#include "explain/transcript.h"

/* Whether real files in the place of the caller's streams answer all calls of the transcript. */
bool files_can_answer(const transcript *transcript);
/* Appends what the library read from the stream with this number. */
void gather_stream(const transcript *transcript, uint32_t stream, text *contents);

#endif
