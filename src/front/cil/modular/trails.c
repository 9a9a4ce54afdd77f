/* Records which methods and lines a proof has examined, for the report's coverage. */
#include "front/cil/modular/prover.h"

bool *trail_of(const activation *a)
{
    program_facts *program = a->p->program;
    if (a->p->sought)
        return NULL;
    bool *has_run = map_get_pointer(&program->trails_by_method, a->method->id);
    if (!has_run) {
        has_run = arena_array(a->world->arena, bool, a->body.code.left + 1);
        map_put_pointer(&program->trails_by_method, a->method->id, has_run);
        vec_push(&program->trails, (trail){a->method, has_run, a->body.code.left});
    }
    return has_run;
}

static uint64_t key_of(const char *method, uint32_t line)
{
    return hash_mix(hash_string(method), line);
}

void list_examined_lines(prover *p)
{
    vec_each (left, &p->program->trails) {
        const cil_method *method = left->method;
        sequence_points points = {0};
        cil_read_sequence_points(&method->scope.assembly->pdb, method->token, &points);
        cil_read_mdb_points(&method->scope.assembly->mdb, method->token, &points);
        map_put(&p->proof->examined, key_of(method->full_name, 0), 1);
        vec_each (point, &points)
            if (point->offset < left->length && left->has_run[point->offset])
                map_put(&p->proof->examined, key_of(method->full_name, point->location.line), 1);
        vec_free(&points);
    }
}

bool modular_has_examined(const modular_proof *proof, const char *method, uint32_t line)
{
    return map_get(&proof->examined, key_of(method, line));
}
