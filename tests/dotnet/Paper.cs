// The 31 rows of table 1 in Kostitsyn's "A symbolic memory model of .NET with reinterpretation".
// The paper gives only their names, so the bodies follow the names and its listings. A row that the
// table calls safe has a twin, Faulty.
using System;
using System.Diagnostics;

public interface IShape { }

public struct Square : IShape
{
    public int Side;
}

public struct Pair : IShape
{
    public int First, Second;
}

public class Holder
{
    public Pair Pair;
    public Holder Next;
}

public static class Struct
{
    static IShape Change(IShape shape, int value)
    {
        if (shape is Square)
            return new Square { Side = value };
        if (shape is Pair) {
            var pair = (Pair)shape;
            pair.Second = value;
            return pair;
        }
        return shape;
    }

    public static void TestPolyChange(IShape shape, int value)
    {
        IShape changed = Change(shape, value);
        if (shape is Pair)
            Debug.Assert(((Pair)changed).Second == value && ((Pair)changed).First == ((Pair)shape).First);
    }

    public static int TestPolyChangeFaulty(IShape shape, int value)
    {
        IShape changed = Change(shape, value);
        return shape is Square ? ((Pair)changed).Second : 0; // expect: invalid-cast
    }

    public static void TestMutateFieldFromSymbolicStruct(Pair pair, int value)
    {
        Pair copy = pair;
        copy.First = value;
        Debug.Assert(copy.First == value && copy.Second == pair.Second);
    }

    public static void TestMutateFieldFromSymbolicStructFaulty(Pair pair, int value)
    {
        Pair copy = pair;
        copy.First = value;
        Debug.Assert(pair.First == value); // expect: assertion
    }

    public static void MutateFieldOfSymbolicStructWithConcrete(Pair pair)
    {
        pair.First = 5;
        Debug.Assert(pair.Second == 5); // expect: assertion
    }
}

public static class Class
{
    public static void CreateSymbolicField(Holder holder, int value)
    {
        holder.Next = new Holder();
        holder.Next.Pair.First = value;
        Debug.Assert(holder.Next.Pair.First == value && holder.Next.Next == null);
    }

    public static void CreateSymbolicFieldFaulty(Holder holder, int value)
    {
        holder.Next = new Holder();
        holder.Next.Next.Pair.First = value; // expect: null-deref
    }
}

public static class Arrays
{
    public static void TestMutateWithConcrete()
    {
        int[] a = { 1, 2, 3, 4, 5 };
        a[2] = 42;
        Debug.Assert(a[1] == 2 && a[2] == 42 && a[3] == 4);
    }

    public static void TestMutateWithConcreteFaulty()
    {
        int[] a = { 1, 2, 3, 4, 5 };
        a[5] = 42; // expect: out-of-bounds
    }

    public static void TestMutateWithSymbolic(int i, int value)
    {
        int[] a = { 1, 2, 3, 4, 5 };
        if (i < 0 || i >= a.Length)
            return;
        a[i] = value;
        Debug.Assert(a[i] == value && (i == 0 || a[0] == 1));
    }

    public static void TestMutateWithSymbolicFaulty(int i, int value)
    {
        int[] a = { 1, 2, 3, 4, 5 };
        if (i < 0 || i >= a.Length)
            return;
        a[i] = value;
        Debug.Assert(a[0] == 1); // expect: assertion
    }

    static int[,] Shifted() => (int[,])Array.CreateInstance(typeof(int), new[] { 2, 3 }, new[] { 5, 10 });

    public static int TestConcreteLowerBoundException()
    {
        return new int[2, 3].GetLowerBound(2); // expect: out-of-bounds
    }

    public static void TestMutateLessConcreteDimLowerBound()
    {
        Shifted()[4, 10] = 1; // expect: out-of-bounds
    }

    public static void TestMutateLessSymbolicDimLowerBound(int lower)
    {
        var a = (int[,])Array.CreateInstance(typeof(int), new[] { 2, 3 }, new[] { lower, 10 });
        a[lower - 1, 10] = 1; // expect: out-of-bounds
    }

    public static void TestMutateGreaterConcreteDimUpperBound()
    {
        Shifted()[6, 13] = 1; // expect: out-of-bounds
    }

    public static void TestMutateGreaterSymbolicDimUpperBound(byte length)
    {
        var a = (int[,])Array.CreateInstance(typeof(int), new[] { 2, length }, new[] { 5, 10 });
        a[5, a.GetUpperBound(1) + 1] = 1; // expect: out-of-bounds
    }

    static Array Mutate(Array array)
    {
        if (array is int[])
            (array as int[])[1] = 5; // expect: out-of-bounds
        else if (array is int[,])
            (array as int[,])[1, 1] = 7; // expect: out-of-bounds
        else if (array is int[,,])
            (array as int[,,])[1, 1, 1] = 9; // expect: out-of-bounds
        return array;
    }

    public static void TestMutateSystemArrayWithOneDimsArray() => Debug.Assert((int)Mutate(new int[2]).GetValue(1) == 5);
    public static void TestMutateSystemArrayWithOneDimsArrayFaulty() => Mutate(new int[1]);
    public static void TestMutateSystemArrayWithTwoDimsArray() => Debug.Assert((int)Mutate(new int[2, 3]).GetValue(1, 1) == 7);
    public static void TestMutateSystemArrayWithTwoDimsArrayFaulty() => Mutate(new int[3, 1]);
    public static void TestMutateSystemArrayWithThreeDimsArray() => Debug.Assert((int)Mutate(new int[2, 3, 4]).GetValue(1, 1, 1) == 9);
    public static void TestMutateSystemArrayWithThreeDimsArrayFaulty() => Mutate(new int[4, 1, 4]);

    public static void MutateLastValueWithConcrete(int[] a)
    {
        if (a.Length == 0)
            return;
        a[a.Length - 1] = 42;
        Debug.Assert(a[a.Length - 1] == 42);
    }

    public static void MutateLastValueWithConcreteFaulty(int[] a)
    {
        a[a.Length - 1] = 42; // expect: out-of-bounds
    }

    public static void MutateLastValueWithSymbolic(int[] a, int value)
    {
        if (a.Length < 2)
            return;
        int first = a[0];
        a[a.Length - 1] = value;
        Debug.Assert(a[a.Length - 1] == value && a[0] == first);
    }

    public static void MutateLastValueWithSymbolicFaulty(int[] a, int value)
    {
        if (a.Length < 1)
            return;
        int first = a[0];
        a[a.Length - 1] = value;
        Debug.Assert(a[0] == first); // expect: assertion
    }
}

public static class String
{
    static string Built() => new string(new[] { 'q', 'z', 'j' });

    public static int TestNullLength()
    {
        string s = null;
        return s.Length; // expect: null-deref
    }

    public static void CreateStringOfConcreteCharArray() => Debug.Assert(new string(new[] { 'a', 'b', 'c' }) == "abc");
    public static char CreateStringOfConcreteCharArrayFaulty() => Built()[3]; // expect: out-of-bounds
    public static void LenOfConcreteCharArrayString() => Debug.Assert(Built().Length == 3);
    public static void LenOfConcreteCharArrayStringFaulty() => Debug.Assert(Built().Length == 4); // expect: assertion

    public static void TestLiteralIsInterned() =>
        Debug.Assert(ReferenceEquals(string.IsInterned(new string('w', 2)), "ww"));

    public static void TestLiteralIsInternedFaulty() => Debug.Assert(string.IsInterned("ww") == null); // expect: assertion

    public static void TestConcreteInternOfNotInterned()
    {
        string first = string.Intern(new string('k', 7)), second = new string('k', 7);
        Debug.Assert(ReferenceEquals(string.Intern(second), first));
    }

    public static void TestConcreteInternOfNotInternedFaulty()
    {
        string.Intern(new string('m', 7));
        string second = new string('m', 7);
        Debug.Assert(ReferenceEquals(string.Intern(second), second)); // expect: assertion
    }

    public static void TestNotInternedConcreteStringIsInterned() => Debug.Assert(string.IsInterned(Built()) == null);
    public static int TestNotInternedConcreteStringIsInternedFaulty() => string.IsInterned(Built()).Length; // expect: null-deref
}

public static unsafe class Unsafe
{
    struct Packet
    {
        public fixed char Name[20];
        public fixed bool Flags[29];
    }

    struct Padded
    {
        public byte Tag;
        public long Number;
    }

    public static void TestSizeOfFixedSizedBuffer() => Debug.Assert(sizeof(Packet) == 70);
    public static void TestSizeOfFixedSizedBufferFaulty() => Debug.Assert(sizeof(Packet) == 69); // expect: assertion
    public static void TestSizeOfStruct() => Debug.Assert(sizeof(Padded) == 16);
    public static void TestSizeOfStructFaulty() => Debug.Assert(sizeof(Padded) == 9); // expect: assertion

    public static void TestDoubleIndirection(int value)
    {
        int x = 0;
        int* p = &x;
        int** q = &p;
        **q = value;
        Debug.Assert(x == value);
    }

    public static void TestDoubleIndirectionFaulty(int value)
    {
        int x = 0;
        int* p = &x;
        int** q = &p;
        (*q)[1] = value; // expect: out-of-bounds
    }

    public static void TestInderectionOfAdressOf(int x) => Debug.Assert(*&x == x);
    public static long TestInderectionOfAdressOfFaulty(int x) => *(long*)&x; // expect: out-of-bounds

    public static void TestPointerDifference(byte i)
    {
        fixed (long* p = new long[256])
            Debug.Assert(&p[i] - p == i && (byte*)&p[i] - (byte*)p == 8 * i);
    }

    public static void TestPointerDifferenceFaulty(byte i)
    {
        fixed (long* p = new long[256])
            Debug.Assert((int*)&p[i] - (int*)p == i); // expect: assertion
    }

    public static void TestReinterpretateStructField(int first, int second)
    {
        var pair = new Pair { First = first, Second = second };
        Debug.Assert(*(uint*)((byte*)&pair + 2) == ((uint)first >> 16 | (uint)second << 16));
    }

    public static int TestReinterpretateStructFieldFaulty(int first, int second)
    {
        var pair = new Pair { First = first, Second = second };
        return *(int*)((byte*)&pair + 5); // expect: out-of-bounds
    }

    public static void TestReinterpretateArrayOfTwoBytes(byte low, byte high)
    {
        fixed (byte* p = new[] { low, high })
            Debug.Assert(*(ushort*)p == low + 256 * high);
    }

    public static int TestReinterpretateArrayOfTwoBytesFaulty(byte low, byte high)
    {
        fixed (byte* p = new[] { low, high })
            return *(int*)p; // expect: out-of-bounds
    }

    public static void TestSumReinterpretedArrayOfBytesEqualsZero()
    {
        int sum = 0;
        fixed (byte* p = new byte[] { 1, 0, 0, 0, 255, 255, 255, 255 })
            for (int i = 0; i < 2; i++)
                sum += ((int*)p)[i];
        Debug.Assert(sum == 0);
    }

    public static int TestSumReinterpretedArrayOfBytesEqualsZeroFaulty()
    {
        int sum = 0;
        fixed (byte* p = new byte[] { 1, 0, 0, 0, 255, 255, 255, 255 })
            for (int i = 0; i < 8; i++)
                sum += ((int*)p)[i]; // expect: out-of-bounds
        return sum;
    }

    public static void TestReinterpretateStackAlloc(int offset)
    {
        int* block = stackalloc int[2];
        block[0] = 0x03020100;
        block[1] = 0x07060504;
        if (offset >= 0 && offset <= 6)
            Debug.Assert(*(short*)((byte*)block + offset) == offset + 256 * (offset + 1));
    }

    public static int TestReinterpretateStackAllocFaulty(int offset)
    {
        int* block = stackalloc int[2];
        return offset >= 0 && offset <= 7 ? *(short*)((byte*)block + offset) : 0; // expect: out-of-bounds
    }
}
