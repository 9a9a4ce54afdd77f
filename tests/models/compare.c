/* usage: compare MODELS.so GROUP ROUNDS. Prints the first difference, or how many results agree. */
#include "compare.h"
#include "posix.h"

#include <dlfcn.h>

unsigned long long random_bits(void)
{
    native.random = native.random * 6364136223846793005ULL + 1442695040888963407ULL;
    return native.random ^ native.random >> 32;
}

unsigned below(unsigned bound)
{
    return (unsigned)(random_bits() >> 32) % bound;
}

void random_string(char *to, unsigned longest, const char *alphabet)
{
    unsigned length = below(longest + 1);
    for (unsigned i = 0; i < length; i++)
        to[i] = alphabet[below(strlen(alphabet))];
    to[length] = 0;
}

/* dlsym would fall back on glibc, and the test would compare it with itself. */
void *find_model(const char *name)
{
    void *model = dlsym(native.models, name);
    if (!model || model == dlsym(RTLD_DEFAULT, name)) {
        printf("%s has no model\n", name);
        exit(1);
    }
    return model;
}

void expect_equal(long long model, long long real, const char *what)
{
    if (model != real) {
        printf("%s on %s: the model gives %lld, glibc %lld\n", what, native.input, model, real);
        exit(1);
    }
    native.comparisons++;
}

static const struct {
    const char *name;
    void (*run)(void);
} groups[] = {
    {"searches", compare_searches}, {"copies", compare_copies},
    {"tokens", compare_tokens},     {"integers", compare_integers},
    {"reals", compare_reals},       {"characters", compare_characters},
    {"sorting", compare_sorting},   {"printf", compare_printf},
    {"scanf", compare_scanf},       {"layouts", compare_layouts},
    {"streams", compare_streams},   {"multibyte", compare_multibyte},
    {"messages", compare_messages}, {"variables", compare_variables},
    {"options", compare_options},   {"trees", compare_trees},
    {"patterns", compare_patterns}, {"paths", compare_paths},
    {"dates", compare_dates},       {"addresses", compare_addresses},
    {"structs", compare_structs},
};

int main(int argc, char **argv)
{
    if (argc != 4 || !(native.models = dlopen(argv[1], RTLD_LAZY)))
        return 2;
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        if (strcmp(groups[i].name, argv[2]) == 0)
            for (long round = strtol(argv[3], NULL, 10); round > 0; round--) {
                native.stand_ins = native.denies_constants = 0;
                groups[i].run();
            }
    printf("%ld\n", native.comparisons);
    return 0;
}
