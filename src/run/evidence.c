/* Files are numbered in the report's order, so the same run gives the same names. */
#include "run/evidence.h"

#include "base/tool.h"
#include "front/llvm/embedded.h"
#include "report/formats/dot.h"
#include "report/formats/html.h"
#include "report/reproducer/other_tools.h"
#include "report/reproducer/reproducer.h"

#include <ctype.h>
#include <sys/stat.h>

enum { LAYOUT_SECONDS = 120, LONGEST_NAME = 60 };

static bool run_graphviz(const text *graphs, text *drawings)
{
    return run_tool((const char *[]){"dot", "-Tsvg", NULL}, NULL, graphs, drawings, LAYOUT_SECONDS);
}

bool save_page(const run_listener *listener, const char *path, const report *report,
               sources *sources)
{
    text page = {0};
    if (!write_html(&page, report, sources, run_graphviz))
        tell(listener, "%s has no pictures, since Graphviz's dot is missing or failed", path);
    return save_and_free(listener, path, &page);
}

/* The program under test chooses some names, so they must not be able to leave the folder. */
static const char *file_stem(const char *folder, const char *role, uint32_t number,
                             const char *name, arena *arena)
{
    char *plain = arena_format(arena, "%.*s", LONGEST_NAME, name);
    for (char *at = plain; *at; at++)
        *at = isalnum((unsigned char)*at) || *at == '-' ? *at : '_';
    return arena_format(arena, "%s/%s%u-%s", folder, role, number, plain);
}

static bool save_graph(const run_listener *listener, const char *stem, const picture *picture,
                       const source_place *place, const char *caption, arena *arena)
{
    text graph = {0};
    write_memory_graph(&graph, picture,
                       arena_format(arena, "%s:%u: %s", place->file, place->line, caption));
    return save_and_free(listener, arena_format(arena, "%s.dot", stem), &graph);
}

bool save_graphs(const run_listener *listener, const char *folder, const report *report)
{
    arena arena = {0};
    bool is_saved = true;
    uint32_t plots = 0, invariants = 0, findings = 0;
    vec_each (entry, &report->entries) {
        vec_each (plot, &entry->plots)
            is_saved =
                is_saved &&
                save_graph(listener, file_stem(folder, "plot-", ++plots, plot->caption, &arena),
                           &plot->picture, &plot->place, plot->caption, &arena);
        vec_each (loop, &entry->invariants)
            is_saved = is_saved && save_graph(listener,
                                              file_stem(folder, "invariant-", ++invariants,
                                                        loop->place.function, &arena),
                                              &loop->picture, &loop->place, loop->caption, &arena);
    }
    vec_each (item, &report->findings) {
        const finding *finding = &item->finding;
        const char *stem =
            file_stem(folder, "finding-", ++findings, finding_kinds[finding->kind].name, &arena);
        const picture *last =
            finding->trace_count ? finding->trace[finding->trace_count - 1].picture : NULL;
        if (is_saved && last)
            is_saved = save_graph(listener, stem, last, &finding->place, finding->message, &arena);
    }
    arena_free(&arena);
    return is_saved;
}

static bool save_reproducer(const run_listener *listener, const char *stem, report_finding *item,
                            arena *arena)
{
    const char *script_path = arena_format(arena, "%s.sh", stem);
    item->reproducer_path = arena_format(arena, "%s.c", stem);
    text source = {0}, script = {0};
    write_reproducer_files(&source, &script, item, strrchr(stem, '/') + 1);
    bool is_saved = save_and_free(listener, item->reproducer_path, &source);
    is_saved &= save_and_free(listener, script_path, &script);
    text bytes = {0};
    for (uint32_t i = 0; read_fuzz_input(&item->finding, i, &bytes); i++)
        is_saved &= save_and_free(
            listener, arena_format(arena, i ? "%s.input-%u" : "%s.input", stem, i + 1), &bytes);
    struct stat status;
    if (is_saved && stat(script_path, &status) == 0)
        chmod(script_path, (status.st_mode & 0777) | (status.st_mode & 0444) >> 2);
    return is_saved;
}

static bool save_header(const run_listener *listener, const char *folder, const char *name,
                        const char *contents, arena *arena)
{
    text header = {0};
    text_add(&header, contents);
    return save_and_free(listener, arena_format(arena, "%s/%s", folder, name), &header);
}

bool save_reproducers(const run_listener *listener, const char *folder, report *report)
{
    uint32_t number = 0;
    bool has_any = false;
    vec_each (item, &report->findings) {
        const char *stem =
            file_stem(folder, "", ++number, finding_kinds[item->finding.kind].name, &report->arena);
        if (item->reproducer.source && item->reproducer.commands) {
            if (!save_reproducer(listener, stem, item, &report->arena))
                return false;
        } else if (item->finding.confirmed && !item->reproducer.refusal) {
            item->reproducer.refusal = "its shard was run without --reproducer";
        }
        has_any |= item->reproducer_path != NULL;
    }
    if (!has_any)
        return true;
    mkdir(arena_format(&report->arena, "%s/klee", folder), 0777);
    return save_header(listener, folder, "memprove.h", primitives_header, &report->arena) &&
           save_header(listener, folder, "cprover.h", embedded_cprover_header, &report->arena) &&
           save_header(listener, folder, "klee/klee.h", embedded_klee_header, &report->arena);
}
