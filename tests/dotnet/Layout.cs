// Sizes and offsets. Mono runs the same assertions.
using System;
using System.Runtime.InteropServices;
using static System.Diagnostics.Debug;

public static unsafe class Layout
{
    struct Empty { }

    struct Mixed
    {
        public byte A;
        public short B;
        public byte C;
        public double D;
        public bool E;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 2)]
    struct Packed
    {
        public byte A;
        public long B;
        public Mixed C;
    }

    [StructLayout(LayoutKind.Sequential, Size = 32)]
    struct Sized
    {
        public int A;
    }

    [StructLayout(LayoutKind.Explicit)]
    public struct Union
    {
        [FieldOffset(0)] public long Whole;
        [FieldOffset(0)] public int Low;
        [FieldOffset(4)] public int High;
        [FieldOffset(3)] public short Across;
        [FieldOffset(8)] public byte Tail;
    }

    [StructLayout(LayoutKind.Explicit)]
    class Overlay
    {
        [FieldOffset(0)] public float Number;
        [FieldOffset(0)] public uint Bits;
    }

    public struct Buffer
    {
        public int Count;
        public fixed byte Bytes[12];
    }

    struct Large
    {
        public fixed int Words[2000];
    }

    public static void Sequential()
    {
        Mixed m;
        byte* start = (byte*)&m;
        Assert(sizeof(Empty) == 1 && sizeof(Mixed) == 24 && sizeof(Sized) == 32 && sizeof(void*) == 8);
        Assert((byte*)&m.B - start == 2 && &m.C - start == 4 && (byte*)&m.D - start == 8 && (byte*)&m.E - start == 16);
    }

    public static void Pack()
    {
        Packed p;
        Assert(sizeof(Packed) == 34 && (byte*)&p.B - &p.A == 2 && (byte*)&p.C - &p.A == 10);
    }

    public static void Explicit(long value)
    {
        var u = new Union { Whole = value };
        Union copy = u;
        Assert(sizeof(Union) == 16 && Marshal.SizeOf(typeof(Union)) == 16);
        Assert(copy.Low == (int)value && copy.High == (int)(value >> 32) && copy.Across == (short)(value >> 24));
    }

    public static void ExplicitArgument(Union u) => Assert(u.Low == (int)u.Whole);
    public static void ExplicitArgumentFaulty(Union u) => Assert(u.Low == u.High); // expect: assertion
    public static void ExplicitClass() => Assert(new Overlay { Number = 1 }.Bits == 0x3f800000);

    public static byte FixedBuffer(Buffer b) => b.Count >= 0 && b.Count < 12 ? b.Bytes[b.Count] : (byte)0;
    public static byte FixedBufferFaulty(Buffer b) => b.Count >= 0 && b.Count <= 12 ? b.Bytes[b.Count] : (byte)0; // expect: out-of-bounds

    static Large Changed(Large large)
    {
        large.Words[1999]++;
        return large;
    }

    public static void LargeStructsAreCopied(int value)
    {
        var large = new Large();
        large.Words[1999] = value;
        Large other = Changed(large);
        Assert(large.Words[1999] == value && other.Words[1999] == value + 1 && other.Words[0] == 0);
    }
}
