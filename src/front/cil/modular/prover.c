/* The small services that all parts of the modular proof use: its outcome, sets of fields, and the
 * evaluation stack. */
#include "front/cil/modular/prover.h"

#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_SENTENCE = 400 };

const char *current_place(prover *p)
{
    const activation *a = p->current;
    return a ? arena_format(&p->proof->arena, "%s+IL_%04x", a->method->full_name, a->at.offset)
             : "the entry";
}

static __attribute__((format(printf, 2, 0))) void stop(prover *p, const char *format,
                                                       va_list arguments)
{
    char reason[LONGEST_SENTENCE];
    if (has_given_up(p))
        return;
    vsnprintf(reason, sizeof reason, format, arguments);
    p->proof->obstacle = arena_format(&p->proof->arena, "%s: %s", current_place(p), reason);
}

void give_up(prover *p, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    stop(p, format, arguments);
    va_end(arguments);
}

void may_fault(prover *p, const char *format, ...)
{
    if (p->sought)
        return;
    for (const activation *a = p->current; a && !has_given_up(p) && !p->is_nested; a = a->caller)
        for (const cil_class *class = a->method->owner->class; class; class = class->outer)
            map_put(&p->program->suspects, (uintptr_t)class, 1);
    va_list arguments;
    va_start(arguments, format);
    stop(p, format, arguments);
    va_end(arguments);
}

void mention(prover *p, modular_sentences *to, const char *format, ...)
{
    char sentence[LONGEST_SENTENCE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    vec_each (known, to)
        if (strcmp(*known, sentence) == 0)
            return;
    vec_push(to, arena_string(&p->proof->arena, sentence));
}

bool is_surely(prover *p, cil_type *type, cil_type *of)
{
    return type && (type == of || cil_is_instance(p->world, type, of) == RELATION_YES);
}

bool is_perhaps(prover *p, cil_type *type, cil_type *of)
{
    return is_surely(p, type, of) || (type && (type->has_parameter || of->has_parameter) &&
                                      cil_is_instance(p->world, type, of) == RELATION_MAYBE);
}

bool is_view(const cil_type *type)
{
    return type && type->arguments.count == 1 && type->element == ELEMENT_STRUCT &&
           is_listed(class_name_of(type),
                     "System.Span`1 System.ReadOnlySpan`1 System.Memory`1 System.ReadOnlyMemory`1");
}

static uint32_t bit_of(const cil_field *field)
{
    return field->token % (8 * sizeof(field_set));
}

void field_set_add(field_set *set, const cil_field *field)
{
    set->bits[bit_of(field) / 64] |= (uint64_t)1 << bit_of(field) % 64;
}

bool field_set_has(const field_set *set, const cil_field *field)
{
    return set->bits[bit_of(field) / 64] >> bit_of(field) % 64 & 1;
}

bool field_set_unite(field_set *set, const field_set *other)
{
    bool grows = false;
    for (size_t i = 0; i < COUNT_OF(set->bits); i++) {
        grows |= (other->bits[i] & ~set->bits[i]) != 0;
        set->bits[i] |= other->bits[i];
    }
    return grows;
}

void push(activation *a, symbol operand)
{
    vec_push(&a->s.slots, operand);
}

symbol pop(activation *a)
{
    symbol operand = a->s.slots.count > a->first_operand ? vec_pop(&a->s.slots) : 0;
    if (!operand) {
        give_up(a->p, "the evaluation stack lacks a value");
        return scene_add(&a->s, (value){0});
    }
    if (value_at(a, operand)->scope & RETURNED_RENTAL)
        give_up(a->p, "an array may be used after its return to the pool");
    return operand;
}

void note_unknown_object(prover *p)
{
    mention(p, &p->proof->conditions,
            "a delegate or object that the caller or the framework has supplied does not fault, "
            "and changes no field that the method reads");
}

void modular_proof_free(modular_proof *proof)
{
    vec_free(&proof->conditions);
    vec_free(&proof->assumptions);
    map_free(&proof->examined);
    arena_free(&proof->arena);
}
