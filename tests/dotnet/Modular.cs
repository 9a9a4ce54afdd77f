// For the modular proof, which must hold for just those methods whose names do not end in Faulty.
// The searches show that those are.
using System;
using System.Collections.Generic;

public sealed class Label { public string Text; }
sealed class Box { public int At; public string Name; }
struct Pair { public int At; public string Name; public void Move(int to) { At = to; } }
abstract class Shape { public abstract int Sides(); }
sealed class Line : Shape { public override int Sides() { return 1; } }
sealed class Square : Shape { public override int Sides() { return 4; } }
sealed class Quiet { public override int GetHashCode() { return 0; } }
sealed class Loud { public override int GetHashCode() { return (new int[0])[0]; } } // expect: out-of-bounds

public static class Indices
{
    static readonly int[] table = new int[256];
    static int Find(int[] a) { for (int i = 0; i != a.Length; i++) if (a[i] == 0) return i; return -1; }
    static bool Fits(int[] a, int i) { return (uint)i < (uint)a.Length; }
    static int Count(int n) { return n <= 0 ? 0 : Count(n - 1) == 0 ? 1 : 2; }

    public static int Found(int[] a) { int i = Find(a); return i == -1 ? 0 : a[i]; }
    public static int FoundFaulty(int[] a) { int i = Find(a); return i == 0 ? 0 : a[i]; } // expect: out-of-bounds
    public static int Guarded(int[] a, int i) { bool fits = Fits(a, i); return fits ? a[i] : 0; }
    public static int GuardedFaulty(int[] a, int i) { return Fits(a, i) ? a[i + 1] : 0; } // expect: out-of-bounds
    public static int Wrapped(int[] a, int i) { return i >= 0 && i < a.Length - 1 ? a[i + 1] : 0; }
    public static int WrappedFaulty(int[] a, int i) { return i >= 0 && i + 1 < a.Length ? a[i] : 0; } // expect: out-of-bounds
    public static int Table(byte b, int n) { return table[b] + table[n & 255] + table[(uint)n >> 24]; }
    public static int TableFaulty(sbyte b) { return table[b]; } // expect: out-of-bounds
    public static int RestFaulty(int n) { return table[n % 256]; } // expect: out-of-bounds
    public static int UnsignedFaulty(uint n) { return n > 5 ? 0 : table[n - 1]; } // expect: out-of-bounds
    public static int Recursive(int n) { return (new int[3])[Count(n)]; }
    public static int RecursiveFaulty(int n) { return (new int[2])[Count(n)]; } // expect: out-of-bounds
    public static int Text(string s) { return string.IsNullOrEmpty(s) ? 0 : s[s.Length - 1]; }
    public static int TextFaulty(string s) { return s.Length == 0 ? 0 : s.Substring(1)[0]; } // expect: out-of-bounds
}

public static class Places
{
    static void Set(Box box, int to) { box.At = to; }
    static void Set(ref int place, int to) { place = to; }
    static int Both(Box a, Box b) { a.At = 0; b.At = 1; return (new int[1])[a.At]; } // expect: out-of-bounds
    static int Both(ref int a, ref int b) { a = 0; b = 1; return (new int[1])[a]; } // expect: out-of-bounds
    static int Mixed(Box box, ref int n) { box.At = 0; n = 1; return (new int[1])[box.At]; } // expect: out-of-bounds

    public static int Field() { var box = new Box(); Set(box, 0); return (new int[1])[box.At]; }
    public static int FieldFaulty() { var box = new Box { At = 0 }; Set(box, 1); return (new int[1])[box.At]; } // expect: out-of-bounds
    public static int Ref() { var box = new Box(); Set(ref box.At, 0); return (new int[1])[box.At]; }
    public static int RefFaulty() { var box = new Box { At = 0 }; Set(ref box.At, 1); return (new int[1])[box.At]; } // expect: out-of-bounds
    public static int AliasFaulty() { var box = new Box(); return Both(box, box); }
    public static int RefAliasFaulty() { int n = 0; return Both(ref n, ref n); }
    public static int MixedFaulty() { var box = new Box(); return Mixed(box, ref box.At); }
    public static int Copy() { var a = new Pair { At = 0 }; var b = a; b.Move(1); return (new int[1])[a.At]; }
    public static int CopyFaulty() { var a = new Pair { At = 0 }; a.Move(1); return (new int[1])[a.At]; } // expect: out-of-bounds
    public static int Captured() { int n = 0; Func<int, int> f = i => (new int[2])[i]; return f(1) + n; }
    public static int CapturedFaulty() { int n = 0; Action f = () => n = 1; f(); return (new int[1])[n]; } // expect: out-of-bounds
}

public static class Nulls
{
    static void Clear(Label label) { label.Text = null; }
    static int Size(Label label) { return label.Text.Length; } // expect: null-deref
    static void Check(object o) { if (o == null) throw new ArgumentException(); }

    public static int Checked(string s, bool b) { s = b ? s : null; Check(s); return s.Length; }
    public static int TestedFaulty(string s) { return (s == null ? 1 : 0) + s.Length; } // expect: null-deref
    public static int Cleared(Label label) { int n = Size(label); label.Text = null; return n; } // unknown: may leave a null
    public static int ClearedFaulty(Label a) { var all = new List<Label> { a }; Clear(a); return Size(all[0]); }
    public static int UnsetFaulty() { return new Box().Name.Length; } // expect: null-deref
    public static int PeekedFaulty() { var p = new Pair(); string s = p.Name; var all = new List<Pair> { p }; return all[0].Name.Length; } // expect: null-deref
    public static int DefaultFaulty() { return (new Pair[1])[0].Name.Length; } // expect: null-deref
    public static int ElementFaulty() { object[] all = new string[1]; return all[0].GetHashCode(); } // expect: null-deref
    public static int ListedFaulty() { return new List<string> { null }[0].Length; } // expect: null-deref
    public static int Looked(Dictionary<int, string> map) { string s; return map.TryGetValue(1, out s) ? s.Length : 0; }
    public static int LookedFaulty() { string s; new Dictionary<int, string>().TryGetValue(1, out s); return s.Length; } // expect: null-deref
    public static int OptionalFaulty() { int? n = null; object o = n; return o.GetHashCode(); } // expect: null-deref
}

public static class Control
{
    static void Fail(Box box, int at) { box.At = at; throw new FormatException(); }
    static Shape Any(bool b) { return b ? (Shape)new Line() : new Square(); }

    public static int Caught() { var box = new Box(); try { Fail(box, 0); } catch (FormatException) { return (new int[1])[box.At]; } return 0; }
    public static int CaughtFaulty() { var box = new Box { At = 0 }; try { Fail(box, 1); } catch (FormatException) { } return (new int[1])[box.At]; } // expect: out-of-bounds
    public static int Finally() { int n = 1; try { Fail(new Box(), 0); } catch (FormatException) { } finally { n = 0; } return (new int[1])[n]; }
    public static int FinallyFaulty(int d) { int n = 1; try { try { n = 0 / d; n = 0; } finally { d = (new int[1])[n]; } } catch (DivideByZeroException) { } return d; } // expect: out-of-bounds
    public static int Virtual(bool b) { return (new int[5])[Any(b).Sides()]; }
    public static int VirtualFaulty(bool b) { return (new int[4])[Any(b).Sides()]; } // expect: out-of-bounds
    public static int Cast(object o) { return o is int ? (int)o : o is string ? ((string)o).Length : 0; }
    public static int CastFaulty(bool b) { return ((Line)Any(b)).Sides(); } // expect: invalid-cast
    public static bool Hashed() { return new HashSet<object>().Add(new Quiet()); }
    public static bool HashedFaulty() { return new HashSet<object>().Add(new Loud()); }
    public static unsafe int PointerFaulty() { int n = 0; return (int)*(long*)&n; } // expect: out-of-bounds
}
