// Dictionaries and sets, which keep their contents as Table.cs says, and the default comparers.
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;

namespace Memprove
{
    sealed class DefaultEquality<T> : EqualityComparer<T>
    {
        public static readonly DefaultEquality<T> One = new DefaultEquality<T>();

        public override bool Equals(T a, T b) => Runtime.Equal(a, b);
        public override int GetHashCode(T value) => value == null ? 0 : value.GetHashCode();
    }

    sealed class DefaultOrder<T> : Comparer<T>
    {
        public static readonly DefaultOrder<T> One = new DefaultOrder<T>();

        public override int Compare(T a, T b) => Runtime.Order(a, b);
    }
}

namespace System.Collections.Generic
{
    public struct KeyValuePair<K, V>
    {
        public K key;
        public V value;

        public KeyValuePair(K key, V value)
        {
            this.key = key;
            this.value = value;
        }

        public K Key => key;
        public V Value => value;

        public void Deconstruct(out K key, out V value)
        {
            key = this.key;
            value = this.value;
        }
    }

    public interface IEqualityComparer<in T>
    {
        bool Equals(T a, T b);
        int GetHashCode(T value);
    }

    public interface IComparer<in T>
    {
        int Compare(T a, T b);
    }

    public abstract class EqualityComparer<T> : IEqualityComparer<T>
    {
        public static EqualityComparer<T> Default => DefaultEquality<T>.One;
        public abstract bool Equals(T a, T b);
        public abstract int GetHashCode(T value);
    }

    public abstract class Comparer<T> : IComparer<T>
    {
        public static Comparer<T> Default => DefaultOrder<T>.One;
        public abstract int Compare(T a, T b);
    }

    public class Dictionary<K, V>
        : ICollection<KeyValuePair<K, V>>, IReadOnlyCollection<KeyValuePair<K, V>>
    {
        internal Table<K, V> table;

        public Dictionary() { }
        public Dictionary(int capacity) => Memprove.Runtime.CheckRange(capacity, 0, capacity);
        void BecomeInput() => table.BecomeInput();

        internal Entry<K, V> Find(K key) =>
            key != null ? table.Find(key) : throw new ArgumentNullException();

        public V this[K key]
        {
            get {
                V value;
                return TryGetValue(key, out value) ? value : throw new KeyNotFoundException();
            }
            set {
                Entry<K, V> entry = Find(key);
                table.SetPresence(entry, true);
                entry.Value = value;
            }
        }

        public int Count => table.Count;
        public bool ContainsKey(K key) => Find(key).IsPresent;
        public bool Remove(K key) => table.SetPresence(Find(key), false);

        public void Clear()
        {
            table.Recall();
            table = default(Table<K, V>);
        }

        public void Add(K key, V value)
        {
            if (!TryAdd(key, value))
                throw new ArgumentException();
        }

        public bool TryAdd(K key, V value)
        {
            Entry<K, V> entry = Find(key);
            bool isNew = table.SetPresence(entry, true);
            if (isNew)
                entry.Value = value;
            return isNew;
        }

        public bool Remove(K key, out V value) => TryGetValue(key, out value) && Remove(key);

        public bool TryGetValue(K key, out V value)
        {
            Entry<K, V> entry = Find(key);
            value = entry.IsPresent ? entry.Value : default(V);
            return entry.IsPresent;
        }

        bool ICollection<KeyValuePair<K, V>>.IsReadOnly => false;
        void ICollection<KeyValuePair<K, V>>.Add(KeyValuePair<K, V> pair) =>
            Add(pair.Key, pair.Value);
        extern bool ICollection<KeyValuePair<K, V>>.Contains(KeyValuePair<K, V> pair);
        extern bool ICollection<KeyValuePair<K, V>>.Remove(KeyValuePair<K, V> pair);
        extern void ICollection<KeyValuePair<K, V>>.CopyTo(KeyValuePair<K, V>[] to, int start);

        public KeyCollection Keys => new KeyCollection { map = this };
        public ValueCollection Values => new ValueCollection { map = this };
        public Enumerator GetEnumerator() => new Enumerator { map = this, walk = table.Start() };
        IEnumerator<KeyValuePair<K, V>> IEnumerable<KeyValuePair<K, V>>.GetEnumerator() =>
            GetEnumerator();
        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public struct Enumerator : IEnumerator<KeyValuePair<K, V>>
        {
            internal Dictionary<K, V> map;
            internal Walk<K, V> walk;

            public bool MoveNext() => map.table.Step(ref walk);
            public KeyValuePair<K, V> Current => walk.Current;
            object IEnumerator.Current => Current;
            extern void IEnumerator.Reset();
            public void Dispose() { }
        }

        public sealed class KeyCollection : ICollection<K>, IReadOnlyCollection<K>
        {
            internal Dictionary<K, V> map;

            void BecomeInput() => map = Intrinsic.InputObject<Dictionary<K, V>>();
            public int Count => map.Count;
            public Enumerator GetEnumerator() => new Enumerator { pairs = map.GetEnumerator() };
            IEnumerator<K> IEnumerable<K>.GetEnumerator() => GetEnumerator();
            IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
            bool ICollection<K>.IsReadOnly => true;
            void ICollection<K>.Add(K item) => throw new NotSupportedException();
            bool ICollection<K>.Remove(K item) => throw new NotSupportedException();
            void ICollection<K>.Clear() => throw new NotSupportedException();
            public extern bool Contains(K item);
            public extern void CopyTo(K[] to, int start);

            public struct Enumerator : IEnumerator<K>
            {
                internal Dictionary<K, V>.Enumerator pairs;

                public bool MoveNext() => pairs.MoveNext();
                public K Current => pairs.Current.Key;
                object IEnumerator.Current => Current;
                extern void IEnumerator.Reset();
                public void Dispose() { }
            }
        }

        public sealed class ValueCollection : ICollection<V>, IReadOnlyCollection<V>
        {
            internal Dictionary<K, V> map;

            void BecomeInput() => map = Intrinsic.InputObject<Dictionary<K, V>>();
            public int Count => map.Count;
            public Enumerator GetEnumerator() => new Enumerator { pairs = map.GetEnumerator() };
            IEnumerator<V> IEnumerable<V>.GetEnumerator() => GetEnumerator();
            IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
            bool ICollection<V>.IsReadOnly => true;
            void ICollection<V>.Add(V item) => throw new NotSupportedException();
            bool ICollection<V>.Remove(V item) => throw new NotSupportedException();
            void ICollection<V>.Clear() => throw new NotSupportedException();
            public extern bool Contains(V item);
            public extern void CopyTo(V[] to, int start);

            public struct Enumerator : IEnumerator<V>
            {
                internal Dictionary<K, V>.Enumerator pairs;

                public bool MoveNext() => pairs.MoveNext();
                public V Current => pairs.Current.Value;
                object IEnumerator.Current => Current;
                extern void IEnumerator.Reset();
                public void Dispose() { }
            }
        }
    }

    public class HashSet<T> : ICollection<T>, IReadOnlyCollection<T>
    {
        Table<T, bool> table;

        public HashSet() { }
        public HashSet(int capacity) => Memprove.Runtime.CheckRange(capacity, 0, capacity);
        void BecomeInput() => table.BecomeInput();

        public int Count => table.Count;
        public bool Add(T item) => table.SetPresence(table.Find(item), true);
        public bool Remove(T item) => table.SetPresence(table.Find(item), false);
        public bool Contains(T item) => table.Find(item).IsPresent;
        public void Clear() => table = default(Table<T, bool>);
        bool ICollection<T>.IsReadOnly => false;
        void ICollection<T>.Add(T item) => Add(item);
        public extern void CopyTo(T[] to, int start);
        public Enumerator GetEnumerator() => new Enumerator { set = this, walk = table.Start() };
        IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();
        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public struct Enumerator : IEnumerator<T>
        {
            internal HashSet<T> set;
            internal Walk<T, bool> walk;

            public bool MoveNext() => set.table.Step(ref walk);
            public T Current => walk.Current.Key;
            object IEnumerator.Current => Current;
            extern void IEnumerator.Reset();
            public void Dispose() { }
        }
    }
}
