// The contents of a dictionary or a set, as a list that is searched with Equals. A key's
// GetHashCode runs, and only that of the framework is taken to agree with that.
using System;
using System.Collections.Generic;

namespace Memprove
{
    sealed class Entry<K, V>
    {
        public K Key;
        public V Kept;
        public V[] Lent; // holds the value instead, while the program may have a ref to it
        public bool IsPresent, HasHash;
        public int Hash;
        public int Slot; // its place in the order of enumeration, from 1; 0 if that is still open
        public Entry<K, V> Next;

        public ref V Value
        {
            get {
                if (Lent != null)
                    return ref Lent[0];
                return ref Kept;
            }
        }
    }

    // An entry for each key that was ever asked for. In a table from the caller, `unseen` counts
    // the keys that nobody has asked for yet, and each new key may be one of them.
    struct Table<K, V>
    {
        Entry<K, V> first;
        int count, unseen, slots;
        // Keys come in the order of their adding until a slot is reused, which a removal allows.
        bool isCallers, mayHaveHoles, isShuffled;
        // A proof has made up entries that are not in the list; the program has a ref to a value.
        bool hasStrays, isLent;

        public int Count => count;

        public void BecomeInput()
        {
            count = unseen = Intrinsic.Input<int>("Count");
            Primitive.assume(count >= 0);
            isCallers = mayHaveHoles = isShuffled = true;
        }

        public Entry<K, V> Find(K key)
        {
            if (hasStrays && Intrinsic.HasReferences<V>())
                Primitive.unsupported(
                    "looking up objects in the caller's dictionary after a walk is not supported");
            bool hasHash = false;
            int hash = 0;
            if (!Intrinsic.IsInteger<K>() && !Intrinsic.IsFloat<K>() &&
                !Intrinsic.IsFrameworkStruct<K>() && key != null) {
                int computed = key.GetHashCode();
                hasHash = Intrinsic.HasOwnEquality(key);
                if (hasHash)
                    hash = computed;
            }
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                if (Runtime.Equal(entry.Key, key) &&
                    (!hasHash || !entry.HasHash || entry.Hash == hash))
                    return entry;
            first = new Entry<K, V> { Key = key, Next = first, HasHash = hasHash, Hash = hash };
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
            Recall();
            if (isPresent && mayHaveHoles)
                isShuffled = true;
            else if (isPresent)
                entry.Slot = slots = count;
            else if (entry.Slot == 0)
                slots--;
            mayHaveHoles |= !isPresent;
            return true;
        }

        public ref V Lend(Entry<K, V> entry)
        {
            isLent = true;
            if (entry.Lent == null)
                entry.Lent = new V[] { entry.Kept };
            return ref entry.Value;
        }

        // A real ref points into an array that this change may replace, or whose slot it may reuse.
        public unsafe void Recall()
        {
            if (!isLent)
                return;
            Primitive.doubt("a dictionary has changed since it gave out a ref to a value");
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next) {
                if (entry.Lent == null)
                    continue;
                entry.Kept = entry.Lent[0];
                Primitive.restrict(Sequence.Of(entry.Lent)->Data, 0);
                entry.Lent = null;
            }
            isLent = false;
        }

        public Walk<K, V> Start()
        {
            if (isShuffled) {
                for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                    entry.Slot = 0;
                slots = count;
            }
            isShuffled = false;
            return new Walk<K, V> { Slots = slots };
        }

        static Entry<K, V> Stray()
        {
            K key = Intrinsic.IsValueType<K>() ? Intrinsic.Input<K>("a key")
                                               : Intrinsic.InputObject<K>();
            return new Entry<K, V> { Key = key, Kept = Intrinsic.Input<V>("its value") };
        }

        // Any entry whose place is open may take this one.
        Entry<K, V> Choose()
        {
            if (!isCallers)
                Primitive.doubt("the order of a dictionary after a removal is not computed");
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                if (entry.IsPresent && entry.Slot == 0 && Intrinsic.Input<bool>("it comes next"))
                    return entry;
            Primitive.assume(unseen > 0);
            unseen--;
            Entry<K, V> fresh = Stray();
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                Primitive.assume(!Runtime.Equal(entry.Key, fresh.Key));
            fresh.IsPresent = true;
            fresh.Next = first;
            return first = fresh;
        }

        Entry<K, V> InSlot(int slot)
        {
            for (Entry<K, V> entry = first; entry != null; entry = entry.Next)
                if (entry.Slot == slot)
                    return entry;
            Entry<K, V> chosen = Choose();
            chosen.Slot = slot;
            return chosen;
        }

        public bool Step(ref Walk<K, V> walk)
        {
            if (isShuffled || slots > walk.Slots)
                throw new InvalidOperationException();
            walk.Current = default(KeyValuePair<K, V>);
            while (walk.Slot < slots) {
                walk.Slot++;
                bool isStray = first == null && Primitive.is_proof() != 0;
                hasStrays |= isStray;
                Entry<K, V> entry = isStray ? Stray() : InSlot(walk.Slot);
                if (isStray || entry.IsPresent) {
                    walk.Current = new KeyValuePair<K, V>(entry.Key, entry.Value);
                    return true;
                }
            }
            return false;
        }
    }

    struct Walk<K, V>
    {
        public int Slot, Slots;
        public KeyValuePair<K, V> Current;
    }
}
