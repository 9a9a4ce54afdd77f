/* Where references lie. `dotnet build` copies those of a program beside it, but leaves the packages
 * of a library in NuGet's folder and lists them in NAME.deps.json. The framework is in the folder
 * shared/Microsoft.NETCore.App/VERSION of an installation, or beside a self-contained program. */
#include "front/cil/assembly/locate.h"

#include "base/files.h"

#include <dirent.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static const char *folder_of(arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? arena_format(arena, "%.*s", (int)(slash - path), path) : ".";
}

static const char *packages_folder(arena *arena)
{
    const char *chosen = getenv("NUGET_PACKAGES"), *home = getenv("HOME");
    return chosen && *chosen ? chosen : arena_format(arena, "%s/.nuget/packages", home ? home : "");
}

static void add_package(cil_locator *locator, const char *package, json_t *assets)
{
    const char *folder = packages_folder(locator->arena);
    for (void *at = json_object_iter(assets); at; at = json_object_iter_next(assets, at)) {
        const char *path =
            arena_format(locator->arena, "%s/%s/%s", folder, package, json_object_iter_key(at));
        vec_push(&locator->assets, path);
    }
}

static void add_packages(cil_locator *locator, const json_t *root)
{
    const char *name =
        json_string_value(json_object_get(json_object_get(root, "runtimeTarget"), "name"));
    json_t *target = json_object_get(json_object_get(root, "targets"), name ? name : "");
    for (void *at = json_object_iter(target); at; at = json_object_iter_next(target, at)) {
        const json_t *library =
            json_object_get(json_object_get(root, "libraries"), json_object_iter_key(at));
        const char *package = json_string_value(json_object_get(library, "path"));
        if (package)
            add_package(locator, package, json_object_get(json_object_iter_value(at), "runtime"));
    }
}

static const char *read_dependencies(cil_locator *locator, const char *path)
{
    text contents = {0};
    json_error_t error;
    const char *problem = read_file_bytes(path, &contents);
    json_t *root = problem ? NULL : json_loadb(text_string(&contents), contents.count, 0, &error);
    if (root)
        add_packages(locator, root);
    else
        problem = arena_format(locator->arena, "%s: %s", path, problem ? problem : error.text);
    json_decref(root);
    vec_free(&contents);
    return problem;
}

const char *cil_locate_beside(cil_locator *locator, const char *input)
{
    vec_push(&locator->folders, folder_of(locator->arena, input));
    const char *dot = strrchr(input, '.');
    const char *path = arena_format(locator->arena, "%.*s.deps.json",
                                    (int)(dot ? (size_t)(dot - input) : strlen(input)), input);
    return exists(path) ? read_dependencies(locator, path) : NULL;
}

static const char *installation_on_path(arena *arena)
{
    for (const char *rest = getenv("PATH"); rest && *rest;) {
        size_t length = strcspn(rest, ":");
        const char *program = arena_format(arena, "%.*s/dotnet", (int)length, rest);
        if (access(program, X_OK) == 0)
            return folder_of(arena, absolute_path(NULL, program, arena));
        rest += length + (rest[length] == ':');
    }
    return NULL;
}

static const char *installation(arena *arena)
{
    const char *root = getenv("DOTNET_ROOT");
    if (!root || !*root)
        root = installation_on_path(arena);
    if (!root)
        root = exists("/usr/lib/dotnet") ? "/usr/lib/dotnet" : "/usr/share/dotnet";
    return root;
}

/* The least major version that will do, and of that the latest release. */
static bool is_better_version(const char *version, const char *best, unsigned least)
{
    unsigned long major = strtoul(version, NULL, 10);
    if (!major || major < least)
        return false;
    if (!best)
        return true;
    unsigned long best_major = strtoul(best, NULL, 10);
    return major == best_major ? strverscmp(version, best) > 0 : major < best_major;
}

static void add_framework(cil_locator *locator, const char *name, unsigned major)
{
    arena *arena = locator->arena;
    const char *folder = arena_format(arena, "%s/shared/%s", installation(arena), name);
    const char *best = NULL;
    DIR *versions = opendir(folder);
    if (!versions)
        return;
    for (const struct dirent *entry; (entry = readdir(versions));)
        if (is_better_version(entry->d_name, best, major))
            best = arena_string(arena, entry->d_name);
    closedir(versions);
    if (best)
        vec_push(&locator->folders, arena_format(arena, "%s/%s", folder, best));
}

void cil_locate_runtime(cil_locator *locator, unsigned major)
{
    if (cil_locate(locator, CIL_CORE_LIBRARY) && cil_locate(locator, "System.Runtime"))
        return;
    add_framework(locator, "Microsoft.NETCore.App", major);
    add_framework(locator, "Microsoft.AspNetCore.App", major);
}

const char *cil_locate(const cil_locator *locator, const char *assembly)
{
    if (strchr(assembly, '/'))
        return NULL;
    const char *name = arena_format(locator->arena, "%s.dll", assembly);
    vec_each (asset, &locator->assets)
        if (strcmp(strrchr(*asset, '/') + 1, name) == 0 && exists(*asset))
            return *asset;
    vec_each (folder, &locator->folders) {
        const char *path = arena_format(locator->arena, "%s/%s", *folder, name);
        if (exists(path))
            return path;
    }
    return NULL;
}

void cil_locator_free(cil_locator *locator)
{
    vec_free(&locator->folders);
    vec_free(&locator->assets);
}
