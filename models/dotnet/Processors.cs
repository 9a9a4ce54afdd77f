// The loads and stores of particular processors. Which one runs the program is an input.
using Memprove;

namespace System.Runtime.Intrinsics.X86
{
    public abstract class Sse
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
        public static Vector128<T> LoadVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
        public static Vector128<T> LoadAlignedVector128OfEach<T>(Pointer<T> at) =>
            Vector128.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector128<T> v) => Vector128.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.Store(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.Store(v, at);
        public static int MoveMaskOfEach<T>(Vector128<T> v) =>
            (int)Vector128.ExtractMostSignificantBits(v);
    }

    public abstract class Sse2 : Sse
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
        public static Vector128<T> LoadVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
        public static Vector128<T> LoadAlignedVector128OfEach<T>(Pointer<T> at) =>
            Vector128.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector128<T> v) => Vector128.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.Store(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector128<T> v) =>
            Vector128.Store(v, at);
        public static int MoveMaskOfEach<T>(Vector128<T> v) =>
            (int)Vector128.ExtractMostSignificantBits(v);
    }

    public abstract class Sse3 : Sse2
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
        public static Vector128<T> LoadDquVector128OfEach<T>(Pointer<T> at) => Vector128.Load(at);
    }

    public abstract class Ssse3 : Sse3
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
    }

    public abstract class Sse41 : Ssse3
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
        public static Vector128<T> LoadAlignedVector128NonTemporalOfEach<T>(Pointer<T> at) =>
            Vector128.Load(at);
    }

    public abstract class Sse42 : Sse41
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Sse;
    }

    public abstract class Avx : Sse42
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Avx2;
        public static Vector256<T> LoadVector256OfEach<T>(Pointer<T> at) => Vector256.Load(at);
        public static Vector256<T> LoadAlignedVector256OfEach<T>(Pointer<T> at) =>
            Vector256.Load(at);
        public static Vector256<T> LoadDquVector256OfEach<T>(Pointer<T> at) => Vector256.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector256<T> v) => Vector256.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector256<T> v) =>
            Vector256.Store(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector256<T> v) =>
            Vector256.Store(v, at);
        public static int MoveMaskOfEach<T>(Vector256<T> v) =>
            (int)Vector256.ExtractMostSignificantBits(v);
    }

    public abstract class Avx2 : Avx
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level >= Machine.Avx2;
        public static Vector256<T> LoadAlignedVector256NonTemporalOfEach<T>(Pointer<T> at) =>
            Vector256.Load(at);
        public static int MoveMaskOfEach<T>(Vector256<T> v) =>
            (int)Vector256.ExtractMostSignificantBits(v);
    }

    public abstract class Avx512F : Avx2
    {
        static void RejectsNothing() { }
        public static bool IsSupported => Machine.Level == Machine.Avx512;
        public static Vector512<T> LoadVector512OfEach<T>(Pointer<T> at) => Vector512.Load(at);
        public static Vector512<T> LoadAlignedVector512OfEach<T>(Pointer<T> at) =>
            Vector512.Load(at);
        public static void StoreOfEach<T>(Pointer<T> at, Vector512<T> v) => Vector512.Store(v, at);
        public static void StoreAlignedOfEach<T>(Pointer<T> at, Vector512<T> v) =>
            Vector512.Store(v, at);
        public static void StoreAlignedNonTemporalOfEach<T>(Pointer<T> at, Vector512<T> v) =>
            Vector512.Store(v, at);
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
