// Numbers in spans of bytes, and counts of their bits. The machine is little-endian.
using System;
using Memprove;
using static Memprove.Bytes;

namespace Memprove
{
    static unsafe class Bytes
    {
        static bool Holds<T>(Span<byte> bytes) => bytes.Length >= Intrinsic.SizeOf<T>();

        public static ref T Little<T>(Span<byte> bytes)
        {
            if (!Holds<T>(bytes))
                throw new ArgumentOutOfRangeException();
            return ref Intrinsic.Same<T>(bytes.first);
        }

        // A sum of bytes, unlike their exchange in memory, keeps the ranges of its parts.
        static long Sum(byte* at, int size) =>
            size == 1 ? *at
                      : (Sum(at, size / 2) << (4 * size)) + Sum(at + size / 2, size / 2);

        public static T Reversed<T>(T value) =>
            Intrinsic.Same<long, T>(Sum((byte*)Intrinsic.Same(ref value), Intrinsic.SizeOf<T>()));

        public static T Big<T>(Span<byte> bytes) => Intrinsic.Same<long, T>(
            Sum((byte*)Intrinsic.Same(ref Little<T>(bytes)), Intrinsic.SizeOf<T>()));

        public static bool TryLittle<T>(Span<byte> bytes, out T value)
        {
            value = Holds<T>(bytes) ? Little<T>(bytes) : default(T);
            return Holds<T>(bytes);
        }

        public static bool TryBig<T>(Span<byte> bytes, out T value)
        {
            value = Holds<T>(bytes) ? Big<T>(bytes) : default(T);
            return Holds<T>(bytes);
        }

        public static bool TryPut<T>(Span<byte> bytes, T value)
        {
            if (Holds<T>(bytes))
                Little<T>(bytes) = value;
            return Holds<T>(bytes);
        }
    }
}

namespace System.Buffers.Binary
{
    public static class BinaryPrimitives
    {
        public static T ReverseEndiannessOfIntegers<T>(T value) => Reversed(value);

        public static void ReverseEndiannessOfIntegers<T>(ReadOnlySpan<T> from, Span<T> to)
        {
            from.CopyTo(to);
            for (int i = 0; i < from.Length; i++)
                to[i] = Reversed(to[i]);
        }

        public static short ReadInt16LittleEndian(ReadOnlySpan<byte> s) => Little<short>(s.span);
        public static bool TryReadInt16LittleEndian(ReadOnlySpan<byte> s, out short n) =>
            TryLittle(s.span, out n);
        public static void WriteInt16LittleEndian(Span<byte> s, short n) => Little<short>(s) = n;
        public static bool TryWriteInt16LittleEndian(Span<byte> s, short n) => TryPut(s, n);
        public static short ReadInt16BigEndian(ReadOnlySpan<byte> s) => Big<short>(s.span);
        public static bool TryReadInt16BigEndian(ReadOnlySpan<byte> s, out short n) =>
            TryBig(s.span, out n);
        public static void WriteInt16BigEndian(Span<byte> s, short n) =>
            Little<short>(s) = Reversed(n);
        public static bool TryWriteInt16BigEndian(Span<byte> s, short n) => TryPut(s, Reversed(n));

        public static ushort ReadUInt16LittleEndian(ReadOnlySpan<byte> s) => Little<ushort>(s.span);
        public static bool TryReadUInt16LittleEndian(ReadOnlySpan<byte> s, out ushort n) =>
            TryLittle(s.span, out n);
        public static void WriteUInt16LittleEndian(Span<byte> s, ushort n) => Little<ushort>(s) = n;
        public static bool TryWriteUInt16LittleEndian(Span<byte> s, ushort n) => TryPut(s, n);
        public static ushort ReadUInt16BigEndian(ReadOnlySpan<byte> s) => Big<ushort>(s.span);
        public static bool TryReadUInt16BigEndian(ReadOnlySpan<byte> s, out ushort n) =>
            TryBig(s.span, out n);
        public static void WriteUInt16BigEndian(Span<byte> s, ushort n) =>
            Little<ushort>(s) = Reversed(n);
        public static bool TryWriteUInt16BigEndian(Span<byte> s, ushort n) =>
            TryPut(s, Reversed(n));

        public static int ReadInt32LittleEndian(ReadOnlySpan<byte> s) => Little<int>(s.span);
        public static bool TryReadInt32LittleEndian(ReadOnlySpan<byte> s, out int n) =>
            TryLittle(s.span, out n);
        public static void WriteInt32LittleEndian(Span<byte> s, int n) => Little<int>(s) = n;
        public static bool TryWriteInt32LittleEndian(Span<byte> s, int n) => TryPut(s, n);
        public static int ReadInt32BigEndian(ReadOnlySpan<byte> s) => Big<int>(s.span);
        public static bool TryReadInt32BigEndian(ReadOnlySpan<byte> s, out int n) =>
            TryBig(s.span, out n);
        public static void WriteInt32BigEndian(Span<byte> s, int n) => Little<int>(s) = Reversed(n);
        public static bool TryWriteInt32BigEndian(Span<byte> s, int n) => TryPut(s, Reversed(n));

        public static uint ReadUInt32LittleEndian(ReadOnlySpan<byte> s) => Little<uint>(s.span);
        public static bool TryReadUInt32LittleEndian(ReadOnlySpan<byte> s, out uint n) =>
            TryLittle(s.span, out n);
        public static void WriteUInt32LittleEndian(Span<byte> s, uint n) => Little<uint>(s) = n;
        public static bool TryWriteUInt32LittleEndian(Span<byte> s, uint n) => TryPut(s, n);
        public static uint ReadUInt32BigEndian(ReadOnlySpan<byte> s) => Big<uint>(s.span);
        public static bool TryReadUInt32BigEndian(ReadOnlySpan<byte> s, out uint n) =>
            TryBig(s.span, out n);
        public static void WriteUInt32BigEndian(Span<byte> s, uint n) =>
            Little<uint>(s) = Reversed(n);
        public static bool TryWriteUInt32BigEndian(Span<byte> s, uint n) => TryPut(s, Reversed(n));

        public static long ReadInt64LittleEndian(ReadOnlySpan<byte> s) => Little<long>(s.span);
        public static bool TryReadInt64LittleEndian(ReadOnlySpan<byte> s, out long n) =>
            TryLittle(s.span, out n);
        public static void WriteInt64LittleEndian(Span<byte> s, long n) => Little<long>(s) = n;
        public static bool TryWriteInt64LittleEndian(Span<byte> s, long n) => TryPut(s, n);
        public static long ReadInt64BigEndian(ReadOnlySpan<byte> s) => Big<long>(s.span);
        public static bool TryReadInt64BigEndian(ReadOnlySpan<byte> s, out long n) =>
            TryBig(s.span, out n);
        public static void WriteInt64BigEndian(Span<byte> s, long n) =>
            Little<long>(s) = Reversed(n);
        public static bool TryWriteInt64BigEndian(Span<byte> s, long n) => TryPut(s, Reversed(n));

        public static ulong ReadUInt64LittleEndian(ReadOnlySpan<byte> s) => Little<ulong>(s.span);
        public static bool TryReadUInt64LittleEndian(ReadOnlySpan<byte> s, out ulong n) =>
            TryLittle(s.span, out n);
        public static void WriteUInt64LittleEndian(Span<byte> s, ulong n) => Little<ulong>(s) = n;
        public static bool TryWriteUInt64LittleEndian(Span<byte> s, ulong n) => TryPut(s, n);
        public static ulong ReadUInt64BigEndian(ReadOnlySpan<byte> s) => Big<ulong>(s.span);
        public static bool TryReadUInt64BigEndian(ReadOnlySpan<byte> s, out ulong n) =>
            TryBig(s.span, out n);
        public static void WriteUInt64BigEndian(Span<byte> s, ulong n) =>
            Little<ulong>(s) = Reversed(n);
        public static bool TryWriteUInt64BigEndian(Span<byte> s, ulong n) => TryPut(s, Reversed(n));

        public static IntPtr ReadIntPtrLittleEndian(ReadOnlySpan<byte> s) => Little<IntPtr>(s.span);
        public static bool TryReadIntPtrLittleEndian(ReadOnlySpan<byte> s, out IntPtr n) =>
            TryLittle(s.span, out n);
        public static void WriteIntPtrLittleEndian(Span<byte> s, IntPtr n) => Little<IntPtr>(s) = n;
        public static bool TryWriteIntPtrLittleEndian(Span<byte> s, IntPtr n) => TryPut(s, n);
        public static IntPtr ReadIntPtrBigEndian(ReadOnlySpan<byte> s) => Big<IntPtr>(s.span);
        public static bool TryReadIntPtrBigEndian(ReadOnlySpan<byte> s, out IntPtr n) =>
            TryBig(s.span, out n);
        public static void WriteIntPtrBigEndian(Span<byte> s, IntPtr n) =>
            Little<IntPtr>(s) = Reversed(n);
        public static bool TryWriteIntPtrBigEndian(Span<byte> s, IntPtr n) =>
            TryPut(s, Reversed(n));

        public static UIntPtr ReadUIntPtrLittleEndian(ReadOnlySpan<byte> s) =>
            Little<UIntPtr>(s.span);
        public static bool TryReadUIntPtrLittleEndian(ReadOnlySpan<byte> s, out UIntPtr n) =>
            TryLittle(s.span, out n);
        public static void WriteUIntPtrLittleEndian(Span<byte> s, UIntPtr n) =>
            Little<UIntPtr>(s) = n;
        public static bool TryWriteUIntPtrLittleEndian(Span<byte> s, UIntPtr n) => TryPut(s, n);
        public static UIntPtr ReadUIntPtrBigEndian(ReadOnlySpan<byte> s) => Big<UIntPtr>(s.span);
        public static bool TryReadUIntPtrBigEndian(ReadOnlySpan<byte> s, out UIntPtr n) =>
            TryBig(s.span, out n);
        public static void WriteUIntPtrBigEndian(Span<byte> s, UIntPtr n) =>
            Little<UIntPtr>(s) = Reversed(n);
        public static bool TryWriteUIntPtrBigEndian(Span<byte> s, UIntPtr n) =>
            TryPut(s, Reversed(n));

        public static float ReadSingleLittleEndian(ReadOnlySpan<byte> s) => Little<float>(s.span);
        public static bool TryReadSingleLittleEndian(ReadOnlySpan<byte> s, out float n) =>
            TryLittle(s.span, out n);
        public static void WriteSingleLittleEndian(Span<byte> s, float n) => Little<float>(s) = n;
        public static bool TryWriteSingleLittleEndian(Span<byte> s, float n) => TryPut(s, n);
        public static float ReadSingleBigEndian(ReadOnlySpan<byte> s) => Big<float>(s.span);
        public static bool TryReadSingleBigEndian(ReadOnlySpan<byte> s, out float n) =>
            TryBig(s.span, out n);
        public static void WriteSingleBigEndian(Span<byte> s, float n) =>
            Little<float>(s) = Reversed(n);
        public static bool TryWriteSingleBigEndian(Span<byte> s, float n) => TryPut(s, Reversed(n));

        public static double ReadDoubleLittleEndian(ReadOnlySpan<byte> s) => Little<double>(s.span);
        public static bool TryReadDoubleLittleEndian(ReadOnlySpan<byte> s, out double n) =>
            TryLittle(s.span, out n);
        public static void WriteDoubleLittleEndian(Span<byte> s, double n) => Little<double>(s) = n;
        public static bool TryWriteDoubleLittleEndian(Span<byte> s, double n) => TryPut(s, n);
        public static double ReadDoubleBigEndian(ReadOnlySpan<byte> s) => Big<double>(s.span);
        public static bool TryReadDoubleBigEndian(ReadOnlySpan<byte> s, out double n) =>
            TryBig(s.span, out n);
        public static void WriteDoubleBigEndian(Span<byte> s, double n) =>
            Little<double>(s) = Reversed(n);
        public static bool TryWriteDoubleBigEndian(Span<byte> s, double n) =>
            TryPut(s, Reversed(n));
    }
}

namespace System.Numerics
{
    public static class BitOperations
    {
        static void RejectsNothing() { }

        static ulong Bits<T>(T value) => (ulong)Intrinsic.Same<T, long>(value);

        // A proof needs only the range. Elsewhere each answer is a path of its own.
        public static int TrailingZeroCountOfIntegers<T>(T value)
        {
            int width = 8 * Intrinsic.SizeOf<T>(), count = 0;
            if (Bits(value) == 0)
                return width;
            if (Primitive.is_proof() != 0) {
                count = Memprove.Runtime.Between(0, width - 1);
                Primitive.assume(count < 16 || Bits(value) >= 1ul << 16);
                Primitive.assume(count < 32 || Bits(value) >= 1ul << 32);
                return count;
            }
            while ((Bits(value) >> count & 1) == 0)
                count++;
            return count;
        }

        public static int Log2OfIntegers<T>(T value)
        {
            if (Primitive.is_proof() != 0)
                return Memprove.Runtime.Between(0, 8 * Intrinsic.SizeOf<T>() - 1);
            int log = 0;
            while (log < 63 && Bits(value) >= 2ul << log)
                log++;
            return log;
        }

        public static int LeadingZeroCountOfIntegers<T>(T value) =>
            8 * Intrinsic.SizeOf<T>() - (Bits(value) == 0 ? 0 : 1 + Log2OfIntegers(value));

        public static int PopCountOfIntegers<T>(T value)
        {
            if (Primitive.is_proof() != 0)
                return Memprove.Runtime.Between(0, 8 * Intrinsic.SizeOf<T>());
            int count = 0;
            for (int i = 0; i < 8 * Intrinsic.SizeOf<T>(); i++)
                count += (int)(Bits(value) >> i & 1);
            return count;
        }

        public static uint RotateLeft(uint n, int by) => n << by | n >> (32 - by);
        public static uint RotateRight(uint n, int by) => n >> by | n << (32 - by);
        public static ulong RotateLeft(ulong n, int by) => n << by | n >> (64 - by);
        public static ulong RotateRight(ulong n, int by) => n >> by | n << (64 - by);
    }
}
