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
    bool has_several_inits;
    const ir_function *life_cycle; /* the generated main, or NULL */
    const char *configuration;     /* see configuration.h; read on first need */
    map places;                    /* see operations/places.h */
    map shared_tables;             /* see operations/tables.h */
    map followed;                  /* see operations/links.h */
    map member_uses;               /* see member_uses.h */
    struct handover *handover;     /* see operations/handover.h */
    map device_types;              /* the structs that the drivers' probe functions take */
    map runners, pointer_types;    /* each is made once */
    string_map strings;            /* likewise */
} kernel_module;

/* For a function of models/linux, whose name is a literal that starts with __memprove_. */
ir_operand model_address(kernel_module *module, const char *name);
ir_operand call_model(kernel_module *module, ir_builder *builder, const char *name,
                      const ir_operand *arguments, uint32_t count, unsigned result_width);
/* A pointer to one of the kernel's objects: on-demand memory that is not NULL. */
ir_operand emit_kernel_object(kernel_module *module, ir_builder *builder);
/* A model that only calls the function, and notes the condition unless that is NULL. */
ir_function *add_forwarder(kernel_module *module, const ir_function *function, const char *name,
                           const char *condition);
/* Gives the block this code, which is its own with additions, and empties the list. */
void extend_block(kernel_module *module, ir_block *block, ir_instruction_list *code);
bool is_exported_to_modules(kernel_module *module, const ir_function *function);

#endif
