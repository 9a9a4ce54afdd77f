// What the models of the .NET framework are built on. Together the files of this folder compile to
// a core library of their own, which memprove embeds and uses in place of the real one.
//
// A method that is missing is not inherited, but treated as unknown code. So a class must list
// every interface of the real class that is defined here. A class without instance fields also
// replaces the real methods when the real framework is among the inputs.
//
// NAMEOfEach<T> stands for the overloads of NAME for each type of number, and NAMEOfIntegers<T> for
// those for integers. RejectsNothing marks a class whose missing methods never fault, and are no
// guards unless they are given an integer.
using System;
using System.Collections;

namespace Memprove
{
    // The IR's primitives. Strings must be literals.
    static unsafe class Primitive
    {
        public const int Zeroed = 1, Arbitrary = 2, NotFreeable = 8;
        public const int Kind = 0, Offset = 1, Size = 2, IsLive = 4, IsWritable = 8, IsHeap = 16,
                         IsFreeable = 32;
        public const int OwnObject = 1;

        public static extern void* allocate(long size, long alignment, int flags);
        public static extern void free(void* block);
        public static extern long block_size(void* block);
        public static extern void move(void* to, void* from, long size);
        public static extern void fill(void* to, long value, long count, int elementSize);
        public static extern void fill_arbitrary(void* to, long size);
        public static extern void fill_approximate(void* to, long count, int elementSize,
                                                   int isNonzero);
        public static extern void check_read(void* from, long size);
        public static extern void escape(void* pointer);
        public static extern void restrict(void* block, int kind);
        public static extern long inspect(void* pointer, int question);
        public static extern int target(void* pointer);
        public static extern int reaches(void* from, void* to, int link);
        public static extern int is_constant(long value);
        public static extern int is_proof();
        public static extern void doubt(string reason);
        public static extern void spoil(void* block);
        public static extern void assume(bool condition);
        public static extern void fail(string kind, string message);
        public static extern void abort();
        public static extern void unsupported(string reason);
        public static extern void note_assumption(string sentence);
        public static extern void note_condition(string sentence);
    }

    // The front end reads this as T*.
    public struct Pointer<T> { }

    // Implemented by src/front/cil/lower/intrinsics.c.
    static unsafe class Intrinsic
    {
        // The same bits as another type.
        public static extern void* Same(object value);
        public static extern void* Same<T>(ref T value);
        public static extern ref T Same<T>(void* address);
        public static extern TTo Same<TFrom, TTo>(TFrom value);
        public static extern ref T Target<T>(Pointer<T> address);
        // An integer, extended as its sign says.
        public static extern long Widen<T>(T value);

        public static extern int SizeOf<T>();
        public static extern bool HasReferences<T>();
        public static extern bool IsValueType<T>();
        public static extern bool IsInteger<T>();
        public static extern bool IsSigned<T>();
        public static extern bool IsFloat<T>();
        public static extern bool IsBlittable<T>();
        public static extern bool IsFrameworkStruct<T>();
        // Whether the object, which is not null, compares or hashes by the program's own code.
        public static extern bool HasOwnEquality(object key);
        // The bytes of a Vector<T> in this run.
        public static extern int VectorSize();
        public static extern bool UsesVectorSize();
        // Whether the program has a fixed statement.
        public static extern bool HasPins();

        // Any value that a caller could supply; InputObject is never null.
        public static extern T Input<T>(string name);
        public static extern T InputObject<T>();
        // A stand-in that covers the real value. A path that depends on it confirms no finding.
        public static extern T Vague<T>();
        public static extern T MakeVague<T>(T value);

        // New leaves the fields zero; Construct runs the constructor without parameters.
        public static extern T New<T>();
        public static extern T Construct<T>();
        // The id of the array type of this rank, or of the vector for 0.
        public static extern int ArrayType<T>(int rank);
        public static extern Type TypeOf(object value);
        // The program's equal string literal, or null.
        public static extern string FindLiteral(string value);
        public static extern void CheckIndex(bool isInside);
        // Throws if it is an array of a subclass of T.
        public static extern void CheckExactArray<T>(T[] array);
        public static extern void* AllocateNative(long size, int alignment);
        // Whether any reference in memory may be one from the caller that is yet to be read.
        public static extern bool HasMarkers();

        // These tell the front end what the program does.
        public static extern void AskForBounds();
        public static extern void CombineDelegates();
    }

    // Views of objects, as src/front/cil/types/objects.h lays them out.
    unsafe struct Sequence
    {
        public int Type;
        public byte State, IsUnwound, Loan;
        public int Length, Rank;
        public byte* Data;
        public Bounds* Bounds;
        public int ElementSize;

        public static Sequence* Of(object value) => (Sequence*)Intrinsic.Same(value);

        // Unlike a test for null, this does not count as looking at the object.
        public static bool IsVague(object value) =>
            Of(value) != null && (Of(value)->State & 8) != 0;

        // For an argument that the real method would reject with an exception.
        public static Sequence* OfArgument(object value)
        {
            if (value == null)
                throw new ArgumentNullException();
            return Of(value);
        }
    }

    struct Bounds
    {
        public int Lower, Length;
    }

    unsafe struct Closure
    {
        public long Header;
        public void* Target, Function;
        public Closure* Previous;

        public static Closure* Of(Delegate value) => (Closure*)Intrinsic.Same(value);
    }

    interface IType
    {
        int ArrayType(int rank);
        int Size { get; }
        int MarshalledSize { get; }
        bool IsValue { get; }
    }

    // The class of the one Type object for T.
    sealed class TypeOf<T> : Type, IType
    {
        public int ArrayType(int rank) => Intrinsic.ArrayType<T>(rank);
        public int Size => Intrinsic.SizeOf<T>();
        public bool IsValue => Intrinsic.IsValueType<T>();

        public int MarshalledSize
        {
            get {
                if (!Intrinsic.IsBlittable<T>())
                    Primitive.unsupported(
                        "Marshal.SizeOf is supported only for plain numbers and their structs");
                return Size;
            }
        }
    }

    // The front end calls the first four.
    static class Runtime
    {
        static object BoxNullable<T>(T? value) where T : struct =>
            value.HasValue ? (object)value.GetValueOrDefault() : null;

        static T? UnboxNullable<T>(object box) where T : struct =>
            box == null ? default(T?) : new T?((T)box);

        static string InputString() => Text.Arbitrary(0);

        static void Iterate(object iterator)
        {
            var all = iterator as IEnumerable;
            IEnumerator cursor = all != null ? all.GetEnumerator() : iterator as IEnumerator;
            if (cursor == null)
                return;
            Primitive.note_assumption("the caller changes nothing between the steps of an iterator");
            while (Intrinsic.Input<bool>("the caller goes on") && cursor.MoveNext()) { }
            (cursor as IDisposable)?.Dispose();
        }

        public static IType Known(Type type)
        {
            if (type == null)
                throw new ArgumentNullException();
            var known = type as IType;
            if (known == null)
                Primitive.unsupported(
                    "a Type is supported only if it comes from typeof or GetType");
            return known;
        }

        public static unsafe void Clear(byte* first, long size)
        {
            Primitive.fill(first, 0, size, 1);
            if (size > 0)
                Primitive.spoil(first);
        }

        // A stand-in for a number from low to high.
        public static int Between(int low, int high)
        {
            int number = Intrinsic.Vague<int>();
            Primitive.assume(number >= low);
            Primitive.assume(number <= high);
            return number;
        }

        // A cast to an array of integers also takes the other sign, and enums.
        public static bool HoldsNumbers(object array) =>
            array is byte[] || array is short[] || array is int[] || array is long[] ||
            array is char[] || array is bool[] || array is float[] || array is double[] ||
            array is IntPtr[];

        public static void CheckRange(int start, int count, int length)
        {
            if (start < 0 || count < 0 || start > length - count)
                throw new ArgumentOutOfRangeException();
        }

        public static void CheckPosition(int index, int length)
        {
            if (index < 0 || index >= length)
                throw new ArgumentOutOfRangeException();
        }

        // What EqualityComparer<T>.Default does.
        public static bool Equal<T>(T a, T b)
        {
            if (Intrinsic.IsInteger<T>())
                return Intrinsic.Same<T, long>(a) == Intrinsic.Same<T, long>(b);
            if (a == null || b == null)
                return a == null && b == null;
            var equatable = a as IEquatable<T>;
            return equatable != null ? equatable.Equals(b) : a.Equals(b);
        }

        public static int Compare(long a, long b) => a < b ? -1 : a > b ? 1 : 0;

        // What Comparer<T>.Default does.
        public static int Order<T>(T a, T b)
        {
            if (Intrinsic.IsInteger<T>())
                return IsLess(a, b) ? -1 : IsLess(b, a) ? 1 : 0;
            if (a == null || b == null)
                return a != null ? 1 : b != null ? -1 : 0;
            if (a is IComparable<T>)
                return ((IComparable<T>)a).CompareTo(b);
            return a is IComparable ? ((IComparable)a).CompareTo(b) : Intrinsic.Vague<int>();
        }

        public static bool IsLess<T>(T a, T b)
        {
            if (!Intrinsic.IsInteger<T>())
                return Order(a, b) < 0;
            if (Intrinsic.IsSigned<T>())
                return Intrinsic.Widen(a) < Intrinsic.Widen(b);
            return (ulong)Intrinsic.Widen(a) < (ulong)Intrinsic.Widen(b);
        }

        public static int CompareBoxed<T>(T self, object other) where T : IComparable<T>
        {
            if (other == null)
                return 1;
            if (!(other is T))
                throw new ArgumentException();
            return self.CompareTo((T)other);
        }
    }
}
