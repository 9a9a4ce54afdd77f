/* A driver prints on most of its paths, and following a format costs steps for each character. So
 * "cannot read %s: %d\n" becomes "%s", and a format that reads no memory becomes empty. */
#include "env/linux/printing.h"

#include "base/text.h"

#include <ctype.h>

bool may_print(const ir_function *function, const declaration *declared)
{
    const ir_type *last =
        function->parameter_count ? function->registers[function->parameter_count - 1].type : NULL;
    return declared->is_variadic && last && last->target && last->target_is_const &&
           strcmp(last->target->name, "char") == 0;
}

void emit_format_check(kernel_module *module, ir_builder *builder)
{
    const ir_function *function = builder->function;
    /* On most targets this model is compiled only now, for which the time may have run out. */
    if (!require_function(module->linker, "__memprove_check_printed")) {
        ir_emit_unsupported(builder, "clang could not compile the model of printk for this target");
        builder->block = ir_add_block(builder);
        return;
    }
    ir_operand arguments[] = {ir_register_operand(function->parameter_count - 1, 64),
                              ir_register_operand(function->variadic_register, 64)};
    call_model(module, builder, "__memprove_check_printed", arguments, COUNT_OF(arguments), 0);
    ir_last_instruction(builder)->is_variadic = true;
}

/* The bytes of a constant, with a 0 after them; or NULL. */
static const char *constant_text(kernel_module *module, ir_operand address)
{
    const ir_global *global =
        address.kind == IR_GLOBAL ? module->program->globals.items[address.index] : NULL;
    if (!global || !global->is_constant || !global->is_defined || address.value >= global->size)
        return NULL;
    char *bytes = arena_array(&module->arena, char, global->size + 1);
    for (uint32_t i = 0; i < global->initialiser_count; i++) {
        ir_initialiser part = global->initialisers[i];
        for (unsigned k = 0; k < part.value.width / 8U && part.offset + k < global->size; k++)
            bytes[part.offset + k] = (char)(part.value.value >> 8 * k);
    }
    return bytes + address.value;
}

/* The conversions up to the last that reads memory. */
static const char *shortened(kernel_module *module, const char *format)
{
    text kept = {0};
    uint32_t needed = 0;
    while ((format = strchr(format, '%'))) {
        size_t length = 1 + strspn(format + 1, "0123456789*.-+# hlLzt");
        char letter = format[length];
        bool reads = letter == 's' || (letter == 'p' && isalnum((unsigned char)format[length + 1]));
        length += letter != '\0';
        while (letter == 'p' && isalnum((unsigned char)format[length]))
            length++;
        text_append(&kept, format, length);
        needed = reads ? kept.count : needed;
        format += length;
    }
    const char *result = arena_format(&module->arena, "%.*s", (int)needed, text_string(&kept));
    vec_free(&kept);
    return result;
}

static void shorten_in(kernel_module *module, const ir_function *caller, const map *printers,
                       string_map *strings)
{
    ir_each_instruction (at, caller) {
        const ir_function *callee = ir_direct_callee(module->program, at);
        if (!callee || !at->is_variadic || !map_get(printers, callee->index + 1))
            continue;
        ir_operand *operand = &at->operands[at->operand_count - 2];
        const char *format = constant_text(module, *operand);
        if (format)
            *operand = ir_share_string(module->program, strings, shortened(module, format));
    }
}

void shorten_formats(kernel_module *module, const declaration_list *declarations)
{
    map printers = {0};
    string_map strings = {0};
    vec_each (declared, declarations)
        map_put(&printers, declared->function->index + 1, may_print(declared->function, declared));
    vec_each (function, &module->program->functions)
        shorten_in(module, *function, &printers, &strings);
    map_free(&printers);
    string_map_free(&strings);
}
