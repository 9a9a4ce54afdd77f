/* Writes findings as compilers do, then the table of entries, the assumptions and the verdict. Only
 * a finding's first line begins with a place, so an editor lists each finding once. */
#include "report/formats/plain.h"

#include "report/encoding.h"
#include "report/formats/contract_line.h"
#include "report/input_words.h"
#include "report/ranking.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    FIRST_STEPS = 3,
    LAST_STEPS = 8,
    SHOWN_FRAMES = 8,
    SHOWN_INPUTS = 12,
    SHOWN_ENTRIES = 5,
    SHOWN_CONDITIONS = 3,
    QUOTED_BYTES = 160,
    INPUT_LINE_BYTES = 90,
    WIDEST_COLUMN = 40,
};

static const char plain[] = "", bold[] = "\033[1m", faint[] = "\033[2m", red[] = "\033[1;31m",
                  green[] = "\033[1;32m", yellow[] = "\033[1;33m";

typedef struct writer {
    text *out;
    sources *sources;
    plain_style style;
    arena scratch;
} writer;

/* The arguments may hold users' text, so a line ends only where the format does so. */
__attribute__((format(printf, 3, 4))) static void say(writer *writer, const char *colour,
                                                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *words;
    int length = vasprintf(&words, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    bool ends_line = format[strlen(format) - 1] == '\n';
    bool is_coloured = writer->style.has_colour && *colour;
    words[length - ends_line] = '\0';
    text_add(writer->out, is_coloured ? colour : "");
    text_add_printable(writer->out, words);
    text_add(writer->out, is_coloured ? "\033[0m" : "");
    text_add(writer->out, ends_line ? "\n" : "");
    free(words);
}

static const char *place_name(writer *writer, const source_place *place)
{
    return short_place(writer->sources, place, &writer->scratch);
}

static const char *plural(uint32_t count)
{
    return count == 1 ? "" : "s";
}

static void quote_line(writer *writer, const source_place *place)
{
    const char *line = source_line(writer->sources, place->file, place->line);
    if (!line)
        return;
    size_t caret = MIN(place->column ? source_column(writer->sources, place) - 1 : 0, strlen(line));
    size_t start = caret > QUOTED_BYTES * 3 / 4 ? caret - QUOTED_BYTES / 2 : 0;
    say(writer, plain, "%5u | %.*s\n", place->line, QUOTED_BYTES, line + start);
    if (!place->column)
        return;
    say(writer, plain, "%*s | ", MAX(snprintf(NULL, 0, "%u", place->line), 5), "");
    for (size_t at = start; at < caret; at += MAX(utf8_length(line + at), 1))
        text_add(writer->out, line[at] == '\t' ? "\t" : " ");
    say(writer, green, "^\n");
}

static void write_stack(writer *writer, const char *label, const call_stack *stack,
                        const char *module)
{
    for (uint32_t i = 0; i < stack->count; i++) {
        if (i == SHOWN_FRAMES - 2 && stack->count > SHOWN_FRAMES) {
            say(writer, faint, "    ... %u more calls\n", stack->count - i - 1);
            i = stack->count - 1;
        }
        const source_place *frame = &stack->frames[i];
        bool is_module = module && strcmp(frame->function, "main") == 0;
        say(writer, plain, "  %s %s at %s\n", i ? "  called from" : label,
            is_module ? module : frame->function, place_name(writer, frame));
    }
}

static void write_inputs(writer *writer, const finding *finding)
{
    uint32_t limit = writer->style.shows_full_trace ? UINT32_MAX : SHOWN_INPUTS;
    string_list phrases = word_inputs(finding, limit, writer->sources, &writer->scratch);
    size_t width = 0;
    vec_each (phrase, &phrases) {
        bool starts_line = width && width + strlen(*phrase) > INPUT_LINE_BYTES;
        text_add(writer->out, !width ? "  inputs: " : starts_line ? ";\n          " : "; ");
        say(writer, plain, "%s", *phrase);
        width = (starts_line ? 0 : width) + strlen(*phrase) + strlen("; ");
    }
    text_add(writer->out, width ? "\n" : "");
}

static uint32_t last_step_at(const finding *finding, step_kind kind, const call_stack *stack)
{
    for (uint32_t i = finding->trace_count; stack->count && i-- > 0;) {
        const trace_step *step = &finding->trace[i];
        if (step->kind == kind && step->place.line == stack->frames[0].line &&
            strcmp(step->place.file, stack->frames[0].file) == 0)
            return i;
    }
    return 0;
}

/* A short trace keeps its ends, the allocation and release that the finding names, and the latest
 * notes, which tell the story of a driver's life cycle. */
static bool *choose_steps(writer *writer, const finding *finding)
{
    uint32_t count = finding->trace_count;
    bool *is_shown = arena_array(&writer->scratch, bool, count);
    for (uint32_t i = 0; i < count; i++)
        is_shown[i] = writer->style.shows_full_trace || i < FIRST_STEPS || count - i <= LAST_STEPS;
    for (uint32_t i = count, notes = 0; i-- > 0 && notes < LAST_STEPS;) {
        notes += finding->trace[i].kind == STEP_NOTE;
        is_shown[i] |= finding->trace[i].kind == STEP_NOTE;
    }
    is_shown[last_step_at(finding, STEP_ALLOCATE, &finding->allocated)] = true;
    is_shown[last_step_at(finding, STEP_FREE, &finding->freed)] = true;
    for (uint32_t i = 1; i + 1 < count; i++)
        is_shown[i] |= is_shown[i - 1] && is_shown[i + 1];
    return is_shown;
}

/* A file is named once for a run of steps in it, and each step has only its line. */
static void write_trace(writer *writer, const finding *finding)
{
    if (!finding->trace_count)
        return;
    const bool *is_shown = choose_steps(writer, finding);
    const char *file = "";
    say(writer, plain, "  trace:\n");
    for (uint32_t i = 0, hidden = 0; i < finding->trace_count; i++) {
        const trace_step *step = &finding->trace[i];
        if (!is_shown[i]) {
            hidden++;
            continue;
        }
        if (hidden)
            say(writer, faint, "      ...  %u more steps\n", hidden);
        hidden = 0;
        if (*step->place.file && strcmp(step->place.file, file) != 0) {
            file = step->place.file;
            say(writer, faint, "    %s\n", short_path(writer->sources, file));
        }
        say(writer, faint, "    %5.0u", step->place.line);
        say(writer, plain, "  %*s%s\n", 2 * (int)MIN(step->depth, SHOWN_FRAMES), "", step->text);
    }
}

/* Ends the line with the first few names, after the label if there are any. */
static void write_names(writer *writer, const char *label, const string_list *names)
{
    for (uint32_t i = 0; i < MIN(names->count, SHOWN_ENTRIES); i++)
        say(writer, plain, "%s %s", i ? "," : label, names->items[i]);
    if (names->count > SHOWN_ENTRIES)
        say(writer, plain, " and %u more", names->count - SHOWN_ENTRIES);
    text_add(writer->out, "\n");
}

static void write_contract(writer *writer, const char *indent, const char *entry,
                           const string_list *contract)
{
    const char *words = contract_line(contract, writer->style.shows_full_trace, &writer->scratch);
    if (words)
        say(writer, plain, "%scontract of %s: %s\n", indent, entry, words);
}

static void write_first_line(writer *writer, const finding *finding, const char *colour,
                             const char *label)
{
    const source_place *place = &finding->place;
    if (*place->file && place->line)
        say(writer, bold, "%s:%u:%u: ", place->file, place->line, place->column);
    else
        say(writer, bold, "%s: ", *place->file ? place->file : place->function);
    say(writer, colour, "%s", label);
    say(writer, bold, "%s [%s]\n", finding->message, finding_kinds[finding->kind].name);
}

static void write_finding(writer *writer, const report_finding *item)
{
    const finding *finding = &item->finding;
    write_first_line(writer, finding, finding->confirmed ? red : yellow,
                     finding->confirmed ? "error: " : "warning: unconfirmed: ");
    quote_line(writer, &finding->place);
    write_stack(writer, arena_format(&writer->scratch, "CWE-%u in", finding->cwe), &finding->stack,
                item->module);
    write_stack(writer, "allocated in", &finding->allocated, item->module);
    write_stack(writer, "freed in", &finding->freed, item->module);
    if (item->reached_from.count > 1)
        write_names(writer, "  reached from", &item->reached_from);
    write_contract(writer, "  ", item->entry, &item->contract);
    if (finding->confirmed)
        say(writer, plain, "  rank %d: %s\n", finding->rank, rank_in_words(finding->rank));
    write_inputs(writer, finding);
    write_trace(writer, finding);
    if (item->reproducer_path)
        say(writer, plain, "  reproducer: %s\n", item->reproducer_path);
    if (item->reproducer.caveat)
        say(writer, plain, "    it may not fail: %s\n", item->reproducer.caveat);
    if (item->reproducer.refusal)
        say(writer, plain, "  no reproducer: %s\n", item->reproducer.refusal);
}

/* With --full-trace, each finding is shown in full. */
static void write_group(writer *writer, const report_finding *leader, uint32_t followers)
{
    write_finding(writer, leader);
    for (uint32_t i = 1; i <= followers; i++) {
        if (writer->style.shows_full_trace)
            write_finding(writer, leader + i);
        else
            write_first_line(writer, &leader[i].finding, faint, "note: same cause: ");
    }
    text_add(writer->out, "\n");
}

static void write_invariants(writer *writer, const report_entry *entry)
{
    const source_place *previous = NULL;
    vec_each (invariant, &entry->invariants) {
        const source_place *place = &invariant->place;
        bool is_same_loop = previous && previous->line == place->line &&
                            previous->column == place->column &&
                            strcmp(previous->file, place->file) == 0;
        if (is_same_loop && strcmp(invariant[-1].caption, invariant->caption) == 0)
            continue;
        if (!is_same_loop)
            say(writer, bold, "%s:%u:%u: note: invariant of the loop in %s\n", place->file,
                place->line, place->column, place->function);
        say(writer, plain, "  %s %s\n", is_same_loop ? "or" : "  ", invariant->caption);
        previous = place;
    }
    text_add(writer->out, previous ? "\n" : "");
}

/* The entries of a family share theirs. */
static void write_object_invariants(writer *writer, const report *report)
{
    string_list sentences = {0};
    vec_each (entry, &report->entries)
        vec_each (sentence, &entry->object_invariants)
            add_once(&sentences, *sentence, &writer->scratch);
    if (!sentences.count)
        return;
    say(writer, bold, "invariants of the objects, between any two calls:\n");
    vec_each (sentence, &sentences)
        say(writer, plain, "  - %s\n", *sentence);
    text_add(writer->out, "\n");
}

static const char *colour_of(verdict verdict)
{
    return verdict == VERDICT_SAFE ? green : verdict == VERDICT_UNSAFE ? red : yellow;
}

static const char *first_fault(writer *writer, const report *report, const char *label)
{
    vec_each (item, &report->findings)
        vec_each (origin, &item->reached_from)
            if (item->finding.confirmed && strcmp(*origin, label) == 0)
                return arena_format(&writer->scratch, "%s at %s",
                                    finding_kinds[item->finding.kind].name,
                                    place_name(writer, &item->finding.place));
    return NULL;
}

static const char *remark_on(writer *writer, const report *report, const report_entry *entry,
                             const char *label)
{
    if (entry->verdict == VERDICT_SAFE)
        return contract_line(&entry->contract, writer->style.shows_full_trace, &writer->scratch);
    return entry->verdict == VERDICT_UNSAFE ? first_fault(writer, report, label) : entry->reason;
}

static void write_table(writer *writer, const report *report)
{
    static const char *const words[] = {"proved", "faulty", "undecided"};
    int width = 0;
    vec_each (entry, &report->entries)
        if (!entry->is_judged_by_callers)
            width = MAX(width, (int)strlen(entry_label(entry, &writer->scratch)));
    for (verdict verdict = VERDICT_SAFE; verdict <= VERDICT_UNKNOWN; verdict++) {
        vec_each (entry, &report->entries) {
            if (entry->verdict != verdict || entry->is_judged_by_callers)
                continue;
            const char *label = entry_label(entry, &writer->scratch);
            const char *why = remark_on(writer, report, entry, label);
            say(writer, colour_of(verdict), "%-10s", words[verdict]);
            if (why)
                say(writer, plain, " %-*s  %s\n", MIN(width, WIDEST_COLUMN), label, why);
            else
                say(writer, plain, " %s\n", label);
        }
    }
    vec_each (file, &report->skipped) {
        say(writer, yellow, "%-10s", "skipped");
        say(writer, plain, " %s  %s\n", file->file, file->reason);
    }
    say(writer, plain, "%u proved, %u faulty, %u undecided", count_entries(report, VERDICT_SAFE),
        count_entries(report, VERDICT_UNSAFE), count_entries(report, VERDICT_UNKNOWN));
    if (report->skipped.count)
        say(writer, plain, ", %u file%s skipped", report->skipped.count,
            plural(report->skipped.count));
    text_add(writer->out, "\n\n");
}

static void write_assumptions(writer *writer, const report *report)
{
    uint32_t count = 0;
    vec_each (sentence, &report->assumptions) {
        if (list_has(&report->conditions, *sentence))
            continue;
        if (!count++)
            say(writer, bold, "assumptions:\n");
        say(writer, plain, "  - %s\n", *sentence);
    }
    text_add(writer->out, count ? "\n" : "");
}

/* The closing line of a proof has room for a few. */
static void write_conditions(writer *writer, const report *report)
{
    if (report->conditions.count <= (report->verdict == VERDICT_SAFE ? SHOWN_CONDITIONS : 0))
        return;
    say(writer, bold, "a proof holds if:\n");
    vec_each (sentence, &report->conditions)
        say(writer, plain, "  - %s\n", *sentence);
    text_add(writer->out, "\n");
}

static void write_coverage(writer *writer, const coverage *coverage)
{
    if (!coverage->functions)
        return;
    say(writer, plain, "coverage: %u of %u function%s examined", coverage->examined,
        coverage->functions, plural(coverage->functions));
    write_names(writer, "; not reached:", &coverage->not_examined);
}

static void write_list(writer *writer, const char *label, const string_list *paths)
{
    for (uint32_t i = 0; i < paths->count; i++)
        say(writer, plain, "%s %s", i ? "," : label, paths->items[i]);
    text_add(writer->out, paths->count ? "\n" : "");
}

static void write_interface(writer *writer, const report *report)
{
    string_list internal = {0};
    vec_each (entry, &report->entries)
        if (entry->is_judged_by_callers)
            arena_push(&writer->scratch, &internal, entry->name);
    write_list(writer, "public headers:", &report->public_headers);
    if (internal.count)
        write_names(writer, "not public, and judged by their callers:", &internal);
    write_list(writer, "calls read from:", &report->observed_files);
}

static void write_ifs(writer *writer, const string_list *conditions)
{
    for (uint32_t i = 0; i < MIN(conditions->count, SHOWN_CONDITIONS); i++)
        say(writer, yellow, "%s if %s", i ? ", and" : "", conditions->items[i]);
    if (conditions->count > SHOWN_CONDITIONS)
        say(writer, yellow, ", and on %u more of the conditions above",
            conditions->count - SHOWN_CONDITIONS);
}

static void write_verdict(writer *writer, const report *report)
{
    say(writer, colour_of(report->verdict), "%s", verdict_name(report->verdict));
    if (report->verdict == VERDICT_UNKNOWN) {
        say(writer, plain, ": %s\n", report->reason);
    } else if (report->verdict == VERDICT_SAFE) {
        write_ifs(writer, &report->conditions);
        say(writer, plain, ": no execution fails a check (");
        vec_each (check, &report->checks)
            say(writer, plain, "%s%s", check == report->checks.items ? "" : ", ", *check);
        say(writer, plain, ")\n");
    } else {
        uint32_t fresh = count_confirmed(report, STATUS_NEW);
        uint32_t old = count_confirmed(report, STATUS_BASELINE);
        uint32_t suppressed = count_confirmed(report, STATUS_SUPPRESSED);
        say(writer, plain, ": %u %s finding%s", fresh, old + suppressed ? "new" : "confirmed",
            plural(fresh));
        if (old)
            say(writer, plain, ", %u in the baseline", old);
        if (suppressed)
            say(writer, plain, ", %u suppressed", suppressed);
        text_add(writer->out, "\n");
    }
}

void write_plain(text *out, const report *report, sources *sources, plain_style style)
{
    writer writer = {.out = out, .sources = sources, .style = style};
    vec_each (item, &report->findings)
        if (item->status == STATUS_NEW && !item->follows)
            write_group(&writer, item, count_followers(report, item));
    vec_each (entry, &report->entries)
        if (style.shows_invariants)
            write_invariants(&writer, entry);
    if (style.shows_invariants)
        write_object_invariants(&writer, report);
    write_assumptions(&writer, report);
    write_conditions(&writer, report);
    if (count_all_entries(report) != 1 || report->skipped.count)
        write_table(&writer, report);
    else
        vec_each (entry, &report->entries)
            if (entry->verdict == VERDICT_SAFE)
                write_contract(&writer, "", entry->name, &entry->contract);
    write_interface(&writer, report);
    write_coverage(&writer, &report->coverage);
    if (report->is_interrupted)
        say(&writer, yellow, "the run was interrupted, and this is what it had by then\n");
    write_verdict(&writer, report);
    arena_free(&writer.scratch);
}
