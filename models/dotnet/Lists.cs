// The collection interfaces, and the collections that keep an order. BecomeInput turns a zeroed
// object into any one that a caller could supply.
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;
using static Memprove.Runtime;

namespace Memprove
{
    // The array has the greatest length from the start, so it never moves.
    unsafe struct Store<T>
    {
        const int Room = 0x7fffffff;

        public T[] Items;
        public int Count, Version;
        int reserved;
        // A span has the array, which is then no longer than the list unless it is loose. If the
        // real array is known to be as long, it is full; the caller's may be.
        bool isShared, isLoose, isFull, isCallers;

        public static Store<T> New(int capacity) =>
            capacity >= 0 ? new Store<T> { Items = new T[Room], reserved = capacity }
                          : throw new ArgumentOutOfRangeException();

        public static Store<T> Input()
        {
            var store = new Store<T> { Items = Intrinsic.InputObject<T[]>(), isCallers = true };
            store.Count = Intrinsic.Input<int>("Count");
            // Such elements are made one by one.
            if (!Intrinsic.IsValueType<T>() || !Intrinsic.HasReferences<T>())
                Primitive.assume(store.Items.Length == Room);
            Primitive.assume(store.Count >= 0);
            Primitive.assume(store.Count <= store.Items.Length);
            return store;
        }

        // Unlike Array.Copy, this need not read references first: the old places are given up.
        public void Move(T[] from, int start, int toStart, int count)
        {
            long size = Intrinsic.SizeOf<T>();
            Primitive.move(Sequence.Of(Items)->Data + toStart * size,
                Sequence.Of(from)->Data + start * size, count * size);
        }

        public void Add(T item)
        {
            if (Count == Room)
                throw new OutOfMemoryException();
            if (isLoose || Count == Items.Length)
                Relocate(Room);
            Items[Count++] = item;
            Version++;
        }

        // Whether an earlier span still sees the list then depends on the real capacity.
        void Relocate(int length)
        {
            T[] old = Items;
            Items = new T[length];
            Move(old, 0, 0, Count);
            if (isShared && !isFull) {
                Primitive.doubt("a list has grown since CollectionsMarshal.AsSpan");
                Primitive.restrict(Sequence.Of(old)->Data, 0);
            }
            isShared = isLoose = isFull = false;
        }

        // An access beyond Count may only meet spare capacity. So where the capacity is not known,
        // one path rules such accesses out, and a loose one confirms all other findings.
        public Span<T> Share()
        {
            if (!isShared) {
                bool wasFull = isFull && Version == 1;
                bool mayBeFull = wasFull || (isCallers && Version == 0);
                isLoose = !mayBeFull && Primitive.is_proof() == 0 &&
                          !Intrinsic.Input<bool>("the span ends at the list's Count");
                if (!isLoose && !mayBeFull)
                    Primitive.doubt("the list may have capacity beyond its Count");
                if (!isLoose)
                    Relocate(Count);
                isShared = true;
                isFull = wasFull;
            }
            return Span<T>.Viewing(Items, 0, Count);
        }

        // The new elements are whatever the real array held.
        public void SetCount(int count)
        {
            CheckRange(count, 0, count);
            bool isFresh = Version == 0 && Count == 0 && reserved > 0;
            if (count > (isLoose ? Count : Items.Length))
                Relocate(Room);
            if (count > Count && !isFresh) {
                var added = Span<T>.Viewing(Items, Count, count - Count);
                if (Intrinsic.HasReferences<T>())
                    added.Clear();
                else
                    Primitive.fill_approximate(added.first, added.Size, 1, 0);
            }
            isFull = isFresh && !isShared && count == reserved;
            Count = count;
            Version++;
        }

        public void RemoveAt(int index)
        {
            CheckPosition(index, Count);
            Count--;
            Move(Items, index + 1, index, Count - index);
            Version++;
        }

        public void Clear()
        {
            Count = 0;
            Version++;
        }

        public int IndexOf(T item) => ArrayOf<T>.Find(Items, item, Count);
        public T At(int index) =>
            index >= 0 && index < Count ? Items[index] : throw new InvalidOperationException();

        // For enumerators.
        public bool Visit(int index, int version, out T current)
        {
            if (version != Version)
                throw new InvalidOperationException();
            bool exists = index >= 0 && index < Count;
            current = exists ? Items[index] : default(T);
            return exists;
        }
    }
}

namespace System.Collections
{
    public interface IEnumerable
    {
        IEnumerator GetEnumerator();
    }

    public interface IEnumerator
    {
        object Current { get; }
        bool MoveNext();
        void Reset();
    }
}

namespace System.Collections.Generic
{
    public interface IEnumerable<out T> : IEnumerable
    {
        new IEnumerator<T> GetEnumerator();
    }

    public interface IEnumerator<out T> : IEnumerator, IDisposable
    {
        new T Current { get; }
    }

    public interface IReadOnlyCollection<out T> : IEnumerable<T>
    {
        int Count { get; }
    }

    public interface IReadOnlyList<out T> : IReadOnlyCollection<T>
    {
        T this[int index] { get; }
    }

    public interface ICollection<T> : IEnumerable<T>
    {
        int Count { get; }
        bool IsReadOnly { get; }
        void Add(T item);
        void Clear();
        bool Contains(T item);
        void CopyTo(T[] to, int start);
        bool Remove(T item);
    }

    public interface IList<T> : ICollection<T>
    {
        T this[int index] { get; set; }
        int IndexOf(T item);
        void Insert(int index, T item);
        void RemoveAt(int index);
    }

    public class List<T> : IList<T>, IReadOnlyList<T>
    {
        internal Store<T> store;

        public List() : this(0) { }
        public List(int capacity) => store = Store<T>.New(capacity);
        public List(IEnumerable<T> items) : this() => AddRange(items);
        void BecomeInput() => store = Store<T>.Input();

        public T this[int index]
        {
            get {
                CheckPosition(index, store.Count);
                return store.Items[index];
            }
            set {
                CheckPosition(index, store.Count);
                store.Items[index] = value;
                store.Version++;
            }
        }

        public int Count => store.Count;
        bool ICollection<T>.IsReadOnly => false;
        public void Add(T item) => store.Add(item);
        public void Clear() => store.Clear();
        public void RemoveAt(int index) => store.RemoveAt(index);
        public int IndexOf(T item) => store.IndexOf(item);
        public bool Contains(T item) => IndexOf(item) >= 0;
        public void CopyTo(T[] to, int start) => Array.Copy(store.Items, 0, to, start, Count);

        public int Capacity => Between(Count, 0x7fffffff);
        public void Reverse() => MemoryExtensions.Reverse(Span<T>.Viewing(store.Items, 0, Count));

        public bool Exists(Predicate<T> matches) => FindIndex(matches) >= 0;

        public T Find(Predicate<T> matches)
        {
            int index = FindIndex(matches);
            return index >= 0 ? store.Items[index] : default(T);
        }

        public int FindIndex(Predicate<T> matches)
        {
            ArgumentNullException.ThrowIfNull(matches, null);
            for (int i = 0, end = Count; i < end; i++)
                if (matches(store.Items[i]))
                    return i;
            return -1;
        }

        public void ForEach(Action<T> action)
        {
            ArgumentNullException.ThrowIfNull(action, null);
            foreach (T item in this)
                action(item);
        }

        public void AddRange(IEnumerable<T> items)
        {
            if (items == null)
                throw new ArgumentNullException();
            foreach (T item in items == this ? ToArray() : items)
                Add(item);
        }

        public void Insert(int index, T item)
        {
            CheckRange(index, 0, Count);
            Add(item);
            store.Move(store.Items, index, index + 1, Count - 1 - index);
            store.Items[index] = item;
        }

        public bool Remove(T item)
        {
            int index = IndexOf(item);
            if (index >= 0)
                RemoveAt(index);
            return index >= 0;
        }

        public T[] ToArray()
        {
            var array = new T[Count];
            CopyTo(array, 0);
            return array;
        }

        public Enumerator GetEnumerator() =>
            new Enumerator { list = this, version = store.Version };
        IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();
        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public struct Enumerator : IEnumerator<T>
        {
            internal List<T> list;
            internal int version;
            int next;
            T current;

            public bool MoveNext() => list.store.Visit(next, version, out current) && ++next > 0;
            public T Current => current;
            object IEnumerator.Current => current;
            void IEnumerator.Reset() => next = 0;
            public void Dispose() { }
        }
    }

    public class Stack<T> : IReadOnlyCollection<T>
    {
        Store<T> store;

        public Stack() : this(0) { }
        public Stack(int capacity) => store = Store<T>.New(capacity);
        void BecomeInput() => store = Store<T>.Input();

        public int Count => store.Count;
        public void Push(T item) => store.Add(item);
        public T Peek() => store.At(Count - 1);
        public void Clear() => store.Clear();
        public bool Contains(T item) => store.IndexOf(item) >= 0;

        public bool TryPeek(out T top) => store.Visit(Count - 1, store.Version, out top);

        public bool TryPop(out T top)
        {
            bool exists = TryPeek(out top);
            if (exists)
                Pop();
            return exists;
        }

        public T Pop()
        {
            T top = Peek();
            store.RemoveAt(Count - 1);
            return top;
        }

        extern IEnumerator<T> IEnumerable<T>.GetEnumerator();
        extern IEnumerator IEnumerable.GetEnumerator();
    }

    public class Queue<T> : IReadOnlyCollection<T>
    {
        Store<T> store;
        int first;

        public Queue() : this(0) { }
        public Queue(int capacity) => store = Store<T>.New(capacity);
        void BecomeInput() => store = Store<T>.Input();

        public int Count => store.Count - first;
        public void Enqueue(T item) => store.Add(item);
        public T Peek() => store.At(first);
        public void Clear() => first = store.Count;

        public bool TryPeek(out T front) => store.Visit(first, store.Version, out front);
        public bool TryDequeue(out T front) => TryPeek(out front) && ++first > 0;

        public T Dequeue()
        {
            T front = Peek();
            first++;
            return front;
        }

        extern IEnumerator<T> IEnumerable<T>.GetEnumerator();
        extern IEnumerator IEnumerable.GetEnumerator();
    }
}
