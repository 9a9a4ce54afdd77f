// The primitive types. Their text is not computed: ToString yields a vague string.
using Memprove;
using static Memprove.Runtime;

namespace System
{
    public struct Boolean : IComparable, IComparable<bool>, IEquatable<bool>
    {
        public int CompareTo(bool other) => Compare(this ? 1 : 0, other ? 1 : 0);
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(bool other) => this == other;
        public override bool Equals(object other) => other is bool && Equals((bool)other);
        public override int GetHashCode() => this ? 1 : 0;
        public override string ToString() => this ? "True" : "False";
    }

    public struct Char : IComparable, IComparable<char>, IEquatable<char>, INumeral
    {
        public int CompareTo(char other) => this - other;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(char other) => this == other;
        public override bool Equals(object other) => other is char && Equals((char)other);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Repeat(this, 1);

        public static bool IsBetween(char c, char low, char high) =>
            (uint)(c - low) <= (uint)(high - low);
        public static bool IsAscii(char c) => c < 128;
        public static bool IsAsciiDigit(char c) => IsBetween(c, '0', '9');
        public static bool IsAsciiLetterLower(char c) => IsBetween(c, 'a', 'z');
        public static bool IsAsciiLetterUpper(char c) => IsBetween(c, 'A', 'Z');
        public static bool IsAsciiLetter(char c) => IsAsciiLetterLower(c) || IsAsciiLetterUpper(c);

        // Beyond ASCII, these need Unicode's tables.
        public static bool IsDigit(char c) =>
            c < 128 ? c >= '0' && c <= '9' : Intrinsic.Vague<bool>();
        public static bool IsUpper(char c) =>
            c < 128 ? c >= 'A' && c <= 'Z' : Intrinsic.Vague<bool>();
        public static bool IsLower(char c) =>
            c < 128 ? c >= 'a' && c <= 'z' : Intrinsic.Vague<bool>();
        public static bool IsLetter(char c) => IsUpper(c) || IsLower(c);
        public static bool IsLetterOrDigit(char c) => IsLetter(c) || IsDigit(c);

        public static bool IsWhiteSpace(char c) =>
            c < 128 ? c == ' ' || (c >= '\t' && c <= '\r') : Intrinsic.Vague<bool>();
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct SByte : IComparable, IComparable<sbyte>, IEquatable<sbyte>, INumeral
    {
        public int CompareTo(sbyte other) => this - other;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(sbyte other) => this == other;
        public override bool Equals(object other) => other is sbyte && Equals((sbyte)other);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Unknown(1);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct Byte : IComparable, IComparable<byte>, IEquatable<byte>, INumeral
    {
        public int CompareTo(byte other) => this - other;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(byte other) => this == other;
        public override bool Equals(object other) => other is byte && Equals((byte)other);
        public override int GetHashCode() => this;
        public override string ToString() => Memprove.Text.Unknown(1);
        public static byte Parse(ReadOnlySpan<char> text, Globalization.NumberStyles styles,
                                 IFormatProvider culture) => Numerals.Parse<byte>(text);
        public static bool TryParse(string text, out byte value) =>
            Numerals.TryParse(text, out value);
        public static bool TryParse(ReadOnlySpan<char> text, out byte value) =>
            Numerals.TryParse(text, out value);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
    }

    public struct Int16 : IComparable, IComparable<short>, IEquatable<short>, INumeral
    {
        public int CompareTo(short other) => this - other;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(short other) => this == other;
        public override bool Equals(object other) => other is short && Equals((short)other);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Unknown(1);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct UInt16 : IComparable, IComparable<ushort>, IEquatable<ushort>, INumeral
    {
        public int CompareTo(ushort other) => this - other;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(ushort other) => this == other;
        public override bool Equals(object other) => other is ushort && Equals((ushort)other);
        public override int GetHashCode() => this;
        public override string ToString() => Memprove.Text.Unknown(1);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct Int32 : IComparable, IComparable<int>, IEquatable<int>, INumeral
    {
        public int CompareTo(int other) => Compare(this, other);
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(int other) => this == other;
        public override bool Equals(object other) => other is int && Equals((int)other);
        public override int GetHashCode() => this;
        public override string ToString() => Memprove.Text.Unknown(1);
        public static int Parse(ReadOnlySpan<char> text, Globalization.NumberStyles styles,
                                IFormatProvider culture) => Numerals.Parse<int>(text);
        public static bool TryParse(string text, out int value) =>
            Numerals.TryParse(text, out value);
        public static bool TryParse(ReadOnlySpan<char> text, out int value) =>
            Numerals.TryParse(text, out value);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
    }

    public struct UInt32 : IComparable, IComparable<uint>, IEquatable<uint>, INumeral
    {
        public int CompareTo(uint other) => Compare(this, other);
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(uint other) => this == other;
        public override bool Equals(object other) => other is uint && Equals((uint)other);
        public override int GetHashCode() => (int)this;
        public override string ToString() => Memprove.Text.Unknown(1);
        public static uint Parse(ReadOnlySpan<char> text, Globalization.NumberStyles styles,
                                 IFormatProvider culture) => Numerals.Parse<uint>(text);
        public static bool TryParse(string text, out uint value) =>
            Numerals.TryParse(text, out value);
        public static bool TryParse(ReadOnlySpan<char> text, out uint value) =>
            Numerals.TryParse(text, out value);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
    }

    public struct Int64 : IComparable, IComparable<long>, IEquatable<long>, INumeral
    {
        public int CompareTo(long other) => Compare(this, other);
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(long other) => this == other;
        public override bool Equals(object other) => other is long && Equals((long)other);
        public override int GetHashCode() => (int)this ^ (int)(this >> 32);
        public override string ToString() => Memprove.Text.Unknown(1);
        public static long Parse(ReadOnlySpan<char> text, Globalization.NumberStyles styles,
                                 IFormatProvider culture) => Numerals.Parse<long>(text);
        public static bool TryParse(string text, out long value) =>
            Numerals.TryParse(text, out value);
        public static bool TryParse(ReadOnlySpan<char> text, out long value) =>
            Numerals.TryParse(text, out value);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
    }

    public struct UInt64 : IComparable, IComparable<ulong>, IEquatable<ulong>, INumeral
    {
        public int CompareTo(ulong other) => this < other ? -1 : this > other ? 1 : 0;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(ulong other) => this == other;
        public override bool Equals(object other) => other is ulong && Equals((ulong)other);
        public override int GetHashCode() => (int)this ^ (int)(this >> 32);
        public override string ToString() => Memprove.Text.Unknown(1);
        public static ulong Parse(ReadOnlySpan<char> text, Globalization.NumberStyles styles,
                                  IFormatProvider culture) => Numerals.Parse<ulong>(text);
        public static bool TryParse(string text, out ulong value) =>
            Numerals.TryParse(text, out value);
        public static bool TryParse(ReadOnlySpan<char> text, out ulong value) =>
            Numerals.TryParse(text, out value);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
    }

    public struct Single : IComparable, IComparable<float>, IEquatable<float>, INumeral
    {
        public int CompareTo(float other) =>
            this < other ? -1 : this > other ? 1 : Equals(other) ? 0 : IsNaN(this) ? -1 : 1;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(float other) => this == other || (IsNaN(this) && IsNaN(other));
        public override bool Equals(object other) => other is float && Equals((float)other);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Unknown(1);
        public static bool IsNaN(float number) => number != number;
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct Double : IComparable, IComparable<double>, IEquatable<double>, INumeral
    {
        public int CompareTo(double other) =>
            this < other ? -1 : this > other ? 1 : Equals(other) ? 0 : IsNaN(this) ? -1 : 1;
        public int CompareTo(object other) => CompareBoxed(this, other);
        public bool Equals(double other) => this == other || (IsNaN(this) && IsNaN(other));
        public override bool Equals(object other) => other is double && Equals((double)other);
        public override int GetHashCode() => Intrinsic.Vague<int>();
        public override string ToString() => Memprove.Text.Unknown(1);
        public static bool IsNaN(double number) => number != number;
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public unsafe struct IntPtr : INumeral
    {
        public static readonly IntPtr Zero;

        public IntPtr(int value) => this = (IntPtr)(long)value;
        public IntPtr(long value) => this = (IntPtr)value;
        public IntPtr(void* value) => this = (IntPtr)value;
        public static int Size => 8;
        public int ToInt32() => (int)this;
        public long ToInt64() => (long)this;
        public void* ToPointer() => (void*)this;
        public override bool Equals(object other) => other is IntPtr && this == (IntPtr)other;
        public static IntPtr Add(IntPtr a, int b) => a + b;
        public static IntPtr Subtract(IntPtr a, int b) => a - b;
        public static IntPtr operator +(IntPtr a, int b) => (IntPtr)((byte*)a + b);
        public static IntPtr operator -(IntPtr a, int b) => (IntPtr)((byte*)a - b);
        public static bool operator ==(IntPtr a, IntPtr b) => (long)a == (long)b;
        public static bool operator !=(IntPtr a, IntPtr b) => (long)a != (long)b;
        public static explicit operator IntPtr(int value) => (IntPtr)(long)value;
        public static explicit operator IntPtr(long value) => Intrinsic.Same<long, IntPtr>(value);
        public static explicit operator IntPtr(void* value) => (IntPtr)(long)value;
        public static explicit operator int(IntPtr value) => checked((int)(long)value);
        public static explicit operator long(IntPtr value) => Intrinsic.Same<IntPtr, long>(value);
        public static explicit operator void*(IntPtr value) => (void*)(long)value;
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public unsafe struct UIntPtr : INumeral
    {
        public static readonly UIntPtr Zero;

        public UIntPtr(uint value) => this = (UIntPtr)(ulong)value;
        public UIntPtr(ulong value) => this = (UIntPtr)value;
        public UIntPtr(void* value) => this = (UIntPtr)value;
        public static int Size => 8;
        public uint ToUInt32() => (uint)this;
        public ulong ToUInt64() => (ulong)this;
        public void* ToPointer() => (void*)this;
        public override bool Equals(object other) => other is UIntPtr && this == (UIntPtr)other;
        public static UIntPtr Add(UIntPtr a, int b) => a + b;
        public static UIntPtr Subtract(UIntPtr a, int b) => a - b;
        public static UIntPtr operator +(UIntPtr a, int b) => (UIntPtr)((byte*)a + b);
        public static UIntPtr operator -(UIntPtr a, int b) => (UIntPtr)((byte*)a - b);
        public static bool operator ==(UIntPtr a, UIntPtr b) => (ulong)a == (ulong)b;
        public static bool operator !=(UIntPtr a, UIntPtr b) => (ulong)a != (ulong)b;
        public static explicit operator UIntPtr(uint value) => (UIntPtr)(ulong)value;
        public static explicit operator UIntPtr(ulong value) =>
            Intrinsic.Same<ulong, UIntPtr>(value);
        public static explicit operator UIntPtr(void* value) => (UIntPtr)(ulong)value;
        public static explicit operator uint(UIntPtr value) => checked((uint)(ulong)value);
        public static explicit operator ulong(UIntPtr value) =>
            Intrinsic.Same<UIntPtr, ulong>(value);
        public static explicit operator void*(UIntPtr value) => (void*)(ulong)value;
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public struct Decimal : IComparable, IComparable<decimal>, IEquatable<decimal>, INumeral
    {
        int flags, high, low, middle;

        public extern int CompareTo(decimal other);
        public extern int CompareTo(object other);
        public extern bool Equals(decimal other);
        extern string IFormattable.ToString(string format, IFormatProvider culture);
        public bool TryFormat(Span<char> to, out int count, ReadOnlySpan<char> format,
                              IFormatProvider culture) => Numerals.TryFormat(to, out count);
    }

    public static class Math
    {
        static void RejectsNothing() { }
        public static int Min(int a, int b) => a <= b ? a : b;
        public static int Max(int a, int b) => a >= b ? a : b;
        public static long Min(long a, long b) => a <= b ? a : b;
        public static long Max(long a, long b) => a >= b ? a : b;
        public static T MinOfIntegers<T>(T a, T b) => IsLess(b, a) ? b : a;
        public static T MaxOfIntegers<T>(T a, T b) => IsLess(a, b) ? b : a;
        public static T ClampOfIntegers<T>(T value, T low, T high) =>
            IsLess(high, low) ? throw new ArgumentException()
                              : MinOfIntegers(MaxOfIntegers(value, low), high);
        public static int Abs(int a) => a < 0 ? checked(0 - a) : a;
        public static long Abs(long a) => a < 0 ? checked(0 - a) : a;
        public static int Sign(int a) => Compare(a, 0);
        public static int Sign(long a) => Compare(a, 0);
    }

    public static unsafe class BitConverter
    {
        public static readonly bool IsLittleEndian = true;

        static T Read<T>(byte[] bytes, int start)
        {
            CheckPosition(start, Sequence.OfArgument(bytes)->Length);
            if (start > bytes.Length - Intrinsic.SizeOf<T>())
                throw new ArgumentException();
            return Intrinsic.Same<T>(Sequence.Of(bytes)->Data + start);
        }

        static byte[] BytesOf<T>(T value)
        {
            var bytes = new byte[Intrinsic.SizeOf<T>()];
            Intrinsic.Same<T>(Sequence.Of(bytes)->Data) = value;
            return bytes;
        }

        public static short ToInt16(byte[] bytes, int start) => Read<short>(bytes, start);
        public static ushort ToUInt16(byte[] bytes, int start) => Read<ushort>(bytes, start);
        public static int ToInt32(byte[] bytes, int start) => Read<int>(bytes, start);
        public static uint ToUInt32(byte[] bytes, int start) => Read<uint>(bytes, start);
        public static long ToInt64(byte[] bytes, int start) => Read<long>(bytes, start);
        public static ulong ToUInt64(byte[] bytes, int start) => Read<ulong>(bytes, start);
        public static float ToSingle(byte[] bytes, int start) => Read<float>(bytes, start);
        public static double ToDouble(byte[] bytes, int start) => Read<double>(bytes, start);
        public static byte[] GetBytes(short value) => BytesOf(value);
        public static byte[] GetBytes(ushort value) => BytesOf(value);
        public static byte[] GetBytes(int value) => BytesOf(value);
        public static byte[] GetBytes(uint value) => BytesOf(value);
        public static byte[] GetBytes(long value) => BytesOf(value);
        public static byte[] GetBytes(ulong value) => BytesOf(value);
        public static byte[] GetBytes(float value) => BytesOf(value);
        public static byte[] GetBytes(double value) => BytesOf(value);
        public static short ToInt16(ReadOnlySpan<byte> bytes) => Bytes.Little<short>(bytes.span);
        public static ushort ToUInt16(ReadOnlySpan<byte> bytes) => Bytes.Little<ushort>(bytes.span);
        public static int ToInt32(ReadOnlySpan<byte> bytes) => Bytes.Little<int>(bytes.span);
        public static uint ToUInt32(ReadOnlySpan<byte> bytes) => Bytes.Little<uint>(bytes.span);
        public static long ToInt64(ReadOnlySpan<byte> bytes) => Bytes.Little<long>(bytes.span);
        public static ulong ToUInt64(ReadOnlySpan<byte> bytes) => Bytes.Little<ulong>(bytes.span);
        public static float ToSingle(ReadOnlySpan<byte> bytes) => Bytes.Little<float>(bytes.span);
        public static double ToDouble(ReadOnlySpan<byte> bytes) => Bytes.Little<double>(bytes.span);
        public static bool TryWriteBytesOfEach<T>(Span<byte> bytes, T value) =>
            Bytes.TryPut(bytes, value);
        public static int SingleToInt32Bits(float value) => Intrinsic.Same<float, int>(value);
        public static float Int32BitsToSingle(int bits) => Intrinsic.Same<int, float>(bits);
        public static long DoubleToInt64Bits(double value) => Intrinsic.Same<double, long>(value);
        public static double Int64BitsToDouble(long bits) => Intrinsic.Same<long, double>(bits);
    }
}
