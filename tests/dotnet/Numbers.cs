// Arithmetic, conversions and control flow. Each operand passes through Id, so that the compiler
// folds nothing; Mono runs the same assertions.
using System;
using static System.Diagnostics.Debug;

public static class Numbers
{
    static T Id<T>(T value) => value;

    static bool Throws<E>(Func<object> action) where E : Exception
    {
        try {
            action();
            return false;
        } catch (E) {
            return true;
        }
    }

    public static void Integers()
    {
        Assert(Id(-7) / Id(2) == -3 && Id(-7) % Id(2) == -1 && Id(0xfffffff9u) / Id(2u) == 0x7ffffffc);
        Assert(Id(-8) >> Id(33) == -4 && Id(0x80000000u) >> Id(31) == 1 && Id(1L) << Id(40) == 1099511627776);
        Assert(~Id(5) == -6 && -Id(int.MinValue) == int.MinValue && (Id(12) ^ Id(10)) == 6);
        Assert(Id(-1) < Id(1) && Id(0xffffffffu) > Id(1u) && Id(ulong.MaxValue) >= Id(2ul));
    }

    public static void Conversions()
    {
        Assert((sbyte)Id(200) == -56 && (byte)Id(-1) == 255 && (short)Id(70000) == 4464);
        Assert((long)Id(-1) == -1 && (long)Id(0xffffffffu) == 4294967295 && (ulong)Id(-1) == ulong.MaxValue);
        Assert((int)Id(0x100000005L) == 5 && (char)Id(-1) == 65535 && Id((sbyte)-3) + Id((byte)200) == 197);
    }

    public static void Floats()
    {
        Assert(Id(1.5) * Id(4) == 6 && (int)Id(-2.9) == -2 && -Id(2f) == -2f && Id(7.0) % Id(4.0) == 3);
        Assert((double)Id(0xffffffffu) == 4294967295.0 && (float)Id(0.1) != Id(0.1) && (uint)Id(3e9) == 3000000000);
        double nan = Id(0.0) / Id(0.0);
        Assert(!(nan < 1) && !(nan >= 1) && nan != Id(nan));
    }

    public static void CheckedSums()
    {
        Assert(Throws<OverflowException>(() => checked(Id(int.MaxValue) + Id(1))));
        Assert(Throws<OverflowException>(() => checked(Id(0u) - Id(1u))));
        Assert(Throws<OverflowException>(() => checked(Id(long.MinValue) - Id(1L))));
        Assert(Throws<OverflowException>(() => checked(Id(ulong.MaxValue) + Id(1ul))));
        Assert(checked(Id(long.MinValue) + Id(long.MaxValue)) == -1 && checked(Id(-1) - Id(int.MaxValue)) == int.MinValue);
    }

    public static void CheckedProducts()
    {
        Assert(Throws<OverflowException>(() => checked(Id(65536) * Id(32768))));
        Assert(Throws<OverflowException>(() => checked(Id(long.MinValue) * Id(-1L))));
        Assert(Throws<OverflowException>(() => checked(Id(1L << 62) * 2)));
        Assert(checked(Id(-65536) * Id(32768)) == int.MinValue && checked(Id(-1L << 62) * 2) == long.MinValue);
        Assert(Throws<DivideByZeroException>(() => Id(1) / Id(0)));
        Assert(Throws<ArithmeticException>(() => Id(int.MinValue) / Id(-1)));
    }

    public static void CheckedConversions()
    {
        Assert(Throws<OverflowException>(() => checked((byte)Id(256))));
        Assert(Throws<OverflowException>(() => checked((ulong)Id(-1))));
        Assert(Throws<OverflowException>(() => checked((int)Id(0x80000000u))));
        Assert(Throws<OverflowException>(() => checked((int)Id(2147483648.0))));
        Assert(checked((sbyte)Id(-128)) == -128 && checked((int)Id(-2147483648.5)) == int.MinValue);
    }

    enum Colour : byte { Red, Green = 200 }

    public static void Enums()
    {
        object box = Id(Colour.Green);
        Assert((byte)box == 200 && (Colour)box == Colour.Green && !(box is byte) && box is Enum);
    }

    public static void Nullables(int value, bool isPresent)
    {
        int? maybe = isPresent ? value : (int?)null;
        object box = maybe;
        Assert((box != null) == isPresent && ((int?)box ?? 7) == (isPresent ? value : 7));
    }

    public static int Switch(int choice)
    {
        var table = new int[3];
        switch (choice) {
        case 0:
        case 1:
        case 2:
            return table[choice];
        case 3:
            return table[choice]; // expect: out-of-bounds
        default:
            return 0;
        }
    }

    public static int DivisionByZeroIsNoFinding(int a, int b) => a / b;
}
