/* The caller's callback gets one member as a constant string, and so leaves the struct alone. A
 * function that the library hands to its caller runs too.
 * examines: fallback
 * verdict(HANDED_OUT): unknown
 */
struct parser {
    char section[8];
    int used;
};

struct hooks {
    int (*on_error)(int code);
};

int parse(void (*handler)(const char *section))
{
    struct parser parser = {"", 3};
    handler(parser.section);
#ifdef BUG
    parser.used *= 8;
#endif
    return parser.section[parser.used]; /* expect(BUG): out-of-bounds */
}

static int fallback(int code)
{
    static const char known[4] = {0};
#ifdef HANDED_OUT
    return known[code & 4];
#endif
    return known[code & 3];
}

void set_defaults(struct hooks *hooks)
{
    hooks->on_error = fallback;
}
