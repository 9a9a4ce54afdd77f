/* The kernel module that is being loaded, and calls from generated code into models/linux/. */
#ifndef ENV_LINUX_MODULE_H
#define ENV_LINUX_MODULE_H

#include "base/map.h"
#include "front/llvm/platform.h"

typedef struct kernel_module {
    linker *linker;
    ir_program *program;
    arena arena;                    /* lasts until the module is loaded */
    const ir_function *init, *exit; /* may be NULL */
    map member_uses;                /* see member_uses.h */
    const ir_function *is_ready;    /* see readiness.h */
} kernel_module;

/* For a function of models/linux, whose name is a literal that starts with __memprove_. */
ir_operand model_address(kernel_module *module, const char *name);
ir_operand call_model(kernel_module *module, ir_builder *builder, const char *name,
                      const ir_operand *arguments, uint32_t count, unsigned result_width);
/* A pointer to one of the kernel's objects: on-demand memory that is not NULL. */
ir_operand emit_kernel_object(kernel_module *module, ir_builder *builder);

#endif
