#include "report/renamed.h"

#include "base/map.h"

static bool has_no_line(const source_place *place)
{
    return strstr(place->file, "+IL_") || !place->line;
}

/* `Shelf.<>c.<Pick>b__0_0` has become `Shelf.Pick (lambda)`. */
static bool is_source_name_of(const char *name, const char *generated)
{
    const char *first = strchr(generated, '<'), *origin = first;
    while (origin && (origin[1] == '<' || origin[1] == '>'))
        origin = strchr(origin + 1, '<');
    if (!origin || first == generated)
        return false;
    size_t class_length = (size_t)(first - generated) - 1, length = strcspn(++origin, ">");
    return strncmp(name, generated, class_length) == 0 && name[class_length] == '.' &&
           strncmp(name + class_length + 1, origin, length) == 0 &&
           strchr(" .", name[class_length + 1 + length]);
}

static bool is_renamed(const finding *now, const finding *old)
{
    bool has_gained_line = has_no_line(&old->place) && !has_no_line(&now->place);
    return now->kind == old->kind && old->confirmed >= now->confirmed &&
           (is_source_name_of(now->place.function, old->place.function) ||
            (has_gained_line && strcmp(now->place.function, old->place.function) == 0));
}

void accept_renamed_findings(report *report, const struct report *baseline)
{
    string_map present = {0};
    vec_each (item, &report->findings)
        string_map_put(&present, item->fingerprint, 1);
    vec_each (old, &baseline->findings) {
        bool is_used = string_map_get(&present, old->fingerprint);
        vec_each (item, &report->findings) {
            if (is_used || item->status != STATUS_NEW || !is_renamed(&item->finding, &old->finding))
                continue;
            item->status = STATUS_BASELINE;
            is_used = true;
        }
    }
    string_map_free(&present);
}
