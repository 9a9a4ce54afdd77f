/* Weighs a function's name, the type of its parameter, and the other functions that the module
 * calls.
 */
#include "env/linux/ownership.h"

#include "base/words.h"
#include "env/linux/names.h"
#include "env/types.h"

static const char freeing_words[] = "free put release destroy kfree consume unref";
static const char linking_words[] = "register add attach create insert";

/* Whether the module also calls the function that undoes this one, as NAME_unregister does
 * NAME_register. Their longest common word stands for NAME. */
static bool has_twin(kernel_module *module, const ir_function *function)
{
    const char *stem = "";
    for (char *rest = arena_string(&module->arena, function->name); rest;) {
        const char *word = strsep(&rest, "_");
        if (strlen(word) > strlen(stem) && !is_listed(word, linking_words) &&
            !is_listed(word, "with device"))
            stem = word;
    }
    vec_each (other, &module->program->functions)
        if (*other != function && strstr((*other)->name, stem) &&
            has_word((*other)->name, "unregister deregister del delete remove detach destroy"))
            return true;
    return false;
}

/* Through such a member, the kernel hands the object back to be freed. */
static bool has_release(const ir_type *record, bool looks_at_operations)
{
    for (uint32_t i = 0; record && record->kind == IR_TYPE_STRUCT && i < record->member_count;
         i++) {
        const ir_member *member = &record->members[i];
        if (!member->name || member->type->kind != IR_TYPE_POINTER)
            continue;
        if (strstr(member->name, "release") || strstr(member->name, "destr") ||
            strstr(member->name, "free"))
            return true;
        if (looks_at_operations && strstr(member->name, "ops") && !strstr(member->name, "fops") &&
            has_release(member->type->target, false))
            return true;
    }
    return false;
}

static bool has_links(const ir_type *record)
{
    uint64_t offset = 0;
    return find_embedded(record, "struct list_head", &offset) ||
           find_embedded(record, "struct hlist_node", &offset) ||
           find_embedded(record, "struct rb_node", &offset) || find_member(record, "next", &offset);
}

static ownership ownership_of_struct(kernel_module *module, const ir_function *function,
                                     const ir_type *record)
{
    const char *name = function->name;
    if (strcmp(record->name, "struct sk_buff") == 0)
        return has_word(name, "rx recv receive input tx xmit transmit send queue enqueue "
                              "return echo free kfree consume")
                   ? PASSES
                   : STAYS_WITH_MODULE;
    if (has_word(name, freeing_words))
        return has_release(record, true) ? PASSES : MAY_PASS_AT_START;
    if (strcmp(record->name, "struct device") == 0)
        return STAYS_WITH_MODULE;
    if (has_word(name, linking_words)) {
        if (has_release(record, true))
            return PASSES_ON_SUCCESS;
        if (has_twin(module, function))
            return STAYS_WITH_MODULE;
        return has_links(record) ? PASSES_ON_SUCCESS : MAY_PASS;
    }
    return has_word(name, "submit send rx receive queue enqueue store replace") ? MAY_PASS
                                                                                : STAYS_WITH_MODULE;
}

ownership ownership_of(kernel_module *module, const ir_function *function, const ir_type *target)
{
    const char *name = function->name;
    if (has_word(name, "devm"))
        return STAYS_WITH_MODULE;
    if (is_record_type(target))
        return has_word(name, "init") ? STAYS_WITH_MODULE
                                      : ownership_of_struct(module, function, target);
    if (has_word(name, freeing_words))
        return MAY_PASS_AT_START;
    bool keeps_context =
        !target &&
        (has_word(name, linking_words) ||
         has_word(name, "submit send set alloc allocate new replace queue enqueue store"));
    return keeps_context ? MAY_PASS : STAYS_WITH_MODULE;
}
