#include "env/interrupts/hidden.h"

#include "base/map.h"
#include "base/words.h"
#include "env/interrupts/footprint.h"
#include "env/types.h"
#include "ir/build.h"

/* Handlers run only once these have returned, or the models run the handlers themselves. So it
 * is with the calls that are other names for a `__memprove` function, such as sigaction. */
static const char atomic_calls[] =
    "pread pwrite recv send recvfrom sendto open stat fstat poll select nanosleep wait "
    "waitpid sigprocmask sigsuspend pthread_sigmask signal __sysv_signal kill killpg";
static const char allocating_calls[] =
    "malloc calloc realloc reallocarray free aligned_alloc posix_memalign memalign strdup strndup "
    "asprintf vasprintf getline getdelim fopen fdopen fclose opendir closedir setenv";
static const char stream_calls[] =
    "printf fprintf vprintf vfprintf puts fputs putchar putc fputc fwrite fflush perror scanf "
    "fscanf getchar getc fgetc fgets fread getline getdelim fclose syslog warn warnx err errx exit";
/* After these, a stream's insides are in part the program's memory. */
static const char lending_calls[] = "setvbuf setbuf setbuffer fmemopen open_memstream";

/* What a model and those that it names do. */
typedef struct traits {
    bool loads_pointer;
    bool allocates;
    bool names_stream;
    bool names_kept_pointer; /* a variable in which an earlier call may have left one */
    map seen;
} traits;

const ir_function *library_callee(const ir_program *program, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(program, at);
    return callee && callee->is_model ? callee : NULL;
}

bool may_be_interrupted(const ir_function *model)
{
    return !has_prefix(model->name, "__memprove") && !is_listed(model->name, atomic_calls);
}

static bool is_function_pointer(const ir_type *type)
{
    return ir_is_pointer(type) && type->target && type->target->kind == IR_TYPE_FUNCTION;
}

static bool loads_pointer(const ir_program *program, const ir_instruction *at)
{
    return at->opcode == IR_LOAD && at->results->width == program->pointer_width &&
           (!at->type || (ir_is_pointer(at->type) && !is_function_pointer(at->type)));
}

static void add_variable(traits *found, const ir_global *variable)
{
    const ir_type *type = variable->type, *object = ir_is_pointer(type) ? type->target : type;
    if (is_model_stream(object) || is_stream_type(object))
        found->names_stream = true;
    else if (variable->may_be_written && holds_pointers(type) && !is_function_pointer(type))
        found->names_kept_pointer = true;
}

/* A function that is only named is the step of a loop, and loads its own state. */
static void add_traits(traits *found, const ir_program *program, const ir_function *model,
                       bool is_called)
{
    if (!model->is_model || (*map_slot(&found->seen, 2 * (uint64_t)model->index + is_called))++)
        return;
    found->allocates |= is_listed(model->name, allocating_calls);
    ir_each_instruction (at, model) {
        found->loads_pointer |= is_called && loads_pointer(program, at);
        for (const ir_operand *o = at->operands; o < at->operands + at->operand_count; o++)
            if (o->kind == IR_FUNCTION)
                add_traits(found, program, program->functions.items[o->index],
                           is_called && at->opcode == IR_CALL && o == at->operands);
            else if (o->kind == IR_GLOBAL)
                add_variable(found, program->globals.items[o->index]);
    }
}

static bool lends_to_streams(const ir_program *program)
{
    vec_each (function, &program->functions)
        if (is_listed((*function)->name, lending_calls))
            return true;
    return false;
}

/* A call may reach memory that no argument points to: through a pointer in an argument, or one that
 * an earlier call kept. Variable arguments have their own watches, and a stream's pointers lead to
 * the library's memory, so that such a call loads a pointer says nothing yet. */
static unsigned hidden_use_of(const ir_program *program, const ir_function *model,
                              bool streams_are_lent)
{
    if (!model->is_model || !may_be_interrupted(model))
        return 0;
    traits found = {0};
    add_traits(&found, program, model, true);
    map_free(&found.seen);
    bool has_stream = found.names_stream || is_listed(model->name, stream_calls),
         has_nested = false;
    for (uint32_t i = 0; i < model->parameter_count; i++) {
        const ir_type *target = parameter_target(model, i);
        has_stream |= is_model_stream(target);
        has_nested |= !is_model_stream(target) && holds_pointers(target);
    }
    bool is_plain = !has_stream && model->variadic_register == IR_NONE;
    bool follows = has_nested || found.names_kept_pointer || (is_plain && found.loads_pointer) ||
                   (has_stream && streams_are_lent);
    return (found.allocates ? ALLOCATES : 0) | (has_stream ? USES_STREAMS : 0) |
           (follows ? FOLLOWS_POINTERS | READS | WRITES : 0);
}

const unsigned *list_hidden_uses(arena *arena, const ir_program *program)
{
    unsigned *uses = arena_array(arena, unsigned, program->functions.count);
    bool streams_are_lent = lends_to_streams(program);
    vec_each (function, &program->functions)
        uses[(*function)->index] = hidden_use_of(program, *function, streams_are_lent);
    return uses;
}
