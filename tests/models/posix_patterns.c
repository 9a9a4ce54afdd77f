/* Regular expressions, shell patterns, and the parts of a path. */
#include "compare.h"
#include "posix.h"

#include <fnmatch.h>
#include <regex.h>

char *__xpg_basename(char *path);
char *dirname(char *path);

static void random_pattern(char *to, const char *const *pieces, unsigned count)
{
    *to = 0;
    for (unsigned length = below(7); length > 0; length--)
        to = stpcpy(to, pieces[below(count)]);
}

static void compare_match(const regex_t *ours, const regex_t *theirs, const char *pattern,
                          int flags)
{
    char subject[10];
    regmatch_t our_groups[4] = {0}, their_groups[4] = {0};
    int subject_flags = below(4) ? 0 : (int)below(4);
    random_string(subject, 8, flags & REG_NEWLINE ? "aabbA1-\n" : "aabbA1-");
    DESCRIBE("/%s/ with %d and %d on \"%s\"", pattern, flags, subject_flags, subject);
    native.stand_ins = 0;
    expect_equal(MODEL(regexec)(ours, subject, 1, our_groups, subject_flags),
                 regexec(theirs, subject, 1, their_groups, subject_flags), "regexec");
    expect_equal(our_groups[0].rm_so, their_groups[0].rm_so, "the start of the match");
    expect_equal(our_groups[0].rm_eo, their_groups[0].rm_eo, "the end of the match");
    expect_equal(MODEL(regexec)(ours, subject, 4, our_groups, subject_flags),
                 regexec(theirs, subject, 4, their_groups, subject_flags), "regexec with groups");
    for (int i = 1; i < 4 && native.stand_ins == 0; i++) {
        expect_equal(our_groups[i].rm_so, their_groups[i].rm_so, "the start of a group");
        expect_equal(our_groups[i].rm_eo, their_groups[i].rm_eo, "the end of a group");
    }
}

static void compare_expression(void)
{
    static const char *const pieces[] = {"a",          "a",        "b",           "A",
                                         ".",          "*",        "+",           "?",
                                         "(",          ")",        "(a)",         "(b*)",
                                         "(.*)",       "(a|b)",    "(a|ab)",      "|",
                                         "^",          "$",        "\\(",         "\\)",
                                         "\\(a*\\)",   "\\|",      "\\+",         "{2}",
                                         "{0,1}",      "\\{1,\\}", "[ab]",        "[^a]",
                                         "[a-z]",      "[]-]",     "[[:digit:]]", "[[:xdigit:]]",
                                         "[[:upper:]", "[b-a]",    "\\.",         "-",
                                         "}"};
    char pattern[100];
    regex_t ours, theirs;
    int flags = (below(3) ? REG_EXTENDED : 0) | (below(3) ? 0 : (int)below(8) * REG_ICASE);
    random_pattern(pattern, pieces, sizeof pieces / sizeof *pieces);
    DESCRIBE("/%s/ with %d", pattern, flags);
    int error = MODEL(regcomp)(&ours, pattern, flags);
    if (native.stand_ins == 0) {
        expect_equal(error, regcomp(&theirs, pattern, flags), "regcomp");
        expect_equal((long)ours.re_nsub, (long)theirs.re_nsub, "the number of groups");
        for (int i = 0; i < 3; i++)
            compare_match(&ours, &theirs, pattern, flags);
        regfree(&theirs);
    }
    MODEL(regfree)(&ours);
}

static void compare_shell_pattern(void)
{
    static const char *const pieces[] = {"a",  "A",    "*",    "*",    "?", "/",     ".",
                                         "\\", "[ab]", "[!a]", "[^.]", "[", "[A-Z]", "[[:alpha:]]"};
    char pattern[100], name[8];
    int flags = below(2) ? 0 : (int)below(32);
    random_pattern(pattern, pieces, sizeof pieces / sizeof *pieces);
    random_string(name, 5, "aabA/.");
    DESCRIBE("\"%s\" with %d on \"%s\"", pattern, flags, name);
    native.stand_ins = 0;
    int result = MODEL(fnmatch)(pattern, name, flags);
    if (native.stand_ins == 0)
        expect_equal(result, fnmatch(pattern, name, flags), "fnmatch");
}

void compare_patterns(void)
{
    compare_expression();
    compare_shell_pattern();
}

static void compare_part(const char *path, char *(*model)(char *), char *(*real)(char *))
{
    char ours[10] = {0}, theirs[10] = {0};
    const char *our_part = model(strcpy(ours, path)), *their_part = real(strcpy(theirs, path));
    expect_equal(strcmp(our_part, their_part), 0, "the part");
    expect_equal(memcmp(ours, theirs, sizeof ours), 0, "what is left of the path");
    if (strcmp(their_part, ".") != 0)
        expect_equal(our_part - ours, their_part - theirs, "the place of the part");
}

void compare_paths(void)
{
    char path[10];
    native.denies_constants = (int)below(2);
    random_string(path, 8, "ab///.");
    DESCRIBE("\"%s\"", path);
    SAME(basename, path);
    compare_part(path, MODEL(__xpg_basename), __xpg_basename);
    compare_part(path, MODEL(dirname), dirname);
}
