// Virtual, interface and delegate calls, casts, boxes, generics and static fields.
using System;
using System.Collections.Generic;
using static System.Diagnostics.Debug;

public sealed class Litter
{
    ~Litter() { (new int[0])[0] = 1; } // expect: out-of-bounds
}

public static class Calls
{
    interface ISized
    {
        int Size();
    }

    class Base : ISized
    {
        public virtual int Size() => 1;
    }

    class Derived : Base
    {
        public override int Size() => base.Size() + 1;
    }

    class Hiding : Derived
    {
        public new virtual int Size() => 3;
    }

    class Explicit : Base, ISized
    {
        int ISized.Size() => 4;
    }

    struct Counter : ISized
    {
        int count;

        public int Size() => ++count;
    }

    static int Twice<T>(ref T sized) where T : ISized => sized.Size() + sized.Size();
    static T Make<T>() where T : new() => new T();

    public static void Virtual()
    {
        Base hiding = new Hiding(), other = new Explicit();
        Assert(hiding.Size() == 2 && ((Hiding)hiding).Size() == 3 && ((ISized)hiding).Size() == 2);
        Assert(other.Size() == 1 && ((ISized)other).Size() == 4);
    }

    public static int VirtualFaulty(bool isDerived)
    {
        Base sized = isDerived ? new Derived() : new Base();
        return new int[2][sized.Size()]; // expect: out-of-bounds
    }

    public static void Boxes()
    {
        var counter = new Counter();
        ISized box = counter;
        Assert(box.Size() == 1 && box.Size() == 2 && Twice(ref counter) == 3 && ((Counter)box).Size() == 3);
        Assert(Twice(ref box) == 7 && Make<Derived>().Size() == 2);
    }

    public static long UnboxFaulty(int value) => (long)(object)value; // expect: invalid-cast
    public static int UnboxNullFaulty() => (int)default(object); // expect: null-deref
    public static object DowncastFaulty() => (Derived)new Base(); // expect: invalid-cast

    public static void Variance()
    {
        object strings = new string[1];
        Assert(strings is object[] && strings is IEnumerable<object> && !(strings is int[]) && !(new int[1] as object is object[]));
        try {
            ((object[])strings)[0] = 5;
            Assert(false);
        } catch (ArrayTypeMismatchException) {
        }
    }

    public static void Types()
    {
        object sized = new Derived();
        Assert(sized.GetType() == typeof(Derived) && sized.GetType() != typeof(Base));
    }

    static int Negate(int value) => -value;

    public static void Delegates(int value)
    {
        Func<int, int> negate = Negate, add = x => x + value;
        Func<int> size = ((Base)new Derived()).Size;
        Assert(add(negate(value)) == 0 && size() == 2);
    }

    public static void Multicast()
    {
        int log = 0;
        Action first = () => log = 10 * log + 1, second = () => log = 10 * log + 2, all = null;
        all += first;
        all += second;
        all();
        all -= first;
        all();
        Assert(log == 122);
    }

    public static void DelegateFaulty(bool isSet)
    {
        Action action = isSet ? () => { } : (Action)null;
        action(); // expect: null-deref
    }

    static IEnumerable<int> Squares(int count)
    {
        for (int i = 0; i < count; i++)
            yield return i * i;
    }

    public static void Iterator()
    {
        int sum = 0;
        foreach (int square in Squares(4))
            sum += square;
        Assert(sum == 14);
    }

    static void Swap<T>(ref T a, ref T b)
    {
        T first = a;
        a = b;
        b = first;
    }

    public static void References(int a, long b)
    {
        var pairs = new[] { new KeyValuePair<int, long>(a, b), default(KeyValuePair<int, long>) };
        Swap(ref pairs[0], ref pairs[1]);
        Assert(pairs[1].Key == a && pairs[1].Value == b && pairs[0].Value == 0);
    }
}

public static class Statics
{
    static class Lazy<T>
    {
        public static readonly int[] Table;

        static Lazy()
        {
            Table = new[] { 2, 3, 5 };
        }
    }

    static readonly string[] Names = { "zero", "one" };
    static int next;
    public static int Chosen;

    public static void Initialisers() => Assert(Lazy<int>.Table[2] == 5 && Lazy<int>.Table != Lazy<long>.Table && Names[1].Length == 3);
    public static string PublicField(object unused) => Names[Chosen]; // expect: out-of-bounds
    public static string PrivateField() => Names[next ^= 1]; // unknown
    public static string PrivateFieldChecked() => Names[next++ & 1];
}
