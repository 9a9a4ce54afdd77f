/* A label has up to three parts: the file of main or the library's name, the flags that set this
 * configuration apart, and the files that were guessed, as in "main.c with -DSIZE=4, if linked with
 * fast.c". */
#include "project/describe.h"

#include "project/paths.h"
#include "project/words.h"

enum { MOST_SHOWN_SETTINGS = 6, MOST_SHOWN_LACKS = 2 };

const char *shown_path(const char *path, arena *arena)
{
    const char *here = settled_path(NULL, ".", arena);
    return here[1] && is_within(path, here) && path[strlen(here)] ? path + strlen(here) + 1 : path;
}

const char *why_left_out(const project_file *file)
{
    static const char *const reasons[] = {
        [FILE_CXX] = "is C++",
        [FILE_ASSEMBLY] = "is assembly",
        [FILE_OTHER_LANGUAGE] = "is not C",
        [FILE_PREBUILT] = "has no compile command",
        [FILE_EXCLUDED] = "is excluded",
        [FILE_NOT_NAMED] = "is not among the files that were named",
        [FILE_FAILED] = "could not be compiled",
    };
    return reasons[file->status];
}

static void add_differences(const project_file *file, const project_file *twin, bool with_paths,
                            string_list *settings, arena *arena)
{
    if (strcmp(file->compiler, twin->compiler) != 0)
        add_once(settings, base_name(file->compiler), arena);
    vec_each (setting, &file->settings_shown)
        if (!list_has(&twin->settings_shown, *setting) &&
            (with_paths || !matches_any(*setting, "-[Ii]*")))
            add_once(settings,
                     after_prefix(*setting, "-I")
                         ? arena_format(arena, "-I%s", shown_path(*setting + 2, arena))
                         : *setting,
                     arena);
}

/* Include paths are long, and differ between targets as a rule, so they are the last resort. */
static void add_own_settings(const describer *describer, const project_file *file,
                             string_list *with, string_list *without)
{
    arena *arena = describer->arena;
    vec_each (twin, &describer->graph->files) {
        string_list own = {0}, lacked = {0};
        for (int with_paths = 0;
             are_twins(file, *twin) && !own.count && !lacked.count && with_paths < 2;
             with_paths++) {
            add_differences(file, *twin, with_paths, &own, arena);
            add_differences(*twin, file, with_paths, &lacked, arena);
        }
        vec_each (setting, own.count ? &own : &lacked)
            add_once(own.count ? with : without, *setting, arena);
    }
}

static void add_settings(text *label, const char *preposition, string_list settings, uint32_t most,
                         arena *arena)
{
    bool is_cut = settings.count > most;
    settings.count = MIN(settings.count, most);
    if (settings.count)
        text_format(label, " %s %s%s", preposition, join_words(&settings, arena),
                    is_cut ? " ..." : "");
}

static const char *make_label(const describer *describer, const linkage *linkage, bool is_program)
{
    arena *arena = describer->arena;
    string_list with = {0}, without = {0};
    const char *name = is_program ? NULL : linkage->step->output;
    vec_each (member, &linkage->members) {
        if (!name && (is_program ? member->file->has_main : member->file->has_twins))
            name = member->file->unit.path;
        if (member->file->has_twins && member->file->status == FILE_ANALYSED)
            add_own_settings(describer, member->file, &with, &without);
    }
    if (!with.count && !without.count && !linkage->is_guessed &&
        !(is_program && describer->names_programs))
        return NULL;
    text label = {0};
    text_add(&label, shown_path(name ? name : linkage->members.items[0].file->unit.path, arena));
    add_settings(&label, "with", with, MOST_SHOWN_SETTINGS, arena);
    if (!with.count)
        add_settings(&label, "without", without, MOST_SHOWN_LACKS, arena);
    vec_each (file, &linkage->guesses)
        text_format(&label, file == linkage->guesses.items ? ", if linked with %s" : " and %s",
                    shown_path((*file)->unit.path, arena));
    return text_finish(&label, arena);
}

static bool is_needed(const linkage *linkage, uint32_t index)
{
    vec_each (member, &linkage->members)
        vec_each (supplier, &member->suppliers)
            if (*supplier == index && member->file->status == FILE_ANALYSED)
                return true;
    return linkage->members.items[index].file->summary.acts_unasked;
}

static void add_trusted_names(const linkage *linkage, project_file *file, program_plan *plan,
                              arena *arena)
{
    vec_each (symbol, &file->summary.symbols)
        if (symbol->traits & SYMBOL_DEFINED)
            arena_push(arena, &plan->trusted_names, symbol->name);
    for (uint32_t i = 0; !file->has_symbols && i < linkage->members.count; i++)
        vec_each (symbol, &linkage->members.items[i].file->summary.symbols)
            if (!(symbol->traits & SYMBOL_DEFINED) && file_mentions(file, symbol->name, arena))
                add_once(&plan->trusted_names, symbol->name, arena);
}

/* A library's entries stand alone, so a C file of it that is left out matters only if it is called.
 */
static void add_conditions(const describer *describer, const linkage *linkage, bool is_program,
                           program_plan *plan)
{
    arena *arena = describer->arena;
    file_list unnamed = {0};
    for (uint32_t i = 0; i < linkage->members.count; i++) {
        project_file *file = linkage->members.items[i].file;
        if (file->status == FILE_ANALYSED ||
            (!is_program && !is_other_language(file) &&
             (file->has_symbols || file->status == FILE_NOT_NAMED) && !is_needed(linkage, i)))
            continue;
        const char *sentence = arena_format(arena, "`%s`, which %s, is memory safe",
                                            shown_path(file->unit.path, arena), why_left_out(file));
        if (selects_file(describer->config, &describer->config->trusted, file->unit.path, arena)) {
            add_once(&plan->assumptions, as_trusted(describer->config, sentence, arena), arena);
            add_trusted_names(linkage, file, plan, arena);
        } else if (file->status == FILE_NOT_NAMED) {
            arena_push(arena, &unnamed, file);
        } else {
            add_once(&plan->conditions, sentence, arena);
        }
    }
    if (unnamed.count)
        arena_push(
            arena, &plan->conditions,
            arena_format(arena, "the linked files that were not named (`%s`%s) are memory safe",
                         shown_path(unnamed.items[0]->unit.path, arena),
                         unnamed.count > 1 ? arena_format(arena, " and %u more", unnamed.count - 1)
                                           : ""));
}

/* Code that is not analysed may store anything in a variable that it names. So the variable counts
 * as that code's, whose value no proof and no finding may rely on. */
static void give_up_shared_variables(const linkage *linkage, const project_file *file,
                                     program_plan *plan, arena *arena)
{
    vec_each (symbol, &file->summary.symbols)
        if (symbol->traits & SYMBOL_WRITABLE && is_used_unseen(linkage, symbol->name, false, arena))
            arena_push(arena, &plan->changes,
                       (symbol_change){plan->units.count, symbol->name, NULL});
}

static void add_units(const linkage *linkage, program_plan *plan, arena *arena)
{
    uint32_t *unit_of = arena_array(arena, uint32_t, linkage->members.count);
    for (uint32_t i = 0; i < linkage->members.count; i++) {
        const project_file *file = linkage->members.items[i].file;
        if (file->status != FILE_ANALYSED)
            continue;
        unit_of[i] = plan->units.count;
        give_up_shared_variables(linkage, file, plan, arena);
        arena_push(arena, &plan->units, file->unit);
        if (file->target_assumption)
            add_once(&plan->assumptions, file->target_assumption, arena);
        if (file->target_condition)
            add_once(&plan->conditions, file->target_condition, arena);
    }
    vec_each (change, &linkage->changes)
        if (linkage->members.items[change->unit].file->status == FILE_ANALYSED)
            arena_push(arena, &plan->changes,
                       (symbol_change){unit_of[change->unit], change->name, change->new_name});
}

static void add_unseen_callers(const linkage *linkage, program_plan *plan, arena *arena)
{
    vec_each (member, &linkage->members) {
        const project_file *file = member->file;
        plan->has_unseen_constructors |=
            is_other_language(file) && (file->summary.acts_unasked || !file->has_symbols);
        vec_each (name, &file->functions) {
            if (file->status != FILE_ANALYSED || strcmp(*name, "main") == 0)
                continue;
            if (is_used_unseen(linkage, *name, true, arena))
                arena_push(arena, &plan->called_unseen, *name);
            if (is_called_at_start(linkage, *name, arena))
                arena_push(arena, &plan->called_at_start, *name);
        }
    }
}

static bool has_special_link(const linkage *linkage)
{
    vec_each (change, &linkage->changes)
        if (change->new_name ||
            is_strong_definition(
                find_symbol(linkage->members.items[change->unit].file, change->name)->traits))
            return true;
    return false;
}

program_plan describe_linkage(const describer *describer, const linkage *linkage, bool is_program)
{
    arena *arena = describer->arena;
    program_plan plan = {.label = make_label(describer, linkage, is_program),
                         .doubt = linkage->doubt};
    add_units(linkage, &plan, arena);
    plan.has_special_link = has_special_link(linkage);
    add_conditions(describer, linkage, is_program, &plan);
    if (is_program)
        add_unseen_callers(linkage, &plan, arena);
    if (linkage->is_inferred && is_program)
        arena_push(arena, &plan.assumptions,
                   "where the build does not tell what it links, a file is linked with those that "
                   "define the names which it needs");
    if (linkage->is_guessed)
        plan.ambiguity = arena_format(
            arena,
            "it is faulty with some of the files that could be linked, such as %s, but the build "
            "does not tell which are; build it afresh without stripping, so that its binary tells",
            shown_path(
                (linkage->guesses.count ? linkage->guesses.items[0] : linkage->disputed)->unit.path,
                arena));
    return plan;
}
