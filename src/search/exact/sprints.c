/* When a path sprints. One that has not forked for a while is tried, and tried ever more seldom if
 * it turns out to compute with symbols. A sprint that outlasts its slice is put aside as it is, and
 * takes turns with the other paths: landing each time would leave terms and events behind. */
#include "search/exact/exact.h"

enum {
    STEPS_BEFORE_SPRINT = 1000,
    SPRINT_SLICE = 20000 * INSTRUCTIONS_FOR_ONE_STEP,
    MOST_SPRINTS = 64,
    /* Only a state that has landed shows its leaks, and the loop may have no end. */
    FIRST_LENGTH_LIMIT = 1 << 20,
    LENGTH_GROWTH = 8,
};

static void note_way(void *context, const ir_instruction *branch, const ir_instruction *next)
{
    progress_note(context, branch, next);
}

static state *run_slice(exact_search *search, sprint *run)
{
    bool goes_on = sprint_run(run, SPRINT_SLICE);
    if (goes_on && sprint_length(run) > MAX(search->longest_sprint, FIRST_LENGTH_LIMIT)) {
        search->longest_sprint = LENGTH_GROWTH * sprint_length(run);
        goes_on = false;
    }
    if (!goes_on || search->sprints.count == MOST_SPRINTS)
        return sprint_land(run, &search->pace);
    vec_push(&search->sprints, run);
    return NULL;
}

void exact_note_fork(exact_search *search)
{
    search->pace.wait = MAX(search->pace.wait, STEPS_BEFORE_SPRINT);
}

state *exact_try_sprint(exact_search *search, state *s)
{
    if (search->mode != EXACT_PLAIN || !sprint_is_due(&search->pace) || state_is_over(s))
        return s;
    sprint_rules rules = {.branched = note_way, .context = &search->analysis->progress};
    return run_slice(search, sprint_start(&search->analysis->executor, s, rules));
}

state *exact_resume_sprint(exact_search *search)
{
    sprint *run = search->sprints.items[0];
    vec_remove(&search->sprints, 0, 1);
    return run_slice(search, run);
}
