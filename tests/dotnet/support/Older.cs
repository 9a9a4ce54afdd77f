// What earlier calls and initialisers leave behind. The modular proof must hold for the Get of just
// those classes whose names do not end in Faulty, and no other proof may hold for the rest.
using System;
using System.Collections.Generic;

public sealed class Guarded {
    string name;
    public Guarded() : this("") { }
    public Guarded(string given) { if (given == null) throw new ArgumentException(); name = given; }
    public void Rename(string to) { name = to ?? Make(); }
    static string Make() { return "new"; }
    public int Get() { return name.Length; }
}
public sealed class Given {
    public string Name { get; private set; }
    public Given(string name) { Name = name; }
    public int Get() { return Name.Length; }
}
public sealed class TestedFaulty {
    readonly string name;
    public TestedFaulty(string given) { if (given == null) Console.WriteLine(); name = given; }
    public int Get() { return name.Length; }
}
public sealed class PassedFaulty {
    readonly string name;
    PassedFaulty(string given) { name = given; }
    public static PassedFaulty Blank() { return new PassedFaulty(null); }
    public int Get() { return name.Length; }
}
public sealed class SkippedFaulty {
    readonly string name;
    public SkippedFaulty(bool sets) { if (sets) name = ""; }
    public int Get() { return name.Length; }
}
public sealed class ClearedFaulty {
    internal string name = "";
    public int Get() { return name.Length; }
}
public sealed class LentFaulty {
    internal string name = "";
    public int Get() { return name.Length; }
}
public static class Wrecker {
    static void Drop(out string place) { place = null; }
    public static void Wreck(ClearedFaulty a, LentFaulty b) { a.name = null; Drop(out b.name); }
}
public class Herald { public static Herald Last; protected Herald() { Last = this; throw new FormatException(); } }
public sealed class EscapedFaulty : Herald {
    readonly string name;
    public EscapedFaulty() { name = ""; }
    public int Get() { return name.Length; }
}
public struct DefaultFaulty {
    readonly string name;
    public DefaultFaulty(int n) { name = ""; }
    public int Get() { return name.Length; }
}
public static class Outside { public static int Get(string[] all) { return all.Length > 0 ? all[0].Length : 0; } }
public sealed class ElementsFaulty {
    readonly string[] all = new string[1];
    public int Get() { return all.Length > 0 ? all[0].Length : 0; }
}
public sealed class DelegateFaulty {
    readonly Func<int, int> pick = i => (new int[1])[i];
    public int Get() { return pick(1); }
}
sealed class Ticking : IDisposable { public void Dispose() { (new int[0])[0] = 0; } }
public sealed class HeldFaulty {
    readonly IDisposable held = new Ticking();
    public void Get() { held.Dispose(); }
}
public static class InitialiserFaulty {
    static readonly int first = (new int[0])[0];
    public static int Get() { return first; }
}
public static class AliasFaulty {
    static readonly int[] order = new int[1];
    static int[] Order() { return order; }
    public static void Spoil() { Order()[0] = 1; }
    public static int Get() { return order[order[0]]; }
}
public static class Looped {
    public static int Get(List<string> all) { int n = 0; foreach (var s in all) n = s.Length; return n; }
}
public static class EarlyFaulty {
    public static int Get() { return new List<string> { "" }.GetEnumerator().Current.Length; }
}
abstract class Counted { public abstract int Count(); }
sealed class Sized<T> : Counted { public override int Count() { return typeof(T) == typeof(long) ? 1 : 0; } }
public sealed class GenericFaulty {
    readonly Counted held = new Sized<long>();
    public int Get() { return (new int[1])[held.Count()]; }
}
