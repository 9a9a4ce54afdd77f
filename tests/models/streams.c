/* Streams with contents against glibc: the same random calls go to a model's stream and a real one.
 * The model's functions take the model's own FILE. */
#include "compare.h"

enum { ROOM = 64, STEPS = 8 };

typedef struct stream_pair {
    FILE *model, *real;
} stream_pair;

static void note_step(const char *step)
{
    size_t length = strlen(native.input);
    snprintf(native.input + length, sizeof native.input - length, " %s", step);
}

/* The call names its stream `f`, and a buffer `text` that it may fill. */
#define SAME_ON_STREAM(name, ...)                                                                  \
    do {                                                                                           \
        _Alignas(8) char text[ROOM] = "", model_text[ROOM];                                        \
        note_step(#name "(" #__VA_ARGS__ ")");                                                     \
        FILE *f = pair.model;                                                                      \
        long long result = (long long)((__typeof__(&name))find_model(#name))(__VA_ARGS__);         \
        memcpy(model_text, text, ROOM);                                                            \
        memset(text, 0, ROOM);                                                                     \
        f = pair.real;                                                                             \
        expect_equal(result, (long long)name(__VA_ARGS__), #name);                                 \
        expect_equal(memcmp(model_text, text, ROOM), 0, "the text of " #name);                     \
    } while (0)

static void read_line(stream_pair pair, int delimiter)
{
    char *model = NULL, *real = NULL;
    size_t model_size = 0, real_size = 0;
    note_step("getdelim");
    ssize_t length = getdelim(&real, &real_size, delimiter, pair.real);
    expect_equal(MODEL(getdelim)(&model, &model_size, delimiter, pair.model), length, "getdelim");
    expect_equal(length > 0 && memcmp(model, real, length + 1) != 0, 0, "the line of getdelim");
    expect_equal(model_size, real_size, "the buffer of getdelim");
    free(model);
    free(real);
}

static void peek(stream_pair pair)
{
    int character = getc(pair.real);
    expect_equal(MODEL(getc)(pair.model), character, "getc");
    SAME_ON_STREAM(ungetc, character, f);
}

static void read_once(stream_pair pair)
{
    unsigned size = 1 + below(3), count = below(6), choice = below(8);
    if (choice == 0)
        SAME_ON_STREAM(fgetc, f);
    else if (choice == 1)
        SAME_ON_STREAM(fread, text, size, count, f);
    else if (choice == 2)
        SAME_ON_STREAM(fgets, text, (int)count + 2, f);
    else if (choice == 3)
        SAME_ON_STREAM(fscanf, f, "%d%c", (int *)text, text + 8);
    else if (choice == 4)
        SAME_ON_STREAM(fscanf, f, " %3[a-b],%n", text + 8, (int *)text);
    else if (choice == 5)
        read_line(pair, below(2) ? '\n' : ',');
    else if (choice == 6)
        peek(pair);
    else
        SAME_ON_STREAM(ferror, f);
}

static void read_some(stream_pair pair)
{
    for (unsigned i = below(STEPS); i > 0; i--) {
        read_once(pair);
        SAME_ON_STREAM(feof, f);
        SAME_ON_STREAM(ftell, f);
    }
}

static void write_some(stream_pair pair)
{
    for (unsigned i = below(4); i > 0; i--) {
        char word[8];
        unsigned choice = below(4), number = below(200);
        random_string(word, 5, "ab1, \n");
        note_step(word);
        if (choice == 0)
            SAME_ON_STREAM(fputc, *word ? *word : 'x', f);
        else if (choice == 1)
            SAME_ON_STREAM(fputs, word, f);
        else if (choice == 2)
            SAME_ON_STREAM(fwrite, word, 1, strlen(word), f);
        else
            SAME_ON_STREAM(fprintf, f, "%u%s", number, word);
    }
}

static void compare_fixed_input(void)
{
    char contents[ROOM];
    random_string(contents, 20, "aab12-,, \n");
    DESCRIBE("\"%s\":", contents);
    size_t size = strlen(contents) + !*contents;
    stream_pair pair = {MODEL(fmemopen)(contents, size, "r"), fmemopen(contents, size, "r")};
    long offset = (long)below(size + 1);
    read_some(pair);
    SAME_ON_STREAM(fseek, f, -offset, SEEK_END);
    read_some(pair);
    SAME_ON_STREAM(fclose, f);
}

static void compare_fixed_output(void)
{
    static const char *const modes[] = {"w", "w+", "a", "r+"};
    char model[ROOM] = "old\0~~~~~~~~~~~~~~~~~~~~", real[ROOM];
    const char *mode = PICK(modes);
    size_t size = 4 + below(12);
    memcpy(real, model, ROOM);
    DESCRIBE("%zu bytes, \"%s\":", size, mode);
    stream_pair pair = {MODEL(fmemopen)(model, size, mode), fmemopen(real, size, mode)};
    write_some(pair);
    expect_equal(memcmp(model, real, ROOM), 0, "the buffer before a flush");
    SAME_ON_STREAM(fflush, f);
    expect_equal(memcmp(model, real, ROOM), 0, "the buffer after a flush");
    SAME_ON_STREAM(ferror, f);
    SAME_ON_STREAM(fclose, f);
}

static void compare_growing(void)
{
    char *model, *real;
    size_t model_length, real_length;
    DESCRIBE("open_memstream:");
    stream_pair pair = {MODEL(open_memstream)(&model, &model_length),
                        open_memstream(&real, &real_length)};
    write_some(pair);
    SAME_ON_STREAM(fflush, f);
    expect_equal(model_length, real_length, "the length after a flush");
    expect_equal(strcmp(model, real), 0, "the text after a flush");
    write_some(pair);
    SAME_ON_STREAM(fileno, f);
    SAME_ON_STREAM(fclose, f);
    expect_equal(model_length, real_length, "the final length");
    expect_equal(strcmp(model, real), 0, "the final text");
    free(model);
    free(real);
}

static void compare_temporary(void)
{
    DESCRIBE("tmpfile:");
    stream_pair pair = {MODEL(tmpfile)(), tmpfile()};
    long offset = (long)below(12) - 2;
    write_some(pair);
    SAME_ON_STREAM(fseek, f, offset, SEEK_SET);
    write_some(pair);
    SAME_ON_STREAM(fseek, f, 0, SEEK_SET);
    read_some(pair);
    SAME_ON_STREAM(fclose, f);
}

/* A real temporary file is slow to make. */
void compare_streams(void)
{
    unsigned choice = below(16);
    if (choice == 0)
        compare_temporary();
    else if (choice < 3)
        compare_growing();
    else if (choice < 7)
        compare_fixed_output();
    else
        compare_fixed_input();
    expect_equal(MODEL(fileno)(*(FILE **)find_model("stderr")), 2, "the descriptor of stderr");
}
