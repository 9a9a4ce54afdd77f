// LinkedList<T>, whose nodes the program can hold.
using Memprove;

namespace System.Collections.Generic
{
    // In a list from the caller, `gap` counts the nodes after this one that are yet to be made.
    public sealed class LinkedListNode<T>
    {
        internal LinkedList<T> list;
        internal LinkedListNode<T> next, previous;
        internal int gap;
        T item;

        public LinkedListNode(T value) => item = value;
        void BecomeInput() =>
            Primitive.unsupported("a LinkedListNode from outside is not supported");

        public T Value
        {
            get => item;
            set => item = value;
        }

        public LinkedList<T> List => list;

        public LinkedListNode<T> Next
        {
            get {
                if (gap > 0) {
                    list.Link(this, Intrinsic.Input<T>("Value"), next).gap = gap - 1;
                    gap = 0;
                }
                return next;
            }
        }

        public LinkedListNode<T> Previous
        {
            get {
                if (previous != null && previous.gap > 0) {
                    previous.gap--;
                    list.Link(previous, Intrinsic.Input<T>("Value"), this);
                }
                return previous;
            }
        }
    }

    public class LinkedList<T> : ICollection<T>, IReadOnlyCollection<T>
    {
        LinkedListNode<T> first, last;
        int count;

        void BecomeInput()
        {
            count = Intrinsic.Input<int>("Count");
            Primitive.assume(count >= 0);
            if (count > 0)
                Link(null, Intrinsic.Input<T>("First.Value"), null);
            if (count > 1)
                Link(first, Intrinsic.Input<T>("Last.Value"), null).previous.gap = count - 2;
        }

        internal LinkedListNode<T> Link(LinkedListNode<T> previous, T value, LinkedListNode<T> next)
        {
            var node = new LinkedListNode<T>(value) { list = this, previous = previous,
                next = next };
            if (previous == null)
                first = node;
            else
                previous.next = node;
            if (next == null)
                last = node;
            else
                next.previous = node;
            return node;
        }

        LinkedListNode<T> Add(LinkedListNode<T> previous, T value, LinkedListNode<T> next)
        {
            count = checked(count + 1);
            return Link(previous, value, next);
        }

        public int Count => count;
        public LinkedListNode<T> First => first;
        public LinkedListNode<T> Last => last;
        public LinkedListNode<T> AddFirst(T value) => Add(null, value, first);
        public LinkedListNode<T> AddLast(T value) => Add(last, value, null);
        public void RemoveFirst() => Remove(first ?? throw new InvalidOperationException());
        public void RemoveLast() => Remove(last ?? throw new InvalidOperationException());
        void ICollection<T>.Add(T value) => AddLast(value);
        bool ICollection<T>.IsReadOnly => false;

        public void Remove(LinkedListNode<T> node)
        {
            if ((node ?? throw new ArgumentNullException()).list != this)
                throw new InvalidOperationException();
            LinkedListNode<T> previous = node.Previous, next = node.Next;
            if (previous == null)
                first = next;
            else
                previous.next = next;
            if (next == null)
                last = previous;
            else
                next.previous = previous;
            node.list = null;
            node.next = node.previous = null;
            count--;
        }

        public extern void Clear();
        public extern bool Contains(T value);
        public extern void CopyTo(T[] to, int start);
        public extern bool Remove(T value);
        extern IEnumerator<T> IEnumerable<T>.GetEnumerator();
        extern IEnumerator IEnumerable.GetEnumerator();
    }
}
