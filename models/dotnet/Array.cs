// Arrays of any rank. System.Array reaches the elements through IArray, which the front end
// answers with the ArrayOf<T> of the array's own element type.
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;
using static Memprove.Runtime;

namespace Memprove
{
    // Positions count from 0, in row order.
    interface IArray
    {
        object Read(int position);
        void Write(int position, object value);
        void CopyElements(int position, Array to, int toPosition, int count);
    }

    // Also the generic interfaces of vectors, with the array as the first parameter.
    static unsafe class ArrayOf<T>
    {
        static T[] Flat(Array array) => Intrinsic.Same<Array, T[]>(array);

        public static object Read(Array array, int position) => Flat(array)[position];

        public static void Write(Array array, int position, object value)
        {
            if (Intrinsic.IsValueType<T>() && value != null && !(value is T) && value is ValueType)
                Primitive.unsupported(
                    "Array.SetValue is not supported with a value of another type");
            Intrinsic.Same<T>(Sequence.Of(array)->Data + (long)position * Intrinsic.SizeOf<T>()) =
                value == null ? default(T) : (T)value;
        }

        public static void CopyElements(Array from, int position, Array to, int toPosition,
            int count)
        {
            if (Sequence.Of(from)->Type != Sequence.Of(to)->Type)
                Primitive.unsupported("copying between arrays of different types is not supported");
            long size = Intrinsic.SizeOf<T>();
            Move(Sequence.Of(to)->Data + toPosition * size,
                Sequence.Of(from)->Data + position * size,
                 count, from == to && toPosition > position);
        }

        // A proof that has forgotten the elements knows nothing of which are the same object, and
        // says so if the code looks at one. So their markers may be copied as they are.
        static bool AreForgotten(byte* elements)
        {
            if (Primitive.is_proof() == 0)
                return false;
            Sequence* first = *(Sequence**)elements;
            return first != null && first->State == 4 && first->Type == 1;
        }

        // A reference from the caller has to be read before it is copied, to stay one object.
        public static void Move(byte* to, byte* from, int count, bool goesBackward)
        {
            long size = Intrinsic.SizeOf<T>();
            if (!Intrinsic.HasReferences<T>() || !Intrinsic.HasMarkers() ||
                (!Intrinsic.IsValueType<T>() && count > 0 && AreForgotten(from)))
                Primitive.move(to, from, count * size);
            else if (goesBackward)
                for (int i = count - 1; i >= 0; i--)
                    Intrinsic.Same<T>(to + i * size) = Intrinsic.Same<T>(from + i * size);
            else
                for (int i = 0; i < count; i++)
                    Intrinsic.Same<T>(to + i * size) = Intrinsic.Same<T>(from + i * size);
        }

        public static int Find(T[] array, T value, int end)
        {
            for (int i = 0; i < end; i++)
                if (Equal(array[i], value))
                    return i;
            return -1;
        }

        public static T get_Item(T[] array, int index)
        {
            CheckPosition(index, array.Length);
            return array[index];
        }

        public static void set_Item(T[] array, int index, T value)
        {
            CheckPosition(index, array.Length);
            array[index] = value;
        }

        public static int get_Count(T[] array) => array.Length;
        public static bool get_IsReadOnly(T[] array) => true;
        public static int IndexOf(T[] array, T value) => Find(array, value, array.Length);
        public static bool Contains(T[] array, T value) => IndexOf(array, value) >= 0;
        public static void CopyTo(T[] array, T[] to, int start) => array.CopyTo(to, start);
        public static IEnumerator<T> GetEnumerator(T[] array) => new Cursor<T>(array);
        public static void Add(T[] array, T value) => throw new NotSupportedException();
        public static void Insert(T[] array, int index, T value) =>
            throw new NotSupportedException();
        public static bool Remove(T[] array, T value) => throw new NotSupportedException();
        public static void RemoveAt(T[] array, int index) => throw new NotSupportedException();
        public static void Clear(T[] array) => throw new NotSupportedException();
    }

    class Cursor : IEnumerator
    {
        protected readonly Array array;
        int position = -1;

        public Cursor(Array array) => this.array = array;

        protected int Position =>
            position >= 0 && position < array.Length ? position
                                                     : throw new InvalidOperationException();

        public bool MoveNext() => position < array.Length && ++position < array.Length;
        public void Reset() => position = -1;
        object IEnumerator.Current => Intrinsic.Same<Array, IArray>(array).Read(Position);
    }

    sealed class Cursor<T> : Cursor, IEnumerator<T>
    {
        public Cursor(T[] array) : base(array) { }
        public T Current => Intrinsic.Same<Array, T[]>(array)[Position];
        public void Dispose() { }
    }
}

namespace System
{
    public abstract unsafe class Array : IEnumerable
    {
        const int MaxRank = 32;

        static IArray ElementsOf(Array array) => Intrinsic.Same<Array, IArray>(array);

        static Bounds BoundsOf(Array array, int dimension)
        {
            Sequence* view = Sequence.Of(array);
            Intrinsic.CheckIndex((uint)dimension < (uint)view->Rank);
            return view->Bounds != null ? view->Bounds[dimension]
                                        : new Bounds { Length = view->Length };
        }

        public int Length => Sequence.Of(this)->Length;
        public long LongLength => Length;
        public int Rank => Sequence.Of(this)->Rank;
        public int GetLength(int dimension) => BoundsOf(this, dimension).Length;
        public long GetLongLength(int dimension) => GetLength(dimension);
        public int GetUpperBound(int dimension) =>
            GetLowerBound(dimension) + GetLength(dimension) - 1;
        public IEnumerator GetEnumerator() => new Cursor(this);
        internal ref byte GetRawSzArrayData() => ref Intrinsic.Same<byte>(Sequence.Of(this)->Data);

        public int GetLowerBound(int dimension)
        {
            Intrinsic.AskForBounds();
            return BoundsOf(this, dimension).Lower;
        }

        // Adds one index to the position that the earlier ones give.
        static int Step(Array array, int position, int dimension, int index)
        {
            Bounds bounds = BoundsOf(array, dimension);
            Intrinsic.CheckIndex((uint)(index - bounds.Lower) < (uint)bounds.Length);
            return position * bounds.Length + (index - bounds.Lower);
        }

        static int PositionOf(Array array, int rank, int i, int j, int k)
        {
            if (array.Rank != rank)
                throw new ArgumentException();
            int position = Step(array, 0, 0, i);
            position = rank > 1 ? Step(array, position, 1, j) : position;
            return Inside(array, rank > 2 ? Step(array, position, 2, k) : position);
        }

        static int PositionOf(Array array, int[] indices)
        {
            if (array.Rank != Sequence.OfArgument(indices)->Length)
                throw new ArgumentException();
            int position = 0;
            for (int dimension = 0; dimension < indices.Length; dimension++)
                position = Step(array, position, dimension, indices[dimension]);
            return Inside(array, position);
        }

        // This follows from the steps, but only by arithmetic that is not linear.
        static int Inside(Array array, int position)
        {
            Primitive.assume((uint)position < (uint)array.Length);
            return position;
        }

        public object GetValue(int i) => ElementsOf(this).Read(PositionOf(this, 1, i, 0, 0));
        public object GetValue(int i, int j) => ElementsOf(this).Read(PositionOf(this, 2, i, j, 0));
        public object GetValue(int i, int j, int k) =>
            ElementsOf(this).Read(PositionOf(this, 3, i, j, k));
        public object GetValue(params int[] indices) =>
            ElementsOf(this).Read(PositionOf(this, indices));
        public void SetValue(object value, int i) =>
            ElementsOf(this).Write(PositionOf(this, 1, i, 0, 0), value);
        public void SetValue(object value, int i, int j) =>
            ElementsOf(this).Write(PositionOf(this, 2, i, j, 0), value);
        public void SetValue(object value, int i, int j, int k) =>
            ElementsOf(this).Write(PositionOf(this, 3, i, j, k), value);
        public void SetValue(object value, params int[] indices) =>
            ElementsOf(this).Write(PositionOf(this, indices), value);

        static Array Allocate(int type, int rank, int length, Bounds* bounds, int elementSize)
        {
            const int flags = Primitive.Zeroed | Primitive.NotFreeable;
            var view = (Sequence*)Primitive.allocate(sizeof(Sequence), 8, flags);
            view->Type = type;
            view->Length = length;
            view->Rank = rank;
            view->Data = (byte*)Primitive.allocate((long)length * elementSize, 8, flags);
            view->Bounds = bounds;
            view->ElementSize = elementSize;
            return Intrinsic.Same<IntPtr, Array>((IntPtr)view);
        }

        public static Array CreateInstance(Type element, int length)
        {
            IType type = Known(element);
            CheckRange(length, 0, length);
            return Allocate(type.ArrayType(0), 1, length, null, type.Size);
        }

        public static Array CreateInstance(Type element, int a, int b) =>
            CreateInstance(element, new[] { a, b });
        public static Array CreateInstance(Type element, int a, int b, int c) =>
            CreateInstance(element, new[] { a, b, c });

        public static Array CreateInstance(Type element, params int[] lengths) =>
            CreateInstance(element, lengths, new int[Sequence.OfArgument(lengths)->Length]);

        public static Array CreateInstance(Type element, int[] lengths, int[] lowerBounds)
        {
            IType type = Known(element);
            int rank = Sequence.OfArgument(lengths)->Length;
            if (rank < 1 || rank > MaxRank || rank != Sequence.OfArgument(lowerBounds)->Length)
                throw new ArgumentException();
            if (rank == 1 && lowerBounds[0] == 0)
                return CreateInstance(element, lengths[0]);
            var bounds = (Bounds*)Primitive.allocate((long)rank * sizeof(Bounds), 8,
                Primitive.NotFreeable);
            long total = 1;
            for (int i = 0; i < rank; i++) {
                if (lengths[i] < 0 || (long)lowerBounds[i] + lengths[i] > 0x7fffffff)
                    throw new ArgumentOutOfRangeException();
                total *= lengths[i];
                if (total > 0x7fffffff)
                    throw new OutOfMemoryException();
                bounds[i] = new Bounds { Lower = lowerBounds[i], Length = lengths[i] };
            }
            return Allocate(type.ArrayType(rank), rank, (int)total, bounds, type.Size);
        }

        public object Clone()
        {
            Sequence* view = Sequence.Of(this);
            Array copy = Allocate(view->Type, view->Rank, view->Length, view->Bounds,
                view->ElementSize);
            ElementsOf(this).CopyElements(0, copy, 0, Length);
            return copy;
        }

        static int FirstIndex(Array array)
        {
            Bounds* bounds = Sequence.OfArgument(array)->Bounds;
            return bounds == null ? 0 : bounds->Lower;
        }

        public void CopyTo(Array to, int start) => Copy(this, FirstIndex(this), to, start, Length);
        public static void Copy(Array from, Array to, int count) =>
            Copy(from, FirstIndex(from), to, FirstIndex(to), count);

        public static void Copy(Array from, int start, Array to, int toStart, int count)
        {
            start -= FirstIndex(from);
            toStart -= FirstIndex(to);
            if (from.Rank != to.Rank)
                throw new RankException();
            if (start < 0 || toStart < 0 || count < 0)
                throw new ArgumentOutOfRangeException();
            if (start > from.Length - count || toStart > to.Length - count)
                throw new ArgumentException();
            ElementsOf(from).CopyElements(start, to, toStart, count);
        }

        public static void Clear(Array array, int start, int count)
        {
            start -= FirstIndex(array);
            Intrinsic.CheckIndex(start >= 0 && count >= 0 && start <= array.Length - count);
            long size = Sequence.Of(array)->ElementSize;
            Memprove.Runtime.Clear(Sequence.Of(array)->Data + start * size, count * size);
        }

        public static T[] Empty<T>() => new T[0];

        public static int IndexOf<T>(T[] array, T value) =>
            ArrayOf<T>.Find(array, value, Sequence.OfArgument(array)->Length);

        public static void Resize<T>(ref T[] array, int length)
        {
            CheckRange(length, 0, length);
            if (array != null && array.Length == length)
                return;
            var resized = new T[length];
            if (array != null)
                ArrayOf<T>.Move(Sequence.Of(resized)->Data, Sequence.Of(array)->Data,
                                Math.Min(length, array.Length), false);
            array = resized;
        }

        static Span<T> Whole<T>(T[] array) =>
            Span<T>.Viewing(array, 0, Sequence.OfArgument(array)->Length);

        public static int MaxLength => 0x7fffffc7;
        public static void Clear(Array array) =>
            Clear(array, FirstIndex(array), Sequence.Of(array)->Length);
        public static void Fill<T>(T[] array, T value) => Whole(array).Fill(value);
        public static void Fill<T>(T[] array, T value, int start, int count) =>
            Whole(array).Slice(start, count).Fill(value);
        public static void Sort<T>(T[] array) => MemoryExtensions.Sort(Whole(array));
        public static void Reverse<T>(T[] array) => MemoryExtensions.Reverse(Whole(array));
    }
}
