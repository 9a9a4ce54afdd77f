/* Which methods of the framework are type safe: whatever they are given, they touch no memory
 * outside of it, run none of the program's code but through its types, and check their arguments
 * with exceptions of their own. All is excluded but the namespaces below. */
#include "front/cil/modular/prover.h"

static const char namespaces[] =
    "System System.Buffers System.Buffers.Binary System.Buffers.Text System.Collections "
    "System.Collections.Concurrent System.Collections.Generic System.Collections.ObjectModel "
    "System.Collections.Specialized System.ComponentModel System.Globalization System.IO "
    "System.Linq System.Numerics System.Runtime.CompilerServices System.Runtime.ExceptionServices "
    "System.Text System.Text.Encodings.Web System.Text.RegularExpressions System.Text.Unicode "
    "System.Threading System.Threading.Tasks System.Xml System.Xml.Linq System.IO.Pipelines "
    "System.Reflection System.Resources System.Runtime.Serialization";

/* Parts of the full names of those that reach memory unchecked, run code that they find by
 * reflection, or let a fault of the runtime's through. */
static const char *const excluded[] = {"Unsafe",
                                       "Dangerous",
                                       "Unmanaged",
                                       "Uninitialized",
                                       "Vector",
                                       "Pool`",
                                       "MemoryManager",
                                       "MemoryHandle",
                                       "MemoryOwner",
                                       ".Pin",
                                       "RuntimeHelpers",
                                       "CallSite",
                                       "Activator",
                                       "AppDomain",
                                       "Invoke",
                                       "TypeDescriptor",
                                       "Lazy`",
                                       "ArgIterator",
                                       "TypedReference",
                                       "Overlapped",
                                       "Enumerable.Cast",
                                       "Array.GetValue",
                                       "Array.SetValue",
                                       "Array.GetL",
                                       "Array.GetUpper",
                                       "_Chars",
                                       "Span`1.Enumerator",
                                       "Array.Initialize",
                                       "CreateDelegate",
                                       "Info.GetValue",
                                       "Info.SetValue",
                                       "CreateInstance",

                                       "EventInfo",
                                       "DispatchProxy",
                                       "OnCompleted",
                                       "IFormatter.",
                                       "Serialization.Formatter.",
                                       "FormatterServices",
                                       "Serializer",
                                       "ObjectManager"};

static const char *const included[] = {
    "System.Runtime.InteropServices.MemoryMarshal.Read",
    "System.Runtime.InteropServices.MemoryMarshal.Write",
    "System.Runtime.CompilerServices.RuntimeHelpers.InitializeArray",
    "System.Runtime.CompilerServices.RuntimeHelpers.IsReferenceOrContainsReferences",
    "System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode",
    "System.Runtime.CompilerServices.RuntimeHelpers.EnsureSufficientExecutionStack"};

static bool has_harmless_name(cil_world *world, const cil_method *method)
{
    const cil_class *class = method->owner->class, *outermost = class;
    const char *name = arena_format(world->arena, "%s.%s", class->name, method->name);
    for (size_t i = 0; i < COUNT_OF(included); i++)
        if (strcmp(name, included[i]) == 0)
            return true;
    for (size_t i = 0; i < COUNT_OF(excluded); i++)
        if (strstr(name, excluded[i]))
            return false;
    while (outermost->outer)
        outermost = outermost->outer;
    int length = (int)(outermost->local_name - outermost->name) - 1;
    return length > 0 &&
           is_listed(arena_format(world->arena, "%.*s", length, outermost->name), namespaces);
}

static bool is_address(const cil_type *type)
{
    return type->element == ELEMENT_POINTER || type->element == ELEMENT_FUNCTION ||
           type->element == ELEMENT_I || type->element == ELEMENT_U;
}

static bool has_harmless_signature(cil_world *world, const cil_method *method)
{
    cil_type *result = method->signature.result;
    bool yields_view = cil_holds_address(world, result) ||
                       (method->name[0] == '.' && cil_holds_address(world, method->owner));
    if (is_address(result) || result->element == ELEMENT_BYREF)
        return false;
    for (uint32_t i = 0; i < method->signature.parameters.count; i++) {
        const cil_type *type = method->signature.parameters.items[i];
        if (is_address(type) || (yields_view && type->element == ELEMENT_BYREF))
            return false;
    }
    return !(cil_is_value_type(method->owner) && is_listed(method->name, "get_Item set_Item"));
}

bool is_harmless(cil_world *world, const cil_method *method)
{
    return method->token && method->owner->class && !cil_is_own_type(method->owner) &&
           !method->signature.is_variadic && has_harmless_signature(world, method) &&
           has_harmless_name(world, method);
}
