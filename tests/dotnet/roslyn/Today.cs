// What Roslyn emits and the APIs of today's .NET. The class Followed needs the runtime's own code.
using System;
using System.Buffers;
using System.Buffers.Binary;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.Diagnostics;
using System.Linq;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Threading.Tasks;
using System.Text;
using static System.Diagnostics.Debug;

[InlineArray(3)] public struct Triple { short _cell; }
interface ISized { static abstract int Size { get; } static virtual int Last => 5; int Pick() => 3; }
struct Six : ISized { public static int Size => 6; }
ref struct Finger { public ref int At; }
sealed class Loud { public int[] Cells = []; public override string ToString() => $"{Cells[0]}"; } // expect: out-of-bounds
public sealed class Record { public Triple Cells; public short Next; }
public unsafe struct Packet { public fixed byte Head[4]; public int Tail; }
sealed class Styled : IFormattable { public string ToString(string format, IFormatProvider culture) => format.Substring(0); } // expect: null-deref
sealed class Hashed { string text; public override int GetHashCode() => text.Length; } // expect: null-deref
struct Spanned : ISpanFormattable
{
    public int Index;
    public string ToString(string format, IFormatProvider culture) => "";
    public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format, IFormatProvider culture) => (count = format[Index] & 0) == 0; // expect: out-of-bounds
}
public delegate void Filler(Span<byte> to);

public static unsafe class Language
{
    static int Third(params ReadOnlySpan<string> words) => words[2].Length; // expect: out-of-bounds
    static int SizeOf<T>() where T : ISized => T.Size - T.Last;
    static int Next(int n) => n + 1;
    static int Same(int n) => n;
    static ReadOnlySpan<long> Steps => [1, 0, 2];

    public static int Inline(Triple t) { t[2] = 7; Assert(t[2] == 7 && sizeof(Triple) == 6); return t[0]; }
    public static void InlineInputFaulty(Triple t) => Assert(t[2] == 0); // expect: assertion
    public static int InlineFaulty(int i) { Triple t = default; return t[i & 3]; } // expect: out-of-bounds
    public static int Field(Record r, uint i) => i < 3 ? Unsafe.Add(ref r.Cells[0], i) + r.Next : 0;
    public static void NextField(Record r, uint i) => Unsafe.Add(ref r.Cells[0], i & 3) = 1; // unknown: into another field
    public static void NextFieldBySpan(Record r) => MemoryMarshal.CreateSpan(ref r.Cells[0], 4).Clear(); // unknown: into another field
    public static int Buffer() { Packet p; for (byte* at = p.Head; at < p.Head + 4; at++) *at = 1; return p.Tail = 2; }
    public static long PastBuffer() { Packet p = default; return *(long*)p.Head; } // unknown: into another field
    public static void PastGivenBuffer(Packet* p) => p->Head[4] = 1; // unknown: into another field
    public static int PastObjectFaulty(int i) { Packet p = default; return p.Head[i]; } // expect: out-of-bounds
    public static string Formattable() => $"{new Styled():x} {new Spanned():x} {(object)1}";
    public static string FormattableFaulty() => $"{new Styled()}";
    public static string SpanFormattableFaulty() => $"{new Spanned { Index = 1 }:x}";
    public static string Composite() => string.Format("{0}", new Loud()); // unknown: not confirmed
    public static int Params() => Third("a", "b", "c");
    public static int ParamsFaulty() => Third("a", "b");
    public static int Spread(int n) { List<int> all = [n, 1]; all.Add(2); int[] copy = [.. all, 0]; return copy[copy[2] + 1]; }
    public static long Data(int i) => Steps[(int)Steps[i & 1] + 1] + "ab"u8[i & 1];
    public static void DataWrittenFaulty() => MemoryMarshal.GetReference(Steps) = 0; // expect: invalid-deref
    public static string Interpolated(int n, string s) => $"{n,4:x} {s} {s.AsSpan()}";
    public static string InterpolatedFaulty() => $"<{new Loud()}>";
    public static int RefField(int n) { var f = new Finger { At = ref n }; f.At = 0; return (new int[1])[0 + n]; }
    public static int RefFieldFaulty() { Finger f = default; return f.At; } // expect: null-deref
    public static void StaticMembers() => Assert(SizeOf<Six>() == 1 && ((ISized)new Six()).Pick() == 3);
    public static void Pointer(bool b) { delegate*<int, int> f = b ? &Next : &Same; Assert(f(1) == (b ? 2 : 1)); }
    public static int PointerFaulty(bool b) { delegate*<int, int> f = b ? &Next : null; return f(1); } // expect: null-deref
    public static int ForeignPointer(delegate*<int> f) => f(); // unknown: function pointer
    public static int Pinned(string s, long[] a) { fixed (char* p = s) fixed (long* q = a) return s.Length + a.Length; }
    public static int Ranges(int[] a) => a is [_, .. var rest, _] && rest.Length > 0 ? rest[^1] : 0;
}

public static unsafe class Apis
{
    public static int Back(int[] a) => a.Length < 2 ? 0 : Unsafe.Subtract(ref a[^1], (nuint)1);
    public static int BackFaulty(int[] a) => a.Length < 1 ? 0 : Unsafe.Subtract(ref a[^1], (nuint)1); // expect: out-of-bounds
    public static void CopyFaulty(long n) { int to = 0; Unsafe.CopyBlock(&to, &n, 8); } // expect: out-of-bounds
    public static int Bytes(Span<int> s) => s.IsEmpty ? 0 : MemoryMarshal.AsBytes(s)[4 * s.Length - 1];
    public static void Aligned() { var p = (byte*)NativeMemory.AlignedAlloc(8, 64); p = (byte*)NativeMemory.AlignedRealloc(p, 9, 64); p[8] = 1; NativeMemory.AlignedFree(p); }
    public static void ReallocFaulty() { var p = (byte*)NativeMemory.Alloc(8); NativeMemory.Free(NativeMemory.Realloc(p, 9)); *p = 1; } // expect: use-after-free
    public static void Endian() { Span<byte> s = stackalloc byte[4]; BinaryPrimitives.WriteInt32BigEndian(s, -2); Assert(s[3] == 254 && BinaryPrimitives.ReadInt16BigEndian(s[2..]) == -2 && BinaryPrimitives.ReverseEndianness((ushort)1) == 256); }
    public static int Guarded(int[] a, uint i) { ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(i, (uint)a.Length); return a[i]; }
    public static int GuardedFaulty(int[] a, int i) { ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(i, a.Length); return a[i]; } // expect: out-of-bounds
    public static int Found(ReadOnlySpan<byte> s) => s.LastIndexOfAny((byte)1, (byte)2) is >= 0 and var i ? (new int[3])[s[i]] : 0;
    public static int FoundFaulty(ReadOnlySpan<byte> s) => s[s.IndexOf((byte)0)]; // expect: out-of-bounds
    public static int PairedFaulty() => new List<(string a, int b)> { (null, 1) }[0].a.Length; // expect: null-deref
    public static int Prefix(ReadOnlySpan<char> s) => s.StartsWith("0x") ? s[1] : 0;
    public static int TrimFaulty(string s) => s.Length > 0 ? s.AsSpan().Trim()[0] : 0; // expect: out-of-bounds
    public static int Among(ReadOnlySpan<char> s) => s.IndexOfAnyExcept(SearchValues.Create("ab")) is >= 0 and var i ? s[i] : 0;
    public static int Encoded(string s) { Span<byte> to = stackalloc byte[9]; return to[..Encoding.UTF8.GetBytes(s, to)].Length; }
    public static void EncodedFaulty() { int to; fixed (char* p = "12345") Encoding.ASCII.GetBytes(p, 5, (byte*)&to, 8); } // expect: out-of-bounds
    public static int HandleFaulty() { var h = GCHandle.Alloc(new byte[3], GCHandleType.Pinned); return *(int*)h.AddrOfPinnedObject(); } // expect: out-of-bounds
    public static int Segment(ArraySegment<byte> s) => s.Count > 0 ? s.Array[s.Offset + s.Count - 1] : 0;
    public static void Behind() => Assert(MemoryMarshal.TryGetArray<long>(new long[5].AsMemory(2)[1..], out var s) && s.Offset == 3 && s.Count == 2);
    public static int DiceFaulty() => (new int[6])[Random.Shared.Next(1, 7)]; // expect: out-of-bounds
    public static int Lane(byte[] a) => a.Length < 16 ? 0 : a[15 & BitOperations.TrailingZeroCount(Vector128.LoadUnsafe(ref a[0]).ExtractMostSignificantBits())];
    public static void LaneFaulty() { var p = stackalloc int[7]; if (Avx2.IsSupported) Avx.Store(p, Vector256.Create(1) + Vector256.Create(2)); } // expect: out-of-bounds
    public static void AlignedLane() { var p = (int*)NativeMemory.AlignedAlloc(64, 32); Vector256<int>.Zero.StoreAligned(p + 8); NativeMemory.AlignedFree(p); }
    public static void Misaligned() { fixed (int* p = new int[4]) Sse2.LoadAlignedVector128(p); } // unknown: misaligned
    public static int AnyWidth(int[] a) => a.Length < Vector<int>.Count ? 0 : Vector.LoadUnsafe(ref a[0])[3];
    public static int WideFaulty() => Vector.LoadUnsafe(ref (new int[4])[0])[0]; // expect: out-of-bounds
    public static int Widest() => Vector.LoadUnsafe(ref (new int[8])[0])[0]; // unknown: 64 bytes
    public static int Narrowed() => Avx2.IsSupported ? (new int[Vector<int>.Count])[7] : 0; // unknown: with AVX2
    public static int NarrowFaulty() => (new int[Vector<int>.Count])[7]; // expect: out-of-bounds
    public static void ProcessorFaulty() => Assert(Vector128.IsHardwareAccelerated && Avx.IsSupported == Avx2.IsSupported); // expect: assertion
    public static int Covariant() { Span<object> s = (object[])new string[1]; return (int)s[1]; }
    public static int CovariantFaulty() { ReadOnlySpan<object> s = (object[])new string[1]; return (int)s[1]; } // expect: out-of-bounds
    public static void HashFaulty() => new HashSet<Hashed>().Add(new Hashed());
    public static void SegmentFaulty(ArraySegment<int> s) => Assert(s.Array != null); // expect: assertion
    public static int Unpinned() => *(int*)GCHandle.Alloc(new byte[3]).AddrOfPinnedObject();
    public static void Blocks() { Buffer.BlockCopy(new Triple[1], 0, new Triple[1], 0, 1); Assert(false); }
    public static void Manager() => Assert(!MemoryMarshal.TryGetMemoryManager<int, MemoryManager<int>>(new int[1], out _));
    public static int Spare() { var list = new List<int>(); list.Add(1); return Unsafe.Add(ref CollectionsMarshal.AsSpan(list)[0], 1); } // unknown: capacity
    public static int SpareFaulty() { var list = new List<int>(); list.Add(1); return CollectionsMarshal.AsSpan(list)[1]; } // expect: out-of-bounds
    public static void Counted(Dictionary<int, int> map) { CollectionsMarshal.GetValueRefOrAddDefault(map, 1, out _) = 5; map[2] = 0; Assert(map[1] == 5); }
    public static void Stale(Dictionary<int, int> map) { ref int one = ref CollectionsMarshal.GetValueRefOrAddDefault(map, 1, out _); map[2] = 0; one = 5; } // unknown: has changed
    public static int Listed(List<int> list) => list.Count > 0 ? CollectionsMarshal.AsSpan(list)[list.Count - 1] : 0;
    public static int ListedFaulty(List<int> list) => Unsafe.Add(ref MemoryMarshal.GetReference(CollectionsMarshal.AsSpan(list)), list.Count); // expect: out-of-bounds
    public static int ValueFaulty(Dictionary<int, int> map) => CollectionsMarshal.GetValueRefOrNullRef(map, 1); // expect: null-deref
    public static void Order() { int all = 0; foreach (int key in new Dictionary<int, bool> { [2] = true, [1] = true }.Keys) all = 10 * all + key; Assert(all == 21); }
    public static int Walk(Dictionary<byte, string> map) { int n = 0; foreach (var (key, text) in map) n = (new int[256])[key] + text.Length; return n; }
    public static void WalkFaulty(HashSet<byte> set) { foreach (byte key in set) Assert(key != 9); } // expect: assertion
}

public static class Pools
{
    static ArrayPool<byte> Pool => ArrayPool<byte>.Shared;

    public static int Enough(int n) { byte[] a = Pool.Rent(n); int last = n > 0 ? a[n - 1] : 0; Pool.Return(a); return last; }
    public static void DirtyFaulty() => Assert(Pool.Rent(1)[0] == 0); // expect: assertion
    public static void UnclearedFaulty() => Assert(ArrayPool<string>.Shared.Rent(1)[0] == null); // expect: assertion
    public static int ClearedFaulty() => ArrayPool<string>.Shared.Rent(1)[0].Length; // expect: null-deref
    public static int Words(string s) { string[] a = ArrayPool<string>.Shared.Rent(2); a[1] = s; int n = a[1].Length; ArrayPool<string>.Shared.Return(a); return n; }
    public static int LateFaulty() { byte[] a = Pool.Rent(3); Span<byte> s = a; Pool.Return(a); return s[0]; } // expect: use-after-free
    public static void TwiceFaulty() { byte[] a = Pool.Rent(3); Pool.Return(a); Pool.Return(a); } // expect: double-free

    public static int ManyFaulty(byte[][] all)
    {
        if (all.Length != 3)
            return 0;
        foreach (byte[] one in all)
            Pool.Return(one.Length == 16 ? one : null);
        return all[0][0]; // expect: use-after-free
    }
}

// The searches stop at an async method, so these are for the modular proof.
public sealed class Waiting
{
    int at;
    static async Task<int> Late(Task task, int[] a, int i) { await task; return a[i]; }
    static async Task<int> Lend(int n, bool isEarly) { byte[] a = ArrayPool<byte>.Shared.Rent(2); if (isEarly) ArrayPool<byte>.Shared.Return(a); n += a[1]; ArrayPool<byte>.Shared.Return(a); return n; }

    public static Task<int> Awaited(Task task) => Late(task, new int[2], 1);
    public static Task<int> AwaitedPast(Task task) => Late(task, new int[2], 2); // unknown
    public async Task<int> Meanwhile(Task task) { at = 0; await task; return (new int[1])[at++]; } // unknown
    public static Task<int> Rented() => Lend(0, false);
    public static Task<int> RentedPast() => Lend(0, true); // unknown
}

public sealed class Worded
{
    static readonly System.Resources.ResourceManager words = new(typeof(Worded));
    readonly int[] cells = new int[1];
    int at;

    public void Reset() { words.ReleaseAllResources(); at = 0; }
    public int Get() => cells[at];
}

public static class Encoders
{
    public static int Bytes(string s) => (new int[1])[new System.Text.UTF8Encoding(false, true).GetByteCount(s) < 0 ? 1 : 0];
    public static int BytesFaulty() => new System.Text.UTF8Encoding(false, true).GetBytes("")[0]; // expect: out-of-bounds
    public static int Escaped(ReadOnlySpan<byte> s) => System.Text.Encodings.Web.JavaScriptEncoder.Default.FindFirstCharacterToEncodeUtf8(s) is >= 0 and var i ? s[i] : 0;
    public static int EscapedFaulty(ReadOnlySpan<byte> s) => s[System.Text.Encodings.Web.JavaScriptEncoder.Default.FindFirstCharacterToEncodeUtf8(s)]; // expect: out-of-bounds
}

public static unsafe class Pinning
{
    struct Cursor { public int* At; public Cursor(int* at) => At = at; public int Read() => *At; }
    sealed class Keeper { public int* At; public int Cell; }
    static int* kept;
    static int* First(int[] a) { fixed (int* p = a) return p; }
    static void First(int[] a, out Cursor c) { fixed (int* p = a) c = new Cursor(p); }
    static ref int Tracked(int[] a) { fixed (int* p = a) return ref *p; }
    static void Hide(int[] a, nint[] cell) { fixed (int* p = a) { int* q = p; new Span<byte>(&q, 8).CopyTo(MemoryMarshal.AsBytes(cell.AsSpan())); } }
    static void Throw(int[] a) { fixed (int* p = a) throw new FormatException(); }

    public static int Local() { int* q; fixed (int* p = new int[1]) q = p; return *q; } // unknown: outlive the fixed
    public static int Number(ref int n) { nint q; fixed (int* p = &n) q = (nint)p; return *(int*)q; } // unknown: outlive the fixed
    public static int Spanned(Span<int> s) { int* q; fixed (int* p = s) q = p; return s.IsEmpty ? 0 : *q; } // unknown: outlive the fixed
    public static int Text(string s) { char* q; fixed (char* p = s) q = p; return *q; } // unknown: outlive the fixed
    public static int Result() => *First(new int[1]); // unknown: outlive the fixed
    public static int HandedOut() { First(new int[1], out Cursor c); return c.Read(); } // unknown: outlive the fixed
    public static int Wrapped() { Cursor c; fixed (int* p = new int[1]) c = new Cursor(p); return c.Read(); } // unknown: outlive the fixed
    public static int InField() { var k = new Keeper(); fixed (int* p = &k.Cell) k.At = p; return *k.At; } // unknown: outlive the fixed
    public static int Static() { fixed (int* p = new int[1]) kept = p; return *kept; } // unknown: outlive the fixed
    public static int InList() { var all = new List<nint>(); fixed (int* p = new int[1]) all.Add((nint)p); return *(int*)all[0]; } // unknown: outlive the fixed
    public static int Aliased() { int* q; int** at = &q; fixed (int* p = new int[1]) q = p; return **at; } // unknown: outlive the fixed
    public static int Again() { int[] a = [1]; int* q; fixed (int* p = a) q = p; fixed (int* p = a) return *q + *p; } // unknown: outlive the fixed
    public static int Caught() { int[] a = [1]; try { Throw(a); } catch (FormatException) { } return *First(a); } // unknown: outlive the fixed
    public static int Finally() { int* q = null; try { fixed (int* p = new int[1]) q = p; } finally { GC.KeepAlive(null); } return *q; } // unknown: outlive the fixed
    public static int Freed() { int[] a = [1]; GCHandle.Alloc(a, GCHandleType.Pinned).Free(); return *First(a); } // unknown: nothing pins
    public static int AfterFree() { var h = GCHandle.Alloc(new int[1], GCHandleType.Pinned); var p = (int*)h.AddrOfPinnedObject(); h.Free(); return *p; } // unknown: nothing pins
    public static int PinnedAnew() { int[] a = [1]; var h = GCHandle.Alloc(a, GCHandleType.Pinned); var p = (int*)h.AddrOfPinnedObject(); h.Free(); GCHandle.Alloc(a, GCHandleType.Pinned); return *p; } // unknown: nothing pins
    public static int AfterDispose() { int* p; using (var h = new int[1].AsMemory().Pin()) p = (int*)h.Pointer; return *p; } // unknown: nothing pins
    public static int NeverPinned() => *(int*)Unsafe.AsPointer(ref (new int[1])[0]); // unknown: nothing pins
    public static int Disguised() { long n; fixed (int* p = new int[1]) n = -(long)p; return *(int*)-n; } // unknown: pointer may
    public static int DisguisedAnew() { var a = new int[1]; long n; fixed (int* p = a) n = -(long)p; fixed (int* q = a) return *(int*)-n; } // unknown: in disguise
    public static int Copied() { var cell = new nint[1]; Hide(new int[1], cell); return *(int*)cell[0]; } // unknown: pointer may

    public static int Inside(int[] a) { int n = 0; fixed (int* p = a) if (a.Length > 0) { var c = new Cursor(p); n = c.Read() + new Span<int>(p, 1)[0]; } return n + a.Length; }
    public static int Nested() { int[] a = [1]; fixed (int* p = a, q = a) return *First(a) + *p + *q; }
    public static void Repeated(int[] a) { for (int i = 0; i < a.Length; i++) fixed (int* p = a) { int* q = p + i; *q = 0; } }
    public static int Other() { fixed (int* p = new int[1]) { fixed (int* q = new int[1]) *q = *p; return *p; } }
    public static int AsRef() => Tracked(new int[1]);
    public static int Stack() { Span<int> s = stackalloc int[1]; int* q; fixed (int* p = s) q = p; return *q; }
    public static void Native() { int* q; fixed (int* p = new Span<int>(NativeMemory.Alloc(4), 1)) q = p; *q = 1; NativeMemory.Free(q); }
    public static int Given(Packet* k) { fixed (byte* p = new Span<byte>(k, 4)) *p = 1; return k->Tail; }
    public static int Literal() { char* q; fixed (char* p = "a") q = p; return *q; }
    public static int Handle() { int[] a = [1]; var h = GCHandle.Alloc(a, GCHandleType.Pinned); int n = *First(a); h.Free(); return n; }
    public static int Lent() { int[] a = [1]; using (a.AsMemory().Pin()) return *First(a); }
    public static int BeforeFree() { var h = GCHandle.Alloc(new int[1], GCHandleType.Pinned); int n = *(int*)h.AddrOfPinnedObject(); h.Free(); return n; }
    public static int BeforeDispose() { using var h = new int[1].AsMemory().Pin(); return *(int*)h.Pointer; }
    public static int OnStack() { int n = 0; return *(int*)Unsafe.AsPointer(ref n); }
    public static int WhileFixed() { int[] a = [1]; fixed (int* p = a) return *(int*)Unsafe.AsPointer(ref a[0]); }
    public static object AsNumber() { fixed (int* p = new int[1]) *p = 1; nint n = GCHandle.ToIntPtr(GCHandle.Alloc("a")); return GCHandle.FromIntPtr(n).Target; }
    public static int ForLife() => *First(GC.AllocateArray<int>(1, pinned: true));
}

public static unsafe class Boundary
{
    [DllImport("c")] static extern void Touch(ref int first);
    [DllImport("c")] static extern void Touch(IntPtr first);
    [DllImport("c")] static extern byte* Make();
    [DllImport("c")] static extern IntPtr Handle();
    [DllImport("c")] static extern void Get(out int one);
    [DllImport("c")] static extern void Check(int index);

    public static void ByRef(int n) => Touch(ref n); // unknown: may use the Int32&
    public static void ByNumber(int n) => Touch((IntPtr)(&n)); // unknown: may use the memory
    public static int Returned() => Make()[9]; // unknown: the extent
    public static int ReturnedNumber() => ((byte*)Handle())[9]; // unknown
    public static int Output() { Get(out int n); Touch(Handle()); return n; }
    public static int Guard(int i) { Check(i); return (new int[2])[i]; } // unknown: not confirmed
    public static int Untested() => Console.ReadLine().Length;
    public static int Tested() => Console.ReadLine()?.Length ?? 0;
    public static int Thread() => System.Threading.Thread.CurrentThread.ManagedThreadId;
    public static void FilledFaulty(Filler fill) { Span<byte> s = [0]; fill(s); Assert(s[0] == 0); } // expect: assertion
}

public static class Followed
{
    public static int ConvertedFaulty(object o) => Convert.ToInt32(o); // expect: invalid-cast
    static T Odd<T>(T x) where T : INumber<T> => x + x + T.One;

    public static void Math() => Assert(Odd(3) == 7 && TimeSpan.FromTicks(5).Ticks == 5);
    public static int Tuple(int n) { var t = (1, n, 2); return (new int[3])[t.Item3]; }
    public static int ImmutableFaulty(int i) => ImmutableArray.Create(1, 2)[i & 2]; // expect: out-of-bounds
    public static int Query() { int[] t = [1, 2]; return new[] { 0, 1 }.Select(i => t[i]).Sum(); }
    public static int QueryFaulty() { int[] t = [1, 2]; return new[] { 0, 2 }.Select(i => t[i]).Sum(); } // expect: out-of-bounds
    public static int SortedFaulty(int n) => new SortedDictionary<int, string> { [1] = "" }.GetValueOrDefault(n).Length; // expect: null-deref
    public static int Packaged() => (new int[1])[Package.Tools.Ends(new int[2])];
}
