/* A fingerprint holds what stays when lines move, the code is indented anew or the checkout moves:
 * the kind, the path in the repository, the function and the text of the line. Findings that agree
 * in all of it are numbered, so that one more of them is still new. */
#include "report/triage.h"

#include "report/renamed.h"

#include <ctype.h>
#include <inttypes.h>

static const char marker[] = "memprove: ignore";

/* Where the line's next comment or its end lies, skipping string and character literals. */
static const char *next_comment(const char *at)
{
    for (char quote = 0; *at; at++) {
        if (quote && at[0] == '\\' && at[1])
            at++;
        else if (quote && *at == quote)
            quote = 0;
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
        else if (!quote && at[0] == '/' && (at[1] == '*' || at[1] == '/'))
            break;
    }
    return at;
}

static const char *end_of_comment(const char *comment)
{
    const char *end = comment[0] && comment[1] == '*' ? strstr(comment + 2, "*/") : NULL;
    return end ? end + 2 : comment + strlen(comment);
}

/* FNV-1a, which saved baselines depend on. */
static uint64_t hash_visible(uint64_t hash, const char *start, const char *end)
{
    for (; start < end; start++)
        if (!isspace((unsigned char)*start))
            hash = (hash ^ (unsigned char)*start) * 0x100000001b3U;
    return hash;
}

static uint64_t hash_word(uint64_t hash, const char *word)
{
    return hash_visible(hash, word, word + strlen(word) + 1);
}

static uint64_t hash_place(uint64_t hash, const source_place *place, sources *sources)
{
    hash = hash_word(hash_word(hash, repository_path(sources, place->file)), place->function);
    const char *code = source_line(sources, place->file, place->line);
    while (code && *code) {
        const char *comment = next_comment(code);
        hash = hash_visible(hash, code, comment);
        code = end_of_comment(comment);
    }
    return hash;
}

static uint64_t hash_finding(const finding *finding, sources *sources)
{
    uint64_t hash = hash_word(0xcbf29ce484222325U, finding_kinds[finding->kind].name);
    hash = hash_place(hash, &finding->place, sources);
    bool is_about_block = finding->kind == FINDING_LEAK || finding->kind == FINDING_NOT_FREED;
    if (is_about_block && finding->allocated.count)
        hash = hash_place(hash, &finding->allocated.frames[0], sources);
    return hash;
}

static bool comment_names_kind(const char *comment, const char *kind)
{
    for (const char *at = comment; (at = strstr(at, marker));) {
        at += strlen(marker);
        do {
            at += strspn(at, " \t,");
            size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyz-");
            if (length == strlen(kind) && strncmp(at, kind, length) == 0)
                return true;
            at += length;
        } while (*at == ',');
    }
    return false;
}

/* The comment is on the finding's line, or alone on the line above. */
static bool is_suppressed(const finding *finding, sources *sources)
{
    const char *kind = finding_kinds[finding->kind].name;
    const char *line = source_line(sources, finding->place.file, finding->place.line);
    if (line && comment_names_kind(next_comment(line), kind))
        return true;
    const char *above = source_line(sources, finding->place.file, finding->place.line - 1);
    return above && next_comment(above) == above + strspn(above, " \t") &&
           comment_names_kind(above, kind);
}

void triage_findings(report *report, const struct report *baseline, sources *sources)
{
    string_map accepted = {0};
    vec_each (old, &baseline->findings)
        string_map_put(&accepted, old->fingerprint, old->finding.confirmed ? 2 : 1);
    map occurrences = {0};
    vec_each (item, &report->findings) {
        uint64_t hash = hash_finding(&item->finding, sources);
        item->fingerprint = arena_format(&report->arena, "%016" PRIx64 ":%" PRIu64, hash,
                                         ++*map_slot(&occurrences, hash));
        /* What the baseline only suspected is new once it is confirmed. */
        bool is_old = string_map_get(&accepted, item->fingerprint) > item->finding.confirmed;
        item->status = is_suppressed(&item->finding, sources) ? STATUS_SUPPRESSED
                       : is_old                               ? STATUS_BASELINE
                                                              : STATUS_NEW;
    }
    accept_renamed_findings(report, baseline);
    map_free(&occurrences);
    string_map_free(&accepted);
}
