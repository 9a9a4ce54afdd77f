// Objects with private fields come from their constructors and methods.
using System;
using System.Runtime.InteropServices;

public sealed class Pile
{
    int[] items = new int[4];
    int count;

    public void Push(int item)
    {
        if (count < items.Length)
            items[count++] = item;
    }

    public int Pop()
    {
        if (count == 0)
            throw new InvalidOperationException();
        return items[--count];
    }

    public static int Top(Pile pile) { return pile.count > 0 ? pile.items[pile.count - 1] : 0; }
}

public sealed class GrowingPile
{
    object[] items = new object[4];
    int count;

    public void Push(object item)
    {
        if (count == items.Length)
            Array.Resize(ref items, 2 * count);
        items[count++] = item;
    }

    public object Top() { return count > 0 ? items[count - 1] : null; }
}

public sealed class OverfullPile
{
    int[] items = new int[4];
    int count;

    public void PushFaulty(int item)
    {
        if (count <= items.Length)
            items[count++] = item; // expect: out-of-bounds
    }
}

public class Wheel
{
    readonly byte[] spokes;
    int at;

    public Wheel(int size)
    {
        if (size <= 0)
            throw new ArgumentOutOfRangeException();
        spokes = new byte[size];
    }

    public void Turn() { at = at + 1 == spokes.Length ? 0 : at + 1; }
    public byte Current() { return spokes[at]; }
}

public sealed class Lamp
{
    string colour;

    public void Light() { colour = "red"; }
    public int LengthFaulty() { return colour.Length; } // expect: null-deref
}

public sealed class Tape
{
    readonly int[] cells = new int[2];
    int head;

    public void Seek(int to)
    {
        head = to;
        if ((uint)to >= 2)
            throw new ArgumentOutOfRangeException();
    }

    public int ReadFaulty() { return cells[head]; } // expect: out-of-bounds
}

public sealed class Twins
{
    readonly int[] left = new int[1], right;

    public Twins() { right = left; }

    public int PickFaulty()
    {
        if (left.Length != 1 || right.Length != 1)
            return 0;
        left[0] = 0;
        right[0] = 1;
        return left[left[0]]; // expect: out-of-bounds
    }
}

public sealed class Menu
{
    readonly int[] order = { 0 };

    public int[] Order() { return order; }
    public int FirstFaulty() { return order[order[0]]; } // expect: out-of-bounds
}

public sealed class Meter
{
    struct Counter
    {
        public int Value;
        public void Tick() { Value++; }
    }

    readonly int[] digits = new int[2];
    Counter counter;

    public void Run() { counter.Tick(); }
    public int DigitFaulty() { return digits[counter.Value]; } // expect: out-of-bounds
}

public struct Label
{
    readonly string text;

    Label(string text) { this.text = text; }
    public static Label Blank() { return new Label(""); }
    public int Width() { return text.Length; }
}

public struct PadOptions
{
    int margin;

    public int Margin { get { return margin; } set { margin = value & 3; } }
}

public sealed class Pad
{
    readonly int[] cells = new int[3];
    readonly int start;

    public Pad(PadOptions options) { start = options.Margin; }
    public int StartFaulty() { return cells[start]; } // expect: out-of-bounds
}

// Another class writes its field.
public sealed class Dial
{
    readonly int[] marks = new int[2];
    internal int position;

    public int Mark() { return marks[position]; } // unknown: Mechanic.Bend may change Dial.position
}

// Another class calls its internal method.
public sealed class Gauge
{
    readonly int[] marks = new int[2];
    int level;

    internal void Set(int to) { level = to; }
    public int Level() { return marks[level]; } // unknown
}

public static class Mechanic
{
    public static void Bend(Dial dial) { dial.position = 2; }
    public static void Force(Gauge gauge) { gauge.Set(2); }
    public static int Twice(int n) { return 2 * n; }
}

// A call changes its argument, not its receiver.
public sealed class Purse
{
    readonly int[] rates = new int[2];
    int debts;

    public void Lend(Purse other) { if (other != this) other.debts = 2; }
    public int RateFaulty() { return rates[debts]; } // expect: out-of-bounds
}

public sealed class Token
{
    readonly int[] kinds = new int[3];
    readonly int kind;

    Token(int kind) { this.kind = kind; }
    public static Token Of(bool isWord) { return new Token(isWord ? 1 : 2); }
    public int Kind() { return kinds[kind]; }
}

public struct Digit
{
    readonly int value;

    public Digit(int n) { value = n & 7; }
    public Digit Next() { return new Digit(value + 1); }
    public char Name() { return "01234567"[value]; }
}

public sealed unsafe class Block
{
    readonly byte* data = (byte*)Marshal.AllocHGlobal(4);
    bool isFreed;

    public void Free()
    {
        if (!isFreed)
            Marshal.FreeHGlobal((IntPtr)data);
        isFreed = true;
    }

    public void Clear() { if (!isFreed) data[3] = 0; }
}

public sealed unsafe class LooseBlock
{
    readonly byte* data = (byte*)Marshal.AllocHGlobal(4);
    bool isFreed;

    public void Release() // unknown: an earlier call on the instance may misuse a pointer
    {
        if (!isFreed)
            Marshal.FreeHGlobal((IntPtr)data);
        isFreed = true;
    }

    public void FillFaulty() { data[3] = 1; } // expect: use-after-free
}
