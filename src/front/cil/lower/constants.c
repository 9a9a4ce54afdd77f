/* Objects that lie in constant globals: string literals, and those that stand for types. */
#include "front/cil/assembly/library.h"
#include "front/cil/lower/runtime.h"

ir_operand cil_add_constant(cil_translation *t, uint32_t size, const ir_initialiser *initialisers,
                            uint32_t count)
{
    uint32_t index;
    ir_global *global = ir_add_global(t->program, NULL, size, &index);
    global->alignment = POINTER_SIZE;
    global->is_constant = true;
    global->initialisers = arena_copy(t->arena, initialisers, count * sizeof *initialisers);
    global->initialiser_count = count;
    return ir_global_address(t->program, index, 0);
}

void cil_initialise_from(cil_translation *t, ir_operand address, bytes data, unsigned unit)
{
    ir_global *global = t->program->globals.items[address.index];
    global->initialiser_count = (uint32_t)(data.left / unit);
    global->initialisers = arena_array(t->arena, ir_initialiser, global->initialiser_count);
    for (uint32_t i = 0; i < global->initialiser_count; i++)
        global->initialisers[i] =
            (ir_initialiser){(uint64_t)i * unit, ir_constant(8 * unit, bytes_number(&data, unit))};
}

typedef struct literal {
    bytes characters;
    ir_operand object;
    bool is_interned;
    struct literal *same_hash;
} literal;

static literal *find_literal(cil_routine *r, bytes characters, cil_type *string)
{
    cil_translation *t = r->t;
    uint64_t hash = 1;
    for (size_t i = 0; i < characters.left; i++)
        hash = hash_mix(hash, characters.at[i]);
    literal *first = map_get_pointer(&t->literals_by_hash, hash);
    for (literal *known = first; known; known = known->same_hash)
        if (known->characters.left == characters.left &&
            (!characters.left || memcmp(known->characters.at, characters.at, characters.left) == 0))
            return known;

    ir_operand data = cil_add_constant(t, (uint32_t)characters.left + 2, NULL, 0);
    cil_initialise_from(t, data, characters, 2);
    ir_initialiser fields[] = {{HEADER_TYPE, int32(string->id)},
                               {SEQUENCE_LENGTH, int32(characters.left / 2)},
                               {SEQUENCE_DATA, data}};
    literal *added = arena_new(t->arena, literal);
    *added = (literal){characters, cil_add_constant(t, STRING_SIZE, fields, COUNT_OF(fields)),
                       false, first};
    map_put_pointer(&t->literals_by_hash, hash, added);
    return added;
}

cil_value cil_string_literal(cil_routine *r, bytes characters)
{
    cil_type *string = cil_primitive(r->world, ELEMENT_STRING);
    characters.left &= ~(size_t)1;
    cil_make_live(r->t, string);
    literal *found = find_literal(r, characters, string);
    if (!found->is_interned && (!r->b.function->is_model || !characters.left)) {
        found->is_interned = true;
        vec_push(&r->t->interned, found->object);
    }
    cil_value value = cil_object(found->object, string, true);
    value.literal = characters;
    return value;
}

ir_operand cil_type_object(cil_translation *t, cil_type *type)
{
    if (!type->type_object.kind) {
        const cil_class *class = cil_find_class(t->world.library, NULL, "Memprove.TypeOf`1");
        cil_type *own = cil_class_type(&t->world, class, (type_list){&type, 1});
        cil_lay_out(&t->world, own);
        cil_make_live(t, own);
        type->type_object = cil_add_constant(t, MAX(own->object_size, LEAST_OBJECT_SIZE),
                                             &(ir_initialiser){HEADER_TYPE, int32(own->id)}, 1);
    }
    return type->type_object;
}
