/* A module's parameters, which whoever loads it may set to any value of their type. Those
 * that sysfs lets root write change between any two callbacks too. The kernel's tables of
 * operations only stand for the types here. A parameter with functions of the module's own is given
 * any text, or none, and is then read. */
#include "linux/callbacks/table.h"

enum { LONGEST_VALUE = 1024 };

#define VARIABLE(parameter) GET(void *, parameter, "kernel_param.arg")

static size_t any_length(size_t most)
{
    size_t length = (size_t)memprove_input("the length of a parameter", 16, 0);
    memprove_assume(length <= most);
    return length;
}

static char *with_text(char *buffer, size_t length)
{
    memprove_fill_nonzero(buffer, length, 1);
    buffer[length] = 0;
    return buffer;
}

static char *any_text(void)
{
    size_t length = any_length(LONGEST_VALUE);
    return with_text(memprove_allocate(length + 1, 8, MEMPROVE_NOT_FREEABLE), length);
}

#define EACH_NUMBER(step)                                                                          \
    step(byte, char, 8) step(short, short, 16) step(ushort, short, 16) step(int, int, 32)          \
        step(uint, int, 32) step(hexint, int, 32) step(long, long, 64) step(ulong, long, 64)       \
            step(ullong, long, 64) step(bool, char, 1) step(invbool, char, 1) step(bint, int, 1)   \
                step(bool_enable_only, char, 1)

#define DEFINE_NUMBER(name, type, bits)                                                            \
    const long param_ops_##name[4];                                                                \
    int param_set_##name(UNUSED const char *text, const void *parameter)                           \
    {                                                                                              \
        if (CHOOSE("the parameter is refused"))                                                    \
            return __memprove_kernel_error("setting a parameter");                                 \
        *(type *)VARIABLE(parameter) = (type)memprove_input("a module parameter", bits, 0);        \
        return 0;                                                                                  \
    }

EACH_NUMBER(DEFINE_NUMBER)

const long param_ops_charp[4], param_ops_string[4], param_array_ops[4];

static bool set_number(const void *type, void *variable)
{
#define SET_IF_SAME(name, variable_type, bits)                                                     \
    if (type == param_ops_##name) {                                                                \
        *(variable_type *)variable = (variable_type)memprove_input("a module parameter", bits, 0); \
        return 1;                                                                                  \
    }
    EACH_NUMBER(SET_IF_SAME)
    return 0;
}

/* The elements after those that are given keep their defaults, which a proof need not know. */
static void set_array(const void *array)
{
    size_t most = GET(unsigned, array, "kparam_array.max"), count = most;
    size_t size = GET(unsigned, array, "kparam_array.elemsize");
    unsigned *given = GET(unsigned *, array, "kparam_array.num");
    void *elements = GET(void *, array, "kparam_array.elem");
    bool has_texts = GET(const void *, array, "kparam_array.ops") == param_ops_charp;
    if ((given || has_texts) && CHOOSE("the parameter is not given"))
        return;
    if (given) {
        count = *given = (unsigned)any_length(most);
        memprove_assume(count > 0);
    }
    if (has_texts)
        memprove_fill(elements, (size_t)any_text(), count, sizeof(char *));
    else
        memprove_fill_arbitrary(elements, (memprove_is_proof() ? most : count) * size);
}

/* If it refuses the text at first, the module is not loaded. */
static void run_own_operations(const void *operations, const void *parameter, bool is_loaded)
{
    int (*set)(const char *, const void *) = GET(void *, operations, "kernel_param_ops.set");
    int (*get)(char *, const void *) = GET(void *, operations, "kernel_param_ops.get");
    if (set && CHOOSE("the parameter is given"))
        memprove_assume(set(any_text(), parameter) >= 0 || is_loaded);
    if (get)
        get(memprove_allocate(PAGE_SIZE, 8, MEMPROVE_ZEROED | MEMPROVE_NOT_FREEABLE), parameter);
}

/* The kernel frees the text that it was given before. */
static void set_text(char **variable)
{
    if (IS_OF_KIND(*variable, MEMPROVE_IS_HEAP) && !IS_OF_KIND(*variable, MEMPROVE_IS_FREEABLE) &&
        IS_OF_KIND(*variable, MEMPROVE_IS_LIVE))
        memprove_restrict(*variable, 0);
    *variable = any_text();
}

static void set_parameter(const void *parameter, bool is_loaded)
{
    const void *type = GET(const void *, parameter, "kernel_param.ops");
    void *variable = VARIABLE(parameter);
    if (!IS_CONSTANT(*(const int *)type))
        memprove_unsupported("a module parameter has a type that another module defines");
    if (type == param_ops_charp) {
        if (CHOOSE("the parameter is given"))
            set_text(variable);
    } else if (type == param_ops_string) {
        with_text(GET(char *, variable, "kparam_string.string"),
                  any_length(GET(unsigned, variable, "kparam_string.maxlen") - 1));
    } else if (type == param_array_ops) {
        set_array(variable);
    } else if (!set_number(type, variable)) {
        run_own_operations(type, parameter, is_loaded);
    }
}

static bool is_writable(const void *parameter)
{
    return GET(unsigned short, parameter, "kernel_param.perm") & 0222;
}

/* Returns whether it may change later. */
bool __memprove_set_parameter(const void *parameter)
{
    set_parameter(parameter, 0);
    return is_writable(parameter);
}

void __memprove_change_parameter(const void *parameter)
{
    if (is_writable(parameter))
        set_parameter(parameter, 1);
}

static void change_parameters(struct callback *row)
{
    memprove_note_step("the module's parameters are written through sysfs");
    ((void (*)(void))row->first)();
}

/* `change` changes them all, since each may get the value that it had. */
void __memprove_allow_changes(void (*change)(void))
{
    ADD_CALLBACK(change_parameters, NULL, change);
}
