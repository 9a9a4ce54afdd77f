// Vectors of numbers. Loads and stores are exact. Arithmetic has no models: it returns any vector,
// and since it rejects nothing, a fault after it is still confirmed.
using System;
using System.Runtime.CompilerServices;
using Memprove;
using static Memprove.Lanes;

namespace Memprove
{
    // V is a vector of T.
    static unsafe class Lanes
    {
        public static int CountOf<V, T>() => Intrinsic.SizeOf<V>() / Intrinsic.SizeOf<T>();

        public static ref V At<V, T>(ref T first, UIntPtr offset) =>
            ref Unsafe.As<T, V>(ref Unsafe.Add(ref first, offset));

        public static ref V At<V, T>(Pointer<T> first) =>
            ref Unsafe.As<T, V>(ref Intrinsic.Target(first));

        // Whether a misaligned access faults is up to the processor and the compiler.
        public static ref V Aligned<V, T>(Pointer<T> first)
        {
            void* address = Intrinsic.Same(ref Intrinsic.Target(first));
            Primitive.check_read(address, Intrinsic.SizeOf<V>());
            if (((long)address & (Intrinsic.SizeOf<V>() - 1)) != 0)
                Primitive.unsupported("the address of an aligned vector access may be misaligned");
            return ref Intrinsic.Same<V>(address);
        }

        public static bool IsNumber<T>() =>
            typeof(T) != typeof(bool) && typeof(T) != typeof(char) && !(default(T) is Enum) &&
            (Intrinsic.IsInteger<T>() || Intrinsic.IsFloat<T>());

        public static Span<T> Of<V, T>(ref V vector) =>
            Span<T>.Over(ref Unsafe.As<V, T>(ref vector), CountOf<V, T>());

        // Unlike a span, a vector takes no null for an empty array.
        public static Span<T> Rest<T>(T[] array, int start) =>
            new Span<T>(array, start, array.Length - start);

        public static V From<V, T>(Span<T> values) =>
            Unsafe.As<T, V>(ref values.Slice(0, CountOf<V, T>()).First);

        public static T Lane<V, T>(V vector, int index) => Of<V, T>(ref vector).Slice(index, 1)[0];

        public static V Repeated<V, T>(T value)
        {
            var vector = default(V);
            Primitive.fill(Intrinsic.Same(ref vector), Intrinsic.Same<T, long>(value),
                           CountOf<V, T>(), Intrinsic.SizeOf<T>());
            return vector;
        }

        // A stand-in with one bit for each lane.
        public static ulong Mask<V, T>()
        {
            ulong mask = Intrinsic.Vague<ulong>();
            Primitive.assume(mask <= ~0ul >> (64 - CountOf<V, T>()));
            return mask;
        }
    }
}

namespace System.Numerics
{
    public struct Vector<T> : IEquatable<Vector<T>>, IFormattable
    {
        // The front end repeats it, to Intrinsic.VectorSize() bytes.
        public ulong a;

        static void RejectsNothing() { }
        public Vector(T value) => this = Repeated<Vector<T>, T>(value);
        public Vector(T[] values) =>
            this = From<Vector<T>, T>(Rest(values, 0));
        public Vector(T[] values, int start) =>
            this = From<Vector<T>, T>(Rest(values, start));
        public Vector(Span<T> values) => this = From<Vector<T>, T>(values);
        public Vector(ReadOnlySpan<T> values) => this = From<Vector<T>, T>(values.span);
        public void CopyTo(Span<T> to) => Of<Vector<T>, T>(ref this).CopyTo(to);
        public void CopyTo(T[] to) => CopyTo(to, 0);
        public void CopyTo(T[] to, int start) => CopyTo(Rest(to, start));
        public bool TryCopyTo(Span<T> to) => Of<Vector<T>, T>(ref this).TryCopyTo(to);
        public static int Count => CountOf<Vector<T>, T>();
        public static bool IsSupported => IsNumber<T>();
        public static Vector<T> Zero => default(Vector<T>);
        public T this[int index] => Lane<Vector<T>, T>(this, index);
        public extern bool Equals(Vector<T> other);
        public extern string ToString(string format, IFormatProvider culture);
    }

    public static class Vector
    {
        static void RejectsNothing() { }
        public static bool IsHardwareAccelerated => Machine.Level != Machine.Scalar;
        public static Vector<T> Create<T>(T value) => Repeated<Vector<T>, T>(value);
        public static Vector<T> Create<T>(ReadOnlySpan<T> values) =>
            From<Vector<T>, T>(values.span);
        public static T GetElement<T>(Vector<T> v, int index) => v[index];
        public static Vector<T> Load<T>(Pointer<T> at) => At<Vector<T>, T>(at);
        public static Vector<T> LoadAligned<T>(Pointer<T> at) => Aligned<Vector<T>, T>(at);
        public static Vector<T> LoadUnsafe<T>(ref T at) => Unsafe.As<T, Vector<T>>(ref at);
        public static Vector<T> LoadUnsafe<T>(ref T at, UIntPtr offset) =>
            At<Vector<T>, T>(ref at, offset);
        public static void Store<T>(Vector<T> v, Pointer<T> at) => At<Vector<T>, T>(at) = v;
        public static void StoreAligned<T>(Vector<T> v, Pointer<T> at) =>
            Aligned<Vector<T>, T>(at) = v;
        public static void StoreUnsafe<T>(Vector<T> v, ref T at) =>
            Unsafe.As<T, Vector<T>>(ref at) = v;
        public static void StoreUnsafe<T>(Vector<T> v, ref T at, UIntPtr offset) =>
            At<Vector<T>, T>(ref at, offset) = v;
    }
}

namespace System.Runtime.Intrinsics
{
    public struct Vector64<T> : IEquatable<Vector64<T>>
    {
        public ulong a;

        static void RejectsNothing() { }
        public static int Count => CountOf<Vector64<T>, T>();
        public static bool IsSupported => IsNumber<T>();
        public static Vector64<T> Zero => default(Vector64<T>);
        public T this[int index] => Lane<Vector64<T>, T>(this, index);
        public extern bool Equals(Vector64<T> other);
    }

    public static class Vector64
    {
        static void RejectsNothing() { }
        public static bool IsHardwareAccelerated => Machine.Level == Machine.Arm;
        public static Vector64<T> Create<T>(T value) => Repeated<Vector64<T>, T>(value);
        public static Vector64<T> Create<T>(ReadOnlySpan<T> values) =>
            From<Vector64<T>, T>(values.span);
        public static Vector64<T> CreateOfEach<T>(T value) => Create(value);
        public static Vector64<T> Create<T>(T[] values) =>
            From<Vector64<T>, T>(Rest(values, 0));
        public static Vector64<T> Create<T>(T[] values, int start) =>
            From<Vector64<T>, T>(Rest(values, start));
        public static void CopyTo<T>(Vector64<T> v, Span<T> to) =>
            Of<Vector64<T>, T>(ref v).CopyTo(to);
        public static void CopyTo<T>(Vector64<T> v, T[] to, int start) =>
            CopyTo(v, Rest(to, start));
        public static bool TryCopyTo<T>(Vector64<T> v, Span<T> to) =>
            Of<Vector64<T>, T>(ref v).TryCopyTo(to);
        public static uint ExtractMostSignificantBits<T>(Vector64<T> v) =>
            (uint)Mask<Vector64<T>, T>();
        public static T GetElement<T>(Vector64<T> v, int index) => v[index];
        public static Vector64<T> Load<T>(Pointer<T> at) => At<Vector64<T>, T>(at);
        public static Vector64<T> LoadAligned<T>(Pointer<T> at) => Aligned<Vector64<T>, T>(at);
        public static Vector64<T> LoadUnsafe<T>(ref T at) => Unsafe.As<T, Vector64<T>>(ref at);
        public static Vector64<T> LoadUnsafe<T>(ref T at, UIntPtr offset) =>
            At<Vector64<T>, T>(ref at, offset);
        public static void Store<T>(Vector64<T> v, Pointer<T> at) => At<Vector64<T>, T>(at) = v;
        public static void StoreAligned<T>(Vector64<T> v, Pointer<T> at) =>
            Aligned<Vector64<T>, T>(at) = v;
        public static void StoreUnsafe<T>(Vector64<T> v, ref T at) =>
            Unsafe.As<T, Vector64<T>>(ref at) = v;
        public static void StoreUnsafe<T>(Vector64<T> v, ref T at, UIntPtr offset) =>
            At<Vector64<T>, T>(ref at, offset) = v;
    }

    public struct Vector128<T> : IEquatable<Vector128<T>>
    {
        public ulong a, b;

        static void RejectsNothing() { }
        public static int Count => CountOf<Vector128<T>, T>();
        public static bool IsSupported => IsNumber<T>();
        public static Vector128<T> Zero => default(Vector128<T>);
        public T this[int index] => Lane<Vector128<T>, T>(this, index);
        public extern bool Equals(Vector128<T> other);
    }

    public static class Vector128
    {
        static void RejectsNothing() { }
        public static bool IsHardwareAccelerated => Machine.Level != Machine.Scalar;
        public static Vector128<T> Create<T>(T value) => Repeated<Vector128<T>, T>(value);
        public static Vector128<T> Create<T>(ReadOnlySpan<T> values) =>
            From<Vector128<T>, T>(values.span);
        public static Vector128<T> CreateOfEach<T>(T value) => Create(value);
        public static Vector128<T> Create<T>(T[] values) =>
            From<Vector128<T>, T>(Rest(values, 0));
        public static Vector128<T> Create<T>(T[] values, int start) =>
            From<Vector128<T>, T>(Rest(values, start));
        public static void CopyTo<T>(Vector128<T> v, Span<T> to) =>
            Of<Vector128<T>, T>(ref v).CopyTo(to);
        public static void CopyTo<T>(Vector128<T> v, T[] to, int start) =>
            CopyTo(v, Rest(to, start));
        public static bool TryCopyTo<T>(Vector128<T> v, Span<T> to) =>
            Of<Vector128<T>, T>(ref v).TryCopyTo(to);
        public static uint ExtractMostSignificantBits<T>(Vector128<T> v) =>
            (uint)Mask<Vector128<T>, T>();
        public static T GetElement<T>(Vector128<T> v, int index) => v[index];
        public static Vector128<T> Load<T>(Pointer<T> at) => At<Vector128<T>, T>(at);
        public static Vector128<T> LoadAligned<T>(Pointer<T> at) => Aligned<Vector128<T>, T>(at);
        public static Vector128<T> LoadUnsafe<T>(ref T at) => Unsafe.As<T, Vector128<T>>(ref at);
        public static Vector128<T> LoadUnsafe<T>(ref T at, UIntPtr offset) =>
            At<Vector128<T>, T>(ref at, offset);
        public static void Store<T>(Vector128<T> v, Pointer<T> at) => At<Vector128<T>, T>(at) = v;
        public static void StoreAligned<T>(Vector128<T> v, Pointer<T> at) =>
            Aligned<Vector128<T>, T>(at) = v;
        public static void StoreUnsafe<T>(Vector128<T> v, ref T at) =>
            Unsafe.As<T, Vector128<T>>(ref at) = v;
        public static void StoreUnsafe<T>(Vector128<T> v, ref T at, UIntPtr offset) =>
            At<Vector128<T>, T>(ref at, offset) = v;
    }

    public struct Vector256<T> : IEquatable<Vector256<T>>
    {
        public ulong a, b, c, d;

        static void RejectsNothing() { }
        public static int Count => CountOf<Vector256<T>, T>();
        public static bool IsSupported => IsNumber<T>();
        public static Vector256<T> Zero => default(Vector256<T>);
        public T this[int index] => Lane<Vector256<T>, T>(this, index);
        public extern bool Equals(Vector256<T> other);
    }

    public static class Vector256
    {
        static void RejectsNothing() { }
        public static bool IsHardwareAccelerated => Machine.Accelerates(Machine.Avx2, 32);
        public static Vector256<T> Create<T>(T value) => Repeated<Vector256<T>, T>(value);
        public static Vector256<T> Create<T>(ReadOnlySpan<T> values) =>
            From<Vector256<T>, T>(values.span);
        public static Vector256<T> CreateOfEach<T>(T value) => Create(value);
        public static Vector256<T> Create<T>(T[] values) =>
            From<Vector256<T>, T>(Rest(values, 0));
        public static Vector256<T> Create<T>(T[] values, int start) =>
            From<Vector256<T>, T>(Rest(values, start));
        public static void CopyTo<T>(Vector256<T> v, Span<T> to) =>
            Of<Vector256<T>, T>(ref v).CopyTo(to);
        public static void CopyTo<T>(Vector256<T> v, T[] to, int start) =>
            CopyTo(v, Rest(to, start));
        public static bool TryCopyTo<T>(Vector256<T> v, Span<T> to) =>
            Of<Vector256<T>, T>(ref v).TryCopyTo(to);
        public static uint ExtractMostSignificantBits<T>(Vector256<T> v) =>
            (uint)Mask<Vector256<T>, T>();
        public static T GetElement<T>(Vector256<T> v, int index) => v[index];
        public static Vector256<T> Load<T>(Pointer<T> at) => At<Vector256<T>, T>(at);
        public static Vector256<T> LoadAligned<T>(Pointer<T> at) => Aligned<Vector256<T>, T>(at);
        public static Vector256<T> LoadUnsafe<T>(ref T at) => Unsafe.As<T, Vector256<T>>(ref at);
        public static Vector256<T> LoadUnsafe<T>(ref T at, UIntPtr offset) =>
            At<Vector256<T>, T>(ref at, offset);
        public static void Store<T>(Vector256<T> v, Pointer<T> at) => At<Vector256<T>, T>(at) = v;
        public static void StoreAligned<T>(Vector256<T> v, Pointer<T> at) =>
            Aligned<Vector256<T>, T>(at) = v;
        public static void StoreUnsafe<T>(Vector256<T> v, ref T at) =>
            Unsafe.As<T, Vector256<T>>(ref at) = v;
        public static void StoreUnsafe<T>(Vector256<T> v, ref T at, UIntPtr offset) =>
            At<Vector256<T>, T>(ref at, offset) = v;
    }

    public struct Vector512<T> : IEquatable<Vector512<T>>
    {
        public ulong a, b, c, d, e, f, g, h;

        static void RejectsNothing() { }
        public static int Count => CountOf<Vector512<T>, T>();
        public static bool IsSupported => IsNumber<T>();
        public static Vector512<T> Zero => default(Vector512<T>);
        public T this[int index] => Lane<Vector512<T>, T>(this, index);
        public extern bool Equals(Vector512<T> other);
    }

    public static class Vector512
    {
        static void RejectsNothing() { }
        public static bool IsHardwareAccelerated => Machine.Accelerates(Machine.Avx512, 64);
        public static Vector512<T> Create<T>(T value) => Repeated<Vector512<T>, T>(value);
        public static Vector512<T> Create<T>(ReadOnlySpan<T> values) =>
            From<Vector512<T>, T>(values.span);
        public static Vector512<T> CreateOfEach<T>(T value) => Create(value);
        public static Vector512<T> Create<T>(T[] values) =>
            From<Vector512<T>, T>(Rest(values, 0));
        public static Vector512<T> Create<T>(T[] values, int start) =>
            From<Vector512<T>, T>(Rest(values, start));
        public static void CopyTo<T>(Vector512<T> v, Span<T> to) =>
            Of<Vector512<T>, T>(ref v).CopyTo(to);
        public static void CopyTo<T>(Vector512<T> v, T[] to, int start) =>
            CopyTo(v, Rest(to, start));
        public static bool TryCopyTo<T>(Vector512<T> v, Span<T> to) =>
            Of<Vector512<T>, T>(ref v).TryCopyTo(to);
        public static ulong ExtractMostSignificantBits<T>(Vector512<T> v) =>
            (ulong)Mask<Vector512<T>, T>();
        public static T GetElement<T>(Vector512<T> v, int index) => v[index];
        public static Vector512<T> Load<T>(Pointer<T> at) => At<Vector512<T>, T>(at);
        public static Vector512<T> LoadAligned<T>(Pointer<T> at) => Aligned<Vector512<T>, T>(at);
        public static Vector512<T> LoadUnsafe<T>(ref T at) => Unsafe.As<T, Vector512<T>>(ref at);
        public static Vector512<T> LoadUnsafe<T>(ref T at, UIntPtr offset) =>
            At<Vector512<T>, T>(ref at, offset);
        public static void Store<T>(Vector512<T> v, Pointer<T> at) => At<Vector512<T>, T>(at) = v;
        public static void StoreAligned<T>(Vector512<T> v, Pointer<T> at) =>
            Aligned<Vector512<T>, T>(at) = v;
        public static void StoreUnsafe<T>(Vector512<T> v, ref T at) =>
            Unsafe.As<T, Vector512<T>>(ref at) = v;
        public static void StoreUnsafe<T>(Vector512<T> v, ref T at, UIntPtr offset) =>
            At<Vector512<T>, T>(ref at, offset) = v;
    }
}
