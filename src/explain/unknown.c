/* The detail of a cause comes from the executor or a model. If it brings its own next step, after a
 * semicolon, it keeps it. */
#include "explain/unknown.h"

#include "search/faults.h"

static const char *describe_without_place(arena *arena, const cause *cause)
{
    const char *fault = finding_kinds[cause->fault].name;
    switch (cause->kind) {
    case CAUSE_ABANDONED_PATH:
        return cause->detail;
    case CAUSE_ALARM:
        return arena_format(arena, "a possible %s was neither confirmed nor ruled out", fault);
    case CAUSE_UNCONFIRMED_FAULT:
        return arena_format(arena, "a possible %s is not confirmed: %s", fault,
                            cause->detail ? cause->detail : "no inputs were found for it");
    case CAUSE_NO_INVARIANT:
        return "no invariant was found for this loop";
    case CAUSE_DROPPED_PATHS:
        return "there are too many paths to follow them all";
    case CAUSE_PATHS_LEFT:
        break;
    }
    return "not all paths were followed";
}

const char *describe_cause(arena *arena, const cause *cause)
{
    return with_place(arena, cause->place, describe_without_place(arena, cause));
}

static const char *describe_remedy(const why_unknown *why)
{
    bool is_time = why->limit == LIMIT_TIME;
    switch (why->remedy) {
    case REMEDY_SIMPLER_CODE:
        return "; verify a build that has a simpler version of this code";
    case REMEDY_STATE_FACT:
        return "; if it cannot happen, say why there with memprove_assume";
    case REMEDY_SMALLER_PART:
        return "; verify a smaller part with --entry";
    case REMEDY_RAISE_LIMIT:
        return is_time ? " within the timeout; raise --timeout"
                       : " within the memory limit; raise --memory";
    case REMEDY_RAISE_LIMIT_FOR_FINDINGS:
        break;
    }
    return is_time ? "; raise --timeout to look for errors" : "; raise --memory to look for errors";
}

const char *describe_unknown(arena *arena, const why_unknown *why)
{
    const char *cause = describe_cause(arena, &why->cause);
    if (why->cause.detail && strstr(why->cause.detail, "; "))
        return cause;
    return arena_format(arena, "%s%s", cause, describe_remedy(why));
}
