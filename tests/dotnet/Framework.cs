// The models of the framework. Mono runs the same assertions on the real thing.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using static System.Diagnostics.Debug;

public static class Framework
{
    public static void Strings()
    {
        string word = "mem" + new string('p', 1) + "rove";
        Assert(word == "memprove" && word.Substring(3, 2) == "pr" && word.IndexOf('p') == 3 && word.LastIndexOf('e') == 7);
        Assert(word.ToCharArray()[1] == 'e' && string.IsNullOrEmpty(string.Empty) && word.Equals((object)"memprove"));
        Assert(string.Concat(null, (object)'c', true) == "cTrue");
    }

    public static int PrintingDecidesNothing(int i)
    {
        Console.WriteLine("the index is " + i);
        Console.WriteLine(string.Format(CultureInfo.InvariantCulture, "{0} {1} {2} {3}", i, i, i, i));
        return new int[4][i]; // expect: out-of-bounds
    }

    public static char Separator(string s) => s[s.IndexOf(':')]; // expect: out-of-bounds

    public static void Copies()
    {
        int[] a = { 1, 2, 3, 4 };
        var b = (int[])a.Clone();
        Array.Copy(a, 0, a, 1, 3);
        Array.Clear(b, 1, 2);
        Array.Resize(ref b, 5);
        Assert(a[1] == 1 && a[3] == 3 && b[0] == 1 && b[2] == 0 && b[3] == 4 && b.Length == 5 && Array.IndexOf(a, 3) == 3);
        object[] objects = { a, b, null };
        Array.Copy(objects, 0, objects, 1, 2);
        Assert(objects[1] == a && objects[2] == b);
    }

    public static void Bytes(int value)
    {
        var words = new int[2];
        Buffer.BlockCopy(BitConverter.GetBytes(value), 0, words, 4, 4);
        Assert(words[1] == value && BitConverter.ToInt32(new byte[] { 9, 1, 2, 0, 0 }, 1) == 513);
    }

    public static void Bounds()
    {
        Array a = Array.CreateInstance(typeof(string), new[] { 2 }, new[] { -3 });
        a.SetValue("x", -2);
        Assert(!(a is string[]) && a.Rank == 1 && a.GetUpperBound(0) == -2 && (string)a.GetValue(-2) == "x" && a.GetValue(-3) == null);
        Assert(Array.CreateInstance(typeof(int), 3) is int[] && Array.CreateInstance(typeof(int), 1, 2, 3).Length == 6);
    }

    public static void SetValueFaulty() => new int[1].SetValue("x", 0); // expect: invalid-cast

    public static void ArraysAsCollections()
    {
        IList<int> list = new[] { 4, 5 };
        int sum = 0;
        foreach (int value in list)
            sum += value;
        foreach (object value in (IEnumerable)list)
            sum += (int)value;
        Assert(sum == 18 && list.Count == 2 && list[1] == 5 && list.Contains(4));
    }

    public static void Lists(int value)
    {
        var list = new List<int> { 1, 2, 3 };
        list.Insert(1, value);
        list.RemoveAt(0);
        int sum = 0;
        foreach (int item in list)
            sum += item;
        Assert(sum == value + 5 && list.Count == 3 && list.ToArray()[2] == 3 && list.Contains(2));
    }

    public static int SumOfAnyList(List<int> list)
    {
        int sum = 0;
        foreach (int item in list)
            sum += item;
        return sum;
    }

    public static int NullElementFaulty() => new List<string> { null }[0].Length; // expect: null-deref

    public static void StacksAndQueues()
    {
        var stack = new Stack<int>();
        var queue = new Queue<int>();
        var linked = new LinkedList<int>();
        for (int i = 0; i < 3; i++) {
            stack.Push(i);
            queue.Enqueue(i);
            linked.AddFirst(i);
        }
        linked.RemoveLast();
        Assert(stack.Pop() == 2 && stack.Peek() == 1 && queue.Dequeue() == 0 && queue.Count == 2);
        Assert(linked.First.Next == linked.Last && linked.Last.Value == 1 && linked.Count == 2);
    }

    public static void Maps(int key)
    {
        var map = new Dictionary<string, int> { { "one", 1 } };
        map["two"] = 2;
        Assert(map["on" + new string('e', 1)] == 1 && map.Remove("two") && !map.ContainsKey("two") && map.Count == 1);
        var set = new HashSet<int> { 7 };
        Assert(set.Add(key) == (key != 7) && set.Contains(key));
    }

    public static int MissingKeyFaulty(Dictionary<int, int[]> map)
    {
        int[] found;
        map.TryGetValue(1, out found);
        return found.Length; // expect: null-deref
    }

    public static void Unmodelled(List<int> list) => list.Sort(); // unknown: List`1.Sort has no model
}
