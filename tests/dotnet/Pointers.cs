// Pinned, stack and native memory, and spans over them.
using System;
using System.Runtime.InteropServices;
using static System.Diagnostics.Debug;

public static unsafe class Pointers
{
    public static void Clear(byte[] a)
    {
        fixed (byte* start = a)
            for (int i = 0; i < a.Length; i++)
                start[i] = 0;
    }

    public static void ClearFaulty(byte[] a)
    {
        if (a.Length > 0)
            fixed (byte* start = a)
                for (int i = 0; i <= a.Length; i++)
                    start[i] = 0; // expect: out-of-bounds
    }

    public static int BeforeTheStartFaulty()
    {
        fixed (int* start = new int[4])
            return start[-1]; // expect: out-of-bounds
    }

    public static void StringsEndInZero(string s)
    {
        fixed (char* start = s)
            Assert(start[s.Length] == 0);
    }

    public static char PastTheZeroFaulty(string s)
    {
        fixed (char* start = s)
            return start[s.Length + 1]; // expect: out-of-bounds
    }

    public static void WriteToALiteralFaulty()
    {
        fixed (char* start = "fixed")
            *start = 'm'; // expect: invalid-deref
    }

    public static void StackOfAnySize(byte count)
    {
        int* block = stackalloc int[count];
        for (int i = 0; i < count; i++)
            block[i] = i;
    }

    static int* Dangling()
    {
        int* block = stackalloc int[1];
        return block;
    }

    public static int DanglingFaulty() => *Dangling(); // expect: use-after-scope
    public static int CallersPointer(int* p, int i) => p[i];
}

public unsafe class Native
{
    public IntPtr Block;

    sealed class Owner
    {
        readonly IntPtr block = Marshal.AllocHGlobal(8);

        ~Owner() => Marshal.FreeHGlobal(block);
    }

    public static void RoundTrip(int value)
    {
        IntPtr block = Marshal.AllocHGlobal(8);
        try {
            Marshal.WriteInt32(block, 4, value);
            block = Marshal.ReAllocHGlobal(block, (IntPtr)16);
            Assert(((int*)block)[1] == value);
        } finally {
            Marshal.FreeHGlobal(block);
        }
    }

    public static IntPtr Returned() => Marshal.AllocHGlobal(8);
    public void Stored() => Block = Marshal.AllocHGlobal(8);
    public static void Finalised() => new Owner();

    public static void LeakFaulty(bool isDone)
    {
        IntPtr block = Marshal.AllocHGlobal(8);
        if (!isDone)
            Marshal.FreeHGlobal(block);
    } // expect: leak

    public static void DoubleFreeFaulty()
    {
        IntPtr block = Marshal.AllocHGlobal(8);
        Marshal.FreeHGlobal(block);
        Marshal.FreeHGlobal(block); // expect: double-free
    }

    public static byte UseAfterFreeFaulty()
    {
        IntPtr block = Marshal.AllocHGlobal(8);
        Marshal.FreeHGlobal(block);
        return Marshal.ReadByte(block); // expect: use-after-free
    }

    public static void FreeOfAnArrayFaulty()
    {
        fixed (byte* start = new byte[8])
            Marshal.FreeHGlobal((IntPtr)start); // expect: invalid-free
    }

    public static void CopyFaulty(byte[] source)
    {
        IntPtr block = Marshal.AllocHGlobal(16);
        Marshal.Copy(source, 0, block, source.Length); // expect: out-of-bounds
        Marshal.FreeHGlobal(block);
    }
}

public static unsafe class Spans
{
    public static int Sum(Span<int> span)
    {
        int sum = 0;
        for (int i = 0; i < span.Length; i++)
            sum += span[i];
        return sum;
    }

    public static int FirstFaulty(Span<int> span) => span[0]; // expect: out-of-bounds

    public static void OverTheStack(int value)
    {
        int* block = stackalloc int[4];
        Span<int> middle = new Span<int>(block, 4).Slice(1, 2);
        middle[1] = value;
        Assert(block[2] == value);
    }

    public static void TooLongFaulty()
    {
        IntPtr block = Marshal.AllocHGlobal(4);
        var span = new Span<int>((void*)block, 4);
        span[1] = 0; // expect: out-of-bounds
        Marshal.FreeHGlobal(block);
    }

    public static int OutlivesItsMemoryFaulty()
    {
        IntPtr block = Marshal.AllocHGlobal(4);
        var span = new Span<int>((void*)block, 1);
        Marshal.FreeHGlobal(block);
        return span[0]; // expect: use-after-free
    }
}
