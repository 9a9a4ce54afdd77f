// Dictionaries and sets, as lists that are searched with Equals. Hash codes play no part.
using System;
using System.Collections;
using System.Collections.Generic;
using Memprove;

namespace Memprove
{
    sealed class Entry<K, V>
    {
        public K Key;
        public V Value;
        public bool IsPresent;
        public Entry<K, V> Next;
    }

    // An entry for each key that was ever asked for. In a table from the caller, `unseen` counts
    // the keys that nobody has asked for yet, and each new key may be one of them.
    struct Table<K, V>
    {
        Entry<K, V> first;
        int count, unseen;

        public int Count => count;

        public void BecomeInput()
        {
            count = unseen = Intrinsic.Input<int>("Count");
            Primitive.assume(count >= 0);
        }

        public Entry<K, V> Find(K key)
        {
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                if (Runtime.Equal(entry.Key, key))
                    return entry;
            first = new Entry<K, V> { Key = key, Next = first };
            if (unseen > 0 && Intrinsic.Input<bool>("the key is present")) {
                unseen--;
                first.IsPresent = true;
                first.Value = Intrinsic.Input<V>("its value");
            }
            return first;
        }

        // Returns whether that changes anything.
        public bool SetPresence(Entry<K, V> entry, bool isPresent)
        {
            if (entry.IsPresent == isPresent)
                return false;
            entry.IsPresent = isPresent;
            count = checked(count + (isPresent ? 1 : -1));
            return true;
        }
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
    }

    public class Dictionary<K, V>
        : ICollection<KeyValuePair<K, V>>, IReadOnlyCollection<KeyValuePair<K, V>>
    {
        Table<K, V> table;

        public Dictionary() { }
        public Dictionary(int capacity) => Memprove.Runtime.CheckRange(capacity, 0, capacity);
        void BecomeInput() => table.BecomeInput();

        Entry<K, V> Find(K key) =>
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
        public void Clear() => table = default(Table<K, V>);

        public void Add(K key, V value)
        {
            Entry<K, V> entry = Find(key);
            if (!table.SetPresence(entry, true))
                throw new ArgumentException();
            entry.Value = value;
        }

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
        extern IEnumerator<KeyValuePair<K, V>> IEnumerable<KeyValuePair<K, V>>.GetEnumerator();
        extern IEnumerator IEnumerable.GetEnumerator();
    }

    public class HashSet<T> : ICollection<T>, IReadOnlyCollection<T>
    {
        Table<T, bool> table;

        void BecomeInput() => table.BecomeInput();

        public int Count => table.Count;
        public bool Add(T item) => table.SetPresence(table.Find(item), true);
        public bool Remove(T item) => table.SetPresence(table.Find(item), false);
        public bool Contains(T item) => table.Find(item).IsPresent;
        public void Clear() => table = default(Table<T, bool>);
        bool ICollection<T>.IsReadOnly => false;
        void ICollection<T>.Add(T item) => Add(item);
        public extern void CopyTo(T[] to, int start);
        extern IEnumerator<T> IEnumerable<T>.GetEnumerator();
        extern IEnumerator IEnumerable.GetEnumerator();
    }
}
