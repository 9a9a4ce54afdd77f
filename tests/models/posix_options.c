/* getopt and its relatives on random command lines: each result, each variable, and the order in
 * which the words are left. */
#include "compare.h"
#include "posix.h"

#include <getopt.h>

enum { MOST_WORDS = 7 };

static int flag;

static const struct option options[] = {
    {"all", no_argument, NULL, 'a'},         {"alias", required_argument, NULL, 300},
    {"alike", required_argument, NULL, 300}, {"block", optional_argument, NULL, 'b'},
    {"blocks", no_argument, &flag, 7},       {0}};

static char *const words[] = {
    "",     "-",    "--",      "x",        "y",      "-a",    "-b",        "-c",        "-ab",
    "-ba",  "-acx", "-z",      "-:",       "-W",     "-Wall", "--all",     "--al",      "--ali",
    "--a",  "--bl", "--block", "--blocks", "--all=", "--=",   "--block=1", "--alias=x", "-all",
    "-ali", "-bl",  "-blocks", "--z",      "all",    "-;",    "-\xe9"};

static const char *const letter_sets[] = {"ab:c::", ":ab:", "+ab:c", "-ab:c",
                                          "+:b:",   "aW;b", "",      "abc"};

static int call(int kind, int is_model, int count, char **line, const char *letters, int *index)
{
    if (kind == 0)
        return (is_model ? MODEL(getopt) : getopt)(count, line, letters);
    if (kind == 1)
        return (is_model ? MODEL(getopt_long) : getopt_long)(count, line, letters, options, index);
    return (is_model ? MODEL(getopt_long_only) : getopt_long_only)(count, line, letters, options,
                                                                   index);
}

static void compare_suboptions(void)
{
    static char *const names[] = {"a", "ab", "b", NULL};
    char ours[16], theirs[16], *our_list = ours, *their_list = theirs, *our_value, *their_value;
    random_string(ours, 10, "ab=,");
    DESCRIBE("%s", strcpy(theirs, ours));
    while (*their_list) {
        expect_equal(MODEL(getsubopt)(&our_list, names, &our_value),
                     getsubopt(&their_list, names, &their_value), "getsubopt");
        expect_equal(our_list - ours, their_list - theirs, "the rest of the list");
        expect_equal(our_value ? our_value - ours : -1, their_value ? their_value - theirs : -1,
                     "the value");
    }
}

void compare_options(void)
{
    int *our_optind = find_model("optind"), *our_optopt = find_model("optopt");
    char **our_optarg = find_model("optarg");
    char *ours[MOST_WORDS + 1] = {"program"}, *theirs[MOST_WORDS + 1];
    const char *letters = PICK(letter_sets);
    int count = 1 + (int)below(MOST_WORDS), kind = (int)below(3);
    int length = DESCRIBE("function %d, \"%s\":", kind, letters);
    for (int i = 1; i < count; i++) {
        ours[i] = PICK(words);
        length += sprintf(native.input + length, " '%s'", ours[i]);
    }
    memcpy(theirs, ours, sizeof ours);
    unsetenv("POSIXLY_CORRECT");
    *our_optind = optind = opterr = 0;
    for (int result = 0; result != -1;) {
        int our_index = -1, their_index = -1;
        flag = 0;
        result = call(kind, 1, count, ours, letters, &our_index);
        int our_flag = flag;
        flag = 0;
        expect_equal(result, call(kind, 0, count, theirs, letters, &their_index), "the option");
        expect_equal(*our_optind, optind, "optind");
        expect_equal(*our_optopt, optopt, "optopt");
        expect_equal((long)*our_optarg, (long)optarg, "optarg");
        expect_equal(our_index, their_index, "the index");
        expect_equal(our_flag, flag, "the flag");
        expect_equal(memcmp(ours, theirs, sizeof ours), 0, "the order of the words");
    }
    compare_suboptions();
}
