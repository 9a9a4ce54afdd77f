/* The option table. */
#include "cli/options.h"

#include <stddef.h>

#define AT(member) offsetof(options, member)

const char *const check_names[] = {"deref",   "free",   "leak",   "overlap", "assertion",
                                   "cleanup", "uninit", "member", NULL};

const option_info option_table[] = {
    {OPTION_HEADING, .help = "Input"},
    {OPTION_STRING, "project", "DIR", AT(project), .letter = 'p',
     .help = "Take the files and their flags from DIR/compile_commands.json. With FILE arguments, "
             "take only those files."},
    {OPTION_STRINGS, "entry", "NAME", AT(entries),
     .help = "Start at this function. May be repeated. The default is main, or without a main each "
             "public function."},
    {OPTION_FLAG, "all-entries", NULL, AT(all_entries),
     .help = "Also call a library's external functions that are not public from outside."},
    {OPTION_STRING, "config", "FILE", AT(config_file),
     .help = "Read the project's configuration from this file. The default is the nearest "
             "memprove.yml above the input or the current folder, if there is one."},
    {OPTION_STRING, "clang", "PROGRAM", AT(clang),
     .help = "Compile with this clang. The default is $MEMPROVE_CLANG, else clang-19."},

    {OPTION_HEADING, .help = "Checks"},
    {OPTION_CHECKS, "check", "LIST", AT(search.checks),
     .help = "The checks, separated by commas. The default is deref,free,leak,overlap,assertion; "
             "the others are cleanup, uninit and member. The word default stands for the first "
             "five."},
    {OPTION_FLAG, "strict", NULL, AT(strict),
     .help = "Say unknown for a proof that has conditions on code that memprove has not seen."},
    {OPTION_FLAG, "malloc-never-fails", NULL, AT(search.malloc_never_fails),
     .help = "Assume that every allocation succeeds."},
    {OPTION_FLAG, "null-arguments", NULL, AT(search.null_arguments),
     .help = "Also call each entry with NULL for its pointer arguments."},
    {OPTION_FLAG, "aliased-arguments", NULL, AT(search.aliased_arguments),
     .help = "Also call each entry with pointer arguments that are equal."},
    {OPTION_FLAG, "unsized-arguments", NULL, AT(search.unsized_arguments),
     .help = "Take the buffers that callers pass to be valid at any offset. A proof then has that "
             "as a condition."},

    {OPTION_HEADING, .help = "Effort"},
    {OPTION_SECONDS, "timeout", "SECONDS", AT(timeout),
     .help = "Wall time for each entry, compiling included. The default "
             "is 60 for a single entry and 10 for each of several, after up to 600 for compiling."},
    {OPTION_SECONDS, "total-time", "SECONDS", AT(total_time),
     .help = "Wall time for the whole run, compiling included. Each entry first has a short turn, "
             "and those that are getting somewhere then have longer ones, up to --timeout."},
    {OPTION_COUNT, "memory", "MEGABYTES", AT(memory_megabytes),
     .help = "Memory for each entry. The default is 4096."},
    {OPTION_COUNT, "jobs", "N", AT(jobs), .letter = 'j',
     .help = "Use this many cores: one for each entry, and those left over for long searches. The "
             "default is all, where a long search takes only cores that are idle."},
    {OPTION_THRESHOLDS, "thresholds", "A,B,C", AT(search.thresholds),
     .help = "The fewest nodes that fold into a list segment when their data are equal, when one "
             "covers the other, and when neither does. The default is 2,2,3."},
    {OPTION_CHOICE, "refinement", "smallest|longest", AT(search.refinement),
     .help = "After a false alarm, raise a threshold to the smallest value that refutes it (the "
             "default), or past the longest list on its path."},
    {OPTION_CHOICE, "search", "both|abstract|exact|parts|pooled", AT(search.searches),
     .help = "Run only the abstract search, which proves, or only the exact one, which finds "
             "faults. By default they take turns. With parts, the program's independent parts are "
             "tried first. With pooled, only the proof for shared nodes is."},
    {OPTION_COUNT, "precision", "N", AT(search.first_level),
     .help = "Start the abstract search at this level of precision. The default is 1, "
             "the coarsest; --verbose shows what each level adds."},

    {OPTION_HEADING, .help = "Cache"},
    {OPTION_STRING, "cache", "DIR", AT(cache_folder),
     .help = "Keep bitcode and results here between runs. The default is $XDG_CACHE_HOME/memprove "
             "or ~/.cache/memprove, or none if $MEMPROVE_NO_CACHE is set."},
    {OPTION_FLAG, "no-cache", NULL, AT(no_cache),
     .help = "Compile and verify everything afresh, and keep nothing."},
    {OPTION_COUNT, "cache-size", "MEGABYTES", AT(cache_megabytes),
     .help = "Remove what was used longest ago once the cache holds more. The default is 1024."},

    {OPTION_HEADING, .help = "Output"},
    {OPTION_CHOICE, "format", "text|json|sarif", AT(format),
     .help = "The form of the report. The default is text."},
    {OPTION_STRING, "output", "FILE", AT(output), .letter = 'o',
     .help = "Write the report to this file, whole or not at all."},
    {OPTION_CHOICE, "color", "auto|always|never", AT(colour),
     .help = "Colour the text. The default, auto, does so on a terminal unless $NO_COLOR is set."},
    {OPTION_FLAG, "full-trace", NULL, AT(full_trace),
     .help = "Show every step of a trace and every input."},
    {OPTION_STRING, "source-root", "DIR", AT(source_root),
     .help = "Where paths start in SARIF and in fingerprints. The default is the Git checkout "
             "around the current folder, else that folder."},
    {OPTION_FLAG, "verbose", NULL, AT(verbose), .letter = 'v',
     .help = "Log the searches and their refinements to standard error."},
    {OPTION_FLAG, "contracts", NULL, AT(contracts),
     .help = "Print what each function of a library is taken to get from its callers, in the form "
             "of memprove.yml, and stop."},
    {OPTION_FLAG, "dump-ir", NULL, AT(dump_ir),
     .help = "Print the program as the analysis would see it, and stop."},

    {OPTION_HEADING, .help = "Evidence"},
    {OPTION_STRING, "html", "FILE", AT(html),
     .help = "Also write a self-contained page with the traces, the invariants and pictures of the "
             "heap."},
    {OPTION_FLAG, "invariants", NULL, AT(invariants),
     .help = "Say what the heap looks like at each loop of a proof, and what holds for a library's "
             "objects between calls."},
    {OPTION_STRING, "dot", "DIR", AT(dot),
     .help = "Write a Graphviz file for each invariant, each finding and each call of "
             "memprove_plot."},
    {OPTION_STRING, "coverage", "FILE", AT(coverage),
     .help = "Write the lines that were examined, in lcov's format."},
    {OPTION_STRING, "reproducer", "DIR", AT(reproducer),
     .help = "For each confirmed finding, write a C file with its inputs, and a script that runs "
             "it with the program under a sanitizer."},

    {OPTION_HEADING, .help = "Continuous integration"},
    {OPTION_STRING, "baseline", "FILE", AT(baseline),
     .help = "Fail only on confirmed findings that this earlier JSON report does not have."},
    {OPTION_SHARD, "shard", "K/N", AT(shard),
     .help = "Verify only the K-th of N shares of the entries, counting from 1."},
    {OPTION_FLAG, "merge", NULL, AT(merge),
     .help = "Read each FILE as the JSON report of a shard, and report them as one run."},

    {OPTION_HEADING, .help = "SV-COMP"},
    {OPTION_STRING, "property", "FILE", AT(property_file),
     .help = "Verify this property (valid-memsafety, valid-memcleanup or unreach-call) by the "
             "competition's rules, and end with TRUE, FALSE(p) or UNKNOWN."},
    {OPTION_CHOICE, "data-model", "ILP32|LP64", AT(data_model), .first_choice = MODEL_ILP32,
     .help = "Compile for 32-bit or 64-bit pointers. A task file sets this itself."},
    {OPTION_STRING, "witness", "FILE", AT(witness),
     .help = "Write a witness for the property, in format 2.0."},

    {OPTION_HEADING, .help = "About memprove"},
    {OPTION_FLAG, "help", NULL, AT(help), .letter = 'h', .help = "Print this list of options."},
    {OPTION_FLAG, "version", NULL, AT(version), .help = "Print the version."},
    {OPTION_FLAG, "manual", NULL, AT(manual), .help = "Print the manual page, in roff."},
    {OPTION_FLAG, "completion", NULL, AT(completion), .help = "Print the completion for bash."},
    {0},
};
