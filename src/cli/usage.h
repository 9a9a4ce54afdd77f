/* The three descriptions of the command line, all made from the option table. */
#ifndef CLI_USAGE_H
#define CLI_USAGE_H

#include "base/text.h"

void write_help(text *out);
void write_manual(text *out);
void write_completion(text *out);

#endif
