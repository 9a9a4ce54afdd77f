// Native memory, spans and the other ways round the type system. A span trusts the length that it
// is given, so an access through one that is too long fails as a pointer access does.
using System;
using Memprove;
using static Memprove.Runtime;

namespace System
{
    public unsafe struct Span<T>
    {
        internal readonly byte* first;
        readonly int length;

        public Span(T[] array) : this(array, 0, array == null ? 0 : array.Length) { }

        public Span(T[] array, int start, int length)
        {
            CheckRange(start, length, array == null ? 0 : array.Length);
            first = array == null ? null
                                  : Sequence.Of(array)->Data + (long)start * Intrinsic.SizeOf<T>();
            this.length = length;
        }

        public Span(void* pointer, int length)
        {
            if (Intrinsic.HasReferences<T>())
                throw new ArgumentException();
            CheckRange(length, 0, length);
            first = (byte*)pointer;
            this.length = length;
        }

        internal Span(int length, byte* first)
        {
            this.first = first;
            this.length = length;
        }

        void BecomeInput() => this = new Span<T>(Intrinsic.InputObject<T[]>());

        byte* At(int index) => first + (long)index * Intrinsic.SizeOf<T>();

        public ref T this[int index]
        {
            get {
                Intrinsic.CheckIndex((uint)index < (uint)length);
                return ref Intrinsic.Same<T>(At(index));
            }
        }

        public int Length => length;
        public bool IsEmpty => length == 0;
        public static Span<T> Empty => default(Span<T>);
        public ref T GetPinnableReference() => ref Intrinsic.Same<T>(length == 0 ? null : first);
        public Span<T> Slice(int start) => Slice(start, length - start);
        public void Clear() => Memprove.Runtime.Clear(first, (long)length * Intrinsic.SizeOf<T>());
        public Enumerator GetEnumerator() => new Enumerator { span = this, index = -1 };
        public static implicit operator Span<T>(T[] array) => new Span<T>(array);
        public static implicit operator ReadOnlySpan<T>(Span<T> span) =>
            new ReadOnlySpan<T> { span = span };

        public Span<T> Slice(int start, int count)
        {
            CheckRange(start, count, length);
            return new Span<T>(count, At(start));
        }

        public void Fill(T value)
        {
            for (int i = 0; i < length; i++)
                this[i] = value;
        }

        public bool TryCopyTo(Span<T> to)
        {
            if (length > to.length)
                return false;
            ArrayOf<T>.Move(to.first, first, length,
                Intrinsic.HasReferences<T>() && to.first > first);
            return true;
        }

        public void CopyTo(Span<T> to)
        {
            if (!TryCopyTo(to))
                throw new ArgumentException();
        }

        public T[] ToArray()
        {
            var array = new T[length];
            CopyTo(array);
            return array;
        }

        public struct Enumerator
        {
            internal Span<T> span;
            internal int index;

            public bool MoveNext() => index + 1 < span.length && ++index >= 0;
            public ref T Current => ref span[index];
        }
    }

    public unsafe struct ReadOnlySpan<T>
    {
        internal Span<T> span;

        public ReadOnlySpan(T[] array) => span = new Span<T>(array);
        public ReadOnlySpan(T[] array, int start, int length) =>
            span = new Span<T>(array, start, length);
        public ReadOnlySpan(void* pointer, int length) => span = new Span<T>(pointer, length);

        void BecomeInput() => this = new ReadOnlySpan<T>(Intrinsic.InputObject<T[]>());

        public ref T this[int index] => ref span[index];
        public int Length => span.Length;
        public bool IsEmpty => span.IsEmpty;
        public static ReadOnlySpan<T> Empty => default(ReadOnlySpan<T>);
        public ref T GetPinnableReference() => ref span.GetPinnableReference();
        public ReadOnlySpan<T> Slice(int start) => span.Slice(start);
        public ReadOnlySpan<T> Slice(int start, int count) => span.Slice(start, count);
        public void CopyTo(Span<T> to) => span.CopyTo(to);
        public bool TryCopyTo(Span<T> to) => span.TryCopyTo(to);
        public T[] ToArray() => span.ToArray();
        public Enumerator GetEnumerator() => new Enumerator { inner = span.GetEnumerator() };
        public static implicit operator ReadOnlySpan<T>(T[] array) => new ReadOnlySpan<T>(array);

        public struct Enumerator
        {
            internal Span<T>.Enumerator inner;

            public bool MoveNext() => inner.MoveNext();
            public ref T Current => ref inner.Current;
        }
    }

    public static unsafe class MemoryExtensions
    {
        public static Span<T> AsSpan<T>(T[] array) => new Span<T>(array);
        public static Span<T> AsSpan<T>(T[] array, int start) => new Span<T>(array).Slice(start);
        public static Span<T> AsSpan<T>(T[] array, int start, int length) =>
            new Span<T>(array, start, length);

        public static ReadOnlySpan<char> AsSpan(string value) =>
            value == null ? default(ReadOnlySpan<char>)
                          : new ReadOnlySpan<char>(Memprove.Text.CharsOf(value), value.Length);
    }

    public static unsafe class Buffer
    {
        static long SizeOf(Array array) =>
            (long)Sequence.OfArgument(array)->Length * Sequence.Of(array)->ElementSize;

        public static int ByteLength(Array array) => checked((int)SizeOf(array));

        public static void BlockCopy(Array from, int start, Array to, int toStart, int count)
        {
            long fromSize = SizeOf(from), toSize = SizeOf(to);
            if (start < 0 || toStart < 0 || count < 0)
                throw new ArgumentOutOfRangeException();
            if (from is object[] || to is object[] || (long)start + count > fromSize ||
                (long)toStart + count > toSize)
                throw new ArgumentException();
            Primitive.move(Sequence.Of(to)->Data + toStart, Sequence.Of(from)->Data + start, count);
        }

        public static void MemoryCopy(void* from, void* to, long room, long size) =>
            MemoryCopy(from, to, (ulong)room, checked((ulong)size));

        public static void MemoryCopy(void* from, void* to, ulong room, ulong size)
        {
            if (size > room)
                throw new ArgumentOutOfRangeException();
            Primitive.move(to, from, (long)size);
        }

        static void Memcpy(byte* to, byte* from, int size) => Primitive.move(to, from, size);
        static void Memmove(byte* to, byte* from, uint size) => Primitive.move(to, from, size);
    }
}

namespace System.Runtime.InteropServices
{
    // Where allocation fails, the real methods throw. That path is left out.
    public static unsafe class Marshal
    {
        public static IntPtr AllocHGlobal(int size) => AllocHGlobal((IntPtr)size);
        public static IntPtr AllocCoTaskMem(int size) => AllocHGlobal(size);
        public static void FreeHGlobal(IntPtr block) => Primitive.free((void*)block);
        public static void FreeCoTaskMem(IntPtr block) => FreeHGlobal(block);
        public static IntPtr ReAllocCoTaskMem(IntPtr block, int size) =>
            ReAllocHGlobal(block, (IntPtr)size);

        public static IntPtr AllocHGlobal(IntPtr size) =>
            (long)size >= 0 ? (IntPtr)Intrinsic.AllocateNative((long)size)
                            : throw new OutOfMemoryException();

        public static IntPtr ReAllocHGlobal(IntPtr block, IntPtr size)
        {
            IntPtr moved = AllocHGlobal(size);
            if ((void*)block != null)
                Primitive.move((void*)moved, (void*)block,
                    Math.Min(Primitive.block_size((void*)block), (long)size));
            FreeHGlobal(block);
            return moved;
        }

        public static IntPtr StringToHGlobalUni(string value)
        {
            if (value == null)
                return default(IntPtr);
            IntPtr block = AllocHGlobal((IntPtr)(2L * value.Length + 2));
            Primitive.move((void*)block, Memprove.Text.CharsOf(value), 2L * value.Length + 2);
            return block;
        }

        public static int SizeOf(Type type) => Known(type).MarshalledSize;
        public static int SizeOf<T>() => SizeOf(typeof(T));
        public static int SizeOf<T>(T value) => SizeOf(typeof(T));

        public static byte ReadByte(IntPtr at) => *(byte*)at;
        public static short ReadInt16(IntPtr at) => *(short*)at;
        public static int ReadInt32(IntPtr at) => *(int*)at;
        public static long ReadInt64(IntPtr at) => *(long*)at;
        public static IntPtr ReadIntPtr(IntPtr at) => *(IntPtr*)at;
        public static byte ReadByte(IntPtr at, int offset) => ReadByte(at + offset);
        public static short ReadInt16(IntPtr at, int offset) => ReadInt16(at + offset);
        public static int ReadInt32(IntPtr at, int offset) => ReadInt32(at + offset);
        public static long ReadInt64(IntPtr at, int offset) => ReadInt64(at + offset);
        public static IntPtr ReadIntPtr(IntPtr at, int offset) => ReadIntPtr(at + offset);
        public static void WriteByte(IntPtr at, byte value) => *(byte*)at = value;
        public static void WriteInt16(IntPtr at, short value) => *(short*)at = value;
        public static void WriteInt32(IntPtr at, int value) => *(int*)at = value;
        public static void WriteInt64(IntPtr at, long value) => *(long*)at = value;
        public static void WriteIntPtr(IntPtr at, IntPtr value) => *(IntPtr*)at = value;
        public static void WriteByte(IntPtr at, int offset, byte value) =>
            WriteByte(at + offset, value);
        public static void WriteInt16(IntPtr at, int offset, short value) =>
            WriteInt16(at + offset, value);
        public static void WriteInt32(IntPtr at, int offset, int value) =>
            WriteInt32(at + offset, value);
        public static void WriteInt64(IntPtr at, int offset, long value) =>
            WriteInt64(at + offset, value);
        public static void WriteIntPtr(IntPtr at, int offset, IntPtr value) =>
            WriteIntPtr(at + offset, value);

        static void Transfer(Array array, int start, IntPtr native, int count, bool goesOut)
        {
            if ((void*)native == null)
                throw new ArgumentNullException();
            CheckRange(start, count, Sequence.OfArgument(array)->Length);
            long size = Sequence.Of(array)->ElementSize;
            byte* managed = Sequence.Of(array)->Data + start * size;
            if (goesOut)
                Primitive.move((void*)native, managed, count * size);
            else
                Primitive.move(managed, (void*)native, count * size);
        }

        public static void Copy(byte[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(char[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(short[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(int[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(long[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(float[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(double[] from, int start, IntPtr to, int count) =>
            Transfer(from, start, to, count, true);
        public static void Copy(IntPtr from, byte[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, char[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, short[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, int[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, long[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, float[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
        public static void Copy(IntPtr from, double[] to, int start, int count) =>
            Transfer(to, start, from, count, false);
    }

    public static unsafe class NativeMemory
    {
        public static void* Alloc(UIntPtr size) => (void*)Marshal.AllocHGlobal((IntPtr)(void*)size);
        public static void Free(void* block) => Primitive.free(block);
    }
}

namespace System.Runtime.CompilerServices
{
    public static unsafe class RuntimeHelpers
    {
        // Converting a string to a pointer already yields its characters.
        public static int OffsetToStringData => 0;
        public static bool IsReferenceOrContainsReferences<T>() => Intrinsic.HasReferences<T>();

        public static void InitializeArray(Array array, RuntimeFieldHandle field) =>
            Primitive.move(Sequence.Of(array)->Data, (void*)Intrinsic.Same<RuntimeFieldHandle,
                IntPtr>(field),
                           (long)array.Length * Sequence.Of(array)->ElementSize);
    }

    public static unsafe class Unsafe
    {
        static byte* AddressOf<T>(ref T value) => (byte*)Intrinsic.Same(ref value);

        public static int SizeOf<T>() => Intrinsic.SizeOf<T>();
        public static void* AsPointer<T>(ref T value) => AddressOf(ref value);
        public static ref T AsRef<T>(void* address) => ref Intrinsic.Same<T>(address);
        public static ref T AsRef<T>(ref T value) => ref value;
        public static ref TTo As<TFrom, TTo>(ref TFrom value) =>
            ref AsRef<TTo>(AddressOf(ref value));
        public static ref T Add<T>(ref T value, int count) => ref Add(ref value, (IntPtr)count);
        public static ref T Add<T>(ref T value, IntPtr count) =>
            ref AsRef<T>(AddressOf(ref value) + (long)count * SizeOf<T>());
        public static ref T AddByteOffset<T>(ref T value, IntPtr size) =>
            ref AsRef<T>(AddressOf(ref value) + (long)size);
        public static bool AreSame<T>(ref T a, ref T b) => AddressOf(ref a) == AddressOf(ref b);
        public static T Read<T>(void* at) => AsRef<T>(at);
        public static T ReadUnaligned<T>(void* at) => AsRef<T>(at);
        public static T ReadUnaligned<T>(ref byte at) => As<byte, T>(ref at);
        public static void Write<T>(void* at, T value) => AsRef<T>(at) = value;
        public static void WriteUnaligned<T>(void* at, T value) => AsRef<T>(at) = value;
        public static void WriteUnaligned<T>(ref byte at, T value) => As<byte, T>(ref at) = value;

        // Objects here are not laid out as the runtime's are.
        public static T As<T>(object value) where T : class
        {
            if (value != null && !(value is T))
                Primitive.unsupported("Unsafe.As is supported only where a cast would succeed");
            return Intrinsic.Same<object, T>(value);
        }
    }
}
