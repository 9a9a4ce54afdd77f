// What the caller supplies: nulls, unknown types, private state and callbacks.
using System;
using System.Collections.Generic;
using static System.Diagnostics.Debug;

public class Cell
{
    public int Value { get; set; }
    public Cell Next;

    public Cell Copy() => (Cell)MemberwiseClone();
}

public interface IReadable
{
    int Read();
}

public interface IWritable { }

public abstract class Animal
{
    public abstract int Legs();
}

public class Spider : Animal
{
    public override int Legs() => 8;
}

public class Ring
{
    readonly int[] slots = new int[4];
    int next;

    public int First() => slots[0];
    public int Fifth() => slots[4]; // expect: out-of-bounds
    public int Next() => (uint)next < (uint)slots.Length ? slots[next++] : 0;
}

public static class Arguments
{
    public static int UntestedNullIsTheCallersFault(Cell cell) => cell.Next.Next.Value;

    public static int TestedNull(Cell cell)
    {
        int bonus = cell.Next == null ? 1 : 0;
        return bonus + cell.Next.Value; // expect: null-deref
    }

    public static int TestedThroughACopy(Cell cell)
    {
        Cell copy = cell;
        if (copy != null)
            return 0;
        return cell.Value; // expect: null-deref
    }

    public static void ReadTwiceIsOneObject(Cell cell) => Assert(cell.Next == cell.Next);
    public static int Property(Cell cell) => new int[4][cell.Value]; // expect: out-of-bounds

    public static void Clones(Cell cell)
    {
        Cell copy = cell.Copy();
        Assert(copy != cell && copy.Next == cell.Next && copy.Value == cell.Value);
    }

    public static void ArgumentsAreDistinct(Cell a, Cell b)
    {
        a.Value = 1;
        b.Value = 2;
        Assert(a.Value == 1);
    }

    public static int TestedCast(object o) => o is string ? ((string)o).Length : o is int ? (int)o : 0;
    public static int UntestedCast(object o) => ((string)o).Length; // expect: invalid-cast
    public static void ExactType(object o) => Assert(o.GetType() != typeof(string)); // expect: assertion
    public static void OwnSubclass(Cell cell) => Assert(cell.GetType() == typeof(Cell)); // expect: assertion
    public static void SameType(object a, object b) => Assert(a.GetType() == b.GetType()); // unknown
    public static int UntestedAs(object o) => (o as Cell).Value; // expect: null-deref
    public static void TwoInterfaces(object o) => Assert(!(o is IReadable && o is IWritable)); // expect: assertion
    public static void ClassAndInterface(IReadable o) => Assert(!(o is Cell)); // expect: assertion
    public static void UnmodelledInterface(Cell cell) => Assert(!(cell is ICloneable)); // unknown
    public static void InterfacesInherit(object o) => Assert(!(o is IList<int>) || o is IEnumerable<int>);
    public static int Subclass(Animal animal) => animal is Spider ? new int[8][animal.Legs()] : 0; // expect: out-of-bounds
    public static int Implementation(IReadable source) => new int[4][source.Read()]; // expect: out-of-bounds
    public static int Callback(Func<int, int> f) => new int[4][f(1) & 3];
    public static int ByReference(ref int index, int[] a) => (uint)index < (uint)a.Length ? a[index] : 0;
    public static T Generic<T>(T[] items) => items[0]; // expect: out-of-bounds
    public static int Constrained<T>(T item) where T : IReadable => item.Read();
    public static int AnyRank(Array array) => array.GetLength(array.Rank - 1);
    public static int AnyRankFaulty(Array array) => array.GetLength(1); // expect: out-of-bounds
    public static int LowerBound(int[,] a) => a.GetLength(0) > 0 && a.GetLength(1) > 0 ? a[a.GetLowerBound(0), a.GetLowerBound(1)] : 0;
    public static int LowerBoundFaulty(int[,] a) => a.GetLength(0) > 0 && a.GetLength(1) > 0 ? a[a.GetLowerBound(0), 0] : 0; // expect: out-of-bounds
    public static int LastValue(LinkedList<int> list) => list.Last.Value; // expect: null-deref
    public static int LastValueChecked(LinkedList<int> list) => list.Count > 0 ? list.Last.Value : 0;
    public static int Unmodelled(string s) => new int[4][int.Parse(s) & 3];
    public static int UnmodelledDecides(string s) => new int[4][int.Parse(s)]; // unknown
    public static async void Asynchronous() { } // unknown: async
    public static void Unsupported(int i) => __refvalue(__makeref(i), int) = 1; // unknown: mkrefany
}
