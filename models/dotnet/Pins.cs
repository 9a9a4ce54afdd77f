// Watches the objects that `fixed` pins. The collector may move one as soon as the statement ends,
// so an unmanaged pointer into it that may still be used gives unknown. src/front/cil/lower/pins.c
// puts in the calls. Other pointers into objects that nothing pins are noticed when they are used.
namespace Memprove
{
    unsafe struct Pin
    {
        byte* start;
        // Where pointers into the object have been stored since it was pinned.
        bool isOnStack, isElsewhere;

        public static bool Is(byte* at, int kind) =>
            (Primitive.inspect(at, Primitive.Kind) & kind) != 0;
        public static byte* StartOf(byte* at) => at - Primitive.inspect(at, Primitive.Offset);
        public static bool IsOwn(byte* at) => Primitive.target(at) == Primitive.OwnObject;
        // No path leads to a static field, not even from itself.
        public static bool IsInFrame(byte* at) =>
            IsOwn(at) && !Is(at, Primitive.IsHeap) && Primitive.reaches(at, at, 0) != 0;

        public bool Holds(byte* at) => start != null && IsOwn(at) && StartOf(at) == start;
        public bool IsStacked(byte* at) => isOnStack && Holds(at);

        public bool Take(byte* at)
        {
            if (start != null)
                return false;
            start = StartOf(at);
            return true;
        }

        public void Store(byte* place, byte* value)
        {
            if (!Holds(value))
                return;
            if (IsInFrame(place))
                isOnStack = true;
            else
                isElsewhere = true;
        }

        public bool Drop(byte* at)
        {
            if (!Holds(at))
                return false;
            if (isElsewhere)
                Pins.Refuse(at);
            this = default(Pin);
            return true;
        }
    }

    static unsafe class Pins
    {
        static Pin a, b, c, d, e, f, g, h;
        // Pinned by a handle or for life. Leaving one out can only give a needless unknown.
        static Pin w, x, y, z;
        // Released by a handle. A new pin does not mend the pointers from before.
        static Pin u, v;
        static bool hasEnded, hasDisguised;

        static bool CanMove(byte* at) =>
            Pin.IsOwn(at) && Pin.Is(at, Primitive.IsHeap | Primitive.IsWritable) &&
            !Pin.Is(at, Primitive.IsFreeable) && !Pin.IsInFrame(at);

        public static bool Hold(byte* at) =>
            Intrinsic.HasPins() && CanMove(at) &&
            (w.Take(at) || x.Take(at) || y.Take(at) || z.Take(at));

        public static void Release(byte* at)
        {
            if (!Intrinsic.HasPins() || !(w.Drop(at) || x.Drop(at) || y.Drop(at) || z.Drop(at)) ||
                IsHeld(at) || IsFixed(at))
                return;
            hasEnded = true;
            if (!u.Holds(at) && !v.Holds(at) && !u.Take(at) && !v.Take(at))
                Primitive.unsupported("handles are supported for at most two objects that they "
                                      + "have released");
        }

        static bool IsHeld(byte* at) => w.Holds(at) || x.Holds(at) || y.Holds(at) || z.Holds(at);

        static bool IsFixed(byte* at) =>
            a.Holds(at) || b.Holds(at) || c.Holds(at) || d.Holds(at) || e.Holds(at) ||
            f.Holds(at) || g.Holds(at) || h.Holds(at);

        static void Use(byte* at)
        {
            if (hasEnded)
                CheckPinned(at);
        }

        // The number of a GCHandle lies before its cell.
        static void CheckPinned(byte* at)
        {
            if (Pin.IsOwn(at) && (u.Holds(at) || v.Holds(at) ||
                                  (!IsFixed(at) && !IsHeld(at) && CanMove(at) &&
                                   Primitive.inspect(at, Primitive.Offset) != -1)))
                Primitive.unsupported("a pointer may be used while nothing pins its object, which "
                                      + "can then move");
        }

        public static void Refuse(byte* at)
        {
            if (!IsHeld(at))
                Primitive.unsupported("a pointer may outlive the fixed statement that pins its "
                                      + "object, which can then move");
        }

        // Returns null if this pin makes no difference.
        static byte* Begin(byte* at)
        {
            if (!CanMove(at) || IsFixed(at))
                return null;
            if (hasDisguised)
                Primitive.unsupported("a pointer may be kept in disguise from an earlier fixed "
                                      + "statement, and its object can have moved");
            if (!a.Take(at) && !b.Take(at) && !c.Take(at) && !d.Take(at) && !e.Take(at) &&
                !f.Take(at) && !g.Take(at) && !h.Take(at))
                Primitive.unsupported("fixed is supported for at most eight objects at a time");
            return Pin.StartOf(at);
        }

        // The checks at the end of the statement would not know the result for a pointer.
        static void Scramble(byte* value) => hasDisguised |= IsFixed(value);

        static void Add(byte* left, byte* right) =>
            hasDisguised |= (IsFixed(left) && Primitive.target(right) != 0) ||
                            (IsFixed(right) && Primitive.target(left) != 0);

        static void Subtract(byte* left, byte* right) =>
            hasDisguised |= IsFixed(right) &&
                            !(Pin.IsOwn(left) && Pin.StartOf(left) == Pin.StartOf(right));

        static void Store(byte* place, byte* value)
        {
            a.Store(place, value);
            b.Store(place, value);
            c.Store(place, value);
            d.Store(place, value);
            e.Store(place, value);
            f.Store(place, value);
            g.Store(place, value);
            h.Store(place, value);
        }

        // The three checks are given what is still in use when the pin ends.
        static void CheckPointer(byte* pin, byte* value)
        {
            if (Pin.IsOwn(value) && Pin.StartOf(value) == pin)
                Refuse(pin);
            CheckRef(pin, value);
        }

        static void CheckRef(byte* pin, byte* value)
        {
            if (IsStacked(pin) && Pin.IsInFrame(value))
                CheckContents(pin, value);
        }

        static void CheckContents(byte* pin, byte* block)
        {
            if (IsStacked(pin) &&
                (!Pin.Is(pin, Primitive.IsHeap) || Primitive.reaches(block, pin, 0) != 0))
                Refuse(pin);
        }

        static bool IsStacked(byte* at) =>
            a.IsStacked(at) || b.IsStacked(at) || c.IsStacked(at) || d.IsStacked(at) ||
            e.IsStacked(at) || f.IsStacked(at) || g.IsStacked(at) || h.IsStacked(at);

        static void End(byte* pin)
        {
            hasEnded = true;
            // What has lain in memory may have been copied in pieces.
            hasDisguised |= IsStacked(pin);
            if (!a.Drop(pin) && !b.Drop(pin) && !c.Drop(pin) && !d.Drop(pin) && !e.Drop(pin) &&
                !f.Drop(pin) && !g.Drop(pin))
                h.Drop(pin);
        }
    }
}
