// Native memory, and copies between it and arrays.
using System;
using Memprove;
using static Memprove.Runtime;

namespace System
{
    public static unsafe class Buffer
    {
        static long SizeOf(Array array) =>
            (long)Sequence.OfArgument(array)->Length * Sequence.Of(array)->ElementSize;

        public static int ByteLength(Array array) => checked((int)SizeOf(array));

        static bool IsRefused(Array array) =>
            !HoldsNumbers(array) &&
            (array is object[] || Sequence.Of(array)->Bounds == null || Intrinsic.Vague<bool>());

        public static void BlockCopy(Array from, int start, Array to, int toStart, int count)
        {
            long fromSize = SizeOf(from), toSize = SizeOf(to);
            if (start < 0 || toStart < 0 || count < 0)
                throw new ArgumentOutOfRangeException();
            if (IsRefused(from) || IsRefused(to) || (long)start + count > fromSize ||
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
        static void Memmove<T>(ref T to, ref T from, UIntPtr count) =>
            ArrayOf<T>.Move((byte*)Intrinsic.Same(ref to), (byte*)Intrinsic.Same(ref from),
                            checked((int)(ulong)count),
                            Intrinsic.HasReferences<T>() &&
                                Intrinsic.Same(ref to) > Intrinsic.Same(ref from));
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
            (long)size >= 0 ? (IntPtr)Intrinsic.AllocateNative((long)size, 16)
                            : throw new OutOfMemoryException();

        public static IntPtr ReAllocHGlobal(IntPtr block, IntPtr size) =>
            (IntPtr)NativeMemory.Replace((void*)block, (void*)AllocHGlobal(size), (long)size);

        public static IntPtr StringToHGlobalUni(string value)
        {
            if (value == null)
                return default(IntPtr);
            IntPtr block = AllocHGlobal((IntPtr)(2L * value.Length + 2));
            Primitive.move((void*)block, Memprove.Text.CharsOf(value), 2L * value.Length + 2);
            return block;
        }

        static string Decoded(IntPtr text, long size)
        {
            Primitive.check_read((void*)text, size);
            return Memprove.Text.Unknown(size > 0 ? 1 : 0);
        }

        public static string PtrToStringUni(IntPtr text) =>
            (void*)text == null ? null : string.Construct((char*)text);
        public static string PtrToStringUni(IntPtr text, int length) =>
            string.Construct((char*)text, 0, length);
        public static string PtrToStringAnsi(IntPtr text) => PtrToStringUTF8(text);
        public static string PtrToStringAnsi(IntPtr text, int size) => PtrToStringUTF8(text, size);

        public static string PtrToStringUTF8(IntPtr text, int size)
        {
            ArgumentNullException.ThrowIfNull((void*)text, null);
            CheckRange(size, 0, size);
            return Decoded(text, size);
        }

        public static string PtrToStringUTF8(IntPtr text)
        {
            if ((void*)text == null)
                return null;
            long size = 0;
            while (((byte*)text)[size] != 0)
                size++;
            return Decoded(text, size);
        }

        public static int SizeOf(Type type) => Known(type).MarshalledSize;
        public static int SizeOf<T>() => SizeOf(typeof(T));
        public static int SizeOf<T>(T value) => SizeOf(typeof(T));

        static ref T Plain<T>(IntPtr at)
        {
            SizeOf<T>();
            return ref Intrinsic.Same<T>((void*)at);
        }

        public static T PtrToStructure<T>(IntPtr at) => Plain<T>(at);
        public static void StructureToPtr<T>(T value, IntPtr at, bool frees) =>
            Plain<T>((void*)at != null ? at : throw new ArgumentNullException()) = value;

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

    public enum GCHandleType { Weak, WeakTrackResurrection, Normal, Pinned }

    // Freeing a handle releases its cell, so a copy of it then fails.
    public unsafe struct GCHandle : IEquatable<GCHandle>
    {
        void* cell;

        void BecomeInput() => this = Intrinsic.Input<bool>("IsAllocated")
                                         ? Holding(Intrinsic.Input<object>("Target"),
                                                   Intrinsic.Input<bool>("it is pinned"))
                                         : default(GCHandle);

        void* Cell => cell != null ? cell : throw new InvalidOperationException();
        public bool IsAllocated => cell != null;
        public bool Equals(GCHandle other) => cell == other.cell;
        public static GCHandle Alloc(object target) => Alloc(target, GCHandleType.Normal);
        public static IntPtr ToIntPtr(GCHandle handle) =>
            (IntPtr)(handle.cell == null ? null : (byte*)handle.cell - 1);
        public static explicit operator IntPtr(GCHandle handle) => ToIntPtr(handle);
        public static explicit operator GCHandle(IntPtr number) => FromIntPtr(number);

        public static GCHandle FromIntPtr(IntPtr number)
        {
            if ((void*)number != null && Primitive.target((void*)number) != Primitive.OwnObject)
                Primitive.unsupported("a GCHandle that was made elsewhere is not supported");
            void* cell = (void*)number == null ? null : (byte*)number + 1;
            return new GCHandle { cell = new GCHandle { cell = cell }.Cell };
        }

        public static GCHandle Alloc(object target, GCHandleType kind)
        {
            if (kind < GCHandleType.Normal)
                Primitive.unsupported("a weak GCHandle is not supported");
            if (kind == GCHandleType.Pinned && target != null && !(target is string) &&
                !HoldsNumbers(target) && (target is object[] || Intrinsic.Vague<bool>()))
                throw new ArgumentException();
            GCHandle handle = Holding(target, kind == GCHandleType.Pinned);
            if (Intrinsic.HasPins() && kind == GCHandleType.Pinned)
                Pins.Hold(((byte**)handle.cell)[2] = (byte*)handle.AddrOfPinnedObject());
            return handle;
        }

        // The cell has the target, whether that is pinned, and the address that Pins holds.
        static GCHandle Holding(object target, bool isPinned)
        {
            void* cell = Primitive.allocate(24, 8, Primitive.Zeroed | Primitive.NotFreeable);
            ((bool*)cell)[8] = isPinned;
            return new GCHandle { cell = cell, Target = target };
        }

        public object Target
        {
            get => Intrinsic.Same<object>(Cell);
            set
            {
                Unpin();
                Intrinsic.Same<object>(Cell) = value;
            }
        }

        void Unpin()
        {
            Pins.Release(((byte**)Cell)[2]);
            ((byte**)cell)[2] = null;
        }

        public IntPtr AddrOfPinnedObject()
        {
            object target = ((bool*)Cell)[8] ? Target : throw new InvalidOperationException();
            if (target == null)
                return default(IntPtr);
            bool hasElements = target is Array || target is string;
            return (IntPtr)(hasElements ? Sequence.Of(target)->Data
                                        : (byte*)Intrinsic.Same(target) + 8);
        }

        public void Free()
        {
            Unpin();
            Primitive.restrict(Cell, 0);
            cell = null;
        }
    }

    public static unsafe class NativeMemory
    {
        static long Bytes(UIntPtr count, UIntPtr size)
        {
            if ((ulong)size != 0 && (ulong)count > 0x7fffffffffffffff / (ulong)size)
                throw new OutOfMemoryException();
            return (long)(ulong)count * (long)(ulong)size;
        }

        static long Bytes(UIntPtr size) =>
            (long)(ulong)size >= 0 ? (long)(ulong)size : throw new OutOfMemoryException();

        static void* Zeroed(long size)
        {
            void* block = Intrinsic.AllocateNative(size, 16);
            Primitive.fill(block, 0, size, 1);
            return block;
        }

        internal static void* Replace(void* old, void* block, long size)
        {
            if (old != null)
                Primitive.move(block, old, Math.Min(Primitive.block_size(old), size));
            Primitive.free(old);
            return block;
        }

        public static void* Alloc(UIntPtr size) => Intrinsic.AllocateNative(Bytes(size), 16);
        public static void* Alloc(UIntPtr count, UIntPtr size) =>
            Intrinsic.AllocateNative(Bytes(count, size), 16);
        public static void* AllocZeroed(UIntPtr size) => Zeroed(Bytes(size));
        public static void* AllocZeroed(UIntPtr count, UIntPtr size) => Zeroed(Bytes(count, size));
        public static void* Realloc(void* old, UIntPtr size) =>
            Replace(old, Alloc(size), Bytes(size));
        public static void* AlignedRealloc(void* old, UIntPtr size, UIntPtr alignment) =>
            Replace(old, AlignedAlloc(size, alignment), Bytes(size));
        public static void Free(void* block) => Primitive.free(block);
        public static void AlignedFree(void* block) => Primitive.free(block);
        public static void Clear(void* to, UIntPtr size) => Fill(to, size, 0);
        public static void Fill(void* to, UIntPtr size, byte value) =>
            Primitive.fill(to, value, (long)(ulong)size, 1);
        public static void Copy(void* from, void* to, UIntPtr size) =>
            Primitive.move(to, from, (long)(ulong)size);

        // A block's alignment has to be a constant.
        public static void* AlignedAlloc(UIntPtr size, UIntPtr alignment)
        {
            ulong unit = (ulong)alignment;
            if (unit == 0 || (unit & (unit - 1)) != 0)
                throw new ArgumentException();
            if (unit <= 16)
                return Alloc(size);
            if (unit == 32)
                return Intrinsic.AllocateNative(Bytes(size), 32);
            if (unit < 4096)
                return Intrinsic.AllocateNative(Bytes(size), 64);
            return Intrinsic.AllocateNative(Bytes(size), 4096);
        }
    }
}
