// Invariants of classes, iterators and callbacks. The modular proof must hold for the Get of just those classes whose names
// do not end in Faulty.
using System;
using System.Collections.Generic;

static class Lists { public static T[] Pair<T>(T item, out int count) { count = 2; return new[] { item, item }; } }
public sealed class Pile<T> {
    T[] items = new T[4];
    int count;
    public Pile() { }
    public Pile(T item) { items = Lists.Pair(item, out count); }
    void Grow() { Array.Resize(ref items, items.Length * 2); }
    public void Push(T item) { if (count == items.Length) Grow(); items[count++] = item; }
    public void Trim() { var less = new T[Math.Max(count, 1)]; Array.Copy(items, less, count); items = less; }
    public T Get(T item) { Push(item); return items[--count]; }
}
public sealed class Ring {
    int[] cells;
    int at;
    public Ring(int size) { if (size <= 0) throw new ArgumentException(); cells = new int[size]; }
    public Ring() : this(4) { }
    public void Turn() { at = (at + 1) % cells.Length; }
    public void Shrink() { cells = new int[1]; at = 0; }
    public int Get() { return cells[at]; }
}
public sealed class Scanner {
    readonly string text;
    int at;
    public Scanner(string given) { text = given; }
    public void Skip() { while (at < text.Length && text[at] == ' ') at++; }
    public char Get() { return at < text.Length ? text[at] : ' '; }
}
public sealed class StepFaulty { readonly int[] cells = new int[9]; int at; public void Step() { if (at < 9) at++; } public int Get() { return cells[at]; } }
public sealed class BackFaulty { readonly int[] cells = new int[9]; int at; public void Step() { if (at > -1) at--; } public int Get() { return cells[at]; } }
public sealed class EmptyFaulty { readonly int[] cells; int at; public EmptyFaulty(int n) { cells = new int[n]; } public int Get() { return cells[at]; } }
public sealed class HalfwayFaulty { readonly int[] cells = new int[1]; int at; public int Get(bool b) { if (b) at = 1; int n = cells[at]; at = 0; return n; } }
public sealed class CalledFaulty { readonly int[] cells = new int[1]; int at; public void Visit(Action a) { at = 1; a(); at = 0; } public int Get() { return cells[at]; } }
public sealed class ThrownFaulty { readonly int[] cells = new int[1]; int at; public void Share(int n) { at = 1; n = 1 / n; at = 0; } public int Get() { return cells[at]; } }
public sealed class CaughtFaulty { readonly int[] cells = new int[1]; int at; public void Try(int[] a) { try { a[0] = 0; } catch (Exception) { at = 1; } } public int Get() { return cells[at]; } }
public sealed class OtherFaulty { readonly int[] cells = new int[1]; int at; public static void Set(OtherFaulty[] all) { all[0].at = 1; } public int Get() { return cells[at]; } }
public sealed class TwinFaulty { readonly int[] cells = new int[1]; int at; public void Swap(TwinFaulty b) { at = 1; int seen = b.at; at = 0; b.at = seen; } public int Get() { return cells[at]; } }
public sealed class RefFaulty { readonly int[] cells = new int[1]; int at; static void Add(ref int n) { n++; } public void Step() { Add(ref at); } public int Get() { return cells[at]; } }
public sealed class LentFaulty { readonly int[] cells = new int[1]; int at; public ref int At() { return ref at; } public int Get() { return cells[at]; } }
public sealed class LambdaFaulty { readonly int[] cells = new int[1]; int at; public Action Later() { return () => at = 1; } public int Get() { return cells[at]; } }
public sealed class WalkedFaulty { readonly int[] cells = new int[1]; int at; public IEnumerable<int> All() { at = 1; yield return 0; at = 0; } public int Get() { return cells[at]; } }
public sealed class SetterFaulty { readonly int[] cells = new int[1]; public int At { get; set; } public int Get() { return cells[At]; } }
public class ProtectedFaulty { readonly int[] cells = new int[1]; protected int at; public int Get() { return cells[at]; } }
public sealed class EarlyFaulty { readonly int[] cells = new int[1]; int at; public EarlyFaulty(Action<EarlyFaulty> a) { at = 1; a(this); at = 0; } public int Get() { return cells[at]; } }
public sealed class FilledFaulty { readonly int[] cells; int at; public FilledFaulty() { cells = Lists.Pair(0, out at); } public int Get() { return cells[at]; } }
public sealed class ShrunkFaulty { int[] cells = new int[2]; int at = 1; public void Shrink() { Array.Resize(ref cells, 1); } public int Get() { return cells[at]; } }

public sealed class Line { public int Price; }
public sealed class Order {
    readonly List<Line> lines = new List<Line> { new Line() };
    readonly Dictionary<string, Line> named = new Dictionary<string, Line>();
    public void Add(string name, Line line) { named[name] = line; lines.Add(named[name]); }
    public int Get() { int sum = 0; foreach (Line line in lines) sum += line.Price; return sum; }
}
public sealed class Note { public int Size; }
public sealed class BulkFaulty { readonly List<Note> notes = new List<Note>(new Note[1]); public int Get() { return notes[0].Size; } }
public sealed class Page { public int Size; }
public sealed class AddedFaulty {
    readonly Stack<Page> pages = new Stack<Page>();
    static Page Missing() { return null; }
    public void Add() { pages.Push(Missing()); }
    public int Get() { return pages.Pop().Size; }
}

sealed class Loud { public override int GetHashCode() { return (new int[0])[0]; } }
struct Wrapped { public Loud Inner; }
public static class WrappedFaulty { public static bool Get() { return new HashSet<Wrapped>().Add(new Wrapped { Inner = new Loud() }); } }
public static class Walk { public static IEnumerable<int> Get(string text) { foreach (char c in new List<char>(text)) yield return c; } }
public static class WalkFaulty { public static IEnumerable<int> Get(string text) { yield return 0; yield return text[0]; } }
