// ArrayPool<T>. Returning an array releases its elements, so that a later use of them, or of
// a span over them, is a use after free. An array that is never returned is merely collected.
using System;
using System.Buffers;
using Memprove;

namespace Memprove
{
    sealed unsafe class Pool<T> : ArrayPool<T>
    {
        const int Least = 16;
        const byte Rented = 1;

        public static readonly Pool<T> One = new Pool<T> { Most = 1 << 30 };

        // Longer arrays are not pooled.
        public int Most;

        // The next power of two. A proof covers every length that is enough.
        int LengthFor(int wanted)
        {
            if (wanted > Most)
                return wanted;
            if (Primitive.is_proof() != 0 && Primitive.is_constant(wanted) == 0)
                return Runtime.Between(Math.Max(wanted, Least), Most);
            int length = Least;
            while (length < wanted)
                length *= 2;
            return length;
        }

        // The array is new, or holds what its last user left in it. Anyone may have used the shared
        // pool, but another only this program.
        T[] Used(int length)
        {
            if (!Intrinsic.HasReferences<T>()) {
                T[] numbers = GC.AllocateUninitializedArray<T>(length, false);
                if (this != One)
                    Primitive.fill_approximate(Sequence.Of(numbers)->Data,
                                               new Span<T>(numbers).Size, 1, 0);
                return numbers;
            }
            if (!Intrinsic.Input<bool>("the rented array was not cleared"))
                return new T[length];
            if (this != One)
                Primitive.doubt("the pool may never have held such an array");
            T[] used = Intrinsic.InputObject<T[]>();
            Primitive.assume(used.Length == length);
            return used;
        }

        public override T[] Rent(int wanted)
        {
            Runtime.CheckRange(wanted, 0, wanted);
            if (wanted == 0)
                return new T[0];
            T[] array = Used(LengthFor(wanted));
            Sequence.Of(array)->Loan = Rented;
            return array;
        }

        public override void Return(T[] array, bool clears)
        {
            Sequence* view = Sequence.OfArgument(array);
            int length = view->Length;
            if (length == 0 || length > Most)
                return;
            if ((Primitive.inspect(view->Data, Primitive.Kind) & Primitive.IsLive) == 0)
                Primitive.fail("double-free", "an array is returned to its pool twice");
            if (view->Loan != Rented && (length < Least || (length & (length - 1)) != 0))
                throw new ArgumentException();
            // A proof must not take the caller's array for a fresh one again.
            Primitive.escape(view);
            Primitive.restrict(view->Data, 0);
        }
    }
}

namespace System.Buffers
{
    public delegate void SpanAction<T, in TArgument>(Span<T> span, TArgument argument);

    public abstract class ArrayPool<T>
    {
        public static ArrayPool<T> Shared => Pool<T>.One;
        public static ArrayPool<T> Create() => new Pool<T> { Most = 1 << 20 };
        public abstract T[] Rent(int wanted);
        public abstract void Return(T[] array, bool clears);
    }
}
