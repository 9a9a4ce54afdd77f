/* One map serves all assemblies. Its keys are hashes, and a collision only adds mentions of another
 * name, which the users rule out as they do those of another class. */
#include "front/cil/types/mentions.h"

#include "front/cil/assembly/library.h"

static uint64_t key_of(const cil_assembly *assembly, const char *name)
{
    return hash_mix((uintptr_t)assembly, hash_string(name));
}

static bool names_member(cil_operation operation)
{
    return (operation >= OP_LDFLD && operation <= OP_STSFLD) ||
           (operation >= OP_CALL && operation <= OP_LDVIRTFTN && operation != OP_CALLI);
}

static const char *name_of(const cil_metadata *metadata, uint32_t token)
{
    if (cil_token_table(token) == TABLE_METHOD_SPEC)
        token = cil_cell(metadata, token, METHOD_SPEC_METHOD);
    unsigned column = cil_token_table(token) == TABLE_METHOD ? METHOD_NAME : MEMBER_REF_NAME;
    return cil_string_cell(metadata, token, column);
}

static bool is_generic(const cil_metadata *metadata, uint32_t member)
{
    return cil_token_table(member) == TABLE_METHOD_SPEC ||
           (cil_token_table(member) == TABLE_MEMBER_REF &&
            cil_token_table(cil_cell(metadata, member, MEMBER_REF_PARENT)) == TABLE_TYPE_SPEC);
}

static void add_mention(cil_world *world, cil_mention mention, const char *name)
{
    uint64_t key = key_of(mention.user->assembly, name);
    mention.next = map_get_pointer(&world->mentions, key);
    map_put_pointer(&world->mentions, key, arena_copy(world->arena, &mention, sizeof mention));
}

static void index_method(cil_world *world, const cil_assembly *assembly, uint32_t token)
{
    const cil_metadata *metadata = &assembly->image.metadata;
    const cil_class *user = assembly->method_owners[cil_token_row(token)];
    cil_body body;
    cil_read_body(&assembly->image, token, &body, world->arena);
    for (cil_instruction before = {0}, at = cil_decode(body.code, 0); user && at.operation;
         before = at, at = cil_decode(body.code, at.next)) {
        cil_mention mention = {token, (uint32_t)at.operand, at.operation, at.next, .user = user};
        if (before.operation == OP_LDFTN || before.operation == OP_LDVIRTFTN)
            mention.function = (uint32_t)before.operand;
        if (at.operation == OP_INITOBJ || at.operation == OP_NEWARR)
            add_mention(world, mention, CIL_DEFAULT);
        if (!names_member(at.operation))
            continue;
        add_mention(world, mention, name_of(metadata, mention.member));
        if (at.operation < OP_LDFLD && is_generic(metadata, mention.member))
            add_mention(world, mention, CIL_GENERIC_CALL);
    }
}

const cil_mention *cil_mentions_of(cil_world *world, const cil_assembly *assembly, const char *name)
{
    if (!(*map_slot(&world->mentions, (uintptr_t)assembly))++) {
        const cil_metadata *metadata = &assembly->image.metadata;
        for (uint32_t row = metadata->tables[TABLE_METHOD].row_count; row; row--)
            if (cil_has_body(&assembly->image, cil_token(TABLE_METHOD, row)))
                index_method(world, assembly, cil_token(TABLE_METHOD, row));
    }
    return map_get_pointer(&world->mentions, key_of(assembly, name));
}
