/* Reads the command line with getopt_long, which the option table configures. */
#include "cli/options.h"

#include <getopt.h>
#include <sched.h>

enum {
    DEFAULT_MEGABYTES = 4096,
    DEFAULT_CACHE_MEGABYTES = 1024,
    LARGEST_NUMBER = 100000000,
    FIRST_LONG_OPTION = 256
};

/* Reads a number from 1 up and the separator after it. Returns what follows, or NULL. */
static const char *read_count(const char *at, char separator, unsigned *count)
{
    if (!at || *at < '0' || *at > '9')
        return NULL;
    char *end;
    unsigned long number = strtoul(at, &end, 10);
    *count = (unsigned)number;
    return number >= 1 && number <= LARGEST_NUMBER && *end == separator ? end + 1 : NULL;
}

static bool is_word(const char *start, size_t length, const char *word)
{
    return strlen(word) == length && strncmp(start, word, length) == 0;
}

static bool read_choice(const option_info *option, const char *value, unsigned *choice)
{
    *choice = option->first_choice;
    for (const char *word = option->argument;; word++, ++*choice) {
        size_t length = strcspn(word, "|");
        if (is_word(word, length, value))
            return true;
        word += length;
        if (!*word)
            return false;
    }
}

static bool read_checks(const char *list, unsigned *checks)
{
    for (;; list++) {
        list += strspn(list, " ");
        size_t length = strcspn(list, ",");
        unsigned named = is_word(list, length, "default") ? CHECK_DEFAULT : 0;
        for (unsigned bit = 0; check_names[bit]; bit++)
            named |= (unsigned)is_word(list, length, check_names[bit]) << bit;
        *checks |= named;
        list += length;
        if (!named || !*list)
            return named;
    }
}

static bool read_seconds(const char *value, double *seconds)
{
    char *end;
    *seconds = strtod(value, &end);
    return !*end && *seconds > 0 && *seconds <= LARGEST_NUMBER;
}

static bool read_thresholds(const char *value, unsigned *least)
{
    value = read_count(read_count(value, ',', &least[0]), ',', &least[1]);
    return read_count(value, '\0', &least[2]) && least[0] > 1 && least[1] > 1 && least[2] > 1;
}

static bool read_shard(const char *value, shard *shard)
{
    return read_count(read_count(value, '/', &shard->number), '\0', &shard->count) &&
           shard->number <= shard->count;
}

/* Returns NULL, or what the option takes. */
static const char *set_option(options *options, const option_info *option, const char *value)
{
    void *member = (char *)options + option->offset;
    switch (option->type) {
    case OPTION_STRING:
        *(const char **)member = value;
        return *value ? NULL : "a name";
    case OPTION_STRINGS:
        arena_push(&options->arena, (string_list *)member, value);
        return *value ? NULL : "a name";
    case OPTION_CHOICE:
        return read_choice(option, value, member) ? NULL : option->argument;
    case OPTION_COUNT:
        return read_count(value, '\0', member) ? NULL : "a whole number from 1 to 100000000";
    case OPTION_SECONDS:
        return read_seconds(value, member) ? NULL : "a number of seconds above 0";
    case OPTION_CHECKS:
        return read_checks(value, member)
                   ? NULL
                   : "a list of deref, free, leak, overlap, assertion, "
                     "cleanup, uninit, member and default, separated by commas";
    case OPTION_THRESHOLDS:
        return read_thresholds(value, member) ? NULL : "three numbers from 2 up, such as 2,2,3";
    case OPTION_SHARD:
        return read_shard(value, member) ? NULL : "K/N with K from 1 to N, such as 2/8";
    default:
        *(bool *)member = true;
        return NULL;
    }
}

static const option_info *option_of(int code)
{
    for (const option_info *option = option_table; code && option->help; option++)
        if (code == option->letter || code == FIRST_LONG_OPTION + (option - option_table))
            return option;
    return NULL;
}

static const char *explain_refusal(int code, const char *word, arena *arena)
{
    const option_info *option = option_of(optopt);
    if (option)
        return code == ':' ? arena_format(arena, "--%s needs %s", option->name, option->argument)
                           : arena_format(arena, "--%s takes no value", option->name);
    if (optopt)
        return arena_format(arena, "unknown option -%c; flags for the compiler go after --",
                            optopt);
    return arena_format(arena, "unknown option %s", word);
}

static const struct option *long_options(arena *arena)
{
    VEC(struct option) longs = {0};
    for (int i = 0; option_table[i].help; i++) {
        const option_info *option = &option_table[i];
        if (option->name)
            arena_push(arena, &longs,
                       (struct option){option->name, option->argument != NULL, NULL,
                                       FIRST_LONG_OPTION + i});
    }
    arena_push(arena, &longs, (struct option){0});
    return longs.items;
}

static const char *short_options(arena *arena)
{
    /* The dash keeps files in their order, and the colon tells a missing value from a bad name. */
    const char *letters = "-:";
    for (const option_info *option = option_table; option->help; option++)
        if (option->letter)
            letters =
                arena_format(arena, "%s%c%s", letters, option->letter, option->argument ? ":" : "");
    return letters;
}

static const char *read_words(int argc, char *const *argv, options *options)
{
    arena *arena = &options->arena;
    const struct option *longs = long_options(arena);
    const char *letters = short_options(arena);
    optind = 0;
    for (int code; (code = getopt_long(argc, argv, letters, longs, NULL)) != -1;) {
        if (code == 1) {
            arena_push(arena, &options->files, optarg);
            continue;
        }
        const option_info *option = option_of(code);
        if (!option)
            return explain_refusal(code, argv[optind - 1], arena);
        const char *expected = set_option(options, option, optarg);
        if (expected)
            return arena_format(arena, "--%s takes %s, not '%s'", option->name, expected, optarg);
    }
    for (int i = optind; i < argc; i++)
        arena_push(arena, &options->compiler_flags, argv[i]);
    return NULL;
}

static const char *find_conflict(const options *options)
{
    if (options->help || options->version || options->manual || options->completion)
        return NULL;
    if (options->merge && (options->project || options->shard.count || options->entries.count ||
                           options->property_file || only_prints(options)))
        return "--merge reads reports, so -p, --shard, --entry, --property, --contracts and "
               "--dump-ir do not apply";
    if (options->contracts && (options->dump_ir || options->format != FORMAT_TEXT))
        return "--contracts prints YAML, so --format and --dump-ir do not apply";
    if (!options->files.count && !options->project)
        return "no input: name a file, or a build folder with -p";
    if (options->property_file && options->search.checks)
        return "--property decides the checks, so --check does not apply";
    return NULL;
}

static unsigned count_cores(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}

const char *parse_options(int argc, char *const *argv, options *options)
{
    options->search = (search_options){.thresholds = {2, 2, 3}};
    options->memory_megabytes = DEFAULT_MEGABYTES;
    options->cache_megabytes = DEFAULT_CACHE_MEGABYTES;
    const char *failure = read_words(argc, argv, options);
    failure = failure ? failure : find_conflict(options);
    options->has_default_jobs = !options->jobs;
    if (options->has_default_jobs)
        options->jobs = count_cores();
    if (!options->search.checks)
        options->search.checks = CHECK_DEFAULT;
    return failure;
}
