// Watches the inline arrays and fixed buffers that have other fields beside them. Pointers are
// checked only against whole objects, and one that runs into the next field may be meant to, so
// such an access gives unknown. src/front/cil/lower/buffers.c puts in the calls.
//
// An object is known by its size and whether it is on the heap, since a pointer to it would keep it
// alive. Taking one object for another can only give a needless unknown.
namespace Memprove
{
    unsafe struct Member
    {
        long objectSize, start, size;
        bool isOnHeap, isLeft, isNested;

        static long OffsetOf(byte* at) => Primitive.inspect(at, Primitive.Offset);
        // The caller's memory has no size.
        static long SizeOf(byte* at) =>
            Primitive.target(at) == Primitive.OwnObject ? Primitive.inspect(at, Primitive.Size) : 0;
        static bool IsOnHeap(byte* at) =>
            (Primitive.inspect(at, Primitive.Kind) & Primitive.IsHeap) != 0;
        static void Refuse() => Primitive.unsupported(
            "an access may run from an inline array or a fixed buffer into another field");

        bool SharesObject(byte* at) =>
            size != 0 && Primitive.target(at) != 0 && IsOnHeap(at) == isOnHeap &&
            SizeOf(at) == objectSize;

        bool Holds(byte* at) => (ulong)(OffsetOf(at) - start) < (ulong)size;

        // Returns whether this now stands for that member.
        public bool Take(byte* first, long length, bool holdsOthers)
        {
            if (size != 0)
                return size == length && SharesObject(first) && OffsetOf(first) == start;
            objectSize = SizeOf(first);
            isOnHeap = IsOnHeap(first);
            start = OffsetOf(first);
            size = length;
            isNested = holdsOthers;
            return true;
        }

        public void Step(byte* from, byte* to)
        {
            if (SharesObject(from) && Holds(from) && !Holds(to))
                isLeft = true;
        }

        // Code may use the struct around the member, unless that could be one of its elements.
        public void Access(byte* at, long length, bool isOfHolder)
        {
            if (length == 0 || (isOfHolder && !(isNested && isLeft)) || !SharesObject(at))
                return;
            if (Holds(at) ? length > start + size - OffsetOf(at) : isLeft)
                Refuse();
        }
    }

    static unsafe class Members
    {
        static Member a, b, c, d, e, f;

        static void Take(byte* first, long size, bool isNested)
        {
            if (Primitive.target(first) != 0 && !a.Take(first, size, isNested) &&
                !b.Take(first, size, isNested) && !c.Take(first, size, isNested) &&
                !d.Take(first, size, isNested) && !e.Take(first, size, isNested) &&
                !f.Take(first, size, isNested))
                Primitive.unsupported("unchecked code is supported with at most six inline arrays "
                                      + "and fixed buffers that lie beside other fields");
        }

        static void Step(byte* from, byte* to)
        {
            if (Primitive.target(from) == 0)
                return;
            a.Step(from, to);
            b.Step(from, to);
            c.Step(from, to);
            d.Step(from, to);
            e.Step(from, to);
            f.Step(from, to);
        }

        static void Access(byte* at, long size, bool isOfHolder)
        {
            a.Access(at, size, isOfHolder);
            b.Access(at, size, isOfHolder);
            c.Access(at, size, isOfHolder);
            d.Access(at, size, isOfHolder);
            e.Access(at, size, isOfHolder);
            f.Access(at, size, isOfHolder);
        }
    }
}
