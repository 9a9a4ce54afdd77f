// Runs methods under Mono. Each line of the input is "Type.Method ARGUMENT...", with integers as
// arguments; without any, the method runs on all combinations of some samples. Each line of the
// output lists the kinds of finding that occurred, or is "skipped" for other parameter types.
using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Reflection;

static class Oracle
{
    static readonly long[] Samples = { -1, 0, 1, 2, 3, 7, 200 };

    sealed class Listener : DefaultTraceListener
    {
        public bool HasFailed;

        public override void Fail(string message) => HasFailed = true;
        public override void Fail(string message, string detail) => HasFailed = true;
    }

    static object Convert(long value, Type type)
    {
        if (type == typeof(bool))
            return value != 0;
        if (type == typeof(byte))
            return (byte)value;
        return type == typeof(int) ? (object)(int)value : value;
    }

    static IEnumerable<long[]> Combinations(int count) =>
        count == 0 ? new[] { new long[0] }
                   : Combinations(count - 1).SelectMany(rest => Samples.Select(one => rest.Append(one).ToArray()));

    static string Run(MethodInfo method, object[] arguments, Listener listener)
    {
        listener.HasFailed = false;
        Exception escaped = null;
        try {
            method.Invoke(null, arguments);
        } catch (TargetInvocationException wrapper) {
            escaped = wrapper.InnerException.Message == "on purpose" ? null : wrapper.InnerException;
        }
        return listener.HasFailed ? "assertion"
             : escaped is NullReferenceException ? "null-deref"
             : escaped is IndexOutOfRangeException ? "out-of-bounds"
             : escaped is InvalidCastException ? "invalid-cast" : null;
    }

    static void Main(string[] paths)
    {
        var listener = new Listener();
        Debug.Listeners.Clear();
        Debug.Listeners.Add(listener);
        Assembly assembly = Assembly.LoadFrom(paths[0]);
        var output = Console.Out;
        Console.SetOut(System.IO.TextWriter.Null);
        for (string line; (line = Console.ReadLine()) != null;) {
            string[] words = line.Split(' '), name = words[0].Split('.');
            MethodInfo method = assembly.GetType(name[0]).GetMethod(name.Last());
            Type[] types = method?.GetParameters().Select(p => p.ParameterType).ToArray();
            if (method == null || !method.IsStatic || method.IsGenericMethod ||
                types.Except(new[] { typeof(bool), typeof(byte), typeof(int), typeof(long) }).Any()) {
                output.WriteLine("skipped");
                continue;
            }
            var runs = words.Length > 1 ? new[] { words.Skip(1).Select(long.Parse).ToArray() } : Combinations(types.Length);
            var kinds = runs.Select(values => Run(method, values.Zip(types, Convert).ToArray(), listener));
            output.WriteLine(string.Join(" ", kinds.Where(kind => kind != null).Distinct()));
        }
    }
}
