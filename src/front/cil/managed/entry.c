/* Starts the translation of an entry at the harness that its caller writes. */
#include "front/cil/lower/translation.h"
#include "front/cil/types/classes.h"

const ir_function *managed_lower_entry(cil_library *library, uint32_t entry,
                                       const managed_caller *caller, unsigned variant,
                                       ir_program *program)
{
    cil_translation t;
    cil_begin_translation(&t, library, program, caller);
    cil_method *method = cil_entry_method(&t.world, entry);
    t.starts_at_main = cil_describe_entry(library, entry).is_main;
    t.starts_at_finaliser = cil_describe_entry(library, entry).is_finaliser;
    const cil_routine *r = cil_routine_for(&t, cil_written_kind(&t, caller->harness), NULL, method,
                                           variant, cil_entry_name(library, entry));
    const ir_function *harness = r->b.function;
    cil_complete(&t);
    cil_translation_free(&t);
    return harness;
}

bool managed_survey_entry(cil_library *library, uint32_t entry, const managed_caller *caller,
                          text *refusal)
{
    ir_program program = {0};
    cil_translation t;
    cil_begin_translation(&t, library, &program, caller);
    cil_method *method = cil_entry_method(&t.world, entry);
    cil_routine *r = cil_body_routine(&t, method, method->full_name);
    cil_build_routine(r);
    bool is_lowered = !r->refusal;
    if (r->refusal)
        text_add(refusal, r->refusal);
    cil_translation_free(&t);
    ir_free(&program);
    return is_lowered;
}
