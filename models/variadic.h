/* What the models of the C library and of the kernel share about variable arguments. */
#ifndef MODELS_VARIADIC_H
#define MODELS_VARIADIC_H

/* The body of a variadic function that hands `arguments` on to its va_list twin. */
#define FORWARD_ARGUMENTS(last, call)                                                              \
    __builtin_va_list arguments;                                                                   \
    __builtin_va_start(arguments, last);                                                           \
    __auto_type result = call;                                                                     \
    __builtin_va_end(arguments);                                                                   \
    return result

#endif
