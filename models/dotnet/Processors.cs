// The loads and stores of particular processors. Which one runs the program is an input.
using Memprove;

namespace Memprove
{
    static class Machine
    {
        public const int Scalar = 0, Arm = 1, Sse2 = 2, Sse3 = 3, Ssse3 = 4, Sse41 = 5, Sse42 = 6,
                         Avx = 7, Avx2 = 8, Avx512 = 9;

        public static readonly int Level = Choose();
        // The runtime may leave the widest registers to code that names their instructions.
        static readonly int Widest = Intrinsic.Input<byte>("the widest vector that is accelerated");

        static int Choose()
        {
            int level = Intrinsic.Input<byte>(
                "the processor (0 no vectors, 1 Arm, 2 to 6 SSE, 7 AVX, 8 AVX2, 9 AVX-512)");
            int size = Intrinsic.VectorSize();
            Primitive.assume(level >= (size == 64 ? Avx512 : size == 32 ? Avx2 : Scalar));
            Primitive.assume(level <= Avx512);
            if (size == 16 && Intrinsic.UsesVectorSize() && level >= Avx2)
                Primitive.doubt("it needs a Vector<T> of 16 bytes with AVX2, which is no default");
            return level;
        }

        public static bool Accelerates(int level, int size) =>
            Level >= level && (size <= Intrinsic.VectorSize() || size <= Widest);
    }
}

namespace System.Runtime.Intrinsics.X86
{
    public abstract class Sse
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse2;
        public static Vector128<T> LoadVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
        public static Vector128<T> LoadAlignedVector128OfEach<T>(Pointer<T> at) =>
            Vector128.LoadAligned(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector128<T> v) => Vector128.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.StoreAligned(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.StoreAligned(v, at);
        public static int MoveMaskOfEach<T>(Vector128<T> v) =>
            (int)Vector128.ExtractMostSignificantBits(v);
    }

    public abstract class Sse2 : Sse
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse2;
    }

    public abstract class Sse3 : Sse2
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse3;
        public static Vector128<T> LoadDquVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
    }

    public abstract class Ssse3 : Sse3
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Ssse3;
    }

    public abstract class Sse41 : Ssse3
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse41;
        public static Vector128<T> LoadAlignedVector128NonTemporalOfEach<T>(Pointer<T> at) =>
            Vector128.LoadAligned(at);
    }

    public abstract class Sse42 : Sse41
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse42;
    }

    public abstract class Avx : Sse42
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Avx;
        public static Vector256<T> LoadVector256OfEach<T>(Pointer<T> at) => Vector256.Load(at);
        public static Vector256<T> LoadAlignedVector256OfEach<T>(Pointer<T> at) =>
            Vector256.LoadAligned(at);
        public static Vector256<T> LoadDquVector256OfEach<T>(Pointer<T> at) => Vector256.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector256<T> v) => Vector256.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector256<T> v) =>
            Vector256.StoreAligned(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector256<T> v) =>
            Vector256.StoreAligned(v, at);
        public static int MoveMaskOfEach<T>(Vector256<T> v) =>
            (int)Vector256.ExtractMostSignificantBits(v);
    }

    public abstract class Avx2 : Avx
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Avx2;
        public static Vector256<T> LoadAlignedVector256NonTemporalOfEach<T>(Pointer<T> at) =>
            Vector256.LoadAligned(at);
        public static int MoveMaskOfEach<T>(Vector256<T> v) =>
            (int)Vector256.ExtractMostSignificantBits(v);
    }

    public abstract class Avx512F : Avx2
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Avx512;
        public static Vector512<T> LoadVector512OfEach<T>(Pointer<T> at) => Vector512.Load(at);
        public static Vector512<T> LoadAlignedVector512OfEach<T>(Pointer<T> at) =>
            Vector512.LoadAligned(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector512<T> v) => Vector512.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector512<T> v) =>
            Vector512.StoreAligned(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector512<T> v) =>
            Vector512.StoreAligned(v, at);
    }
}

namespace System.Runtime.Intrinsics.Arm
{
    public abstract class AdvSimd
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level == Machine.Arm;
        public static Vector128<T> LoadVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector128<T> v) => Vector128.Store(v, at);
    }
}
