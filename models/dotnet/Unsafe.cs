// The ways round the type system. None checks what the real method does not, so a misuse fails
// later, as an access outside its object.
using System;
using System.Collections.Generic;
using System.Runtime.CompilerServices;
using Memprove;

namespace System.Runtime.CompilerServices
{
    public sealed class InlineArrayAttribute : Attribute
    {
        public InlineArrayAttribute(int length) { }
    }

    // Roslyn keeps the elements of collection expressions and params spans in these.
    [InlineArray(2)] public struct InlineArray2<T> { T element; }
    [InlineArray(3)] public struct InlineArray3<T> { T element; }
    [InlineArray(4)] public struct InlineArray4<T> { T element; }
    [InlineArray(5)] public struct InlineArray5<T> { T element; }
    [InlineArray(6)] public struct InlineArray6<T> { T element; }
    [InlineArray(7)] public struct InlineArray7<T> { T element; }
    [InlineArray(8)] public struct InlineArray8<T> { T element; }
    [InlineArray(9)] public struct InlineArray9<T> { T element; }
    [InlineArray(10)] public struct InlineArray10<T> { T element; }
    [InlineArray(11)] public struct InlineArray11<T> { T element; }
    [InlineArray(12)] public struct InlineArray12<T> { T element; }
    [InlineArray(13)] public struct InlineArray13<T> { T element; }
    [InlineArray(14)] public struct InlineArray14<T> { T element; }
    [InlineArray(15)] public struct InlineArray15<T> { T element; }
    [InlineArray(16)] public struct InlineArray16<T> { T element; }

    public static unsafe class RuntimeHelpers
    {
        // Converting a string to a pointer already yields its characters.
        public static int OffsetToStringData => 0;
        public static bool IsReferenceOrContainsReferences<T>() => Intrinsic.HasReferences<T>();
        public static void EnsureSufficientExecutionStack() { }
        public static int GetHashCode(object value) => Intrinsic.Vague<int>();
        static bool IsBitwiseEquatable<T>() => Intrinsic.IsInteger<T>();

        static byte* DataOf(RuntimeFieldHandle field) =>
            (byte*)Intrinsic.Same<RuntimeFieldHandle, IntPtr>(field);

        public static void InitializeArray(Array array, RuntimeFieldHandle field) =>
            Primitive.move(Sequence.Of(array)->Data, DataOf(field),
                           (long)array.Length * Sequence.Of(array)->ElementSize);

        public static ReadOnlySpan<T> CreateSpan<T>(RuntimeFieldHandle field) => new Span<T>(
            (int)Primitive.inspect(DataOf(field), Primitive.Size) / Intrinsic.SizeOf<T>(),
            DataOf(field));

        public static T[] GetSubArray<T>(T[] array, Range range)
        {
            Sequence.OfArgument(array);
            ValueTuple<int, int> part = range.GetOffsetAndLength(array.Length);
            return Span<T>.Viewing(array, part.Item1, part.Item2).ToArray();
        }
    }

    public static unsafe class Unsafe
    {
        static byte* AddressOf<T>(ref T value) => (byte*)Intrinsic.Same(ref value);
        static long Signed(UIntPtr number) => Intrinsic.Same<UIntPtr, long>(number);
        static ref T Moved<T>(ref T value, long size) =>
            ref Intrinsic.Same<T>((byte*)Intrinsic.Same(ref value) + size);

        public static int SizeOf<T>() => Intrinsic.SizeOf<T>();
        public static void* AsPointer<T>(ref T value) => AddressOf(ref value);
        public static ref T AsRef<T>(void* address) => ref Intrinsic.Same<T>(address);
        public static ref T AsRef<T>(ref T value) => ref value;
        public static ref T NullRef<T>() => ref Intrinsic.Same<T>(null);
        public static bool IsNullRef<T>(ref T value) => AddressOf(ref value) == null;
        public static void SkipInit<T>(ref T value) { }
        public static ref TTo As<TFrom, TTo>(ref TFrom value) =>
            ref Intrinsic.Same<TTo>(Intrinsic.Same(ref value));
        public static TTo BitCast<TFrom, TTo>(TFrom value) =>
            SizeOf<TFrom>() == SizeOf<TTo>() && Intrinsic.IsValueType<TFrom>() &&
                    Intrinsic.IsValueType<TTo>()
                ? As<TFrom, TTo>(ref value) : throw new NotSupportedException();

        public static ref T Add<T>(ref T value, int count) =>
            ref Moved(ref value, (long)count * Intrinsic.SizeOf<T>());
        public static ref T Add<T>(ref T value, IntPtr count) =>
            ref Moved(ref value, (long)count * Intrinsic.SizeOf<T>());
        public static ref T Add<T>(ref T value, UIntPtr count) =>
            ref Moved(ref value, Signed(count) * Intrinsic.SizeOf<T>());
        public static void* Add<T>(void* at, int count) => (byte*)at + (long)count * SizeOf<T>();
        public static ref T AddByteOffset<T>(ref T value, IntPtr size) =>
            ref Moved(ref value, (long)size);
        public static ref T AddByteOffset<T>(ref T value, UIntPtr size) =>
            ref Moved(ref value, Signed(size));
        public static ref T Subtract<T>(ref T value, int count) =>
            ref Moved(ref value, -(long)count * Intrinsic.SizeOf<T>());
        public static ref T Subtract<T>(ref T value, IntPtr count) =>
            ref Moved(ref value, -(long)count * Intrinsic.SizeOf<T>());
        public static ref T Subtract<T>(ref T value, UIntPtr count) =>
            ref Moved(ref value, -Signed(count) * Intrinsic.SizeOf<T>());
        public static void* Subtract<T>(void* at, int count) =>
            (byte*)at - (long)count * SizeOf<T>();
        public static ref T SubtractByteOffset<T>(ref T value, IntPtr size) =>
            ref Moved(ref value, -(long)size);
        public static ref T SubtractByteOffset<T>(ref T value, UIntPtr size) =>
            ref Moved(ref value, -Signed(size));

        public static IntPtr ByteOffset<T>(ref T from, ref T to) =>
            (IntPtr)(AddressOf(ref to) - AddressOf(ref from));
        public static bool AreSame<T>(ref T a, ref T b) => AddressOf(ref a) == AddressOf(ref b);
        public static bool IsAddressLessThan<T>(ref T a, ref T b) =>
            AddressOf(ref a) < AddressOf(ref b);
        public static bool IsAddressGreaterThan<T>(ref T a, ref T b) =>
            IsAddressLessThan(ref b, ref a);
        public static bool IsAddressLessThanOrEqualTo<T>(ref T a, ref T b) =>
            !IsAddressLessThan(ref b, ref a);
        public static bool IsAddressGreaterThanOrEqualTo<T>(ref T a, ref T b) =>
            !IsAddressLessThan(ref a, ref b);

        public static T Read<T>(void* at) => AsRef<T>(at);
        public static T ReadUnaligned<T>(void* at) => AsRef<T>(at);
        public static T ReadUnaligned<T>(ref byte at) => As<byte, T>(ref at);
        public static void Write<T>(void* at, T value) => AsRef<T>(at) = value;
        public static void WriteUnaligned<T>(void* at, T value) => AsRef<T>(at) = value;
        public static void WriteUnaligned<T>(ref byte at, T value) => As<byte, T>(ref at) = value;
        public static void Copy<T>(void* to, ref T from) => AsRef<T>(to) = from;
        public static void Copy<T>(ref T to, void* from) => to = AsRef<T>(from);

        public static void CopyBlock(void* to, void* from, uint size) =>
            Primitive.move(to, from, size);
        public static void CopyBlock(ref byte to, ref byte from, uint size) =>
            CopyBlock(AddressOf(ref to), AddressOf(ref from), size);
        public static void CopyBlockUnaligned(void* to, void* from, uint size) =>
            CopyBlock(to, from, size);
        public static void CopyBlockUnaligned(ref byte to, ref byte from, uint size) =>
            CopyBlock(ref to, ref from, size);
        public static void InitBlock(void* to, byte value, uint size) =>
            Primitive.fill(to, value, size, 1);
        public static void InitBlock(ref byte to, byte value, uint size) =>
            InitBlock(AddressOf(ref to), value, size);
        public static void InitBlockUnaligned(void* to, byte value, uint size) =>
            InitBlock(to, value, size);
        public static void InitBlockUnaligned(ref byte to, byte value, uint size) =>
            InitBlock(ref to, value, size);

        // The value lies after the header. The cast faults as the real method would.
        public static ref T Unbox<T>(object box)
        {
            T value = (T)box;
            return ref AsRef<T>((byte*)Intrinsic.Same(box) + 8);
        }

        // Objects here are not laid out as the runtime's are.
        public static T As<T>(object value) where T : class
        {
            if (value != null && !(value is T))
                Primitive.unsupported("Unsafe.As is supported only where a cast would succeed");
            return Intrinsic.Same<object, T>(value);
        }
    }
}

namespace System.Runtime.InteropServices
{
    public static unsafe class MemoryMarshal
    {
        static Span<byte> Plain<T>(Span<byte> bytes) =>
            Intrinsic.HasReferences<T>() ? throw new ArgumentException() : bytes;

        public static ref T GetReference<T>(Span<T> span) => ref span.First;
        public static ref T GetReference<T>(ReadOnlySpan<T> span) => ref span.span.First;
        public static ref T GetArrayDataReference<T>(T[] array) =>
            ref Unsafe.As<byte, T>(ref GetArrayDataReference((Array)array));
        public static ref byte GetArrayDataReference(Array array) => ref array.GetRawSzArrayData();
        public static Span<T> CreateSpan<T>(ref T first, int length) =>
            Span<T>.Over(ref first, length);
        public static ReadOnlySpan<T> CreateReadOnlySpan<T>(ref T first, int length) =>
            Span<T>.Over(ref first, length);
        public static Memory<T> AsMemory<T>(ReadOnlyMemory<T> memory) => memory.memory;
        public static Memory<T> CreateFromPinnedArray<T>(T[] array, int start, int length) =>
            new Memory<T>(array, start, length);

        public static ReadOnlySpan<T> CreateReadOnlySpanFromNullTerminatedOfIntegers<T>(
            Pointer<T> text)
        {
            ref T first = ref Intrinsic.Target(text);
            int length = 0;
            while (!Unsafe.IsNullRef(ref first) &&
                   Intrinsic.Widen(Unsafe.Add(ref first, length)) != 0)
                length++;
            return Span<T>.Over(ref first, length);
        }

        public static IEnumerable<T> ToEnumerable<T>(ReadOnlyMemory<T> memory) =>
            new SpanCursor<T> { All = memory.memory.span };

        public static bool TryGetArray<T>(ReadOnlyMemory<T> memory, out ArraySegment<T> segment)
        {
            int start;
            T[] array = memory.memory.OwnerAs<T[]>(out start);
            if (array != null)
                segment = new ArraySegment<T>(array, start, memory.Length);
            else
                segment = memory.IsEmpty ? new ArraySegment<T>(new T[0]) : default(ArraySegment<T>);
            return segment.Array != null;
        }

        public static bool TryGetString(ReadOnlyMemory<char> memory, out string text, out int start,
                                        out int length)
        {
            text = memory.memory.OwnerAs<string>(out start);
            bool isString = (object)text != null;
            start = isString ? start : 0;
            length = isString ? memory.Length : 0;
            return isString;
        }

        // MemoryManager<T> has no model, so a Memory<T> whose owner is known has none.
        public static bool TryGetMemoryManager<T, M>(ReadOnlyMemory<T> memory, out M manager,
                                                     out int start, out int length)
        {
            memory.memory.OwnerAs<object>(out start);
            manager = default(M);
            start = length = 0;
            return false;
        }

        public static bool TryGetMemoryManager<T, M>(ReadOnlyMemory<T> memory, out M manager)
        {
            int start, length;
            return TryGetMemoryManager(memory, out manager, out start, out length);
        }

        public static Span<TTo> Cast<TFrom, TTo>(Span<TFrom> span)
        {
            if (Intrinsic.HasReferences<TFrom>() || Intrinsic.HasReferences<TTo>())
                throw new ArgumentException();
            int from = Intrinsic.SizeOf<TFrom>(), to = Intrinsic.SizeOf<TTo>();
            long length = from % to == 0 ? (long)span.Length * (from / to)
                        : to % from == 0 ? span.Length / (to / from) : span.Size / to;
            return new Span<TTo>(checked((int)length), span.first);
        }

        public static ReadOnlySpan<TTo> Cast<TFrom, TTo>(ReadOnlySpan<TFrom> span) =>
            Cast<TFrom, TTo>(span.span);
        public static Span<byte> AsBytes<T>(Span<T> span) => Cast<T, byte>(span);
        public static ReadOnlySpan<byte> AsBytes<T>(ReadOnlySpan<T> span) => AsBytes(span.span);

        public static ref T AsRef<T>(Span<byte> bytes) => ref Bytes.Little<T>(Plain<T>(bytes));
        public static ref T AsRef<T>(ReadOnlySpan<byte> bytes) => ref AsRef<T>(bytes.span);
        public static T Read<T>(ReadOnlySpan<byte> bytes) => AsRef<T>(bytes.span);
        public static void Write<T>(Span<byte> bytes, ref T value) => AsRef<T>(bytes) = value;
        public static bool TryRead<T>(ReadOnlySpan<byte> bytes, out T value) =>
            Bytes.TryLittle(Plain<T>(bytes.span), out value);
        public static bool TryWrite<T>(Span<byte> bytes, ref T value) =>
            Bytes.TryPut(Plain<T>(bytes), value);
    }

    public static class CollectionsMarshal
    {
        public static Span<T> AsSpan<T>(List<T> list) =>
            list == null ? default(Span<T>) : list.store.Share();
        public static void SetCount<T>(List<T> list, int count) => list.store.SetCount(count);

        public static ref V GetValueRefOrNullRef<K, V>(Dictionary<K, V> map, K key)
        {
            Entry<K, V> entry = map.Find(key);
            if (!entry.IsPresent)
                return ref Unsafe.NullRef<V>();
            return ref map.table.Lend(entry);
        }

        public static ref V GetValueRefOrAddDefault<K, V>(Dictionary<K, V> map, K key,
                                                          out bool exists)
        {
            Entry<K, V> entry = map.Find(key);
            exists = !map.table.SetPresence(entry, true);
            if (!exists)
                entry.Value = default(V);
            return ref map.table.Lend(entry);
        }
    }
}
