// Proofs for lists, arrays and strings of any size.
using System.Collections.Generic;

public class Node
{
    public int Value;
    public Node Next;
}

public class Tree
{
    public Tree Left, Right;
    public string Name;
}

public static class Trees
{
    public static int Size(Tree tree) => tree == null ? 0 : Size(tree.Left) + 1 + Size(tree.Right);

    public static int Letters(Tree tree)
    {
        if (tree == null)
            return 0;
        return Letters(tree.Left) + (tree.Name != null ? tree.Name.Length : 0) + Letters(tree.Right);
    }

    public static void Mirror(Tree tree)
    {
        if (tree == null)
            return;
        Tree left = tree.Left;
        tree.Left = tree.Right;
        tree.Right = left;
        Mirror(tree.Left);
        Mirror(tree.Right);
    }

    public static int Leftmost(Tree tree)
    {
        int letters = 0;
        for (; tree != null; tree = tree.Left)
            if (tree.Right != null)
                letters += tree.Name.Length;
        return letters;
    }

    // The null that Size has tested lies deep enough to be forgotten.
    public static string AfterAWalkFaulty(Tree tree)
    {
        if (Size(tree) == 0 || tree.Left == null || tree.Left.Left == null)
            return null;
        return tree.Left.Left.Left.Name; // expect: null-deref
    }
}

public static class Lists
{
    static Node Build(int count)
    {
        Node head = null;
        for (int i = 0; i < count; i++)
            head = new Node { Next = head };
        return head;
    }

    public static int Sum(Node list)
    {
        int sum = 0;
        for (Node node = list; node != null; node = node.Next)
            sum += node.Value;
        return sum;
    }

    public static Node Reverse(Node list)
    {
        Node reversed = null;
        while (list != null) {
            Node next = list.Next;
            list.Next = reversed;
            reversed = list;
            list = next;
        }
        return reversed;
    }

    public static int BuildAndReverse(int count) => count > 0 ? Reverse(Build(count)).Value : 0;
    public static int BuildAndReverseFaulty(int count) => Reverse(Build(count)).Value; // expect: null-deref

    public static void EverySecondFaulty(int count)
    {
        for (Node node = Build(count); node != null; node = node.Next.Next) // expect: null-deref
            node.Value = 1;
    }

    public static int FindFaulty(Node list, int value)
    {
        while (list != null && list.Value != value)
            list = list.Next;
        return list.Value; // expect: null-deref
    }
}

public static class Shapes
{
    abstract class Shape
    {
        public Shape Next;

        public abstract int Corners();
    }

    sealed class Circle : Shape
    {
        public override int Corners() => 0;
    }

    sealed class Square : Shape
    {
        public override int Corners() => 4;
    }

    public static int MixedList(int count, int pattern)
    {
        Shape head = null;
        for (int i = 0; i < count; i++) {
            Shape shape = (pattern >> i & 1) == 0 ? new Circle() : (Shape)new Square();
            shape.Next = head;
            head = shape;
        }
        var seen = new int[5];
        for (; head != null; head = head.Next)
            seen[head.Corners()]++;
        return seen[0];
    }
}

public static class Vectors
{
    public static int Sum(int[] a)
    {
        int sum = 0;
        foreach (int value in a)
            sum += value;
        return sum;
    }

    public static void ShiftFaulty(int[] a)
    {
        for (int i = 0; i < a.Length; i++)
            a[i] = a[i + 1]; // expect: out-of-bounds
    }

    public static int[] Reversed(int[] a)
    {
        var reversed = new int[a.Length];
        for (int i = 0; i < a.Length; i++)
            reversed[a.Length - 1 - i] = a[i];
        return reversed;
    }

    public static void Sort(int[] a)
    {
        for (int i = 1; i < a.Length; i++) {
            int value = a[i], j = i;
            for (; j > 0 && a[j - 1] > value; j--)
                a[j] = a[j - 1];
            a[j] = value;
        }
    }

    public static int Search(int[] a, int value)
    {
        int low = 0, high = a.Length;
        while (low < high) {
            int middle = low + (high - low) / 2;
            if (a[middle] < value)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    public static int Matrix(int[,] a)
    {
        int sum = 0;
        for (int i = 0; i < a.GetLength(0); i++)
            for (int j = 0; j < a.GetLength(1); j++)
                sum += a[i, j];
        return sum;
    }

    public static int MatrixFaulty(int[,] a)
    {
        int sum = 0;
        for (int i = 0; i < a.GetLength(0); i++)
            for (int j = 0; j < a.GetLength(1); j++)
                sum += a[j, i]; // expect: out-of-bounds
        return sum;
    }

    public static int Jagged(int[][] rows)
    {
        int sum = 0;
        foreach (int[] row in rows)
            if (row.Length > 0)
                sum += row[0];
        return sum;
    }

    public static int JaggedFaulty(int[][] rows)
    {
        int sum = 0;
        foreach (int[] row in rows)
            if (rows[0].Length > 0)
                sum += row[0]; // expect: out-of-bounds
        return sum;
    }

    public static int Strings(object[] things)
    {
        int letters = 0;
        for (int i = 0; i < things.Length; i++)
            if (things[i] is string)
                letters += ((string)things[i]).Length;
        return letters;
    }

    public static int AnotherStringIsTested(List<string> words, string prefix)
    {
        int letters = 0;
        foreach (string word in words)
            letters += word.Length + ((object)prefix == null ? 0 : prefix.Length);
        return letters;
    }

    public static int TwoPasses(int[][] rows)
    {
        int sum = 0;
        foreach (int[] row in rows)
            sum += row.Length;
        for (int i = 0; i < rows.Length; i++)
            for (int j = 0; j < rows[i].Length; j++)
                sum += rows[i][j];
        return sum;
    }

    public static int TwoPassesFaulty(string[] words)
    {
        int missing = 0;
        foreach (string word in words)
            missing += (object)word == null ? 1 : 0;
        return words.Length > 5 ? words[3].Length : missing; // expect: null-deref
    }

    public static int ClearedFaulty(string[] words)
    {
        for (int i = 0; i < words.Length; i++)
            if (words[i].Length == 0)
                words[i] = null;
        return words.Length > 5 ? words[3].Length : 0; // expect: null-deref
    }

    public static IEnumerable<int> Pairs(int[] a)
    {
        for (int i = 0; i + 1 < a.Length; i++)
            yield return a[i] + a[i + 1];
    }

    public static IEnumerable<int> PairsFaulty(int[] a)
    {
        for (int i = 0; i < a.Length; i += 2)
            yield return a[i] + a[i + 1]; // expect: out-of-bounds
    }

    public static int EmptyAtFirst(int count)
    {
        var letters = new char[0];
        int sum = 0;
        for (int i = 0; i < count; i++)
            sum += letters.Length;
        for (int i = 0; i < count; i++)
            letters = new char[i];
        return sum + letters.Length;
    }

    public static int Spaces(string s)
    {
        int count = 0;
        foreach (char c in s)
            count += c == ' ' ? 1 : 0;
        return count;
    }

    public static int SkipFaulty(string s)
    {
        int i = 0;
        while (s[i] == ' ') // expect: out-of-bounds
            i++;
        return i;
    }
}
