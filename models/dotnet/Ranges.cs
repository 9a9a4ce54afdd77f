// The views of a range that can lie on the heap, and the types behind a[^1] and a[1..].
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;
using static Memprove.Runtime;

namespace Memprove
{
    sealed class SpanCursor<T> : IEnumerator<T>, IEnumerable<T>
    {
        public Span<T> All;
        int position = -1;

        public bool MoveNext() => position < All.Length && ++position < All.Length;
        public T Current => All.Slice(position, 1)[0];
        object IEnumerator.Current => Current;
        public void Reset() => position = -1;
        public void Dispose() { }
        public IEnumerator<T> GetEnumerator() => new SpanCursor<T> { All = All };
        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

namespace System
{
    // Nothing here is collected or moved, so a span can be kept anywhere.
    public unsafe struct Memory<T> : IEquatable<Memory<T>>
    {
        internal Span<T> span;
        // The array or the string, unless it is the caller's.
        internal object owner;

        public Memory(T[] array) : this(array, 0, array == null ? 0 : array.Length) { }

        public Memory(T[] array, int start, int length)
        {
            span = new Span<T>(array, start, length);
            owner = array;
        }

        internal Owner OwnerAs<Owner>(out int start) where Owner : class
        {
            if (owner == null && span.first != null)
                Primitive.unsupported("what lies behind the caller's Memory<T> is not known");
            start = owner == null ? 0 : (int)((span.first - Sequence.Of(owner)->Data) /
                                              Intrinsic.SizeOf<T>());
            return owner as Owner;
        }

        void BecomeInput() => span = Span<T>.Viewing(Intrinsic.InputObject<T[]>());
        void Overwrite() => span.Overwrite();

        public Span<T> Span => span;
        public int Length => span.Length;
        public bool IsEmpty => span.IsEmpty;
        public static Memory<T> Empty => default(Memory<T>);
        public Memory<T> Slice(int start) => Slice(start, Length - start);
        public Memory<T> Slice(int start, int count) =>
            new Memory<T> { span = span.Slice(start, count), owner = owner };
        public void CopyTo(Memory<T> to) => span.CopyTo(to.span);
        public bool TryCopyTo(Memory<T> to) => span.TryCopyTo(to.span);
        public T[] ToArray() => span.ToArray();
        public bool Equals(Memory<T> other) => span == other.span;
        public Buffers.MemoryHandle Pin() =>
            new Buffers.MemoryHandle { first = span.first, isHeld = Pins.Hold(span.first) };
        public static implicit operator Memory<T>(T[] array) => new Memory<T>(array);
        public static implicit operator ReadOnlyMemory<T>(Memory<T> memory) =>
            new ReadOnlyMemory<T> { memory = memory };
    }

    public struct ReadOnlyMemory<T> : IEquatable<ReadOnlyMemory<T>>
    {
        internal Memory<T> memory;

        public ReadOnlyMemory(T[] array) : this(array, 0, array == null ? 0 : array.Length) { }
        public ReadOnlyMemory(T[] array, int start, int length) =>
            memory = new Memory<T> { span = Span<T>.Viewing(array, start, length), owner = array };
        void BecomeInput() => memory.span = Span<T>.Viewing(Intrinsic.InputObject<T[]>());

        public ReadOnlySpan<T> Span => memory.span;
        public int Length => memory.Length;
        public bool IsEmpty => memory.IsEmpty;
        public static ReadOnlyMemory<T> Empty => default(ReadOnlyMemory<T>);
        public ReadOnlyMemory<T> Slice(int start) => memory.Slice(start);
        public ReadOnlyMemory<T> Slice(int start, int count) => memory.Slice(start, count);
        public void CopyTo(Memory<T> to) => memory.CopyTo(to);
        public bool TryCopyTo(Memory<T> to) => memory.TryCopyTo(to);
        public T[] ToArray() => memory.ToArray();
        public override string ToString() => memory.span.ToString();
        public bool Equals(ReadOnlyMemory<T> other) => memory.Equals(other.memory);
        public Buffers.MemoryHandle Pin() => memory.Pin();
        public static implicit operator ReadOnlyMemory<T>(T[] array) =>
            new ReadOnlyMemory<T>(array);
    }

    // The fields have their real names, so the runtime's other methods work on it.
    public struct ArraySegment<T> : IList<T>, IReadOnlyList<T>
    {
        public T[] _array;
        public int _offset, _count;

        public unsafe ArraySegment(T[] array)
            : this(array, 0, Sequence.OfArgument(array)->Length) { }

        public ArraySegment(T[] array, int offset, int count)
        {
            ArgumentNullException.ThrowIfNull(array, null);
            CheckRange(offset, count, array.Length);
            _array = array;
            _offset = offset;
            _count = count;
        }

        void BecomeInput()
        {
            _array = Intrinsic.Input<T[]>("Array");
            if (_array == null)
                return;
            _offset = Intrinsic.Input<int>("Offset");
            _count = Intrinsic.Input<int>("Count");
            Primitive.assume(_offset >= 0);
            Primitive.assume(_count >= 0);
            Primitive.assume(_offset <= _array.Length - _count);
        }

        Span<T> Elements => Span<T>.Viewing(_array, _offset, _count);
        void Overwrite() => Elements.Overwrite();

        public T this[int index]
        {
            get => Elements.Slice(index, 1)[0];
            set => Elements.Slice(index, 1).Fill(value);
        }

        public T[] Array => _array;
        public int Offset => _offset;
        public int Count => _count;
        public void CopyTo(T[] to, int start) =>
            Elements.CopyTo(Span<T>.Viewing(to).Slice(start));
        bool ICollection<T>.IsReadOnly => true;
        int IList<T>.IndexOf(T item) => MemoryExtensions.IndexOf(Elements, item);
        bool ICollection<T>.Contains(T item) => MemoryExtensions.Contains(Elements, item);
        void IList<T>.Insert(int index, T item) => throw new NotSupportedException();
        void IList<T>.RemoveAt(int index) => throw new NotSupportedException();
        void ICollection<T>.Add(T item) => throw new NotSupportedException();
        bool ICollection<T>.Remove(T item) => throw new NotSupportedException();
        void ICollection<T>.Clear() => throw new NotSupportedException();
        IEnumerator<T> IEnumerable<T>.GetEnumerator() => new SpanCursor<T> { All = Elements };
        IEnumerator IEnumerable.GetEnumerator() => new SpanCursor<T> { All = Elements };
    }

    public struct Index : IEquatable<Index>
    {
        // From the end, it is the complement.
        public int position;

        public Index(int value, bool isFromEnd)
        {
            CheckRange(value, 0, value);
            position = isFromEnd ? -1 - value : value;
        }

        public static Index Start => new Index(0, false);
        public static Index End => new Index(0, true);
        public static Index FromStart(int value) => new Index(value, false);
        public static Index FromEnd(int value) => new Index(value, true);
        public int Value => IsFromEnd ? -1 - position : position;
        public bool IsFromEnd => position < 0;
        public int GetOffset(int length) => IsFromEnd ? length + 1 + position : position;
        public bool Equals(Index other) => position == other.position;
        public static implicit operator Index(int value) => FromStart(value);
    }

    public struct Range : IEquatable<Range>
    {
        public Index start, end;

        public Range(Index start, Index end)
        {
            this.start = start;
            this.end = end;
        }

        public Index Start => start;
        public Index End => end;
        public static Range All => new Range(Index.Start, Index.End);
        public static Range StartAt(Index start) => new Range(start, Index.End);
        public static Range EndAt(Index end) => new Range(Index.Start, end);
        public bool Equals(Range other) => start.Equals(other.start) && end.Equals(other.end);

        public ValueTuple<int, int> GetOffsetAndLength(int length)
        {
            int from = start.GetOffset(length), count = end.GetOffset(length) - from;
            CheckRange(from, count, length);
            return new ValueTuple<int, int>(from, count);
        }
    }
}

namespace System.Buffers
{
    public unsafe struct MemoryHandle : IDisposable
    {
        internal byte* first;
        internal bool isHeld;

        public void* Pointer => first;

        public void Dispose()
        {
            if (isHeld)
                Pins.Release(first);
            this = default(MemoryHandle);
        }
    }
}
