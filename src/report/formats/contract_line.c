/* A saved report has only the clauses' sentences, so they are told apart by their words. */
#include "report/formats/contract_line.h"

#include "base/files.h"
#include "base/text.h"
#include "env/library/contract/words.h"

enum { CONTRACT_BYTES = 80 };

/* These clauses only say what the types do, or what another clause implies. */
static bool goes_without_saying(const char *clause)
{
    static const char *const endings[] = {": any number", ": count",  ": state",
                                          ": struct",     ": object", ": one"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (has_suffix(clause, endings[i]))
            return true;
    return strncmp(clause, RESULT_KEY ":", strlen(RESULT_KEY ":")) == 0;
}

const char *contract_line(const string_list *contract, bool is_whole, arena *arena)
{
    text line = {0};
    uint32_t left_out = 0;
    vec_each (clause, contract) {
        if (!is_whole && goes_without_saying(*clause))
            continue;
        if (!is_whole && line.count && line.count + strlen(*clause) > CONTRACT_BYTES)
            left_out++;
        else
            text_format(&line, "%s%s", line.count ? "; " : "", *clause);
    }
    if (left_out)
        text_format(&line, "; and %u more", left_out);
    return line.count ? text_finish(&line, arena) : NULL;
}
