/* --help, the manual page and the completion for bash. */
#include "cli/usage.h"

#include "cli/options.h"

enum { HELP_COLUMN = 28, HELP_WIDTH = 80 };

static const char *const synopses[] = {
    "[options] FILE... [-- COMPILER-FLAGS]",
    "[options] -p BUILD-DIR [FILE...]",
    "[options] --merge REPORT...",
};

static const char description[] =
    "Proves a program free of memory errors for all inputs, or shows an execution that has one. "
    "The files form one program: .c, .i, .bc and .ll, or a .NET .dll or .exe. A .yml file is an "
    "SV-COMP task.";

static const char *const exit_statuses[] = {
    "safe: no execution fails a check, under the listed assumptions",
    "unsafe: an exact execution reaches a finding",
    "unknown: neither could be shown, for the reason given",
    "bad usage or bad input",
    "an internal fault in memprove",
};

/* Goes on from the given column, and indents the further lines as far. */
static void add_wrapped(text *out, const char *words, size_t indent)
{
    for (size_t column = indent; *words; words += strspn(words, " ")) {
        size_t length = strcspn(words, " ");
        if (column > indent && column + 1 + length > HELP_WIDTH) {
            text_format(out, "\n%*s", (int)indent, "");
            column = indent;
        } else if (column > indent) {
            text_add(out, " ");
            column++;
        }
        text_append(out, words, length);
        column += length;
        words += length;
    }
    text_add(out, "\n");
}

static void add_option_help(text *out, const option_info *option)
{
    uint32_t start = out->count;
    text_add(out, "  ");
    if (option->letter)
        text_format(out, "-%c, ", option->letter);
    text_format(out, "--%s", option->name);
    if (option->argument)
        text_format(out, " %s", option->argument);
    int gap = HELP_COLUMN - (int)(out->count - start);
    text_format(out, gap < 2 ? "\n%*s" : "%*s", gap < 2 ? HELP_COLUMN : gap, "");
    add_wrapped(out, option->help, HELP_COLUMN);
}

void write_help(text *out)
{
    for (size_t i = 0; i < COUNT_OF(synopses); i++)
        text_format(out, "%s memprove %s\n", i ? "      " : "usage:", synopses[i]);
    text_add(out, "\n");
    add_wrapped(out, description, 0);
    for (const option_info *option = option_table; option->help; option++)
        if (option->type == OPTION_HEADING)
            text_format(out, "\n%s:\n", option->help);
        else
            add_option_help(out, option);
    text_add(out, "\nExit status:\n");
    for (size_t i = 0; i < COUNT_OF(exit_statuses); i++)
        text_format(out, "  %zu  %s\n", i, exit_statuses[i]);
}

/* A bare dash would be set as a hyphen, which cannot be pasted into a shell. */
static void add_roff(text *out, const char *before, const char *words, const char *after)
{
    text_add(out, before);
    for (; *words; words++)
        text_format(out, *words == '-' ? "\\%c" : "%c", *words);
    text_add(out, after);
}

static void add_option_manual(text *out, const option_info *option)
{
    text_add(out, ".TP\n");
    if (option->letter)
        text_format(out, "\\fB\\-%c\\fR, ", option->letter);
    add_roff(out, "\\fB\\-\\-", option->name, "\\fR");
    if (option->argument)
        add_roff(out, " \\fI", option->argument, "\\fR");
    add_roff(out, "\n", option->help, "\n");
}

void write_manual(text *out)
{
    text_add(out, ".TH MEMPROVE 1 \"\" \"memprove " MEMPROVE_VERSION "\" \"User Commands\"\n"
                  ".SH NAME\nmemprove \\- verify the memory safety of a program\n.SH SYNOPSIS\n");
    for (size_t i = 0; i < COUNT_OF(synopses); i++)
        add_roff(out, i ? ".br\n.B memprove\n" : ".B memprove\n", synopses[i], "\n");
    add_roff(out, ".SH DESCRIPTION\n", description, "\n.SH OPTIONS\n");
    for (const option_info *option = option_table; option->help; option++)
        if (option->type == OPTION_HEADING)
            add_roff(out, ".SS ", option->help, "\n");
        else
            add_option_manual(out, option);
    text_add(out, ".SH FINDINGS\nA comment \\fBmemprove: ignore\\fR \\fIKIND\\fR on a finding's "
                  "line, or alone on the line above, suppresses it. The kinds are:\n");
    for (finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++) {
        add_roff(out, ".TP\n.B ", finding_kinds[kind].name, "\n");
        add_roff(out, "", finding_kinds[kind].summary, "\n");
    }
    text_add(out, ".SH EXIT STATUS\n");
    for (size_t i = 0; i < COUNT_OF(exit_statuses); i++)
        text_format(out, ".TP\n.B %zu\n%s\n", i, exit_statuses[i]);
}

static void add_value_completion(text *out, const option_info *option)
{
    text_format(out, "    --%s", option->name);
    if (option->letter)
        text_format(out, " | -%c", option->letter);
    text_add(out, ") COMPREPLY=(");
    if (option->type == OPTION_CHOICE) {
        text_add(out, "$(compgen -W '");
        for (const char *at = option->argument; *at; at++)
            text_append(out, *at == '|' ? " " : at, 1);
        text_add(out, "' -- \"$word\")");
    } else if (option->type == OPTION_CHECKS) {
        text_add(out, "$(compgen -P \"${word%\"${word##*,}\"}\" -W 'default");
        for (const char *const *name = check_names; *name; name++)
            text_format(out, " %s", *name);
        text_add(out, "' -- \"${word##*,}\")");
    }
    const char *fallback = strcmp(option->argument, "DIR") == 0 ? "dirnames"
                           : option->type == OPTION_STRING      ? "default"
                                                                : NULL;
    if (fallback)
        text_format(out, "); compopt -o %s", fallback);
    text_add(out, fallback ? " ;;\n" : ") ;;\n");
}

void write_completion(text *out)
{
    text_add(out, "# Completion of memprove for bash, printed by memprove --completion.\n"
                  "_memprove() {\n    local word=$2\n    case $3 in\n");
    for (const option_info *option = option_table; option->help; option++)
        if (option->argument)
            add_value_completion(out, option);
    text_add(out, "    *)\n        if [[ $word != -* ]]; then\n            compopt -o default\n"
                  "            return\n        fi\n        COMPREPLY=($(compgen -W '");
    for (const option_info *option = option_table; option->help; option++)
        if (option->name)
            text_format(out, " --%s", option->name);
    text_add(out, "' -- \"$word\"))\n        ;;\n    esac\n}\ncomplete -F _memprove memprove\n");
}
