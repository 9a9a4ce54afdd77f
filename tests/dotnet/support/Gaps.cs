// Faults that one choice of type arguments, or one look at the caller's objects, would miss. No Get
// of a class whose name ends in Faulty may be safe, and all others must be.
using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.InteropServices;

static class Bug { public static int At(int n) { return (new int[1])[n]; } }

public static class Moved { public static T Get<T>(T[] all, T other) { return all.Length > 0 && all[0] != null ? all[0] : other; } }
public static class Compared { public static int Get<T>(T a, T b) where T : IComparable<T> { return Bug.At(a.CompareTo(b) & 0); } }
public static class Tested { public static T Get<T>(object o) { return o is T ? (T)o : default(T); } }
public static class TypeOfFaulty { public static int Get<T>() { return Bug.At(typeof(T) == typeof(long) ? 1 : 0); } }
public static class TwoTypesFaulty { public static int Get<K, V>() { return Bug.At(typeof(K) == typeof(V) ? 0 : 1); } }
public static class CastFaulty { public static T Get<T>() { return (T)(object)"text"; } }
public static class UnboxFaulty { public static T Get<T>() { object o = null; return (T)o; } }
public static class DefaultFaulty { public static int Get<T>() { return Bug.At(default(T) == null ? 0 : 1); } }
public static class OrderFaulty { public static int Get<T>(T a, T b) where T : IComparable<T> { return Bug.At(a.CompareTo(b) / 2); } }
public static class CovariantFaulty { public static object[] Get<T>() { return (object[])(object)new T[0]; } }
public static class TextFaulty { public static int Get<T>(IEnumerable<T> all) { return Bug.At(all is string ? 1 : 0); } }
static class Slot<T> { public static int At; }
public static class SlotFaulty { public static int Get<K, V>() { Slot<V>.At = 1; Slot<K>.At = 0; return Bug.At(Slot<V>.At); } }
public sealed class EarlierFaulty {
    int at;
    public void Put<T>(T item) { if (typeof(T) == typeof(long)) at = 1; }
    public int Get() { return Bug.At(at); }
}
public class Valued { public virtual int Size() { return 0; } }
sealed class Valued<T> : Valued { public override int Size() { return typeof(T) == typeof(long) ? 1 : 0; } }
public static class SubclassFaulty { public static int Get(Valued v) { return Bug.At(v.Size()); } }
public interface ISized { int Size(); }
sealed class Hidden : ISized { public int Size() { return Bug.At(1); } }
public static class HiddenFaulty { public static int Get(ISized sized) { return sized.Size(); } }

public sealed class Filled { public string Name; public int Get() { return Name.Length; } }
public sealed class ClearedFaulty { public string Name = ""; public void Clear() { Name = null; } public int Get() { return Name.Length; } }
public sealed class PropertyFaulty { public string Name { get; set; } public void Clear() { Name = null; } public int Get() { return Name.Length; } }
public static class StaticFaulty { public static string Name = ""; public static void Clear() { Name = null; } public static int Get() { return Name.Length; } }
public sealed class Tag { public string Name; }
public sealed class UnfilledFaulty { readonly Tag tag = new Tag(); public int Get() { return tag.Name.Length; } }
public sealed class LambdaFaulty { public Func<int, int> Pick = i => Bug.At(i); public int Get() { return Pick(1); } }
public sealed class Lambda { public Func<long, int> Pick = i => Bug.At(0); public int Get() { return Pick(1); } }
public sealed class ElementsFaulty { public string[] Names = new string[1]; public int Get() { return Names.Length > 0 ? Names[0].Length : 0; } }

public sealed class Listed {
    public List<Tag> Tags = new List<Tag>();
    public void Add() { Tags.Add(new Tag()); }
    public int Get() { int n = 0; foreach (var tag in Tags) n = tag.GetType() == null ? 0 : 1; return n; }
}
public sealed class ListedFaulty {
    public List<Filled> All;
    public void Add() { All.Add(null); }
    public string Get() { foreach (var one in All) return one.Name; return ""; }
}
public sealed unsafe class FreedFaulty { public int* At; public void Dispose() { Marshal.FreeHGlobal((IntPtr)At); } public int Get() { return *At; } }
public static class ThreadFaulty { [ThreadStatic] static string name = ""; public static int Get() { return name.Length; } }

public static class WrappedFaulty {
    static IEnumerable<int> All() { yield return 0; yield return Bug.At(1); }
    public static IEnumerable<int> Get() { return All(); }
}
public static class Returned { public static Func<byte, int> Get() { return i => Bug.At(0); } }
public static class ReturnedFaulty { public static Func<short, int> Get() { return i => Bug.At(i); } }

sealed class Sink : MemoryStream { public override void Flush() { Bug.At(1); } }
public static class GivenFaulty { public static void Get() { new BufferedStream(new Sink()).Flush(); } }
public sealed class ParkedFaulty { readonly StreamWriter writer = new StreamWriter(new Sink()); public void Get() { writer.Flush(); } }
sealed class Screen : StringWriter { public override void WriteLine() { Bug.At(1); } }
public static class ConsoleFaulty { public static void Redirect() { Console.SetOut(new Screen()); } public static void Get() { Console.WriteLine(); } }
sealed class Key { public override bool Equals(object other) { return true; } }
public static class HashFaulty {
    public static int Get() { var keys = new HashSet<Key> { new Key() }; return Bug.At(keys.Contains(new Key()) ? 0 : 1); }
}

public sealed class SharedFaulty {
    readonly int[] order;
    public SharedFaulty(int[] given) { if (given.Length != 1 || given[0] != 0) throw new ArgumentException(); order = given; }
    public int Get() { return order[order[0]]; }
}
public struct BlankFaulty { readonly string name; public BlankFaulty(int n) { name = ""; } public int Get() { return name.Length; } }
public static class Factory {
    public static SharedFaulty Shared() { var given = new int[1]; var made = new SharedFaulty(given); given[0] = 1; return made; }
    public static BlankFaulty Blank() { return default(BlankFaulty); }
}

public static unsafe class SumFaulty {
    public static int Get() { int[] a = { 0 }; int n = 0; long sum; fixed (int* p = a) sum = (long)p + (long)&n; fixed (int* q = a) return *(int*)(sum - (long)&n); }
}
public static unsafe class HalvesFaulty {
    public static int Get() {
        int[] a = { 0 }; uint low, high;
        fixed (int* p = a) { int* copy = p; low = ((uint*)&copy)[0]; high = ((uint*)&copy)[1]; }
        fixed (int* q = a) { int* p; ((uint*)&p)[0] = low; ((uint*)&p)[1] = high; return *p; }
    }
}
public static unsafe class Aligned {
    public static int Get() { int[] a = { 0 }; int n; fixed (int* p = a) n = (int)p & 3; fixed (int* q = a) return *q + n; }
}
