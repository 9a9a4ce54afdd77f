// Spans. One trusts the length that it is given, so an access through a span that is too long fails
// as a pointer access does.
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
            if (!Intrinsic.IsValueType<T>() && array != null)
                Intrinsic.CheckExactArray(array);
            this = Viewing(array, start, length);
        }

        // These also take an array of a subclass of T, as code that only reads may.
        internal static Span<T> Viewing(T[] array) =>
            Viewing(array, 0, array == null ? 0 : array.Length);

        internal static Span<T> Viewing(T[] array, int start, int length)
        {
            CheckRange(start, length, array == null ? 0 : array.Length);
            long offset = (long)start * Intrinsic.SizeOf<T>();
            return new Span<T>(length, array == null ? null : Sequence.Of(array)->Data + offset);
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

        public Span(ref T only) : this(1, (byte*)Intrinsic.Same(ref only)) { }
        Span(ref T first, int length) : this(length, (byte*)Intrinsic.Same(ref first)) { }
        internal static Span<T> Over(ref T first, int length) => new Span<T>(ref first, length);

        void BecomeInput() => this = Viewing(Intrinsic.InputObject<T[]>());

        // What the caller's code may do with a span that it is given.
        internal void Overwrite()
        {
            if (!Intrinsic.HasReferences<T>())
                Primitive.fill_arbitrary(first, Size);
        }

        internal long Size => (long)length * Intrinsic.SizeOf<T>();
        internal ref T First => ref Intrinsic.Same<T>(first);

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
        public void Clear() => Memprove.Runtime.Clear(first, Size);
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
            if (Intrinsic.IsInteger<T>())
                Primitive.fill(first, Intrinsic.Widen(value), length, Intrinsic.SizeOf<T>());
            else
                for (int i = 0; i < length; i++)
                    this[i] = value;
        }

        public static bool operator ==(Span<T> a, Span<T> b) =>
            a.length == b.length && a.first == b.first;
        public static bool operator !=(Span<T> a, Span<T> b) => !(a == b);

        public override string ToString() =>
            typeof(T) == typeof(char) ? Memprove.Text.FromChars((char*)first, length)
                                      : Memprove.Text.Unknown(1);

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

        public ReadOnlySpan(T[] array) => span = Span<T>.Viewing(array);
        public ReadOnlySpan(T[] array, int start, int length) =>
            span = Span<T>.Viewing(array, start, length);
        public ReadOnlySpan(void* pointer, int length) => span = new Span<T>(pointer, length);
        public ReadOnlySpan(ref T only) => span = new Span<T>(ref only);
        ReadOnlySpan(ref T first, int length) => span = Span<T>.Over(ref first, length);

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
        public override string ToString() => span.ToString();
        public static bool operator ==(ReadOnlySpan<T> a, ReadOnlySpan<T> b) => a.span == b.span;
        public static bool operator !=(ReadOnlySpan<T> a, ReadOnlySpan<T> b) => a.span != b.span;
        public static ReadOnlySpan<T> CastUp<TDerived>(ReadOnlySpan<TDerived> items) =>
            new Span<T>(items.Length, items.span.first);
        public Enumerator GetEnumerator() => new Enumerator { inner = span.GetEnumerator() };
        public static implicit operator ReadOnlySpan<T>(T[] array) => new ReadOnlySpan<T>(array);

        public struct Enumerator
        {
            internal Span<T>.Enumerator inner;

            public bool MoveNext() => inner.MoveNext();
            public ref T Current => ref inner.Current;
        }
    }
}
