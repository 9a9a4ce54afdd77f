/* A run counts its hits in the records of the sites, and only at its end do they become features.
 */
#include "search/fuzz/features.h"

enum {
    RIVALS = 4,
    RUNS_OF_PICK = 8,
    FREE_APPROACHES = 4,
    FARTHEST = 4 * LONGEST_BLOCK,
    WORK_PER_BYTE = 100,
    NEARNESS = 99
};

uint64_t site_in_context(const ir_instruction *at, const call_path *caller)
{
    const call_path *own = caller;
    while (at->function->is_model && own && own->instruction->function->is_model)
        own = own->caller;
    own = own ? own : caller;
    return hash_mix(hash_mix(1, at->id), own ? own->instruction->id : 0);
}

unsigned count_bucket(uint64_t count)
{
    return count < 4 ? (unsigned)count : MIN(65U - (unsigned)__builtin_clzll(count), 11U);
}

void features_free(features *f)
{
    vec_free(&f->sites);
    map_free(&f->site_numbers);
    vec_free(&f->touched);
    vec_free(&f->shown);
    vec_free(&f->all);
    vec_free(&f->nearness);
    map_free(&f->by_key);
}

bool features_know(const features *f, uint64_t site)
{
    uint64_t number = map_get(&f->site_numbers, site);
    return number && f->sites.items[number - 1].is_known;
}

static site_record *record_of(features *f, uint64_t site)
{
    uint64_t *number = map_slot(&f->site_numbers, site);
    if (!*number) {
        vec_push(&f->sites, (site_record){0});
        *number = f->sites.count;
    }
    return &f->sites.items[*number - 1];
}

static site_record *touch(features *f, site_record *record)
{
    if (!record->count && !record->is_nearer)
        vec_push(&f->touched, (uint32_t)(record - f->sites.items));
    return record;
}

void features_hit(features *f, uint64_t site, bool is_own)
{
    site_record *record = touch(f, record_of(f, site));
    record->count++;
    record->is_own = is_own;
}

approach *features_access(features *f, uint64_t site, uint64_t room, bool is_likely_to_move)
{
    site_record *record = record_of(f, site);
    uint64_t before = record->nearest.distance;
    if (before && room + 1 >= before - (record->nearest.count < FREE_APPROACHES ? 0 : before / 8))
        return NULL;
    if ((before || is_likely_to_move) && room < FARTHEST && !record->is_nearer) {
        touch(f, record)->is_nearer = true;
        record->nearest.count++;
    }
    record->nearest.distance = room + 1;
    return &record->nearest;
}

static feature *show(features *f, uint32_t site_index, unsigned degree)
{
    uint64_t *number = map_slot(&f->by_key, (uint64_t)site_index << 8 | degree);
    if (!*number) {
        vec_push(&f->all, (feature){0});
        *number = f->all.count;
        if (degree == NEARNESS)
            vec_push(&f->nearness, f->all.count - 1);
    }
    vec_push(&f->shown, (uint32_t)*number - 1);
    return &f->all.items[*number - 1];
}

static novelty judge_site(features *f, uint32_t index, uint64_t cost)
{
    site_record *record = &f->sites.items[index];
    novelty result = NOVELTY_NONE;
    if (record->count) {
        /* A model's loop mostly measures a text, and nearness says whether that length matters. */
        feature *shown = show(f, index, record->is_own ? count_bucket(record->count) : 1);
        if (!shown->runs++)
            result = record->is_own && !record->is_known ? NOVELTY_CODE : NOVELTY_DEGREE;
        else if (record->is_own && cost < shown->cost - shown->cost / 4)
            result = NOVELTY_CHEAPER;
        record->is_known = true;
    }
    if (record->is_nearer) {
        *show(f, index, NEARNESS) = (feature){.nearest = record->nearest};
        result = MAX(result, NOVELTY_DEGREE);
    }
    record->count = 0;
    record->is_nearer = false;
    return result;
}

novelty features_judge(features *f, uint64_t cost)
{
    novelty best = NOVELTY_NONE;
    f->shown.count = 0;
    vec_each (index, &f->touched) {
        novelty found = judge_site(f, *index, cost);
        best = MAX(best, found);
    }
    f->touched.count = 0;
    return best;
}

void features_credit(features *f, uint32_t number, uint64_t cost)
{
    vec_each (index, &f->shown) {
        feature *shown = &f->all.items[*index];
        if (!shown->cost || cost < shown->cost)
            *shown = (feature){number, cost, shown->runs, shown->nearest};
    }
}

/* With what it would take to cover the distance. An access that has come near again and again
 * without a fault is likely to have a guard. */
static uint64_t effort_on(const feature *candidate)
{
    const approach *nearest = &candidate->nearest;
    return (candidate->runs + RUNS_OF_PICK) *
           (candidate->cost + WORK_PER_BYTE * nearest->distance) * (nearest->count + 1);
}

static feature *less_worked(feature *best, feature *rival)
{
    return !best || effort_on(rival) < effort_on(best) ? rival : best;
}

feature features_pick(features *f, uint64_t *random)
{
    feature *best = NULL;
    if (random_below(random, 2))
        vec_each (index, &f->nearness)
            best = less_worked(best, &f->all.items[*index]);
    for (int left = best ? 0 : RIVALS; left > 0; left--)
        best = less_worked(best, &f->all.items[random_below(random, f->all.count)]);
    feature picked = *best;
    best->runs += picked.nearest.distance ? picked.runs + 4 * RUNS_OF_PICK : RUNS_OF_PICK;
    return picked;
}
