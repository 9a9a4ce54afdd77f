/* Turns longjmp into ordinary control flow, so that no search needs to know of it. The model of
 * longjmp only notes its target in globals. Each call that may lead to it is followed by a test:
 *
 *     call f
 *     if (a jump is under way)
 *         if (its marker is this frame's) continue after the setjmp that it names; else return
 *
 * A function that calls setjmp has a marker, a stack object whose address tells its frame from all
 * others and whose end makes a late jump a finding. */
#include "front/llvm/jumps.h"

enum { VALUE_WIDTH = 32, MARKER_WORDS = 3 };

/* The model's globals and helpers, and what is known of the whole program. */
typedef struct jump_support {
    ir_program *program;
    ir_operand marker, site, value, prepare, record, enter, leave, from_outside;
    bool *may_jump; /* by function */
    bool pointers_may_jump, calls_outside;
} jump_support;

/* One call of setjmp. */
typedef struct site {
    ir_instruction call;
    uint32_t next; /* the block that follows it */
    ir_operand stack_mark;
} site;

typedef struct rewriting {
    const jump_support *support;
    ir_builder builder;
    ir_operand marker; /* absent if the function has no site */
    VEC(site) sites;
    VEC(uint32_t) tests; /* blocks that end in the test for a jump, whose first target is unset */
} rewriting;

static bool is_setjmp(const ir_function *function)
{
    return function->is_model && is_listed(function->name, "setjmp __memprove_small_setjmp");
}

static bool is_call_of_setjmp(const ir_program *program, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(program, at);
    return callee && is_setjmp(callee) && at->operand_count > 1;
}

static bool calls_setjmp(const ir_program *program, const ir_function *function)
{
    ir_each_instruction (at, function)
        if (is_call_of_setjmp(program, at))
            return true;
    return false;
}

static bool is_outside(const ir_function *function)
{
    return !function->block_count;
}

static bool call_may_jump(const jump_support *support, const ir_instruction *at)
{
    const ir_function *callee = ir_direct_callee(support->program, at);
    return callee ? support->may_jump[callee->index]
                  : at->opcode == IR_CALL && support->pointers_may_jump;
}

static bool has_call_that_may_jump(const jump_support *support, const ir_function *function)
{
    ir_each_instruction (at, function)
        if (call_may_jump(support, at))
            return true;
    return false;
}

/* Callees tend to come after their callers, so few backward passes reach the fixed point. */
static void find_functions_that_may_jump(jump_support *support)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t i = support->program->functions.count; i-- > 0;) {
            const ir_function *function = support->program->functions.items[i];
            if (support->may_jump[i] ||
                !((function->is_model && strcmp(function->name, "longjmp") == 0) ||
                  is_outside(function) || has_call_that_may_jump(support, function)))
                continue;
            support->may_jump[i] = has_changed = true;
            support->pointers_may_jump |= function->is_address_taken;
            support->calls_outside |= is_outside(function);
        }
    }
}

/* Branches, unseen in traces, and goes on in the block for a clear bit. */
static void leave_if(ir_builder *builder, ir_operand condition, uint32_t target)
{
    uint32_t next = ir_add_block(builder);
    ir_emit_branch(builder, condition, target, next);
    ir_last_instruction(builder)->text = "";
    builder->block = next;
}

static ir_operand word(const ir_builder *builder, uint64_t value)
{
    return ir_constant(builder->program->pointer_width, value);
}

static ir_operand global_differs(ir_builder *builder, ir_operand global, ir_operand value)
{
    return ir_emit_binary(builder, IR_NOT_EQUAL, ir_emit_load(builder, global, value.width), value);
}

static void add_test(rewriting *r)
{
    vec_push(&r->tests, r->builder.block);
    leave_if(&r->builder, global_differs(&r->builder, r->support->marker, word(&r->builder, 0)), 0);
}

static void add_site(rewriting *r, const ir_instruction *call, ir_operand buffer)
{
    ir_builder *b = &r->builder;
    ir_emit_call(b, r->support->prepare, (ir_operand[]){buffer, r->marker, word(b, r->sites.count)},
                 3, 0);
    if (r->support->calls_outside)
        ir_emit_call(b, r->support->record, &buffer, 1, 0);
    site added = {*call, ir_add_block(b), ir_add_temporary(b, r->marker.width)};
    ir_emit(b, IR_STACK_SAVE, &added.stack_mark, 1, NULL, 0);
    ir_emit_jump(b, added.next);
    b->block = added.next;
    vec_push(&r->sites, added);
}

/* The argument that the callee declares as a jmp_buf, or NULL. */
static ir_operand passed_buffer(const ir_builder *builder, const ir_instruction *call)
{
    const ir_type *type = ir_direct_callee(builder->program, call)->type;
    for (uint32_t i = 0; type && i < MIN(type->member_count, call->operand_count - 1); i++) {
        const ir_type *parameter = type->members[i].type;
        if (parameter && parameter->name && strstr(parameter->name, "jmp_buf"))
            return call->operands[i + 1];
    }
    return word(builder, 0);
}

/* A call may overwrite the register of its own argument. */
static ir_operand kept(ir_builder *builder, ir_operand value)
{
    ir_operand copy = ir_add_temporary(builder, value.width);
    ir_emit_move(builder, copy, value);
    return copy;
}

/* While a jump passes, the call has no result, so its variable must keep the old value. */
static void rewrite_jumping_call(rewriting *r, const ir_instruction *at)
{
    ir_builder *b = &r->builder;
    const ir_function *callee = ir_direct_callee(b->program, at);
    if (callee && is_outside(callee)) {
        ir_operand buffer = passed_buffer(b, at);
        ir_emit_call(b, r->support->from_outside, &buffer, 1, 0);
        add_test(r);
    }
    ir_emit_copy(b, at);
    ir_operand *results = ir_last_instruction(b)->results;
    for (uint32_t i = 0; i < at->result_count; i++)
        results[i] = ir_add_temporary(b, results[i].width);
    add_test(r);
    for (uint32_t i = 0; i < at->result_count; i++)
        ir_emit_move(b, at->results[i], results[i]);
}

static void announce_return(rewriting *r)
{
    if (r->marker.kind && r->support->calls_outside)
        ir_emit_call(&r->builder, r->support->leave, &r->marker, 1, 0);
}

static void rewrite_instruction(rewriting *r, const ir_instruction *at)
{
    ir_builder *b = &r->builder;
    b->location = at->location;
    if (at->opcode == IR_RETURN)
        announce_return(r);
    if (call_may_jump(r->support, at)) {
        rewrite_jumping_call(r, at);
    } else if (r->marker.kind && is_call_of_setjmp(b->program, at)) {
        ir_operand buffer = kept(b, at->operands[1]);
        ir_emit_copy(b, at);
        add_site(r, at, buffer);
    } else {
        ir_emit_copy(b, at);
    }
    /* A landing tells by this that the scope of an object has ended. */
    if (r->marker.kind && at->opcode == IR_RELEASE && at->operands->kind == IR_REGISTER)
        ir_emit_move(b, *at->operands, word(b, 0));
}

/* Sets the flags of the blocks that can follow the start of `first`. If `object` is a register, a
 * path ends where that stack object is released; `skipped` instructions of `first` do not count. */
static bool *find_reachable(const ir_builder *b, uint32_t first, uint32_t skipped, uint32_t object)
{
    bool *is_reached = allocate_zeroed(b->blocks.count, sizeof *is_reached);
    VEC(uint32_t) stack = {0};
    for (vec_push(&stack, first); stack.count; skipped = 0) {
        uint32_t index = vec_pop(&stack);
        const ir_instruction_list *block = &b->blocks.items[index];
        bool is_open = true;
        for (uint32_t i = skipped; i < block->count; i++)
            is_open &=
                block->items[i].opcode != IR_RELEASE || block->items[i].operands->index != object;
        for (uint32_t i = 0; is_open && block->count && i < ir_target_count(&vec_last(block));
             i++) {
            uint32_t next = vec_last(block).targets[i];
            if (next && !is_reached[next])
                vec_push(&stack, next);
            is_reached[next] = true;
        }
    }
    vec_free(&stack);
    return is_reached;
}

/* C lets a jump lead back into a block that was left, whose objects then begin anew. */
static void refuse_ended_scopes(rewriting *r, const site *to, uint32_t block_count)
{
    ir_builder *b = &r->builder;
    uint32_t refusal = ir_add_block(b), current = b->block;
    b->block = refusal;
    ir_emit_unsupported(b, "longjmp leads back into a block that has ended");
    b->block = current;
    for (uint32_t block = 0; block < block_count; block++)
        for (uint32_t i = 0; i < b->blocks.items[block].count; i++) {
            const ir_instruction *at = &b->blocks.items[block].items[i];
            if (at->opcode != IR_ALLOCATE || at->operands->kind != IR_CONSTANT)
                continue;
            bool *is_in_scope = find_reachable(b, block, i, at->results->index);
            if (is_in_scope[to->next])
                leave_if(b, ir_emit_binary(b, IR_EQUAL, *at->results, word(b, 0)), refusal);
            free(is_in_scope);
        }
}

/* The landing gets its own copy of the test of setjmp's result, so that the first and the second
 * return do not meet, and are not joined, before they part. */
static void land(rewriting *r, const site *to, uint32_t block_count)
{
    ir_builder *b = &r->builder;
    refuse_ended_scopes(r, to, block_count);
    ir_emit_store(b, r->support->marker, word(b, 0));
    ir_emit(b, IR_STACK_RESTORE, NULL, 0, &to->stack_mark, 1);
    ir_emit_note(b, IR_PRIMITIVE_NOTE_STEP, "`longjmp` makes `setjmp` return again");
    ir_emit_note(
        b, IR_PRIMITIVE_NOTE_ASSUMPTION,
        "after longjmp, local variables have their latest values, as if they were volatile");
    ir_operand value = ir_emit_load(b, r->support->value, VALUE_WIDTH);
    ir_emit_store(b, r->support->value, ir_constant(VALUE_WIDTH, 0));
    ir_emit_store(b, r->support->site, word(b, 0));
    if (to->call.result_count)
        ir_emit_move(b, *to->call.results, ir_emit_resize(b, value, to->call.results->width, true));
    for (uint32_t i = 0; i < b->blocks.items[to->next].count; i++)
        ir_emit_copy(b, &b->blocks.items[to->next].items[i]);
}

/* Lands at the site that the jump names. */
static void add_landings(rewriting *r)
{
    ir_builder *b = &r->builder;
    uint32_t block_count = b->blocks.count;
    vec_each (to, &r->sites) {
        uint32_t other = ir_add_block(b);
        b->location = to->call.location;
        ir_operand number = word(b, (uint64_t)(to - r->sites.items));
        leave_if(b, global_differs(b, r->support->site, number), other);
        land(r, to, block_count);
        b->block = other;
    }
    ir_emit_unsupported(b, "a jump buffer was changed after setjmp");
}

/* Only a call that can follow a setjmp can lead back to one. */
static bool *find_blocks_after_sites(const rewriting *r)
{
    bool *is_after = allocate_zeroed(r->builder.blocks.count, sizeof *is_after);
    vec_each (from, &r->sites) {
        bool *is_reached = find_reachable(&r->builder, from->next, 0, IR_NONE);
        for (uint32_t i = 0; i < r->builder.blocks.count; i++)
            is_after[i] |= is_reached[i] || i == from->next;
        free(is_reached);
    }
    return is_after;
}

static void complete_tests(rewriting *r)
{
    ir_builder *b = &r->builder;
    bool *is_after_site = find_blocks_after_sites(r);
    uint32_t landings = ir_add_block(b);
    vec_each (test, &r->tests) {
        uint32_t passing = ir_add_block(b);
        ir_instruction *branch = &vec_last(&b->blocks.items[*test]);
        branch->targets[0] = b->block = passing;
        b->location = branch->location;
        if (is_after_site[*test]) {
            ir_operand bound_for = ir_emit_load(b, r->support->marker, r->marker.width);
            leave_if(b, ir_emit_binary(b, IR_EQUAL, bound_for, r->marker), landings);
        }
        announce_return(r);
        ir_emit_return(b, NULL, 0);
        ir_last_instruction(b)->text = "is left by `longjmp`";
    }
    b->block = landings;
    add_landings(r);
    free(is_after_site);
}

/* Code that was not rewritten, such as a function without a body, may call on while a jump is under
 * way. So a function that it can reach returns at once. */
static void add_entry(rewriting *r, bool has_sites)
{
    ir_builder *b = &r->builder;
    const ir_function *function = b->function;
    if (has_sites) {
        unsigned size = b->program->pointer_width / 8;
        r->marker = ir_emit_allocate(b, word(b, (uint64_t)MARKER_WORDS * size), size);
        ir_last_instruction(b)->text =
            arena_format(&b->program->arena, "the frame of %s", function->name);
        if (r->support->calls_outside)
            ir_emit_call(b, r->support->enter, &r->marker, 1, 0);
    }
    if (r->support->calls_outside && function->is_address_taken && !function->is_model)
        add_test(r);
}

/* Blocks keep their numbers. No jump leads to the first, so the new entry can lengthen it. */
static void rewrite_function(const jump_support *support, ir_function *function)
{
    const ir_function old = *function;
    rewriting r = {.support = support};
    ir_builder *b = &r.builder;
    ir_reopen_body(b, support->program, function);
    add_entry(&r, calls_setjmp(support->program, &old));
    for (uint32_t block = 0; block < old.block_count; block++) {
        b->block = block ? block : b->block;
        for (uint32_t i = 0; i < old.blocks[block].instruction_count; i++)
            rewrite_instruction(&r, &old.blocks[block].instructions[i]);
    }
    complete_tests(&r);
    ir_end_body(b);
    vec_free(&r.sites);
    vec_free(&r.tests);
}

static ir_operand require(linker *linker, const char *name)
{
    return symbol_address(linker, find_definition(linker, name));
}

bool lower_non_local_jumps(linker *linker)
{
    ir_program *program = linker->program;
    bool has_setjmp = false;
    vec_each (function, &program->functions)
        has_setjmp |= is_setjmp(*function);
    if (!has_setjmp)
        return true;
    jump_support support = {.program = program};
    support.marker = require(linker, "__memprove_jump_marker");
    support.site = require(linker, "__memprove_jump_site");
    support.value = require(linker, "__memprove_jump_value");
    support.prepare = require(linker, "__memprove_jump_prepare");
    support.record = require(linker, "__memprove_jump_record");
    support.enter = require(linker, "__memprove_jump_enter");
    support.leave = require(linker, "__memprove_jump_leave");
    support.from_outside = require(linker, "__memprove_jump_from_outside");
    if (!lower_pending(linker, true))
        return false;
    support.may_jump = arena_array(&linker->arena, bool, program->functions.count);
    ir_find_taken_addresses(program);
    find_functions_that_may_jump(&support);
    vec_each (item, &program->functions) {
        ir_function *function = *item;
        if (function->block_count &&
            (has_call_that_may_jump(&support, function) || calls_setjmp(program, function) ||
             (support.calls_outside && function->is_address_taken)))
            rewrite_function(&support, function);
    }
    return true;
}
